package energy

import (
	"cmp"
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// Model gives activity energy in J/min/kg from a metric's 5-second mean x, in
// mg: Intercept + Linear x + Root √x + Square x².
type Model struct {
	Site      schema.Site       `yaml:"site,omitempty" json:"site,omitempty" doc:"The site whose values it takes. If left out, the non-dominant wrist, and other sites through their harmonisation"`
	Metric    schema.Metric     `yaml:"metric" json:"metric" doc:"The metric x, in mg"`
	Form      schema.EnergyForm `yaml:"model" json:"model" doc:"linear or quadratic"`
	Intercept float64           `yaml:"intercept" json:"intercept" doc:"Energy in J/min/kg when x is 0"`
	Linear    float64           `yaml:"linear" json:"linear" doc:"Coefficient of x"`
	Root      float64           `yaml:"root,omitempty" json:"root,omitempty" doc:"Coefficient of the square root of x"`
	Square    float64           `yaml:"square,omitempty" json:"square,omitempty" doc:"Coefficient of x squared"`

	unconfirmed, builtIn bool
}

// Harmonisation turns a metric at one site into the non-dominant wrist's: Intercept + Slope × value.
type Harmonisation struct {
	Site      schema.Site   `yaml:"site" json:"site" doc:"The site that was measured"`
	Metric    schema.Metric `yaml:"metric" json:"metric" doc:"The metric"`
	Intercept float64       `yaml:"intercept" json:"intercept" doc:"The non-dominant wrist's value, in mg, when this site's is 0"`
	Slope     float64       `yaml:"slope" json:"slope" doc:"Its rise for each mg at this site"`

	unconfirmed, builtIn bool
}

// ToNondominantWrist takes from a table of equations those that were fitted and
// lead to the non-dominant wrist from another site. Those between two makes are left out.
func ToNondominantWrist(equations []schema.Harmonisation) []Harmonisation {
	var links []Harmonisation
	for _, e := range equations {
		if e.ToSite == schema.WristNondominant && e.ToMaker == "" && e.Intercept.Valid && e.Slope.Valid {
			links = append(links, Harmonisation{
				Site:      e.FromSite,
				Metric:    e.Metric,
				Intercept: e.Intercept.Value,
				Slope:     e.Slope.Value,
			})
		}
	}
	return links
}

// white2016 holds the models of the non-dominant wrist.
var white2016 = []Model{
	{
		Metric: schema.ENMO, Form: schema.LinearModel,
		Intercept: 5.01, Linear: 1,
		builtIn: true,
	},
	{
		Metric: schema.ENMO, Form: schema.QuadraticModel,
		Intercept: -10.58, Linear: 1.1176, Root: 2.9418, Square: -0.00059277,
		builtIn: true,
	},
	{
		Metric: schema.HPFVM, Form: schema.LinearModel,
		Intercept: -4.65, Linear: 0.8537,
		builtIn: true, unconfirmed: true,
	},
	{
		Metric: schema.HPFVM, Form: schema.QuadraticModel,
		Intercept: -1.25, Linear: 1.1353, Root: -2.4281, Square: -0.00040270,
		builtIn: true,
	},
}

// white2019 holds the harmonisations that carry those models to other sites.
var white2019 = []Harmonisation{
	{Site: schema.WristDominant, Metric: schema.ENMO, Intercept: 1.5, Slope: 0.8517, builtIn: true},
	{Site: schema.WristDominant, Metric: schema.HPFVM, Intercept: 1.3, Slope: 0.8781, builtIn: true, unconfirmed: true},
	{Site: schema.Thigh, Metric: schema.ENMO, Intercept: 13.4, Slope: 0.5674, builtIn: true},
	{Site: schema.Thigh, Metric: schema.HPFVM, Intercept: 20.3, Slope: 0.6401, builtIn: true},
}

// Equation is a model as it applies to one site.
type Equation struct {
	Model
	// Harmonisation turns the measured value into the model's x.
	Harmonisation Harmonisation
	Source        schema.EquationSource
}

// Confirmed is false if a built-in coefficient could not be confirmed against a source.
func (e Equation) Confirmed() bool { return !e.unconfirmed && !e.Harmonisation.unconfirmed }

// JPerMinKg returns the equation's value for a measured value in mg, even if it
// is negative or past the peak. An x below zero, which a harmonisation with a
// negative intercept can give, is taken as zero.
func (e Equation) JPerMinKg(valueMg float64) float64 { return e.at(e.Harmonisation.apply(valueMg)) }

func (h Harmonisation) apply(valueMg float64) float64 {
	if x := h.Intercept + h.Slope*valueMg; !(x < 0) {
		return x
	}
	return 0
}

func (m Model) at(x float64) float64 {
	return m.Intercept + m.Linear*x + m.Root*math.Sqrt(x) + m.Square*x*x
}

// peak returns the x from which the model only falls, or +Inf if it is still
// rising at a value that no sensor reaches.
func (m Model) peak() float64 {
	const beyondMg = 1 << 16
	rising := func(x float64) bool { return m.Linear+m.Root/(2*math.Sqrt(x))+2*m.Square*x >= 0 }
	if rising(beyondMg) {
		return math.Inf(1)
	}
	low, high := beyondMg/2.0, float64(beyondMg)
	for low > 1 && !rising(low) {
		low, high = low/2, low
	}
	for range 50 {
		if middle := (low + high) / 2; rising(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

func (m Model) site() schema.Site { return cmp.Or(m.Site, schema.WristNondominant) }

func (m Model) sameUse(other Model) bool {
	return m.site() == other.site() && m.Metric == other.Metric && m.Form == other.Form
}

// findHarmonisation returns the first of the links that is for a site and a metric.
func findHarmonisation(links []Harmonisation, site schema.Site, metric schema.Metric) (Harmonisation, bool) {
	i := slices.IndexFunc(links, func(h Harmonisation) bool { return h.Site == site && h.Metric == metric })
	if i < 0 {
		return Harmonisation{}, false
	}
	return links[i], true
}

// models returns a site's own models, the user's in place of the published ones.
func (p Params) models(site schema.Site) []Model {
	var models []Model
	for _, model := range slices.Concat(p.Models, white2016) {
		if model.site() == site && !slices.ContainsFunc(models, model.sameUse) {
			models = append(models, model)
		}
	}
	return models
}

// Equations returns the published or supplied equations for a site, in order
// of metric and form. Unconfirmed ones are left out unless they were asked for.
func (p Params) Equations(site schema.Site) []Equation {
	var equations []Equation
	for _, model := range p.models(site) {
		unchanged := Harmonisation{Site: site, Metric: model.Metric, Slope: 1, builtIn: true}
		equations = append(equations, Equation{Model: model, Harmonisation: unchanged})
	}
	for _, through := range p.harmonised(site, slices.Concat(p.Harmonisations, white2019)) {
		alike := func(e Equation) bool { return e.Metric == through.Metric && e.Form == through.Form }
		if !slices.ContainsFunc(equations, alike) {
			equations = append(equations, through)
		}
	}
	for i, e := range equations {
		equations[i].Source = schema.SuppliedEquations
		if e.builtIn && e.Harmonisation.builtIn {
			equations[i].Source = schema.PublishedEquations
		}
	}
	return p.wanted(equations)
}

// StudyEquations returns the equations made by putting a study's harmonisations
// of a site into the non-dominant wrist's models. That wrist itself has none.
func (p Params) StudyEquations(site schema.Site, fitted []Harmonisation) []Equation {
	return p.wanted(p.harmonised(site, fitted))
}

// harmonised returns each model of the non-dominant wrist that one of the links carries to another site.
func (p Params) harmonised(site schema.Site, links []Harmonisation) []Equation {
	var equations []Equation
	for _, model := range p.models(schema.WristNondominant) {
		if link, ok := findHarmonisation(links, site, model.Metric); ok && site != schema.WristNondominant {
			equations = append(equations, Equation{model, link, schema.StudyEquations})
		}
	}
	return equations
}

// wanted sorts equations, and leaves out the unconfirmed ones unless they were asked for.
func (p Params) wanted(equations []Equation) []Equation {
	slices.SortFunc(equations, func(a, b Equation) int {
		return cmp.Or(cmp.Compare(a.Metric, b.Metric), cmp.Compare(a.Form, b.Form))
	})
	return slices.DeleteFunc(equations, func(e Equation) bool { return !e.Confirmed() && !p.Unconfirmed })
}
