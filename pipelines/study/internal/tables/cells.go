package tables

import (
	"math"
	"strings"
	"time"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// This file holds the ways to read a cell that several kinds of table share.

// Lengths of time in seconds, and noon as a time of day.
const (
	hourS = 3600
	noonS = 12 * hourS
	dayS  = 24 * hourS

	noon = 12 * time.Hour
)

// optionalText returns free text as it was before a spreadsheet escaped it, or "" if it is missing.
func (t sheet) optionalText(column int) string {
	if t.Missing(column) {
		return ""
	}
	return strings.Clone(cell.Unescape(t.Text(column)))
}

// plainClock reads a time of day, which may have a date. It refuses a bare number, since 9.30 may be 09:30 or 09:18.
func (t sheet) plainClock(column int) schema.Null[table.Clock] {
	clock := t.Clock(column)
	_, numberErr := cell.Number(strings.ReplaceAll(t.Text(column), ",", "."), cell.Point)
	if clock.Valid && !clock.Value.Date.Valid && numberErr == nil && !t.ShownAsTime(column) {
		t.Problem(column, "is a number: write a time of day with a colon, such as 09:30")
		return schema.Null[table.Clock]{}
	}
	return clock
}

// wallStamp returns a time of day on a date, on no particular zone's clock.
func wallStamp(date schema.Date, sinceMidnight time.Duration) schema.Stamp {
	return schema.Stamp{Ns: date.UTC().Add(sinceMidnight).UnixNano()}
}

// moment reads a date and time, which may be in one column or, if there is a date column, in two.
func (t sheet) moment(dateColumn, timeColumn int) schema.Null[schema.Stamp] {
	if dateColumn < 0 {
		return t.Stamp(timeColumn)
	}
	clock := t.Clock(timeColumn)
	if clock.Value.Date.Valid {
		return t.Stamp(timeColumn)
	}
	if !clock.Valid || !t.Require(dateColumn) {
		return schema.Null[schema.Stamp]{}
	}
	date := t.Date(dateColumn)
	return schema.Null[schema.Stamp]{Value: wallStamp(date.Value, clock.Value.SinceMidnight), Valid: date.Valid}
}

// optional returns a number, or null if its cell is empty or its column absent.
func (t sheet) optional(name string) schema.Float { return t.Float(t.Index(name)) }

// unsigned is [sheet.optional] for a number that cannot be below zero.
func (t sheet) unsigned(name string) schema.Float {
	value := t.optional(name)
	if value.Value < 0 {
		t.Problem(t.Index(name), "is below 0")
	}
	return value
}

// count returns the whole number in a column, or null if its cell is empty or the column absent.
func (t sheet) count(at int) schema.Null[int64] {
	value := t.Float(at)
	if value.Value < 0 || value.Value != math.Trunc(value.Value) || value.Value > math.MaxInt32 {
		t.Problem(at, "is not a whole number of a likely size")
		return schema.Null[int64]{}
	}
	return schema.Null[int64]{Value: int64(value.Value), Valid: value.Valid}
}

// needed returns a number that must be there.
func (t sheet) needed(name string) float64 {
	t.Require(t.Index(name))
	return t.Float(t.Index(name)).Value
}

// neededSite returns a site that must be there.
func (t sheet) neededSite(name string) schema.Site {
	t.Require(t.Index(name))
	return t.Site(t.Index(name))
}

// metric returns a metric that must be there.
func (t sheet) metric(name string) schema.Metric {
	var metric schema.Metric
	if at := t.Index(name); t.Require(at) && metric.UnmarshalText([]byte(t.Text(at))) != nil {
		t.Problem(at, "is not a metric, such as enmo")
	}
	return metric
}
