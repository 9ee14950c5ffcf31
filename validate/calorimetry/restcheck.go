package calorimetry

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
)

const topicRest = "calorimetry_rest"

// Exercise is a trial that lasts shortestExercise and costs exerciseFactor
// times the person's cheapest such trial. That is a little under the 3 METs of
// moderate activity, since the cheapest may itself be a break.
const (
	shortestExercise = 2 * time.Minute
	exerciseFactor   = 2.5
)

func (t trial) meanKcalMin() (mean float64) {
	for _, b := range t.breaths {
		mean += b.kcalMin() / float64(len(t.breaths))
	}
	return mean
}

// markBreaks finds the trials that are called rest but start too soon after exercise to be resting tests.
func (s Session) markBreaks(params Params) {
	cheapest := math.Inf(1)
	for _, t := range s.trials {
		if t.length() >= shortestExercise {
			cheapest = min(cheapest, t.meanKcalMin())
		}
	}
	var recovered time.Time
	for i, t := range s.trials {
		if t.rest && t.start().Before(recovered) {
			s.trials[i].rest = false
			s.trials[i].isBreak = true
		}
		if t.length() >= shortestExercise && t.meanKcalMin() >= exerciseFactor*cheapest {
			recovered = t.end().Add(time.Duration(params.RecoveryMin * float64(time.Minute)))
		}
	}
}

const breakAdvice = "follows exercise too closely to be a resting test (see the setting recovery_min)"

// checkRests names each visit whose one MET would have come from a break, or is far from its prediction.
func (r *Reduced) checkRests(params Params, person schema.Person, s Session) {
	// Lying awake and fed costs more than the basal rate that is predicted, and more so in children.
	const lowest = 0.7
	highest := 1.35
	if schema.AgeGroupOf(person.AgeYears) != schema.Adult {
		highest = 1.5
	}
	for _, rest := range r.Rests {
		at := slices.IndexFunc(s.trials, func(t trial) bool {
			return t.isBreak && t.visit == rest.Session && t.lasts(params.RestToMin)
		})
		ratio := rest.MeasuredKcalMin.Value / rest.PredictedKcalMin.Value
		switch {
		case rest.MeasuredSource == otherVisits && at >= 0:
			r.notice(person.Origin(), topicRest, fmt.Sprintf(
				"in visit %s %q %s, so one MET is that of the other visits",
				rest.Session, s.trials[at].activity, breakAdvice))
		case rest.MeasuredSource == "" && at >= 0:
			r.notice(person.Origin(), topicRest, fmt.Sprintf("in visit %s %q %s, so there is no measured MET",
				rest.Session, s.trials[at].activity, breakAdvice))
		case rest.MeasuredSource == thisVisit && rest.PredictedKcalMin.Valid && (ratio < lowest || ratio > highest):
			r.notice(person.Origin(), topicRest, fmt.Sprintf("in visit %s resting energy is %.2f kcal/min, %.0f%% of "+
				"Schofield's prediction. It was used, but check the test, the mask's fit and the person's weight",
				rest.Session, rest.MeasuredKcalMin.Value, 100*ratio))
		}
	}
}

// unlikeRests names a participant whose resting tests differ by over a fifth.
// Each is taken relative to its prediction if all have one, which allows for growth between visits.
func unlikeRests(person Sums) []schema.Notice {
	const mostRatio = 1.2
	rests := slices.DeleteFunc(slices.Clone(person.Rests), func(r schema.CalorimetryRest) bool {
		return r.MeasuredSource != thisVisit
	})
	if len(rests) < 2 {
		return nil
	}
	unpredicted := slices.ContainsFunc(rests, func(r schema.CalorimetryRest) bool { return !r.PredictedKcalMin.Valid })
	level := func(r schema.CalorimetryRest) float64 {
		if unpredicted {
			return r.MeasuredKcalMin.Value
		}
		return r.MeasuredKcalMin.Value / r.PredictedKcalMin.Value
	}
	low, high := rests[0], rests[0]
	for _, rest := range rests {
		if level(rest) < level(low) {
			low = rest
		}
		if level(rest) > level(high) {
			high = rest
		}
	}
	if level(high) <= mostRatio*level(low) {
		return nil
	}
	return []schema.Notice{{
		Origin: schema.Origin{ParticipantID: person.ParticipantID},
		Topic:  topicRest,
		Message: fmt.Sprintf("resting energy is %.2f kcal/min in visit %s, but %.2f in visit %s. "+
			"Each was used in its own visit: check both tests",
			low.MeasuredKcalMin.Value, low.Session, high.MeasuredKcalMin.Value, high.Session),
	}}
}
