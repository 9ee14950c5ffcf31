package agreement

import (
	"math"

	"github.com/actibeam/actibeam/schema"
)

const constantMeasurement = "one of the measurements does not vary"

// Correlation is Pearson's r, with its t test and Fisher's z interval.
type Correlation struct {
	R      schema.Float `json:"r"`
	T      schema.Float `json:"t"`
	P      schema.Float `json:"p"`
	CI95   Interval     `json:"ci95"`
	Reason string       `json:"reason,omitempty"`
}

// Pearson needs three pairs, and four for its interval.
func (m Moments) Pearson() Correlation {
	switch {
	case m.N < 3:
		return Correlation{Reason: tooFew("a correlation", 3, m.N)}
	case m.X().SS == 0 || m.Y().SS == 0:
		return Correlation{Reason: constantMeasurement}
	}
	return PearsonOf(m.r(), m.N)
}

func (m Moments) r() float64 { return max(-1, min(1, m.XY/math.Sqrt(m.XX*m.YY))) }

// PearsonOf tests a correlation r that was found in n pairs, n being at least 3.
func PearsonOf(r, n float64) Correlation {
	t := r * math.Sqrt((n-2)/(1-r*r))
	c := Correlation{R: schema.Finite(r), T: schema.Finite(t), P: schema.Finite(twoSidedP(t, n-2))}
	if !c.T.Valid {
		c.Reason = "the correlation is perfect, so t is infinite"
	}
	if n <= 3 {
		c.Reason = tooFew("the interval of a correlation", 4, n)
		return c
	}
	c.CI95 = fisher(r, 1/math.Sqrt(n-3))
	return c
}

// SharedVariance is r², with the squared ends of the interval of r.
type SharedVariance struct {
	Estimate schema.Float `json:"estimate"`
	CI95     Interval     `json:"ci95"`
}

// Squared gives r². If the interval of r spans zero, that of r² starts at zero.
func (c Correlation) Squared() SharedVariance {
	var s SharedVariance
	if c.R.Valid {
		s.Estimate = schema.Known(c.R.Value * c.R.Value)
	}
	if !c.CI95.Lower().Valid {
		return s
	}
	a := c.CI95.Lower().Value
	b := c.CI95.Upper().Value
	s.CI95 = Between(min(a*a, b*b), max(a*a, b*b))
	if a < 0 && b > 0 {
		s.CI95[0] = schema.Known(0.0)
	}
	return s
}

// Concordance is Lin's concordance correlation coefficient (Lin 1989, 2000).
type Concordance struct {
	Estimate          schema.Float `json:"estimate"`
	CI95              Interval     `json:"ci95"`
	CI95Untransformed Interval     `json:"ci95_untransformed"`
	// BiasCorrection is the concordance over Pearson's r.
	BiasCorrection schema.Float `json:"bias_correction"`
	Reason         string       `json:"reason,omitempty"`
}

// CCC is the concordance alone, which is cheap enough for a search. It is
// unknown for fewer than two pairs, or when neither measurement varies.
func (m Moments) CCC() schema.Float {
	if m.N < 2 || m.X().SS+m.Y().SS == 0 {
		return schema.Float{}
	}
	shift := m.MeanY - m.MeanX
	return schema.Finite(max(-1, min(1, 2*m.XY/(m.XX+m.YY+m.N*shift*shift))))
}

// Concordance gives the coefficient and its intervals, which need three pairs.
func (m Moments) Concordance() Concordance {
	result := Concordance{Estimate: m.CCC()}
	switch {
	case m.N < 2:
		result.Reason = tooFew("concordance", 2, m.N)
		return result
	case m.X().SS == 0 || m.Y().SS == 0:
		result.Reason = constantMeasurement
		return result
	}
	spread := math.Sqrt(m.XX * m.YY)
	shift := m.MeanY - m.MeanX
	c := result.Estimate.Value
	r := m.r()
	uu := m.N * shift * shift / spread
	// Lin's variance is written with b = c/r, which stays defined where r is zero.
	b := 2 * spread / (m.XX + m.YY + m.N*shift*shift)
	result.BiasCorrection = schema.Finite(b)
	if m.N < 3 {
		result.Reason = tooFew("the interval of concordance", 3, m.N)
		return result
	}
	se := math.Sqrt(max(0, (1-r*r)*b*b*(1-c*c)+2*c*c*b*(1-c)*uu-c*c*b*b*uu*uu/2) / (m.N - 2))
	result.CI95Untransformed = around(c, Z95*se)
	result.CI95 = around(c, 0)
	if math.Abs(c) < 1 {
		result.CI95 = fisher(c, se/(1-c*c))
	}
	return result
}
