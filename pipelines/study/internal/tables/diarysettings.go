package tables

import (
	"errors"
	"fmt"
	"slices"
)

// DiaryLayout settles what a diary may leave in doubt. The zero value settles nothing.
type DiaryLayout struct {
	DateIs     DiaryDate  `yaml:"date_is" json:"date_is" doc:"What a night's date is: evening (also if empty), morning (the day of waking) or bed_time (the calendar date at bed time)"`
	Numbers    NumberForm `yaml:"numbers" json:"numbers" doc:"What a time with no colon is, if the diary does not show it: hours_minutes (22.30), decimal_hours (22.5), hhmm (2230) or day_fraction (0.9375)"`
	ClockHours int        `yaml:"clock_hours" json:"clock_hours" doc:"12 if times are on a 12-hour clock with no AM or PM, so that a bed time of 9:30 is in the evening; 24 if they are as written; 0 asks when in doubt"`
}

// DiaryDate says which day a diary's date names.
type DiaryDate string

// The days that a date may name.
const (
	eveningDate DiaryDate = "evening"
	morningDate DiaryDate = "morning"
	bedTimeDate DiaryDate = "bed_time"
)

// NumberForm is a way to write a time of day as a bare number.
type NumberForm string

// The forms. Each comment shows half past ten at night.
const (
	hoursMinutes NumberForm = "hours_minutes" // 22.30
	decimalHours NumberForm = "decimal_hours" // 22.5
	packedDigits NumberForm = "hhmm"          // 2230
	dayFraction  NumberForm = "day_fraction"  // 0.9375
)

// Validate names each setting that is wrong.
func (l DiaryLayout) Validate() error {
	var errs []error
	if !slices.Contains([]DiaryDate{"", eveningDate, morningDate, bedTimeDate}, l.DateIs) {
		errs = append(errs, fmt.Errorf("date_is is %q: use %s, %s or %s",
			l.DateIs, eveningDate, morningDate, bedTimeDate))
	}
	if !slices.Contains([]NumberForm{"", hoursMinutes, decimalHours, packedDigits, dayFraction}, l.Numbers) {
		errs = append(errs, fmt.Errorf("numbers is %q: use %s, %s, %s or %s",
			l.Numbers, hoursMinutes, decimalHours, packedDigits, dayFraction))
	}
	if l.ClockHours != 0 && l.ClockHours != 12 && l.ClockHours != 24 {
		errs = append(errs, fmt.Errorf("clock_hours is %d: use 12, 24 or 0", l.ClockHours))
	}
	return errors.Join(errs...)
}
