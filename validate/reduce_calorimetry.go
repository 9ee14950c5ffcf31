package validate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/timeline"
	"github.com/actibeam/actibeam/validate/calorimetry"
)

func (r *Reduced) reduceCalorimetry(
	params calorimetry.Params, sets activity.Params, person schema.Person, timelines []*timeline.Timeline,
) {
	participant := calorimetry.Participant{Person: person}
	for _, t := range timelines {
		recording := calorimetry.Recording{Track: t.Track}
		for _, name := range setsToTest(params, sets, person, t.Track) {
			if set, found := r.findSet(sets, name, t.Track); found && set.ModerateMg > 0 {
				recording.Cutpoints = append(recording.Cutpoints, asCutpoints(set, t.Series.EpochS()))
			}
		}
		participant.Recordings = append(participant.Recordings, recording)
	}
	reduced := calorimetry.Reduce(params, participant)
	r.Sums.Calorimetry = schema.Known(reduced.Sums)
	r.Sums.StartS = cmp.Or(r.Sums.StartS, reduced.Sums.StartS)
	r.Rests = reduced.Rests
	r.Windows = reduced.Windows
	r.Lags = reduced.Lags
	r.Exclusions = append(r.Exclusions, reduced.Exclusions...)
	r.Notices = append(r.Notices, reduced.Notices...)
}

func setsToTest(params calorimetry.Params, sets activity.Params, person schema.Person, track schema.Track) []string {
	names := slices.Clone(params.Cutpoints)
	if len(names) == 0 {
		names = []string{activity.VanLooENMO, activity.VanLooGENEA, activity.VanLooBFEN}
		if chosen := sets.Choose(track, person.AgeYears).Set; chosen.Valid {
			names = append(names, chosen.Value.Name)
		}
		for _, own := range slices.Concat(sets.OwnCutpoints, sets.SavedCutpoints) {
			names = append(names, own.Name)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// findSet tests a set for the non-dominant wrist on either wrist. For a set
// that differs by side, someone whose side is unknown is taken to be right-handed.
func (r *Reduced) findSet(sets activity.Params, name string, track schema.Track) (activity.Set, bool) {
	set, found := sets.Find(name, track.Site, track.Side)
	if found || !track.Site.IsWrist() && !track.Site.Assumed() {
		return set, found
	}
	if set, found = sets.Find(name, schema.WristNondominant, track.Side); found || track.Side != "" {
		return set, found
	}
	side := schema.Left
	if track.Site == schema.WristDominant {
		side = schema.Right
	}
	if set, found = sets.Find(name, schema.WristNondominant, side); found && track.Series.Has(set.Metric) {
		r.Notices = append(r.Notices, schema.Notice{
			Origin: track.Origin,
			Topic:  "calorimetry_side",
			Message: fmt.Sprintf("the cut-points %s differ by side, which is not known, so the %s wrist's were used: "+
				"give handedness in the participants table", name, side),
		})
	}
	return set, found
}

func asCutpoints(set activity.Set, epochS int64) calorimetry.Cutpoints {
	thresholds := set.Thresholds(epochS)
	classify := func(mean float64) calorimetry.Intensity {
		switch thresholds.Classify(mean) {
		case activity.Vigorous:
			return calorimetry.Vigorous
		case activity.Moderate:
			return calorimetry.Moderate
		}
		return calorimetry.NonMVPA
	}
	forChildren := set.MaxAgeYears > 0 && set.MaxAgeYears < schema.Adult.FirstYear()
	return calorimetry.Cutpoints{Name: set.Name, Metric: set.Metric, Classify: classify, ForChildren: forChildren}
}
