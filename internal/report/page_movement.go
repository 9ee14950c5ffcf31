package report

import (
	"math"
	"slices"

	"gonum.org/v1/plot"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// movementSection is the part of a wear's page that shows its steps and
// postures. It has no blocks if there are neither.
func (r *subject) movementSection(t *timeline.Timeline) section {
	out := section{ID: "movement", Title: "Steps and postures"}
	for _, counter := range stepCounters {
		if counter.method == r.StepsMethod {
			out.Lead = "Steps were counted " + counter.words + "."
		}
	}
	if r.ThighOrientation != "" {
		out.Lead += " The sensor was " + clip(r.ThighOrientation) + "." +
			choose(r.ThighDoubtful.Value, " The evidence of that is too thin.", "")
	}
	strips := block{
		Stacked: true,
		Source:  "epochs",
		Reading: "Measured steps a minute, in two-minute means." +
			choose(t.Steps.Has(schema.Posture), " Beneath them is the commonest posture of each two minutes.", ""),
	}
	var days []schema.Day
	for _, day := range t.Days {
		if row := r.days[day.Date]; row.Steps.Valid || row.PostureMin.Valid {
			days = append(days, row)
			strips.draw(movementStrip(t, day))
		}
	}
	out.add(block{Source: "days", Tables: []*table{movementTable("", days)}}, strips)
	return out
}

var postureStyles = [schema.PostureCount]chart.Style{
	schema.Lie:    chart.Style{Name: "Lying", Colour: chart.Grey}.Pale(0.4),
	schema.Sit:    {Name: "Sitting", Colour: chart.Grey},
	schema.Stand:  {Name: "Standing", Colour: chart.Sky},
	schema.Walk:   {Name: "Walking", Colour: chart.Green},
	schema.Stairs: {Name: "Stairs", Colour: chart.Orange},
	schema.Run:    {Name: "Running", Colour: chart.Vermilion},
	schema.Cycle:  {Name: "Cycling", Colour: chart.Purple},
}

// A strip of movement has cadence up to fullCadence, and the postures in a lane beneath 0.
const (
	fullCadence                       = 180
	postureLaneTop, postureLaneBottom = -12, -60
)

func movementStrip(t *timeline.Timeline, day timeline.Day) *chart.Chart {
	c := newStrip(longDayName(day.Date), t, day)
	c.Height = 120
	c.Y.Fix(0, fullCadence)
	if t.Steps.Has(schema.Posture) {
		c.Y.Fix(postureLaneBottom, fullCadence)
	}
	for _, cadence := range []float64{0, 60, 120, fullCadence} {
		c.Y.Ticks = append(c.Y.Ticks, plot.Tick{Value: cadence, Label: plain(cadence) + "/min"})
	}
	perMinute := func(steps float64) float64 {
		return min(steps*timeline.MinuteS/float64(t.Steps.EpochS()), fullCadence)
	}
	steps := t.Steps.Worn(nil, schema.Steps, day.Interval)
	c.Area(chart.Style{Name: "Steps", Colour: chart.Blue}, 0, binned(steps, day.Interval, perMinute)...)
	for posture, boxes := range postureBoxes(t, day) {
		if len(boxes) > 0 {
			c.Boxes(postureStyles[posture], boxes...)
		}
	}
	return c
}

// postureBoxes returns, for each posture, the stretches of bins in which it is the commonest.
func postureBoxes(t *timeline.Timeline, day timeline.Day) (boxes [schema.PostureCount][]chart.Box) {
	var postures []float64
	for startS := day.StartS; startS < day.EndS; startS += stripBinS {
		var epochs [schema.PostureCount]int
		postures = t.Steps.Worn(postures, schema.Posture, schema.Interval{StartS: startS, EndS: startS + stripBinS})
		for _, posture := range postures {
			if !math.IsNaN(posture) {
				epochs[int(posture)]++
			}
		}
		most := slices.Max(epochs[:])
		if most == 0 {
			continue
		}
		own := &boxes[slices.Index(epochs[:], most)]
		if n := len(*own); n == 0 || (*own)[n-1].Right != float64(startS) {
			*own = append(*own, chart.Box{Left: float64(startS), Bottom: postureLaneBottom, Top: postureLaneTop})
		}
		(*own)[len(*own)-1].Right = float64(startS + stripBinS)
	}
	return boxes
}
