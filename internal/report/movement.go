package report

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/plot"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

var (
	stepMeasures = []*measure{
		{name: "steps", title: "Steps", unit: "steps/day", of: func(s *schema.Summary) schema.Float { return s.Steps }},
		{title: "Walking", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.WalkingMin }},
		{title: "Peak 1-minute cadence", unit: "steps/min", of: func(s *schema.Summary) schema.Float { return s.Peak1Cadence }},
		{
			name: "peak_cadence", title: "Peak 30-minute cadence", unit: "steps/min",
			of: func(s *schema.Summary) schema.Float { return s.Peak30Cadence },
		},
	}
	postureMeasures = []*measure{
		{
			name: "sitting", title: "Sitting or lying while awake", unit: "min/day",
			of: func(s *schema.Summary) schema.Float { return s.SitOrLieAwakeMin },
		},
		{
			title: "Of that, in bouts of 30 minutes or more", unit: "min/day",
			of: func(s *schema.Summary) schema.Float { return s.SittingBouts30Min },
		},
		{name: "standing", title: "Standing", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.StandMin }},
		{title: "Walking or stairs", unit: "min/day", of: func(s *schema.Summary) schema.Float { return onFoot(&s.DayMeasures) }},
		{title: "Running", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.RunMin }},
		{title: "Cycling", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.CycleMin }},
		{title: "Sit-to-stand transitions", unit: "per day", of: func(s *schema.Summary) schema.Float { return s.SitToStand }},
	}
)

// onFoot joins stairs to walking, from which a thigh does not tell them well.
func onFoot(m *schema.DayMeasures) schema.Float {
	return schema.Finite(value(m.WalkMin) + value(m.StairsMin))
}

// movementSurvey counts the recordings by how their steps and postures were found.
type movementSurvey struct {
	stepMethods map[schema.StepMethod]int
	// orientations counts the thighs by the axes of the orientation that lasted longest.
	orientations    map[[2]string]int
	moved, doubtful int
	// nightsFromPostures is true if any thigh gave its own time in bed.
	nightsFromPostures bool
}

func (m *movementSurvey) add(r *schema.Recording) {
	if m.stepMethods == nil {
		m.stepMethods = map[schema.StepMethod]int{}
		m.orientations = map[[2]string]int{}
	}
	m.stepMethods[r.StepsMethod]++
	if r.ThighUpAxis != "" {
		m.orientations[[2]string{r.ThighUpAxis, r.ThighFrontAxis}]++
	}
	if r.ThighChanges.Value > 0 {
		m.moved++
	}
	if r.ThighDoubtful.Value {
		m.doubtful++
	}
}

func (m *movementSurvey) usedOwnCounter() bool {
	return m.stepMethods[schema.StepsAtWrist]+m.stepMethods[schema.StepsAtHip]+m.stepMethods[schema.StepsAtThigh] > 0
}

func movementSection(s *source, c *cohort) section {
	out := section{ID: "movement", Title: "Steps and postures"}
	values, who := c.described()

	steps := block{Title: "Steps", Source: "summaries"}
	values.describe(&steps, stepMeasures...)
	steps.Reading = who + choose(c.movement.usedOwnCounter(),
		" actibeam's step counter is new, and no free-living daily total has been checked.", "") + spreadReading(steps)

	postures := block{Title: "Postures at the thigh", Source: "summaries"}
	values.describe(&postures, postureMeasures...)
	postures.Reading = "Lying is joined to sitting, and stairs to walking, because a thigh does not tell them apart well. " +
		"Postures are not imputed." + countsPeople + spreadReading(postures)

	if len(c.movement.orientations) > 0 {
		scan(s, schema.Nights, func(n schema.Night) {
			if n.Source == schema.SleepLying && n.FromSite == schema.Thigh {
				c.movement.nightsFromPostures = true
			}
		})
	}
	out.add(steps, postures, c.movement.orientationBlock())
	if c.wears.count() <= maxDaily {
		days := where(read(s, schema.Days), func(d schema.Day) bool { return d.Steps.Valid || d.PostureMin.Valid })
		daily := block{Title: "Day by day", Source: "days", Reading: "Only valid days go into the means."}
		for _, own := range daysOfEachWear(days) {
			daily.Tables = append(daily.Tables, movementTable(c.wears.caption(own[0].Origin), own))
		}
		out.add(daily)
	}
	return out
}

