// Package traits describes groups of participants, as the first table of a validation paper does.
package traits

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
	"github.com/actibeam/actibeam/validate/agreement"
)

// Trait is one variable of one person.
type Trait struct {
	// Variable has its unit in its name.
	Variable string
	Value    schema.Float
}

// Profile is what describes one visit of one participant.
type Profile struct {
	ParticipantID string
	Sex           schema.Sex
	HasDLW        bool
	// StartS is when the visit's first wear starts.
	StartS int64
	Traits []Trait
}

// BMI is the body mass index in kg/m².
func BMI(heightCm, weightKg schema.Float) schema.Float {
	return schema.Finite(weightKg.Or(math.NaN()) / math.Pow(heightCm.Or(0)/100, 2))
}

// BodyFatPercent is unknown unless the person's fat mass and weight are given.
func BodyFatPercent(person schema.Person) schema.Float {
	return schema.Finite(100 * person.FatMassKg.Or(math.NaN()) / person.WeightKg.Or(0))
}

// Body gives the traits of age and size.
func Body(ageYears, heightCm, weightKg schema.Float) []Trait {
	return []Trait{
		{"age_years", ageYears},
		{"height_cm", heightCm},
		{"weight_kg", weightKg},
		{"bmi_kg_m2", BMI(heightCm, weightKg)},
	}
}

// Acceleration is the trait of a metric's mean at a site.
func Acceleration(site schema.Site, metric schema.Metric, mg schema.Float) Trait {
	return Trait{fmt.Sprintf("%s_%s_mg", site, metric), mg}
}

// Of describes a visit. The accelerations are those of the included wears' estimates of energy.
func Of(person schema.Person, wears []*timeline.Timeline, estimates []schema.EnergyEstimate) Profile {
	p := Profile{ParticipantID: person.ID, Sex: person.Sex, HasDLW: person.DLW.Valid, StartS: math.MaxInt64}
	for _, t := range wears {
		if t.WornS() > 0 {
			p.StartS = min(p.StartS, t.Series.Extent().StartS)
		}
	}
	p.Traits = Body(person.AgeYears, person.HeightCm, person.WeightKg)
	if person.FatMassKg.Valid {
		p.Traits = append(p.Traits, Trait{"body_fat_percent", BodyFatPercent(person)})
	}
	for _, e := range estimates {
		mean := Acceleration(e.Site, e.Metric, e.MeanMg)
		isNew := !slices.ContainsFunc(p.Traits, func(t Trait) bool { return t.Variable == mean.Variable })
		if e.Included && e.MeanMg.Valid && isNew {
			p.Traits = append(p.Traits, mean)
		}
	}
	return p
}

// Group gathers people. The zero value holds nobody.
type Group struct {
	// variables are in the order in which they were first met.
	variables []string
	values    map[cell][]float64
}

// cell is a variable in one sex, or in everyone if the sex is empty.
type cell struct {
	sex      schema.Sex
	variable string
}

// Add adds a person.
func (g *Group) Add(sex schema.Sex, traits []Trait) {
	if g.values == nil {
		g.values = map[cell][]float64{}
	}
	for _, trait := range traits {
		if !slices.Contains(g.variables, trait.Variable) {
			g.variables = append(g.variables, trait.Variable)
		}
		if !trait.Value.Valid {
			continue
		}
		for _, among := range slices.Compact([]schema.Sex{"", sex}) {
			c := cell{among, trait.Variable}
			g.values[c] = append(g.values[c], trait.Value.Value)
		}
	}
}

// Rows describes everyone, and then each sex. It has no row for a variable that nobody has.
func (g *Group) Rows(study string) []schema.Characteristic {
	var rows []schema.Characteristic
	for _, sex := range []schema.Sex{"", schema.Female, schema.Male} {
		for _, variable := range g.variables {
			if values := g.values[cell{sex, variable}]; len(values) > 0 {
				rows = append(rows, schema.Characteristic{
					Study:  study,
					Sex:    cmp.Or(string(sex), "all"),
					Spread: agreement.Describe(variable, values),
				})
			}
		}
	}
	return rows
}

// WithoutDLWStudy names the group without doubly labelled water in the table of characteristics.
const WithoutDLWStudy = "without_dlw"

// WithoutDLW describes the people who have doubly labelled water at no visit,
// each at their first visit. There are no rows if nobody has it. The visits of
// a participant must come one after another. The only errors are those that visits yields.
func WithoutDLW(visits iter.Seq2[Profile, error]) ([]schema.Characteristic, error) {
	var group Group
	anyoneHasDLW := false
	for person, err := range gather.StreamRuns(visits, func(p Profile) string { return p.ParticipantID }) {
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(person, func(visit Profile) bool { return visit.HasDLW }) {
			anyoneHasDLW = true
			continue
		}
		first := slices.MinFunc(person, func(a, b Profile) int { return cmp.Compare(a.StartS, b.StartS) })
		group.Add(first.Sex, first.Traits)
	}
	if !anyoneHasDLW {
		return nil, nil
	}
	return group.Rows(WithoutDLWStudy), nil
}
