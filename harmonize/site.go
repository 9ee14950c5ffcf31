package harmonize

import (
	"cmp"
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

// site is a person's recordings at one site, the earliest first. Where they
// overlap in time, the earliest that has the window or the day is used.
type site struct {
	name schema.Site
	// maker is empty unless the recordings are only those of one make.
	maker      schema.Maker
	recordings []recording
}

func (s site) String() string { return placeInWords(s.name, s.maker) }

// bySite divides recordings that are sorted by site.
func bySite(sorted []recording) []site {
	var sites []site
	for _, together := range gather.Runs(sorted, func(one recording) schema.Site { return one.Site }) {
		sites = append(sites, site{name: together[0].Site, recordings: together})
	}
	return sites
}

func (s site) has(metric schema.Metric) bool {
	return slices.ContainsFunc(s.recordings, func(one recording) bool { return one.has(metric) })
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
