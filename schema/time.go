package schema

import (
	"fmt"
	"time"
)

const secondsPerDay = 86400

// Interval is the time from StartS up to but excluding EndS, in seconds since 1970 UTC.
type Interval struct {
	StartS, EndS int64
}

// Seconds is the interval's length, or 0 if it does not end after it starts.
func (i Interval) Seconds() int64 { return max(i.EndS-i.StartS, 0) }

// Intersect returns the time that lies in both intervals.
func (i Interval) Intersect(other Interval) Interval {
	start := max(i.StartS, other.StartS)
	return Interval{start, max(start, min(i.EndS, other.EndS))}
}

// Floor returns the greatest multiple of step that is not above x.
func Floor(x, step int64) int64 {
	over := x % step
	if over < 0 {
		over += step
	}
	return x - over
}

// Ceil returns the least multiple of step that is not below x.
func Ceil(x, step int64) int64 { return -Floor(-x, step) }

// Date is a calendar date, counted in days since 1970-01-01.
type Date int32

// DateOf returns the date that t shows in its own zone.
func DateOf(t time.Time) Date {
	year, month, day := t.Date()
	return Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

// UTC returns the date's midnight in UTC.
func (d Date) UTC() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

// String gives the date as 2006-01-02.
func (d Date) String() string { return d.UTC().Format(time.DateOnly) }

// MarshalText gives the date as 2006-01-02.
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads a date written as 2006-01-02.
func (d *Date) UnmarshalText(text []byte) error {
	t, err := time.Parse(time.DateOnly, string(text))
	if err != nil {
		return fmt.Errorf("%q is not a date such as 2024-05-06", text)
	}
	*d = DateOf(t)
	return nil
}

// Stamp is a time as a user's table gives it, with or without a UTC offset.
type Stamp struct {
	// Ns counts nanoseconds since 1970: in UTC if Absolute, and otherwise on
	// the wall clock of the place where it was written.
	Ns       int64
	Absolute bool
}

// In returns the moment meant, reading a wall-clock time in zone.
func (s Stamp) In(zone *time.Location) time.Time {
	t := time.Unix(0, s.Ns).UTC()
	if s.Absolute {
		return t.In(zone)
	}
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), zone)
}
