package study

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/energy"
)

// savedSetName is what the output calls cut-points from an earlier run.
const savedSetName = "study"

// readSaved puts into the settings what earlier runs saved, and checks them again.
func (p *planner) readSaved(ctx context.Context) error {
	s := &p.Settings
	var calibrationErr, equationErr, cutpointErr, mapErr error
	if s.SavedCalibrations != "" {
		s.Recording.Calibration.Supplied, calibrationErr = p.tables.ReadCalibrations(ctx, s.SavedCalibrations)
	}
	if s.SavedEquations != "" {
		s.Harmonisation.Saved, equationErr = p.tables.ReadEquations(ctx, s.SavedEquations)
		if equationErr == nil {
			s.Harmonisation.SavedErrors, equationErr = p.tables.ReadEquationErrors(ctx, s.SavedEquations)
		}
		s.Daily.Energy.SavedHarmonisations = energy.ToNondominantWrist(s.Harmonisation.Saved)
	}
	if s.SavedCutpoints != "" {
		var saved []schema.Cutpoint
		saved, cutpointErr = p.tables.ReadCutpoints(ctx, s.SavedCutpoints)
		s.Daily.Activity.SavedCutpoints = cutpointSets(saved)
	}
	if s.SavedMaps != "" {
		var points []schema.MapPoint
		points, mapErr = p.tables.ReadMaps(ctx, s.SavedMaps)
		s.Harmonisation.SavedMaps = harmonize.MapsOf(points)
	}
	if err := errors.Join(calibrationErr, equationErr, cutpointErr, mapErr); err != nil {
		return err
	}
	return errors.Join(s.Validate(), prefixed("validation", s.Validation.CheckCutpoints(s.Daily.Activity)))
}

// cutpointSets puts first the set that the others were matched to, and the rest
// in the order of their metrics, so that ENMO's is the first that fits a site.
func cutpointSets(saved []schema.Cutpoint) []activity.Set {
	var references, sets []activity.Set
	for _, c := range saved {
		from, _ := c.Thresholds()
		sets = append(sets, savedSet(c, c.Metric, c.Site, from))
		reference := savedSet(c, c.ReferenceMetric, c.ReferenceSite,
			[3]float64{c.ReferenceLight, c.ReferenceModerate, c.ReferenceVigorous})
		if reference.Site != "" && !slices.Contains(references, reference) {
			references = append(references, reference)
		}
	}
	slices.SortStableFunc(sets, func(a, b activity.Set) int { return int(a.Metric) - int(b.Metric) })
	return append(references, sets...)
}

// savedSet gives thresholds the ages of the people behind a saved row. Where those
// were not known, it gives them the ages of the group that the row was made for.
func savedSet(c schema.Cutpoint, metric schema.Metric, site schema.Site, thresholds [3]float64) activity.Set {
	return activity.Set{
		Name:        savedSetName,
		Metric:      metric,
		Site:        site,
		LightMg:     thresholds[0],
		ModerateMg:  thresholds[1],
		VigorousMg:  thresholds[2],
		MinAgeYears: math.Floor(c.MinAgeYears.Or(c.AgeGroup.FirstYear())),
		MaxAgeYears: math.Floor(c.MaxAgeYears.Or(c.AgeGroup.LastYear().Value)),
	}
}
