package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

func cutpointSection(s *source) section {
	out := section{ID: "cutpoints", Title: "Cut-points"}
	sets := read(s, schema.Cutpoints)
	if len(sets) == 0 {
		return out
	}
	reference := sets[0]
	out.Lead = "Thresholds that give other sites the minutes that the " + words(reference.ReferenceSite) +
		" gets from " + referenceThresholds(sets) + ", after Migueles et al. (2019)."

	grid := read(s, schema.CutpointGrid)
	out.add(chosenBlock(sets))
	if len(grid) <= maxGridRows {
		every := bandsBlock("Every band tried, with the chosen ones in bold", "cutpoint_grid", grid)
		every.Folded = false
		out.add(every)
	} else {
		out.add(gridBlocks(sets, grid)...)
		out.add(bandsBlock("Agreement in those the set was chosen on", "cutpoint_grid",
			where(grid, func(b schema.TriedBand) bool { return b.Selected })))
	}
	var validated []schema.TriedBand
	for _, band := range read(s, schema.CutpointValidation) {
		validated = append(validated, schema.TriedBand{BandAgreement: band.BandAgreement})
	}
	out.add(bandsBlock("Agreement in those it was not chosen on", "cutpoint_validation", validated))
	return out
}

// referenceThresholds words the thresholds that were translated, for each age group.
func referenceThresholds(sets []schema.Cutpoint) string {
	var phrases []string
	for _, group := range groups(sets, func(set schema.Cutpoint) schema.AgeGroup { return set.AgeGroup }) {
		set := group[0]
		thresholds := []string{plain(set.ReferenceLight), plain(set.ReferenceModerate), plain(set.ReferenceVigorous)}
		phrase := listed(thresholds) + " " + set.ReferenceMetric.SiteUnit() + " of " + set.ReferenceMetric.Label()
		phrases = append(phrases, phrase+ageGroupWords[set.AgeGroup])
	}
	return strings.Join(phrases, ", and ")
}

// maxGridRows is the largest grid that is shown as a table, as in Migueles 2019, and not as curves.
const maxGridRows = 100

func gridBlocks(sets []schema.Cutpoint, grid []schema.TriedBand) []block {
	first := block{
		Title:  "The grid that was searched",
		Source: "cutpoint_grid",
		Reading: "Agreement with the reference site's daily minutes as each threshold moves, " +
			"with the band's other end as chosen. A broad peak means that nearby thresholds do almost as well.",
	}
	rest := block{Title: "The grid for the other metrics", Source: first.Source, Reading: first.Reading, Folded: true}
	for _, set := range sets {
		if thresholds, known := set.Thresholds(); known {
			into := &rest
			if set.Metric == sets[0].Metric {
				into = &first
			}
			tried := where(grid, func(b schema.TriedBand) bool {
				return b.Site == set.Site && b.Metric == set.Metric && b.AgeGroup == set.AgeGroup
			})
			into.draw(gridChart(set, thresholds, tried), "cutpoints", set.Metric.String(),
				string(set.Site)+choose(set.AgeGroup == schema.Child, "-children", ""))
		}
	}
	return []block{first, rest}
}

func chosenBlock(sets []schema.Cutpoint) block {
	b := block{
		Title:   "The chosen sets",
		Source:  "cutpoints",
		Reading: "Each intensity starts at its threshold. Brackets hold 95% intervals from resampling participants.",
	}
	t := b.table("", "Site", "Metric", "Light", "Moderate", "Vigorous", "n")
	for _, set := range sets {
		thresholds, known := set.Thresholds()
		from := func(i int, lower, upper schema.Float) cell {
			c := withInterval(schema.Float{Value: thresholds[i], Valid: known}, lower, upper, 0)
			if known {
				c.Text = plain(thresholds[i])
				c.Strong = true
			}
			return c
		}
		note := set.Reason
		if set.OnEdge.Value {
			note = cmp.Or(note, "On the edge of the grid: a better threshold may lie beyond it.")
		}
		t.row(
			label(capital(words(set.Site))+ofChildren(set.AgeGroup)),
			label(inUnit(set.Metric.Label(), set.Metric.SiteUnit())),
			from(0, set.LightLower, set.LightUpper),
			from(1, set.ModerateLower, set.ModerateUpper),
			from(2, set.VigorousLower, set.VigorousUpper),
			count(set.Participants),
			label(note),
		)
	}
	t.explained()
	return b
}

func gridChart(set schema.Cutpoint, thresholds [3]float64, tried []schema.TriedBand) *chart.Chart {
	c := chart.New(set.Metric.Label()+", "+words(set.Site)+ofChildren(set.AgeGroup),
		inUnit("Threshold", set.Metric.SiteUnit()), "Lin's concordance (1 is perfect)")
	c.Y.Include(0, 1)
	place := func(b schema.TriedBand) (x, y float64) { return value(b.Lower), value(b.Concordance) }
	for i, band := range []string{"light", "moderate", "vigorous"} {
		curve := where(tried, func(b schema.TriedBand) bool {
			return b.Band == band && (i == 2 || value(b.Upper) == thresholds[i+1]) && b.Lower.Value <= 1.6*thresholds[2]
		})
		slices.SortStableFunc(curve, func(a, b schema.TriedBand) int {
			return cmp.Compare(a.Lower.Value, b.Lower.Value)
		})
		c.Line(intensityStyles[i], plotted(thinned(curve, maxPoints), place)...)
	}
	c.Points(chart.Style{Name: "Chosen", Colour: chart.Ink},
		plotted(where(tried, func(b schema.TriedBand) bool { return b.Selected }), place)...)
	return c
}

func bandsBlock(title, source string, bands []schema.TriedBand) block {
	b := block{
		Title:  title,
		Source: source,
		Folded: len(bands) > 16,
		Reading: "Minutes a day as mean (SD), and their difference with its paired 95% interval and p. " +
			"Percent error is that of the means; MAPE is the mean of each person's.",
	}
	t := b.table("", "Site", "Metric", "Band", "Reference (min)", "This site (min)", "Difference (min)", "p",
		"Concordance", "Error (%)", "MAPE (%)", "n")
	for _, band := range bands {
		t.row(
			label(capital(words(band.Site))+ofChildren(band.AgeGroup)),
			label(band.Metric.Label()),
			bandCell(band),
			withSpread(band.ReferenceMin, band.ReferenceSDMin, 0),
			withSpread(band.SiteMin, band.SiteSDMin, 0),
			withInterval(band.DifferenceMin, band.PairedLowerMin, band.PairedUpperMin, 1),
			probability(band.PairedP),
			number(band.Concordance, 2),
			number(band.PercentError, 1),
			number(band.MAPE, 1),
			count(band.Participants),
		)
	}
	return b
}

func bandCell(band schema.TriedBand) cell {
	c := named(band.Band)
	c.Strong = band.Selected
	lower := plain(band.Lower.Value)
	upper := plain(band.Upper.Value)
	switch {
	case band.Lower.Valid && band.Upper.Valid:
		c.Detail = lower + " to " + upper + " " + band.Unit
	case band.Lower.Valid:
		c.Detail = "from " + lower + " " + band.Unit
	case band.Upper.Valid:
		c.Detail = "under " + upper + " " + band.Unit
	}
	return c
}
