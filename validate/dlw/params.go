package dlw

import (
	"errors"
	"strings"
	"unicode"

	"github.com/actibeam/actibeam/internal/setting"
	"github.com/actibeam/actibeam/schema"
)

// Method is a way to find elimination rates and pool sizes.
type Method string

// The methods.
const (
	MultiPoint Method = "multi_point"
	TwoPoint   Method = "two_point"
)

// Equation is a way to turn rates and pools into carbon dioxide production.
type Equation string

// The equations.
const (
	Schoeller Equation = "schoeller"
	Speakman  Equation = "speakman"
)

// Params holds the choices made in working out the criterion.
type Params struct {
	Method             Method       `yaml:"method" json:"method" doc:"Rates and pools from enrichments: multi_point (log-linear fit) or two_point"`
	Equation           Equation     `yaml:"equation" json:"equation" doc:"Carbon dioxide production: schoeller (1986) or speakman (2021)"`
	FoodQuotient       float64      `yaml:"food_quotient" json:"food_quotient" doc:"Food quotient of someone whose diet is not given"`
	ThermogenesisShare float64      `yaml:"thermogenesis_share" json:"thermogenesis_share" doc:"Diet-induced thermogenesis as a share of total energy, when no diet is given"`
	SleepHours         float64      `yaml:"sleep_hours" json:"sleep_hours" doc:"Nightly sleep of someone with neither a diary nor detected sleep; resting energy is 5% lower in it"`
	EnoughWornHours    float64      `yaml:"enough_worn_hours" json:"enough_worn_hours" doc:"Worn hours with which a recording is compared even if it has too few valid days to be included; 0 takes included recordings only"`
	LongestGapDays     float64      `yaml:"longest_gap_days" json:"longest_gap_days" doc:"Days that may lie between a wear and the dates of the measurement; with 0 the two must overlap"`
	Maker              schema.Maker `yaml:"maker" json:"maker" doc:"Make to compare where two devices were worn at once at one site; if empty, the first in the alphabet"`
	Visit              string       `yaml:"visit" json:"visit" doc:"Visit by which each person enters the statistics; if empty, their first that has an estimate"`
	KeepOutliers       bool         `yaml:"keep_outliers" json:"keep_outliers" doc:"Use a sample that lies far from the line through the others; it is named either way"`
	SavedIndependent   bool         `yaml:"saved_equations_independent" json:"saved_equations_independent" doc:"Say that nobody in this study's DLW table helped to fit the saved equations, so that they are validated"`
}

// DefaultParams follows White et al. 2019.
func DefaultParams() Params {
	return Params{
		Method:             MultiPoint,
		Equation:           Schoeller,
		FoodQuotient:       0.85,
		ThermogenesisShare: 0.1,
		SleepHours:         8,
		EnoughWornHours:    72,
	}
}

// Validate names each setting that is wrong.
func (p Params) Validate() error {
	// A table of epochs may name any make, so only the form of the name can be checked.
	foreign := func(r rune) bool { return unicode.IsUpper(r) || !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return errors.Join(
		setting.OneOf("dlw.method", p.Method, MultiPoint, TwoPoint),
		setting.OneOf("dlw.equation", p.Equation, Schoeller, Speakman),
		setting.Need(!strings.ContainsFunc(string(p.Maker), foreign),
			"dlw.maker is %q: write it in small letters and with no spaces, as the recordings table does, "+
				"such as %s or %s", p.Maker, schema.ActiGraph, schema.Axivity),
		setting.Within("dlw.longest_gap_days", p.LongestGapDays, 0, 3660),
		setting.Within("dlw.food_quotient", p.FoodQuotient, 0.66, 1),
		setting.Within("dlw.thermogenesis_share", p.ThermogenesisShare, 0, 0.3),
		setting.Within("dlw.enough_worn_hours", p.EnoughWornHours, 0, 8784),
		setting.Within("dlw.sleep_hours", p.SleepHours, 0, 24),
	)
}