func (m *movementSurvey) orientationBlock() block {
	b := block{Title: "How the thigh sensors lay", Source: "recordings"}
	b.Reading = "Found from each wearer's walking, and allowed for." +
		choose(m.moved > 0, " The sensor was put back on another way in "+counted(m.moved, "recording")+".", "") +
		choose(m.doubtful > 0, " The evidence was too thin in "+counted(m.doubtful, "recording")+".", "")
	t := b.table("", "Axis that points up", "Axis that points to the front", "Recordings")
	for _, axes := range slices.SortedFunc(maps.Keys(m.orientations), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		t.row(label(axes[0]), label(axes[1]), count(m.orientations[axes]))
	}
	return b
}

// movementTable has a row for each of one wear's days, with the postures only if it has any.
func movementTable(caption string, days []schema.Day) *table {
	t := &table{Caption: caption, Head: []string{"Date", "Valid", "Steps", "Walking (min)", "Peak 30 (steps/min)"}}
	hasPostures := slices.ContainsFunc(days, func(d schema.Day) bool { return d.PostureMin.Valid })
	if hasPostures {
		t.Head = append(t.Head, "Sitting or lying awake (min)", "Standing (min)", "Cycling (min)", "Sit-to-stand")
	}
	for _, d := range days {
		cells := []cell{
			label(dayName(d.Date)), yesNo(schema.Known(d.Valid)),
			number(d.Steps, 0), number(d.WalkingMin, 0), number(d.Peak30Cadence, 0),
		}
		if hasPostures {
			cells = append(cells, number(d.SitOrLieAwakeMin, 0), number(d.StandMin, 0), number(d.CycleMin, 0), number(d.SitToStand, 0))
		}
		t.row(cells...)
	}
	return t
}

// movementSection is the part of a wear's page that shows its steps and postures. It has no blocks if there are neither.
func (r *subject) movementSection(t *timeline.Timeline) section {
	out := section{ID: "movement", Title: "Steps and postures"}
	if r.StepsMethod != "" {
		out.Lead = "Steps were counted by the method " + string(r.StepsMethod) + "."
	}
	if r.ThighOrientation != "" {
		out.Lead += " The sensor was " + clip(r.ThighOrientation) + "." +
			choose(r.ThighDoubtful.Value, " The evidence of that is too thin.", "")
	}
	strips := block{Stacked: true, Source: "epochs",
		Reading: "Measured steps a minute, in two-minute means." +
			choose(t.Steps.Has(schema.Posture), " Beneath them is the commonest posture of each two minutes.", "")}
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
	perMinute := func(steps float64) float64 { return min(steps*timeline.MinuteS/float64(t.Steps.EpochS()), fullCadence) }
	c.Area(chart.Style{Name: "Steps", Colour: chart.Blue}, 0, binned(t.Steps.Worn(nil, schema.Steps, day.Interval), day.Interval, perMinute)...)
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

// stepsAndPostures words the counters that were used, and the finding of postures.
func (m *methods) stepsAndPostures() {
	var counters []string
	for _, counter := range []struct {
		method schema.StepMethod
		words  string
	}{
		{schema.StepsByVerisense, "at the wrist by the Verisense algorithm with its revised constants (Maylor 2022; Rowlands 2022)"},
		{schema.StepsAtWrist, "at the wrist from steady rhythms in the acceleration's spectrum"},
		{schema.StepsAtHip, "at the hip from steady rhythms in the acceleration's spectrum"},
		{schema.StepsAtThigh, "at the thigh from the time of a stride during walking, running and stairs"},
	} {
		if m.movement.stepMethods[counter.method] > 0 {
			counters = append(counters, counter.words)
		}
	}
	if len(counters) > 0 {
		m.say("Steps were counted ", listed(counters), ".")
		if m.movement.usedOwnCounter() {
			m.say("actibeam's own counters are unpublished, and have not been validated against free-living daily totals",
				choose(m.movement.stepMethods[schema.StepsAtHip] > 0, " or at the hip", ""), ".")
		}
		m.say(choose(m.Daily.Days.Impute, "Steps in invalid time were imputed by the median of the other days. ", ""),
			"Peak cadence was the mean of a day's highest clock minutes (Tudor-Locke 2012).")
	}
	if len(m.movement.orientations) > 0 && slices.Contains(m.Recording.Metrics, schema.Posture) {
		m.say("Postures at the thigh were classified each second by a decision tree adapted from Acti4 (Skotte 2014), ",
			"with the sensor's orientation found from the wearer's walking, and were not imputed.")
		if m.movement.nightsFromPostures {
			m.say("For a thigh with no wrist or diary, time in bed was taken from the postures, ",
				"by a rule that has not been checked against real nights.")
		}
	}
}
