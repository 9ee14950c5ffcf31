// Package activity measures a day's physical activity: the mean of each metric,
// the time at each intensity by published or given cut-points, bouts, and the
// measures that need no cut-point (intensity gradient, MX, L5, M10, IS and IV).
// The definitions are GGIR's.
package activity

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/average"
	"github.com/actibeam/actibeam/transforms/internal/pattern"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// Meter measures the days of one recording. It keeps its work space, so it is not safe for concurrent use.
type Meter struct {
	params Params
	t      *timeline.Timeline
	set    schema.Null[Set]

	values, known  []float64
	asleep, isMVPA []bool
	bouts          pattern.BoutFinder
	// pooled sums each metric over every day measured so far.
	pooled [schema.MetricCount]split
}

// NewMeter returns a meter for a timeline whose sleep has been set. With no set
// of cut-points, time at each intensity is unknown.
func NewMeter(p Params, t *timeline.Timeline, set schema.Null[Set]) *Meter {
	return &Meter{params: p, t: t, set: set}
}

// longestEpochS is the longest epoch for which any measure but a mean has a meaning.
const longestEpochS = timeline.MinuteS

// LacksPattern says why a recording has no gradient, MX, L5, M10, IS or IV, or is empty if it can have them.
func LacksPattern(t *timeline.Timeline) string {
	if t.Steps.Has(schema.ENMO) && t.Steps.EpochS() <= longestEpochS {
		return ""
	}
	return "the gradient, MX, L5, M10, IS and IV need enmo_mg in epochs of a minute or less"
}

// Day measures a day on the imputed series, and gives the hours that were
// imputed. A valid day is taken whole, even beyond the recording's ends; any
// other covers only its recorded part. Nothing is known of a day that was never worn.
func (m *Meter) Day(day timeline.Day) (measures schema.DayMeasures, imputedHours float64) {
	if day.WornS == 0 {
		return measures, 0
	}
	m.asleep = m.t.Asleep(m.asleep, day.Interval)
	var covered split
	for _, metric := range m.t.Steps.Metrics() {
		if !metric.HasDailyMeans() {
			continue
		}
		values := m.load(metric, day)
		sums := splitBySleep(values, m.asleep)
		m.setMeans(&measures.MetricMeans, metric, sums)
		m.pooled[metric].add(sums)
		if sums.epochs() == 0 {
			continue
		}
		if covered.epochs() == 0 { // the first metric that has values speaks for all
			covered = sums
			imputedHours = m.hours(sums.epochs() - m.measured(metric, day))
		}
		if m.set.Valid && metric == m.set.Value.Metric {
			m.intensities(&measures, values)
		}
		if metric == schema.ENMO && LacksPattern(m.t) == "" {
			m.extremes(&measures, values, day)
			m.distribution(&measures, values)
		}
	}
	if covered.epochs() > 0 {
		measures.AnalysedHours = schema.Known(m.hours(covered.epochs()))
		measures.AwakeHours = m.ifSleepKnown(m.hours(covered.awakeEpochs))
	}
	return measures, imputedHours
}

// Overall gives each metric's mean over the average day, and its waking and
// sleeping means over all the days measured so far.
func (m *Meter) Overall() schema.MetricMeans {
	var means schema.MetricMeans
	for _, metric := range m.t.Steps.Metrics() {
		if whole, _, _ := means.Of(metric); whole != nil {
			m.setMeans(&means, metric, m.pooled[metric])
			*whole = schema.Finite(average.OfKnown(m.t.AverageDay(metric)) * m.scale(metric))
		}
	}
	return means
}

// load returns a metric for each epoch of the whole day, NaN where it is unknown or not to be used.
func (m *Meter) load(metric schema.Metric, day timeline.Day) []float64 {
	m.values = m.t.Imputed(m.values, metric, day.Interval)
	if !day.Valid {
		whole := m.t.Steps.Align(day.Interval)
		stepS := m.t.Steps.EpochS()
		recorded := m.t.Steps.Extent()
		for i := range m.values {
			if timeS := whole.StartS + int64(i)*stepS; timeS < recorded.StartS || timeS >= recorded.EndS {
				m.values[i] = math.NaN()
			}
		}
	}
	return m.values
}

// measured counts the day's epochs that have a value without imputation.
func (m *Meter) measured(metric schema.Metric, day timeline.Day) int {
	m.known = m.t.Steps.Worn(m.known, metric, day.Interval)
	_, epochs := average.SumKnown(m.known)
	return epochs
}

func (m *Meter) setMeans(means *schema.MetricMeans, metric schema.Metric, sums split) {
	whole, awake, asleep := means.Of(metric)
	scale := m.scale(metric)
	*whole = schema.Finite((sums.awake + sums.asleep) / float64(sums.epochs()) * scale)
	*awake = m.ifSleepKnown(sums.awake / float64(sums.awakeEpochs) * scale)
	*asleep = m.ifSleepKnown(sums.asleep / float64(sums.asleepEpochs) * scale)
}

// scale turns a mean for an epoch into the unit of the tables: counts are given by the minute.
func (m *Meter) scale(metric schema.Metric) float64 {
	if timeline.IsCounts(metric) {
		return 1 / m.minutes(1)
	}
	return 1
}

func (m *Meter) ifSleepKnown(value float64) schema.Float {
	if len(m.t.Sleep) == 0 {
		return schema.Float{}
	}
	return schema.Finite(value)
}

func (m *Meter) minutes(epochs int) float64 {
	return float64(int64(epochs)*m.t.Steps.EpochS()) / timeline.MinuteS
}

func (m *Meter) hours(epochs int) float64 { return timeline.Hours(int64(epochs) * m.t.Steps.EpochS()) }

// split holds the sums of a metric while awake and asleep.
type split struct {
	awake, asleep             float64
	awakeEpochs, asleepEpochs int
}

func (s split) epochs() int { return s.awakeEpochs + s.asleepEpochs }

func (s *split) add(other split) {
	s.awake += other.awake
	s.asleep += other.asleep
	s.awakeEpochs += other.awakeEpochs
	s.asleepEpochs += other.asleepEpochs
}

func splitBySleep(values []float64, asleep []bool) split {
	var s split
	for i, value := range values {
		switch {
		case math.IsNaN(value):
		case asleep[i]:
			s.asleep += value
			s.asleepEpochs++
		default:
			s.awake += value
			s.awakeEpochs++
		}
	}
	return s
}
