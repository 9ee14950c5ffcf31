// Package table reads users' tables row by row, as they really have them: CSV
// and TSV (gzipped too), .xlsx, Parquet and Arrow IPC, told apart by content.
//
// It finds the encoding, the delimiter, the sheet and the header, and passes over
// titles, empty rows, a row of units and a closing row of totals. Where a value
// could be read two ways (03/04/2024, or 1,234) it looks ahead in the column, and
// if that settles nothing it asks for one of the [Options]. A wrong value does
// not stop the reading: [Reader.Err] reports them all at the end.
package table

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// maxEmptyRows is twice the height of a spreadsheet, all of whose rows may be saved.
const maxEmptyRows = 2 << 20

// Reader reads one table. Its methods that take a column take a result of
// [Reader.Index]; an absent column has missing values.
type Reader struct {
	layout
	spec    Spec
	options Options
	codes   missingCodes
	maxRows int
	file    io.Closer
	byName  map[string]int
	columns []columnState

	pass     rows
	values   []value
	row      int
	rowsRead int
	ahead    *readAhead
	done     bool

	faults      Error
	warnings    []string
	guessWarned bool
}

// readAhead is a row that was read to see whether the one before it is the last.
type readAhead struct {
	values []value
	row    int
}

// columnState is what is known of one column of the file.
type columnState struct {
	unit string
	used bool
	// label is true if codes for missing values do not apply, and coded counts those that were met.
	label bool
	coded int
	// markTried and orderTried are true once the column has been searched for evidence.
	mark                  cell.Mark
	order                 cell.Order
	markTried, orderTried bool
	// spareOrderTried is true after a search whose failure was not reported.
	spareOrderTried bool
	// clockForm is decided when the column's first bare number is read as a time of day.
	clockForm clockForm
	// lastSite spares reading the same spelling again.
	lastSiteText string
	lastSite     schema.Site
}

// Open finds the table in a file. The name is for messages. Every error is an [*Error].
func Open(name string, file io.ReaderAt, size int64, spec Spec, options Options) (*Reader, error) {
	r := &Reader{spec: spec, options: options, maxRows: spec.MaxRows, faults: Error{File: name}}
	if r.maxRows == 0 {
		r.maxRows = DefaultMaxRows
	}
	grids, err := gridsOf(io.NewSectionReader(file, 0, size), options)
	if err == nil {
		r.layout, err = locate(grids, spec, options.Sheet)
	}
	if err == nil {
		r.pass, err = r.grid.open()
	}
	if err != nil {
		return nil, &Error{File: name, Stopped: err}
	}
	r.bind()
	for _, other := range r.otherSheets {
		r.warnings = append(r.warnings,
			fmt.Sprintf("%s: the sheet %s was read, and %s was passed over", name, quote(r.grid.sheet), other))
	}
	return r, nil
}

// Again returns a second reader of the table, at its start, so that a form can be
// decided from all rows before any is used. It has its own problems and warnings.
// Close it before the first.
func (r *Reader) Again() (*Reader, error) {
	pass, err := r.grid.open()
	if err != nil {
		return nil, &Error{File: r.faults.File, Stopped: err}
	}
	again := &Reader{layout: r.layout, spec: r.spec, options: r.options, maxRows: r.maxRows, pass: pass}
	again.faults.File = r.faults.File
	again.bind()
	return again, nil
}

// SetDateOrder settles the order of day and month as [Options] does. Call it before any date is read.
func (r *Reader) SetDateOrder(order cell.Order) { r.options.DateOrder = order }

// OpenFile opens a local file with [Open].
func OpenFile(path string, spec Spec, options Options) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	var r *Reader
	info, err := file.Stat()
	if err == nil {
		r, err = Open(path, file, info.Size(), spec, options)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	r.file = file
	return r, nil
}

// bind ties the spec's columns to the file's.
func (r *Reader) bind() {
	r.row = r.lastHeadRow
	r.codes = newMissingCodes(r.spec.MissingCodes)
	r.byName = map[string]int{}
	r.columns = make([]columnState, len(r.header))
	for i, at := range newLookup(r.spec).place(r.header, r.units) {
		column := r.spec.Columns[i]
		r.byName[column.Name] = at
		if at < 0 {
			continue
		}
		r.claim(at)
		r.columns[at].unit = column.Unit
		r.columns[at].label = column.Label
		if given := r.Unit(at); column.Unit != "" && cell.Key(given) != "" && !sameUnit(given, column.Unit) {
			message := "is not the unit of this column: convert its values to " + column.Unit
			r.faults.Add(Problem{Row: r.row, Column: r.header[at], Value: given, Message: message})
		}
	}
}

// claim marks a column as used, and complains if another has its name.
func (r *Reader) claim(at int) {
	if r.columns[at].used {
		return
	}
	r.columns[at].used = true
	for other, name := range r.header {
		if other != at && cell.Key(name) == cell.Key(r.header[at]) {
			const message = "there are two columns of this name: remove or rename one"
			r.faults.Add(Problem{Row: r.lastHeadRow, Column: name, Message: message})
			return
		}
	}
}

// Header returns the names of the file's columns.
func (r *Reader) Header() []string { return r.header }

// Unit returns what the row of units, if there is one, says of a column.
func (r *Reader) Unit(column int) string {
	if column < 0 || column >= len(r.units) {
		return ""
	}
	return r.units[column]
}

