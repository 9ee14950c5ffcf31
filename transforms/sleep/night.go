package sleep

import (
	"math"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// night is what one recording, or the diary alone, says of a night.
type night struct {
	date schema.Date
	// from is the wear in which sleep was sought, or nil.
	from   *search
	source schema.SleepSource
	// guide is the rough window and period the sleep period. Both are empty if nothing guided the search.
	guide, period schema.Interval
	// inBed is true if the guide is the time in bed.
	inBed      bool
	daySleeper bool
	bouts      int
	sleepS     int64
	// reason says why the night is not valid, and doubt why its times may be wrong.
	reason, doubt string
	// corrected is true if a correction touched the night, and dropped if one left it out.
	corrected, dropped bool
	arithmeticOnly     bool
}

func (n night) detected() bool { return n.bouts > 0 }

// window is the 24 hours on the clock in which a night lies.
func (n night) window(t *timeline.Timeline) schema.Interval {
	if n.daySleeper {
		return between(t, n.date, 18*timeline.HourS, 42*timeline.HourS)
	}
	return between(t, n.date, 12*timeline.HourS, 36*timeline.HourS)
}

// between is the time between two clock times, counted from the midnight that starts date.
func between(t *timeline.Timeline, date schema.Date, fromS, toS int64) schema.Interval {
	return schema.Interval{StartS: t.At(date, fromS), EndS: t.At(date, toS)}
}

// sinceMidnightS is the clock time of a moment, counted from the midnight that starts date.
func sinceMidnightS(t *timeline.Timeline, date schema.Date, timeS int64) int64 {
	return t.WallS(timeS) - int64(date)*timeline.DayS
}

// guided returns a night that has a guide and nothing more.
func guided(t *timeline.Timeline, date schema.Date, source schema.SleepSource, guide schema.Interval) night {
	return night{
		date:       date,
		source:     source,
		guide:      guide,
		period:     guide,
		inBed:      source == schema.SleepLying,
		daySleeper: guide.EndS > t.At(date, 36*timeline.HourS),
	}
}

// usual gives a night's times as the mean clock times of the given part of
// other nights. It is not ok if none of them has that part.
func usual(
	t *timeline.Timeline, nights []night, part func(night) schema.Interval,
) (on func(schema.Date) schema.Interval, ok bool) {
	var fromS, toS, count int64
	for _, n := range nights {
		if interval := part(n); interval.Seconds() > 0 {
			fromS += sinceMidnightS(t, n.date, interval.StartS)
			toS += sinceMidnightS(t, n.date, interval.EndS)
			count++
		}
	}
	return func(date schema.Date) schema.Interval { return between(t, date, fromS/count, toS/count) }, count > 0
}

// row describes the night as it applies to a recording.
func (n night) row(t *timeline.Timeline) schema.Night {
	row := schema.Night{
		Origin:         t.Origin,
		Date:           n.date,
		Valid:          n.reason == "",
		Reason:         n.reason,
		Source:         n.source,
		Doubtful:       n.doubt != "",
		Doubt:          n.doubt,
		Corrected:      n.corrected,
		ArithmeticOnly: n.arithmeticOnly,
		Detected:       n.detected() && n.source != schema.SleepCorrection,
		DaySleeper:     n.daySleeper,
		InvalidHours:   math.NaN(),
	}
	if n.from != nil {
		row.FromRecordingID = n.from.t.RecordingID
		row.FromSite = n.from.t.Site
		row.InvalidHours = timeline.Hours(n.invalidS())
		row.Bouts = schema.Null[int]{Value: n.bouts, Valid: !n.from.takenOff && !n.from.byPostures}
	}
	if n.period.Seconds() > 0 {
		n.setTimes(&row, t)
		n.setDurations(&row.NightMeasures)
	}
	return row
}

func (n night) setTimes(row *schema.Night, t *timeline.Timeline) {
	moment := func(timeS int64) time.Time { return time.Unix(timeS, 0).UTC() }
	local := func(timeS int64) string {
		return moment(timeS).In(time.FixedZone("", int(t.WallS(timeS)-timeS))).Format(time.RFC3339)
	}
	clock := func(timeS int64) schema.Float {
		return schema.Known(timeline.Hours(sinceMidnightS(t, n.date, timeS)))
	}
	midpointS := n.period.StartS + n.period.Seconds()/2
	row.GuideOnset = moment(n.guide.StartS)
	row.GuideWake = moment(n.guide.EndS)
	row.Onset = moment(n.period.StartS)
	row.Wake = moment(n.period.EndS)
	row.Midpoint = moment(midpointS)
	row.OnsetLocal = local(n.period.StartS)
	row.WakeLocal = local(n.period.EndS)
	row.OnsetHour = clock(n.period.StartS)
	row.WakeHour = clock(n.period.EndS)
	row.MidpointHour = clock(midpointS)
}

// setDurations divides the period into sleep, waking and time that was not worn.
func (n night) setDurations(out *schema.NightMeasures) {
	minutes := func(seconds int64) schema.Float { return schema.Known(float64(seconds) / timeline.MinuteS) }
	out.PeriodHours = schema.Known(timeline.Hours(n.period.Seconds()))
	if n.inBed {
		out.InBedHours = schema.Known(timeline.Hours(n.guide.Seconds()))
	}
	if n.from == nil {
		out.SleepHours = out.PeriodHours
		return
	}
	unwornS := n.from.unwornS(n.period)
	out.UnwornMin = minutes(unwornS)
	if !n.detected() {
		return
	}
	out.SleepHours = schema.Known(timeline.Hours(n.sleepS))
	out.WASOMin = minutes(max(n.period.Seconds()-n.sleepS-unwornS, 0))
	whole := n.period
	if n.inBed {
		whole = n.guide
		out.LatencyMin = minutes(n.period.StartS - n.guide.StartS)
	}
	wornS := max(whole.Seconds()-n.from.unwornS(whole), n.sleepS)
	out.EfficiencyPct = schema.Finite(100 * float64(n.sleepS) / float64(wornS))
}
