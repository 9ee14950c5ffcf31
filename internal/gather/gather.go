// Package gather puts values into groups, such as the visits of each participant.
package gather

import "iter"

// Runs divides a slice wherever the key changes, so values with one key must stand together.
// The runs share the slice's memory, but appending to one does not change the next.
func Runs[T any, Key comparable](values []T, key func(T) Key) [][]T {
	var runs [][]T
	from := 0
	for to := 1; to <= len(values); to++ {
		if to == len(values) || key(values[to]) != key(values[from]) {
			runs = append(runs, values[from:to:to])
			from = to
		}
	}
	return runs
}

// StreamRuns is [Runs] for a sequence. It holds one run at a time, and the caller may keep each.
// It ends at the first error, and does not yield the unfinished run before it.
func StreamRuns[T any, Key comparable](values iter.Seq2[T, error], key func(T) Key) iter.Seq2[[]T, error] {
	return func(yield func([]T, error) bool) {
		var run []T
		for value, err := range values {
			if err != nil {
				yield(nil, err)
				return
			}
			if len(run) > 0 && key(value) != key(run[0]) {
				if !yield(run, nil) {
					return
				}
				run = nil
			}
			run = append(run, value)
		}
		if len(run) > 0 {
			yield(run, nil)
		}
	}
}

// Entry returns the value under a key, after adding a zero one if there is none.
func Entry[Key comparable, Value any](groups map[Key]*Value, key Key) *Value {
	value := groups[key]
	if value == nil {
		value = new(Value)
		groups[key] = value
	}
	return value
}
