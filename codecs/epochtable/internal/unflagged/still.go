package unflagged

import (
	"math"
	"slices"
)

// quietSDMg is the standard deviation under which a sensor is taken to be at rest (van Hees 2013).
const quietSDMg = 13

// stillRules lists how long the angle must stay within how many degrees. The looser
// rule allows for a noisy sensor. It is longer since a sleeper can meet it for an hour.
var stillRules = []struct {
	seconds  int64
	rangeDeg float64
}{
	{seconds: 60 * 60, rangeDeg: 1},
	{seconds: 90 * 60, rangeDeg: 2},
}

// StillAngle returns the spans in which the z angle stays within 1 degree for an
// hour, or within 2 degrees for 90 minutes. A gap or an unknown angle ends a span.
//
// A device can move without tilting, so a span does not count if the standard
// deviation of its accelerations is over 13 mg. accelerationsMg may be nil.
func StillAngle(times Times, anglesDeg, accelerationsMg []float64) []Span {
	still := make([]bool, len(anglesDeg))
	for _, known := range times.spansWhere(func(i int) bool { return !math.IsNaN(anglesDeg[i]) }) {
		for _, rule := range stillRules {
			markSteady(still, times, anglesDeg, known, rule.seconds, rule.rangeDeg)
		}
	}
	spans := times.spansWhere(func(i int) bool { return still[i] })
	if accelerationsMg == nil {
		return spans
	}
	return slices.DeleteFunc(spans, func(s Span) bool {
		return standardDeviation(accelerationsMg[s.From:s.To]) > quietSDMg
	})
}

// markSteady marks every window within a span that lasts at least seconds, and whose values lie within valueRange.
func markSteady(marks []bool, times Times, values []float64, within Span, seconds int64, valueRange float64) {
	// The window ends at i. It keeps the indexes of the values that may yet be its highest and its lowest.
	var highest, lowest []int
	from := within.From
	marked := within.From
	for i := within.From; i < within.To; i++ {
		for len(highest) > 0 && values[highest[len(highest)-1]] <= values[i] {
			highest = highest[:len(highest)-1]
		}
		for len(lowest) > 0 && values[lowest[len(lowest)-1]] >= values[i] {
			lowest = lowest[:len(lowest)-1]
		}
		highest = append(highest, i)
		lowest = append(lowest, i)
		for values[highest[0]]-values[lowest[0]] > valueRange {
			from++
			if highest[0] < from {
				highest = highest[1:]
			}
			if lowest[0] < from {
				lowest = lowest[1:]
			}
		}
		if times.seconds(Span{from, i + 1}) >= seconds {
			for marked = max(marked, from); marked <= i; marked++ {
				marks[marked] = true
			}
		}
	}
}

// standardDeviation is that of the known values. It is NaN if there are none.
func standardDeviation(values []float64) float64 {
	var count, sum, squares float64
	for _, value := range values {
		if !math.IsNaN(value) {
			count++
			sum += value
			squares += value * value
		}
	}
	mean := sum / count
	return math.Sqrt(max(squares/count-mean*mean, 0))
}

// QuietAxes returns the spans of over an hour in which the largest of the three axes'
// standard deviations, in g, is under 13 mg in every epoch. This is the rule of
// Oxford's accelerometer tool, which measures a span from its first start to its last.
func QuietAxes(times Times, largestSDsG []float64) []Span {
	const hourS = 3600
	quiet := times.spansWhere(func(i int) bool { return largestSDsG[i] < quietSDMg/1000.0 })
	return slices.DeleteFunc(quiet, func(s Span) bool { return times.seconds(s)-times.EpochS <= hourS })
}
