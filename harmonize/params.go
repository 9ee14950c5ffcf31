package harmonize

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/actibeam/actibeam/harmonize/internal/cutpoint"
	"github.com/actibeam/actibeam/harmonize/spm"
	"github.com/actibeam/actibeam/internal/setting"
	"github.com/actibeam/actibeam/schema"
)

// Params are the choices of the analyses between sites.
type Params struct {
	Window       Duration        `yaml:"window" json:"window" doc:"Length of the clock windows on which sites are joined, such as 5m or 30s"`
	Metrics      []schema.Metric `yaml:"metrics" json:"metrics" doc:"Metrics to compare between sites, where the recordings have them"`
	IncludedOnly bool            `yaml:"included_only" json:"included_only" doc:"Keep comparability and the cut-point search to included recordings; otherwise one valid day is enough"`
	OwnDays      bool            `yaml:"own_days" json:"own_days" doc:"Compare sites over each site's own valid days, and not only over the dates that are valid at both"`
	ApplyOwnMaps bool            `yaml:"apply_own_maps" json:"apply_own_maps" doc:"Apply the study's own equipercentile maps to the people who lack a site; their epochs are read a second time"`

	Regression    RegressionParams    `yaml:"regression" json:"regression" doc:"The equations between sites"`
	Join          JoinParams          `yaml:"join" json:"join" doc:"Checks that a person's recordings belong together"`
	Comparability ComparabilityParams `yaml:"comparability" json:"comparability" doc:"Means, shared variance, profiles and SPM"`
	Search        SearchParams        `yaml:"search" json:"search" doc:"The cut-point search"`
	Imputation    ImputationParams    `yaml:"imputation" json:"imputation" doc:"Draws of the harmonised means, for multiple imputation"`

	// Saved holds the harmonisation table of an earlier run. Each of its
	// equations is applied to the recordings at its from_site.
	Saved []schema.Harmonisation `yaml:"-" json:"saved,omitempty" doc:"Equations of an earlier run"`
	// SavedErrors holds that run's harmonisation_errors table, which gives the predictions their errors.
	SavedErrors []schema.HarmonisationError `yaml:"-" json:"saved_errors,omitempty" doc:"Errors of those equations"`
	// SavedMaps are for a [Mapper].
	SavedMaps []Map `yaml:"-" json:"saved_maps,omitempty" doc:"Equipercentile maps of an earlier run"`
}

// ImputationParams are the choices of the draws for multiple imputation.
type ImputationParams struct {
	Draws int    `yaml:"draws" json:"draws" doc:"Draws of each harmonised mean, such as 20; 0 for none"`
	Seed  uint64 `yaml:"seed" json:"seed" doc:"Seed of the draws; give the same one to cohorts that are to be pooled"`
}

// RegressionParams are the choices of the mixed models.
type RegressionParams struct {
	Method        string  `yaml:"method" json:"method" doc:"reml or ml"`
	RandomSlope   bool    `yaml:"random_slope" json:"random_slope" doc:"Give each participant a slope as well as an intercept"`
	MinJointHours float64 `yaml:"min_joint_hours" json:"min_joint_hours" doc:"Hours of joined windows that a participant needs for a pair of sites"`
	WithoutDLW    bool    `yaml:"without_dlw" json:"without_dlw" doc:"Leave people with doubly labelled water out of the harmonisation table"`
}

// JoinParams are the choices of the checks on the join.
type JoinParams struct {
	MaxOffset      Duration `yaml:"max_offset" json:"max_offset" doc:"Largest difference between two clocks to look for"`
	CorrectClocks  bool     `yaml:"correct_clocks" json:"correct_clocks" doc:"Remove the estimated offset and drift before joining"`
	MinCorrelation float64  `yaml:"min_correlation" json:"min_correlation" doc:"Flag a recording whose movement correlates less than this with all of the person's others"`
	ExcludeFlagged bool     `yaml:"exclude_flagged" json:"exclude_flagged" doc:"Leave flagged recordings out of the analyses between sites"`
}

// ComparabilityParams are the choices of the comparisons between sites and metrics.
type ComparabilityParams struct {
	WithoutValidation bool    `yaml:"without_validation" json:"without_validation" doc:"Leave the manifest's validation sample out"`
	SPMTest           string  `yaml:"spm_test" json:"spm_test" doc:"paired, two_sample_equal_variance or two_sample_unequal_variance"`
	SPMAlpha          float64 `yaml:"spm_alpha" json:"spm_alpha" doc:"Two-tailed significance level of SPM"`
}

