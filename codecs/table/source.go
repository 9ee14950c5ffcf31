package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/actibeam/actibeam/schema"
)

type kind uint8

const (
	textKind kind = iota // the zero value is an empty cell
	numberKind
	stampKind
)

// value is one cell. Text is set for every kind where the file has a spelling of it.
type value struct {
	kind kind
	// merged is true for the later rows of a merged cell.
	merged bool
	// shownAsTime is true for a number that a workbook shows as a time.
	shownAsTime bool
	// dateOnly is true for a stamp whose type is that of a date.
	dateOnly bool

	text   string
	number float64
	stamp  schema.Stamp
}

func numberValue(x float64) value {
	if math.IsNaN(x) {
		return value{}
	}
	return value{kind: numberKind, number: x}
}

// integerValue keeps every digit of an integer that a float64 cannot hold.
func integerValue(n int64) value {
	if n > 1<<53 || n < -(1<<53) {
		return value{text: strconv.FormatInt(n, 10)}
	}
	return numberValue(float64(n))
}

// stampValue is the time count × unit after 1970.
func stampValue(count int64, unit time.Duration, absolute bool) value {
	if limit := math.MaxInt64 / int64(unit); count > limit || count < -limit {
		return value{text: "a time out of range"}
	}
	stamp := schema.Stamp{Ns: count * int64(unit), Absolute: absolute}
	return value{kind: stampKind, stamp: stamp, dateOnly: unit == 24*time.Hour}
}

// clockValue is the time of day count × unit after midnight.
func clockValue(count int64, unit time.Duration) value {
	return value{text: time.Unix(0, count*int64(unit)).UTC().Format("15:04:05.999999999")}
}

func (v value) empty() bool { return v.kind == textKind && v.text == "" }

func (v value) String() string {
	switch {
	case v.text != "" || v.kind == textKind:
		return v.text
	case v.kind == numberKind:
		return strconv.FormatFloat(v.number, 'f', -1, 64)
	}
	return time.Unix(0, v.stamp.Ns).UTC().Format("2006-01-02 15:04:05.999999999")
}

// rows is one pass over a grid.
type rows interface {
	// next returns a row, valid until the next call, and its number; or io.EOF.
	next() ([]value, int, error)
	close()
}

// isEnd reports whether an error is the end of the rows. An io.EOF within another error is a file that was cut short.
func isEnd(err error) bool { return errors.Is(err, io.EOF) && errors.Unwrap(err) == nil }

// grid is one way to see a file as rows: a sheet of a workbook, or text split at one delimiter.
type grid struct {
	open      func() (rows, error)
	sheet     string
	delimiter rune
	// hidden is true for a sheet that the workbook does not show.
	hidden bool
	// typed is true if the first row is always the header, and every other row is data.
	typed bool
	// serialShiftDays turns the grid's serial dates into those that count from 1900.
	serialShiftDays float64
}

// gridsOf tells a file's format from its content.
func gridsOf(file *io.SectionReader, options Options) (grids []grid, err error) {
	defer recoverDamage(&err)
	head := make([]byte, 16)
	n, err := file.ReadAt(head, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head[:n], []byte(magic)) }
	switch {
	case n == 0:
		return nil, fmt.Errorf("%w: the file is empty", ErrNoHeader)
	case starts("PAR1\x15"):
		return parquetGrids(file)
	case starts("ARROW1\x00\x00"):
		return arrowGrids(file, false), nil
	case starts(streamMarker):
		return arrowGrids(file, true), nil
	case starts("PK\x03\x04"):
		return workbookGrids(file)
	case starts("\xd0\xcf\x11\xe0"):
		return nil, errors.New("this is an old .xls workbook, or one with a password: save it as .xlsx or CSV, " +
			"without a password")
	case starts("$FL2"), starts("$FL3"), starts("<stata_dta>"), isOldStata(head[:n]):
		return nil, errors.New("this is an SPSS or Stata data file: export it as CSV, with labels in place of codes")
	}
	return delimitedGrids(file, starts("\x1f\x8b"), options.Encoding), nil
}

// isOldStata knows the formats 113 to 115, of Stata 8 to 12, by their number, byte order and type of file.
func isOldStata(head []byte) bool {
	return len(head) > 2 && head[0] >= 113 && head[0] <= 115 && (head[1] == 1 || head[1] == 2) && head[2] == 1
}

// recoverDamage turns the panic of a library that met a damaged file into an error.
func recoverDamage(err *error) {
	if fault := recover(); fault != nil {
		*err = fmt.Errorf("the file is damaged (%v)", fault)
	}
}
