package cart

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// details holds the cells that say when the test started. Cortex has one cell
// for the date and time, and COSMED has two.
type details struct {
	date, clock table.GridCell
}

var (
	dateLabels  = []string{"testdate", "testdatum"}
	clockLabels = []string{"starttime", "startzeit", "testtime", "testzeit"}
)

// read looks in a row for a label, and keeps the cell that follows it. Cortex
// leaves one cell empty between the two, but never the next label.
func (d *details) read(cells []table.GridCell) {
	for i, c := range cells {
		if len(c.Text) < len("testdate") || len(c.Text) > 2*len("start time:") {
			continue
		}
		var value table.GridCell
		for _, next := range cells[i+1 : min(i+3, len(cells))] {
			value = cmp.Or(value, next)
		}
		switch key := cell.Key(c.Text); {
		case slices.Contains(dateLabels, key):
			d.date = cmp.Or(d.date, value)
		case slices.Contains(clockLabels, key):
			d.clock = cmp.Or(d.clock, value)
		}
	}
}

// start is unknown unless there is a date, whose order is not in doubt, and a time of day.
func (d details) start(order cell.Order) schema.Null[schema.Stamp] {
	d.clock.Text = cell.WithoutPlaceholderDate(d.clock.Text)
	if whole := stamp(d.clock, order); whole.Valid && whole.Value.Ns%int64(24*time.Hour) != 0 {
		return whole
	}
	date := stamp(d.date, order)
	sinceMidnight, err := cell.Clock(d.clock.Text)
	if fraction := d.clock.Number; fraction.Valid && fraction.Value >= 0 && fraction.Value < 1 {
		sinceMidnight = time.Duration(math.Round(fraction.Value*86400)) * time.Second
		err = nil
	}
	if err != nil || !date.Valid {
		return schema.Null[schema.Stamp]{}
	}
	return schema.Known(schema.Stamp{Ns: schema.Floor(date.Value.Ns, int64(24*time.Hour)) + int64(sinceMidnight)})
}

// stamp reads a date. One written with points, as in German, has the day first.
func stamp(c table.GridCell, order cell.Order) schema.Null[schema.Stamp] {
	if c.Serial.Valid {
		return c.Serial
	}
	if date, _, _ := strings.Cut(c.Text, " "); strings.Count(date, ".") == 2 {
		order = cmp.Or(order, cell.DayFirst)
	}
	read, err := cell.Stamp(c.Text, cmp.Or(cell.OrderOf(c.Text), order))
	return schema.Null[schema.Stamp]{Value: read, Valid: err == nil}
}
