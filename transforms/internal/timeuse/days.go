package timeuse

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/sleep"
	"github.com/actibeam/actibeam/transforms/timeline"
)

const (
	// shortestDayS is the length that a day between two nights must exceed to have a row.
	shortestDayS = 15 * timeline.MinuteS
	// wholeDayS is the recorded time that a valid midnight day needs.
	wholeDayS = 23 * timeline.HourS
	// deepInGapS is the distance from all wear at which a day has no row, so that a jump of the clock adds few.
	deepInGapS = 7 * timeline.DayS
)

// window is a day of any type.
type window struct {
	// Interval is the recorded part.
	schema.Interval
	dayType schema.DayType
	date    schema.Date
	// nights holds the periods that start it, end it or lie in it, and lacksNight is true if one is unknown.
	nights     []sleep.Period
	lacksNight bool
}

// windows lists the days of a type, in order.
func (a *analyser) windows(dayType schema.DayType) []window {
	if dayType == schema.MidnightToMidnight {
		return a.midnightWindows()
	}
	extent := a.t.Steps.Extent()
	periods := a.sleep.Periods
	var windows []window
	for i := 1; i < len(periods); i++ {
		first := periods[i-1]
		w := window{dayType: dayType, nights: periods[i-1 : i+1]}
		// A night that the recording cuts has no waking or no onset, so it cannot end or start a day.
		if dayType == schema.WakeToWake {
			w.Interval = schema.Interval{StartS: first.EndS, EndS: periods[i].EndS}
			w.date = first.Date + 1
		} else {
			w.Interval = schema.Interval{StartS: first.StartS, EndS: periods[i].StartS}
			w.date = first.Date
		}
		if w.StartS > extent.StartS && w.EndS < extent.EndS && w.Seconds() > shortestDayS {
			windows = append(windows, w)
		}
	}
	return windows
}

func (a *analyser) midnightWindows() []window {
	periods := a.sleep.Periods
	firstFrom := func(date schema.Date) int {
		i, _ := slices.BinarySearchFunc(periods, date, func(p sleep.Period, date schema.Date) int {
			return cmp.Compare(p.Date, date)
		})
		return i
	}
	windows := make([]window, len(a.t.Days))
	for i, day := range a.t.Days {
		nights := periods[firstFrom(day.Date-1):firstFrom(day.Date+1)]
		windows[i] = window{
			Interval:   day.Intersect(a.t.Steps.Extent()),
			dayType:    schema.MidnightToMidnight,
			date:       day.Date,
			nights:     nights,
			lacksNight: len(nights) < 2,
		}
	}
	return windows
}

func (w window) trusted() bool {
	return !w.lacksNight && !slices.ContainsFunc(w.nights, func(p sleep.Period) bool { return !p.Trusted })
}

// barred says why a day cannot be used whatever its wear, if so.
func (a *analyser) barred(w window) string {
	if a.dropped(w.date) {
		return timeline.DroppedDay
	}
	for _, night := range w.nights {
		if night.Fault != "" {
			return night.Fault
		}
	}
	if a.params.TrustedOnly && !w.trusted() {
		return "a night that starts, ends or lies in the day is unknown, not valid or doubtful"
	}
	return ""
}

func (a *analyser) dropped(date schema.Date) bool {
	return slices.ContainsFunc(a.corrections, func(c schema.Correction) bool {
		return c.Action == schema.DropDay && c.Date == date
	})
}

// corrected reports whether a correction changed a day or a part of it.
func (a *analyser) corrected(w window) bool {
	return a.dropped(w.date) || a.t.Marked(a.corrections, w.Interval) ||
		slices.ContainsFunc(w.nights, func(p sleep.Period) bool { return p.Corrected })
}

// fault says why a worn day is not valid, if so. As in GGIR, nothing is asked of wear at night.
func (a *analyser) fault(w window, t tally) string {
	switch {
	case !a.knowsSleep():
		return a.noSleep()
	case w.dayType == schema.MidnightToMidnight && a.t.Steps.Align(w.Interval).Seconds() < wholeDayS:
		return "under 23 hours of the day were recorded"
	case t.period.epochs == 0:
		return "no sleep period is known in the day"
	case t.awake.epochs == 0:
		return "the day has no waking time"
	case !t.awake.mostlyWorn():
		return "more than a third of the waking time was not worn"
	}
	return ""
}

