// Package pattern holds the measures of a series of epochs that calendar days, days of
// time use and segments all share: bouts, the intensity gradient and MX. The definitions are GGIR's.
package pattern

import (
	"math"
	"slices"
)

// Range is the epochs from index From up to, but not including, To.
type Range struct {
	From, To int
}

// Len is the number of epochs in the range.
func (r Range) Len() int { return r.To - r.From }

// BoutRule says what a bout is.
type BoutRule struct {
	// Minutes is the length of the window in which Fraction of the epochs must qualify.
	Minutes, Fraction float64
	EpochS            int64
}

// BoutFinder finds bouts. It keeps its work space, so it is not safe for concurrent use.
type BoutFinder struct {
	// sums[i] adds up the epochs before i. One that qualifies counts 1, and
	// the centre of a break of over a minute cancels a whole window.
	sums  []int64
	bouts []Range
}

// Find returns the bouts among some epochs, in order. The result lasts until the next call.
//
// An epoch is marked if enough of the window around it qualifies, and the window has no
// break of over a minute. Each run of marks is widened by half a window, but not into the
// bout before it, and is then shrunk until both of its ends qualify. A bout includes its breaks.
func (f *BoutFinder) Find(qualifies []bool, rule BoutRule) []Range {
	length := max(int(math.Round(rule.Minutes*60/float64(rule.EpochS))), 1)
	half := length / 2
	f.add(qualifies, length, int(60/rule.EpochS)+1)
	least := int64(0)
	for float64(least)/float64(length) < rule.Fraction {
		least++
	}
	// The window that starts at i is that of the epoch at i + lead.
	lead := length - 1 - half
	lastStart := len(qualifies) - length
	marked := func(i int) bool { return f.sums[i+length]-f.sums[i] >= least }

	f.bouts = f.bouts[:0]
	done := 0
	for i := 0; i <= lastStart; i++ {
		if !marked(i) {
			continue
		}
		from := max(i+lead-half, done)
		for i < lastStart && marked(i+1) {
			i++
		}
		to := i + length
		for from < to && !qualifies[from] {
			from++
		}
		for from < to && !qualifies[to-1] {
			to--
		}
		if from < to {
			f.bouts = append(f.bouts, Range{from, to})
			done = to
		}
	}
	return f.bouts
}

// Epochs counts the epochs in the bouts that [BoutFinder.Find] finds.
func (f *BoutFinder) Epochs(qualifies []bool, rule BoutRule) int {
	total := 0
	for _, bout := range f.Find(qualifies, rule) {
		total += bout.Len()
	}
	return total
}

// add sets the running sums. The time beyond both ends of the series counts as a break.
func (f *BoutFinder) add(qualifies []bool, length, barredBreak int) {
	n := len(qualifies)
	f.sums = slices.Grow(f.sums[:0], n+1)[:n+1]
	before := (barredBreak - 1) / 2
	after := barredBreak - 1 - before
	var sum int64
	for i := 0; i < n; {
		if qualifies[i] {
			sum++
			i++
			f.sums[i] = sum
			continue
		}
		end := i
		for end < n && !qualifies[end] {
			end++
		}
		barred := Range{i + before, end - after}
		if i == 0 {
			barred.From = 0
		}
		if end == n {
			barred.To = n
		}
		for ; i < end; i++ {
			if i >= barred.From && i < barred.To {
				sum -= int64(length)
			}
			f.sums[i+1] = sum
		}
	}
}
