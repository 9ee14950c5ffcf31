package agreement

import (
	"math"

	"github.com/actibeam/actibeam/schema"
)

// TTest is an estimate with Student's test that it is zero.
type TTest struct {
	Estimate schema.Float `json:"estimate"`
	SE       schema.Float `json:"se"`
	T        schema.Float `json:"t"`
	DF       schema.Float `json:"df"`
	P        schema.Float `json:"p"`
	CI95     Interval     `json:"ci95"`
	Reason   string       `json:"reason,omitempty"`
}

// Student tests an estimate whose standard error has df degrees of freedom.
// With a standard error of zero there is no t or p, and the interval is a point.
func Student(estimate, se, df float64) TTest {
	test := TTest{Estimate: schema.Finite(estimate), SE: schema.Finite(se), DF: schema.Finite(df)}
	switch {
	case se == 0:
		test.CI95 = around(estimate, 0)
		test.Reason = "there is no variation to test against"
	case !test.SE.Valid || !test.DF.Valid || df <= 0:
		test.Reason = "the standard error is not defined"
	default:
		test.T = schema.Finite(estimate / se)
		test.P = schema.Finite(twoSidedP(estimate/se, df))
		test.CI95 = tInterval(estimate, se, df, 0.95)
	}
	return test
}

// TTest tests whether the sample's mean is zero.
func (s Sample) TTest() TTest {
	if s.N < 2 {
		return TTest{Estimate: s.Mean(), Reason: tooFew("a t test", 2, s.N)}
	}
	return Student(s.Centre, s.standardError(), s.N-1)
}

func (s Sample) standardError() float64 { return math.Sqrt(s.variance() / s.N) }

// Paired is the paired t test of y − x.
func (m Moments) Paired() TTest { return m.Difference().TTest() }

// Pooled is the two-sample t test of a − b with a common variance.
func Pooled(a, b Sample) TTest {
	if min(a.N, b.N) < 1 || a.N+b.N < 3 {
		return untested(a, b)
	}
	df := a.N + b.N - 2
	return Student(a.Centre-b.Centre, math.Sqrt((a.SS+b.SS)/df*(1/a.N+1/b.N)), df)
}

// Welch is the two-sample t test of a − b with separate variances.
func Welch(a, b Sample) TTest {
	if min(a.N, b.N) < 2 {
		return untested(a, b)
	}
	va := a.variance() / a.N
	vb := b.variance() / b.N
	return Student(a.Centre-b.Centre, math.Sqrt(va+vb), (va+vb)*(va+vb)/(va*va/(a.N-1)+vb*vb/(b.N-1)))
}

func untested(a, b Sample) TTest {
	test := TTest{Reason: tooFew("each group of a t test", 2, min(a.N, b.N))}
	if min(a.N, b.N) > 0 {
		test.Estimate = schema.Finite(a.Centre - b.Centre)
	}
	return test
}
