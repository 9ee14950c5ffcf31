package calorimetry

import (
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// bands are the ranges of intensity whose times are compared.
var bands = []struct {
	name     string
	from, to Intensity
}{
	{NonMVPA.String(), NonMVPA, NonMVPA}, {Moderate.String(), Moderate, Moderate},
	{Vigorous.String(), Vigorous, Vigorous}, {"mvpa", Moderate, Vigorous},
}

func (g group) times(
	params Params, classifier schema.Classifier,
) (times []schema.CalorimetryTime, agreements []schema.CalorimetryAgreement) {
	for _, band := range bands {
		minutes := func(counts []int) float64 {
			windows := 0
			for _, count := range counts[band.from : band.to+1] {
				windows += count
			}
			return float64(int64(windows)*params.WindowS) / 60
		}
		first := len(times)
		for _, t := range g {
			actual, predicted := t.overall.Margins()
			times = append(times, schema.CalorimetryTime{
				ParticipantID: t.participantID,
				Classifier:    classifier,
				Intensity:     band.name,
				CriterionMin:  minutes(actual),
				EstimateMin:   minutes(predicted),
			})
		}
		row := agreementOfTimes(times[first:], params.EquivalenceShare)
		row.Classifier = classifier
		row.Intensity = band.name
		agreements = append(agreements, row)
	}
	return times, agreements
}

func agreementOfTimes(times []schema.CalorimetryTime, marginShare float64) schema.CalorimetryAgreement {
	if len(times) == 0 {
		return schema.CalorimetryAgreement{Reason: nobody}
	}
	var m agreement.Moments
	var criterion, estimate []float64 // of those whose error can be a percentage
	for _, t := range times {
		m.Add(t.CriterionMin, t.EstimateMin)
		if t.CriterionMin > 0 {
			criterion = append(criterion, t.CriterionMin)
			estimate = append(estimate, t.EstimateMin)
		}
	}
	absolute := m.BlandAltman()
	percent := agreement.Compare(criterion, estimate, marginShare).PercentOfReference
	paired := m.Equivalence(marginShare)
	unpaired := m.MeanEquivalence(marginShare)
	return schema.CalorimetryAgreement{
		N:                      len(times),
		CriterionMin:           m.X().Mean(),
		EstimateMin:            m.Y().Mean(),
		BiasMin:                absolute.Bias,
		LoALowerMin:            absolute.Limits.Lower(),
		LoAUpperMin:            absolute.Limits.Upper(),
		LimitIntervals:         absolute.LimitColumns(),
		PercentLowerLimitLower: percent.LowerLimitCI95.Lower(),
		PercentLowerLimitUpper: percent.LowerLimitCI95.Upper(),
		PercentUpperLimitLower: percent.UpperLimitCI95.Lower(),
		PercentUpperLimitUpper: percent.UpperLimitCI95.Upper(),
		TrendSlope:             absolute.OnPairMean.Slope,
		TrendP:                 absolute.OnPairMean.SlopeP,
		PercentN:               len(criterion),
		BiasPercent:            percent.Bias,
		LoALowerPercent:        percent.Limits.Lower(),
		LoAUpperPercent:        percent.Limits.Upper(),
		MarginMin:              paired.Margin,
		BiasLower90Min:         paired.CI90.Lower(),
		BiasUpper90Min:         paired.CI90.Upper(),
		EquivalenceP:           paired.P,
		Equivalent:             paired.Equivalent,
		EstimateLower90:        unpaired.CI90.Lower(),
		EstimateUpper90:        unpaired.CI90.Upper(),
		EquivalentOfMean:       unpaired.Equivalent,
		Reason: agreement.Reasons(paired.Reason, absolute.Reason, absolute.OnPairMean.Reason,
			percent.Reason),
	}
}
