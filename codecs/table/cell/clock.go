package cell

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var errClock = errors.New("is not a time of day, such as 23:30 or 7:05 am")

// clockPattern finds the hour, the minute, the second, its fraction, the half of the day, and a word for o'clock.
var clockPattern = regexp.MustCompile(`^(\d{1,2})(?:[:.h](\d{2})(?:[:.](\d{2})(?:[.,:](\d{1,12}))?)?)?` +
	` ?(?:([ap])\.? ?m\.?|(h|uhr))?$`)

// Clock reads a time of day, such as "23:30", "7:05:10 am", "23.30", "23h30" or
// "11pm", as the time since midnight. "24:00" is a whole day.
func Clock(s string) (time.Duration, error) {
	s = strings.ToLower(fold(s))
	switch s {
	case "midnight":
		return 0, nil
	case "noon", "midday":
		return 12 * time.Hour, nil
	}
	part := clockPattern.FindStringSubmatch(s)
	if part == nil || part[2]+part[5]+part[6] == "" {
		return 0, errClock
	}
	hour := whole(part[1])
	minute := whole(part[2])
	second := whole(part[3])
	if half := part[5]; half != "" && hour <= 12 {
		hour %= 12
		if half == "p" {
			hour += 12
		}
	} else if half == "a" {
		return 0, errClock
	}
	since := time.Duration(hour*3600+minute*60+second)*time.Second + nanoseconds(part[4])
	if minute > 59 || second > 59 || since > 24*time.Hour {
		return 0, errClock
	}
	return since, nil
}

// placeholderDate matches a time under the date that R, Python or a spreadsheet gives to one that has none.
var placeholderDate = regexp.MustCompile(
	`^(?:1899-12-3[01]|1900-01-0[01]|1904-01-01|1970-01-01)[ T]([\d:.,]+)(?:Z| UTC)?$`)

// WithoutPlaceholderDate returns "09:30:00" for "1899-12-30 09:30:00", and for the other
// dates that programs put before a time which has none. Any other text is returned as it is.
func WithoutPlaceholderDate(s string) string {
	if part := placeholderDate.FindStringSubmatch(s); part != nil {
		return part[1]
	}
	return s
}

// whole reads digits that a pattern has matched, and gives 0 for none.
func whole(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// nanoseconds reads the digits of a fraction of a second.
func nanoseconds(fraction string) time.Duration {
	var ns time.Duration
	for i := range 9 {
		ns *= 10
		if i < len(fraction) {
			ns += time.Duration(fraction[i] - '0')
		}
	}
	return ns
}