// SearchParams are the choices of the cut-point search.
type SearchParams struct {
	ReferenceSite       schema.Site     `yaml:"reference_site" json:"reference_site" doc:"The site whose thresholds are translated"`
	ReferenceMetric     schema.Metric   `yaml:"reference_metric" json:"reference_metric" doc:"The metric of those thresholds"`
	ReferenceThresholds []float64       `yaml:"reference_thresholds" json:"reference_thresholds" doc:"Where light, moderate and vigorous activity start there, in mg or counts per 5 s"`
	ReferenceByAge      bool            `yaml:"reference_by_age" json:"reference_by_age" doc:"Unless reference_thresholds is given, search children apart from adults, from the published thresholds for children"`
	Sites               []schema.Site   `yaml:"sites" json:"sites" doc:"Sites to find thresholds for; empty for all"`
	Metrics             []schema.Metric `yaml:"metrics" json:"metrics" doc:"Metrics to find thresholds for; empty for all that are compared"`
	Period              string          `yaml:"period" json:"period" doc:"waking, 24h, or auto: waking if the sleep of at least half of the people is known"`
	Rule                string          `yaml:"rule" json:"rule" doc:"concordance (the best on a wide grid), migueles2019 (the paper's rule on offsets) or sedentary_first"`

	StepMg     float64 `yaml:"step_mg" json:"step_mg" doc:"Step and lowest threshold of the wide grid"`
	MaxMg      float64 `yaml:"max_mg" json:"max_mg" doc:"Highest threshold of the wide grid"`
	StepCounts float64 `yaml:"step_counts" json:"step_counts" doc:"Step of the wide grid for counts per 5 s"`
	MaxCounts  float64 `yaml:"max_counts" json:"max_counts" doc:"Highest threshold of the wide grid for counts per 5 s"`
	StepMIMS   float64 `yaml:"step_mims" json:"step_mims" doc:"Step of the wide grid for MIMS per 5 s"`
	MaxMIMS    float64 `yaml:"max_mims" json:"max_mims" doc:"Highest threshold of the wide grid for MIMS per 5 s"`

	Offsets []float64 `yaml:"offsets" json:"offsets" doc:"What the paper's rule adds to each reference threshold"`
	TieMin  float64   `yaml:"tie_min" json:"tie_min" doc:"In the paper's rule, errors within this many minutes of the smallest are tied"`

	Draws int    `yaml:"draws" json:"draws" doc:"Bootstrap resamples of participants; 0 for no intervals"`
	Folds int    `yaml:"folds" json:"folds" doc:"Folds of participants, used when the manifest has no validation sample; 0 for none"`
	Seed  uint64 `yaml:"seed" json:"seed" doc:"Seed of the bootstrap"`
}

// DefaultParams returns the default choices.
func DefaultParams() Params {
	return Params{
		Window:        Duration(5 * time.Minute),
		Metrics:       append(schema.IntensityMetrics(), schema.Steps),
		Regression:    RegressionParams{Method: "reml"},
		Join:          JoinParams{MaxOffset: Duration(14 * time.Hour), MinCorrelation: 0.3},
		Comparability: ComparabilityParams{SPMTest: "paired", SPMAlpha: 0.05},
		Imputation:    ImputationParams{Seed: 1},
		Search: SearchParams{
			ReferenceSite:       schema.WristNondominant,
			ReferenceMetric:     schema.ENMO,
			ReferenceThresholds: slices.Clone(adultThresholds),
			ReferenceByAge:      true,
			Period:              periodAuto,
			Rule:                "concordance",
			StepMg:              1,
			MaxMg:               1500,
			StepCounts:          2,
			MaxCounts:           5000,
			StepMIMS:            defaultStepMIMS,
			MaxMIMS:             defaultMaxMIMS,
			Offsets:             []float64{0, 5, 10},
			TieMin:              0.5,
			Draws:               200,
			Folds:               10,
			Seed:                1,
		},
	}
}

// The limits that keep a mistyped setting from taking all the memory.
const (
	maxThresholds  = 10_000
	maxOffsets     = 50
	maxReplicates  = 2000
	maxImputations = 1000
	day            = Duration(24 * time.Hour)
)

