package activity

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/average"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// Rhythm returns interdaily stability and intradaily variability, from the
// share of each hour that is rest. It uses measured ENMO, in whole days from
// the first worn epoch. IV needs one such day and IS two; both need rest to vary.
func (m *Meter) Rhythm() (stability, variability schema.Float) {
	if LacksPattern(m.t) != "" {
		return stability, variability
	}
	hours := m.restingHours()
	var slots [24]struct{ sum, n float64 }
	for _, hour := range hours {
		slots[hour.slot].sum += hour.rest
		slots[hour.slot].n++
	}
	var profile []float64
	for _, slot := range slots {
		if slot.n > 0 {
			profile = append(profile, slot.sum/slot.n)
		}
	}
	mean := average.OfKnown(profile)
	var between, total, successive float64
	for _, rest := range profile {
		between += (rest - mean) * (rest - mean)
	}
	for i, hour := range hours {
		total += (hour.rest - mean) * (hour.rest - mean)
		if i > 0 && hour.startS == hours[i-1].startS+timeline.HourS {
			successive += (hour.rest - hours[i-1].rest) * (hour.rest - hours[i-1].rest)
		}
	}
	n := float64(len(hours))
	if len(hours) > len(profile) {
		stability = schema.Finite(n * between / (float64(len(profile)) * total))
	}
	return stability, schema.Finite(n * successive / ((n - 1) * total))
}

// restingHour is an hour with some wear.
type restingHour struct {
	startS int64
	// slot is its place in the day, on the local clock.
	slot int64
	// rest is the share of its worn minutes that are rest.
	rest float64
}

func (m *Meter) restingHours() []restingHour {
	steps := m.t.Steps
	firstS := steps.Extent().EndS
	for _, span := range steps.Spans() {
		if span.State == schema.Worn {
			firstS = span.StartS
			break
		}
	}
	var hours []restingHour
	endS := firstS + schema.Floor(steps.Extent().EndS-firstS, timeline.DayS)
	for startS := firstS; startS < endS; startS += timeline.HourS {
		hour := schema.Interval{StartS: startS, EndS: startS + timeline.HourS}
		if steps.Seconds(schema.Worn, hour) == 0 {
			continue
		}
		if rest := m.restShare(hour); !math.IsNaN(rest) {
			hours = append(hours, restingHour{startS, m.t.ClockS(startS) / timeline.HourS, rest})
		}
	}
	return hours
}

// restShare returns the share of an hour's worn minutes that are rest, or NaN if none has an ENMO.
func (m *Meter) restShare(hour schema.Interval) float64 {
	m.values = m.t.Steps.Worn(m.values, schema.ENMO, hour)
	stepS := m.t.Steps.EpochS()
	index := func(timeS int64) int64 { return (schema.Ceil(timeS, stepS) - schema.Ceil(hour.StartS, stepS)) / stepS }
	var resting, worn float64
	for startS := hour.StartS; startS < hour.EndS; startS += timeline.MinuteS {
		meanMg := average.OfKnown(m.values[index(startS):index(startS+timeline.MinuteS)])
		if !math.IsNaN(meanMg) {
			worn++
		}
		if meanMg <= m.params.RhythmThresholdMg {
			resting++
		}
	}
	return resting / worn
}
