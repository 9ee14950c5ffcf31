package table

import (
	"io"
	"iter"

	"github.com/actibeam/actibeam/schema"
)

// Grid is one way to see a file as rows of cells: a sheet of a workbook, or
// text split at one delimiter. It serves layouts that a [Spec] cannot describe.
//
// It yields each row from the first, until the end or an error. It may be
// ranged over several times.
type Grid = iter.Seq2[GridRow, error]

// GridRow is one row of a [Grid].
type GridRow struct {
	// Number is the row's number as a spreadsheet or an editor shows it.
	Number int
	Cells  []GridCell
}

// GridCell is one cell of a [Grid].
type GridCell struct {
	// Text is trimmed, and empty for an empty cell.
	Text string
	// Number is known if the file stores the cell as a number, and not as text.
	Number schema.Float
	// Serial is known if that number can be a date and time, counted from the workbook's own first day.
	Serial schema.Null[schema.Stamp]
}

// Grids returns every way to see a file as rows, within the same limits of
// size as [Open]. It looks for no header, and limits no count of rows.
func Grids(file io.ReaderAt, size int64, options Options) ([]Grid, error) {
	found, err := gridsOf(io.NewSectionReader(file, 0, size), options)
	grids := make([]Grid, len(found))
	for i, g := range found {
		grids[i] = g.all
	}
	return grids, err
}

func (g grid) all(yield func(GridRow, error) bool) {
	pass, err := g.open()
	if err != nil {
		yield(GridRow{}, err)
		return
	}
	defer pass.close()
	for {
		values, number, err := pass.next()
		if isEnd(err) {
			return
		}
		row := GridRow{Number: number, Cells: make([]GridCell, len(values))}
		for i, v := range values {
			row.Cells[i].Text = v.String()
			if v.kind == numberKind {
				row.Cells[i].Number = schema.Finite(v.number)
				row.Cells[i].Serial = g.serial(v)
			}
		}
		if !yield(row, err) || err != nil {
			return
		}
	}
}