func (a *analyser) noSleep() string {
	return "sleep is unknown: " + cmp.Or(a.sleep.Reason, "no night has a sleep period")
}

// addDays describes each day of a type, and their means.
func (a *analyser) addDays(dayType schema.DayType) {
	first := len(a.rows.days)
	firstClass := len(a.rows.classes)
	windows := slices.DeleteFunc(a.windows(dayType), func(w window) bool {
		around := schema.Interval{StartS: w.StartS - deepInGapS, EndS: w.EndS + deepInGapS}
		return a.t.Steps.Seconds(schema.Worn, around) == 0
	})
	a.rows.days = slices.Grow(a.rows.days, len(windows))
	for _, w := range windows {
		a.rows.days = append(a.rows.days, a.day(w))
	}
	a.addDayMeans(dayType, a.rows.days[first:])
	a.addClassMeans(dayType, a.rows.classes[firstClass:])
}

// day describes one day, and adds the rows of its classes.
func (a *analyser) day(w window) schema.TimeUseDay {
	row := schema.TimeUseDay{
		Origin:        a.t.Origin,
		DayType:       w.dayType,
		Date:          w.date,
		Weekend:       a.wear.DayParams.IsWeekend(w.date),
		NightsTrusted: w.trusted(),
		Corrected:     a.corrected(w),
		Start:         moment(w.StartS),
		End:           moment(w.EndS),
		Cutpoints:     a.wear.Cutpoints.Set.Value.Name,
	}
	p, worn := a.pieceOf(w.Interval)
	if !worn {
		row.Reason = "no time was worn"
		return row
	}
	var t tally
	row.TimeUseMeasures, t = a.measure(p, w.Interval)
	fault := cmp.Or(a.barred(w), a.fault(w, t))
	row.Valid = fault == ""
	row.Reason = cmp.Or(fault, a.lacksCutpoints())
	if row.Valid {
		row.Composition = composition(row.TimeUseMeasures, p.main.minutes(1))
		a.noticeUnknownNight(w)
	}
	if a.knowsSleep() {
		a.addClasses(row, p.main, t)
	}
	return row
}

// noticeUnknownNight names a valid midnight day that has a night at one end only. As in GGIR, time
// in no sleep period is waking time, so the part of the other night that lies in the day is too.
func (a *analyser) noticeUnknownNight(w window) {
	if !w.lacksNight {
		return
	}
	end := "evening"
	if len(w.nights) > 0 && w.nights[0].Date == w.date {
		end = "morning"
	}
	a.notice(topicUnknownNight, fmt.Sprintf("the midnight day %s of time_use is valid, but no night is known for its "+
		"%s, so any sleep then counts as sedentary time: time_use.trusted_nights_only leaves such days out",
		w.date, end))
}

func (a *analyser) addClasses(day schema.TimeUseDay, s *series, t tally) {
	for c, name := range a.scheme.names {
		if name == "" {
			continue
		}
		a.rows.classes = append(a.rows.classes, schema.ClassDay{
			Origin:  day.Origin,
			DayType: day.DayType,
			Date:    day.Date,
			Valid:   day.Valid,
			Class:   name,
			ClassMeasures: schema.ClassMeasures{
				Minutes: schema.Known(s.minutes(t.classes[c].epochs)),
				Runs:    schema.Known(float64(t.classes[c].runs)),
				ENMOMg:  t.classes[c].meanMg(),
			},
		})
	}
}

// addRuns lists the runs of epochs that share a class.
func (a *analyser) addRuns() {
	count := 0
	for _, p := range a.pieces {
		for from := 0; from < len(p.main.classes); from = runEnd(p.main.classes, from) {
			count++
		}
	}
	a.rows.runs = make([]schema.ClassRun, 0, count) // A week has thousands.
	for _, p := range a.pieces {
		s := p.main
		for from := 0; from < len(s.classes); {
			to := runEnd(s.classes, from)
			a.rows.runs = append(a.rows.runs, schema.ClassRun{
				Origin: a.t.Origin,
				Start:  moment(s.timeS(from)),
				End:    moment(s.timeS(to)),
				Class:  a.scheme.names[s.classes[from]],
			})
			from = to
		}
	}
}

func moment(timeS int64) time.Time { return time.Unix(timeS, 0).UTC() }
