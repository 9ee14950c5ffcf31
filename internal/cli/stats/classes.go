package stats

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/validate/classification"
)

const mostClasses = 100

// scales are the named classes whose order is known, each step with its usual spellings.
var scales = [][]string{
	{
		"sleep", "sedentary sed sb inactive", "light lpa", "nonmvpa",
		"moderate mpa mod", "mvpa", "vigorous vpa vig", "veryvigorous",
	},
	{"no n false negative absent", "yes y true positive present"},
	{"low", "medium moderate", "high"},
}

// className gives one spelling to a number or a name, so that 2.0 is 2 and Light is light.
func className(text string) string {
	if value, err := cell.Number(text, ""); err == nil {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strings.ToLower(text)
}

// arrange puts the classes in the given order, or in their natural one if none is given.
func arrange(counts map[[2]string]int, given []string) (classes []string, t classification.Table, err error) {
	seen := map[string]bool{}
	for pair := range counts {
		seen[pair[0]] = true
		seen[pair[1]] = true
	}
	found := slices.Sorted(maps.Keys(seen))
	if n := max(len(found), len(given)); n > mostClasses {
		return nil, nil, fmt.Errorf("there are %d classes, and the most is %d: stats agreement compares measurements",
			n, mostClasses)
	}
	for _, name := range given {
		name = className(cell.Clean(name))
		if slices.Contains(classes, name) {
			return nil, nil, fmt.Errorf("--classes names %q twice", name)
		}
		classes = append(classes, name)
	}
	if classes == nil {
		if classes = naturalOrder(found); classes == nil {
			return nil, nil, fmt.Errorf(
				"the order of the classes %q is not known: list them from lowest to highest with --classes", found)
		}
	}
	lacking := slices.DeleteFunc(found, func(name string) bool { return slices.Contains(classes, name) })
	if len(lacking) > 0 {
		return nil, nil, fmt.Errorf("--classes lacks %q", lacking)
	}
	t = classification.NewTable(len(classes))
	for pair, count := range counts {
		t[slices.Index(classes, pair[0])][slices.Index(classes, pair[1])] = count
	}
	return classes, t, nil
}

// naturalOrder returns nil if the names have none.
func naturalOrder(names []string) []string {
	if numbers := inNumericOrder(names); numbers != nil {
		return numbers
	}
	for _, scale := range scales {
		step := func(name string) int {
			return slices.IndexFunc(scale, func(words string) bool {
				return slices.Contains(strings.Fields(words), cell.Key(name))
			})
		}
		sorted := slices.SortedFunc(slices.Values(names), func(a, b string) int {
			return cmp.Compare(step(a), step(b))
		})
		distinct := slices.CompactFunc(slices.Clone(sorted), func(a, b string) bool { return step(a) == step(b) })
		if step(sorted[0]) >= 0 && len(distinct) == len(sorted) {
			return sorted
		}
	}
	return nil
}

// inNumericOrder keeps the place of an unused class among small whole numbers, since the weights depend on it.
func inNumericOrder(names []string) []string {
	values := make([]float64, len(names))
	whole := true
	for i, name := range names {
		var err error
		if values[i], err = cell.Number(name, cell.Point); err != nil {
			return nil
		}
		whole = whole && values[i] == math.Trunc(values[i]) && values[i] >= 0 && values[i] < 9
	}
	slices.Sort(values)
	if whole {
		first := values[0]
		last := values[len(values)-1]
		for values = nil; first <= last; first++ {
			values = append(values, first)
		}
	}
	ordered := make([]string, len(values))
	for i, value := range values {
		ordered[i] = strconv.FormatFloat(value, 'f', -1, 64)
	}
	return ordered
}
