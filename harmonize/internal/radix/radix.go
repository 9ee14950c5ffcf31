// Package radix sorts thousands of numbers, such as the epochs of a day, several
// times faster than a sort that compares them.
package radix

import (
	"math"
	"slices"
)

// Numbers are first put in order by their sign, their exponent and the first 21 bits of their fraction.
const (
	digitBits = 11
	digits    = 3
)

// prefix holds those leading bits, changed so that it never falls as the value rises.
func prefix(value float64) uint64 {
	bits := math.Float64bits(value)
	negative := uint64(int64(bits) >> 63)
	return (bits ^ (negative | 1<<63)) >> (64 - digits*digitBits)
}

func digit(prefix uint64, place int) uint64 { return prefix >> (place * digitBits) % (1 << digitBits) }

// Sorted returns the values in rising order, reusing the memory of dst. They must
// not hold NaN. It uses values as work space, and leaves them in no particular order.
func Sorted(dst, values []float64) []float64 {
	dst = slices.Grow(dst[:0], len(values))[:len(values)]
	var counts [digits][1 << digitBits]uint32
	for _, value := range values {
		leading := prefix(value)
		for place := range digits {
			counts[place][digit(leading, place)]++
		}
	}
	// The number of digits is odd, so the last pass writes into dst.
	from, to := values, dst
	for place := range digits {
		distribute(to, from, place, &counts[place])
		from, to = to, from
	}
	sortAlike(dst)
	return dst
}

// distribute orders the values by one digit, and keeps the order of those that share it. It uses up the counts.
func distribute(dst, values []float64, place int, counts *[1 << digitBits]uint32) {
	var before uint32
	for i, count := range counts {
		counts[i] = before
		before += count
	}
	for _, value := range values {
		next := &counts[digit(prefix(value), place)]
		dst[*next] = value
		*next++
	}
}

// sortAlike finishes the order within each run of values that share their prefix. Few such runs are out of order.
func sortAlike(values []float64) {
	for i := 1; i < len(values); i++ {
		if values[i-1] <= values[i] {
			continue
		}
		shared := prefix(values[i])
		from := i - 1
		for from > 0 && prefix(values[from-1]) == shared {
			from--
		}
		for i+1 < len(values) && prefix(values[i+1]) == shared {
			i++
		}
		slices.Sort(values[from : i+1])
	}
}
