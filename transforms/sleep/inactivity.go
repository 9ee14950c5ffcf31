package sleep

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/intervals"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// A recording with fewer changes of posture than this, and no stretch between
// two of them that is long enough, is inactive throughout.
const fewChanges = 10

// sustainedInactivity returns the runs of worn epochs in which the arm's angle
// keeps still (van Hees 2015): from one change of posture to the next, both
// included, if they are far enough apart. An angle that is still unknown after
// imputation counts as a change.
func sustainedInactivity(p Params, t *timeline.Timeline) []schema.Interval {
	finder := stillFinder{minS: p.InactiveMin * timeline.MinuteS}
	var angles []float64
	var previous float64
	var previousS int64
	started := false
	for _, day := range t.Days {
		if day.WornS == 0 {
			previous = math.NaN()
			continue
		}
		over := t.Steps.Align(day.Interval).Intersect(t.Steps.Extent())
		angles = t.Imputed(angles, schema.AngleZ, over)
		for i, angle := range angles {
			if started && !(math.Abs(angle-previous) <= p.AngleDeg) {
				finder.change(previousS)
			}
			previous = angle
			previousS = over.StartS + int64(i)*timeline.StepS
			started = true
		}
	}
	if len(finder.runs) == 0 && finder.changes < fewChanges {
		finder.runs = []schema.Interval{t.Steps.Extent()}
	}
	return wornParts(finder.runs, t.Steps.Spans())
}

// stillFinder gathers the runs between changes of posture that are over minS seconds apart.
type stillFinder struct {
	minS    float64
	changes int
	lastS   int64
	runs    []schema.Interval
}

// change takes the start of an epoch after which the posture changes.
func (f *stillFinder) change(timeS int64) {
	if f.changes > 0 && float64(timeS-f.lastS) > f.minS {
		f.runs = intervals.Append(f.runs, schema.Interval{StartS: f.lastS, EndS: timeS + timeline.StepS})
	}
	f.changes++
	f.lastS = timeS
}

// wornParts returns the parts of some ordered runs that lie in worn spans.
func wornParts(runs []schema.Interval, spans []schema.Span) []schema.Interval {
	var parts []schema.Interval
	for len(runs) > 0 && len(spans) > 0 {
		if part := runs[0].Intersect(spans[0].Interval); spans[0].State == schema.Worn && part.Seconds() > 0 {
			parts = append(parts, part)
		}
		if runs[0].EndS < spans[0].EndS {
			runs = runs[1:]
		} else {
			spans = spans[1:]
		}
	}
	return parts
}
