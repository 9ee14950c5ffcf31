package timeuse

import (
	"errors"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// Params holds the choices of the analysis of time use, segments and rhythms.
type Params struct {
	DayTypes     []schema.DayType `yaml:"day_types" json:"day_types" doc:"Types of day to describe: wake_to_wake, midnight, onset_to_onset"`
	TrustedOnly  bool             `yaml:"trusted_nights_only" json:"trusted_nights_only" doc:"A day is valid only if the nights that start, end or lie in it are valid and not doubtful"`
	MinuteEpochs bool             `yaml:"minute_epochs" json:"minute_epochs" doc:"Average the epochs to minutes before classes and bouts are found. Fragmentation always uses minutes"`
	ClassRuns    bool             `yaml:"class_runs" json:"class_runs" doc:"Write each epoch's class to the table class_runs, which the recordings' pages show"`

	SedentaryBoutsMin     []int   `yaml:"sedentary_bouts_min" json:"sedentary_bouts_min" doc:"Lengths of sedentary bouts, in minutes"`
	SedentaryBoutFraction float64 `yaml:"sedentary_bout_fraction" json:"sedentary_bout_fraction" doc:"Share of a sedentary bout that must be sedentary"`
	LightBoutsMin         []int   `yaml:"light_bouts_min" json:"light_bouts_min" doc:"Lengths of light bouts, in minutes"`
	LightBoutFraction     float64 `yaml:"light_bout_fraction" json:"light_bout_fraction" doc:"Share of a light bout that must be light"`
	MVPABoutsMin          []int   `yaml:"mvpa_bouts_min" json:"mvpa_bouts_min" doc:"Lengths of MVPA bouts, in minutes"`
	MVPABoutFraction      float64 `yaml:"mvpa_bout_fraction" json:"mvpa_bout_fraction" doc:"Share of an MVPA bout that must be MVPA"`

	SegmentHours []float64 `yaml:"segment_hours" json:"segment_hours" doc:"Clock hours that divide each day into segments, such as [9, 15.5]; 0 and 24 are added"`

	DetectNaps     bool    `yaml:"detect_naps" json:"detect_naps" doc:"Take long inactivity by day for naps. A diary's naps are always used"`
	NapShortestMin float64 `yaml:"nap_shortest_min" json:"nap_shortest_min" doc:"Least length of a detected nap, in minutes"`
	NapLongestMin  float64 `yaml:"nap_longest_min" json:"nap_longest_min" doc:"Length that a detected nap must stay under, in minutes"`
	NapFromHour    float64 `yaml:"nap_from_hour" json:"nap_from_hour" doc:"Clock hour from which a detected nap may start"`
	NapToHour      float64 `yaml:"nap_to_hour" json:"nap_to_hour" doc:"Clock hour by which it must end"`
}

// SetDefaults follows GGIR. The limits for naps are those that its authors use for young children.
func (p *Params) SetDefaults() {
	*p = Params{
		DayTypes:              []schema.DayType{schema.WakeToWake, schema.MidnightToMidnight},
		ClassRuns:             true,
		SedentaryBoutsMin:     []int{30, 20, 10},
		SedentaryBoutFraction: 0.9,
		LightBoutsMin:         []int{10, 5, 1},
		LightBoutFraction:     0.8,
		MVPABoutsMin:          []int{10, 5, 1},
		MVPABoutFraction:      0.8,
		NapShortestMin:        30,
		NapLongestMin:         240,
		NapFromHour:           6,
		NapToHour:             18,
	}
}

// Limits on the lengths of bouts.
const (
	mostBoutLengths = 10
	longestBoutMin  = 360
)

// Validate names each setting that is wrong.
func (p *Params) Validate() error {
	var faults []error
	for i, dayType := range p.DayTypes {
		known := []schema.DayType{schema.WakeToWake, schema.MidnightToMidnight, schema.OnsetToOnset}
		if !slices.Contains(known, dayType) || slices.Contains(p.DayTypes[:i], dayType) {
			faults = append(faults, fmt.Errorf(
				"day_types has %q: use wake_to_wake, midnight or onset_to_onset, each once", dayType))
		}
	}
	for _, kind := range p.boutKinds() {
		faults = append(faults, kind.validate())
	}
	for _, hour := range p.SegmentHours {
		if !(hour >= 0 && hour <= 24) {
			faults = append(faults, fmt.Errorf("segment_hours has %g: use hours from 0 to 24, such as 8.5 for 08:30",
				hour))
		}
	}
	if !(p.NapShortestMin >= 1 && p.NapShortestMin < p.NapLongestMin && p.NapLongestMin <= 24*60) {
		faults = append(faults, fmt.Errorf(
			"nap_shortest_min and nap_longest_min are %g and %g: use 1 to 1440, with the first below the second",
			p.NapShortestMin, p.NapLongestMin))
	}
	if !(p.NapFromHour >= 0 && p.NapFromHour < p.NapToHour && p.NapToHour <= 36) {
		faults = append(faults, fmt.Errorf(
			"nap_from_hour and nap_to_hour are %g and %g: use 0 to 36, with the first below the second",
			p.NapFromHour, p.NapToHour))
	}
	return errors.Join(faults...)
}

// boutKind is the settings for the bouts of one behaviour.
type boutKind struct {
	behaviour  behaviour
	lengthsMin []int
	fraction   float64
}

// boutKinds lists the behaviours in the order in which their bouts are sought.
func (p *Params) boutKinds() []boutKind {
	return []boutKind{
		{mvpaBehaviour, p.MVPABoutsMin, p.MVPABoutFraction},
		{sedentaryBehaviour, p.SedentaryBoutsMin, p.SedentaryBoutFraction},
		{lightBehaviour, p.LightBoutsMin, p.LightBoutFraction},
	}
}

func (k boutKind) validate() error {
	var faults []error
	if !(k.fraction > 0 && k.fraction <= 1) {
		faults = append(faults, fmt.Errorf("%s_bout_fraction is %g: use more than 0, up to 1", k.behaviour, k.fraction))
	}
	lengths := slices.Compact(slices.Sorted(slices.Values(k.lengthsMin)))
	outside := slices.ContainsFunc(lengths, func(minutes int) bool { return minutes < 1 || minutes > longestBoutMin })
	if outside || len(lengths) < len(k.lengthsMin) || len(lengths) > mostBoutLengths {
		faults = append(faults, fmt.Errorf("%s_bouts_min is %v: use up to %d different lengths, from 1 to %d minutes",
			k.behaviour, k.lengthsMin, mostBoutLengths, longestBoutMin))
	}
	return errors.Join(faults...)
}
