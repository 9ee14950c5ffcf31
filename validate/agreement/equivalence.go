package agreement

import (
	"math"

	"github.com/actibeam/actibeam/schema"
)

// Equivalence is two one-sided paired t tests that the mean difference lies within a margin.
type Equivalence struct {
	Margin schema.Float `json:"margin"`
	// CI90 is the 90% interval of the mean difference.
	CI90       Interval          `json:"ci90"`
	TLower     schema.Float      `json:"t_lower"`
	PLower     schema.Float      `json:"p_lower"`
	TUpper     schema.Float      `json:"t_upper"`
	PUpper     schema.Float      `json:"p_upper"`
	P          schema.Float      `json:"p"`
	Equivalent schema.Null[bool] `json:"equivalent"`
	Reason     string            `json:"reason,omitempty"`
}

// Equivalence tests at 0.05 against a margin of share times the reference's
// mean, which is treated as fixed.
func (m Moments) Equivalence(share float64) Equivalence {
	if reason := m.whyNoEquivalence(); reason != "" {
		return Equivalence{Reason: reason}
	}
	d := m.Difference()
	margin := share * math.Abs(m.MeanX)
	se := d.standardError()
	df := m.N - 1
	e := Equivalence{Margin: schema.Finite(margin), CI90: tInterval(d.Centre, se, df, 0.9)}
	e.Equivalent = inside(e.CI90, around(0, margin))
	if se == 0 {
		e.Reason = "the differences do not vary, so equivalence is judged without a p-value"
		return e
	}
	lower := (d.Centre + margin) / se
	upper := (d.Centre - margin) / se
	e.TLower = schema.Finite(lower)
	e.PLower = schema.Finite(upperP(lower, df))
	e.TUpper = schema.Finite(upper)
	e.PUpper = schema.Finite(upperP(-upper, df))
	e.P = schema.Finite(max(upperP(lower, df), upperP(-upper, df)))
	return e
}

// MeanEquivalence asks whether the 90% interval of the test's mean lies in a
// region about the reference's mean. It ignores the pairing.
type MeanEquivalence struct {
	Region     Interval          `json:"region"`
	CI90       Interval          `json:"ci90"`
	Equivalent schema.Null[bool] `json:"equivalent"`
	Reason     string            `json:"reason,omitempty"`
}

// MeanEquivalence uses a region of share times the reference's mean on either side of it.
func (m Moments) MeanEquivalence(share float64) MeanEquivalence {
	if reason := m.whyNoEquivalence(); reason != "" {
		return MeanEquivalence{Reason: reason}
	}
	region := around(m.MeanX, share*math.Abs(m.MeanX))
	ci := tInterval(m.MeanY, m.Y().standardError(), m.N-1, 0.9)
	return MeanEquivalence{Region: region, CI90: ci, Equivalent: inside(ci, region)}
}

func (m Moments) whyNoEquivalence() string {
	switch {
	case m.N < 2:
		return tooFew("an equivalence test", 2, m.N)
	case m.MeanX == 0:
		return "the reference's mean is zero, so there is no region of equivalence"
	}
	return ""
}

func inside(inner, outer Interval) schema.Null[bool] {
	if !inner[0].Valid || !inner[1].Valid {
		return schema.Null[bool]{}
	}
	return schema.Known(inner[0].Value > outer[0].Value && inner[1].Value < outer[1].Value)
}
