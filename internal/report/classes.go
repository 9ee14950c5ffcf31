package report

import (
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// classKind is a group of the classes of time use that are drawn alike.
type classKind struct {
	// Class is its name in the style sheet, which has the same colour as style.
	Class    string
	Name     string
	prefixes []string
	style    chart.Style
}

var classKinds = []classKind{
	{"sleep", "Sleep", []string{"sleep"}, chart.Style{Colour: chart.Blue}},
	{"waking", "Waking at night", []string{"night_waking"}, chart.Style{Colour: chart.Purple}},
	{"nap", "Nap", []string{"nap"}, chart.Style{Colour: chart.Sky}},
	{"sedentary", "Sedentary", []string{"sedentary"}, chart.Style{Colour: chart.Orange}.Pale(0.35)},
	{"light", "Light", []string{"light"}, chart.Style{Colour: chart.Green}},
	{"mvpa", "MVPA", []string{"mvpa", "moderate", "vigorous"}, chart.Style{Colour: chart.Vermilion}},
}

func (k classKind) namedStyle() chart.Style {
	k.style.Name = k.Name
	return k.style
}

// classRun is a run of epochs of one of the classKinds, which it holds as an index.
type classRun struct {
	schema.Interval
	kind int64
}

// addRun keeps a run of epochs, unless its class is not drawn.
func (r *subject) addRun(run schema.ClassRun) {
	kind := slices.IndexFunc(classKinds, func(kind classKind) bool {
		return slices.ContainsFunc(kind.prefixes, func(prefix string) bool {
			return strings.HasPrefix(run.Class, prefix)
		})
	})
	if kind >= 0 {
		r.runs = append(r.runs, classRun{schema.Interval{StartS: run.Start.Unix(), EndS: run.End.Unix()}, int64(kind)})
	}
}

// classStretches returns, for each of the classKinds, the whole minutes of an interval in which it is
// the commonest. A single epoch would be under a pixel wide.
func classStretches(runs []classRun, over schema.Interval) [][]schema.Interval {
	minute := func(i int64) schema.Interval {
		return schema.Interval{StartS: over.StartS + i*timeline.MinuteS, EndS: over.StartS + (i+1)*timeline.MinuteS}
	}
	kinds := int64(len(classKinds))
	seconds := make([]int64, schema.Ceil(over.Seconds(), timeline.MinuteS)/timeline.MinuteS*kinds)
	for _, run := range runs {
		part := run.Intersect(over)
		if part.Seconds() == 0 {
			continue
		}
		for i := (part.StartS - over.StartS) / timeline.MinuteS; minute(i).StartS < part.EndS; i++ {
			seconds[i*kinds+run.kind] += minute(i).Intersect(part).Seconds()
		}
	}
	stretches := make([][]schema.Interval, kinds)
	for i := range int64(len(seconds)) / kinds {
		byKind := seconds[i*kinds : (i+1)*kinds]
		most := slices.Max(byKind)
		own := &stretches[slices.Index(byKind, most)]
		switch last := len(*own) - 1; {
		case most == 0:
		case last >= 0 && (*own)[last].EndS == minute(i).StartS:
			(*own)[last].EndS = minute(i).EndS
		default:
			*own = append(*own, minute(i))
		}
	}
	return stretches
}