// Use marks a column that was found by its place as used.
func (r *Reader) Use(column int) { r.columns[column].used = true }

// Used reports whether the [Spec], [Reader.Index] or [Reader.Use] has asked for a column.
func (r *Reader) Used(column int) bool { return r.columns[column].used }

// Index returns the place of a column of the [Spec], or of any other by its name, or -1.
func (r *Reader) Index(name string) int {
	at, known := r.byName[name]
	if known {
		return at
	}
	key := cell.Key(name)
	at = slices.IndexFunc(r.header, func(other string) bool { return key != "" && cell.Key(other) == key })
	if at >= 0 {
		r.claim(at)
	}
	r.byName[name] = at
	return at
}

// Unused returns the names of the columns that neither the [Spec] nor [Reader.Index] has asked for.
func (r *Reader) Unused() []string {
	var names []string
	for at, name := range r.header {
		if name != "" && !r.columns[at].used {
			names = append(names, name)
		}
	}
	return names
}

// Next moves to the next row of data, and reports whether there is one.
func (r *Reader) Next() bool {
	if r.ahead != nil {
		r.values = r.ahead.values
		r.row = r.ahead.row
		r.ahead = nil
	} else if !r.advance() {
		return false
	}
	if !r.grid.typed && isTotal(r.values) {
		values := slices.Clone(r.values)
		row := r.row
		if !r.advance() {
			r.warnings = append(r.warnings, fmt.Sprintf("%s, row %d: this row of totals was passed over",
				r.faults.File, row))
			return false
		}
		r.ahead = &readAhead{r.values, r.row}
		r.values = values
		r.row = row
	}
	if r.grid.delimiter != 0 && len(r.values) > len(r.header) && filled(r.values[len(r.header):]) > 0 {
		r.Problem(-1, "has %d values under %d column names: a value that holds %q needs quotation marks",
			len(r.values), len(r.header), r.grid.delimiter)
	}
	if len(r.spec.MissingCodes) > 0 {
		r.clearCodes()
	}
	return true
}

func (r *Reader) advance() bool {
	for skipped := 0; !r.done; skipped++ {
		values, row, err := r.pass.next()
		switch {
		case err != nil:
			r.stop(err)
		case skipped > maxEmptyRows:
			r.stop(fmt.Errorf("more than the limit of %d rows in a run are empty", maxEmptyRows))
		case row > r.lastHeadRow && r.isData(values):
			r.rowsRead++
			if r.rowsRead > r.maxRows {
				r.stop(fmt.Errorf("the table has more than the limit of %d rows", r.maxRows))
				break
			}
			r.values = values
			r.row = row
			return true
		}
	}
	return false
}

func (r *Reader) stop(err error) {
	r.done = true
	r.values = nil
	if !isEnd(err) {
		r.faults.Stopped = err
	}
}

// isData is false for an empty row, a comment, and the header met again where files were joined.
func (r *Reader) isData(values []value) bool {
	first := slices.IndexFunc(values, func(v value) bool { return !v.empty() })
	if first < 0 {
		return false
	}
	start := values[first].text
	if len(values) == 1 && r.width > 1 && (strings.HasPrefix(start, "# ") || strings.HasPrefix(start, "```")) {
		return false
	}
	return r.grid.typed || first >= len(r.header) || start != r.header[first] ||
		!slices.EqualFunc(values, r.header, func(v value, name string) bool { return v.text == name })
}

var totalLabels = []string{"total", "totals", "grand total", "sum", "average"}

// isTotal reports whether the first value of a row that is not empty is one of the totalLabels.
func isTotal(values []value) bool {
	label := values[slices.IndexFunc(values, func(v value) bool { return !v.empty() })].text
	if len(label) < 3 || len(label) > 12 || label[1] < 'A' {
		return false
	}
	label = strings.TrimSuffix(label, ":")
	return slices.ContainsFunc(totalLabels, func(word string) bool { return strings.EqualFold(label, word) })
}

// Row returns the number of the current row, as a spreadsheet or an editor shows it.
func (r *Reader) Row() int { return r.row }

// Problem records a fault of the current row in a column, or in the whole row if
// the column is -1. The message follows the value: "is not a site".
func (r *Reader) Problem(column int, format string, args ...any) {
	r.faults.Add(r.problem(column, fmt.Sprintf(format, args...)))
}

// Describe returns a message about the current row in the form of a problem's, without recording one.
func (r *Reader) Describe(column int, message string) string {
	return fmt.Sprintf("%s, %s", r.faults.File, r.problem(column, message))
}

func (r *Reader) problem(column int, message string) Problem {
	if column < 0 || column >= len(r.header) {
		return Problem{Row: r.row, Message: message}
	}
	return Problem{r.row, r.header[column], r.value(column).String(), message}
}

// Err returns an [*Error] with every problem so far, or nil.
func (r *Reader) Err() error {
	if len(r.faults.Problems) == 0 && r.faults.Stopped == nil {
		return nil
	}
	faults := r.faults
	faults.counts = maps.Clone(faults.counts)
	return &faults
}

// Warnings returns what was assumed or passed over so far.
func (r *Reader) Warnings() []string { return r.warnings }

// Close frees the reader, and closes the file if [OpenFile] opened it.
func (r *Reader) Close() error {
	r.done = true
	r.pass.close()
	if r.file != nil {
		return r.file.Close()
	}
	return nil
}
