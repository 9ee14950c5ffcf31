package mixed

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/schema"
)

// model gives the estimates at theta, for the columns as the caller gave them.
func (l *likelihood) model(theta [3]float64) Model {
	fit := l.at(theta)
	terms := l.k - 1
	m := Model{
		Fixed:         slices.Clone(fit.fixed),
		VarResidual:   schema.Finite(fit.variance),
		LogLikelihood: schema.Finite(-fit.deviance / 2),
	}
	floats.Add(m.Fixed[1:], l.trend)
	m.Fixed[0] += l.centre[terms-1] - floats.Dot(m.Fixed[1:], l.centre[:terms-1])

	contrasts := make([][]float64, terms)
	for i := range contrasts {
		contrasts[i] = column(i, terms)
	}
	floats.Sub(contrasts[0][1:], l.centre[:terms-1])
	for i, contrast := range contrasts {
		solved := solve(&fit.information, contrast)
		row := make([]float64, terms)
		for j, other := range contrasts {
			row[j] = fit.variance * floats.Dot(other, solved)
		}
		m.FixedCovariance = append(m.FixedCovariance, row)
		m.SE = append(m.SE, math.Sqrt(row[i]))
	}
	l.addRandomEffects(&m, fit, theta)
	return m
}

func (l *likelihood) addRandomEffects(m *Model, fit *profile, theta [3]float64) {
	// These are the rows of Λ for an intercept at zero and a slope in the predictor's own unit.
	slope := []float64{theta[1] / l.spread, theta[2] / l.spread}
	intercept := []float64{theta[0] - l.centre[0]*slope[0], -l.centre[0] * slope[1]}

	m.VarIntercept = schema.Finite(fit.variance * floats.Dot(intercept, intercept))
	if l.options.RandomSlope {
		m.VarSlope = schema.Finite(fit.variance * floats.Dot(slope, slope))
		m.CovInterceptSlope = schema.Finite(fit.variance * floats.Dot(intercept, slope))
	}
	switch {
	case theta == [3]float64{}:
		m.Singular = true
		m.Reason = "singular fit: the variance between participants is estimated as zero, " +
			"so this is the least-squares line"
	case l.options.RandomSlope && theta[0]*theta[2] == 0:
		m.Singular = true
		m.Reason = "singular fit: the participants' intercepts and slopes are perfectly correlated, " +
			"or one does not vary"
	}
	response := l.k - 1
	for i := range len(l.planes) / (2 * l.k) {
		level, tilt := l.plane(i)
		b := l.loading(level, tilt, theta)
		u, v := b.weigh(level[response]-floats.Dot(level[:response], fit.fixed),
			tilt[response]-floats.Dot(tilt[:response], fit.fixed))
		spherical := []float64{b.b11*u + b.b21*v, b.b12*u + b.b22*v}
		m.RandomIntercepts = append(m.RandomIntercepts, floats.Dot(intercept, spherical))
		if l.options.RandomSlope {
			m.RandomSlopes = append(m.RandomSlopes, floats.Dot(slope, spherical))
		}
	}
}
