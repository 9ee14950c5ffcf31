package table

import (
	"math"
	"strings"
	"time"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// Clock is a time of day, with its date if the cell has one.
type Clock struct {
	SinceMidnight time.Duration
	Date          schema.Null[schema.Date]
}

// Clock returns a time of day as it is written. A bare number such as 0.25 may be a spreadsheet's
// fraction of a day (06:00), or hours and minutes (00:25). That is decided once for its column.
func (r *Reader) Clock(column int) schema.Null[Clock] {
	if r.Missing(column) {
		return schema.Null[Clock]{}
	}
	v := r.value(column)
	if x, isBare := v.bareClock(); isBare {
		return r.bareClock(column, x)
	}
	if v.shownAsTime && v.number >= 0 && v.number < mostDayFraction {
		return schema.Known(clockOfFraction(v.number))
	}
	s := cell.WithoutPlaceholderDate(v.String())
	since, err := cell.Clock(s)
	x, numberErr := cell.Number(s, cell.Point)
	if err == nil || v.kind != stampKind && len(s) < len("1/2/24 3:45") && (numberErr != nil || x < leastSerialDays) {
		return keep(r, column, Clock{SinceMidnight: since}, err)
	}
	wall := r.wallClock(column)
	t := time.Unix(0, wall.Value.Ns).UTC().Round(time.Second)
	date := schema.DateOf(t)
	return schema.Null[Clock]{Value: Clock{t.Sub(date.UTC()), schema.Known(date)}, Valid: wall.Valid}
}

const (
	// mostDayFraction allows for a spreadsheet's times after midnight, which count on from 1.
	mostDayFraction = 2
	// leastSerialDays is below every date that a spreadsheet's number is read as.
	leastSerialDays = 30000
)

// clockForm is how a column's bare numbers give the time of day. The zero value is undecided.
type clockForm int

const (
	hoursAndMinutes clockForm = iota + 1
	dayFractions
)

// bareClock returns a number that may be a time of day, and has nothing to say in which form.
func (v value) bareClock() (x float64, isBare bool) {
	x = v.number
	if v.kind != numberKind {
		var err error
		if x, err = cell.Number(strings.Replace(v.text, ",", ".", 1), cell.Point); err != nil {
			return 0, false
		}
	}
	return x, !v.shownAsTime && x >= 0 && x < leastSerialDays
}

func clockOfFraction(days float64) Clock {
	const dayS = 86400
	return Clock{SinceMidnight: time.Duration(math.Round(days*dayS)) % dayS * time.Second}
}

// bareClock reads a number in the form of its column.
func (r *Reader) bareClock(column int, x float64) schema.Null[Clock] {
	if x == 0 {
		return schema.Known(Clock{}) // It is midnight in either form.
	}
	state := &r.columns[column]
	if state.clockForm == 0 {
		state.clockForm = r.findClockForm(column)
	}
	if state.clockForm == hoursAndMinutes {
		since, err := cell.Clock(strings.Replace(r.value(column).String(), ",", ".", 1))
		return keep(r, column, Clock{SinceMidnight: since}, err)
	}
	if x >= mostDayFraction {
		r.Problem(column, "is not a fraction of a day, as the column's other numbers are: write times as 23:30")
		return schema.Null[Clock]{}
	}
	return schema.Known(clockOfFraction(x))
}

// findClockForm takes a column's form from its first number that can have only one, as 9.45 and 0.3125 can.
// If none does, it warns. Text is then hours and minutes if it stands among times such as 9:45, 1.15 or 0.30.
func (r *Reader) findClockForm(column int) clockForm {
	amongClocks := false
	for values := range r.again(r.maxRows) {
		if column >= len(values) {
			continue
		}
		v := values[column]
		x, isBare := v.bareClock()
		_, err := cell.Clock(strings.Replace(v.String(), ",", ".", 1))
		switch {
		case !isBare:
			amongClocks = amongClocks || err == nil
		case x >= mostDayFraction:
			return hoursAndMinutes
		case x > 0 && x < 1 && err != nil:
			return dayFractions
		case err == nil && (x > 1 || strings.HasSuffix(v.text, "0")):
			amongClocks = true
		}
	}
	const advice = "if that is wrong, write the column's times as 23:30"
	if amongClocks && r.value(column).kind == textKind {
		r.warnings = append(r.warnings, r.Describe(column, "was read as hours and minutes; "+advice))
		return hoursAndMinutes
	}
	r.warnings = append(r.warnings, r.Describe(column, "was read as a fraction of a day; "+advice))
	return dayFractions
}
