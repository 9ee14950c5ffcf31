package agreement

import (
	"math"

	"github.com/actibeam/actibeam/schema"
)

// Line is a least-squares line, with the t test of its slope.
type Line struct {
	Intercept schema.Float `json:"intercept"`
	Slope     schema.Float `json:"slope"`
	SlopeSE   schema.Float `json:"slope_se"`
	SlopeP    schema.Float `json:"slope_p"`
	Reason    string       `json:"reason,omitempty"`
}

// Regression is the line of y on x. It needs three pairs.
func (m Moments) Regression() Line {
	switch {
	case m.N < 3:
		return Line{Reason: tooFew("a regression", 3, m.N)}
	case m.X().SS == 0:
		return Line{Reason: "the predictor does not vary"}
	}
	var slope, residual float64
	if m.Y().SS > 0 {
		slope = m.XY / m.XX
		residual = m.YY - slope*m.XY
		if residual <= 1e-14*m.YY {
			residual = 0
		}
	}
	test := Student(slope, math.Sqrt(residual/(m.N-2)/m.XX), m.N-2)
	return Line{schema.Finite(m.MeanY - slope*m.MeanX), test.Estimate, test.SE, test.P, test.Reason}
}

// BlandAltman is the bias, its limits of agreement (∓ 1.96 SD), and the trend
// of the differences with the size of the measurement.
type BlandAltman struct {
	Bias   schema.Float `json:"bias"`
	SD     schema.Float `json:"sd"`
	Limits Interval     `json:"limits"`
	// LowerLimitCI95 and UpperLimitCI95 are the intervals of the two limits; see [Sample.LimitIntervals].
	LowerLimitCI95 Interval `json:"lower_limit_ci95"`
	UpperLimitCI95 Interval `json:"upper_limit_ci95"`
	OnPairMean     Line     `json:"on_pair_mean"`
	OnReference    Line     `json:"on_reference"`
	Reason         string   `json:"reason,omitempty"`
}

// BlandAltman analyses the differences y − x.
func (m Moments) BlandAltman() BlandAltman {
	d := m.Difference()
	against := func(mean, squares, products float64) Moments {
		return Moments{N: m.N, MeanX: mean, MeanY: d.Centre, XX: squares, YY: d.SS, XY: products}
	}
	return blandAltman(
		against((m.MeanX+m.MeanY)/2, (m.XX+m.YY+2*m.XY)/4, (m.YY-m.XX)/2),
		against(m.MeanX, m.XX, m.XY-m.XX))
}

// blandAltman takes the moments of the differences (as y) with the pairs' means and with the reference.
func blandAltman(onPairMean, onReference Moments) BlandAltman {
	d := onReference.Y()
	b := BlandAltman{
		Bias:        d.Mean(),
		SD:          d.SD(),
		OnPairMean:  onPairMean.Regression(),
		OnReference: onReference.Regression(),
	}
	if b.SD.Valid {
		b.Limits = around(d.Centre, limitSDs*b.SD.Value)
		b.LowerLimitCI95, b.UpperLimitCI95 = d.LimitIntervals()
	} else {
		b.Reason = tooFew("a limit of agreement", 2, d.N)
	}
	return b
}

// LimitColumns gives the intervals of the limits as the tables have them.
func (b BlandAltman) LimitColumns() schema.LimitIntervals {
	return schema.LimitIntervals{
		LowerLimitLower: b.LowerLimitCI95.Lower(),
		LowerLimitUpper: b.LowerLimitCI95.Upper(),
		UpperLimitLower: b.UpperLimitCI95.Lower(),
		UpperLimitUpper: b.UpperLimitCI95.Upper(),
	}
}
