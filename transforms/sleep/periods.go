package sleep

import (
	"cmp"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/intervals"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// sleepingTime lists the sleep periods of every night that a recording touches, for the
// waking and sleeping values of its calendar days.
func sleepingTime(t *timeline.Timeline, nights []night) []schema.Interval {
	nights = slices.DeleteFunc(slices.Clone(nights), func(n night) bool { return n.dropped || n.tooLong() })
	typical := slices.DeleteFunc(slices.Clone(nights), func(n night) bool { return n.reason != "" })
	if len(typical) == 0 {
		typical = nights
	}
	usualPeriod, ok := usual(t, typical, func(n night) schema.Interval { return n.period })
	if !ok {
		return nil
	}
	var all []schema.Interval
	for date := range dates(t) {
		period := usualPeriod(date)
		if len(nights) > 0 && nights[0].date == date {
			period = completed(nights[0], period, t.Steps.Extent())
			nights = nights[1:]
		}
		all = append(all, period)
	}
	return intervals.Union(all)
}

// completed returns a night's period, extended where the recording's start or
// end cuts it. A period that is not valid and lies away from the usual one, such as
// an afternoon's rest before the recording ends, gives way to the usual one.
func completed(n night, usual, extent schema.Interval) schema.Interval {
	period := n.period
	switch {
	case n.source == schema.SleepCorrection:
		return period
	case n.reason != "" && period.Intersect(usual).Seconds() == 0:
		return usual
	}
	if n.detected() && n.guide.StartS <= extent.StartS {
		period.StartS = min(extent.StartS, usual.StartS)
	}
	if n.detected() && n.guide.EndS >= extent.EndS {
		period.EndS = max(extent.EndS, usual.EndS)
	}
	return period
}

// Period is a night's sleep period, as the days of the time-use tables take it.
// As in GGIR's part 5, a night that is not valid has one too.
type Period struct {
	// Interval runs from onset to wake. Where the recording's start or end cuts the
	// sleep, it reaches that start or end.
	schema.Interval
	// Date is that of the night's evening.
	Date schema.Date
	// Asleep holds the sleep in the period. Unworn holds the time in it for which the
	// device that gave the sleep was not worn.
	Asleep, Unworn []schema.Interval
	// TakenOff is true if the period is only the time for which the device was off.
	TakenOff bool
	// Trusted is true if the night is valid and not doubtful.
	Trusted   bool
	Corrected bool
	// Fault says why no day that has this period can be valid, if so.
	Fault string
}

// GGIR's clock times for a night without a result, and the shares of a night's 24 hours
// that must be invalid for it to prefer the diary's times, and to believe no inactivity.
const (
	assumedOnsetS      = 22 * timeline.HourS
	assumedWakeS       = 31 * timeline.HourS
	diaryFromInvalid   = 0.33
	noSleepFromInvalid = 0.9
)

// periods gives each date a period, from the first night that has one to the last.
func (s sleeper) periods(t *timeline.Timeline, nights []night) []Period {
	nights = slices.DeleteFunc(slices.Clone(nights), func(n night) bool { return n.period.Seconds() == 0 })
	if len(nights) == 0 {
		return nil
	}
	var periods []Period
	for date := nights[0].date; len(nights) > 0; date++ {
		var n night
		if nights[0].date == date {
			n = nights[0]
			nights = nights[1:]
		} else {
			n = s.assumedNight(t, date)
		}
		period := s.period(t, n)
		if len(periods) > 0 {
			period.StartS = max(period.StartS, periods[len(periods)-1].EndS)
		}
		if period.Seconds() > 0 {
			n.divide(&period)
			periods = append(periods, period)
		}
	}
	return periods
}

// assumedNight stands in for a night without a result between two that have one.
func (s sleeper) assumedNight(t *timeline.Timeline, date schema.Date) night {
	n, logged := s.diary.night(s.Params, t, date)
	if !logged {
		n.period = between(t, date, assumedOnsetS, assumedWakeS)
	}
	n.reason = "the night has no result"
	n.from = cmp.Or(s.searches[t], &search{t: t})
	return n
}

func (s sleeper) period(t *timeline.Timeline, n night) Period {
	period := Period{
		Interval:  n.period,
		Date:      n.date,
		Trusted:   n.reason == "" && n.doubt == "",
		Corrected: n.corrected,
	}
	switch {
	case n.dropped:
		period.Fault = "a correction dropped the night of " + n.date.String()
	case n.tooLong():
		period.Fault = "the night of " + n.date.String() + " is too long to be sleep"
	}
	if n.from == nil || n.source == schema.SleepCorrection {
		return period
	}
	if n.source == schema.SleepDiary && float64(n.invalidS()) > diaryFromInvalid*timeline.DayS {
		period.Interval = n.guide
	}
	extent := t.Steps.Extent()
	if n.detected() && n.guide.StartS <= extent.StartS {
		period.StartS = min(period.StartS, extent.StartS)
	}
	if n.detected() && n.guide.EndS >= extent.EndS {
		period.EndS = max(period.EndS, extent.EndS)
	}
	return period
}

// divide finds the sleep and the unworn time in a period.
func (n night) divide(period *Period) {
	switch {
	case n.from == nil:
		period.Asleep = []schema.Interval{period.Interval}
		return
	case n.from.takenOff:
		period.TakenOff = true
		period.Unworn = []schema.Interval{period.Interval}
		return
	}
	if float64(n.invalidS()) <= noSleepFromInvalid*timeline.DayS || n.source == schema.SleepCorrection {
		for _, run := range intervals.Overlapping(n.from.inactive, period.Interval) {
			period.Asleep = append(period.Asleep, run.Intersect(period.Interval))
		}
	}
	worn := wornParts([]schema.Interval{period.Interval}, n.from.t.Steps.Spans())
	period.Unworn = intervals.Without(period.Interval, worn)
}
