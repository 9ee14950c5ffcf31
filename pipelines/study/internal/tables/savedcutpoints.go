package tables

import (
	"cmp"
	"context"
	"slices"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// ReadCutpoints reads sets of cut-points, passing over those that were not found.
func (s *Study) ReadCutpoints(ctx context.Context, path string) ([]schema.Cutpoint, error) {
	spec := table.Spec{Name: "cutpoints", Columns: []table.Column{required("metric"), table.SiteColumn}}
	var found []schema.Cutpoint
	err := s.readSaved(ctx, path, spec, func(t sheet) {
		set := schema.Cutpoint{
			Metric:         t.metric("metric"),
			Site:           t.neededSite("site"),
			LightMg:        t.optional("light_mg"),
			ModerateMg:     t.optional("moderate_mg"),
			VigorousMg:     t.optional("vigorous_mg"),
			LightCounts:    t.optional("light_counts"),
			ModerateCounts: t.optional("moderate_counts"),
			VigorousCounts: t.optional("vigorous_counts"),
		}
		if set.ReferenceSite = t.Site(t.Index("reference_site")); set.ReferenceSite != "" {
			set.ReferenceMetric = t.metric("reference_metric")
			set.ReferenceLight = t.optional("reference_light_threshold").Value
			set.ReferenceModerate = t.optional("reference_moderate_threshold").Value
			set.ReferenceVigorous = t.optional("reference_vigorous_threshold").Value
		}
		t.readAges(&set)
		if _, whole := set.Thresholds(); whole {
			found = append(found, set)
		} else {
			t.study.notice(topicTable, t.Describe(-1, "lacks a threshold, and is not used"))
		}
	})
	return found, cmp.Or(err, checkNotEmpty(len(found), path, "set with light_mg, moderate_mg and vigorous_mg"))
}

// readAges gives a saved set of cut-points its ages. The first release wrote none,
// and by default it translated the thresholds of adults, whoever was searched.
func (t sheet) readAges(set *schema.Cutpoint) {
	set.MinAgeYears = t.unsigned("min_age_years")
	set.MaxAgeYears = t.unsigned("max_age_years")
	if set.MaxAgeYears.Valid && set.MinAgeYears.Value > set.MaxAgeYears.Value {
		t.Problem(t.Index("min_age_years"), "is above max_age_years")
	}
	at := t.Index("age_group")
	set.AgeGroup = schema.AgeGroup(cell.Key(t.Text(at)))
	if !slices.Contains([]schema.AgeGroup{"", schema.Adult, schema.Child, schema.Preschool}, set.AgeGroup) {
		t.Problem(at, "is not an age group: use adult, child or preschool")
	}
	reference := [3]float64{set.ReferenceLight, set.ReferenceModerate, set.ReferenceVigorous}
	if at < 0 && !set.MinAgeYears.Valid && !set.MaxAgeYears.Valid && reference == [3]float64{45, 100, 430} {
		set.AgeGroup = schema.Adult
	}
}
