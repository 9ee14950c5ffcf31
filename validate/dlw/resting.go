package dlw

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/validate/agreement"
)

// restingEnergy fills in resting energy as White et al. 2019 took it: the
// measured visit nearest the mean of the predictions, 5% lower during sleep.
// With nothing measured it is the prediction, and with no prediction the mean of the visits.
// It returns the measured values.
func restingEnergy(params Params, p Participant, c *schema.DLWCriterion) []float64 {
	c.PredictedREEMJDay, c.Predictions = predictions(p)
	c.SleepHours, c.SleepSource = sleepHours(params, p)
	overTheDay := func(awake schema.Float) schema.Float {
		awake.Value *= 1 - 0.05*c.SleepHours.Value/24
		return awake
	}
	visits := p.MeasuredREEMJDay
	source := "given"
	if len(visits) == 0 {
		visits = p.BreathREEMJDay
		source = "breaths"
	}
	c.REEVisits = len(visits)
	c.MeasuredREEMJDay = overTheDay(agreement.SampleOf(visits).Mean())
	switch predicted := c.PredictedREEMJDay; {
	case len(visits) > 0 && predicted.Valid:
		nearest := slices.MinFunc(visits, func(a, b float64) int {
			return cmp.Or(cmp.Compare(math.Abs(a-predicted.Value), math.Abs(b-predicted.Value)), cmp.Compare(a, b))
		})
		c.REEMJDay = overTheDay(schema.Known(nearest))
		c.REESource = source
	case len(visits) > 0:
		c.REEMJDay = c.MeasuredREEMJDay
		c.REESource = source
	case predicted.Valid:
		c.REEMJDay = overTheDay(predicted)
		c.REESource = "predicted"
	}
	return visits
}

// checkResting names a measured value that is over a quarter from the
// prediction, whose own error is about a tenth, and values that differ by over a fifth.
func (m *Measured) checkResting(measuredMJDay []float64) {
	const topic = "dlw_rest"
	predicted := m.Criterion.PredictedREEMJDay
	for _, value := range measuredMJDay {
		if ratio := value / predicted.Value; predicted.Valid && math.Abs(ratio-1) > 0.25 {
			m.notice(topic, fmt.Sprintf("a measured resting energy of %.2f MJ/day is %.0f%% of the prediction. "+
				"It was kept, but check the test, its unit, and the person's height and weight", value, 100*ratio))
		}
	}
	if len(measuredMJDay) > 1 && slices.Max(measuredMJDay) > 1.2*slices.Min(measuredMJDay) {
		m.notice(topic, fmt.Sprintf("measured resting energy is %.2f MJ/day in one test, but %.2f in another. "+
			"Both were kept, but check them", slices.Min(measuredMJDay), slices.Max(measuredMJDay)))
	}
}

// predictions gives the mean of those of White's predictions that the inputs
// allow, and their names. Watson's is for adults. The third, Nielsen 2000, has no known coefficients.
func predictions(p Participant) (mjDay schema.Float, names string) {
	var values agreement.Sample
	var used []string
	for _, equation := range []energy.RestingEquation{energy.Henry, energy.Watson} {
		if equation == energy.Watson && p.AgeYears.Value < schema.Adult.FirstYear() {
			continue
		}
		if value, err := equation.MJPerDay(p.Person); err == nil {
			values.Add(value)
			used = append(used, string(equation))
		}
	}
	return values.Mean(), strings.Join(used, ", ")
}

// sleepHours prefers reported sleep, as White et al. did.
func sleepHours(params Params, p Participant) (hours schema.Float, source string) {
	var reported agreement.Sample
	for _, night := range p.Diary {
		if night.BedS.Valid && night.WakeS.Valid && night.WakeS.Value > night.BedS.Value {
			reported.Add(float64(night.WakeS.Value-night.BedS.Value) / 3600)
		}
	}
	switch {
	case reported.N > 0:
		return reported.Mean(), "diary"
	case p.DetectedSleepHours.Valid:
		return p.DetectedSleepHours, "detected"
	}
	return schema.Known(params.SleepHours), "assumed"
}
