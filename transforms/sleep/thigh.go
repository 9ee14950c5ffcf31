package sleep

import (
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/movement"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// inBedByPostures finds each night's time in bed from a thigh's postures. It returns nil for a wear that has none.
// A thigh does not show sleep itself, so the whole time in bed is the period. No real night has been checked.
func inBedByPostures(p Params, t *timeline.Timeline) *search {
	if !movement.HasPostures(t) {
		return nil
	}
	s := &search{t: t, byPostures: true}
	for date := range dates(t) {
		n := night{date: date}
		if !n.concerns(t) {
			continue
		}
		// Two nights can share a rest only if it lasts a whole day, and then both are too long to be valid.
		if inBed := movement.InBed(t, n.window(t)); inBed.Seconds() > 0 {
			n = guided(t, date, schema.SleepLying, inBed)
		}
		n.from = s
		n.arithmeticOnly = true
		n.reason = n.fault(p)
		s.nights = append(s.nights, n)
	}
	s.findDoubts()
	return s
}
