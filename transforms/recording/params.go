package recording

import (
	"errors"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/calibrate"
	"github.com/actibeam/actibeam/transforms/metrics"
	"github.com/actibeam/actibeam/transforms/wear"
)

// Params are the settings that decide a recording's epochs.
type Params struct {
	EpochS      int              `yaml:"epoch" json:"epoch" doc:"Length of an epoch, from 1 to 60 seconds"`
	Metrics     []schema.Metric  `yaml:"metrics" json:"metrics" doc:"Metrics to work out; mims, angle_x and angle_y can be added. The other columns are null"`
	Filters     metrics.Filters  `yaml:"filters" json:"filters" doc:"Cut-offs of the fourth-order Butterworth filters"`
	Calibration calibrate.Params `yaml:"calibration" json:"calibration" doc:"Auto-calibration"`
	Wear        wear.Params      `yaml:"wear" json:"wear" doc:"Non-wear and clipping"`
	Steps       StepParams       `yaml:"steps" json:"steps" doc:"Counting of steps"`
}

// DefaultParams returns current GGIR's choices, with every metric but those that are given only on request.
func DefaultParams() Params {
	return Params{
		EpochS:      5,
		Metrics:     schema.DefaultMetrics(),
		Filters:     metrics.DefaultFilters(),
		Calibration: calibrate.DefaultParams(),
		Wear:        wear.DefaultParams(),
		Steps:       StepParams{Wrist: OwnCounter},
	}
}

// Validate checks the settings.
func (p Params) Validate() error {
	var errs []error
	if p.EpochS < 1 || p.EpochS > 60 {
		errs = append(errs, fmt.Errorf("epoch: %d is outside 1 to 60 seconds", p.EpochS))
	}
	if len(p.Metrics) == 0 {
		errs = append(errs, errors.New("metrics: name at least one"))
	}
	errs = append(errs, p.Filters.Validate(), p.Calibration.Validate(), p.Wear.Validate(), p.Steps.Validate())
	return errors.Join(errs...)
}

// at returns the settings without the metrics that a site cannot give: only a thigh has a posture.
func (p Params) at(site schema.Site) Params {
	if site != schema.Thigh {
		isPosture := func(metric schema.Metric) bool { return metric == schema.Posture }
		p.Metrics = slices.DeleteFunc(slices.Clone(p.Metrics), isPosture)
	}
	return p
}

func (p Params) wants(metric schema.Metric) bool { return slices.Contains(p.Metrics, metric) }

// needs reports whether a metric was asked for, or is a component of one that was.
func (p Params) needs(metric schema.Metric) bool {
	return slices.ContainsFunc(p.Metrics, func(wanted schema.Metric) bool {
		return wanted == metric || slices.Contains(wanted.Components(), metric)
	})
}
