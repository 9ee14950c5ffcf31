package sleep

import (
	"cmp"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/intervals"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// correct applies a reviewer's corrections to the best account of a wear's night, which
// may be empty. A correction of the wrist from which the night comes applies too.
func (s sleeper) correct(t *timeline.Timeline, n night) night {
	var dropped, marked bool
	for _, c := range s.corrections {
		if !c.Covers(t.Origin) && (n.from == nil || !c.Covers(n.from.t.Origin)) {
			continue
		}
		switch c.Action {
		case schema.SetNight:
			if c.Date == n.date {
				n = s.setNight(t, n, t.Span(c.Start, c.End))
			}
		case schema.DropNight:
			dropped = dropped || c.Date == n.date
		case schema.MarkWorn, schema.MarkNotWorn:
			marked = marked || t.Span(c.Start, c.End).Intersect(n.window(t)).Seconds() > 0
		case schema.DropDay:
		}
	}
	if dropped {
		n.reason = "a correction dropped the night"
		n.doubt = ""
		n.dropped = true
	}
	n.corrected = n.corrected || dropped || marked
	return n
}

// setNight gives a night a reviewer's onset and wake. Its sleep is the sustained
// inactivity between them. It is valid if it was recorded, and two thirds of it were worn.
func (s sleeper) setNight(t *timeline.Timeline, old night, period schema.Interval) night {
	n := guided(t, old.date, schema.SleepCorrection, period)
	n.corrected = true
	n.from = cmp.Or(old.from, s.searches[t])
	if old.inBed {
		n.inBed = true
		n.guide.StartS = min(period.StartS, old.guide.StartS)
		n.guide.EndS = max(period.EndS, old.guide.EndS)
	}
	recorded := t.Steps.Extent()
	if n.from != nil {
		recorded = n.from.t.Steps.Extent()
	}
	if period.Intersect(recorded) != period {
		n.reason = "the recording starts or ends during the sleep"
	}
	if n.from == nil {
		return n
	}
	n.arithmeticOnly = old.arithmeticOnly
	if n.from.takenOff {
		return n
	}
	for _, run := range intervals.Overlapping(n.from.inactive, period) {
		n.sleepS += run.Intersect(period).Seconds()
		n.bouts++
	}
	if 3*n.from.unwornS(period) > period.Seconds() {
		n.reason = cmp.Or(n.reason, "more than a third of the corrected sleep period was not worn")
	}
	return n
}
