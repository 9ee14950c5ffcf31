package calorimetry

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// mergeVisits gives one element for each participant, in order of identifier,
// with the windows of all their visits and the age of their first.
func mergeVisits(visits []Sums) []Sums {
	visits = slices.SortedStableFunc(slices.Values(visits), func(a, b Sums) int {
		return cmp.Or(cmp.Compare(a.ParticipantID, b.ParticipantID), cmp.Compare(a.StartS, b.StartS))
	})
	var people []Sums
	for _, own := range gather.Runs(visits, func(s Sums) string { return s.ParticipantID }) {
		person := Sums{ParticipantID: own[0].ParticipantID, AgeYears: own[0].AgeYears}
		for _, visit := range own {
			person.Recordings = append(person.Recordings, visit.Recordings...)
			person.Rests = append(person.Rests, visit.Rests...)
			person.Unrecorded = append(person.Unrecorded, visit.Unrecorded...)
			for _, activity := range visit.Activities {
				person.addActivity(activity)
			}
		}
		people = append(people, person)
	}
	return people
}

func (s *Sums) addActivity(added ActivityMeans) {
	i := slices.IndexFunc(s.Activities, func(a ActivityMeans) bool { return strings.EqualFold(a.Activity, added.Activity) })
	if i < 0 {
		s.Activities = append(s.Activities, added)
		return
	}
	for j, mean := range added.Means {
		s.Activities[i].Means[j] = pooled(s.Activities[i].Means[j], mean)
	}
}

func pooled(a, b agreement.Sample) agreement.Sample {
	m := agreement.Moments{N: a.N, MeanX: a.Centre, XX: a.SS}
	m.Merge(agreement.Moments{N: b.N, MeanX: b.Centre, XX: b.SS})
	return m.X()
}

// unrecordedSessions names the sessions that belong to no visit, and that the recordings of no visit cover.
func unrecordedSessions(person Sums) []schema.Exclusion {
	var exclusions []schema.Exclusion
	for _, session := range slices.Compact(slices.Sorted(slices.Values(person.Unrecorded))) {
		if !slices.ContainsFunc(person.Rests, func(r schema.CalorimetryRest) bool { return r.Session == session }) {
			exclusions = append(exclusions, schema.Exclusion{
				Origin: schema.Origin{ParticipantID: person.ParticipantID}, Analysis: visitAnalysis, Reason: unrecorded(session),
			})
		}
	}
	return exclusions
}

// adultNotices says once where what was made for children was applied to adults.
func adultNotices(params Params, visits []Sums) []schema.Notice {
	adults := map[string]bool{}
	sets := map[string]bool{}
	for _, visit := range visits {
		if visit.AgeYears.Or(0) < schema.Adult.FirstYear() {
			continue
		}
		adults[visit.ParticipantID] = true
		for _, recording := range visit.Recordings {
			for _, set := range recording.Sets {
				if set.ForChildren && len(set.Predicted) > 0 {
					sets[set.Cutpoints] = true
				}
			}
		}
	}
	var notices []schema.Notice
	say := func(format string, args ...any) {
		notices = append(notices, schema.Notice{Topic: "calorimetry_adults", Message: fmt.Sprintf(format, args...) +
			fmt.Sprintf(" (adults in this study: %d)", len(adults))})
	}
	if len(sets) > 0 {
		say("cut-points that were made for children were tested on adults: %s. Name others in validation.calorimetry.cutpoints",
			strings.Join(slices.Sorted(maps.Keys(sets)), ", "))
	}
	if len(adults) > 0 && params.PredictedModerateMET > 3 {
		say("with predicted rest, moderate activity starts at %g METs. That is the rule for children: "+
			"for adults set validation.calorimetry.predicted_moderate_met to 3", params.PredictedModerateMET)
	}
	return notices
}

// unusedCorrections names each correction of a clock that fits no session, since its names may be misspelt.
func unusedCorrections(params Params, people []Sums) []schema.Notice {
	var notices []schema.Notice
	for i, c := range params.ClockCorrections {
		fits := func(r schema.CalorimetryRest) bool { return c.fits(r.ParticipantID, r.Visit, r.Session) }
		if !slices.ContainsFunc(people, func(p Sums) bool { return slices.ContainsFunc(p.Rests, fits) }) {
			notices = append(notices, schema.Notice{Topic: "calorimetry_lag", Message: fmt.Sprintf(
				"entry %d of clock_corrections (participant %q, visit %q) fits no visit that was analysed: check its names",
				i+1, c.ParticipantID, c.Visit)})
		}
	}
	return notices
}
