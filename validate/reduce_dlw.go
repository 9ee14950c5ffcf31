package validate

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/internal/traits"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/transforms/timeline"
	"github.com/actibeam/actibeam/validate/agreement"
	"github.com/actibeam/actibeam/validate/calorimetry"
	"github.com/actibeam/actibeam/validate/dlw"
)

// The analyses that someone can be left out of while staying in the rest of the DLW comparison.
const (
	measuredRestAnalysis = "dlw_measured_rest"
	agreementAnalysis    = "dlw_agreement"
)

func (r *Reduced) reduceDLW(
	params Params, models energy.Params, person schema.Person, days daily.Result, fitted []schema.Harmonisation,
) {
	pairs := pairWears(params.DLW, person, days.Timelines)
	var paired []*timeline.Timeline
	for _, c := range pairs.paired() {
		paired = append(paired, c.Timeline)
	}
	measured := dlw.Criterion(params.DLW, dlw.Participant{
		Person:             person,
		BreathREEMJDay:     r.restFromBreaths(params.Calorimetry, person, days.Timelines),
		DetectedSleepHours: detectedSleep(days.Nights, paired),
	})
	r.Criteria = []schema.DLWCriterion{measured.Criterion}
	r.Isotopes = measured.Isotopes
	r.Samples = measured.Samples
	r.Exclusions = append(r.Exclusions, measured.Exclusions...)
	r.Notices = append(r.Notices, measured.Notices...)
	r.addStudyEstimates(models, person, days, fitted)
	r.Sums.DatedDLW = pairs.dated()
	r.Sums.DLW = schema.Known(dlw.Sums{
		Criterion: measured.Criterion,
		Sex:       person.Sex,
		AgeYears:  person.AgeYears,
		BMIKgM2:   traits.BMI(person.HeightCm, measured.Criterion.WeightKg),
	})
	if !measured.Criterion.TEEMJDay.Valid && !measured.Criterion.AEEKJDayKg.Valid {
		return
	}
	if len(days.Timelines) == 0 {
		r.exclude(person.Origin(), dlw.Analysis,
			"there is doubly labelled water but no usable recording: check that the identifiers and the visits match")
	}
	for _, c := range pairs.wears {
		r.Overlaps = append(r.Overlaps, c.row)
	}
	r.Exclusions = append(r.Exclusions, pairs.exclusions...)
	r.Notices = append(r.Notices, pairs.notices...)
	r.Sums.MissedDLW = pairs.missed
	if len(paired) == 0 {
		return
	}
	estimates := slices.Concat(days.Energy, r.Energy)
	for _, t := range paired {
		r.checkEstimates(t, estimates)
	}
	r.Sums.StartS = paired[0].Series.Extent().StartS
	r.Sums.DLW.Value.Estimates = withNondominantWrist(bySite(paired, estimates))
	r.Sums.DLW.Value.Accelerations = accelerations(models, paired)
}

// restFromBreaths gives the resting energy of each laboratory session, in MJ/day. Sessions with
// no name are told apart by their dates, so the breaths are read in the zone of the wears.
func (r *Reduced) restFromBreaths(
	params calorimetry.Params, person schema.Person, wears []*timeline.Timeline,
) []float64 {
	if len(person.Breaths) == 0 || len(person.MeasuredREEMJDay) > 0 {
		return nil
	}
	zone := time.UTC
	if len(wears) > 0 {
		zone = wears[0].Zone
	}
	var visits []float64
	session, err := calorimetry.Read(params, person.Breaths, zone)
	if err == nil {
		visits, err = session.LowestRest()
	}
	if err != nil {
		r.exclude(person.Origin(), measuredRestAnalysis, err.Error())
	}
	return visits
}

// detectedSleep is the mean over the valid nights of the wears that are paired, or of all if none is.
func detectedSleep(nights []schema.Night, paired []*timeline.Timeline) schema.Float {
	var hours agreement.Sample
	for _, night := range nights {
		isPaired := slices.ContainsFunc(paired, func(t *timeline.Timeline) bool { return t.Origin == night.Origin })
		if night.Valid && night.SleepHours.Valid && (isPaired || len(paired) == 0) {
			hours.Add(night.SleepHours.Value)
		}
	}
	return hours.Mean()
}

// addStudyEstimates leaves alone the estimates that an earlier run's saved harmonisations already gave.
func (r *Reduced) addStudyEstimates(
	models energy.Params, person schema.Person, days daily.Result, fitted []schema.Harmonisation,
) {
	links := energy.ToNondominantWrist(fitted)
	for _, t := range days.Timelines {
		equations := slices.DeleteFunc(models.StudyEquations(t.AnalysedAs(), links), func(e energy.Equation) bool {
			return slices.ContainsFunc(days.Energy, func(row schema.EnergyEstimate) bool {
				sameModel := row.Metric == e.Metric && row.Model == e.Form && row.Equations == e.Source
				return sameModel && row.Origin == t.Origin
			})
		})
		rows, byDay := energy.EstimateWithDays(models, person, t, equations)
		r.Energy = append(r.Energy, rows...)
		r.EnergyDays = append(r.EnergyDays, byDay...)
	}
}

// checkEstimates says why a recording with enough wear has no estimate to compare.
func (r *Reduced) checkEstimates(t *timeline.Timeline, estimates []schema.EnergyEstimate) {
	var reasons []string
	for _, row := range estimates {
		if row.Origin != t.Origin {
			continue
		}
		if row.AEEKJDayKg.Valid {
			return
		}
		reasons = append(reasons, row.Reason)
	}
	r.exclude(t.Origin, agreementAnalysis, cmp.Or(agreement.Reasons(reasons...),
		fmt.Sprintf("no energy model fits the site %s: "+
			"it needs people without doubly labelled water who also wore a non-dominant wrist device", t.Site)))
}
