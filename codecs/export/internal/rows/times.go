package rows

import (
	"math"
	"regexp"
	"strings"

	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/table/cell"
)

const (
	// DayNs is the length of a day.
	DayNs = 86400e9
	// noTime stands for a time that cannot be read or is out of range.
	noTime = -1
	// dayRoundingNs undoes the error of a count of days held in a float64 or printed with ten decimals.
	dayRoundingNs = 100e3
)

// Times says how to read the time column.
type Times struct {
	// A time written as the number x is BaseNs + (x − Origin) × UnitNs. UnitNs is 0 for times in words.
	UnitNs float64
	Origin int64
	BaseNs int64
	// Order is the order of day and month, for times in words.
	Order cell.Order
	// OffsetNs is the UTC offset of the first row, to which the times of the others are turned.
	OffsetNs int64
	// CountsEmptyRows is true if a row of bare delimiters stands for a sample.
	CountsEmptyRows bool
}

// fromNumber returns the time that whole + fraction stands for, or noTime.
func (t *Times) fromNumber(whole int64, fraction float64) int64 {
	roughNs := float64(t.BaseNs) + (float64(whole)-float64(t.Origin)+fraction)*t.UnitNs
	if !(roughNs >= 0 && roughNs < limits.LastTimeNs) {
		return noTime
	}
	count := whole - t.Origin
	wholeUnitNs := int64(t.UnitNs)
	restNs := float64(count)*(t.UnitNs-float64(wholeUnitNs)) + fraction*t.UnitNs
	if t.UnitNs == DayNs {
		restNs = math.Round(restNs/dayRoundingNs) * dayRoundingNs
	}
	return t.BaseNs + count*wholeUnitNs + int64(math.Round(restNs))
}

// fromFloat returns the time that x stands for, or noTime.
func (t *Times) fromFloat(x float64) int64 {
	whole, fraction := math.Modf(x)
	if !(math.Abs(whole) < 9e18) {
		return noTime
	}
	return t.fromNumber(int64(whole), fraction)
}

// clockPattern finds a time of day, and in it the seconds with their fraction.
var clockPattern = regexp.MustCompile(`\d:\d\d(?::(\d\d(?:[.,:]\d+)?))?`)

// HasTimeOfDay reports whether a text holds hours and minutes, such as 9:30.
func HasTimeOfDay(text string) bool { return clockPattern.MatchString(text) }

// JoinDate puts a date, which may have been written with its midnight, before a time of day.
func JoinDate(date, clock string) string { return strings.TrimSuffix(date, " 00:00:00") + " " + clock }
