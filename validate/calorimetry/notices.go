package calorimetry

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
)

// cohortNotices says once what applies to many recordings. The notices are in the order of their text.
func cohortNotices(params Params, people []Sums) []schema.Notice {
	topicOf := map[string]string{}
	say := func(topic, format string, args ...any) { topicOf[fmt.Sprintf(format, args...)] = topic }
	tried := map[string]bool{}
	for _, person := range people {
		for _, recording := range person.Recordings {
			if recording.EpochS > 1 {
				say("calorimetry_epoch",
					"calorimetry was compared with %d-second epochs averaged to %d-second windows. "+
						"Van Loo et al. averaged 1-second epochs, which gives the same means for every metric "+
						"but MAD; --epoch 1 or --protocol vanloo2018 follows them",
					recording.EpochS, params.WindowS)
			}
			for _, set := range recording.Sets {
				tried[set.Cutpoints] = true
				if len(set.Predicted) == 0 {
					say("calorimetry_metric",
						"the cut-points %s were not tested against calorimetry on recordings that lack %s: "+
							"add it to --metrics", set.Cutpoints, set.Metric)
				}
			}
		}
	}
	for _, name := range params.Cutpoints {
		if !tried[name] {
			say("calorimetry_cutpoints", "the cut-points %s were not tested against calorimetry: "+
				"they have no moderate threshold for any site that was worn", name)
		}
	}
	var notices []schema.Notice
	for _, message := range slices.Sorted(maps.Keys(topicOf)) {
		notices = append(notices, schema.Notice{Topic: topicOf[message], Message: message})
	}
	return notices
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
		say("cut-points that were made for children were tested on adults: %s. "+
			"Name others in validation.calorimetry.cutpoints",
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
				"entry %d of clock_corrections (participant %q, visit %q) fits no visit that was analysed: "+
					"check its names",
				i+1, c.ParticipantID, c.Visit)})
		}
	}
	return notices
}
