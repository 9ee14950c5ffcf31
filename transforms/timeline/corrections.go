package timeline

import (
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// Moment returns the time, in seconds since 1970 UTC, that a stamp from a user's table
// means. One with no offset is read on the wearer's clock.
func (t *Timeline) Moment(stamp schema.Stamp) int64 {
	seconds := schema.Floor(stamp.Ns, int64(time.Second)) / int64(time.Second)
	if stamp.Absolute {
		return seconds
	}
	midnightS := schema.Floor(seconds, DayS)
	return t.At(schema.Date(midnightS/DayS), seconds-midnightS)
}

// Span returns the time between two stamps, each read by [Timeline.Moment].
func (t *Timeline) Span(start, end schema.Stamp) schema.Interval {
	return schema.Interval{StartS: t.Moment(start), EndS: t.Moment(end)}
}

// DroppedDay is the reason given for a day that a reviewer left out.
const DroppedDay = "a correction dropped the day"

// DropDays makes the days that corrections drop from this wear not
// valid. The wear may then have too few to be included.
func (t *Timeline) DropDays(corrections []schema.Correction) {
	for _, c := range corrections {
		i := slices.IndexFunc(t.Days, func(day Day) bool { return day.Date == c.Date })
		if i < 0 || c.Action != schema.DropDay || !c.Covers(t.Origin) {
			continue
		}
		t.Days[i].Valid = false
		t.Days[i].Dropped = true
		if t.Included {
			t.Reason = t.shortfall()
			t.Included = t.Reason == ""
		}
	}
}

// Marked reports whether a correction marks some of a time as worn or as not worn in this wear.
func (t *Timeline) Marked(corrections []schema.Correction, over schema.Interval) bool {
	for _, c := range corrections {
		if c.Action.MarksWear() && c.Covers(t.Origin) && t.Span(c.Start, c.End).Intersect(over).Seconds() > 0 {
			return true
		}
	}
	return false
}
