package calorimetry

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
	"github.com/actibeam/actibeam/validate/classification"
)

// redrawn holds a contingency table for each bootstrap sample of participants,
// classified by the thresholds that the search found in that sample. A table is
// empty if its sample gave no threshold.
type redrawn []classification.Table

// aroundHeldOut is the 95% interval of a statistic of the study's own
// thresholds, about its estimate from people who were left out. The ends are
// kept from least to 1.
//
// The percentiles of the bootstrap's draws would not do, since thresholds
// flatter the sample that they were found in. Their spread gives the standard
// error. Where two thresholds fit almost equally, leaving a person out picks
// the one that suits that person less, and the estimate falls short. So half
// its distance from the draws' mean counts as a further error.
func aroundHeldOut(estimate float64, draws []float64, people int, least float64) agreement.Interval {
	n := float64(people)
	drawn := agreement.SampleOf(slices.DeleteFunc(slices.Clone(draws), math.IsNaN))
	// Resampling n people understates their variance by (n − 1) / n.
	se := math.Hypot(drawn.SD().Value*math.Sqrt(n/(n-1)), (drawn.Centre-estimate)/2)
	ends := agreement.Student(estimate, se, n-1).CI95
	return agreement.Between(max(ends.Lower().Or(math.NaN()), least), min(ends.Upper().Or(math.NaN()), 1))
}

// scores holds one participant's values of a metric in each actual intensity, in rising order.
type scores [intensities][]float64

// redraw classifies each bootstrap sample by the thresholds that were found in it.
func (s search) redraw(params Params, moderate, vigorous found) redrawn {
	people := make([]scores, len(s.windows))
	for i, windows := range s.windows {
		for _, w := range windows {
			actual := w.Actual[s.basis].Value
			people[i][actual] = append(people[i][actual], w.Mg[s.metric].Value)
		}
		for _, values := range people[i] {
			slices.Sort(values)
		}
	}
	var tables redrawn
	params.resample(len(people), func(times []int) {
		draw := len(tables)
		tables = append(tables, tabulate(people, times, moderate.draws[draw], vigorous.draws[draw]))
	})
	return tables
}

// tabulate counts each participant's windows the given number of times. With no
// vigorous threshold, no window is vigorous.
func tabulate(people []scores, times []int, moderateMg, vigorousMg schema.Float) classification.Table {
	table := classification.NewTable(intensities)
	for i, person := range people {
		if !moderateMg.Valid || times[i] == 0 {
			continue
		}
		for actual, values := range person {
			belowModerate, _ := slices.BinarySearch(values, moderateMg.Value)
			belowVigorous, _ := slices.BinarySearch(values, max(moderateMg.Value, vigorousMg.Or(math.Inf(1))))
			table[actual][NonMVPA] += times[i] * belowModerate
			table[actual][Moderate] += times[i] * (belowVigorous - belowModerate)
			table[actual][Vigorous] += times[i] * (len(values) - belowVigorous)
		}
	}
	return table
}
