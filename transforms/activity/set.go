package activity

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// Intensity is a band of physical activity.
type Intensity uint8

// The intensities, in rising order.
const (
	Sedentary Intensity = iota
	Light
	Moderate
	Vigorous
)

// Set is the cut-points for one metric at one site. Sets that were published
// together share a name. A number that is 0 was not given.
type Set struct {
	Name       string        `yaml:"name" json:"name" doc:"Name of the set in the output"`
	Metric     schema.Metric `yaml:"metric" json:"metric" doc:"The metric that it classifies (enmo if left out)"`
	Site       schema.Site   `yaml:"site,omitempty" json:"site,omitempty" doc:"The site that it is for (every site if left out)"`
	LightMg    float64       `yaml:"light_mg,omitempty" json:"light_mg,omitempty" doc:"Where light activity starts; for counts, in counts per epoch_s"`
	ModerateMg float64       `yaml:"moderate_mg,omitempty" json:"moderate_mg,omitempty" doc:"Where moderate activity starts"`
	VigorousMg float64       `yaml:"vigorous_mg,omitempty" json:"vigorous_mg,omitempty" doc:"Where vigorous activity starts"`

	ModerateExclusive bool `yaml:"moderate_exclusive,omitempty" json:"moderate_exclusive,omitempty" doc:"A value equal to moderate_mg is light"`
	VigorousExclusive bool `yaml:"vigorous_exclusive,omitempty" json:"vigorous_exclusive,omitempty" doc:"A value equal to vigorous_mg is moderate"`

	EpochS      int64   `yaml:"epoch_s,omitempty" json:"epoch_s,omitempty" doc:"Epoch length that it was made for (for counts, 5 if left out)"`
	MinAgeYears float64 `yaml:"min_age_years,omitempty" json:"min_age_years,omitempty" doc:"Age of the youngest people that it was made on"`
	MaxAgeYears float64 `yaml:"max_age_years,omitempty" json:"max_age_years,omitempty" doc:"Age of the oldest"`
	Ages        string  `yaml:"ages,omitempty" json:"ages,omitempty" doc:"Their ages, in words"`
	Device      string  `yaml:"device,omitempty" json:"device,omitempty" doc:"The device that it was made with"`
	Citation    string  `yaml:"citation,omitempty" json:"citation,omitempty" doc:"Where it was published"`
}

// Thresholds holds the least value that is light, moderate and vigorous. One that is not given is NaN.
type Thresholds [3]float64

// Thresholds returns the set's thresholds for epochs of epochS seconds, which matters only for counts.
func (s Set) Thresholds(epochS int64) Thresholds {
	least := Thresholds{s.LightMg, s.ModerateMg, s.VigorousMg}
	for i, exclusive := range [...]bool{false, s.ModerateExclusive, s.VigorousExclusive} {
		if timeline.IsCounts(s.Metric) {
			least[i] = least[i] * float64(epochS) / float64(cmp.Or(s.EpochS, timeline.StepS))
		}
		switch {
		case least[i] == 0:
			least[i] = math.NaN()
		case exclusive:
			least[i] = math.Nextafter(least[i], math.Inf(1))
		}
	}
	return least
}

// Classify returns the highest intensity whose threshold a value reaches. With
// no light threshold, all that is below moderate is Sedentary. So is NaN.
func (t Thresholds) Classify(value float64) Intensity {
	intensity := Vigorous
	for intensity > Sedentary && !(value >= t[intensity-1]) {
		intensity--
	}
	return intensity
}

// Fits reports whether the set is for a device at a site, on a side of the body
// that may be unknown. An unknown site or dominance is taken as the non-dominant wrist.
func (s Set) Fits(site schema.Site, side schema.Side) bool {
	switch s.Site {
	case "", site:
		return true
	case schema.WristLeft, schema.WristRight:
		_, setSide := s.Site.Place("")
		return site.IsWrist() && side == setSide
	}
	return s.Site == schema.WristNondominant && site.Assumed()
}

// coversAge reports whether an age lies among those that the set was made on, as far as they are known.
func (s Set) coversAge(ageYears float64) bool {
	return ageYears >= s.MinAgeYears && (s.MaxAgeYears == 0 || math.Floor(ageYears) <= s.MaxAgeYears)
}

// Validate says what is wrong with a user's set.
func (s Set) Validate() error {
	switch {
	case s.Name == "":
		return errors.New("it needs a name")
	case !s.Metric.IsAmount():
		return fmt.Errorf("the %s is not a measure of intensity", s.Metric.Label())
	case s.Site != "" && !slices.Contains(schema.AllSites(), s.Site):
		return fmt.Errorf("site is %q: use one of %v", s.Site, schema.AllSites())
	case s.EpochS < 0:
		return fmt.Errorf("epoch_s is %d: use a number of seconds", s.EpochS)
	}
	var highest float64
	for _, threshold := range []float64{s.LightMg, s.ModerateMg, s.VigorousMg} {
		if threshold != 0 && (!(threshold > highest) || math.IsInf(threshold, 0)) {
			return fmt.Errorf("light_mg, moderate_mg and vigorous_mg are %g, %g and %g: they must be positive and rise",
				s.LightMg, s.ModerateMg, s.VigorousMg)
		}
		highest = max(highest, threshold)
	}
	if highest == 0 {
		return errors.New("it needs light_mg, moderate_mg or vigorous_mg")
	}
	return nil
}
