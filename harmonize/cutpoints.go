package harmonize

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/harmonize/internal/cutpoint"
	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/schema"
)

// report writes the rows of the search.
func (w *searchWorker) report(result *Result) {
	row := schema.Cutpoint{
		Metric:            w.task.Target.Metric,
		Site:              w.task.Target.Site,
		Unit:              w.task.Target.Metric.SiteUnit(),
		ReferenceSite:     w.params.ReferenceSite,
		ReferenceMetric:   w.params.ReferenceMetric,
		ReferenceLight:    w.options.Reference[0],
		ReferenceModerate: w.options.Reference[1],
		ReferenceVigorous: w.options.Reference[2],
		Period:            periodNames[w.period],
		Rule:              w.params.Rule,
		Draws:             w.params.Draws,
		Participants:      w.count.Calibration[w.period],
		AgeGroup:          w.task.Group,
		MinAgeYears:       w.ages.Min,
		MaxAgeYears:       w.ages.Max,
	}
	if w.search == nil {
		row.Reason = fmt.Sprintf("the search needs at least %d participants outside the validation sample, not %d",
			cutpoint.MinPeople, row.Participants)
		if w.period == waking && w.count.Calibration[wholeDay] > row.Participants {
			row.Reason += "; it is on waking time, so their sleep must be known"
		}
		result.Cutpoints = append(result.Cutpoints, row)
		return
	}
	outcome := w.search.Outcome()
	setThresholds(&row, outcome)
	result.Cutpoints = append(result.Cutpoints, row)
	for i, threshold := range outcome.Thresholds {
		if threshold.OnEdge {
			w.noteEdge(result, cutpoint.Band(i+1), threshold.Value)
		}
	}
	addBands(result, row, outcome)
}

func (w *searchWorker) noteEdge(result *Result, band cutpoint.Band, value float64) {
	target := w.task.Target
	whose := ""
	if w.task.Group == schema.Child {
		whose = " in children"
	}
	if w.options.Rule == cutpoint.Concordance {
		result.notify("cutpoint_on_edge",
			"the best %s threshold for %s at %s%s, %g %s, lies on the edge of the grid; "+
				"a wider or finer grid may give a better one",
			band, target.Metric, target.Site, whose, value, target.Metric.SiteUnit())
		return
	}
	result.notify("cutpoint_on_edge",
		"the %s threshold for %s at %s%s is %g %s, but a better one lies beyond the grid: "+
			"widen harmonisation.search.offsets, or use the rule concordance",
		band, target.Metric, target.Site, whose, value, target.Metric.SiteUnit())
}

func setThresholds(row *schema.Cutpoint, outcome cutpoint.Outcome) {
	light := outcome.Thresholds[0]
	moderate := outcome.Thresholds[1]
	vigorous := outcome.Thresholds[2]
	if row.Metric.Combines() == schema.BySum {
		row.LightCounts = schema.Finite(light.Value)
		row.ModerateCounts = schema.Finite(moderate.Value)
		row.VigorousCounts = schema.Finite(vigorous.Value)
	} else {
		row.LightMg = schema.Finite(light.Value)
		row.ModerateMg = schema.Finite(moderate.Value)
		row.VigorousMg = schema.Finite(vigorous.Value)
	}
	row.LightLower = light.Interval.Lower()
	row.LightUpper = light.Interval.Upper()
	row.ModerateLower = moderate.Interval.Lower()
	row.ModerateUpper = moderate.Interval.Upper()
	row.VigorousLower = vigorous.Interval.Lower()
	row.VigorousUpper = vigorous.Interval.Upper()
	row.OnEdge = schema.Known(light.OnEdge || moderate.OnEdge || vigorous.OnEdge)

	minutes := outcome.Reference
	row.ReferenceSedentaryMin = minutes[cutpoint.Sedentary].Mean()
	row.ReferenceLightMin = minutes[cutpoint.Light].Mean()
	row.ReferenceModerateMin = minutes[cutpoint.Moderate].Mean()
	row.ReferenceVigorousMin = minutes[cutpoint.Vigorous].Mean()

	var reasons []string
	for i, threshold := range outcome.Thresholds {
		switch band := cutpoint.Band(i + 1); {
		case math.IsNaN(threshold.Value) && minutes[band].SD().Value == 0:
			reasons = append(reasons,
				fmt.Sprintf("no %s threshold: the reference's minutes are the same for everybody", band))
		case math.IsNaN(threshold.Value):
			reasons = append(reasons, fmt.Sprintf("no %s threshold gives a concordance above zero", band))
		case row.Draws > 0 && !threshold.Interval.Lower().Valid:
			reasons = append(reasons, fmt.Sprintf("too few bootstrap draws gave a %s threshold for an interval", band))
		}
	}
	row.Reason = strings.Join(reasons, "; ")
}

