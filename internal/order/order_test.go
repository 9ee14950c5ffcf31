package order

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/actibeam/actibeam/internal/testkit"
)

// Few distinct values make ties, which are what breaks a selection.
var values = rapid.SliceOfN(rapid.OneOf(rapid.Float64Range(-9, 9), rapid.SampledFrom([]float64{0, 0.5})), 1, 200)

func TestQuantileAgreesWithSorting(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		given := values.Draw(r, "values")
		sorted := slices.Sorted(slices.Values(given))
		for _, p := range []float64{0, rapid.Float64Range(0, 1).Draw(r, "p"), 0.5, 1} {
			at := p * float64(len(sorted)-1)
			low, high := sorted[int(at)], sorted[int(math.Ceil(at))]
			testkit.Near(t, "quantile", Quantile(given, p), low+(at-math.Floor(at))*(high-low), 1e-12)
		}
	})
	if got := Quantile(nil, 0.5); !math.IsNaN(got) {
		t.Errorf("the median of nothing is %g", got)
	}
}

func TestRunningMedianAgreesWithSorting(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		given := values.Draw(r, "values")
		width := 2*rapid.IntRange(0, 8).Draw(r, "half") + 1
		got := make([]float64, max(len(given)-width+1, 0))
		RunningMedian(got, given, width)
		for i := range got {
			if want := slices.Sorted(slices.Values(given[i : i+width]))[width/2]; got[i] != want {
				r.Fatalf("median %d is %g, want %g", i, got[i], want)
			}
		}
	})
}
