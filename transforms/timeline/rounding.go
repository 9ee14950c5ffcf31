package timeline

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// tenthsPerG is the number of tenths of a mg in 1 g.
const tenthsPerG = 10000

// rounded returns an acceleration's value at one place in the average day, to 0.1 mg.
//
// Ties are common in epochs that are themselves in tenths, as GGIR's are. GGIR keeps
// them in g, and R then gives a tie to the tenth that is nearer as a binary number. That is
// done here too, so that such epochs give GGIR's minutes. Any other tie goes to the even tenth.
func (t *Timeline) rounded(metric schema.Metric, slot int) float64 {
	tenths := math.Round(t.average[metric][slot]*1e7) / 1e6
	below := math.Floor(tenths)
	if tenths-below != 0.5 {
		return math.Round(tenths) / 10
	}
	if !t.averageInG[metric].Valid {
		t.averageInG[metric] = schema.Known(t.averageOfTenths(metric))
	}
	if means := t.averageInG[metric].Value; means != nil {
		down := means[slot] - below/tenthsPerG
		up := (below+1)/tenthsPerG - means[slot]
		switch {
		case down < up:
			return below / 10
		case up < down:
			return (below + 1) / 10
		}
	}
	return math.RoundToEven(tenths) / 10
}

// averageOfTenths returns the average day in g, with no error from the summing.
// It returns nil if a value is not a whole number of tenths of a mg.
func (t *Timeline) averageOfTenths(metric schema.Metric) []float64 {
	var sums, lost, counts []float64
	for first, values := range t.byClock(metric) {
		if slices.ContainsFunc(values, liesBetweenTenths) {
			return nil
		}
		if sums == nil {
			sums = make([]float64, len(t.average[metric]))
			lost = make([]float64, len(sums))
			counts = make([]float64, len(sums))
		}
		for i, value := range values {
			if slot := first + i; !math.IsNaN(value) {
				g := math.Round(value*10) / tenthsPerG
				sum := sums[slot] + g
				lost[slot] += min(sums[slot], g) - (sum - max(sums[slot], g))
				sums[slot] = sum
				counts[slot]++
			}
		}
	}
	for slot, sum := range sums {
		mean := sum / counts[slot]
		sums[slot] = mean + (math.FMA(-mean, counts[slot], sum)+lost[slot])/counts[slot]
	}
	return sums
}

// liesBetweenTenths reports whether a value in mg is known, and is not a whole number of tenths.
func liesBetweenTenths(mg float64) bool {
	tenths := math.Round(mg * 10)
	return math.Abs(mg*10-tenths) > 1e-6*tenths
}
