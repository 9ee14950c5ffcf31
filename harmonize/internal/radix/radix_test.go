package radix_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/actibeam/actibeam/harmonize/internal/radix"
)

func TestSortedEqualsTheLibrarysSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	extremes := []float64{math.Inf(-1), -1, math.Copysign(0, -1), 0, math.SmallestNonzeroFloat64, math.Inf(1)}
	var dst []float64
	for name, draw := range map[string]func() float64{
		"log-normal":   func() float64 { return math.Exp(3 + random.NormFloat64()) },
		"signed":       random.NormFloat64,
		"mostly zero":  func() float64 { return math.Round(max(0, 20*random.NormFloat64()-10)) },
		"nearly equal": func() float64 { return float64(random.IntN(5)-2) + 1e-9*random.Float64() },
		"extreme":      func() float64 { return extremes[random.IntN(len(extremes))] },
	} {
		for _, length := range []int{0, 1, 2, 17, 5000} {
			values := make([]float64, length)
			for i := range values {
				values[i] = draw()
			}
			want := slices.Sorted(slices.Values(values))
			if dst = radix.Sorted(dst, values); !slices.Equal(dst, want) {
				t.Errorf("%d %s values are not sorted", length, name)
			}
		}
	}
}
