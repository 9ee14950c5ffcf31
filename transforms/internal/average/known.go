package average

import "math"

// SumKnown returns the sum of the values that are not NaN, and how many they are.
func SumKnown(values []float64) (sum float64, n int) {
	for _, value := range values {
		if !math.IsNaN(value) {
			sum += value
			n++
		}
	}
	return sum, n
}

// OfKnown returns the mean of the values that are not NaN, or NaN if there is none.
func OfKnown(values []float64) float64 {
	sum, n := SumKnown(values)
	return sum / float64(n)
}
