package harmonize

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/actibeam/actibeam/harmonize/internal/predict"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
	"github.com/actibeam/actibeam/validate/agreement"
)

// equation is a fitted equation, with what is known of its errors.
type equation struct {
	schema.Harmonisation
	source string
	params ImputationParams
	errors [allWorn + 1]*periodError
}

func (e *equation) conversion() schema.Conversion { return e.Conversion() }

// periodError gives the error of a mean over one period.
type periodError struct {
	predict.Model
	period     int
	jointHours schema.Float
	// multiplier and imputations are worked out when they are first needed.
	multiplier  float64
	imputations []predict.Imputation
}

// equations holds those that have coefficients, in order of metric.
type equations []*equation

func newEquations(
	params Params, source string, rows []schema.Harmonisation, errors []schema.HarmonisationError,
) equations {
	var all equations
	for _, row := range rows {
		if !row.Intercept.Valid || !row.Slope.Valid {
			continue
		}
		e := &equation{Harmonisation: row, source: source, params: params.Imputation}
		for _, known := range errors {
			if known.Conversion == row.Conversion() {
				e.addError(known)
			}
		}
		all = append(all, e)
	}
	slices.SortStableFunc(all, func(a, b *equation) int { return cmp.Compare(a.Metric, b.Metric) })
	return all
}

func (e *equation) addError(row schema.HarmonisationError) {
	period := slices.Index(periodNames[:], row.Period)
	whole := row.FromMean.Valid && row.FromSD.Value > 0 &&
		row.MeansIntercept.Valid && row.MeansSlope.Valid && row.MeansResidualSD.Valid
	if period < 0 || !whole || row.Participants < predict.MinPeople {
		return
	}
	e.errors[period] = &periodError{period: period, jointHours: row.JointHours, Model: predict.Model{
		People:     row.Participants,
		MeanX:      row.FromMean.Value,
		SDX:        row.FromSD.Value,
		Intercept:  row.MeansIntercept.Value,
		Slope:      row.MeansSlope.Value,
		ResidualSD: row.MeansResidualSD.Value,
	}}
}

// from returns the equations that start from a recording's site and one of its metrics.
func (all equations) from(wear wearMeans) equations {
	return slices.DeleteFunc(startsFrom(all, wear), func(e *equation) bool {
		return !slices.ContainsFunc(wear.Metrics, func(m metricMeans) bool { return m.Metric == e.Metric })
	})
}

// setError gives a row its error of prediction, and returns its draws.
func (e *equation) setError(row *schema.HarmonisedMean, period int, wornS int64) []schema.HarmonisedDraw {
	known := cmp.Or(e.errors[period], e.errors[allWorn])
	if known == nil {
		e.setErrorFromVariances(row, wornS)
		return nil
	}
	if known.period != period {
		row.Reason = "the error is that of a mean over all joined time, as the equation's own study lacks this period"
	}
	if known.multiplier == 0 {
		known.multiplier = known.Multiplier()
		random := predict.Stream(e.params.Seed, inWords(e.Conversion()), periodNames[known.period])
		known.imputations = known.Imputations(e.params.Draws, random)
	}
	// A recording that is shorter than those in the fit averages away less of the windows' scatter.
	extra := max(e.scatter(timeline.Hours(wornS))-e.scatter(known.jointHours.Value), 0)
	if !known.jointHours.Valid {
		extra = 0
	}
	sd := known.SD(row.Measured.Value, row.Harmonised.Value)
	setInterval(row, math.Sqrt(sd*sd+extra), known.multiplier)
	return e.draw(row, known.imputations, extra)
}

// scatter is the variance that independent windows leave in their mean over some hours. It is 0 if that is not known.
func (e *equation) scatter(hours float64) float64 {
	return schema.Finite(e.ResidualVariance.Value * timeline.Hours(e.WindowS) / hours).Value
}

// setErrorFromVariances serves an equation that was saved without the table of its errors.
func (e *equation) setErrorFromVariances(row *schema.HarmonisedMean, wornS int64) {
	switch {
	case e.Participants > 0 && e.Participants < predict.MinPeople:
		row.Reason = tooFewForErrors(e.Participants)
		return
	case e.source == sourceOwn:
		row.Reason = "the participants' means give no error of prediction; harmonisation_errors says why"
		return
	case !e.ParticipantVariance.Valid || !e.ResidualVariance.Valid:
		row.Reason = "the saved equation has no errors or variances: give the whole output folder as saved_equations"
		return
	}
	x := row.Measured.Value
	variance := e.ParticipantVariance.Value + 2*x*e.Covariance.Value + x*x*e.SlopeVariance.Value
	variance += e.scatter(timeline.Hours(wornS))
	multiplier := agreement.Z95
	if e.Participants > 0 {
		variance *= 1 + 1/float64(e.Participants)
		multiplier = predict.Model{People: e.Participants}.Multiplier()
	}
	setInterval(row, math.Sqrt(variance), multiplier)
	row.Reason = "the error comes from the model's variances alone, and there are no draws, " +
		"as the saved equations came without harmonisation_errors"
}

func tooFewForErrors(people int) string {
	return fmt.Sprintf("the error of a person's mean needs at least %d participants, not %d", predict.MinPeople, people)
}

func setInterval(row *schema.HarmonisedMean, sd, multiplier float64) {
	row.PredictionSD = schema.Finite(sd)
	row.PredictionLower = schema.Finite(row.Harmonised.Value - multiplier*sd)
	row.PredictionUpper = schema.Finite(row.Harmonised.Value + multiplier*sd)
}

// draw gives a person the same scatter at every visit, since it is mostly their own way of moving.
func (e *equation) draw(
	row *schema.HarmonisedMean, imputations []predict.Imputation, extra float64,
) []schema.HarmonisedDraw {
	if len(imputations) == 0 {
		return nil
	}
	random := predict.Stream(e.params.Seed, inWords(e.Conversion()), row.Period, row.ParticipantID)
	draws := make([]schema.HarmonisedDraw, len(imputations))
	for i, imputation := range imputations {
		draws[i] = schema.HarmonisedDraw{
			Origin:     row.Origin,
			Conversion: e.Conversion(),
			Period:     row.Period,
			Unit:       row.Unit,
			Imputation: i + 1,
			Value:      imputation.Draw(row.Measured.Value, extra, random),
		}
	}
	return draws
}
