package dlw

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// Sums is what the cohort analysis needs of one participant.
type Sums struct {
	Criterion schema.DLWCriterion
	// Estimates has one element at most for each site and model, and Accelerations for each site and metric.
	Estimates     []Estimate
	Accelerations []Acceleration
	// Sex, AgeYears and BMIKgM2 place the participant in [Subgroups].
	Sex               schema.Sex
	AgeYears, BMIKgM2 schema.Float
}

// confirmed is false if an estimate that the participant gives to a comparison rests on an unconfirmed coefficient.
func (s Sums) confirmed(c schema.DLWComparison) bool {
	return !slices.ContainsFunc(s.Estimates, func(e Estimate) bool {
		return !e.Confirmed && e.Model == Model{c.Metric, c.Model, c.Equations} &&
			slices.Contains(strings.Split(c.Site, "+"), string(e.Site))
	})
}

// Model names an equation of energy on acceleration, at any site.
type Model struct {
	Metric    schema.Metric
	Form      schema.EnergyForm
	Equations schema.EquationSource
}

// Estimate is a model's energy expenditure from the acceleration at one site.
type Estimate struct {
	Site schema.Site
	Model
	AEEKJDayKg, TEEMJDay schema.Float
	Confirmed            bool
}

// Acceleration is a metric's mean at one site.
type Acceleration struct {
	Site   schema.Site
	Metric schema.Metric
	Mg     float64
}

// outcome is a criterion and the estimate that is compared with it.
type outcome struct {
	name, unit, ifNobody string
	criterion            func(schema.DLWCriterion) schema.Float
	estimate             func(Estimate) schema.Float
}

var (
	activity = outcome{
		name:      "aee",
		unit:      "kJ/day/kg",
		ifNobody:  "nobody has both values: the criterion needs aee_kj_day_kg, or weight and resting energy",
		criterion: func(c schema.DLWCriterion) schema.Float { return c.AEEKJDayKg },
		estimate:  func(e Estimate) schema.Float { return e.AEEKJDayKg },
	}
	total = outcome{
		name:      "tee",
		unit:      "MJ/day",
		ifNobody:  "nobody has both values: the estimate of total energy needs age, sex, height and weight",
		criterion: func(c schema.DLWCriterion) schema.Float { return c.TEEMJDay },
		estimate:  func(e Estimate) schema.Float { return e.TEEMJDay },
	}
	activityOverMeasuredRest = outcome{
		name:      activity.name,
		unit:      activity.unit,
		ifNobody:  "nobody has both an estimate and a measured resting energy",
		criterion: func(c schema.DLWCriterion) schema.Float { return c.MeasuredAEE },
		estimate:  activity.estimate,
	}
)

// Compare gives the agreement of activity and total energy with the criterion,
// for each model at each site and at each combination of sites, and the pairs behind it.
func Compare(people []Sums) ([]schema.DLWAgreement, []schema.DLWPair) {
	return compare(people, activity, total)
}

// Sensitivity repeats [Compare] for activity energy, with a criterion that rests on measured resting energy alone.
func Sensitivity(people []Sums) []schema.DLWAgreement {
	rows, _ := compare(people, activityOverMeasuredRest)
	return rows
}

func compare(people []Sums, outcomes ...outcome) (rows []schema.DLWAgreement, all []schema.DLWPair) {
	worn := map[Model][]siteSet{}
	for _, person := range people {
		sites := map[Model]siteSet{}
		for _, e := range person.Estimates {
			sites[e.Model] |= setOf(e.Site)
		}
		for model, set := range sites {
			worn[model] = append(worn[model], set)
		}
	}
	for _, model := range slices.SortedFunc(maps.Keys(worn), compareModels) {
		for _, sites := range combinations(worn[model]) {
			if model.Equations == schema.StudyEquations && sites == setOf(schema.WristNondominant) {
				continue // it needs no harmonisation, and is there only to be combined
			}
			for _, o := range outcomes {
				pairs, row := o.compare(people, model, sites)
				rows = append(rows, row)
				all = append(all, pairs...)
			}
		}
	}
	return rows, all
}

