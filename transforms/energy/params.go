package energy

import (
	"errors"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// Params holds the choices of the energy analysis.
type Params struct {
	Resting           RestingEquation `yaml:"resting" json:"resting" doc:"Equation for resting energy: henry or schofield"`
	DiurnalAdjustment bool            `yaml:"diurnal_adjustment" json:"diurnal_adjustment" doc:"Adjust the mean for the times of day that were not worn (Brage 2013)"`
	Unconfirmed       bool            `yaml:"unconfirmed" json:"unconfirmed" doc:"Also use the four equations whose coefficients could not be confirmed"`
	ZeroNegative      bool            `yaml:"zero_negative" json:"zero_negative" doc:"Count an epoch in which a model is negative as zero"`
	HoldPeak          bool            `yaml:"hold_peak" json:"hold_peak" doc:"Hold a quadratic model at its peak, so that harder movement never gives less energy"`
	Models            []Model         `yaml:"models" json:"models" doc:"Your own coefficients, in place of the published ones: each has metric, model, intercept, linear, root and square, and may have a site"`
	Harmonisations    []Harmonisation `yaml:"harmonisations" json:"harmonisations" doc:"Your own conversions to the non-dominant wrist, in place of the published ones: each has site, metric, intercept and slope"`
	// SavedHarmonisations give further estimates, marked as the study's.
	SavedHarmonisations []Harmonisation `yaml:"-" json:"saved_harmonisations,omitempty" doc:"Conversions read from the harmonisation table of an earlier run"`
	// SavedFittedOnDLW is true if people who have doubly labelled water helped, or may have helped, to fit
	// SavedHarmonisations. Those people then get SavedWithoutDLW in their place, which may be empty.
	SavedFittedOnDLW bool            `yaml:"-" json:"saved_fitted_on_dlw,omitempty" doc:"The saved conversions may not be validated in this study"`
	SavedWithoutDLW  []Harmonisation `yaml:"-" json:"saved_without_dlw,omitempty" doc:"The earlier run's conversions that may be"`
}

// SavedFor returns the saved harmonisations to use for a person. Nobody with
// doubly labelled water gets one that was fitted on such people.
func (p Params) SavedFor(person schema.Person) []Harmonisation {
	if person.DLW.Valid && p.SavedFittedOnDLW {
		return p.SavedWithoutDLW
	}
	return p.SavedHarmonisations
}

// DefaultParams follows White 2019, with its confirmed equations.
func DefaultParams() Params { return Params{Resting: Henry, DiurnalAdjustment: true, HoldPeak: true} }

// Validate names each setting that is wrong.
func (p Params) Validate() error {
	var faults []error
	if p.Resting != Henry && p.Resting != Schofield {
		faults = append(faults, fmt.Errorf("resting is %q: use %s or %s", p.Resting, Henry, Schofield))
	}
	for i, model := range p.Models {
		err := model.validate()
		if slices.ContainsFunc(p.Models[:i], model.sameUse) {
			err = errors.New("an earlier entry has the same site, metric and model")
		}
		if err != nil {
			faults = append(faults, fmt.Errorf("models, entry %d: %w", i+1, err))
		}
	}
	for i, link := range p.Harmonisations {
		err := link.validate()
		if _, repeated := findHarmonisation(p.Harmonisations[:i], link.Site, link.Metric); repeated {
			err = errors.New("an earlier entry has the same site and metric")
		}
		if err != nil {
			faults = append(faults, fmt.Errorf("harmonisations, entry %d: %w", i+1, err))
		}
	}
	return errors.Join(faults...)
}

func (m Model) validate() error {
	switch {
	case m.Form != schema.LinearModel && m.Form != schema.QuadraticModel:
		return fmt.Errorf("model is %q: use %s or %s", m.Form, schema.LinearModel, schema.QuadraticModel)
	case m.Form == schema.LinearModel && (m.Root != 0 || m.Square != 0):
		return errors.New("a linear model has no root or square")
	case !schema.Finite(m.Intercept + m.Linear + m.Root + m.Square).Valid:
		return errors.New("a coefficient is not a number")
	case m.Linear == 0 && m.Root == 0 && m.Square == 0:
		return errors.New("it needs a coefficient for linear, root or square")
	}
	return checkUse(m.site(), m.Metric)
}

func (h Harmonisation) validate() error {
	switch {
	case !schema.Finite(h.Intercept+h.Slope).Valid || h.Slope <= 0:
		return fmt.Errorf("intercept and slope are %g and %g: use numbers, with a slope above 0", h.Intercept, h.Slope)
	case h.Site == schema.WristNondominant:
		return errors.New("the non-dominant wrist needs no conversion: give its coefficients in models")
	}
	return checkUse(h.Site, h.Metric)
}

func checkUse(site schema.Site, metric schema.Metric) error {
	if sites := slices.DeleteFunc(schema.AllSites(), schema.Site.Assumed); !slices.Contains(sites, site) {
		return fmt.Errorf("site is %q: use one of %v", site, sites)
	}
	if !metric.IsAcceleration() {
		return fmt.Errorf("metric is %s: use one that is measured in mg", metric)
	}
	return nil
}
