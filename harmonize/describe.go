package harmonize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/harmonize/internal/cutpoint"
	"github.com/actibeam/actibeam/harmonize/internal/radix"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// describeOver sums a signal over the given dates, which must be valid at its site.
func describeOver(s site, name signal, grid cutpoint.Grid, over dates) signalSums {
	if len(over) == 0 {
		return signalSums{Signal: name}
	}
	d := describer{metric: name.Metric, grid: grid, wanted: map[schema.Date]bool{}}
	for _, date := range over {
		d.wanted[date] = true
	}
	for _, one := range s.recordings {
		d.add(one.Timeline)
	}
	return d.sums(name)
}

// daysFault says why a recording's valid days cannot be used, or is empty.
func (p Params) daysFault(one recording) string {
	switch {
	case one.Steps.EpochS() > timeline.StepS && len(one.Steps.Metrics()) > 0:
		return one.Lacks(one.Steps.Metrics()[0])
	case len(one.ValidDays()) == 0:
		return "it has no valid day"
	case p.IncludedOnly:
		return one.Reason
	}
	return ""
}

// loneProfile is the mean day of a person's only site, for the first metric that it has.
func loneProfile(params Params, s site) signalSums {
	first := slices.IndexFunc(params.Metrics, s.has)
	if first < 0 {
		return signalSums{}
	}
	var (
		day    profile
		values []float64
		dates  = map[schema.Date]bool{}
	)
	for _, one := range s.recordings {
		if params.daysFault(one) != "" || !one.has(params.Metrics[first]) {
			continue
		}
		for _, valid := range one.ValidDays() {
			if !dates[valid.Date] {
				dates[valid.Date] = true
				values = one.Imputed(values, params.Metrics[first], valid.Interval)
				day.add(one.Timeline, valid, values)
			}
		}
	}
	if len(dates) == 0 {
		return signalSums{}
	}
	return signalSums{
		Signal:  signal{s.name, params.Metrics[first]},
		Profile: day.values(),
		Minutes: minutes{Days: len(dates)},
	}
}

// profile accumulates days by half hours of the local clock.
type profile [profileSlots]mean

func (p *profile) add(t *timeline.Timeline, day timeline.Day, values []float64) {
	for stretch := range t.Stretches(day.Interval, timeline.DayS/profileSlots) {
		p[stretch.ClockS*profileSlots/timeline.DayS].addAll(values[stretch.From:stretch.To])
	}
}

func (p *profile) values() []float64 {
	values := make([]float64, len(p))
	for i, slot := range p {
		values[i] = slot.value()
	}
	return values
}

// describer accumulates one signal, a day at a time.
type describer struct {
	periodMeans
	metric  schema.Metric
	grid    cutpoint.Grid
	wanted  map[schema.Date]bool // the dates that are still to be added
	minutes minutes
	profile profile
	sorted  [curveNodes]float64
	rising  []float64 // work space for addSorted
	// awake counts the epochs that are known to be waking, and rest the others.
	awake, rest cutpoint.Histogram
}

func (d *describer) add(t *timeline.Timeline) {
	for _, day := range t.ValidDays() {
		if !d.wanted[day.Date] || !d.addDay(t, d.metric, day) {
			continue
		}
		delete(d.wanted, day.Date)
		d.count()
		d.profile.add(t, day, d.values)
		d.addSorted()
	}
}

// addSorted adds the mean of each hundredth of the day in hand, from its lowest epochs up. It uses up the day's values.
func (d *describer) addSorted() {
	d.rising = radix.Sorted(d.rising, slices.DeleteFunc(d.values, math.IsNaN))
	for node := range d.sorted {
		from := node * len(d.rising) / curveNodes
		part := d.rising[from:max(from+1, (node+1)*len(d.rising)/curveNodes)]
		d.sorted[node] += floats.Sum(part) / float64(len(part))
	}
}

// count adds the day in hand to the histograms.
func (d *describer) count() {
	d.minutes.Days++
	if d.sleepKnown {
		d.minutes.WakingDays++
	}
	if d.grid == nil {
		return
	}
	for i, value := range d.values {
		switch {
		case math.IsNaN(value):
		case d.sleepKnown && !d.asleep[i]:
			d.awake = d.grid.Count(d.awake, value)
		default:
			d.rest = d.grid.Count(d.rest, value)
		}
	}
}

func (d *describer) sums(name signal) signalSums {
	sums := signalSums{Signal: name, Minutes: d.minutes, Profile: d.profile.values()}
	sums.Minutes.Packed = packPeriods(d.awake, d.rest)
	sums.Sorted = floats.ScaleTo(make([]float64, curveNodes), 1/float64(d.minutes.Days), d.sorted[:])
	for period := range periodCount {
		sums.Means[period] = d.means[period].Mean()
		sums.WornHours[period] = d.wornHours[period].Mean()
	}
	return sums
}
