package activity

import (
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/average"
	"github.com/actibeam/actibeam/transforms/timeline"
)

const (
	// windowStepS is the time between the starts of the windows tried for L5 and M10.
	windowStepS = 10 * timeline.MinuteS
	// windowCover is the share of such a window that must be known.
	windowCover = 0.9
	// tieMg is the difference within which two windows tie, above the error of summing.
	tieMg = 1e-9
)

// tenMinutes sums the known ENMO in one step between windows.
type tenMinutes struct {
	sumMg  float64
	epochs int
}

// extremes sets L5 and M10.
func (m *Meter) extremes(out *schema.DayMeasures, values []float64, day timeline.Day) {
	parts := make([]tenMinutes, schema.Ceil(day.Seconds(), windowStepS)/windowStepS)
	firstS := m.t.Steps.Align(day.Interval).StartS
	stepS := m.t.Steps.EpochS()
	index := func(part int) int {
		return min(int(schema.Ceil(day.StartS+int64(part)*windowStepS, stepS)-firstS)/int(stepS), len(values))
	}
	for i := range parts {
		parts[i].sumMg, parts[i].epochs = average.SumKnown(values[index(i):index(i+1)])
	}
	startHour := func(part int) float64 { return timeline.Hours(m.t.ClockS(day.StartS + int64(part)*windowStepS)) }
	if mean, start, ok := m.extreme(parts, 5, -1); ok {
		hour := startHour(start)
		if hour < 12 {
			hour += 24
		}
		out.L5Mg = schema.Finite(mean)
		out.L5StartHour = schema.Known(hour)
	}
	if mean, start, ok := m.extreme(parts, 10, +1); ok {
		out.M10Mg = schema.Finite(mean)
		out.M10StartHour = schema.Known(startHour(start))
	}
}

// extreme finds the window of some hours whose mean is highest (sign +1) or
// lowest (-1). As in GGIR, a window that passes midnight wraps to the start of
// the same day, the day's last start is not tried, and a tie takes the middle start.
func (m *Meter) extreme(parts []tenMinutes, hours int, sign float64) (meanMg float64, start int, ok bool) {
	var tied []int
	for first := range len(parts) - 1 {
		var window tenMinutes
		for i := range hours * timeline.HourS / windowStepS {
			part := parts[(first+i)%len(parts)]
			window.sumMg += part.sumMg
			window.epochs += part.epochs
		}
		switch mean := window.sumMg / float64(window.epochs); {
		case m.hours(window.epochs) < windowCover*float64(hours):
		case len(tied) == 0 || sign*(mean-meanMg) > tieMg:
			meanMg = mean
			tied = append(tied[:0], first)
		case sign*(mean-meanMg) >= -tieMg:
			tied = append(tied, first)
		}
	}
	if len(tied) == 0 {
		return 0, 0, false
	}
	return meanMg, tied[(len(tied)-1)/2], true
}
