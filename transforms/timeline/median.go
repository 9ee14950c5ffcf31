package timeline

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// medianDay is like [Timeline.AverageDay], with the median at each clock time in place of the mean.
func (t *Timeline) medianDay(metric schema.Metric) []float64 {
	if t.median[metric] != nil {
		return t.median[metric]
	}
	stepS := t.Steps.EpochS()
	medians := make([]float64, schema.Ceil(DayS, stepS)/stepS)
	// Most values are 0, so those are only counted.
	zeros := make([]int, len(medians))
	others := make([][]float64, len(medians))
	for first, values := range t.byClock(metric) {
		for i, value := range values {
			if value == 0 {
				zeros[first+i]++
			} else if !math.IsNaN(value) {
				others[first+i] = append(others[first+i], value)
			}
		}
	}
	for slot := range medians {
		medians[slot] = medianOf(zeros[slot], others[slot])
	}
	t.median[metric] = medians
	return medians
}

// medianOf returns the median of some zeros and some positive values, which it sorts. It is NaN if there are none.
func medianOf(zeros int, positive []float64) float64 {
	n := zeros + len(positive)
	if n == 0 {
		return math.NaN()
	}
	slices.Sort(positive)
	ranked := func(rank int) float64 {
		if rank < zeros {
			return 0
		}
		return positive[rank-zeros]
	}
	return (ranked((n-1)/2) + ranked(n/2)) / 2
}
