package timeline

import (
	"iter"
	"math"

	"github.com/actibeam/actibeam/schema"
)

// AverageDay returns a metric's mean over the worn epochs at each local clock
// time, one value for each epoch of Steps from midnight. A time that was never
// worn is NaN. The caller must not change the result.
func (t *Timeline) AverageDay(metric schema.Metric) []float64 {
	if t.average[metric] != nil {
		return t.average[metric]
	}
	stepS := t.Steps.EpochS()
	sums := make([]float64, schema.Ceil(DayS, stepS)/stepS)
	counts := make([]int32, len(sums))
	for slot, values := range t.byClock(metric) {
		for i, value := range values {
			if !math.IsNaN(value) {
				sums[slot+i] += value
				counts[slot+i]++
			}
		}
	}
	for i, count := range counts {
		sums[i] /= float64(count) // 0/0 is NaN
	}
	t.average[metric] = sums
	return sums
}

// byClock yields the worn days in stretches, each with the place of its first epoch in the average day.
// An epoch that was not worn is NaN. The values last until the next stretch, and walks must not be nested.
func (t *Timeline) byClock(metric schema.Metric) iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		for _, day := range t.Days {
			if day.WornS == 0 {
				continue
			}
			t.spare = t.Steps.Worn(t.spare, metric, day.Interval)
			for stretch := range t.Stretches(day.Interval, DayS) {
				if !yield(int(stretch.ClockS/t.Steps.EpochS()), t.spare[stretch.From:stretch.To]) {
					return
				}
			}
		}
	}
}

// Imputed returns a metric for each epoch of Steps that starts within over,
// reusing the memory of dst. An epoch that was not worn, lies outside the
// recording or has no value is taken from the [Timeline.AverageDay]; as in
// GGIR, such an acceleration is rounded to 0.1 mg, and steps take the
// median of the days in place of their mean. The epoch is NaN if its
// clock time was never worn (unless [Params.ZeroNeverWorn]), or if imputation is off.
func (t *Timeline) Imputed(dst []float64, metric schema.Metric, over schema.Interval) []float64 {
	dst = t.Steps.Worn(dst, metric, over)
	if !t.params.Impute || !t.Steps.Has(metric) || metric.Imputed() == schema.NotImputed {
		return dst
	}
	var average []float64
	if metric.Imputed() == schema.ImputedByMedian {
		average = t.medianDay(metric)
	} else {
		average = t.AverageDay(metric)
	}
	rounded := metric.Imputed() == schema.ImputedByRoundedMean
	zero := t.params.ZeroNeverWorn && metric.IsAmount()
	for stretch := range t.Stretches(over, DayS) {
		values := dst[stretch.From:stretch.To]
		usual := average[stretch.ClockS/t.Steps.EpochS():]
		for i, value := range values {
			switch {
			case !math.IsNaN(value):
			case zero && math.IsNaN(usual[i]):
				values[i] = 0
			case rounded:
				values[i] = t.rounded(metric, int(stretch.ClockS/t.Steps.EpochS())+i)
			default:
				values[i] = usual[i]
			}
		}
	}
	return dst
}

// ZeroesNeverWorn reports whether a clock time that was worn on no day counts as no movement.
func (t *Timeline) ZeroesNeverWorn() bool { return t.params.ZeroNeverWorn }
