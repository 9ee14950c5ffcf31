package report

import (
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

func harmonisationSection(s *source) section {
	out := section{
		ID:    "harmonisation",
		Title: "Equations between sites",
		Lead:  "What one site would have measured, given another, after White et al. (2019).",
	}
	fits := read(s, schema.Harmonisations)
	if len(fits) == 0 {
		return out
	}
	first := where(fits, func(h schema.Harmonisation) bool { return h.Metric == fits[0].Metric })
	lines := block{
		Title:  "Fitted lines",
		Source: "harmonisation",
		Reading: "Each line predicts another site from the one on the horizontal axis. " +
			"On the thin grey line, the two would read the same.",
	}
	for _, group := range groups(first, func(h schema.Harmonisation) [2]string { return sourceOf(h.Conversion()) }) {
		if group = where(group, func(h schema.Harmonisation) bool { return h.Slope.Valid }); len(group) > 0 {
			lines.draw(fitChart(group), figureName("harmonisation", group[0].Conversion())...)
		}
	}
	out.add(lines,
		fitsBlock("Coefficients", "harmonisation", first, false),
		fitsBlock("Coefficients for the other metrics", "harmonisation",
			where(fits, func(h schema.Harmonisation) bool { return h.Metric != fits[0].Metric }), true),
		fitsBlock("Coefficients from those without doubly labelled water", "harmonisation_without_dlw",
			read(s, schema.HarmonisationsWithoutDLW), true),
		meanErrorsBlock(read(s, schema.HarmonisationErrors)),
		mapsBlock(read(s, schema.HarmonisationMaps), fits[0].Metric),
		conversionMethodsBlock(read(s, schema.HarmonisationValidation), fits[0].Metric))
	return out
}

func fitChart(fits []schema.Harmonisation) *chart.Chart {
	metric := fits[0].Metric.Label()
	unit := fits[0].Unit
	c := chart.New("From the "+placeName(fits[0].FromSite, fits[0].FromMaker),
		inUnit("Measured "+metric, unit), inUnit("Predicted "+metric, unit))
	const reach = 200.0 // covers most 5-minute means
	c.X.Fix(0, reach)
	for _, fit := range fits {
		intercept := value(fit.Intercept)
		c.Line(targetStyle(fit.Conversion()), chart.XY{Y: intercept},
			chart.XY{X: reach, Y: intercept + reach*value(fit.Slope)})
	}
	c.Line(chart.Style{Name: "Equal", Colour: chart.Grey, Thin: true}, chart.XY{}, chart.XY{X: reach, Y: reach})
	return c
}

func fitsBlock(title, source string, fits []schema.Harmonisation, folded bool) block {
	// The first release wrote only the model's own errors.
	ownErrors := slices.ContainsFunc(fits, func(h schema.Harmonisation) bool {
		return h.SlopeSE.Valid && !h.SlopeRobustSE.Valid && !strings.Contains(h.Reason, "robust")
	})
	errorsAre := choose(ownErrors, "the model's own standard errors, which are too small,",
		"standard errors that are robust to clustering by participant")
	b := block{
		Title:  title,
		Source: source,
		Folded: folded,
		Reading: "Predicted = intercept + slope × measured, with " + errorsAre +
			" in brackets. R² within is how well the line follows a person from window to window; R² between, how " +
			"well it tells people apart. An equation must not be turned round: use the row for the other direction.",
	}
	t := b.table("", "Metric", "Measured", "Predicted", "Intercept", "Slope", "Slope's 95% interval",
		"R² within", "R² between", "Windows", "n")
	for _, h := range fits {
		intercept := withSpread(h.Intercept, h.InterceptRobustSE, 2)
		slope := withSpread(h.Slope, h.SlopeRobustSE, 3)
		if ownErrors {
			intercept = withSpread(h.Intercept, h.InterceptSE, 2)
			slope = withSpread(h.Slope, h.SlopeSE, 3)
		}
		t.row(conversionCells(
			h.Conversion(),
			intercept,
			slope,
			interval(h.SlopeLower, h.SlopeUpper, 3),
			number(h.R2Within, 2),
			number(h.R2Between, 2),
			count(h.Windows),
			count(h.Participants),
			label(h.Reason),
		)...)
	}
	t.explained()
	return b
}
