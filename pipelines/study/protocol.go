package study

import (
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/transforms/wear"
)

// Protocol names a paper whose processing choices a study follows. The zero value follows current GGIR.
type Protocol string

// The protocols.
const (
	Migueles2019 Protocol = "migueles2019"
	VanLoo2018   Protocol = "vanloo2018"
	White2019    Protocol = "white2019"
)

// Protocols lists the protocols.
func Protocols() []Protocol { return []Protocol{Migueles2019, VanLoo2018, White2019} }

// UnmarshalText reads a protocol's name in any case or spacing, or "default".
func (p *Protocol) UnmarshalText(text []byte) error {
	name := Protocol(cell.Key(string(text)))
	if name == "default" {
		name = ""
	}
	if name != "" && !slices.Contains(Protocols(), name) {
		return fmt.Errorf("%q is not a protocol: use %s, %s or %s", text, Migueles2019, VanLoo2018, White2019)
	}
	*p = name
	return nil
}

// Settings returns the default settings, changed to every choice that the protocol's paper states.
func (p Protocol) Settings() Settings {
	s := DefaultSettings()
	s.Protocol = p
	switch p {
	case Migueles2019:
		s.followMigueles()
	case VanLoo2018:
		s.followVanLoo()
	case White2019:
		s.followWhite()
	}
	return s
}

// Each protocol states its choices even where they are the default's, so that it outlives a change of default.

func (s *Settings) followMigueles() {
	r := &s.Recording
	r.EpochS = 5
	r.Filters.LFENMOHz = 20
	r.Metrics = []schema.Metric{
		schema.ENMO, schema.LFENMO, schema.MAD, schema.AngleZ,
		schema.CountsX, schema.CountsY, schema.CountsZ, schema.CountsVM,
	}
	r.Calibration.Enabled = true
	r.Wear.Rule = wear.Migueles2019
	r.Wear.ClipG = 5.5

	d := &s.Daily
	d.Days.ValidHours = 16
	d.Days.MinValidDays = 4
	d.Days.Impute = true
	d.Sleep.ShareWrist = true
	d.Activity.Cutpoints = []string{activity.Migueles2019}

	h := &s.Harmonisation
	h.IncludedOnly = true
	h.Comparability.WithoutValidation = true
	h.Comparability.SPMAlpha = 0.05
	h.Search.Rule = "migueles2019"
	h.Search.Offsets = []float64{0, 5, 10}
	h.Search.TieMin = 0.5
	h.Search.ReferenceSite = schema.WristNondominant
	h.Search.ReferenceMetric = schema.ENMO
	h.Search.ReferenceThresholds = []float64{45, 100, 430}
	h.Search.ReferenceByAge = false
	h.Search.Sites = []schema.Site{schema.WristDominant}
	h.Search.Metrics = []schema.Metric{schema.ENMO}
}

func (s *Settings) followVanLoo() {
	r := &s.Recording
	r.EpochS = 1
	r.Filters.BFENLowHz = 0.2
	r.Filters.BFENHighHz = 15
	r.Metrics = []schema.Metric{schema.ENMO, schema.ENMOa, schema.BFEN}
	r.Wear.Rule = wear.NoRule
	r.Wear.DiscardDoubtful = false // The visits were supervised.

	s.Daily.Energy.Resting = energy.Schofield
	s.Daily.Activity.Cutpoints = []string{"hildebrand2014_child_geneactiv"}

	c := &s.Validation.Calorimetry
	c.WindowS = 10
	c.RestFromMin = 7
	c.RestToMin = 9
	c.EquivalenceShare = 0.1
	c.MeasuredModerateMET = 3
	c.PredictedModerateMET = 4
	c.VigorousMET = 6
}

func (s *Settings) followWhite() {
	r := &s.Recording
	r.EpochS = 5
	r.Filters.HPFVMHz = 0.2
	r.Metrics = []schema.Metric{schema.ENMO, schema.HPFVM, schema.AngleZ}
	r.Calibration.Enabled = true
	r.Calibration.Temperature = false
	r.Wear.Rule = wear.White2019
	r.Wear.DiscardDoubtful = false

	d := &s.Daily
	d.Days.MinValidDays = 0
	d.Days.MinWornHours = 72
	d.Energy.Resting = energy.Henry
	d.Energy.DiurnalAdjustment = true

	h := &s.Harmonisation
	h.Window = harmonize.Duration(5 * time.Minute)
	h.Regression.MinJointHours = 72
	h.Regression.WithoutDLW = true
}
