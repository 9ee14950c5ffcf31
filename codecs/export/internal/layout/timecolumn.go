package layout

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// findTimes works out how to read the time column, or that the rows must be counted from the start.
func (l *Layout) findTimes() error {
	c := &l.Columns
	if c.Time == rows.Absent {
		c.Time = c.Date
		c.Date = rows.Absent
	}
	if c.Time == rows.Absent {
		return l.countRows("its rows have no times")
	}
	if values := l.numbersIn(c.Time); len(values) > len(l.First)/2 {
		c.Date = rows.Absent
		return l.readTimesAsNumbers(values)
	}
	for _, cells := range l.First {
		text := rows.Field(cells, c.Time)
		if isDate(text) {
			c.Date = rows.Absent
		} else if c.Date != rows.Absent {
			text = rows.JoinDate(rows.Field(cells, c.Date), text)
		}
		if isDate(text) {
			return l.readTimesAsWords(text)
		}
	}
	example := ListNames([]string{rows.Field(l.Typical, c.Time)})
	return l.countRows(fmt.Sprintf("its times, such as %s, have no date that can be read", example))
}

// countRows gives up the rows' own times, for the given reason, and times them from the start and the rate.
func (l *Layout) countRows(reason string) error {
	if !l.StartNs.Valid || l.Header.RateHz == 0 {
		if l.HasMakerHeader {
			return fmt.Errorf("%s, and its header has no start that can be read; export it again", reason)
		}
		return fmt.Errorf("%s: give start and rate_hz %s, or name the column of times with time_column",
			reason, InStudyFile)
	}
	if l.Columns.Time != rows.Absent {
		start := time.Unix(0, l.StartNs.Value).UTC().Format(time.DateTime)
		l.Warn(fmt.Sprintf("The rows were counted from %s, since %s; a spreadsheet may have changed them. "+
			"If rows were removed, the times are wrong.", start, reason))
	}
	l.Columns.Time = rows.Absent
	l.Columns.Date = rows.Absent
	l.Times.CountsEmptyRows = !l.HasMaker()
	return nil
}

// readTimesAsNumbers sets the layout to read times such as values, which are the first ones.
func (l *Layout) readTimesAsNumbers(values []float64) error {
	name := l.Settings.TimeFormat
	if name == "" || l.HasMaker() {
		name = formatOfNumbers(values)
	}
	i := slices.IndexFunc(timeFormats, func(f timeFormat) bool { return f.name == name })
	if i < 0 && l.HasMaker() {
		return l.countRows("its times are numbers that are not dates")
	}
	if i < 0 {
		return fmt.Errorf("its times, such as %.12g, rise too slowly or unevenly for raw samples: "+
			"say what they count with time_format %s", values[0], InStudyFile)
	}
	format := timeFormats[i]
	l.Times.UnitNs = format.unitNs
	l.Times.Origin = format.origin
	if !format.dated {
		return l.readTimesAsElapsed(name, values[0])
	}
	// Axivity's export, which has no names, writes the device's own clock as if it were Unix time.
	isUnix := format.origin == 0
	if isUnix && l.Names != nil && !l.HasMaker() && l.Settings.Clock != LocalClock {
		l.Header.ClockOffsetS = schema.Known(0)
	}
	return nil
}

// readTimesAsElapsed ties times that have no date to the start, which the first of them stands for.
func (l *Layout) readTimesAsElapsed(format string, first float64) error {
	if format == SampleNumber {
		if l.Header.RateHz == 0 {
			return errors.New("its times rise by 1 in each row: if they number the samples, give start and rate_hz " +
				InStudyFile + "; if they are seconds, these are epochs, and the raw samples are needed")
		}
		l.Times.UnitNs = l.PeriodNs()
	}
	if !l.StartNs.Valid {
		return fmt.Errorf("its times (%s) do not say when the recording began: give start %s", format, InStudyFile)
	}
	whole, fraction := math.Modf(first)
	l.Times.Origin = int64(whole)
	l.Times.BaseNs = l.StartNs.Value - int64(math.Round(fraction*l.Times.UnitNs))
	return nil
}

// readTimesAsWords sets the layout to read times in words, of which text is the first.
func (l *Layout) readTimesAsWords(text string) error {
	if err := l.findOrder(text); err != nil {
		return err
	}
	stamp, err := cell.Stamp(text, l.Times.Order)
	if err != nil {
		return fmt.Errorf("its first time, %q, is not a date in the order %s: check date_order %s",
			text, l.Times.Order, InStudyFile)
	}
	if !stamp.Absolute {
		return nil
	}
	wall, _ := cell.WallClock(text, l.Times.Order) // It reads whatever Stamp reads.
	l.Times.OffsetNs = wall.UnixNano() - stamp.Ns
	// Some programs write Z after any time. A time with another offset is local already.
	if l.Times.OffsetNs == 0 && l.Settings.Clock == LocalClock && !l.HasMakerHeader {
		l.Warn("Its times are marked as UTC, and were read as local times, as the setting clock asks.")
		return nil
	}
	l.Header.ClockOffsetS = schema.Known(int(l.Times.OffsetNs / 1e9))
	if l.Times.OffsetNs != 0 {
		l.Header.WearerOffsetS = l.Header.ClockOffsetS
	}
	return nil
}
