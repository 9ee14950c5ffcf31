package cart

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/order"
	"github.com/actibeam/actibeam/schema"
)

const (
	// longestTest bounds an elapsed time. A stay in a whole-room calorimeter lasts a few days.
	longestTest = 30 * 24 * time.Hour
	// longestUsualGap is above the usual time between the rows of any export, even an averaged one.
	longestUsualGap = 2*time.Minute - time.Second
	// mostLMin is above any human's uptake or output of gas.
	mostLMin = 9
	// leastMlMin is below an adult's uptake or output of gas at rest.
	leastMlMin = 100
)

// mark returns the decimal mark that a number in the columns proves, or "".
func (e *export) mark(columns ...int) cell.Mark {
	for _, column := range columns {
		for _, r := range e.rows {
			if mark, sure := cell.MarkOf(r.cells[column].Text); sure && !r.cells[column].Number.Valid {
				return mark
			}
		}
	}
	return ""
}

// numbers reads a column. A cell that is not a number is unknown. Where nothing
// shows the decimal mark, the separator in 1,234 is one unless thousands is true.
func (e *export) numbers(column int, given cell.Mark, thousands bool) []schema.Float {
	mark := cmp.Or(e.mark(column, oxygenColumn, carbonDioxideColumn), given)
	values := make([]schema.Float, len(e.rows))
	for i, r := range e.rows {
		c := r.cells[column]
		if c.Number.Valid {
			values[i] = c.Number
			continue
		}
		inDoubt := cell.Point
		if strings.Contains(c.Text, ",") != thousands {
			inDoubt = cell.Comma
		}
		x, err := cell.Number(c.Text, cmp.Or(mark, inDoubt))
		values[i] = schema.Float{Value: x, Valid: err == nil}
	}
	return values
}

// gas reads a column in L/min. With no unit, the size of the values tells litres from millilitres.
func (e *export) gas(column int, mark cell.Mark, test *Test) ([]schema.Float, error) {
	name := strings.ToUpper(headings[column][0])
	unit := strings.TrimSuffix(unitKey(e.units[column]), "stpd")
	if unit == "" {
		unit = "lmin"
		switch usual := e.usualGas(column, mark); {
		case usual > leastMlMin:
			unit = "mlmin"
		case usual > mostLMin:
			return nil, fmt.Errorf("%s has no unit, and its values fit neither L/min nor mL/min", name)
		}
		test.warn("%s has no unit, and was read as %s from the size of its values",
			name, map[string]string{"lmin": "L/min", "mlmin": "mL/min"}[unit])
	}
	if unit != "lmin" && unit != "mlmin" {
		return nil, fmt.Errorf("the unit of %s is neither L/min nor mL/min: export it in one of those", name)
	}
	values := e.numbers(column, mark, unit == "mlmin")
	if unit == "mlmin" {
		for i := range values {
			values[i].Value /= 1000
		}
	}
	return values, nil
}

// usualGas returns the median of a column of gas that has no unit. Beside a value such as 850,
// which can only be millilitres, the separator in 1,234 is taken for one of thousands.
func (e *export) usualGas(column int, mark cell.Mark) float64 {
	isMillilitres := func(value schema.Float) bool { return value.Value > leastMlMin }
	thousands := slices.ContainsFunc(e.numbers(column, mark, false), isMillilitres)
	return median(e.numbers(column, mark, thousands))
}

// median is that of the known values, or 0 if there are none.
func median(values []schema.Float) float64 {
	var known []float64
	for _, value := range values {
		if value.Valid {
			known = append(known, value.Value)
		}
	}
	return order.UpperMedian(known)
}

// usualStep is the median rise from each known value to the next that differs.
func usualStep(values []schema.Float) float64 {
	var steps []schema.Float
	var last schema.Float
	for _, value := range values {
		if value.Valid && last.Valid && value != last {
			steps = append(steps, schema.Known(value.Value-last.Value))
		}
		if value.Valid {
			last = value
		}
	}
	return median(steps)
}

// stopwatch matches 0:01:04,8 and 01:04.
var stopwatch = regexp.MustCompile(`^(?:(\d{1,3}):)?(\d{1,4}):([0-5]\d(?:[.,]\d{1,9})?)$`)

// stopwatchSeconds reads hours, minutes and seconds, or minutes and seconds.
func stopwatchSeconds(text string) schema.Float {
	parts := stopwatch.FindStringSubmatch(cell.WithoutPlaceholderDate(text))
	if parts == nil {
		return schema.Float{}
	}
	var seconds float64
	for _, part := range parts[1:] {
		// The pattern admits only numbers, and absent hours, which count as 0.
		x, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64)
		seconds = 60*seconds + x
	}
	return schema.Known(seconds)
}

// secondsPerUnit says what a plain number in the column of times counts. A
// workbook stores a time as a fraction of a day, whatever the row of units says.
func (e *export) secondsPerUnit(numbers []schema.Float) float64 {
	const secondsPerDay = 86400
	unit := unitKey(e.units[timeColumn])
	step := usualStep(numbers)
	switch {
	case unit == "h":
		return 3600
	case step > 0 && step*secondsPerDay < 4*longestUsualGap.Seconds():
		return secondsPerDay
	case strings.Contains(e.units[timeColumn], ":") && median(numbers) < 2:
		return secondsPerDay
	case unit == "min":
		return 60
	case unit == "ms":
		return 0.001
	}
	return 1
}

// elapsed reads the time of each row, and checks that the times rise as those of breaths do.
func (e *export) elapsed(mark cell.Mark) ([]schema.Null[time.Duration], error) {
	seconds := e.numbers(timeColumn, mark, unitKey(e.units[timeColumn]) == "ms")
	perUnit := e.secondsPerUnit(seconds)
	times := make([]schema.Null[time.Duration], len(e.rows))
	var last time.Duration
	for i, r := range e.rows {
		seconds[i].Value *= perUnit
		if !seconds[i].Valid {
			seconds[i] = stopwatchSeconds(r.cells[timeColumn].Text)
		}
		if !seconds[i].Valid {
			continue
		}
		if seconds[i].Value < 0 || seconds[i].Value > longestTest.Seconds() {
			return nil, fmt.Errorf("row %d: the time is not one since the start of a test", r.number)
		}
		at := time.Duration(math.Round(1000*seconds[i].Value)) * time.Millisecond
		if at < last {
			return nil, fmt.Errorf("row %d: the elapsed time goes back: keep one test in each file, in order of time",
				r.number)
		}
		last = at
		times[i] = schema.Known(at)
	}
	if stepS := usualStep(seconds); stepS > longestUsualGap.Seconds() {
		return nil, fmt.Errorf("the rows are %.0f s apart, which is too long for breaths: "+
			"a spreadsheet may have taken minutes and seconds for hours and minutes", stepS)
	}
	return times, nil
}
