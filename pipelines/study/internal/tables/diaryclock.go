package tables

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"time"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// clock is a time of day that may be missing. It may be past 24:00.
type clock = schema.Null[table.Clock]

// clockReader reads a diary's times of day, in forms that are decided once for the table.
type clockReader struct {
	sheet
	form NumberForm
	// halves holds, by a time's column, the column that says AM or PM.
	halves map[int]int
	// twelveHour is true if a time with no AM or PM is on a 12-hour clock.
	twelveHour bool
	// showsHalf is true once a time has shown in which half of the day it lies.
	showsHalf bool
	// bedTimes counts the bed times, and morningBedTimes those from 6:00 to 12:59.
	bedTimes, morningBedTimes int
}

// newClockReader decides the form of the bare numbers in a diary's columns of times.
func newClockReader(t sheet, layout diaryLayout) (*clockReader, error) {
	settings := t.study.Conventions.Diary
	c := &clockReader{sheet: t, form: settings.Numbers, halves: layout.halves, twelveHour: settings.ClockHours == 12}
	if c.form != "" {
		return c, nil
	}
	var evidence numberEvidence
	var example numeral
	var place string
	columns := layout.timeColumns()
	t.survey(func(row sheet) bool {
		for _, at := range columns {
			n, isNumeral := row.numeralAt(at)
			switch {
			case row.Missing(at):
			case !isNumeral:
				evidence.others++
			default:
				evidence.add(n)
				if example.value == 0 || example.decimals == 0 && n.decimals > 0 {
					example = n
					place = fmt.Sprintf("%.6g (row %d, column %s)", n.value, row.Row(), t.Header()[at])
				}
			}
		}
		return true
	})
	if evidence.numerals == 0 {
		c.form = hoursMinutes
		return c, nil
	}
	if c.form = evidence.form(); c.form == "" {
		return nil, fmt.Errorf("times such as %s could be read in more than one way, and the table does not "+
			"show which: write them as 22:30, or give the setting diary_layout.numbers as hours_minutes (22.30), "+
			"decimal_hours (22.5), hhmm (2230) or day_fraction (0.9375)", place)
	}
	since, _ := c.form.clock(example)
	t.note("times with no colon are read as %s, so that %s is %02d:%02d; the setting diary_layout.numbers changes that",
		c.form.inWords(), place, int(since.Hours()), int(since.Minutes())%60)
	return c, nil
}

var (
	pastMidnight = regexp.MustCompile(`^(2[4-9]|3[0-5]):([0-5]\d)(?::([0-5]\d))?$`)
	saysHalf     = regexp.MustCompile(`(?i)[ap]\.? ?m\.?$|noon|midday|midnight`)
)

// written returns a time as its own cell gives it.
func (c *clockReader) written(column int) clock {
	if n, isNumeral := c.numeralAt(column); isNumeral {
		since, valid := c.form.clock(n)
		if !valid {
			c.Problem(column, "is not a time of day, in a table whose numbers are %s", c.form.inWords())
		}
		return clock{Value: table.Clock{SinceMidnight: since}, Valid: valid}
	}
	if part := pastMidnight.FindStringSubmatch(c.Text(column)); part != nil {
		seconds := 0
		for _, digits := range part[1:] {
			n, _ := strconv.Atoi(digits) // 0 when absent
			seconds = 60*seconds + n
		}
		return schema.Known(table.Clock{SinceMidnight: time.Duration(seconds) * time.Second})
	}
	return c.Clock(column)
}

// read returns a time, with the AM or PM of its own column, if it has one.
// open is true if nothing says in which half of the day it lies.
func (c *clockReader) read(id string, column int) (at clock, open bool) {
	at = c.written(column)
	since := &at.Value.SinceMidnight
	open = at.Valid && !at.Value.Date.Valid && *since >= time.Hour && *since < noon+time.Hour &&
		!saysHalf.MatchString(c.Text(column))
	if halfAt, hasHalf := c.halves[column]; hasHalf && open {
		open = false
		switch half := cell.Key(c.Text(halfAt)); {
		case half == "am":
			*since %= noon
		case half == "pm":
			*since = *since%noon + noon
		case c.Missing(halfAt):
			c.implausible(id, column, "has no AM or PM beside it")
			at.Valid = false
		default:
			c.Problem(halfAt, "is neither AM nor PM")
			at.Valid = false
		}
	}
	c.showsHalf = c.showsHalf || at.Valid && !open
	return at, open
}

