// Package energy estimates activity, resting and total energy expenditure as
// White 2019 did: a model of ENMO or HPFVM is applied to each worn 5-second
// epoch, and the results are averaged with a diurnal adjustment.
package energy

import (
	"fmt"
	"math"
	"strings"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

const (
	// perMinToPerDay turns J/min into kJ/day, and kJ/min into MJ/day.
	perMinToPerDay = 1.44
	// afterDigestion is the share of total energy that is not diet-induced thermogenesis.
	afterDigestion = 0.9
	// stableHours is the wear that White 2019 needed for a stable estimate.
	stableHours = 72
	// The ages of the participants of White 2019.
	youngestYears, oldestYears = 40, 66
)

// AgeWarning says that a person's age lies outside those at which the models
// were validated. It is empty if the age is within them or unknown.
func AgeWarning(person schema.Person) string {
	if age := person.AgeYears; age.Valid && (age.Value < youngestYears || age.Value >= oldestYears+1) {
		return fmt.Sprintf("the age is outside those at which the energy models were validated, %d to %d",
			youngestYears, oldestYears)
	}
	return ""
}

// Estimate applies each equation to a recording, and gives a row for each. A
// value that cannot be had is null, and the row says why.
//
// A mean over 24 hours needs wear in each quarter of the day. Where that is
// lacking and the timeline counts never-worn time as no movement, the mean is
// that of the average day.
func Estimate(p Params, person schema.Person, t *timeline.Timeline, equations []Equation) []schema.EnergyEstimate {
	rows, _ := EstimateWithDays(p, person, t, equations)
	return rows
}

// EstimateWithDays is [Estimate], with also a row for each equation and each day that has any wear.
func EstimateWithDays(
	p Params, person schema.Person, t *timeline.Timeline, equations []Equation,
) (rows []schema.EnergyEstimate, days []schema.EnergyDay) {
	var buffer []float64
	for _, equation := range equations {
		row := schema.EnergyEstimate{
			Origin:    t.Origin,
			Metric:    equation.Metric,
			Model:     equation.Form,
			Equations: equation.Source,
			Confirmed: equation.Confirmed(),
			Included:  t.Included,
		}
		var reasons []string
		if lacks := t.Lacks(equation.Metric); lacks != "" {
			reasons = append(reasons, lacks)
		} else {
			tally := newTally(p, equation, t)
			buffer = tally.addRecording(t, buffer)
			reasons = tally.fill(&row)
			days = append(days, tally.days...)
		}
		row.Reason = strings.Join(append(reasons, addTotals(&row, p, person)...), "; ")
		rows = append(rows, row)
	}
	return rows, days
}

// MeanMg returns a metric's mean over the worn time, averaged as energy is.
func MeanMg(p Params, t *timeline.Timeline, metric schema.Metric) schema.Float {
	if t.Lacks(metric) != "" {
		return schema.Float{}
	}
	var row schema.EnergyEstimate
	tally := newTally(p, Equation{Model: Model{Metric: metric}}, t)
	tally.addRecording(t, nil)
	tally.fill(&row)
	return row.MeanMg
}

// addTotals adds what depends on the person, and returns what there is to say about it.
func addTotals(row *schema.EnergyEstimate, p Params, person schema.Person) (reasons []string) {
	if row.AEEKJDayKg.Valid && person.WeightKg.Valid {
		row.AEEMJDay = schema.Known(row.AEEKJDayKg.Value * person.WeightKg.Value / 1000)
	}
	if resting, err := p.Resting.MJPerDay(person); err != nil {
		reasons = append(reasons, err.Error())
	} else {
		row.REEMJDay = schema.Known(resting)
		row.TEEMJDay = schema.Finite((row.AEEMJDay.Or(math.NaN()) + resting) / afterDigestion)
	}
	warning := AgeWarning(person)
	if person.AgeYears.Valid {
		row.AgeInRange = schema.Known(warning == "")
	}
	if warning != "" {
		reasons = append(reasons, warning)
	}
	return reasons
}
