// Package chart draws the report's figures as SVG in one style, with gonum/plot.
//
// Values that are not finite are left out: a line breaks there.
package chart

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"slices"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Chart is one panel. Its marks are drawn in the order in which they are added.
type Chart struct {
	Title string
	X, Y  Axis
	// Width and Height are in pixels, without the title and legend.
	Width, Height float64

	marks  []plot.Plotter
	legend []entry
}

// entry is one item of a legend.
type entry struct {
	name string
	icon plot.Thumbnailer
}

// New returns an empty chart that fits a phone's width.
func New(title, xLabel, yLabel string) *Chart {
	return &Chart{Title: title, X: newAxis(xLabel), Y: newAxis(yLabel), Width: 340, Height: 205}
}

func (c *Chart) name(style Style, icon plot.Thumbnailer) {
	if style.Name != "" && !slices.ContainsFunc(c.legend, func(e entry) bool { return e.name == style.Name }) {
		c.legend = append(c.legend, entry{style.Name, icon})
	}
}

const (
	titleHeight  = 21
	legendHeight = 15
	iconWidth    = 18
)

// SVG draws the chart as an element that can stand in a page or alone in a file.
func (c *Chart) SVG() []byte {
	p := plot.New()
	p.BackgroundColor = nil
	across := c.Width
	if len(c.Y.Ticks) > 0 {
		across -= 90 // for the names of the rows
	}
	c.X.apply(&p.X, across/65)
	c.Y.apply(&p.Y, c.Height/42)
	if len(c.Y.Ticks) == 0 {
		p.Add(&plotter.Grid{Horizontal: draw.LineStyle{Color: gridColour, Width: 0.7}})
	}
	p.Add(c.marks...)

	places, headHeight := c.placeLegend()
	width, height := vg.Length(c.Width), vg.Length(c.Height)+headHeight
	canvas := vgsvg.New(width, height)
	whole := draw.New(canvas)
	title := textStyle(13)
	title.YAlign = text.YTop
	title.Font.Size *= min(1, (width-4)/max(title.Width(c.Title), 1))
	whole.FillText(title, vg.Point{X: 1, Y: height - 1}, c.Title)
	for i, item := range c.legend {
		corner := vg.Point{X: places[i].X, Y: height - places[i].Y}
		item.icon.Thumbnail(&draw.Canvas{
			Canvas:    canvas,
			Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: iconWidth, Y: 9})},
		})
		whole.FillText(textStyle(11), corner.Add(vg.Point{X: iconWidth + 4, Y: -1}), item.name)
	}
	p.Draw(draw.Crop(whole, 1, -6, 2, -headHeight))

	var document bytes.Buffer
	_, _ = canvas.WriteTo(&document) // a Buffer cannot fail
	return c.element(document.Bytes(), width, height)
}

// placeLegend sets the legend in rows under the title. Places are measured down from the top.
func (c *Chart) placeLegend() (places []vg.Point, headHeight vg.Length) {
	at := vg.Point{X: vg.Length(math.Inf(1)), Y: titleHeight - 5}
	for _, item := range c.legend {
		width := iconWidth + 4 + textStyle(11).Width(item.name)
		if at.X+width > vg.Length(c.Width) {
			at = vg.Point{X: 1, Y: at.Y + legendHeight}
		}
		places = append(places, at)
		at.X += width + 11
	}
	return places, at.Y + 10
}

// fontOfText is what gonum repeats on every piece of text.
const fontOfText = "\n\tstyle=\"font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;"

// element gives the drawing a root that scales with the page, has a title for
// screen readers, and falls back on fonts with the widths of Liberation Sans.
func (c *Chart) element(document []byte, width, height vg.Length) []byte {
	_, drawing, _ := bytes.Cut(document, []byte(`xlink">`)) // the end of gonum's own root
	drawing = bytes.ReplaceAll(drawing, []byte(fontOfText), []byte(` style="`))
	root := fmt.Appendf(nil,
		`<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%g" height="%g" viewBox="0 0 %[1]g %[2]g" `+
			`font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round"><title>%s</title>`,
		width, height, html.EscapeString(c.Title))
	return bytes.Map(func(r rune) rune {
		if r != '\n' && !unicode.IsGraphic(r) { // XML forbids most of these
			return ' '
		}
		return r
	}, append(root, drawing...))
}
