package harmonize

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/actibeam/actibeam/harmonize/internal/align"
	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// recording is a timeline, with the lead of its clock that the join is to remove.
type recording struct {
	*timeline.Timeline
	lead align.Clock
}

// site is a person's recordings at one site, the earliest first. Where they
// overlap in time, the earliest that has the window or the day is used.
type site struct {
	name schema.Site
	// maker is empty unless the recordings are only those of one make.
	maker      schema.Maker
	recordings []recording
}

func (s site) String() string { return placeInWords(s.name, s.maker) }

// Reduce checks the recordings of one visit against each other, applies any saved
// equations, and makes the sums for [Analyse]. The params must be valid, and
// the timelines may come in any order. For a person with one site it makes little
// more than a daily profile, unless search.sites names the reference site.
func Reduce(params Params, person schema.Person, timelines []*timeline.Timeline) Reduction {
	r := Reduction{Sums: Sums{
		ParticipantID: person.ID,
		Visit:         person.Visit,
		Body:          body{AgeYears: person.AgeYears, HeightCm: person.HeightCm, WeightKg: person.WeightKg, Sex: person.Sex},
		HasDLW:        person.DLW.Valid,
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

// inOrder sorts recordings by site, and then by start.
func inOrder(timelines []*timeline.Timeline) []recording {
	recordings := make([]recording, len(timelines))
	for i, t := range timelines {
		recordings[i].Timeline = t
	}
	slices.SortFunc(recordings, func(a, b recording) int {
		return cmp.Or(
			a.Site.Compare(b.Site),
			cmp.Compare(a.Series.Extent().StartS, b.Series.Extent().StartS),
			cmp.Compare(a.RecordingID, b.RecordingID),
		)
	})
	return recordings
}

func (one recording) overlaps(other recording) bool {
	return one.Series.Extent().Intersect(other.Series.Extent()).Seconds() > 0
}

// besideOtherMake reports whether two recordings are of two known makes that were worn at one site at once.
func (one recording) besideOtherMake(other recording) bool {
	known := one.Maker != "" && other.Maker != ""
	return known && one.Site == other.Site && one.Maker != other.Maker && one.overlaps(other)
}

// makes divides the recordings that were worn beside another make by their own, in alphabetical order.
func (s site) makes() []site {
	byMaker := map[schema.Maker][]recording{}
	for _, one := range s.recordings {
		if slices.ContainsFunc(s.recordings, one.besideOtherMake) {
			byMaker[one.Maker] = append(byMaker[one.Maker], one)
		}
	}
	var makes []site
	for _, maker := range slices.Sorted(maps.Keys(byMaker)) {
		makes = append(makes, site{name: s.name, maker: maker, recordings: byMaker[maker]})
	}
	return makes
}

// epochLength is that of the recordings' own epochs.
func (s site) epochLength() epochLength {
	var length epochLength
	for _, one := range s.recordings {
		length = length.and(epochLength(one.Series.EpochS()))
	}
	return length
}

// bySite divides recordings that are sorted by site.
func bySite(sorted []recording) []site {
	var sites []site
	for _, together := range gather.Runs(sorted, func(one recording) schema.Site { return one.Site }) {
		sites = append(sites, site{name: together[0].Site, recordings: together})
	}
	return sites
}

// noteLimits reports recordings that repeat each other's time, and wrists that cannot be compared.
func (r *Reduction) noteLimits(sites []site) {
	for _, s := range sites {
		refused := s.name.Assumed() && slices.ContainsFunc(sites, func(other site) bool {
			return other.name != s.name && !canCompare(s.name, other.name)
		})
		for i, one := range s.recordings {
			if refused {
				r.exclude(one.Origin, "its site or dominance is unknown, so it joins no comparison of wrists; give the site or the person's handedness", siteAnalyses...)
			}
			if slices.ContainsFunc(s.recordings[:i], one.overlaps) {
				r.notify(one.Origin, "site_overlap", "two of this person's recordings at %s overlap; between sites, shared time is counted once, from the one that starts first", s.name)
			}
		}
	}
}

func (s site) has(metric schema.Metric) bool {
	return slices.ContainsFunc(s.recordings, func(one recording) bool { return one.has(metric) })
}

// has reports whether a metric has any value, since a table of several devices may leave a column
// empty for one. A recording that was never worn has all of its metrics, so that it is refused for its wear.
func (one recording) has(metric schema.Metric) bool {
	if !one.Series.Has(metric) {
		return false
	}
	var values []float64
	for hour := range align.WornChunks(one.Series, schema.Ceil(timeline.HourS, one.Series.EpochS())) {
		values = one.Series.Worn(values, metric, hour)
		if slices.ContainsFunc(values, func(value float64) bool { return !math.IsNaN(value) }) {
			return true
		}
	}
	return values == nil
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

func (r *Reduction) exclude(origin schema.Origin, reason string, analyses ...string) {
	for _, row := range exclusions(origin, reason, analyses...) {
		if !slices.Contains(r.Exclusions, row) {
			r.Exclusions = append(r.Exclusions, row)
		}
	}
}

func (r *Reduction) notify(origin schema.Origin, topic, format string, args ...any) {
	r.Notices = append(r.Notices, schema.Notice{Origin: origin, Topic: topic, Message: fmt.Sprintf(format, args...)})
}

// distinct returns the metrics in order, each once.
func distinct(lists ...[]schema.Metric) []schema.Metric {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(lists...))))
}
