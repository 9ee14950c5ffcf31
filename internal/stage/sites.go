package stage

import (
	"slices"

	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// siteSums is what the comparison of sites needs of one visit. The visits of a person follow one another.
type siteSums struct {
	Sums harmonize.Sums
	// Mapped is true if a saved map gave the visit a value.
	Mapped bool
}

func (s Participants) mapper() harmonize.Mapper {
	return harmonize.Mapper{Days: s.Daily.Days, Activity: s.Daily.Activity, Saved: s.Harmonize.SavedMaps}
}

func hasMappedValue(r harmonize.Reduction) bool {
	return slices.ContainsFunc(r.Mapped, func(row schema.MappedSummary) bool { return row.Mean.Valid })
}

// reduceSites compares the sites of one visit, and applies the saved equations and maps.
func (s Participants) reduceSites(person schema.Person, timelines []*timeline.Timeline) ([]schema.Frame, siteSums) {
	sites := harmonize.Reduce(s.Harmonize, person, timelines)
	mapped := s.mapper().ApplySaved(person, timelines)
	return append(sites.Frames(), mapped.Frames()...), siteSums{Sums: sites.Sums, Mapped: hasMappedValue(mapped)}
}
