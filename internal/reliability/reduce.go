// Package reliability says how far the main variables repeat within a person:
// from day to day within a wear, and from one visit to another.
//
// [Reduce] works on one visit of one participant, and [Analyse] on the cohort.
package reliability

import (
	"cmp"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/timeline"
	"github.com/actibeam/actibeam/validate/agreement"
)

// The main variables, by their columns in the days and nights tables.
var (
	dayVariables = []string{
		"enmo_mg", "sedentary_awake_min", "light_awake_min", "mvpa_min", "vigorous_min",
		"intensity_gradient", "m10_mg", "steps",
	}
	nightVariables = []string{"sleep_hours", "sleep_efficiency_percent", "sleep_midpoint_hour"}
)

// energyVariable is the activity energy by the wear's first model, which is the linear one of ENMO if it has that.
const energyVariable = "aee_kj_day_kg"

// variables lists them all, in the order of the tables' rows.
var variables = slices.Concat(dayVariables, []string{energyVariable}, nightVariables)

// Sums is what [Analyse] needs of one visit of one participant.
type Sums struct {
	ParticipantID, Visit string
	// Wears has one element at most for each site.
	Wears []Wear
}

// Wear is the main variables of an included wear.
type Wear struct {
	Site   schema.Site
	StartS int64
	// Cutpoints names the set behind the minutes.
	Cutpoints string
	// Values holds the variables that the wear has.
	Values []Value
}

// Value is one variable of a wear.
type Value struct {
	Variable string
	// Whole is the wear's value, as its row in summaries or energy has it.
	Whole float64
	// Days summarises the valid days or nights.
	Days agreement.Sample
}

// Reduce takes the main variables from a visit's included wears. Of several
// wears at one site it takes that with the most valid days, and then the earliest.
func Reduce(person schema.Person, days daily.Result) Sums {
	timelines := slices.DeleteFunc(slices.Clone(days.Timelines), func(t *timeline.Timeline) bool { return !t.Included })
	slices.SortFunc(timelines, func(a, b *timeline.Timeline) int {
		return cmp.Or(
			a.Site.Compare(b.Site),
			cmp.Compare(len(b.ValidDays()), len(a.ValidDays())),
			cmp.Compare(a.Series.Extent().StartS, b.Series.Extent().StartS),
			a.Compare(b.Origin))
	})
	sums := Sums{ParticipantID: person.ID, Visit: person.Visit}
	for _, t := range slices.CompactFunc(timelines, func(a, b *timeline.Timeline) bool { return a.Site == b.Site }) {
		sums.Wears = append(sums.Wears, wearOf(t, days))
	}
	return sums
}

func wearOf(t *timeline.Timeline, all daily.Result) Wear {
	wear := Wear{Site: t.Site, StartS: t.Series.Extent().StartS}
	days := slices.DeleteFunc(slices.Clone(all.Days), func(d schema.Day) bool {
		return d.Origin != t.Origin || !d.Valid
	})
	if len(days) > 0 {
		wear.Cutpoints = days[0].Cutpoints
	}
	nights := slices.DeleteFunc(slices.Clone(all.Nights), func(n schema.Night) bool {
		return n.Origin != t.Origin || !n.Valid
	})
	wear.Values = slices.Concat(
		columnValues(schema.Days, days, dayVariables),
		energyValue(t.Origin, all),
		columnValues(schema.Nights, nights, nightVariables))
	return wear
}

// columnValues summarises the named columns of some rows. One with no value is left out.
func columnValues[Row any](table schema.Table[Row], rows []Row, names []string) []Value {
	var values []Value
	for i, cells := range table.Frame(rows).Columns {
		if !slices.Contains(names, table.Columns[i].Name) {
			continue
		}
		var days agreement.Sample
		for row, x := range cells.Floats {
			if !cells.Null[row] {
				days.Add(x)
			}
		}
		if days.N > 0 {
			values = append(values, Value{Variable: table.Columns[i].Name, Whole: days.Centre, Days: days})
		}
	}
	return values
}

func energyValue(wear schema.Origin, all daily.Result) []Value {
	first := slices.IndexFunc(all.Energy, func(e schema.EnergyEstimate) bool {
		return e.Origin == wear && e.AEEKJDayKg.Valid
	})
	if first < 0 {
		return nil
	}
	model := all.Energy[first]
	value := Value{Variable: energyVariable, Whole: model.AEEKJDayKg.Value}
	for _, day := range all.EnergyDays {
		sameModel := day.Metric == model.Metric && day.Model == model.Model && day.Equations == model.Equations
		if day.Origin == wear && sameModel && day.Valid && day.AEEKJDayKg.Valid {
			value.Days.Add(day.AEEKJDayKg.Value)
		}
	}
	return []Value{value}
}
