package agreement

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// Sample accumulates single numbers in constant space. The zero value holds none.
type Sample struct {
	N float64
	// Centre is the mean, or zero while N is; SS is the sum of squares about it.
	Centre, SS float64
}

// SampleOf summarises values.
func SampleOf(values []float64) Sample {
	var s Sample
	for _, value := range values {
		s.Add(value)
	}
	return s
}

// Add adds one finite number.
func (s *Sample) Add(value float64) {
	step := value - s.Centre
	s.N++
	s.Centre += step / s.N
	s.SS += step * (value - s.Centre)
}

// Mean is unknown for an empty sample.
func (s Sample) Mean() schema.Float {
	if s.N <= 0 {
		return schema.Float{}
	}
	return schema.Finite(s.Centre)
}

// SD is the standard deviation, unknown for fewer than two numbers.
func (s Sample) SD() schema.Float {
	if s.N <= 1 {
		return schema.Float{}
	}
	return schema.Finite(math.Sqrt(s.variance()))
}

func (s Sample) variance() float64 { return withoutRounding(s.SS, s.N, s.Centre) / (s.N - 1) }

// Describe gives the count, mean, standard deviation and range of a variable's values.
func Describe(variable string, values []float64) schema.Spread {
	s := SampleOf(values)
	spread := schema.Spread{Variable: variable, N: len(values), Mean: s.Mean(), SD: s.SD()}
	if len(values) > 0 {
		spread.Min = schema.Finite(slices.Min(values))
		spread.Max = schema.Finite(slices.Max(values))
	}
	return spread
}
