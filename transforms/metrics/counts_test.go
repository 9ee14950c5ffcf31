package metrics

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

// A processor may start part of a long call from a wrong state, which the filter must forget in time.
func TestALongCallGivesTheCountsOfShortOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	samples := make([]schema.Vector, batchS*countsInputHz)
	for i := range samples {
		swingG := 4 * math.Sin(float64(i)/500)
		samples[i] = schema.Vector{swingG * random.NormFloat64(), swingG * math.Sin(float64(i)/5), 8 * random.Float64()}
	}
	for _, n := range []int{2*countsMemory - 3, 2 * countsMemory, 2*countsMemory + 3, len(samples)} {
		long := steadyCountFilter(schema.Vector{-8, 8, -8})
		short := long
		got := make([]schema.Vector, n/3)
		want := make([]schema.Vector, n/3)
		kernel.Counts(got, samples[:n], &long)
		for i := range want {
			kernel.Counts(want[i:], samples[3*i:][:3], &short)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%d samples: the counts differ", n)
		}
		for axis := range 3 {
			if difference := long.State[0][axis] - short.State[0][axis]; math.Abs(difference) > 1e-8 {
				t.Errorf("%d samples: the states differ by %g counts", n, difference)
			}
		}
	}
}
