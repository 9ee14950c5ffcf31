package report

import (
	"strings"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/internal/traits"
	"github.com/actibeam/actibeam/schema"
)

func dlwSection(s *source) section {
	out := section{
		ID:    "dlw",
		Title: "Doubly labelled water",
		Lead:  "Energy expenditure from acceleration against the criterion, after White et al. (2019).",
	}
	all := read(s, schema.DLWAgreements)
	if len(all) == 0 {
		return out
	}
	// Plots are of each site's model of the first metric, the quadratic one if
	// there is one, and not by the study's own equations.
	headline := all[0].DLWComparison
	for _, a := range all {
		if a.Metric == headline.Metric && a.Model == schema.QuadraticModel {
			headline.Model = a.Model
		}
	}
	isHeadline := func(c schema.DLWComparison) bool {
		return c.Metric == headline.Metric && c.Model == headline.Model && c.Equations != schema.StudyEquations
	}
	points := map[schema.DLWComparison][]chart.XY{}
	scan(s, schema.DLWPairs, func(pair schema.DLWPair) {
		if isHeadline(pair.DLWComparison) {
			points[pair.DLWComparison] = append(points[pair.DLWComparison], chart.XY{X: pair.Criterion, Y: pair.Error})
		}
	})
	for _, outcome := range groups(all, func(a schema.DLWAgreement) string { return a.Outcome }) {
		name := capital(words(outcome[0].Outcome))
		shown := where(outcome, func(a schema.DLWAgreement) bool { return isHeadline(a.DLWComparison) })
		plots := block{
			Title:  name + ": " + headline.Metric.Label() + ", " + words(headline.Model) + " model",
			Source: "dlw_pairs, dlw_agreement",
			Reading: "Bland-Altman plots, a point for each participant. Above zero, acceleration overestimates; " +
				"the limits should hold 95% of people. " + agreementReading,
		}
		combined := block{
			Title:   name + ": sites combined",
			Source:  plots.Source,
			Reading: "The same plots for the mean of the sites' estimates.",
			Folded:  true,
		}
		for _, a := range shown {
			c := chart.New(capital(words(a.Site)), inUnit("By doubly labelled water", a.Unit),
				inUnit("Estimate − criterion", a.Unit))
			blandAltman(c, points[a.DLWComparison], a.Bias, a.LoALower, a.LoAUpper)
			into := &plots
			if strings.Contains(a.Site, "+") {
				into = &combined
			}
			into.draw(c, "dlw", a.Outcome, a.Site)
		}
		plots.Tables = append(plots.Tables, agreementTable(shown))
		out.add(plots, combined, block{
			Title:  name + ": every model",
			Source: "dlw_agreement",
			Folded: true,
			Tables: []*table{agreementTable(outcome)},
			Reading: agreementReading +
				" Study equations put this study's own harmonisation into the non-dominant wrist models.",
		})
	}
	out.add(measurementErrorBlock(all), subgroupBlock(s, isHeadline), contrastBlock(s), overlapBlock(s),
		isotopeFitBlock(s))
	out.add(block{Title: "Activity energy with measured resting energy alone", Source: "dlw_sensitivity", Folded: true,
		Reading: "A sensitivity analysis. If these results are like those above, " +
			"then the choice of resting energy does not matter.",
		Tables: []*table{agreementTable(read(s, schema.DLWSensitivity))}},
		regressionBlock(read(s, schema.DLWRegressions)), characteristicsBlock(s, "dlw"))
	others := characteristicsBlock(s, traits.WithoutDLWStudy)
	others.Title = "The people without doubly labelled water"
	others.Reading = "The study's own equations between sites were fitted on those of these people who wore two " +
		"sites, so they should be like the people above."
	out.add(others)
	return out
}

const agreementReading = "Bias is the mean of estimate minus criterion, with its 95% interval."

func agreementTable(rows []schema.DLWAgreement) *table {
	if len(rows) == 0 {
		return &table{}
	}
	decimals := 1
	if rows[0].Outcome == "tee" {
		decimals = 2
	}
	t := &table{
		Caption: "In " + rows[0].Unit,
		Head:    []string{"Site", "Model", "n", "Criterion (SD)", "Estimate (SD)", "Bias", "95% limits", "RMSE", "r"},
	}
	for _, a := range rows {
		model := modelCell(a.Metric, a.Model, a.Equations)
		if !a.Confirmed {
			model.Detail += ", unconfirmed"
		}
		t.row(
			named(a.Site),
			model,
			count(a.N),
			withSpread(a.CriterionMean, a.CriterionSD, decimals),
			withSpread(a.EstimateMean, a.EstimateSD, decimals),
			withInterval(a.Bias, a.BiasLower, a.BiasUpper, decimals),
			interval(a.LoALower, a.LoAUpper, decimals),
			number(a.RMSE, decimals),
			number(a.R, 2),
			label(a.Reason),
		)
	}
	t.explained()
	return t
}

func regressionBlock(terms []schema.DLWRegression) block {
	b := block{
		Title:  "The criterion regressed on mean acceleration",
		Source: "dlw_regressions",
		Folded: true,
		Reading: "R² is the share of the differences between people that acceleration explains, " +
			"whatever the energy model. Coefficients are in kJ/day/kg or MJ/day, per mg for a site.",
	}
	t := b.table("", "Outcome", "Metric", "Sites", "Term", "Coefficient (95% interval)", "p", "R²", "n")
	for _, r := range terms {
		t.row(
			named(r.Outcome),
			label(r.Metric.Label()),
			named(r.Sites),
			named(r.Term),
			withInterval(r.Estimate, r.Lower, r.Upper, 2),
			probability(r.P),
			number(r.R2, 2),
			count(r.N),
			label(r.Reason),
		)
	}
	t.explained()
	return b
}

func characteristicsBlock(s *source, study string) block {
	b := block{
		Title:   "Who took part",
		Source:  "validation_characteristics",
		Folded:  true,
		Reading: "The results hold for people like these.",
	}
	t := b.table("", "Variable", "Sex", "n", "Mean (SD)", "Range")
	for _, c := range read(s, schema.Characteristics) {
		if c.Study == study && c.N > 0 {
			t.row(
				label(variableName(c.Variable)),
				named(c.Sex),
				count(c.N),
				withSpread(c.Mean, c.SD, 1),
				interval(c.Min, c.Max, 1),
			)
		}
	}
	return b
}
