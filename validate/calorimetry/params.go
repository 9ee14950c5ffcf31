package calorimetry

import (
	"errors"
	"math"

	"github.com/actibeam/actibeam/internal/setting"
)

// Params holds the choices made in comparing cut-points with calorimetry.
type Params struct {
	WindowS              int64             `yaml:"window_s" json:"window_s" doc:"Seconds over which breaths and epochs are averaged; a multiple of the epoch"`
	RestActivities       []string          `yaml:"rest_activities" json:"rest_activities" doc:"Names of the resting test in the activity column; case, spaces, digits and punctuation do not matter"`
	RestFromMin          float64           `yaml:"rest_from_min" json:"rest_from_min" doc:"Minute of lying down at which the measurement of one MET starts"`
	RestToMin            float64           `yaml:"rest_to_min" json:"rest_to_min" doc:"Minute of lying down at which it ends"`
	RecoveryMin          float64           `yaml:"recovery_min" json:"recovery_min" doc:"Minutes after exercise within which a rest is a break, and no resting test; 0 takes every rest"`
	ClockCorrections     []ClockCorrection `yaml:"clock_corrections" json:"clock_corrections" doc:"Errors of the analyser's clock: each has fast_s, and may have participant_id and visit. Those that fit a visit are added up"`
	MeasuredModerateMET  float64           `yaml:"measured_moderate_met" json:"measured_moderate_met" doc:"Start of moderate activity, in METs of measured rest"`
	PredictedModerateMET float64           `yaml:"predicted_moderate_met" json:"predicted_moderate_met" doc:"Start of moderate activity, in METs of Schofield's prediction"`
	VigorousMET          float64           `yaml:"vigorous_met" json:"vigorous_met" doc:"Start of vigorous activity, in both kinds of MET"`
	Cutpoints            []string          `yaml:"cutpoints" json:"cutpoints" doc:"Sets of cut-points to test; if empty, van Loo's three on wrists, your own, and the set that the daily analysis uses"`
	EquivalenceShare     float64           `yaml:"equivalence_share" json:"equivalence_share" doc:"Margin of equivalence, as a share of the mean time by calorimetry"`
	BootstrapDraws       int               `yaml:"bootstrap_draws" json:"bootstrap_draws" doc:"Resamples of participants behind the bootstrap intervals; 0 for none"`
	Seed                 uint64            `yaml:"seed" json:"seed" doc:"Seed of the resampling"`
}

// DefaultParams follows van Loo et al. 2018.
func DefaultParams() Params {
	return Params{
		WindowS: 10,
		RestActivities: []string{
			"rest", "resting", "rest test", "resting test",
			"lying", "lying down", "lie down", "lying rest", "supine", "supine rest", "lying supine",
			"ree", "rmr", "bmr", "resting metabolic rate", "resting energy expenditure",
			"ruhe", "liegen",
		},
		RestFromMin:          7,
		RestToMin:            9,
		RecoveryMin:          30,
		MeasuredModerateMET:  3,
		PredictedModerateMET: 4,
		VigorousMET:          6,
		EquivalenceShare:     0.1,
		BootstrapDraws:       1000,
		Seed:                 1,
	}
}

// Validate names each setting that is wrong.
func (p Params) Validate() error {
	belowVigorous := func(key string, met float64) error {
		return setting.Need(met > 1 && met < p.VigorousMET, "%s is %g: it must lie between 1 and vigorous_met",
			key, met)
	}
	faults := []error{
		setting.Within("calorimetry.window_s", p.WindowS, 1, 300),
		setting.Need(len(p.RestActivities) > 0, "calorimetry.rest_activities is empty: name the resting test"),
		setting.Need(p.RestFromMin >= 0 && p.RestToMin > p.RestFromMin && p.RestToMin <= 240,
			"calorimetry.rest_from_min and rest_to_min are %g and %g: they must rise, from 0 to 240 at most",
			p.RestFromMin, p.RestToMin),
		setting.Need(p.VigorousMET > 1 && p.VigorousMET <= 30,
			"calorimetry.vigorous_met is %g: it must be above 1 and at most 30", p.VigorousMET),
		belowVigorous("calorimetry.measured_moderate_met", p.MeasuredModerateMET),
		belowVigorous("calorimetry.predicted_moderate_met", p.PredictedModerateMET),
		setting.Need(p.EquivalenceShare > 0 && p.EquivalenceShare < 1,
			"calorimetry.equivalence_share is %g: it must lie between 0 and 1 (0.1 is 10%%)", p.EquivalenceShare),
		setting.Within("calorimetry.bootstrap_draws", p.BootstrapDraws, 0, 100_000),
		setting.Within("calorimetry.recovery_min", p.RecoveryMin, 0, 1440),
	}
	for i, c := range p.ClockCorrections {
		const twoDaysS = 2 * 86400
		faults = append(faults, setting.Need(c.FastS != 0 && math.Abs(c.FastS) <= twoDaysS,
			"calorimetry.clock_corrections, entry %d: fast_s is %g: "+
				"give the seconds by which the clock was fast, up to two days", i+1, c.FastS))
	}
	return errors.Join(faults...)
}
