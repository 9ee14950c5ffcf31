package layout

import (
	"errors"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/table/cell"
)

// noColumn is the setting that passes over a column that would be found by its name.
const noColumn = "none"

const columnAdvice = "if it holds raw samples, name its columns with x_column, y_column and z_column " + InStudyFile +
	"; if it holds epochs, name time_column and acceleration_column under epoch_tables"

// FindColumns places the columns of a file whose maker has not placed them.
func (l *Layout) FindColumns() error {
	l.StartNs = l.Settings.StartNs
	l.Columns.Axes = l.Settings.AxesAmong(l.Names)
	if !l.HasAxes() {
		if l.Names != nil {
			return fmt.Errorf("%w: its columns are %s; %s", refusal.ErrForeign, ListNames(l.Names), columnAdvice)
		}
		if err := l.placeUnnamedAxes(); err != nil {
			return err
		}
	}
	if slices.Max(l.Columns.Axes[:]) >= l.Columns.Width {
		return fmt.Errorf("%w: it has only %d columns, fewer than x_column, y_column and z_column need",
			refusal.ErrForeign, l.Columns.Width)
	}
	if slices.Contains(KeysOf(l.Names), "normbeforeg") {
		return fmt.Errorf("%w: this is a table of calibration points", refusal.ErrForeign)
	}
	return errors.Join(l.findOtherColumns(), l.findOwners())
}

// findOwners finds the columns that say whose a row is, and checks the first rows.
func (l *Layout) findOwners() error {
	for place, key := range KeysOf(l.Names) {
		if !ownerKey.MatchString(key) {
			continue
		}
		l.Columns.Owners = append(l.Columns.Owners, place)
		usual := rows.Field(l.Typical, place)
		for _, cells := range l.First {
			if value := rows.Field(cells, place); value != usual && value != "" && usual != "" {
				return rows.SeveralOwners(l.Names[place])
			}
		}
	}
	return nil
}

// placeUnnamedAxes takes the usual order of columns: a time if any, then x, y and z.
func (l *Layout) placeUnnamedAxes() error {
	l.guessTimeColumn()
	places := slices.DeleteFunc(Filled(l.Typical), func(place int) bool { return place <= l.Columns.Time })
	if len(places) < 3 || !HoldsSample(l.Typical[places[0]:places[2]+1]) {
		return errNoSamplesSeen
	}
	l.Columns.Axes = [3]int(places)
	return nil
}

// guessTimeColumn takes the first column that holds times of day, or else a first column that only rises.
func (l *Layout) guessTimeColumn() {
	if len(l.First) == 0 {
		return
	}
	cells := l.Typical
	if place := slices.IndexFunc(cells, rows.HasTimeOfDay); place >= 0 {
		l.Columns.Time = place
		if place > 0 && isDate(cells[place-1]) && !isDate(cells[place]) {
			l.Columns.Date = place - 1
		}
		return
	}
	places := Filled(cells)
	if len(places) < 4 || slices.Contains(l.Columns.Axes[:], places[0]) {
		return
	}
	values := l.numbersIn(places[0])
	if len(values) == 0 || countFalls(values) > len(values)/50 {
		return
	}
	rises := values[len(values)-1] > values[0]
	if FormatOfDate(values[0]) != "" || l.Names == nil && rises {
		l.Columns.Time = places[0]
	}
}

// countFalls counts the values that are less than the one before.
func countFalls(values []float64) int {
	falls := 0
	for i := 1; i < len(values); i++ {
		if values[i] < values[i-1] {
			falls++
		}
	}
	return falls
}

// isDate reports whether a text is a date in words, in any order of day and month.
func isDate(text string) bool {
	_, isNumber := rows.Number(text)
	_, err := cell.Stamp(text, "")
	return !isNumber && (err == nil || errors.Is(err, cell.ErrOrder))
}

// numbersIn returns the numbers that the first rows have in a column.
func (l *Layout) numbersIn(column int) []float64 {
	var values []float64
	for _, cells := range l.First {
		if x, ok := rows.Number(rows.Field(cells, column)); ok {
			values = append(values, x)
		}
	}
	return values
}

// findOtherColumns places the time, the date and the temperature: first by
// their names or their looks, and then as the settings say.
func (l *Layout) findOtherColumns() error {
	c := &l.Columns
	settings := l.Settings
	keys := KeysOf(l.Names)
	if named := TimeNamed(l.Names); named != rows.Absent {
		c.Time = named
	} else if c.Time == rows.Absent {
		l.guessTimeColumn()
	}
	if settings.TimeColumn == noColumn {
		c.Time = rows.Absent
		settings.TimeColumn = ""
	}
	if date := slices.Index(keys, "date"); date != c.Time && date != rows.Absent {
		c.Date = date
	}
	c.Temperature = slices.IndexFunc(keys, temperatureKey.MatchString)
	if settings.TemperatureColumn == noColumn {
		c.Temperature = rows.Absent
		settings.TemperatureColumn = ""
	}
	if err := l.placeAsSet(&c.Time, "time_column", settings.TimeColumn); err != nil {
		return err
	}
	if err := l.placeAsSet(&c.Date, "date_column", settings.DateColumn); err != nil {
		return err
	}
	return l.placeAsSet(&c.Temperature, "temperature_column", settings.TemperatureColumn)
}

// placeAsSet sets column to the place that a setting gives. A name that was meant
// for the study's other files is passed over in a maker's file or one without names.
func (l *Layout) placeAsSet(column *int, setting, given string) error {
	if given == "" {
		return nil
	}
	place := placeOf(given, l.Names)
	if place == rows.Absent && (l.Names == nil || l.HasMaker()) {
		return nil
	}
	if place == rows.Absent || place >= l.Columns.Width || slices.Contains(l.Columns.Axes[:], place) {
		return fmt.Errorf("%s is %q, but the file has no such column beside x, y and z (%s)",
			setting, given, ListNames(l.Names))
	}
	*column = place
	return nil
}
