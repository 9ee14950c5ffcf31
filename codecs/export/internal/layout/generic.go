package layout

import (
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/table/cell"
)

var errNoSamplesSeen = fmt.Errorf("%w: it has no rows of x, y and z", refusal.ErrForeign)

// OfText returns the layout of text without a maker's header: rows of numbers,
// with or without names above them. Its columns are yet to be found.
func OfText(h Head, settings Settings) (*Layout, error) {
	l := New(h.Text, settings)
	l.Header.Format = textFormat
	var bodyLine int
	l.Names, bodyLine = h.findNames(&settings)
	l.StartRowsAt(h, bodyLine)
	l.nameRowNumbers()
	if l.Names == nil && !h.allSamples(bodyLine) {
		return nil, errNoSamplesSeen
	}
	return l, nil
}

// findNames looks upwards from the first row of numbers for a line that names the
// axes, or failing that any columns. It also returns the line at which the rows begin.
func (h Head) findNames(settings *Settings) (names []string, bodyLine int) {
	firstSample := slices.IndexFunc(h.Lines, HoldsSample)
	if firstSample < 0 {
		firstSample = len(h.Lines)
	}
	bodyLine = firstSample
	for line := firstSample - 1; line >= 0; line-- {
		cells := h.Lines[line]
		if allPresent(settings.AxesAmong(cells)) && !settings.givesAxesByNumber() {
			return cells, h.PastUnits(line+1, cells)
		}
		if names == nil && CouldNameColumns(cells, h.Lines[min(firstSample, len(h.Lines)-1)]) {
			names = cells
			bodyLine = line + 1
		}
	}
	return names, bodyLine
}

// allSamples reports whether nearly every line from the given one on is a row of numbers.
func (h Head) allSamples(from int) bool {
	var samples, others int
	for _, cells := range h.Lines[from:] {
		if HoldsSample(cells) {
			samples++
		} else if len(cells) > 0 && !slices.ContainsFunc(cells, cell.Missing) {
			others++
		}
	}
	return samples >= 2 && samples >= 4*others && samples > from/2
}

// nameRowNumbers makes room for the row numbers that R writes with no name above them.
func (l *Layout) nameRowNumbers() {
	if l.Names == nil || len(l.First) < 2 || len(l.First[0]) != len(l.Names)+1 {
		return
	}
	first, ok := rows.Number(l.First[0][0])
	second, _ := rows.Number(l.First[1][0])
	if ok && second == first+1 {
		l.Names = slices.Insert(l.Names, 0, "")
		l.Columns.Width++
	}
}