// Validate names every setting that is wrong.
func (p Params) Validate() error {
	return errors.Join(
		setting.Need(p.Window.wholeSeconds() && p.Window > 0 && day%p.Window == 0,
			"window is %s: it must be whole seconds that divide a day, such as 30s, 1m or 5m", p.Window),
		setting.Need(len(p.Metrics) > 0, "metrics is empty: name at least one"),
		onlyAmounts("metrics", p.Metrics),
		setting.OneOf("regression.method", p.Regression.Method, "reml", "ml"),
		setting.Within("regression.min_joint_hours", p.Regression.MinJointHours, 0, 1e6),
		setting.Need(p.Join.MaxOffset >= Duration(time.Minute) && p.Join.MaxOffset <= 7*day,
			"join.max_offset is %s: it must be from 1m to 168h", p.Join.MaxOffset),
		setting.Within("join.min_correlation", p.Join.MinCorrelation, 0, 1),
		setting.OneOf("comparability.spm_test", spm.Test(p.Comparability.SPMTest), spm.Paired, spm.EqualVariance,
			spm.UnequalVariance),
		setting.Within("comparability.spm_alpha", p.Comparability.SPMAlpha, 1e-6, 0.5),
		onlyAmounts("search", append([]schema.Metric{p.Search.ReferenceMetric}, p.Search.Metrics...)),
		p.Search.validate(),
		setting.Within("imputation.draws", p.Imputation.Draws, 0, maxImputations),
		validateSaved(p.Saved),
		validateMaps(p.SavedMaps),
	)
}

func (p SearchParams) validate() error {
	t := p.ReferenceThresholds
	faults := []error{
		setting.OneOf("search.reference_site", p.ReferenceSite, schema.AllSites()...),
		setting.Need(len(t) == 3 && 0 < t[0] && t[0] < t[1] && t[1] < t[2] && !math.IsInf(t[2], 0),
			"search.reference_thresholds is %v: it must be three rising values above 0, such as [45, 100, 430]", t),
		setting.OneOf("search.period", p.Period, periodAuto, periodWaking, periodAll),
		setting.OneOf("search.rule", cutpoint.Rule(p.Rule), cutpoint.Concordance, cutpoint.Migueles2019,
			cutpoint.SedentaryFirst),
		validateGrid("mg", p.StepMg, p.MaxMg),
		validateGrid("counts", p.StepCounts, p.MaxCounts),
		validateGrid("mims", cmp.Or(p.StepMIMS, defaultStepMIMS), cmp.Or(p.MaxMIMS, defaultMaxMIMS)),
		setting.Need(len(p.Offsets) > 0 && len(p.Offsets) <= maxOffsets,
			"search.offsets must have from 1 to %d values", maxOffsets),
		setting.Within("search.tie_min", p.TieMin, 0, 1440),
		setting.Within("search.draws", p.Draws, 0, maxReplicates),
		setting.Within("search.folds", p.Folds, 0, maxReplicates),
		setting.Need(p.Folds != 1, "search.folds is 1: use 0 for none, or at least 2"),
	}
	for _, site := range p.Sites {
		faults = append(faults, setting.OneOf("search.sites", site, schema.AllSites()...))
	}
	for _, offset := range p.Offsets {
		faults = append(faults, setting.Within("search.offsets", offset, -1e5, 1e5))
	}
	if err := errors.Join(faults...); err != nil || cutpoint.Rule(p.Rule) == cutpoint.Concordance {
		return err
	}
	for _, group := range searchedGroups {
		if err := validateOffsets(p.Offsets, p.thresholds(group)); err != nil {
			return err
		}
	}
	return nil
}

func validateOffsets(offsets, thresholds []float64) error {
	if thresholds == nil {
		return nil
	}
	spread := slices.Max(offsets) - slices.Min(offsets)
	narrowest := min(thresholds[1]-thresholds[0], thresholds[2]-thresholds[1])
	return setting.Need(thresholds[0]+slices.Min(offsets) > 0 && spread < narrowest,
		"search.offsets is %v: added to %v they must keep the three thresholds above 0 and in order",
		offsets, thresholds)
}

func validateGrid(unit string, step, highest float64) error {
	return setting.Need(step > 0 && highest >= 3*step && highest/step <= maxThresholds,
		"search.step_%s is %g and search.max_%[1]s is %[3]g: they must give from 3 to %d thresholds",
		unit, step, highest, maxThresholds)
}

func validateSaved(saved []schema.Harmonisation) error {
	for i, a := range saved {
		if slices.ContainsFunc(saved[:i], func(b schema.Harmonisation) bool {
			return a.Conversion() == b.Conversion()
		}) {
			return fmt.Errorf("the saved equations give %s twice: keep one", inWords(a.Conversion()))
		}
	}
	return nil
}

// onlyAmounts refuses a setting that holds an angle or a class, which sites cannot be compared on.
func onlyAmounts(setting string, metrics []schema.Metric) error {
	for _, metric := range metrics {
		if !metric.IsAmount() {
			return fmt.Errorf("%s cannot hold %s, which is not an amount of movement", setting, metric)
		}
	}
	return nil
}
