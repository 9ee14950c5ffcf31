package calibrate

import (
	"errors"
	"fmt"

	"github.com/actibeam/actibeam/schema"
)

// Params are the settings of auto-calibration.
type Params struct {
	Enabled     bool    `yaml:"enabled" json:"enabled" doc:"Calibrate each recording against gravity (van Hees 2014)"`
	Temperature bool    `yaml:"temperature" json:"temperature" doc:"Fit a temperature term where the device measures temperature"`
	StillSDMg   float64 `yaml:"still_sd_mg" json:"still_sd_mg" doc:"A 10-second window is still if every axis has an SD under this, in mg"`
	MinWindows  int     `yaml:"min_windows" json:"min_windows" doc:"Fewest still windows to fit a calibration from"`
	SphereG     float64 `yaml:"sphere_g" json:"sphere_g" doc:"Each axis needs still windows beyond this on both sides of zero, in g"`
	// Supplied holds, by device serial number, the coefficients to use for a
	// recording that cannot be calibrated from its own data.
	Supplied map[string]schema.Calibration `yaml:"-" json:"supplied,omitempty"`
}

// DefaultParams returns GGIR's choices.
func DefaultParams() Params {
	return Params{Enabled: true, Temperature: true, StillSDMg: 13, MinWindows: 10, SphereG: 0.3}
}

// Validate checks the settings.
func (p Params) Validate() error {
	switch {
	case !(p.StillSDMg > 0 && p.StillSDMg <= 200):
		return errors.New("calibration: still_sd_mg must be above 0 and at most 200")
	case p.MinWindows < 10:
		return errors.New("calibration: min_windows must be at least 10, since up to nine coefficients are fitted")
	case !(p.SphereG > 0 && p.SphereG < 1):
		return errors.New("calibration: sphere_g must lie between 0 and 1")
	}
	for serial, c := range p.Supplied {
		if !plausible(c) {
			return fmt.Errorf("calibration: the coefficients for device %q are implausible: "+
				"gains must be within %g of 1, offsets within %g g and slopes within %g g/°C",
				serial, maxGainError, maxOffsetG, maxSlopeGPerC)
		}
	}
	return nil
}

// No working sensor is further off than this.
const (
	maxGainError  = 0.25
	maxOffsetG    = 0.5
	maxSlopeGPerC = 0.05
)

func plausible(c schema.Calibration) bool {
	within := func(x, limit float64) bool { return x >= -limit && x <= limit }
	for axis := range 3 {
		if !within(c.Gain[axis]-1, maxGainError) ||
			!within(c.OffsetG[axis], maxOffsetG) ||
			!within(c.SlopeGPerC[axis], maxSlopeGPerC) {
			return false
		}
	}
	return within(c.ReferenceC, 100)
}
