package cell

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// Order is the order of day, month and year in a date. The zero value is undecided.
type Order string

// The orders. A date that starts with a four-digit year needs none.
const (
	DayFirst   Order = "dmy"
	MonthFirst Order = "mdy"
	YearFirst  Order = "ymd"
)

// UnmarshalText reads "dmy", "mdy" or "ymd", a pattern such as "dd/mm/yyyy", or "auto".
func (o *Order) UnmarshalText(text []byte) error {
	shorten := strings.NewReplacer(
		"yyyy", "y", "yy", "y", "mm", "m", "dd", "d",
		"auto", "", "dayfirst", "dmy", "monthfirst", "mdy",
	)
	key := shorten.Replace(Key(string(text)))
	if order := Order(key); order != "" && order != DayFirst && order != MonthFirst && order != YearFirst {
		return fmt.Errorf("%q is not an order of day, month and year: use dmy, mdy or ymd", text)
	}
	*o = Order(key)
	return nil
}

// ErrOrder is returned for a date such as 03/04/2024 when the order is undecided.
var ErrOrder = errors.New("could have the day or the month first")

var errDate = errors.New("is not a date, such as 2024-05-06 or 2024-05-06 14:30:00")

const (
	firstYear = 1900
	lastYear  = 2200
)

var (
	weekday = regexp.MustCompile(`^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? `)
	// datePattern finds the three fields of a date, and whatever follows as its time of day.
	datePattern = regexp.MustCompile(`^(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., 年]{1,2}` +
		`(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., 月]{1,2}` +
		`(\d{1,4})[.日]?` +
		`(?:(?:t|,? +(?:at )?|[_:])(.+))?$`)
	packedDate   = regexp.MustCompile(`^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t _]?(\d\d):?(\d\d):?(\d\d)(.*))?$`)
	sasDate      = regexp.MustCompile(`^(\d{1,2})([a-z]{3})(\d{4}|\d{2})\b`)
	offsetSuffix = regexp.MustCompile(` ?(?:z|utc|gmt|(?:utc|gmt)?([+-])(\d{1,2})(?::?([0-5]\d))?)$`)
)

// Stamp reads a date, with or without a time of day and a UTC offset. The name
// of a zone may follow the offset in brackets, and is passed over. It also
// reads a spreadsheet's serial date and a Unix time; see [Serial]. It uses order
// only for a date in figures that does not start with a four-digit year.
func Stamp(s string, order Order) (schema.Stamp, error) {
	stamp, offsetS, err := written(s, order)
	stamp.Ns -= int64(offsetS) * 1e9
	return stamp, err
}

// WallClock reads what [Stamp] reads, and gives the date and time as written, whatever the offset.
func WallClock(s string, order Order) (time.Time, error) {
	stamp, _, err := written(s, order)
	return time.Unix(0, stamp.Ns).UTC(), err
}

// OrderOf returns the order that a date proves, or "" if it is not a date or proves none.
func OrderOf(s string) Order {
	_, _, dayFirst := written(s, DayFirst)
	_, _, monthFirst := written(s, MonthFirst)
	switch {
	case dayFirst == nil && monthFirst != nil:
		return DayFirst
	case dayFirst != nil && monthFirst == nil:
		return MonthFirst
	}
	return ""
}

