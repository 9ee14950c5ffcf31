package pattern_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/transforms/internal/pattern"
)

func TestBoutsWorkedByHand(t *testing.T) {
	run := func(active, idle int) string { return strings.Repeat("x", active) + strings.Repeat(".", idle) }
	for name, c := range map[string]struct {
		epochs  string
		minutes float64
		epochS  int64
		want    []pattern.Range
	}{
		"four fifths of a window": {run(0, 3) + run(10, 20), 1, 5, []pattern.Range{{From: 3, To: 13}}},
		"less than that":          {run(0, 3) + run(9, 20), 1, 5, nil},
		"a break of a minute":     {run(60, 12) + run(60, 0), 5, 5, []pattern.Range{{From: 0, To: 132}}},
		"a longer break": {
			run(60, 13) + run(60, 0), 5, 5, []pattern.Range{{From: 0, To: 60}, {From: 73, To: 133}},
		},
		"on minutes, a break of one":     {run(4, 1) + run(4, 3), 5, 60, []pattern.Range{{From: 0, To: 9}}},
		"on minutes, single ones":        {".x..x", 1, 60, []pattern.Range{{From: 1, To: 2}, {From: 4, To: 5}}},
		"a series shorter than a window": {run(11, 0), 1, 5, nil},
		"no epochs":                      {"", 1, 5, nil},
	} {
		var qualifies []bool
		for _, epoch := range c.epochs {
			qualifies = append(qualifies, epoch == 'x')
		}
		var finder pattern.BoutFinder
		got := finder.Find(qualifies, pattern.BoutRule{Minutes: c.minutes, Fraction: 0.8, EpochS: c.epochS})
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
