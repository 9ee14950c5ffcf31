package report

import (
	"maps"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// ranges gathers, by name, figures that each person or visit has, to show their median and ends.
type ranges map[string][]float64

func (r ranges) add(name string, x schema.Float) {
	if x.Valid {
		r[name] = append(r[name], x.Value)
	}
}

func (r ranges) addTo(b *block, counts string, decimals int) {
	t := b.table("", "Figure", counts, "Median", "Range")
	for _, name := range slices.Sorted(maps.Keys(r)) {
		x := slices.Sorted(slices.Values(r[name]))
		median := quantile(x, 0.5)
		t.row(
			label(name),
			count(len(x)),
			number(schema.Known(median), decimals),
			interval(schema.Known(x[0]), schema.Known(x[len(x)-1]), decimals),
		)
	}
}
