package report

import (
	"maps"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

var (
	stepMeasures = []*measure{
		{name: "steps", title: "Steps", unit: "steps/day", of: func(s *schema.Summary) schema.Float { return s.Steps }},
		{title: "Walking", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.WalkingMin }},
		{
			title: "Peak 1-minute cadence", unit: "steps/min",
			of: func(s *schema.Summary) schema.Float { return s.Peak1Cadence },
		},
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
		{
			name: "standing", title: "Standing", unit: "min/day",
			of: func(s *schema.Summary) schema.Float { return s.StandMin },
		},
		{
			title: "Walking or stairs", unit: "min/day",
			of: func(s *schema.Summary) schema.Float { return onFoot(&s.DayMeasures) },
		},
		{title: "Running", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.RunMin }},
		{title: "Cycling", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.CycleMin }},
		{
			title: "Sit-to-stand transitions", unit: "per day",
			of: func(s *schema.Summary) schema.Float { return s.SitToStand },
		},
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
	steps.Reading = who +
		choose(c.movement.usedOwnCounter(),
			" actibeam's step counter is new, and no free-living daily total has been checked.", "") +
		spreadReading(steps)

	postures := block{Title: "Postures at the thigh", Source: "summaries"}
	values.describe(&postures, postureMeasures...)
	postures.Reading = "Lying is joined to sitting, and stairs to walking, because a thigh does not tell them " +
		"apart well. Postures are not imputed." + countsPeople + spreadReading(postures)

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
	orientations := slices.SortedFunc(maps.Keys(m.orientations), func(a, b [2]string) int {
		return slices.Compare(a[:], b[:])
	})
	for _, axes := range orientations {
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
			cells = append(cells, number(d.SitOrLieAwakeMin, 0), number(d.StandMin, 0), number(d.CycleMin, 0),
				number(d.SitToStand, 0))
		}
		t.row(cells...)
	}
	return t
}
