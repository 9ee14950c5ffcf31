// Package cart reads the breath-by-breath exports of metabolic carts, as the
// programs of COSMED and Cortex write them.
//
// An export is a workbook, a spreadsheet's XML or delimited text. Its table has
// the time since the start of the test, usually with a row of units under the
// headings, and a block of details above or beside it. Those details hold the
// person's name and date of birth, so nothing is taken from them but the start
// of the test, and no error or warning quotes a cell.
package cart

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

// The limits of an export. A day of fast breathing is some 50,000 rows.
const (
	maxHeadRows = 1000
	maxRows     = 1_000_000
)

// errNoTable is returned for a file that has no table of breaths.
var errNoTable = errors.New("no row has the headings of a table of breaths: " +
	"t (or Time, or Zeit), VO2 (or V'O2) and VCO2 (or V'CO2). Export the data breath by breath")

// Test is what an export says of one test.
type Test struct {
	// Start is when the elapsed time is zero, if the export's details give it beyond doubt.
	Start schema.Null[schema.Stamp]
	// Breaths are in order of time.
	Breaths []Breath
	// Warnings say what was assumed or passed over.
	Warnings []string
}

// Breath is one row of an export that has a time and both gases.
type Breath struct {
	Elapsed           time.Duration
	VO2LMin, VCO2LMin float64
	// Activity is the last marker at or before the breath. In an export with no
	// markers it is the name of the breath's phase, if there is one.
	Activity string
}

// Read reads an export, whose format it tells from the content. The options
// settle the code page, and a decimal mark or an order of dates that is in doubt.
func Read(file io.ReaderAt, size int64, options table.Options) (Test, error) {
	grids, err := gridsOf(file, size, options)
	if err != nil {
		return Test{}, err
	}
	var found []*export
	var firstErr error
	for _, grid := range grids {
		e, err := scan(grid)
		switch {
		case e != nil && err != nil:
			return Test{}, err
		case e != nil:
			found = append(found, e)
		case firstErr == nil:
			firstErr = err
		}
	}
	switch {
	case len(found) > 1:
		return Test{}, fmt.Errorf("%d sheets have a table of breaths: keep one test in each file", len(found))
	case len(found) == 1:
		return found[0].test(options)
	case firstErr != nil:
		return Test{}, firstErr
	}
	return Test{}, errNoTable
}

func gridsOf(file io.ReaderAt, size int64, options table.Options) ([]table.Grid, error) {
	if isXML(io.NewSectionReader(file, 0, size), options.Encoding) {
		return xmlSheets(io.NewSectionReader(file, 0, size), options.Encoding)
	}
	return table.Grids(file, size, options)
}

// test turns the cells into breaths. Each doubt is decided once for its whole column.
func (e *export) test(options table.Options) (Test, error) {
	test := Test{Start: e.details.start(options.DateOrder)}
	times, err := e.elapsed(options.Decimal)
	if err != nil {
		return Test{}, err
	}
	oxygen, err := e.gas(oxygenColumn, options.Decimal, &test)
	if err != nil {
		return Test{}, err
	}
	carbonDioxide, err := e.gas(carbonDioxideColumn, options.Decimal, &test)
	if err != nil {
		return Test{}, err
	}
	var untimed, incomplete int
	for i, activity := range e.activities() {
		switch hasGases := oxygen[i].Valid && carbonDioxide[i].Valid; {
		case times[i].Valid && hasGases:
			test.Breaths = append(test.Breaths, Breath{
				Elapsed:  times[i].Value,
				VO2LMin:  oxygen[i].Value,
				VCO2LMin: carbonDioxide[i].Value,
				Activity: activity,
			})
		case times[i].Valid:
			incomplete++
		case hasGases:
			untimed++
		}
	}
	if len(test.Breaths) == 0 {
		return Test{}, fmt.Errorf("no row under the headings in row %d has a time and both gases", e.headingRow)
	}
	if incomplete > 0 {
		test.warn("breaths that lack a gas are not used: %d", incomplete)
	}
	if untimed > 0 {
		test.warn("rows that have gases but no elapsed time are not used: %d", untimed)
	}
	if first := test.Breaths[0].Elapsed; first > lateFirstBreath {
		test.warn("the first breath is %.0f minutes after the start: the times were read as time since the start "+
			"of the test, and not as times of day", first.Minutes())
	}
	return test, nil
}

// lateFirstBreath is longer than any cart takes to record its first breath.
const lateFirstBreath = 10 * time.Minute

func (t *Test) warn(format string, args ...any) {
	t.Warnings = append(t.Warnings, fmt.Sprintf(format, args...))
}
