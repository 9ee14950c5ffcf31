package agreement

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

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
func Percentile95(draws []float64) Interval {
	sorted := slices.DeleteFunc(slices.Clone(draws), math.IsNaN)
	if len(sorted) < 2 || 2*len(sorted) < len(draws) {
		return Interval{}
	}
	slices.Sort(sorted)
	at := func(p float64) float64 {
		whole, part := math.Modf(p * float64(len(sorted)-1))
		i := int(whole)
		return sorted[i] + part*(sorted[i+1]-sorted[i])
	}
	return Between(at(0.025), at(0.975))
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