// night reads a bed time and a wake time. On a 12-hour clock, people go to bed
// from 18:00 to 05:59, and wake from 03:00 to 14:59.
func (c *clockReader) night(id string, bedColumn, wakeColumn int) (bed, wake clock) {
	bed, bedOpen := c.read(id, bedColumn)
	wake, wakeOpen := c.read(id, wakeColumn)
	if bed.Valid {
		c.bedTimes++
	}
	if bedOpen && bed.Value.SinceMidnight >= 6*time.Hour {
		c.morningBedTimes++
		if c.twelveHour {
			bed.Value.SinceMidnight = (bed.Value.SinceMidnight + noon) % (2 * noon)
		}
	}
	if c.twelveHour && wakeOpen && wake.Value.SinceMidnight < 3*time.Hour {
		wake.Value.SinceMidnight += noon
	}
	return bed, wake
}

// nap reads one end of a nap. On a 12-hour clock, naps lie from 09:00 to 20:59.
func (c *clockReader) nap(id string, column int) clock {
	at, open := c.read(id, column)
	if c.twelveHour && open && at.Value.SinceMidnight < 9*time.Hour {
		at.Value.SinceMidnight += noon
	}
	return at
}

// checkHalves refuses a diary that, now that it has been read, seems to be on a 12-hour clock with no AM or PM.
func (c *clockReader) checkHalves() error {
	if c.showsHalf || c.study.Conventions.Diary.ClockHours != 0 || 2*c.morningBedTimes <= c.bedTimes {
		return nil
	}
	return errors.New("no time is past 12:59, so the diary seems to use a 12-hour clock with no AM or PM: add them, " +
		"or give the setting diary_layout.clock_hours as 12 (bed times from 6:00 to 11:59 are in the evening) " +
		"or as 24 (the times are right as written)")
}

// decideDateOrder settles the order of day and month from dates in one row that must be at most
// a day apart: those of going to bed and of waking, or those of two days in a wide diary.
func decideDateOrder(t sheet, layout diaryLayout) {
	if t.study.options.DateOrder != "" {
		return
	}
	var pairs [][2]int
	for i, g := range layout.groups {
		if i > 0 {
			pairs = append(pairs, [2]int{layout.groups[i-1].columns[dateRole], g.columns[dateRole]})
		}
		pair := [2]int{g.columns[bedRole], g.columns[wakeRole]}
		if g.columns[wakeDateRole] >= 0 {
			pair = [2]int{g.columns[dateRole], g.columns[wakeDateRole]}
		}
		pairs = append(pairs, pair)
	}
	fits := map[cell.Order]int{}
	t.survey(func(row sheet) bool {
		for _, pair := range pairs {
			for _, order := range []cell.Order{cell.DayFirst, cell.MonthFirst} {
				if withinADay(row.Text(pair[0]), row.Text(pair[1]), order) {
					fits[order]++
				}
			}
		}
		return row.Row() < surveyedRows
	})
	switch cmp.Compare(fits[cell.DayFirst], fits[cell.MonthFirst]) {
	case +1:
		t.SetDateOrder(cell.DayFirst)
	case -1:
		t.SetDateOrder(cell.MonthFirst)
	}
}

// withinADay reports whether two texts are dates, of which the second is the first or the day after it.
func withinADay(first, second string, order cell.Order) bool {
	from, err := cell.WallClock(first, order)
	if err != nil {
		return false
	}
	to, err := cell.WallClock(second, order)
	days := schema.DateOf(to) - schema.DateOf(from)
	return err == nil && (days == 0 || days == 1)
}
