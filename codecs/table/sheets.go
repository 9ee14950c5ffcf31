package table

import (
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/codecs/table/cell"
)

// chooseSheet returns the sheet that has the wanted name or the table's own, or else the one that fits
// best. found is sorted by score. It refuses to choose between sheets that fit equally well.
func chooseSheet(found []layout, spec Spec, wanted string) (layout, error) {
	found = slices.DeleteFunc(found, func(l layout) bool { return l.lacking > 0 })
	for _, name := range []string{wanted, spec.Name} {
		hasName := func(l layout) bool { return cell.Key(l.grid.sheet) == cell.Key(name) }
		if i := slices.IndexFunc(found, hasName); i >= 0 && name != "" {
			return found[i], nil
		}
	}
	found, hidden := withoutHidden(found)
	if found[0].score == 0 {
		slices.SortStableFunc(found, func(a, b layout) int { return b.width - a.width })
	}
	best := found[0]
	if len(found) > 1 && best.score == found[1].score && (best.score > 0 || best.width == found[1].width) {
		return layout{}, fmt.Errorf("the sheets %s and %s could both be the table: put all its rows on one sheet, "+
			"or name the sheet with the setting tables.sheet", quote(best.grid.sheet), quote(found[1].grid.sheet))
	}
	for _, other := range hidden {
		best.otherSheets = append(best.otherSheets, "the hidden sheet "+quote(other.grid.sheet))
	}
	for _, other := range found[1:] {
		if other.hasMostNamesOf(best) {
			best.otherSheets = append(best.otherSheets,
				"the sheet "+quote(other.grid.sheet)+", which has most of the same columns,")
		}
	}
	return best, nil
}

// withoutHidden takes the hidden sheets out of a list that is sorted by score, if
// a visible one fits as well as they do, or has more than the required columns.
func withoutHidden(found []layout) (kept, hidden []layout) {
	for _, l := range found {
		if l.grid.hidden {
			hidden = append(hidden, l)
		} else {
			kept = append(kept, l)
		}
	}
	if len(kept) == 0 || kept[0].score < found[0].score && kept[0].score%requiredScore == 0 {
		return found, nil
	}
	return kept, hidden
}

// hasMostNamesOf reports whether a header has over half of another's names, as a further wave of one table has.
func (l layout) hasMostNamesOf(other layout) bool {
	keys := map[string]bool{}
	for _, name := range l.header {
		keys[cell.Key(name)] = true
	}
	shared := 0
	for _, name := range other.header {
		if name != "" && keys[cell.Key(name)] {
			shared++
		}
	}
	return 2*shared > other.width
}
