package report

import (
	"slices"
)

// groups splits rows by a key, in the order in which the keys first appear.
func groups[Row any, Key comparable](rows []Row, key func(Row) Key) [][]Row {
	var all [][]Row
	places := map[Key]int{}
	for _, row := range rows {
		place, seen := places[key(row)]
		if !seen {
			place = len(all)
			places[key(row)] = place
			all = append(all, nil)
		}
		all[place] = append(all[place], row)
	}
	return all
}

// where returns the rows that pass a test.
func where[Row any](rows []Row, keep func(Row) bool) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return !keep(row) })
}

// distinct lists the values that rows have, in order of first appearance.
func distinct[Row any, Key comparable](rows []Row, key func(Row) Key) []Key {
	var keys []Key
	for _, group := range groups(rows, key) {
		keys = append(keys, key(group[0]))
	}
	return keys
}

// thinned returns up to n items, evenly spaced, with the first and the last.
func thinned[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	kept := make([]T, n)
	for i := range kept {
		kept[i] = items[i*(len(items)-1)/(n-1)]
	}
	return kept
}
