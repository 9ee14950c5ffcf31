package dlw

import (
	"errors"
	"fmt"

	"github.com/actibeam/actibeam/internal/traits"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// The names of this package's analyses in the exclusions and analyses tables.
const (
	Analysis            = "dlw"
	SensitivityAnalysis = "dlw_sensitivity"
	// Activity energy alone, when total energy could still be compared.
	activityAnalysis = "dlw_aee"
)

// Participant is all that [Criterion] needs to know of one person.
type Participant struct {
	schema.Person
	// BreathREEMJDay holds each visit's resting energy from breath data.
	BreathREEMJDay []float64
	// DetectedSleepHours is the mean over the nights of their recordings.
	DetectedSleepHours schema.Float
}

// Measured is one participant's criterion, with its workings.
type Measured struct {
	Criterion  schema.DLWCriterion
	Isotopes   []schema.DLWIsotope
	Samples    []schema.DLWSample
	Exclusions []schema.Exclusion
	Notices    []schema.Notice
}

// Criterion gives total and activity energy. Values that were given are used
// as they are. Otherwise the total comes from the isotopes, and activity
// energy is the total less resting energy and diet-induced thermogenesis.
// Whatever cannot be worked out is null, and named in the exclusions.
func Criterion(params Params, p Participant) Measured {
	p.WeightKg = weight(p.Person)
	m := Measured{Criterion: schema.DLWCriterion{ParticipantID: p.ID, Visit: p.Visit, WeightKg: p.WeightKg}}
	c, data := &m.Criterion, p.DLW.Value
	var fromIsotopes schema.DLWIsotope
	err := errors.New("neither total energy expenditure nor doses and enrichments are given")
	if len(data.Samples)+len(data.Baselines) > 0 || data.Deuterium.Valid || data.Oxygen18.Valid {
		fromIsotopes, err = m.workIsotopes(params, p.Person)
	}
	if fat := traits.BodyFatPercent(p.Person); fat.Valid {
		c.BodyFatPercent = fat
		c.BodyFatSource = "given"
	}
	switch {
	case data.TEEMJDay.Valid:
		c.TEEMJDay = data.TEEMJDay
		c.TEESource = "given"
		err = checkTotal(data.TEEMJDay.Value)
	case err == nil:
		c.TEEMJDay = fromIsotopes.TEEMJDay
		c.TEESource = "isotopes"
		c.TEESE = fromIsotopes.TEESE
	case data.AEEKJDayKg.Valid:
		c.Reason = err.Error()
		err = nil
	}
	if given := data.AEEKJDayKg; err == nil && given.Valid && (given.Value < -50 || given.Value > 400) {
		err = fmt.Errorf(
			"activity energy is %g, which cannot be kJ/day/kg: it may not be per kg, or be in another unit",
			given.Value)
	}
	if err != nil {
		m.Criterion = schema.DLWCriterion{ParticipantID: p.ID, Visit: p.Visit, Reason: err.Error()}
		m.exclude(Analysis, err.Error())
		return m
	}
	m.activityEnergy(params, p)
	return m
}

func checkTotal(mjDay float64) error {
	switch {
	case mjDay >= 500:
		return fmt.Errorf("total energy expenditure is %g, which looks like kcal/day or kJ/day: give MJ/day", mjDay)
	case mjDay < 1 || mjDay > 60:
		return fmt.Errorf("total energy expenditure is %.4g MJ/day, outside the 1 to 60 that is possible", mjDay)
	}
	return nil
}

func (m *Measured) origin() schema.Origin {
	return schema.Origin{ParticipantID: m.Criterion.ParticipantID, Visit: m.Criterion.Visit}
}

func (m *Measured) exclude(analysis, reason string) {
	m.Exclusions = append(m.Exclusions, schema.Exclusion{Origin: m.origin(), Analysis: analysis, Reason: reason})
}

func (m *Measured) notice(topic, message string) {
	m.Notices = append(m.Notices, schema.Notice{Origin: m.origin(), Topic: topic, Message: message})
}

// weight prefers the participants table, then the weights taken with the dose.
func weight(person schema.Person) schema.Float {
	if person.WeightKg.Valid {
		return person.WeightKg
	}
	var weights agreement.Sample
	for _, kg := range []schema.Float{person.DLW.Value.StartWeightKg, person.DLW.Value.EndWeightKg} {
		if kg.Or(0) > 0 {
			weights.Add(kg.Value)
		}
	}
	return weights.Mean()
}

func (m *Measured) activityEnergy(params Params, p Participant) {
	c := &m.Criterion
	m.checkResting(restingEnergy(params, p, c))
	share, source := params.thermogenesis(p.Diet)
	if c.TEEMJDay.Valid {
		c.DITMJDay = schema.Known(share * c.TEEMJDay.Value)
		c.DITSource = source
	}
	remainder := func(resting schema.Float) schema.Float {
		if !c.TEEMJDay.Valid || !resting.Valid {
			return schema.Float{}
		}
		return schema.Finite(1000 * (c.TEEMJDay.Value - c.DITMJDay.Value - resting.Value) / c.WeightKg.Or(0))
	}
	c.MeasuredAEE = remainder(c.MeasuredREEMJDay)
	switch derived := remainder(c.REEMJDay); {
	case p.DLW.Value.AEEKJDayKg.Valid:
		c.AEEKJDayKg = p.DLW.Value.AEEKJDayKg
		c.AEESource = "given"
	case derived.Valid:
		c.AEEKJDayKg = derived
		c.AEESource = "derived"
	case !c.WeightKg.Valid:
		c.Reason = "activity energy per kg needs a weight"
	default:
		c.Reason = "activity energy needs resting energy: " +
			"a measurement, or age, sex, height and weight to predict it from"
	}
	if !c.AEEKJDayKg.Valid {
		m.exclude(activityAnalysis, c.Reason)
	} else if c.AEEKJDayKg.Value < 0 {
		m.notice("dlw_negative_aee", fmt.Sprintf("activity energy by doubly labelled water is %.1f kJ/day/kg; "+
			"it was used, but check total and resting energy",
			c.AEEKJDayKg.Value))
	}
}

// foodQuotient is that of Black et al. 1986.
func (p Params) foodQuotient(diet schema.Null[schema.Diet]) float64 {
	if !diet.Valid {
		return p.FoodQuotient
	}
	d := diet.Value
	return 0.81*d.ProteinShare + 0.71*d.FatShare + d.CarbohydrateShare + 0.667*d.AlcoholShare
}

// thermogenesis is the share of total energy that digestion costs. Each
// nutrient has the middle of its range in Jéquier 2002, and alcohol, which has
// none there, the share for an unknown diet. White et al. scale the cost of the
// reported intake by expenditure over intake, so intake cancels.
func (p Params) thermogenesis(diet schema.Null[schema.Diet]) (share float64, source string) {
	if !diet.Valid {
		return p.ThermogenesisShare, "assumed"
	}
	d := diet.Value
	share = 0.275*d.ProteinShare + 0.025*d.FatShare + 0.07*d.CarbohydrateShare + p.ThermogenesisShare*d.AlcoholShare
	return share, "diet"
}
