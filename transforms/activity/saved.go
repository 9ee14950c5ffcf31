package activity

import (
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// servesGroup reports whether a set was made on ages that reach into an age group, as far as they are known.
func (s Set) servesGroup(group schema.AgeGroup) bool {
	youngest := schema.AgeGroupOf(schema.Known(s.MinAgeYears))
	return youngest.FirstYear() <= group.FirstYear() && (s.MaxAgeYears == 0 || s.MaxAgeYears >= group.FirstYear())
}

// savedFor keeps the saved sets that were made on a wearer's age group, since an adult's
// thresholds can treble a child's MVPA. It returns a warning if the track's site loses all of its sets.
// A wearer of unknown age is taken for an adult, but keeps the other sets if none is for adults.
func (p Params) savedFor(track schema.Track, ageYears schema.Float) (kept []Set, warning string) {
	fits := func(set Set) bool { return set.Fits(track.Site, track.Side) }
	kept = slices.DeleteFunc(slices.Clone(p.SavedCutpoints), func(set Set) bool {
		return !set.servesGroup(schema.AgeGroupOf(ageYears))
	})
	first := slices.IndexFunc(p.SavedCutpoints, fits)
	if first < 0 || slices.ContainsFunc(kept, fits) {
		return kept, ""
	}
	set := p.SavedCutpoints[first]
	ages := fmt.Sprintf("ages %g to %g", set.MinAgeYears, set.MaxAgeYears)
	if set.MaxAgeYears == 0 {
		ages = fmt.Sprintf("ages from %g", set.MinAgeYears)
	}
	if !ageYears.Valid {
		return p.SavedCutpoints, fmt.Sprintf(
			"the saved cut-point set %s was made on %s, and the wearer's age is not known", set.Name, ages)
	}
	return kept, fmt.Sprintf(
		"the saved cut-point set %s was not used at age %g, outside the ages that it was made on (%s)",
		set.Name, ageYears.Value, ages)
}
