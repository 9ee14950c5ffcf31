package validate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/internal/traits"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/dlw"
)

// repeatAnalysis names, in the exclusions, a visit that gave way to another of the same person.
const repeatAnalysis = "dlw_repeat"

func (r *Result) analyseDLW(params dlw.Params, everyone [][]Sums) {
	var compared []Sums
	var people []dlw.Sums
	anyDLW := false
	for _, visits := range everyone {
		anyDLW = anyDLW || slices.ContainsFunc(visits, func(v Sums) bool { return v.DLW.Valid })
		if visit, found := r.chooseVisit(params, visits); found {
			compared = append(compared, visit)
			people = append(people, visit.DLW.Value)
		}
	}
	if !anyDLW {
		r.record(analysis.DLW, 0, "")
		return
	}
	r.record(analysis.DLW, len(people),
		"nobody has both a usable criterion and a recording with enough wear: the exclusions table says why")
	if len(people) == 0 {
		return
	}
	r.Agreement, r.Pairs = dlw.Compare(people)
	r.Subgroups = dlw.Subgroups(people, r.Pairs)
	r.Contrasts = dlw.Contrasts(r.Pairs)
	r.Regressions = dlw.Regress(people)
	r.Characteristics = append(r.Characteristics, characterise(dlw.Analysis, compared)...)

	usesStudyEquations := func(e dlw.Estimate) bool { return e.Equations == schema.StudyEquations }
	withStudyEquations := 0
	for _, person := range people {
		if slices.ContainsFunc(person.Estimates, usesStudyEquations) {
			withStudyEquations++
		}
	}
	r.record(analysis.DLWStudyEquations, withStudyEquations, "")

	unmeasured := slices.DeleteFunc(compared, func(v Sums) bool { return v.DLW.Value.Criterion.MeasuredAEE.Valid })
	r.record(analysis.DLWSensitivity, len(people)-len(unmeasured), "")
	if len(unmeasured) < len(people) {
		r.Sensitivity = dlw.Sensitivity(people)
		for _, visit := range unmeasured {
			r.exclude(visit, dlw.SensitivityAnalysis, "it needs measured resting energy, total energy and weight")
		}
	}
}

// chooseVisit returns the one visit by which a participant enters the
// statistics: the first that has an estimate, unless the settings name another.
// A mean of several visits would hide part of the error of a single measurement.
func (r *Result) chooseVisit(params dlw.Params, visits []Sums) (Sums, bool) {
	usable := slices.DeleteFunc(slices.Clone(visits), func(v Sums) bool {
		return len(v.DLW.Value.Estimates)+len(v.DLW.Value.Accelerations) == 0
	})
	if len(usable) == 0 {
		for _, visit := range visits {
			if visit.MissedDLW != "" {
				r.notice(visit, topicPairing, visit.MissedDLW)
			}
		}
		return Sums{}, false
	}
	at := max(0, slices.IndexFunc(usable, func(v Sums) bool { return len(v.DLW.Value.Estimates) > 0 }))
	reason := fmt.Sprintf("each person counts once, and this one counts by visit %s: "+
		"the setting validation.dlw.visit chooses another", cmp.Or(usable[at].Visit, "(none)"))
	if params.Visit != "" {
		at = slices.IndexFunc(usable, func(v Sums) bool { return v.Visit == params.Visit })
		reason = "the setting validation.dlw.visit chooses the visit " + params.Visit
	}
	for i, visit := range usable {
		if i != at {
			r.exclude(visit, repeatAnalysis, reason)
		}
	}
	if at < 0 {
		return Sums{}, false
	}
	chosen := usable[at]
	if params.Visit == "" && slices.ContainsFunc(usable, chosen.sharesUndatedDLW) {
		r.notice(chosen, topicPairing,
			"one measurement of doubly labelled water, with no dates, serves several visits, "+
				"and was compared with the first: give its visit, or its start_date and end_date")
	}
	return chosen, true
}

// sharesUndatedDLW reports whether another visit has the same measurement, and nothing says which it belongs to.
func (s Sums) sharesUndatedDLW(other Sums) bool {
	a := s.DLW.Value.Criterion
	b := other.DLW.Value.Criterion
	same := a.TEEMJDay == b.TEEMJDay && (a.TEEMJDay.Valid || a.AEEKJDayKg == b.AEEKJDayKg)
	return other.Visit != s.Visit && same && !s.DatedDLW && !other.DatedDLW
}

// characterise describes people by the variables of the papers' tables of participants.
func characterise(study string, people []Sums) []schema.Characteristic {
	var group traits.Group
	for _, person := range people {
		c := person.DLW.Value.Criterion
		own := append(traits.Body(person.AgeYears, person.HeightCm, person.WeightKg), []traits.Trait{
			{Variable: "body_fat_percent", Value: c.BodyFatPercent},
			{Variable: "tee_mj_day", Value: c.TEEMJDay},
			{Variable: "ree_mj_day", Value: c.REEMJDay},
			{Variable: "dit_mj_day", Value: c.DITMJDay},
			{Variable: "aee_kj_day_kg", Value: c.AEEKJDayKg},
		}...)
		for _, a := range person.DLW.Value.Accelerations {
			own = append(own, traits.Acceleration(a.Site, a.Metric, schema.Known(a.Mg)))
		}
		group.Add(person.Sex, own)
	}
	return group.Rows(study)
}
