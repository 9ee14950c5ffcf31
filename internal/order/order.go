// Package order finds order statistics: quantiles, and medians.
package order

import (
	"math"
	"slices"
)

// Quantile returns the value at position p(n-1) of the sorted values,
// interpolated linearly, or NaN if there are none. It rearranges the values,
// which must not hold NaN. It is quicker on values that it has rearranged before.
func Quantile(values []float64, p float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	whole, part := math.Modf(p * float64(len(values)-1))
	k := int(whole)
	place(values, k)
	if part == 0 {
		return values[k]
	}
	next := values[k+1]
	for _, value := range values[k+1:] {
		if value < next {
			next = value
		}
	}
	return values[k] + part*(next-values[k])
}

// UpperMedian is the middle value or, of two in the middle, the greater. So it is always one of the
// values, as a step between times should be. It rearranges the values, and is 0 if there are none.
func UpperMedian(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	middle := len(values) / 2
	slices.Sort(values)
	return values[middle]
}

// place puts the kth smallest value at index k, with no larger one before it
// and no smaller one after it, by Hoare's selection.
func place(values []float64, k int) {
	const patience = 64 // rounds after which the pivots have been too poor to go on
	low := 0
	high := len(values) - 1
	for round := 0; low < high; round++ {
		if round == patience {
			slices.Sort(values[low : high+1])
			return
		}
		pivot := max(min(values[low], values[k]), min(max(values[low], values[k]), values[high]))
		i, j := low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}

// RunningMedian writes the median of values[i:i+width] to dst[i], wherever that
// window fits. The width must be odd, and the values must not hold NaN.
func RunningMedian(dst, values []float64, width int) {
	if len(values) < width {
		return
	}
	window := slices.Sorted(slices.Values(values[:width]))
	dst[0] = window[width/2]
	for i, entering := range values[width:] {
		if leaving := values[i]; leaving != entering {
			replace(window, leaving, entering)
		}
		dst[i+1] = window[width/2]
	}
}

// replace swaps one value of a sorted window for another, and keeps it sorted.
func replace(window []float64, leaving, entering float64) {
	if leaving < entering {
		i := 0
		for window[i] != leaving {
			i++
		}
		for ; i+1 < len(window) && window[i+1] < entering; i++ {
			window[i] = window[i+1]
		}
		window[i] = entering
		return
	}
	i := len(window) - 1
	for window[i] != leaving {
		i--
	}
	for ; i > 0 && window[i-1] > entering; i-- {
		window[i] = window[i-1]
	}
	window[i] = entering
}
