package table

import (
	"errors"
	"math"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

var noValue value

func (r *Reader) value(column int) *value {
	if column < 0 || column >= len(r.values) || column >= len(r.header) {
		return &noValue
	}
	return &r.values[column]
}

// Missing reports whether a value is empty or says that there is none, as NA does.
func (r *Reader) Missing(column int) bool {
	v := r.value(column)
	return v.kind == textKind && cell.Missing(v.text)
}

// Require records a problem if a value is missing, and reports whether it is there.
func (r *Reader) Require(column int) bool {
	if r.Missing(column) {
		r.complainOfMissing(column)
		return false
	}
	return true
}

func (r *Reader) complainOfMissing(column int) {
	if r.value(column).empty() {
		r.Problem(column, "is empty, but a value is needed")
	} else {
		r.Problem(column, "is a missing value, but one is needed")
	}
}

// Text returns a value as trimmed text, whatever it says.
func (r *Reader) Text(column int) string {
	s := r.value(column).String()
	if source, isText := r.pass.(*delimited); isText && source.text.Guessed() && utf8.RuneCountInString(s) != len(s) {
		r.checkGuess(column, s)
	}
	return s
}

// checkGuess warns of text that rests on a guess of the code page, and refuses
// text that the guess has plainly garbled.
func (r *Reader) checkGuess(column int, s string) {
	const advice = "save the file as CSV UTF-8, or name its code page with the setting tables.encoding"
	run := 0
	for _, letter := range s {
		run++
		if letter < utf8.RuneSelf {
			run = 0
		}
		if run == 3 || letter == utf8.RuneError {
			r.Problem(column, "is not in UTF-8 or a Western European code page: %s", advice)
			return
		}
	}
	if !r.guessWarned {
		r.guessWarned = true
		r.warnings = append(r.warnings, r.Describe(column, "was read as Windows-1252; if it looks wrong, "+advice))
	}
}

// ID returns an identifier, which is text and must be there. "NA" is one, since it may be someone's initials.
func (r *Reader) ID(column int) string {
	id := r.Text(column)
	if column >= 0 && (id == "" || id[0] == '#' && (id == "#N/A" || id == "#REF!" || id == "#VALUE!")) {
		r.complainOfMissing(column)
		return ""
	}
	return id
}

// Float returns a finite number.
func (r *Reader) Float(column int) schema.Float {
	v := r.value(column)
	if v.kind == numberKind && !math.IsInf(v.number, 0) {
		return schema.Known(v.number)
	}
	if r.Missing(column) {
		return schema.Float{}
	}
	s := v.String()
	if unit := r.columns[column].unit; unit != "" && (s[len(s)-1] > '9' || s[len(s)-1] == '%') {
		s = withoutUnit(s, unit)
	}
	return r.number(column, s)
}

// FloatIn returns the number in a cell that ends with the given unit, such as 151
// from "151 lbs" for lb. For any other cell it returns false, and records no problem.
func (r *Reader) FloatIn(column int, unit string) (schema.Float, bool) {
	s := r.value(column).text
	if s == "" || s[len(s)-1] <= '9' {
		return schema.Float{}, false
	}
	bare := withoutUnit(s, unit)
	if bare == s {
		return schema.Float{}, false
	}
	return r.number(column, bare), true
}

// number reads text with the column's decimal mark, which it decides when it first matters.
func (r *Reader) number(column int, s string) schema.Float {
	state := &r.columns[column]
	x, err := cell.Number(s, state.mark)
	if err != nil && errors.Is(err, cell.ErrMark) {
		if state.markTried {
			return schema.Float{} // The column's doubt has been reported.
		}
		state.mark = r.findMark(column, s)
		state.markTried = true
		if x, err = cell.Number(s, state.mark); err != nil {
			r.Problem(column,
				"%v, and nothing in the table shows which: give the setting tables.decimal as point or comma", err)
			return schema.Float{}
		}
	}
	return keep(r, column, x, err)
}

func keep[T any](r *Reader, column int, result T, err error) schema.Null[T] {
	if err != nil {
		r.Problem(column, "%v", err)
		return schema.Null[T]{}
	}
	return schema.Known(result)
}

// Stamp returns a date and time. A date alone is its midnight.
func (r *Reader) Stamp(column int) schema.Null[schema.Stamp] { return r.stamp(column, cell.Stamp) }

// SpareStamp is [Reader.Stamp] for a value that is not needed: one that cannot be read is null, and no problem.
func (r *Reader) SpareStamp(column int) schema.Null[schema.Stamp] {
	v := r.value(column)
	if v.kind == stampKind {
		return schema.Known(v.stamp)
	}
	if serial := r.grid.serial(*v); serial.Valid || r.Missing(column) {
		return serial
	}
	state := &r.columns[column]
	stamp, err := cell.Stamp(v.String(), state.order)
	if errors.Is(err, cell.ErrOrder) && !state.spareOrderTried {
		state.order = r.findOrder(column)
		state.spareOrderTried = true
		stamp, err = cell.Stamp(v.String(), state.order)
	}
	return schema.Null[schema.Stamp]{Value: stamp, Valid: err == nil}
}

// Date returns a date as it is written, whatever time of day or offset follows it.
func (r *Reader) Date(column int) schema.Null[schema.Date] {
	wall := r.wallClock(column)
	return schema.Null[schema.Date]{Value: schema.DateOf(time.Unix(0, wall.Value.Ns).UTC()), Valid: wall.Valid}
}

func (r *Reader) wallClock(column int) schema.Null[schema.Stamp] {
	return r.stamp(column, func(s string, order cell.Order) (schema.Stamp, error) {
		t, err := cell.WallClock(s, order)
		return schema.Stamp{Ns: t.UnixNano()}, err
	})
}

func (r *Reader) stamp(column int, parse func(string, cell.Order) (schema.Stamp, error)) schema.Null[schema.Stamp] {
	v := r.value(column)
	switch {
	case v.kind == stampKind:
		return schema.Known(v.stamp)
	case v.kind == numberKind:
		if stamp := r.grid.serial(*v); stamp.Valid {
			return stamp
		}
	case cell.Missing(v.text):
		return schema.Null[schema.Stamp]{}
	}
	state := &r.columns[column]
	stamp, err := parse(v.String(), state.order)
	if err != nil && errors.Is(err, cell.ErrOrder) {
		if state.orderTried {
			return schema.Null[schema.Stamp]{} // The column's doubt has been reported.
		}
		state.order = r.findOrder(column)
		state.orderTried = true
		if stamp, err = parse(v.String(), state.order); errors.Is(err, cell.ErrOrder) {
			r.Problem(column, "%v, and no date in the table shows which: "+
				"give the setting tables.date_order as dmy or mdy, or write dates as 2024-05-06", err)
			return schema.Null[schema.Stamp]{}
		}
	}
	if err != nil && state.order != "" && cell.OrderOf(v.String()) != "" {
		r.Problem(column, "is not a date in the order %s, which the column's other dates have", state.order)
		return schema.Null[schema.Stamp]{}
	}
	return keep(r, column, stamp, err)
}

// ShownAsTime reports whether a cell of a workbook holds a number that is formatted as a time.
func (r *Reader) ShownAsTime(column int) bool { return r.value(column).shownAsTime }

// IsDate reports whether a value of a Parquet or Arrow table has the type of a date with no time.
func (r *Reader) IsDate(column int) bool { return r.value(column).dateOnly }

// Bool returns true or false, written as such, as yes or no, or as 1 or 0.
func (r *Reader) Bool(column int) schema.Null[bool] { return word(r, column, cell.Bool) }

// Sex returns a sex, or "".
func (r *Reader) Sex(column int) schema.Sex { return word(r, column, cell.Sex).Value }

// Side returns a side or a handedness, or "".
func (r *Reader) Side(column int) schema.Side { return word(r, column, cell.Side).Value }

// Site returns a body site, or "" if it is missing.
func (r *Reader) Site(column int) schema.Site {
	s := r.value(column).text
	if s != "" && s == r.columns[column].lastSiteText {
		return r.columns[column].lastSite
	}
	if strings.EqualFold(s, string(schema.UnknownSite)) {
		return schema.UnknownSite
	}
	site := word(r, column, cell.Site)
	if site.Valid {
		r.columns[column].lastSiteText = s
		r.columns[column].lastSite = site.Value
	}
	return site.Value
}

func word[T any](r *Reader, column int, parse func(string) (T, error)) schema.Null[T] {
	if r.Missing(column) {
		return schema.Null[T]{}
	}
	result, err := parse(r.value(column).String())
	return keep(r, column, result, err)
}