func addBands(result *Result, set schema.Cutpoint, outcome cutpoint.Outcome) {
	named := func(band cutpoint.Agreement) schema.BandAgreement {
		row := band.Row()
		row.Metric = set.Metric
		row.Site = set.Site
		row.Period = set.Period
		row.Unit = set.Unit
		row.AgeGroup = set.AgeGroup
		return row
	}
	for _, band := range outcome.Tried {
		result.Grid = append(result.Grid, schema.TriedBand{BandAgreement: named(band), Selected: band.Selected})
	}
	for _, band := range outcome.Validated {
		row := schema.ValidatedBand{BandAgreement: named(band), Validation: "sample"}
		if outcome.Folds > 0 {
			row.Validation = "folds"
			row.Folds = schema.Known(outcome.Folds)
		}
		result.Validation = append(result.Validation, row)
	}
}

// summariseSearches says whether the search and its validation were done, and what they assumed.
func (c Cohort) summariseSearches(result *Result) {
	p := c.Params.Search
	period := c.searchPeriod()
	people := 0
	reason := fmt.Sprintf(
		"%s of %s at %s (harmonisation.search.reference_site) and of another signal on the same dates",
		c.Params.needsDays(), p.ReferenceMetric, p.ReferenceSite)
	if c.Census.WithoutThresholds > 0 {
		reason = p.noThresholdsFor("these children")
	}
	for _, row := range result.Cutpoints {
		if thresholds, _ := row.Thresholds(); slices.Max(thresholds[:]) > 0 {
			people = c.Census.Searched.Calibration[period]
		}
		reason = row.Reason
	}
	result.addAnalysis(analysis.Cutpoints, people, reason)
	result.addAnalysis(analysis.CutpointValidation, c.validatedPeople(result.Validation), "")
	if people == 0 {
		return
	}
	if period == wholeDay && p.Period == periodAuto {
		result.notify("cutpoint_period",
			"the sleep of most people is not known, so the cut-point search counts minutes over all 24 hours, "+
				"not over waking time")
	}
	c.noteReference(result)
}

// validatedPeople adds the largest validation of each age group. Someone who was in two groups
// could count twice, so the sum is kept to the number of people who were searched.
func (c Cohort) validatedPeople(rows []schema.ValidatedBand) int {
	largest := map[schema.AgeGroup]int{}
	for _, row := range rows {
		largest[row.AgeGroup] = max(largest[row.AgeGroup], row.Participants)
	}
	people := 0
	for _, count := range largest {
		people += count
	}
	period := c.searchPeriod()
	return min(people, c.Census.Searched.Calibration[period]+c.Census.Searched.Validation[period])
}

// noteReference speaks up where the default thresholds were made for other people or another signal.
func (c Cohort) noteReference(result *Result) {
	const topic = "cutpoint_reference"
	p := c.Params.Search
	if !p.hasAdultThresholds() {
		return
	}
	switch {
	case c.Census.Children > 0 && !p.byAge():
		result.notify(topic,
			"the cut-point search translated thresholds that were made for adults, "+
				"though %d of its participants are under 18: "+
				"set harmonisation.search.reference_by_age, or give reference_thresholds for their age",
			c.Census.Children)
	case c.Census.Children > 0 && c.Census.Ageless > 0:
		result.notify(topic, "the ages of %d participants are not known, so the cut-point search took them for adults",
			c.Census.Ageless)
	}
	if p.reference() != (signal{schema.WristNondominant, schema.ENMO}) {
		result.notify(topic,
			"the reference thresholds %v were made for ENMO at the non-dominant wrist, "+
				"but the reference is %s at %s: give harmonisation.search.reference_thresholds for it",
			p.ReferenceThresholds, p.ReferenceMetric, p.ReferenceSite)
	}
}
