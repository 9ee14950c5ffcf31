package harmonize

import (
	"math"

	"github.com/actibeam/actibeam/harmonize/internal/predict"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// personMean is one person's mean at the measured site, x, and at the predicted one, y.
type personMean struct {
	// index is the person's among those of the equation.
	index int
	x, y  float64
}

// errorRows describes how well a line predicts people's means, for each period that anybody has.
func (r *regressions) errorRows(line fittedLine) []schema.HarmonisationError {
	if !line.row.Slope.Valid {
		return nil
	}
	var rows []schema.HarmonisationError
	for period := range periodNames {
		var people []personMean
		for i, means := range r.means {
			if pair := means[period]; pair.Valid {
				x, y := inDirection(line.reverse, pair.Value[0], pair.Value[1])
				people = append(people, personMean{index: i, x: x, y: y})
			}
		}
		if len(people) == 0 {
			continue
		}
		row := line.errorRow(people)
		row.Period = periodNames[period]
		if period == allWorn {
			row.JointHours = schema.Finite(float64(len(r.means)) / r.inverseHours)
		}
		rows = append(rows, row)
	}
	return rows
}

func (line fittedLine) errorRow(people []personMean) schema.HarmonisationError {
	var means agreement.Moments
	for _, person := range people {
		means.Add(person.x, person.y)
	}
	row := schema.HarmonisationError{
		Conversion:   line.row.Conversion(),
		Unit:         line.row.Unit,
		FromMean:     means.X().Mean(),
		FromSD:       means.X().SD(),
		ToMean:       means.Y().Mean(),
		ToSD:         means.Y().SD(),
		PredictedSD:  schema.Finite(math.Abs(line.row.Slope.Value) * means.X().SD().Or(math.NaN())),
		Participants: len(people),
	}
	model, varies := predict.Fit(means)
	switch {
	case len(people) < predict.MinPeople:
		row.Reason = tooFewForErrors(len(people))
		return row
	case !varies:
		row.Reason = "the participants' means at " + string(row.FromSite) + " are all the same"
		return row
	}
	row.MeansIntercept = schema.Finite(model.Intercept)
	row.MeansSlope = schema.Finite(model.Slope)
	row.MeansResidualSD = schema.Finite(model.ResidualSD)
	line.leaveOutEach(&row, people, means)
	return row
}

// leaveOutEach predicts each person's mean, and its interval, from the other people alone.
func (line fittedLine) leaveOutEach(row *schema.HarmonisationError, people []personMean, means agreement.Moments) {
	multiplier := predict.Model{People: len(people) - 1}.Multiplier()
	var predictions agreement.Moments
	var covered float64
	for _, person := range people {
		equation, determined := line.fit.Without(person.index)
		model, varies := predict.Fit(predict.Without(means, person.x, person.y))
		if !determined || !varies {
			row.Reason = "nobody can be left out, since one participant alone decides the line"
			return
		}
		predicted := equation.At(person.x)
		predictions.Add(person.y, predicted)
		if math.Abs(predicted-person.y) <= multiplier*model.SD(person.x, predicted) {
			covered++
		}
	}
	row.LeftOutBias = predictions.Difference().Mean()
	row.LeftOutRMSE = predictions.RMSE()
	row.LeftOutCoverage = schema.Finite(100 * covered / predictions.N)
}
