package epochtable

import (
	"fmt"
	"math"
	"strings"

	"github.com/actibeam/actibeam/schema"
)

// positiveCodes are numbers that statistics programs write for a missing value, and that a sensor could also give.
var positiveCodes = [...]float64{999, 9999}

// codesIn returns the positive codes that a recording's column holds as codes. A measured 999 has other
// values near it, so a code must occur several times, and more often than all others within a tenth of it.
func codesIn(data packed, column int) []float64 {
	const leastRepeats = 3
	var equal, near [len(positiveCodes)]int
	for row := range data.rows() {
		value := data.value(row, column)
		for i, code := range positiveCodes {
			switch {
			case value == code:
				equal[i]++
			case math.Abs(value-code) < code/10:
				near[i]++
			}
		}
	}
	var codes []float64
	for i, code := range positiveCodes {
		if equal[i] >= leastRepeats && equal[i] > near[i] {
			codes = append(codes, code)
		}
	}
	return codes
}

// doubtRadians gives a notice if a column of z angles fills the range of radians and never leaves it.
// Read as degrees, such angles never change posture, and so look like sleep.
func (t *contents) doubtRadians(r *Recording, data packed, column int) {
	const (
		// mostRad is a right angle, with room for rounding.
		mostRad      = 1.6
		leastSpanRad = 1
	)
	metric := t.rows.metrics[column]
	if metric.metric != schema.AngleZ || strings.Contains(strings.ToLower(metric.heading), "deg") {
		return
	}
	lowest := math.Inf(1)
	highest := math.Inf(-1)
	known := 0
	for row := range data.rows() {
		if value := data.value(row, column); !math.IsNaN(value) {
			lowest = min(lowest, value)
			highest = max(highest, value)
			known++
		}
	}
	if known >= judgedEpochs && lowest > -mostRad && highest < mostRad && highest-lowest > leastSpanRad {
		r.notice(topicColumnAssumed, fmt.Sprintf("The column %q is read as degrees, but stays between -%g and %[2]g. "+
			"If it is in radians, sleep and non-wear are wrong: multiply it by 57.3.", metric.heading, mostRad))
	}
}

// doubtMg gives a notice if a recording's clean values look like g, in a column that is read as mg.
// The unit is decided for the whole table, which may have been joined from the output of two programs.
func (t *contents) doubtMg(r *Recording, data packed, column int) {
	metric := t.rows.metrics[column]
	if !metric.metric.IsAcceleration() || t.scales[column] != 1 || t.trustsMg() {
		return
	}
	var size sizes
	for row := range data.rows() {
		if data.state(row) == schema.Worn || !data.hasMark(row, flaggedMark) {
			size.add(data.value(row, column))
		}
	}
	if size.likeG() && size.positive >= judgedEpochs {
		r.notice(topicColumnAssumed, fmt.Sprintf("The column %q is read as mg, but the values of this recording "+
			"look like g. If they are, multiply them by 1000. If not, the device was hardly moved.", metric.heading))
	}
}

// noticeLowScores names a score of non-wear that reaches 1 and no more, since it may be a flag of 0 and 1.
func (t *contents) noticeLowScores() {
	for _, flag := range t.rows.flags {
		if flag.mostScore > 1 && flag.highestScore > 0 && flag.highestScore <= flag.overScore {
			t.notices = append(t.notices, schema.Notice{
				Topic: topicColumnAssumed,
				Message: fmt.Sprintf("The column %q is read as GGIR's score, in which 2 and 3 are non-wear, "+
					"and it never passes 1. If 1 means non-wear, call the column nonwear.", t.rows.heading(flag.at)),
			})
		}
	}
}
