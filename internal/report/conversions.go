package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

// placeName names a site, with the make of device if two makes there are compared.
func placeName(site schema.Site, maker schema.Maker) string {
	if maker == "" {
		return words(site)
	}
	return words(site) + ", " + cmp.Or(codecs.MakerName(maker), string(maker))
}

// conversionCells are the first cells of a row about a conversion: its
// metric, the measured place and the predicted one.
func conversionCells(c schema.Conversion, rest ...cell) []cell {
	return append([]cell{
		label(inUnit(c.Metric.Label(), c.Metric.SiteUnit())),
		label(capital(placeName(c.FromSite, c.FromMaker))),
		label(capital(placeName(c.ToSite, c.ToMaker))),
	}, rest...)
}

// targetStyle draws a conversion in the colour of the site that it predicts.
func targetStyle(c schema.Conversion) chart.Style {
	style := siteStyle(c.ToSite)
	style.Name = capital(placeName(c.ToSite, c.ToMaker))
	return style
}

// sourceOf groups the conversions that start from one place.
func sourceOf(c schema.Conversion) [2]string {
	return [2]string{string(c.FromSite), string(c.FromMaker)}
}

func figureName(kind string, c schema.Conversion) []string {
	name := []string{kind, c.Metric.String(), string(c.FromSite)}
	if c.FromMaker != "" {
		name = append(name, string(c.FromMaker))
	}
	return name
}

// meanErrorsBlock shows each equation's error over the longest period that it has.
func meanErrorsBlock(all []schema.HarmonisationError) block {
	b := block{
		Title:  "The error of a person's mean",
		Source: "harmonisation_errors",
		Reading: "Each person's mean was predicted by an equation fitted without them. " +
			"If the predicted SD is well below the measured one, an analysis that pools the predictions is biased: " +
			"use the draws in harmonised_draws.",
	}
	t := b.table("", "Metric", "Measured", "Predicted", "Period", "Bias", "RMSE", "In the 95% interval (%)",
		"SD measured", "SD predicted", "n")
	for _, periods := range groups(all, func(e schema.HarmonisationError) schema.Conversion { return e.Conversion }) {
		e := periods[0]
		t.row(conversionCells(
			e.Conversion,
			named(e.Period),
			number(e.LeftOutBias, 1),
			number(e.LeftOutRMSE, 1),
			number(e.LeftOutCoverage, 0),
			number(e.ToSD, 1),
			number(e.PredictedSD, 1),
			count(e.Participants),
			label(e.Reason),
		)...)
	}
	t.explained()
	b.Folded = len(t.Rows) > 12
	return b
}

func mapsBlock(points []schema.MapPoint, metric schema.Metric) block {
	b := block{
		Title:  "Equipercentile maps",
		Source: "harmonisation_maps",
		Reading: "Each curve joins the values of an epoch that two sites exceed equally often. " +
			"Read along it to carry any threshold from one site to another. " +
			"The curves stop at the 99.9th percentile.",
	}
	points = where(points, func(p schema.MapPoint) bool { return p.Metric == metric && p.Percentile.Or(100) <= 99.9 })
	for _, from := range groups(points, func(p schema.MapPoint) [2]string { return sourceOf(p.Conversion) }) {
		first := from[0]
		c := chart.New("From the "+placeName(first.FromSite, first.FromMaker),
			inUnit("Measured "+metric.Label(), first.Unit), inUnit("Mapped "+metric.Label(), first.Unit))
		for _, curve := range groups(from, func(p schema.MapPoint) schema.Conversion { return p.Conversion }) {
			c.Line(targetStyle(curve[0].Conversion), plotted(curve, func(p schema.MapPoint) (x, y float64) {
				return value(p.FromValue), value(p.ToValue)
			})...)
		}
		b.draw(c, figureName("map", first.Conversion)...)
	}
	return b
}

// conversionMethodsBlock sets the ways of converting side by side, a row for each variable.
func conversionMethodsBlock(all []schema.MethodAgreement, metric schema.Metric) block {
	b := block{
		Title:  "Equations, maps and searched cut-points compared",
		Source: "harmonisation_validation",
		Reading: "Root mean squared error, with the bias in brackets, in people who were left out of each fit. " +
			"The smallest error is in bold. The actual mean is what the predicted site really measured. " +
			"Minutes are per 24 hours of the time that was worn at both sites.",
	}
	type key struct {
		schema.Conversion
		variable string
		group    schema.AgeGroup
	}
	all = where(all, func(m schema.MethodAgreement) bool { return m.Metric == metric && m.RMSE.Valid })
	t := b.table("", "Metric", "Measured", "Predicted", "Variable", "Actual mean", "Equation", "Map", "Search", "n")
	variables := groups(all, func(m schema.MethodAgreement) key { return key{m.Conversion, m.Variable, m.AgeGroup} })
	for _, rows := range variables {
		best := slices.MinFunc(rows, func(a, b schema.MethodAgreement) int {
			return cmp.Compare(a.RMSE.Value, b.RMSE.Value)
		})
		cells := conversionCells(best.Conversion, label(comparedVariable(best)), number(best.MeasuredMean, 1))
		for _, method := range []string{"equation", "map", "search"} {
			var row schema.MethodAgreement
			if i := slices.IndexFunc(rows, func(m schema.MethodAgreement) bool { return m.Method == method }); i >= 0 {
				row = rows[i]
			}
			c := withSpread(row.RMSE, row.Bias, 1)
			c.Strong = method == best.Method
			cells = append(cells, c)
		}
		t.row(append(cells, count(best.Participants))...)
	}
	b.Folded = len(t.Rows) > 16
	return b
}

func comparedVariable(m schema.MethodAgreement) string {
	if band, isBand := strings.CutSuffix(m.Variable, "_min"); isBand {
		return inUnit(capital(band), "min") + ofChildren(m.AgeGroup)
	}
	if minutes, isMX := strings.CutPrefix(m.Variable, "mx_"); isMX {
		return "Most active " + strings.TrimSuffix(minutes, "min") + " min"
	}
	return capital(m.Variable)
}
