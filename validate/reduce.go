package validate

import (
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/validate/calorimetry"
	"github.com/actibeam/actibeam/validate/dlw"
)

// Sums is what [Analyse] needs of one visit of one participant.
type Sums struct {
	ParticipantID, Visit string
	// StartS is when the visit's first wear that is compared starts. It puts a participant's visits in order.
	StartS                       int64
	Sex                          schema.Sex
	AgeYears, HeightCm, WeightKg schema.Float
	DLW                          schema.Null[dlw.Sums]
	// DatedDLW is true if the doubly labelled water has a date. If no wear overlaps it, MissedDLW says so.
	DatedDLW  bool
	MissedDLW string
	// Calorimetry is unknown if the participant has no breaths, or if RestOnly is true.
	Calorimetry schema.Null[calorimetry.Sums]
	// RestOnly is true if the breaths are resting tests and nothing else.
	RestOnly bool
}

// Reduced is one participant's rows, and their part in the cohort's.
type Reduced struct {
	Sums Sums
	// Energy holds the estimates of the study's own equations.
	Energy     []schema.EnergyEstimate
	EnergyDays []schema.EnergyDay
	Criteria   []schema.DLWCriterion
	Isotopes   []schema.DLWIsotope
	Samples    []schema.DLWSample
	Overlaps   []schema.DLWOverlap
	Lags       []schema.CalorimetryLag
	Rests      []schema.CalorimetryRest
	Windows    []schema.CalorimetryWindow
	Exclusions []schema.Exclusion
	Notices    []schema.Notice
}

// Frames gives the rows of each table.
func (r Reduced) Frames() []schema.Frame {
	return []schema.Frame{
		schema.Energy.Frame(r.Energy),
		schema.EnergyDays.Frame(r.EnergyDays),
		schema.DLWCriteria.Frame(r.Criteria),
		schema.DLWIsotopes.Frame(r.Isotopes),
		schema.DLWSamples.Frame(r.Samples),
		schema.DLWOverlaps.Frame(r.Overlaps),
		schema.CalorimetryRests.Frame(r.Rests),
		schema.CalorimetryWindows.Frame(r.Windows),
		schema.CalorimetryLags.Frame(r.Lags),
		schema.Exclusions.Frame(r.Exclusions),
		schema.Notices.Frame(r.Notices),
	}
}

// Applies reports whether a person has a criterion. [Reduce] gives nothing for anyone else.
func Applies(person schema.Person) bool { return person.DLW.Valid || len(person.Breaths) > 0 }

// Reduce sets the criteria of one person's visit beside its wears, which
// [daily.Analyse] has worked through and of which there may be none. The
// harmonisations should have been fitted on the people without doubly labelled
// water. What cannot be used is named in the exclusions.
func Reduce(
	params Params, dailyParams daily.Params, person schema.Person, days daily.Result, fitted []schema.Harmonisation,
) Reduced {
	r := Reduced{Sums: Sums{
		ParticipantID: person.ID,
		Visit:         person.Visit,
		Sex:           person.Sex,
		AgeYears:      person.AgeYears,
		HeightCm:      person.HeightCm,
		WeightKg:      person.WeightKg,
		RestOnly:      calorimetry.RestOnly(params.Calorimetry, person.Breaths),
	}}
	if person.DLW.Valid {
		r.reduceDLW(params, dailyParams.Energy, person, days, fitted)
	}
	if len(person.Breaths) > 0 && !r.Sums.RestOnly {
		r.reduceCalorimetry(params.Calorimetry, dailyParams.Activity, person, days.Timelines)
	}
	return r
}

func (r *Reduced) exclude(who schema.Origin, analysis, reason string) {
	r.Exclusions = append(r.Exclusions, schema.Exclusion{Origin: who, Analysis: analysis, Reason: reason})
}
