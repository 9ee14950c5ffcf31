package agreement

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/actibeam/actibeam/internal/order"
	"github.com/actibeam/actibeam/schema"
)

// Z95 is the normal quantile for a two-sided 95% interval.
const Z95 = 1.959963984540054

// Interval is a lower and an upper end. The zero value is unknown.
type Interval [2]schema.Float

// Between returns the interval with the given ends; one that is not finite is unknown.
func Between(lower, upper float64) Interval {
	return Interval{schema.Finite(lower), schema.Finite(upper)}
}

// Lower is the lower end.
func (i Interval) Lower() schema.Float { return i[0] }

// Upper is the upper end.
func (i Interval) Upper() schema.Float { return i[1] }

// Percentile95 is the bootstrap percentile interval of a statistic's draws,
// interpolated as R's quantile does by default. Draws that are NaN are left
// out; if they are more than half, or fewer than two remain, it is unknown.
func Percentile95(draws []float64) Interval { return percentiles(draws, 0.025) }

// Expanded95 is the expanded percentile interval (Hesterberg 2015) of draws that resampled n people.
// [Percentile95] is too narrow in a small study, as an interval is that takes the normal quantile for Student's
// and divides by n for n − 1. This one reaches as much further into the tails. It is unknown if n is under 2.
func Expanded95(draws []float64, n int) Interval {
	if n < 2 {
		return Interval{}
	}
	df := float64(n - 1)
	tail := distuv.UnitNormal.CDF(-math.Sqrt(float64(n)/df) * tQuantile(0.975, df))
	// On average, the kth of B draws has k / (B + 1) of the distribution below it. That is R's quantile of type 6.
	count := float64(len(draws))
	return percentiles(draws, max((tail*(count+1)-1)/(count-1), 0))
}

// percentiles returns the interval that leaves a share of the draws in each tail.
func percentiles(draws []float64, tail float64) Interval {
	known := slices.DeleteFunc(slices.Clone(draws), math.IsNaN)
	if len(known) < 2 || 2*len(known) < len(draws) {
		return Interval{}
	}
	return Between(order.Quantile(known, tail), order.Quantile(known, 1-tail))
}

func around(centre, halfWidth float64) Interval { return Between(centre-halfWidth, centre+halfWidth) }

// fisher is the 95% interval of a coefficient whose atanh has the given standard error.
func fisher(coefficient, se float64) Interval {
	z := math.Atanh(coefficient)
	return Between(math.Tanh(z-Z95*se), math.Tanh(z+Z95*se))
}

// tInterval is Student's interval with the given coverage.
func tInterval(estimate, se, df, coverage float64) Interval {
	return around(estimate, se*tQuantile((1+coverage)/2, df))
}

// tQuantile is the quantile of Student's t, for a p from 0.025 to 0.975. The exact search grows
// slow with the degrees of freedom. From 1,000 of them, the series of Cornish and Fisher is as exact.
func tQuantile(p, df float64) float64 {
	if df < 1000 {
		return distuv.StudentsT{Sigma: 1, Nu: df}.Quantile(p)
	}
	z := distuv.UnitNormal.Quantile(p)
	s := z * z
	first := (s + 1) / 4
	second := ((5*s+16)*s + 3) / 96
	third := (((3*s+19)*s+17)*s - 15) / 384
	fourth := ((((79*s+776)*s+1482)*s-1920)*s - 945) / 92160
	return z * (1 + (first+(second+(third+fourth/df)/df)/df)/df)
}

// twoSidedP keeps its relative precision far into the tails.
func twoSidedP(t, df float64) float64 {
	if math.IsNaN(t) {
		return t
	}
	return mathext.RegIncBeta(df/2, 0.5, df/(df+t*t))
}

// upperP is the chance that Student's t exceeds t.
func upperP(t, df float64) float64 {
	if t < 0 {
		return 1 - twoSidedP(t, df)/2
	}
	return twoSidedP(t, df) / 2
}
