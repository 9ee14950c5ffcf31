package harmonize

import (
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// Reduce checks the recordings of one visit against each other, applies any saved
// equations, and makes the sums for [Analyse]. The params must be valid, and
// the timelines may come in any order. For a person with one site it makes little
// more than a daily profile, unless search.sites names the reference site.
func Reduce(params Params, person schema.Person, timelines []*timeline.Timeline) Reduction {
	r := Reduction{Sums: Sums{
		ParticipantID: person.ID,
		Visit:         person.Visit,
		Body: body{
			AgeYears: person.AgeYears,
			HeightCm: person.HeightCm,
			WeightKg: person.WeightKg,
			Sex:      person.Sex,
		},
		HasDLW: person.DLW.Valid,
	}}
	recordings := inOrder(timelines)
	saved := newEquations(params, sourceSaved, params.Saved, params.SavedErrors)
	for _, one := range recordings {
		r.Sums.Sites = append(r.Sums.Sites, one.Site)
		r.Sums.Validation = r.Sums.Validation || one.Sample == schema.ValidationSample
		r.addWear(params, saved, one.Timeline)
	}
	r.Sums.Sites = slices.Compact(r.Sums.Sites)

	sites := bySite(r.checkJoin(params, recordings))
	r.join(params, sites)
	if len(r.Sums.Sites) > 1 || params.Search.withinOneSite() {
		r.noteLimits(sites)
		r.describe(params, sites)
	}
	if len(r.Sums.Signals) == 0 && len(sites) > 0 {
		r.Sums.Lone = loneProfile(params, sites[0])
	}
	return r
}

// noteLimits reports recordings that repeat each other's time, and wrists that cannot be compared.
func (r *Reduction) noteLimits(sites []site) {
	for _, s := range sites {
		refused := s.name.Assumed() && slices.ContainsFunc(sites, func(other site) bool {
			return other.name != s.name && !canCompare(s.name, other.name)
		})
		for i, one := range s.recordings {
			if refused {
				r.exclude(one.Origin,
					"its site or dominance is unknown, so it joins no comparison of wrists; "+
						"give the site or the person's handedness", siteAnalyses...)
			}
			if slices.ContainsFunc(s.recordings[:i], one.overlaps) {
				r.notify(one.Origin, "site_overlap",
					"two of this person's recordings at %s overlap; "+
						"between sites, shared time is counted once, from the one that starts first", s.name)
			}
		}
	}
}

// keeping returns the site without the recordings for which fault gives a reason, and excludes those.
func (r *Reduction) keeping(s site, fault func(recording) string, analyses ...string) site {
	kept := site{name: s.name, maker: s.maker}
	for _, one := range s.recordings {
		if reason := fault(one); reason != "" {
			r.exclude(one.Origin, reason, analyses...)
		} else {
			kept.recordings = append(kept.recordings, one)
		}
	}
	return kept
}

// distinct returns the metrics in order, each once.
func distinct(lists ...[]schema.Metric) []schema.Metric {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(lists...))))
}
