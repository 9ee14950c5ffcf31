package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/actibeam/actibeam/codecs/table/cell"
)

// The search for the header ends after headRows rows with content, or about headBytes.
const (
	headRows  = 100
	headBytes = 1 << 20
)

// layout is where a table lies in a file.
type layout struct {
	grid   grid
	header []string
	// units is the row of units under the header, if there is one.
	units []string
	// lastHeadRow is the number of the last row before the data.
	lastHeadRow int
	// score counts the columns found, a required one for more than all others.
	score, lacking, width int
	// shape is higher the more the text, split at the grid's delimiter, looks like a table.
	shape int
	// otherSheets names the sheets that could also have been the table, as in `the hidden sheet "Old"`.
	otherSheets []string
}

type headRow struct {
	number int
	texts  []string
}

// locate finds the grid and the row that best fit the spec.
func locate(grids []grid, spec Spec, sheet string) (layout, error) {
	var found []layout
	var firstErr error
	for _, g := range grids {
		head, err := readHead(g)
		if len(head) > 0 {
			found = append(found, bestRow(g, head, spec))
		}
		if firstErr == nil {
			firstErr = err
		}
	}
	slices.SortStableFunc(found, func(a, b layout) int {
		if a.grid.sheet != "" {
			return b.score - a.score
		}
		return cmp.Or(b.score-a.score, b.shape-a.shape, b.width-a.width)
	})
	switch {
	case firstErr != nil && (len(found) == 0 || found[0].lacking > 0):
		return layout{}, firstErr
	case len(found) == 0:
		return layout{}, fmt.Errorf("%w: the file has no rows", ErrNoHeader)
	case found[0].lacking > 0:
		return layout{}, lackingError(found[0], spec)
	case found[0].grid.sheet != "":
		return chooseSheet(found, spec, sheet)
	}
	return found[0], nil
}

func readHead(g grid) ([]headRow, error) {
	pass, err := g.open()
	if err != nil {
		return nil, err
	}
	defer pass.close()
	var head []headRow
	for size := 0; len(head) < headRows && size < headBytes && (!g.typed || len(head) == 0); {
		values, number, err := pass.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return head, err
		}
		size += 8 * (len(values) + 1)
		if filled(values) > 0 {
			row := headRow{number, make([]string, len(values))}
			for i, v := range values {
				if !v.merged {
					row.texts[i] = v.String()
				}
				size += len(row.texts[i])
			}
			head = append(head, row)
		}
	}
	return head, nil
}

func filled(values []value) int {
	count := 0
	for i := range values {
		if !values[i].empty() {
			count++
		}
	}
	return count
}

func countTexts(texts []string) int {
	return len(slices.DeleteFunc(slices.Clone(texts), func(s string) bool { return s == "" }))
}

// bestRow takes for the header the row, or the two rows together, that name most of the spec's columns.
func bestRow(g grid, head []headRow, spec Spec) layout {
	names := newLookup(spec)
	at := headerByShape(head)
	best := names.fit(head[at].texts)
	for i, row := range head {
		if fit := names.fit(row.texts); fit.score > best.score || fit.score == best.score && fit.score > 0 && i < at {
			best = fit
			at = i
		}
	}
	header := head[at].texts
	for i := max(at, 1); i < min(at+2, len(head)); i++ {
		texts := stacked(head[i-1].texts, head[i].texts)
		if fit := names.fit(texts); fit.score > best.score {
			best = fit
			header = texts
			at = i
			break
		}
	}
	best.grid = g
	best.header = header
	best.lastHeadRow = head[at].number
	best.width = countTexts(best.header)
	best.shape = shapeOf(best.header, head[len(head)-1].texts, g.delimiter)
	if at+1 < len(head) && isUnitsRow(head[at+1].texts) {
		best.units = head[at+1].texts
		best.lastHeadRow = head[at+1].number
	}
	return best
}

// stacked makes one header of two rows, where the upper names groups of columns
// and the columns that stand alone. It returns nil if the lower row is data or units.
func stacked(upper, lower []string) []string {
	if slices.ContainsFunc(lower, isNumber) || isUnitsRow(lower) {
		return nil
	}
	texts := make([]string, max(len(upper), len(lower)))
	copy(texts, upper)
	for i, text := range lower {
		texts[i] = cmp.Or(text, texts[i])
	}
	return texts
}

// shapeOf gives from 0 to 3 for how much a header and a later row look like a table that is split at the delimiter.
func shapeOf(header, lastRow []string, delimiter rune) int {
	switch {
	case countTexts(header) < 2 || slices.ContainsFunc(header, isNumber):
		return 0
	case len(lastRow) != len(header):
		return 1
	case delimiter == ',': // Commas also stand in names and numbers.
		return 2
	}
	return 3
}

func isNumber(s string) bool {
	_, err := cell.Number(s, cell.Point)
	return err == nil
}

// headerByShape returns the last row of words above the first row of data that
// is about as wide as the table, or failing that the first row that is so wide.
func headerByShape(head []headRow) int {
	width := 0
	for _, row := range head[len(head)/2:] {
		width = max(width, countTexts(row.texts))
	}
	leastWidth := max(width-1, min(width, 2))
	first := slices.IndexFunc(head, func(row headRow) bool { return countTexts(row.texts) >= leastWidth })
	saysMissing := func(s string) bool { return s != "" && cell.Missing(s) }
	words := first
	for i := first; i < min(len(head), first+12); i++ {
		texts := head[i].texts
		if slices.ContainsFunc(texts, isNumber) {
			if i > first && countTexts(head[words].texts) >= countTexts(texts)-1 {
				return words
			}
		} else if !isUnitsRow(texts) && !slices.ContainsFunc(texts, saysMissing) &&
			countTexts(texts) >= countTexts(head[words].texts) {
			words = i
		}
	}
	return first
}
