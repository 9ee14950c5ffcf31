package calorimetry

import (
	"cmp"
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
	i := slices.IndexFunc(s.Activities, func(a ActivityMeans) bool {
		return strings.EqualFold(a.Activity, added.Activity)
	})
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
				Origin:   schema.Origin{ParticipantID: person.ParticipantID},
				Analysis: visitAnalysis,
				Reason:   unrecorded(session),
			})
		}
	}
	return exclusions
}
