package report

import (
	"math"

	"gonum.org/v1/plot"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// A strip has activity from 0 to 1 on its vertical axis, and the angle in a lane beneath.
const (
	stripBinS       = 120
	angleMiddle     = -0.5
	angleHalfHeight = 0.3
)

// stripTop is the value of a metric that fills a strip.
func stripTop(metric schema.Metric) float64 {
	if timeline.IsCounts(metric) {
		return 3600
	}
	if metric == schema.MIMS {
		return 9
	}
	return 900
}

// stripHeight returns the square-root scale that takes a metric's values to heights from 0 to 1.
func stripHeight(metric schema.Metric) func(float64) float64 {
	top := stripTop(metric)
	return func(x float64) float64 { return math.Sqrt(min(max(x, 0), top) / top) }
}

// strips draws each day that has data.
func (r *subject) strips(t *timeline.Timeline) block {
	b := block{Stacked: true, Source: "epochs, days, nights"}
	metric := t.IntensityMetric()
	b.Reading = "Above, " + metric.Label() + " in two-minute means on a square-root scale. " +
		"Below, the z angle, which holds still in sleep. Days with no data at all are not drawn, " +
		"nor is time outside the wear dates or the wear period."
	for _, day := range t.Days {
		if t.Series.Seconds(schema.Missing, day.Interval) < day.RecordedS {
			b.draw(r.strip(t, day, metric))
		}
	}
	return b
}

// newStrip returns an empty chart of the page's whole width, whose horizontal axis is one day on the local clock.
func newStrip(title string, t *timeline.Timeline, day timeline.Day) *chart.Chart {
	c := chart.New(title, "", "")
	c.Width = 1040
	c.X.Fix(float64(day.StartS), float64(day.EndS))
	for hour := int64(0); hour <= 24; hour += 3 {
		timeS := t.At(day.Date, hour*timeline.HourS)
		c.X.Ticks = append(c.X.Ticks, plot.Tick{Value: float64(timeS), Label: chart.Clock(float64(hour))})
	}
	return c
}

func (r *subject) strip(t *timeline.Timeline, day timeline.Day, metric schema.Metric) *chart.Chart {
	title := longDayName(day.Date) + " · " + decimal(timeline.Hours(day.WornS), 1) + " h worn · " +
		choose(day.Valid, "valid", "not valid")
	if enmo := r.days[day.Date].ENMOMg; day.Valid && enmo.Valid {
		title += " · ENMO " + decimal(enmo.Value, 1) + " mg"
	}
	c := newStrip(title, t, day)
	c.Height = 150
	full := stripTop(metric)
	height := stripHeight(metric)
	angle := func(degrees float64) float64 { return angleMiddle + angleHalfHeight*degrees/90 }
	c.Y.Fix(angle(-100), 1.02)
	for _, x := range []float64{0, full / 9, full * 4 / 9, full} {
		c.Y.Ticks = append(c.Y.Ticks, plot.Tick{Value: height(x), Label: plain(x) + " " + metric.Unit()})
	}
	for _, degrees := range []float64{-90, 0, 90} {
		c.Y.Ticks = append(c.Y.Ticks, plot.Tick{Value: angle(degrees), Label: plain(degrees) + "°"})
	}

	r.shade(c, t, day)
	measured := t.Steps.Worn(nil, metric, day.Interval)
	imputed := t.Imputed(nil, metric, day.Interval)
	for i := range imputed {
		timeS := t.Steps.Align(day.Interval).StartS + int64(i)*t.Steps.EpochS()
		outside := timeS < t.Steps.Extent().StartS || timeS >= t.Steps.Extent().EndS
		if !math.IsNaN(measured[i]) || outside && !day.Valid {
			imputed[i] = math.NaN()
		}
	}
	c.Area(chart.Style{Name: "Imputed", Colour: chart.Orange}, 0, binned(imputed, day.Interval, height)...)
	c.Area(chart.Style{Name: metric.Label(), Colour: chart.Blue}, 0, binned(measured, day.Interval, height)...)
	angles := t.Steps.Worn(nil, schema.AngleZ, day.Interval)
	c.Line(chart.Style{Name: "z angle", Colour: chart.Ink, Thin: true}, binned(angles, day.Interval, angle)...)
	return c
}

// shade marks sleep and the time that was not worn.
func (r *subject) shade(c *chart.Chart, t *timeline.Timeline, day timeline.Day) {
	column := func(style chart.Style, over schema.Interval) {
		if over = over.Intersect(day.Interval); over.Seconds() > 0 {
			c.Boxes(style, chart.Column(float64(over.StartS), float64(over.EndS)))
		}
	}
	for _, night := range r.nights {
		if !night.Onset.IsZero() {
			column(chart.Style{Name: "Sleep period", Colour: chart.Sky}.Pale(0.28),
				schema.Interval{StartS: night.Onset.Unix(), EndS: night.Wake.Unix()})
		}
	}
	styles := map[schema.State]chart.Style{
		schema.Nonwear: chart.Style{Name: "Not worn", Colour: chart.Grey}.Pale(0.45),
		schema.Clipped: chart.Style{Name: "Clipped", Colour: chart.Vermilion}.Pale(0.5),
		schema.Missing: chart.Style{Name: "No data", Colour: chart.Grey}.Pale(0.15),
	}
	for _, span := range t.Series.Spans() {
		if span.State != schema.Worn && span.Seconds() >= timeline.MinuteS { // anything shorter is under a pixel
			column(styles[span.State], span.Interval)
		}
	}
}

// binned averages the known values of evenly spaced epochs in each bin. A bin with none is NaN.
func binned(values []float64, over schema.Interval, scale func(float64) float64) []chart.XY {
	bins := int(over.Seconds() / stripBinS)
	points := make([]chart.XY, bins)
	for bin := range points {
		var sum, n float64
		from := bin * len(values) / bins
		for _, x := range values[from:min(max((bin+1)*len(values)/bins, from+1), len(values))] {
			if !math.IsNaN(x) {
				sum += x
				n++
			}
		}
		points[bin] = chart.XY{X: float64(over.StartS) + (float64(bin)+0.5)*stripBinS, Y: scale(sum / n)}
	}
	return points
}
