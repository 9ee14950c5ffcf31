// Package timeline lays a recording out on its wearer's calendar: local days,
// which of them are valid, when the wearer slept, and the value of any metric
// at any time with the invalid time imputed.
//
// Nothing here holds more than a day of values beyond the recording's own worn
// epochs, so memory does not grow with a gap.
package timeline

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// StepS is the epoch length, in seconds, for which the methods were made.
const StepS = 5

// Day is the time from one local midnight to the next.
type Day struct {
	schema.Interval
	Date schema.Date
	// RecordedS is the part that lies within the recording, and WornS the part that was worn.
	RecordedS, WornS int64
	Valid            bool
	// Dropped is true if a reviewer left the day out, so that it is not valid.
	Dropped bool
}

// Timeline is a recording laid out in days. It is not safe for concurrent use.
type Timeline struct {
	// Track is the recording at its own epoch length.
	schema.Track
	// Steps is the series that the methods read: shorter epochs averaged to
	// [StepS] seconds, and longer ones as they are.
	Steps *schema.Series
	// Days holds every local date that the recording touches, in order.
	Days []Day
	// Included is true if there is enough wear, and otherwise Reason says why not.
	Included bool
	Reason   string
	// Sleep holds the sleep periods, in order and not overlapping. It is empty
	// if sleep is unknown, as it is until a sleep analysis sets it.
	Sleep []schema.Interval

	params          Params
	average, median [schema.MetricCount][]float64
	// averageInG is worked out only when the rounding of an imputed value meets a tie.
	averageInG [schema.MetricCount]schema.Null[[]float64]
	// spare is work space for one day's values.
	spare []float64
}

// New lays out a track. A track with no zone is in UTC, and one with no series is empty.
func New(p Params, track schema.Track) *Timeline {
	if track.Zone == nil {
		track.Zone = time.UTC
	}
	if track.Series == nil {
		track.Series = schema.NewSeries(StepS, nil)
	}
	t := &Timeline{Track: track, Steps: lengthen(track.Series), params: p}
	t.cutDays(p.ValidHours)
	t.Reason = t.shortfall()
	t.Included = t.Reason == ""
	return t
}

func (t *Timeline) cutDays(validHours float64) {
	extent := t.Series.Extent()
	if extent.Seconds() == 0 {
		return
	}
	date := t.DateAt(extent.StartS)
	for startS := t.At(date, 0); startS < extent.EndS; date++ {
		day := Day{Interval: schema.Interval{StartS: startS, EndS: t.At(date+1, 0)}, Date: date}
		day.RecordedS = t.Series.Align(day.Interval).Intersect(extent).Seconds()
		day.WornS = t.Series.Seconds(schema.Worn, day.Interval)
		day.Valid = day.WornS > 0 && Hours(day.WornS) >= validHours
		if day.RecordedS > 0 {
			t.Days = append(t.Days, day)
		}
		startS = day.EndS
	}
}

// shortfall says why there is too little wear for the recording to be included, or is empty if there is enough.
func (t *Timeline) shortfall() string {
	p := t.params
	if t.WornS() == 0 {
		return "no time was worn"
	}
	var lacks []string
	if valid := len(t.ValidDays()); valid < p.MinValidDays {
		lacks = append(lacks, fmt.Sprintf("too few valid days: %d with %g worn hours, and %d needed",
			valid, p.ValidHours, p.MinValidDays))
	}
	if Hours(t.WornS()) < p.MinWornHours {
		lacks = append(lacks, TooLittleWear(t.WornS(), p.MinWornHours))
	}
	return strings.Join(lacks, "; ")
}

// TooLittleWear words a shortfall of worn time.
func TooLittleWear(wornS int64, neededHours float64) string {
	return fmt.Sprintf("too little wear: %g hours, and %g needed",
		math.Floor(float64(wornS)/(HourS/10))/10, neededHours)
}

// Hours turns seconds into hours.
func Hours(seconds int64) float64 { return float64(seconds) / HourS }

// WornS is all the time that was worn, in seconds.
func (t *Timeline) WornS() int64 { return t.Series.Seconds(schema.Worn, t.Series.Extent()) }

// ValidDays lists the valid days.
func (t *Timeline) ValidDays() []Day {
	return slices.DeleteFunc(slices.Clone(t.Days), func(day Day) bool { return !day.Valid })
}

// AnalysedAs is the site whose methods apply: the non-dominant wrist if the
// site or its dominance is unknown.
func (t *Timeline) AnalysedAs() schema.Site {
	if t.Site.Assumed() || t.Site == "" {
		return schema.WristNondominant
	}
	return t.Site
}

// IntensityMetric is the first of [schema.IntensityMetrics] that the wear has. It is ENMO if the wear has none.
func (t *Timeline) IntensityMetric() schema.Metric {
	for _, metric := range schema.IntensityMetrics() {
		if t.Steps.Has(metric) {
			return metric
		}
	}
	return schema.ENMO
}

// Lacks says why a method made for [StepS]-second epochs of a metric cannot
// run, or is empty if it can.
func (t *Timeline) Lacks(metric schema.Metric) string {
	switch {
	case !t.Steps.Has(metric):
		return fmt.Sprintf("the recording has no %s", metric.Column())
	case t.Steps.EpochS() > StepS:
		return fmt.Sprintf("the method needs epochs of %d s or less, and these are %d s", StepS, t.Steps.EpochS())
	case !slices.ContainsFunc(t.AverageDay(metric), func(value float64) bool { return !math.IsNaN(value) }):
		return "no worn epoch has " + metric.Column()
	}
	return ""
}

// Asleep says of each epoch of Steps that starts within over whether it lies
// in a sleep period, reusing the memory of dst.
func (t *Timeline) Asleep(dst []bool, over schema.Interval) []bool {
	over = t.Steps.Align(over)
	stepS := t.Steps.EpochS()
	n := int(over.Seconds() / stepS)
	dst = slices.Grow(dst[:0], n)[:n]
	clear(dst)
	for _, period := range t.Sleep {
		part := t.Steps.Align(period).Intersect(over)
		first := (part.StartS - over.StartS) / stepS
		for i := range part.Seconds() / stepS {
			dst[first+i] = true
		}
	}
	return dst
}