// written returns the time on the clock, and that clock's offset if it is stated.
func written(s string, order Order) (stamp schema.Stamp, offsetS int, err error) {
	if stamp, ok := plainISO(s); ok {
		return stamp, 0, nil
	}
	if bracket := strings.IndexByte(s, '['); bracket > 0 && strings.HasSuffix(s, "]") {
		return writtenBeforeZone(strings.TrimSpace(s[:bracket]), order)
	}
	if stamp, offsetS, ok := plainISOWithOffset(s); ok {
		return stamp, offsetS, nil
	}
	s = strings.ToLower(fold(s))
	if part := packedDate.FindStringSubmatch(s); part != nil {
		s = strings.Join(part[1:4], "-")
		if part[4] != "" {
			s += " " + strings.Join(part[4:7], ":") + part[7]
		}
	} else if x, err := decimal(s); err == nil {
		stamp, err := serialText(s, x)
		return stamp, 0, err
	}
	part := datePattern.FindStringSubmatch(s)
	if part == nil || s[0] > '9' {
		part = datePattern.FindStringSubmatch(sasDate.ReplaceAllString(weekday.ReplaceAllString(s, ""), "$1 $2 $3"))
	}
	if part == nil {
		return stamp, 0, errDate
	}
	midnight, err := calendar(part[1], part[2], part[3], order)
	if err != nil || part[4] == "" {
		return schema.Stamp{Ns: midnight}, 0, err
	}
	clock := part[4]
	if zone := offsetSuffix.FindStringSubmatch(clock); zone != nil {
		clock = strings.TrimSuffix(clock, zone[0])
		stamp.Absolute = true
		offsetS = offsetSeconds(zone[1], zone[2], zone[3])
	}
	since, err := Clock(clock)
	if err != nil || max(offsetS, -offsetS) > 14*3600 {
		return schema.Stamp{}, 0, errDate
	}
	stamp.Ns = midnight + int64(since)
	return stamp, offsetS, nil
}

// writtenBeforeZone reads the time before a zone in brackets, as in "2024-05-06 10:00:00+0100 [Europe/London]".
// It must have its own offset, since the zone is passed over.
func writtenBeforeZone(s string, order Order) (stamp schema.Stamp, offsetS int, err error) {
	stamp, offsetS, err = written(s, order)
	if err == nil && !stamp.Absolute {
		return schema.Stamp{}, 0, errDate
	}
	return stamp, offsetS, err
}

// plainISOWithOffset is the quick path for what [plainISO] reads, followed by an offset such as +0100 or -05:00.
func plainISOWithOffset(s string) (stamp schema.Stamp, offsetS int, ok bool) {
	sign := strings.LastIndexAny(s, "+-")
	offset := s[sign+1:]
	if sign < 0 || len(offset) != len("0100") && (len(offset) != len("01:00") || offset[2] != ':') {
		return schema.Stamp{}, 0, false
	}
	hours := offset[:2]
	minutes := offset[len(offset)-2:]
	stamp, ok = plainISO(s[:sign])
	if !ok || stamp.Absolute || !digits(hours) || !digits(minutes) || whole(hours) > 13 || whole(minutes) > 59 {
		return schema.Stamp{}, 0, false
	}
	stamp.Absolute = true
	return stamp, offsetSeconds(s[sign:sign+1], hours, minutes), true
}

// offsetSeconds reads the parts of a UTC offset. An empty part counts as 0.
func offsetSeconds(sign, hours, minutes string) int {
	seconds := whole(hours)*3600 + whole(minutes)*60
	if sign == "-" {
		return -seconds
	}
	return seconds
}

// plainISO is the quick path for 2006-01-02 15:04:05, with a fraction and a Z if any.
func plainISO(s string) (schema.Stamp, bool) {
	if len(s) < 19 || s[4] != '-' || s[7] != '-' || s[10] != ' ' && s[10] != 'T' || s[13] != ':' || s[16] != ':' {
		return schema.Stamp{}, false
	}
	var field [7]int // century, year, month, day, hour, minute, second
	for i, at := range [7]int{0, 2, 5, 8, 11, 14, 17} {
		tens := s[at] - '0'
		units := s[at+1] - '0'
		if tens > 9 || units > 9 {
			return schema.Stamp{}, false
		}
		field[i] = int(tens*10 + units)
	}
	fraction, absolute := strings.CutSuffix(s[19:], "Z")
	midnight, valid := midnightNs(field[0]*100+field[1], field[2], field[3])
	badFraction := fraction != "" && (fraction[0] != '.' || !digits(fraction[1:]))
	if !valid || field[4] > 23 || field[5] > 59 || field[6] > 59 || badFraction {
		return schema.Stamp{}, false
	}
	ns := midnight + int64(field[4]*3600+field[5]*60+field[6])*1e9
	if fraction != "" {
		ns += int64(nanoseconds(fraction[1:]))
	}
	return schema.Stamp{Ns: ns, Absolute: absolute}, true
}

