package energy

import (
	"fmt"
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// tally sums an equation over a recording's worn epochs.
type tally struct {
	Equation
	params Params
	peak   float64
	// never is known if the time that was worn on no day may count as no movement.
	never schema.Null[neverWorn]
	// ifThin advises someone whose wear misses a quarter of the day.
	ifThin string

	negative, pastPeak int
	whole              wornTime
	days               []schema.EnergyDay
}

func newTally(p Params, equation Equation, t *timeline.Timeline) *tally {
	s := &tally{Equation: equation, params: p, peak: equation.peak()}
	switch never := neverWornIn(t.AverageDay(equation.Metric)); {
	case never.hours() > longestNightHours:
		s.ifThin = fmt.Sprintf(
			"%.1f hours of the day were never worn, and days.zero_never_worn can stand in for %d at most",
			never.hours(), longestNightHours)
	case t.ZeroesNeverWorn():
		s.never = schema.Known(never)
	default:
		s.ifThin = "if the device was taken off for sleep, set days.zero_never_worn"
	}
	return s
}

// addRecording reuses the memory of buffer, and returns it.
func (s *tally) addRecording(t *timeline.Timeline, buffer []float64) []float64 {
	for _, day := range t.Days {
		if day.WornS == 0 {
			continue
		}
		var worn wornTime
		buffer = t.Steps.Worn(buffer, s.Metric, day.Interval)
		for hour := range t.Stretches(day.Interval, timeline.HourS) {
			sums, epochs := s.sum(buffer[hour.From:hour.To])
			worn.add(int(hour.ClockS/timeline.HourS), sums, epochs)
			s.whole.add(int(hour.ClockS/timeline.HourS), sums, epochs)
		}
		s.days = append(s.days, s.dayRow(t.Origin, day, &worn))
	}
	return buffer
}

// sum passes over the epochs that are NaN.
func (s *tally) sum(valuesMg []float64) (sums outcomes, epochs float64) {
	for _, value := range valuesMg {
		if math.IsNaN(value) {
			continue
		}
		x := s.Harmonisation.apply(value)
		if x > s.peak {
			s.pastPeak++
			if s.params.HoldPeak {
				x = s.peak
			}
		}
		energy := s.at(x)
		if energy < 0 {
			s.negative++
			if s.params.ZeroNegative {
				energy = 0
			}
		}
		sums.add(energy, value)
		epochs++
	}
	return sums, epochs
}

// still gives the outcomes of an epoch with no movement, which is not counted among the worn ones.
func (s *tally) still() outcomes {
	apart := tally{Equation: s.Equation, params: s.params, peak: s.peak}
	sums, _ := apart.sum([]float64{0})
	return sums
}

func (s *tally) dayRow(origin schema.Origin, day timeline.Day, worn *wornTime) schema.EnergyDay {
	row := schema.EnergyDay{
		Origin:     origin,
		Date:       day.Date,
		Metric:     s.Metric,
		Model:      s.Form,
		Equations:  s.Source,
		Valid:      day.Valid,
		ValidHours: worn.hours(),
	}
	if s.never.Valid && s.never.Value.hours() > 0 && worn.thinQuarters() != "" {
		worn.addStillness(s.never.Value, s.still())
		row.Reason = zeroed(s.never.Value)
	}
	if thin := worn.thinQuarters(); thin != "" {
		row.Reason = thin
		return row
	}
	means, _ := worn.mean(s.params.DiurnalAdjustment, singleDayMinMinutes)
	row.AEEKJDayKg = perDay(means[energyOutcome])
	row.EnergyByIntensity = byIntensity(means)
	return row
}

func zeroed(never neverWorn) string {
	return fmt.Sprintf("%.1f hours of the day were never worn, and count as no movement", never.hours())
}

func perDay(jPerMinKg float64) schema.Float { return schema.Finite(jPerMinKg * perMinToPerDay) }

func byIntensity(means outcomes) schema.EnergyByIntensity {
	return schema.EnergyByIntensity{
		SedentaryKJDayKg: perDay(means[sedentaryOutcome]),
		LightKJDayKg:     perDay(means[lightOutcome]),
		ModerateKJDayKg:  perDay(means[moderateOutcome]),
		VigorousKJDayKg:  perDay(means[vigorousOutcome]),
	}
}

// fill writes the means into a row, and returns what there is to say about them.
func (s *tally) fill(row *schema.EnergyEstimate) (reasons []string) {
	row.ValidHours = s.whole.hours()
	row.NegativeShare = schema.Finite(float64(s.negative) / s.whole.epochs)
	row.PastPeakShare = schema.Finite(float64(s.pastPeak) / s.whole.epochs)

	var means outcomes
	switch thin := s.whole.thinQuarters(); {
	case thin == "":
		means, row.DiurnalAdjusted = s.whole.mean(s.params.DiurnalAdjustment, diurnalMinMinutes)
		if s.params.DiurnalAdjustment && !row.DiurnalAdjusted {
			reasons = append(reasons,
				"too little of the day was worn for the diurnal adjustment, so this is the plain mean of the worn time")
		}
	case s.never.Valid:
		means = s.whole.averageDay(s.never.Value, s.still())
		reasons = append(reasons, thin+", so this is the mean of the average day", zeroed(s.never.Value))
	default:
		return []string{thin, s.ifThin}
	}
	row.AEEKJDayKg = perDay(means[energyOutcome])
	row.MeanMg = schema.Finite(means[metricOutcome])
	row.EnergyByIntensity = byIntensity(means)
	if means[energyOutcome] < 0 {
		reasons = append(reasons, "the estimate is below zero: there is less movement than the model was made for")
	}
	if row.ValidHours < stableHours {
		reasons = append(reasons, fmt.Sprintf("it rests on less than the %d worn hours that White 2019 asked for",
			stableHours))
	}
	return reasons
}
