// Package movement turns a wear's epochs of steps and postures into the measures of each day,
// and finds time in bed from the postures.
package movement

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
	"gonum.org/v1/gonum/stat"
)

const (
	// walkingCadence is the steps a minute from which an epoch is walking: the foot of the band of slow walking.
	walkingCadence = 60
	// The cadences of moderate and vigorous activity in adults (Tudor-Locke 2019).
	moderateCadence, vigorousCadence = 100, 130
	bandWidth                        = 20
)

// Steps measures a day's steps on the imputed series. A valid day is taken whole, even beyond the
// recording's ends; any other covers only its recorded part. Nothing is known of a day with no measured step
// count, and cadence needs epochs that divide a minute.
func Steps(t *timeline.Timeline, day timeline.Day) (measures schema.StepMeasures) {
	if !t.Steps.Has(schema.Steps) || day.WornS == 0 {
		return measures
	}
	over := day.Interval
	if !day.Valid {
		over = over.Intersect(t.Steps.Extent())
	}
	measured := t.Steps.Worn(nil, schema.Steps, over)
	if !slices.ContainsFunc(measured, isKnown) {
		return measures
	}
	counts := t.Imputed(nil, schema.Steps, over)
	asleep := t.Asleep(nil, over)
	epochMin := float64(t.Steps.EpochS()) / timeline.MinuteS
	var total, awake float64
	walkingEpochs := 0
	for i, count := range counts {
		if !isKnown(count) {
			continue
		}
		total += count
		if !asleep[i] {
			awake += count
		}
		if count*timeline.MinuteS >= walkingCadence*float64(t.Steps.EpochS()) {
			walkingEpochs++
		}
	}
	measures.Steps = schema.Known(total)
	measures.StepsAwake = ifSleepKnown(t, awake)
	if dividesMinute(t) {
		measures.WalkingMin = schema.Known(float64(walkingEpochs) * epochMin)
		describeCadence(&measures, minutesOf(t, over, counts, measured))
	}
	return measures
}

func isKnown(value float64) bool { return !math.IsNaN(value) }

func dividesMinute(t *timeline.Timeline) bool { return timeline.MinuteS%t.Steps.EpochS() == 0 }

func ifSleepKnown(t *timeline.Timeline, value float64) schema.Float {
	if len(t.Sleep) == 0 {
		return schema.Float{}
	}
	return schema.Known(value)
}

// minute is a clock minute in which some epoch has a count.
type minute struct {
	// cadence is rounded to a whole number, since a median of two days may end in a half.
	cadence float64
	worn    bool
}

func minutesOf(t *timeline.Timeline, over schema.Interval, counts, measured []float64) (minutes []minute) {
	for stretch := range t.Stretches(over, timeline.MinuteS) {
		var sum float64
		known := false
		for _, count := range counts[stretch.From:stretch.To] {
			if isKnown(count) {
				sum += count
				known = true
			}
		}
		if known {
			worn := slices.ContainsFunc(measured[stretch.From:stretch.To], isKnown)
			minutes = append(minutes, minute{cadence: math.Round(sum), worn: worn})
		}
	}
	return minutes
}

// describeCadence sets the peaks (Tudor-Locke 2012) and the bands (Tudor-Locke 2011).
func describeCadence(m *schema.StepMeasures, minutes []minute) {
	bands := []*schema.Float{
		&m.Cadence1Min, &m.Cadence20Min, &m.Cadence40Min, &m.Cadence60Min,
		&m.Cadence80Min, &m.Cadence100Min, &m.Cadence120Min,
	}
	for _, count := range append(bands, &m.Cadence0Min, &m.CadenceMVPAMin, &m.CadenceVigorousMin) {
		*count = schema.Known(0.0)
	}
	cadences := make([]float64, len(minutes))
	for i, minute := range minutes {
		cadences[i] = minute.cadence
		if minute.cadence > 0 {
			bands[int(min(minute.cadence/bandWidth, float64(len(bands)-1)))].Value++
		} else if minute.worn {
			m.Cadence0Min.Value++
		}
		if minute.cadence >= moderateCadence {
			m.CadenceMVPAMin.Value++
		}
		if minute.cadence >= vigorousCadence {
			m.CadenceVigorousMin.Value++
		}
	}
	slices.Sort(cadences)
	peak := func(n int) schema.Float {
		if len(cadences) < n {
			return schema.Float{}
		}
		return schema.Known(stat.Mean(cadences[len(cadences)-n:], nil))
	}
	m.Peak1Cadence = peak(1)
	m.Peak30Cadence = peak(30)
	m.Peak60Cadence = peak(60)
}