func compareModels(a, b Model) int {
	return cmp.Or(cmp.Compare(a.Equations, b.Equations), cmp.Compare(a.Metric, b.Metric), cmp.Compare(a.Form, b.Form))
}

func (o outcome) compare(people []Sums, model Model, sites siteSet) ([]schema.DLWPair, schema.DLWAgreement) {
	key := schema.DLWComparison{
		Site:      sites.String(),
		Metric:    model.Metric,
		Model:     model.Form,
		Equations: model.Equations,
		Outcome:   o.name,
		Unit:      o.unit,
	}
	var pairs []schema.DLWPair
	confirmed := true
	for _, person := range people {
		var estimates agreement.Sample
		for _, e := range person.Estimates {
			if e.Model != model || sites&setOf(e.Site) == 0 {
				continue
			}
			confirmed = confirmed && e.Confirmed
			if value := o.estimate(e); value.Valid {
				estimates.Add(value.Value)
			}
		}
		if criterion := o.criterion(person.Criterion); criterion.Valid && int(estimates.N) == len(sites.list()) {
			pairs = append(pairs, schema.DLWPair{
				ParticipantID:  person.Criterion.ParticipantID,
				Visit:          person.Criterion.Visit,
				DLWComparison:  key,
				BodyFatPercent: person.Criterion.BodyFatPercent,
				Criterion:      criterion.Value,
				Estimate:       estimates.Centre,
				Error:          estimates.Centre - criterion.Value,
			})
		}
	}
	row := schema.DLWAgreement{Reason: o.ifNobody}
	if len(pairs) > 0 {
		row = agreementOf(pairs)
	}
	row.DLWComparison = key
	row.Confirmed = confirmed
	return pairs, row
}

func agreementOf(pairs []schema.DLWPair) schema.DLWAgreement {
	var m, reversed, withFat agreement.Moments
	for _, pair := range pairs {
		m.Add(pair.Criterion, pair.Estimate)
		reversed.Add(pair.Estimate, pair.Criterion)
		if pair.BodyFatPercent.Valid {
			withFat.Add(pair.BodyFatPercent.Value, pair.Error)
		}
	}
	bias := m.Paired()
	limits := m.BlandAltman()
	trend := limits.OnReference
	r := m.Pearson()
	fat := withFat.Pearson()
	calibration := reversed.Regression()
	var factor agreement.Interval
	if calibration.Slope.Valid {
		factor = agreement.Student(calibration.Slope.Value, calibration.SlopeSE.Value, m.N-2).CI95
	}
	noFat := ""
	if !fat.R.Valid {
		noFat = "the correlation with body fat needs three people whose body fat and errors vary"
	}
	return schema.DLWAgreement{
		N:                    len(pairs),
		CriterionMean:        m.X().Mean(),
		CriterionSD:          m.X().SD(),
		EstimateMean:         m.Y().Mean(),
		EstimateSD:           m.Y().SD(),
		Bias:                 bias.Estimate,
		BiasLower:            bias.CI95.Lower(),
		BiasUpper:            bias.CI95.Upper(),
		BiasP:                bias.P,
		LoALower:             limits.Limits.Lower(),
		LoAUpper:             limits.Limits.Upper(),
		LimitIntervals:       limits.LimitColumns(),
		RMSE:                 m.RMSE(),
		RMSEPercent:          schema.Finite(100 * m.RMSE().Value / m.MeanX),
		R:                    r.R,
		RLower:               r.CI95.Lower(),
		RUpper:               r.CI95.Upper(),
		TrendIntercept:       trend.Intercept,
		TrendSlope:           trend.Slope,
		TrendP:               trend.SlopeP,
		BodyFatN:             int(withFat.N),
		BodyFatR:             fat.R,
		BodyFatP:             fat.P,
		CalibrationFactor:    calibration.Slope,
		CalibrationSE:        calibration.SlopeSE,
		CalibrationIntercept: calibration.Intercept,
		CalibrationLower:     factor.Lower(),
		CalibrationUpper:     factor.Upper(),
		Reason:               agreement.Reasons(bias.Reason, r.Reason, trend.Reason, noFat),
	}
}
