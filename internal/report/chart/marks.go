package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// XY is a point in the units of the axes.
type XY = plotter.XY

// Box is a rectangle in the units of the axes. An infinite side reaches the edge of the chart.
type Box struct{ Left, Right, Bottom, Top float64 }

// Column returns a box from the bottom of the chart to its top.
func Column(left, right float64) Box { return Box{left, right, math.Inf(-1), math.Inf(1)} }

// mark draws with a function that turns a point of the axes into one of the
// canvas. Marks do not report their range to gonum: the Axis has it.
type mark func(canvas draw.Canvas, place func(XY) vg.Point)

func (m mark) Plot(canvas draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&canvas)
	tenth := func(length vg.Length) vg.Length { return vg.Length(math.Round(float64(length)*10) / 10) }
	m(canvas, func(point XY) vg.Point {
		return vg.Point{
			X: tenth(toX(min(max(point.X, p.X.Min), p.X.Max))),
			Y: tenth(toY(min(max(point.Y, p.Y.Min), p.Y.Max))),
		}
	})
}

// runs splits points at those that are not finite, and makes the axes hold the rest.
func (c *Chart) runs(points []XY) [][]XY {
	var runs [][]XY
	start := 0
	for i := 0; i <= len(points); i++ {
		if i < len(points) && finite(points[i].X) && finite(points[i].Y) {
			c.X.Include(points[i].X)
			c.Y.Include(points[i].Y)
			continue
		}
		if i > start {
			runs = append(runs, points[start:i])
		}
		start = i + 1
	}
	return runs
}

func trace(runs [][]XY, place func(XY) vg.Point) vg.Path {
	var path vg.Path
	for _, run := range runs {
		path.Move(place(run[0]))
		for _, point := range run[1:] {
			path.Line(place(point))
		}
	}
	return path
}

func (c *Chart) stroke(style Style, runs ...[]XY) {
	if len(runs) == 0 {
		return
	}
	c.name(style, &plotter.Line{LineStyle: style.line()})
	c.marks = append(c.marks, mark(func(canvas draw.Canvas, place func(XY) vg.Point) {
		canvas.SetLineStyle(style.line())
		canvas.Stroke(trace(runs, place))
	}))
}

func (c *Chart) fill(style Style, outlines ...[]XY) {
	if len(outlines) == 0 {
		return
	}
	c.name(style, &plotter.Polygon{Color: style.Colour})
	c.marks = append(c.marks, mark(func(canvas draw.Canvas, place func(XY) vg.Point) {
		canvas.SetColor(style.Colour)
		canvas.Fill(trace(outlines, place))
	}))
}

// Line joins points.
func (c *Chart) Line(style Style, points ...XY) { c.stroke(style, c.runs(points)...) }

// Horizontal rules a line across the chart.
func (c *Chart) Horizontal(style Style, y float64) {
	if finite(y) {
		c.Y.Include(y)
		c.stroke(style, []XY{{X: math.Inf(-1), Y: y}, {X: math.Inf(1), Y: y}})
	}
}

// Vertical rules a line up the chart.
func (c *Chart) Vertical(style Style, x float64) {
	if finite(x) {
		c.X.Include(x)
		c.stroke(style, []XY{{X: x, Y: math.Inf(-1)}, {X: x, Y: math.Inf(1)}})
	}
}

// Area fills between a line and a level.
func (c *Chart) Area(style Style, level float64, points ...XY) {
	c.Y.Include(level)
	outlines := c.runs(points)
	for i, run := range outlines {
		outlines[i] = slices.Concat(run, []XY{{X: run[len(run)-1].X, Y: level}, {X: run[0].X, Y: level}})
	}
	c.fill(style, outlines...)
}

// Boxes fills rectangles.
func (c *Chart) Boxes(style Style, boxes ...Box) {
	var outlines [][]XY
	for _, b := range boxes {
		if slices.ContainsFunc([]float64{b.Left, b.Right, b.Bottom, b.Top}, math.IsNaN) {
			continue
		}
		c.X.Include(b.Left, b.Right)
		c.Y.Include(b.Bottom, b.Top)
		outlines = append(outlines, []XY{
			{X: b.Left, Y: b.Bottom}, {X: b.Left, Y: b.Top}, {X: b.Right, Y: b.Top}, {X: b.Right, Y: b.Bottom},
		})
	}
	c.fill(style, outlines...)
}

// Points marks each point.
func (c *Chart) Points(style Style, points ...XY) {
	points = slices.Concat(c.runs(points)...)
	if len(points) == 0 {
		return
	}
	c.name(style, &plotter.Scatter{GlyphStyle: style.glyph()})
	c.marks = append(c.marks, mark(func(canvas draw.Canvas, place func(XY) vg.Point) {
		for _, point := range points {
			canvas.DrawGlyphNoClip(style.glyph(), place(point))
		}
	}))
}
