package report

import (
	"cmp"
	"image/color"
	"slices"
	"strconv"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

// siteStyle gives a site the same colour and dashes in every figure.
func siteStyle(site schema.Site) chart.Style {
	order := []schema.Site{
		schema.WristNondominant, schema.WristDominant, schema.Thigh, schema.Hip,
		schema.WristLeft, schema.WristRight, schema.OtherSite, schema.UnknownSite,
	}
	colours := []color.NRGBA{
		chart.Blue, chart.Vermilion, chart.Green, chart.Purple, chart.Sky, chart.Orange, chart.Grey, chart.Ink,
	}
	i := max(slices.Index(order, site), 0)
	return chart.Style{Name: capital(words(site)), Colour: colours[i], Pattern: i}
}

// guide is the style of a line that marks a threshold or an ideal.
func guide(name string) chart.Style {
	return chart.Style{Name: name, Colour: chart.Ink, Pattern: 1, Thin: true}
}

var intensityStyles = [3]chart.Style{
	{Name: "Light", Colour: chart.Sky},
	{Name: "Moderate", Colour: chart.Orange, Pattern: 1},
	{Name: "Vigorous", Colour: chart.Purple, Pattern: 2},
}

func plotted[Row any](rows []Row, place func(Row) (x, y float64)) []chart.XY {
	points := make([]chart.XY, len(rows))
	for i, row := range rows {
		points[i].X, points[i].Y = place(row)
	}
	return points
}

func rowBox(row int, left, right float64) chart.Box {
	return chart.Box{Left: left, Right: right, Bottom: -0.33 - float64(row), Top: 0.33 - float64(row)}
}

// maxCharted is the most days or nights in one chart.
const maxCharted = 14

// drawInParts draws all of some days or nights, in as many charts as they need. Charts after the first are numbered.
func drawInParts[Row any](b *block, rows []Row, draw func([]Row) *chart.Chart, name ...string) {
	number := 0
	for part := range slices.Chunk(rows, maxCharted) {
		if number++; number == 1 {
			b.draw(draw(part), name...)
		} else {
			b.draw(draw(part), append(slices.Clip(name), strconv.Itoa(number))...)
		}
	}
}

// blandAltman plots differences, thinned evenly if there are very many, with their bias and limits.
func blandAltman(c *chart.Chart, points []chart.XY, bias, lower, upper schema.Float) {
	slices.SortFunc(points, func(a, b chart.XY) int { return cmp.Or(cmp.Compare(a.Y, b.Y), cmp.Compare(a.X, b.X)) })
	if len(points) > maxPoints {
		c.Title += " (" + thousands(maxPoints) + " of " + thousands(len(points)) + " drawn)"
	}
	c.Horizontal(chart.Style{Colour: chart.Grey, Thin: true}, 0)
	c.Horizontal(chart.Style{Name: "Bias", Colour: chart.Vermilion}, value(bias))
	c.Horizontal(guide("95% limits of agreement"), value(lower))
	c.Horizontal(guide(""), value(upper))
	c.Points(chart.Style{Colour: chart.Blue, Thin: len(points) > 60}, thinned(points, maxPoints)...)
}
