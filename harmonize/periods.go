package harmonize

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
	"github.com/actibeam/actibeam/validate/agreement"
)

// The periods of the day, as settings and tables name them.
const (
	periodAuto     = "auto"
	periodAll      = "24h"
	periodWaking   = "waking"
	periodSleeping = "sleeping"
)

// The periods, in the order in which arrays hold them.
const (
	wholeDay = iota
	waking
	sleeping
	periodCount
)

// allWorn stands after those periods for time that need not lie in valid days.
const allWorn = periodCount

var periodNames = [allWorn + 1]string{periodAll, periodWaking, periodSleeping, "worn"}

// periodMeans averages days' means, for each period.
type periodMeans struct {
	means, wornHours [periodCount]agreement.Sample

	// These describe the last day added.
	values     []float64
	asleep     []bool
	sleepKnown bool
}

// addDay reports whether the day has any value of the metric.
func (p *periodMeans) addDay(t *timeline.Timeline, metric schema.Metric, day timeline.Day) bool {
	p.asleep = t.Asleep(p.asleep, day.Interval)
	p.sleepKnown = len(t.Sleep) > 0
	p.values = t.Steps.Worn(p.values, metric, day.Interval)
	worn := p.split()
	if worn[wholeDay].count == 0 {
		return false
	}
	p.values = t.Imputed(p.values, metric, day.Interval)
	for period, imputed := range p.split() {
		if imputed.count > 0 {
			p.means[period].Add(imputed.value())
			p.wornHours[period].Add(worn[period].count * timeline.Hours(t.Steps.EpochS()))
		}
	}
	return true
}

func (p *periodMeans) split() (periods [periodCount]mean) {
	periods[wholeDay].addAll(p.values)
	for from := 0; p.sleepKnown && from < len(p.values); {
		asleep := p.asleep[from]
		length := slices.Index(p.asleep[from:len(p.values)], !asleep)
		if length < 0 {
			length = len(p.values) - from
		}
		period := waking
		if asleep {
			period = sleeping
		}
		periods[period].addAll(p.values[from : from+length])
		from += length
	}
	return periods
}

// mean is that of the values that are not NaN.
type mean struct{ sum, count float64 }

func (m *mean) addAll(values []float64) {
	// Local sums stay in registers.
	sum := m.sum
	count := 0
	for _, value := range values {
		if !math.IsNaN(value) {
			sum += value
			count++
		}
	}
	m.sum = sum
	m.count += float64(count)
}

// value is NaN if there are none.
func (m mean) value() float64 { return m.sum / m.count }
