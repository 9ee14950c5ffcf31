package calorimetry

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/validate/agreement"
)

// Where a visit's measured rest comes from.
const (
	thisVisit   = "this_visit"
	otherVisits = "other_visits"
)

// RestServesFor is the longest time over which the resting test of one visit gives one MET to another.
// A laboratory protocol is often spread over a few visits, with the resting test in one of them.
const RestServesFor = 60 * 24 * time.Hour

// slack allows for the first and last breaths of a trial falling short of its ends.
const slack = 15 * time.Second

// LowestRest gives each visit's resting energy in MJ/day as White et al. 2019
// took it: the lowest mean over five consecutive minutes of a seven-breath
// running median, less 6% for the rise of resting energy during the day. It is
// an error if no visit has five minutes of rest.
func (s Session) LowestRest() ([]float64, error) {
	var perVisit []float64
	for _, visit := range s.visits() {
		lowest := math.Inf(1)
		for _, t := range s.trials {
			if t.rest && t.visit == visit {
				lowest = min(lowest, t.lowestKcalMin(5*time.Minute))
			}
		}
		if !math.IsInf(lowest, 1) {
			perVisit = append(perVisit, 0.94*mjDay(lowest))
		}
	}
	if len(perVisit) == 0 {
		return nil, s.noRest(5)
	}
	return perVisit, nil
}

// lowestKcalMin is infinite if the trial is shorter than length.
func (t trial) lowestKcalMin(length time.Duration) float64 {
	running := make([]float64, len(t.breaths)+1) // sums of the running median
	var near []float64
	for i := range t.breaths {
		near = near[:0]
		for _, b := range t.breaths[max(0, i-3):min(len(t.breaths), i+4)] {
			near = append(near, b.kcalMin())
		}
		running[i+1] = running[i] + median(near)
	}
	lowest := math.Inf(1)
	to := 0
	for from, first := range t.breaths {
		if left := t.end().Sub(first.at); left < length && (from > 0 || left < length-slack) {
			break
		}
		for to < len(t.breaths) && t.breaths[to].at.Sub(first.at) < length {
			to++
		}
		lowest = min(lowest, (running[to]-running[from])/float64(to-from))
	}
	return lowest
}

// measuredRest gives one MET in kcal/min for each visit that has a long enough
// rest: the mean of the breaths in the set minutes of the first such trial.
func (s Session) measuredRest(params Params) (map[string]float64, error) {
	from := time.Duration(params.RestFromMin * float64(time.Minute))
	to := time.Duration(params.RestToMin * float64(time.Minute))
	byVisit := map[string]float64{}
	for _, t := range s.trials {
		if _, found := byVisit[t.visit]; found || !t.rest || !t.lasts(params.RestToMin) {
			continue
		}
		var kcalMin agreement.Sample
		for _, b := range t.breaths {
			if since := b.at.Sub(t.start()); since >= from && since < to {
				kcalMin.Add(b.kcalMin())
			}
		}
		if kcalMin.N > 0 {
			byVisit[t.visit] = kcalMin.Centre
		}
	}
	if len(byVisit) == 0 {
		return nil, s.noRest(params.RestToMin)
	}
	return byVisit, nil
}

func (s Session) noRest(neededMin float64) error {
	var names []string
	longest := time.Duration(-1)
	for _, t := range s.trials {
		if t.isBreak && t.lasts(neededMin) {
			return fmt.Errorf("the rest period is missing: %q in visit %s %s", t.activity, t.visit, breakAdvice)
		}
		if t.rest {
			longest = max(longest, t.length())
		}
		names = append(names, fmt.Sprintf("%q", t.activity))
	}
	if longest >= 0 {
		return fmt.Errorf(
			"the rest period is too short or has gaps: the longest lasts %.1f minutes, and %g are needed",
			longest.Minutes(), neededMin)
	}
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	return fmt.Errorf("the rest period is missing: "+
		"call it rest or lying down, or name it in the setting rest_activities (the activities are %s)",
		strings.Join(names[:min(len(names), 20)], ", "))
}

// oneMET gives resting energy of both kinds for each visit, and the reason for a kind
// that is unknown at all of them. A visit with no rest takes the mean of the others.
// If the recordings have visits, it takes only those that lie within [RestServesFor].
func (s Session) oneMET(params Params, p Participant) (rows []schema.CalorimetryRest, reasons [bases]string) {
	measured, err := s.measuredRest(params)
	var nearby agreement.Sample
	if err != nil {
		nearby = nearbyRests(params, p.Person, s.trials[0].start().Location())
	}
	if err != nil && nearby.N == 0 {
		reasons[measuredBasis] = err.Error()
	}
	var predicted schema.Float
	if schofield, err := energy.Schofield.MJPerDay(p.Person); err != nil {
		reasons[predictedBasis] = err.Error()
	} else {
		predicted = schema.Known(schofield / mjDay(1))
	}
	for _, visit := range s.visits() {
		row := schema.CalorimetryRest{
			ParticipantID:    p.ID,
			Visit:            cmp.Or(p.Visit, visit),
			Session:          visit,
			PredictedKcalMin: predicted,
			Reason:           agreement.Reasons(reasons[:]...),
		}
		others := nearby
		for _, other := range s.visits() {
			if kcalMin, found := measured[other]; found && (p.Visit == "" || s.apart(visit, other) <= RestServesFor) {
				others.Add(kcalMin)
			}
		}
		switch kcalMin, found := measured[visit]; {
		case found:
			row.MeasuredKcalMin = schema.Known(kcalMin)
			row.MeasuredSource = thisVisit
		case others.N > 0:
			row.MeasuredKcalMin = others.Mean()
			row.MeasuredSource = otherVisits
		case len(measured) > 0:
			row.Reason = agreement.Reasons(noRestNear(visit), row.Reason)
		}
		rows = append(rows, row)
	}
	return rows, reasons
}

// apart is the time between the starts of two visits.
func (s Session) apart(a, b string) time.Duration {
	start := func(visit string) time.Time {
		return s.trials[slices.IndexFunc(s.trials, func(t trial) bool { return t.visit == visit })].start()
	}
	return start(a).Sub(start(b)).Abs()
}

func noRestNear(visit string) string {
	return fmt.Sprintf("visit %s has no resting test, and there is none within %g days of it",
		visit, RestServesFor.Hours()/24)
}

// nearbyRests summarises the resting tests of the visits that are close in
// time. Their faults are named at those visits.
func nearbyRests(params Params, person schema.Person, zone *time.Location) (kcalMin agreement.Sample) {
	nearby, err := Read(params, person.NearbyBreaths, zone)
	if err != nil {
		return kcalMin
	}
	measured, _ := nearby.measuredRest(params)
	for _, visit := range slices.Sorted(maps.Keys(measured)) {
		kcalMin.Add(measured[visit])
	}
	return kcalMin
}
