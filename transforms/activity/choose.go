package activity

import (
	"fmt"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// Choice is the cut-point set for a recording, or why it has none.
type Choice struct {
	Set schema.Null[Set]
	// Reason says why there is no set.
	Reason string
	// Warnings say where the set is an imperfect fit.
	Warnings []string
}

// byAge names the sets to try when the user chose none. All adults share one
// set for each site: those made for older adults are so much lower that they
// would put a step in the middle of a cohort.
func byAge(ageYears schema.Float) []string {
	switch {
	case !ageYears.Valid || ageYears.Value >= 18:
		return []string{"hildebrand2014_adult_actigraph", Migueles2019}
	case ageYears.Value >= 6:
		return []string{"hildebrand2014_child_actigraph", "phillips2013"}
	}
	return []string{"roscoe2017"}
}

// Choose picks the first set that fits a track's site and whose metric it has:
// among the user's own and saved sets, then those named in Cutpoints, and if
// none of those is for the site, by the wearer's age (adult if it is unknown).
// A saved set serves only the age groups that it was made on.
// If Cutpoints names one of the user's sets, all that it names come first.
func (p Params) Choose(track schema.Track, ageYears schema.Float) Choice {
	var choice Choice
	var otherAges string
	if p.SavedCutpoints, otherAges = p.savedFor(track, ageYears); otherAges != "" {
		choice.warn("%s", otherAges)
	}
	sets := p.asked(track)
	asked := len(sets) > 0
	if !asked {
		sets = p.fitting(byAge(ageYears), track)
	}
	first := slices.IndexFunc(sets, func(set Set) bool { return track.Series.Has(set.Metric) })
	switch {
	case len(sets) == 0:
		return choice.refused("no cut-point set fits the site %s%s: name one in cutpoints, or give own_cutpoints",
			track.Site, atAge(ageYears))
	case first < 0:
		return choice.refused("the cut-point set %s needs %s, which the recording lacks",
			sets[0].Name, sets[0].Metric.Column())
	}
	set := sets[first]
	epochS := track.Series.EpochS()
	if epochS > max(set.EpochS, longestEpochS) {
		return choice.refused("epochs of %d s are too long for the cut-point set %s", epochS, set.Name)
	}
	choice.Set = schema.Known(set)
	if !asked && len(p.Cutpoints) > 0 {
		choice.warn("no set in cutpoints (%s) fits the site %s, so %s was used",
			strings.Join(p.Cutpoints, ", "), track.Site, set.Name)
	}
	if ageYears.Valid && !set.coversAge(ageYears.Value) {
		choice.warn("the cut-point set %s was used at age %g, outside the ages that it was made on",
			set.Name, ageYears.Value)
	}
	if epochS > max(set.EpochS, timeline.StepS) {
		choice.warn("the cut-point set %s was used on epochs of %d s, which smooth away short bursts of activity",
			set.Name, epochS)
	}
	return choice
}

// asked lists the sets that the user asked for and that fit a track, in order of preference.
func (p Params) asked(track schema.Track) []Set {
	named := p.fitting(p.Cutpoints, track)
	own := slices.Concat(p.OwnCutpoints, p.SavedCutpoints)
	own = slices.DeleteFunc(own, func(set Set) bool { return !set.Fits(track.Site, track.Side) })
	if slices.ContainsFunc(own, func(set Set) bool { return slices.Contains(p.Cutpoints, set.Name) }) {
		return append(named, own...)
	}
	return append(own, named...)
}

func (p Params) fitting(names []string, track schema.Track) []Set {
	var sets []Set
	for _, name := range names {
		if set, ok := p.Find(name, track.Site, track.Side); ok {
			sets = append(sets, set)
		}
	}
	return sets
}

func (c *Choice) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, fmt.Sprintf(format, args...))
}

func (c Choice) refused(format string, args ...any) Choice {
	c.Reason = fmt.Sprintf(format, args...)
	return c
}

func atAge(ageYears schema.Float) string {
	if !ageYears.Valid {
		return ""
	}
	return fmt.Sprintf(" at age %g", ageYears.Value)
}
