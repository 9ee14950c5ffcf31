// Package intervals works on lists of intervals of time.
package intervals

import (
	"cmp"
	"slices"
	"sort"

	"github.com/actibeam/actibeam/schema"
)

// Append adds to an ordered list an interval that starts no earlier than its last, merging the two if they touch.
func Append(ordered []schema.Interval, next schema.Interval) []schema.Interval {
	if last := len(ordered) - 1; last >= 0 && next.StartS <= ordered[last].EndS {
		ordered[last].EndS = max(ordered[last].EndS, next.EndS)
		return ordered
	}
	return append(ordered, next)
}

// Union returns the time that lies in any of the intervals, which it sorts.
// The result is in order, and none of its intervals is empty or touches another.
func Union(all []schema.Interval) []schema.Interval {
	slices.SortFunc(all, func(a, b schema.Interval) int { return cmp.Compare(a.StartS, b.StartS) })
	var union []schema.Interval
	for _, next := range all {
		if next.Seconds() > 0 {
			union = Append(union, next)
		}
	}
	return union
}

// Overlapping returns those of some ordered intervals that overlap another, uncut. It shares their memory.
func Overlapping(ordered []schema.Interval, over schema.Interval) []schema.Interval {
	rest := ordered[sort.Search(len(ordered), func(i int) bool { return ordered[i].EndS > over.StartS }):]
	return rest[:sort.Search(len(rest), func(i int) bool { return rest[i].StartS >= over.EndS })]
}

// Without returns the parts of an interval that lie in none of some ordered holes.
func Without(whole schema.Interval, holes []schema.Interval) []schema.Interval {
	var parts []schema.Interval
	for _, hole := range Overlapping(holes, whole) {
		if hole.StartS > whole.StartS {
			parts = append(parts, schema.Interval{StartS: whole.StartS, EndS: hole.StartS})
		}
		whole.StartS = hole.EndS
	}
	if whole.Seconds() > 0 {
		parts = append(parts, whole)
	}
	return parts
}