// calendar returns the midnight that starts the date whose three fields are given as written.
func calendar(first, second, third string, order Order) (int64, error) {
	switch {
	case !digits(first):
		order = MonthFirst
	case len(first) == 4:
		order = YearFirst
	case !digits(second) && (order != YearFirst || len(third) == 4):
		order = DayFirst
	case order == YearFirst && len(third) == 4:
		order = ""
	}
	year := third
	month := second
	day := first
	switch order {
	case YearFirst:
		year = first
		day = third
	case MonthFirst:
		month = first
		day = second
	case "":
		return eitherOrder(first, second, third)
	}
	midnight, valid := midnightNs(yearNumber(year), monthNumber(month), whole(day))
	if !valid {
		return 0, errDate
	}
	return midnight, nil
}

// eitherOrder reads a date that is the same in both orders. Any other needs the
// order of its whole column, even if it is a date in one order only.
func eitherOrder(first, second, third string) (int64, error) {
	dayFirst, dayErr := calendar(first, second, third, DayFirst)
	monthFirst, monthErr := calendar(first, second, third, MonthFirst)
	if dayFirst == monthFirst && (dayErr == nil) == (monthErr == nil) {
		return dayFirst, dayErr
	}
	return 0, ErrOrder
}

func yearNumber(s string) int {
	switch year := whole(s); {
	case len(s) != 2:
		return year
	case year < 69:
		return 2000 + year
	default:
		return 1900 + year
	}
}

func monthNumber(s string) int {
	if digits(s) {
		return whole(s)
	}
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), s) {
			return int(month)
		}
	}
	return 0
}

func midnightNs(year, month, day int) (int64, bool) {
	if year < firstYear || year > lastYear || month < 1 || month > 12 || day < 1 {
		return 0, false
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return t.UnixNano(), day <= 28 || t.Day() == day
}

// serialText reads a serial date whose printed digits may have been rounded off a whole second.
func serialText(s string, x float64) (schema.Stamp, error) {
	if n, err := strconv.ParseInt(s, 10, 64); err == nil && n >= 1e17 && n < 7e18 {
		return schema.Stamp{Ns: n, Absolute: true}, nil
	}
	stamp, err := Serial(x)
	if at := strings.IndexAny(s, ".,"); at >= 0 && err == nil && !stamp.Absolute {
		second := schema.Floor(stamp.Ns+5e8, 1e9)
		if roundingNs := 86400e9 * math.Pow10(at+1-len(s)); math.Abs(float64(second-stamp.Ns)) <= roundingNs {
			stamp.Ns = second
		}
	}
	return stamp, err
}

// Serial reads a number as a time, to the millisecond: a spreadsheet's days since
// 1899-12-30 on the wall clock, or a Unix time in seconds, milliseconds,
// microseconds or nanoseconds. Their sizes tell them apart, from 1990 to 2100.
func Serial(x float64) (schema.Stamp, error) {
	const (
		unixDay  = 25569 // 1970-01-01
		firstDay = 32874 // 1990-01-01
		lastDay  = 73051 // 2100-01-01
	)
	if x >= firstDay && x < lastDay {
		return schema.Stamp{Ns: int64(math.Round((x-unixDay)*86400e3)) * 1e6}, nil
	}
	for perSecond := 1.0; perSecond <= 1e9; perSecond *= 1000 {
		if days := x/perSecond/86400 + unixDay; days >= firstDay && days < lastDay {
			return schema.Stamp{Ns: int64(math.Round(x/perSecond*1e3)) * 1e6, Absolute: true}, nil
		}
	}
	return schema.Stamp{}, errDate
}
