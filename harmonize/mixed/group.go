// Package mixed fits linear mixed models with a random intercept for each
// group and, if asked, a random slope. It works from each group's means and
// cross-products, so the cost of a fit does not depend on the number of rows.
package mixed

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// Group holds the sufficient statistics of one group's rows. The zero value has none.
type Group struct {
	n float64
	// mean has the predictors and then the response. cross is the square matrix
	// of their sums of products about those means, row by row.
	mean, cross []float64
}

// GroupOf returns the group whose rows are the pairs in m, with y as the response.
func GroupOf(m agreement.Moments) Group {
	return Group{m.N, []float64{m.MeanX, m.MeanY}, []float64{m.XX, m.XY, m.XY, m.YY}}
}

// Add adds a row of finite numbers. Every row of every group must have the same
// predictors, and at least one.
func (g *Group) Add(response float64, predictors ...float64) {
	g.merge(Group{n: 1, mean: append(slices.Clip(predictors), response)})
}

// merge adds the rows of other, whose cross may be nil for zeros.
func (g *Group) merge(other Group) {
	k := len(other.mean)
	if g.mean == nil {
		g.mean = make([]float64, k)
		g.cross = make([]float64, k*k)
	}
	if other.cross != nil {
		floats.Add(g.cross, other.cross)
	}
	share := other.n / (g.n + other.n)
	for i := range k {
		for j := range k {
			g.cross[i*k+j] += g.n * share * (other.mean[i] - g.mean[i]) * (other.mean[j] - g.mean[j])
		}
	}
	for i := range k {
		g.mean[i] += share * (other.mean[i] - g.mean[i])
	}
	g.n += other.n
}

// product is the sum of products, about their means, of two weighted sums of the columns.
func (g *Group) product(a, b []float64) float64 {
	var sum float64
	for i, weight := range a {
		sum += weight * floats.Dot(g.cross[i*len(a):(i+1)*len(a)], b)
	}
	return sum
}

// varies reports whether a weighted sum of the columns varies by more than rounding.
func (g *Group) varies(weights []float64) bool {
	var size float64
	for i, weight := range weights {
		size += math.Abs(weight * g.mean[i])
	}
	return g.product(weights, weights) > g.n*1e-24*size*size
}

// column returns the weights that pick one of k columns.
func column(i, k int) []float64 {
	weights := make([]float64, k)
	weights[i] = 1
	return weights
}

// strata are the three views of the data: all rows, the rows less their
// group's means, and one unweighted row of means for each group.
type strata struct{ overall, within, between Group }

func stratify(groups []Group) strata {
	var s strata
	s.within.cross = make([]float64, len(groups[0].cross))
	for _, g := range groups {
		s.overall.merge(g)
		s.between.merge(Group{n: 1, mean: g.mean})
		floats.Add(s.within.cross, g.cross)
	}
	s.within.n = s.overall.n
	s.within.mean = s.overall.mean
	return s
}

// R2 holds squared correlations of the response with the fixed part of a model,
// as Stata's xtreg defines them. One is unknown if either side does not vary.
type R2 struct {
	// Within is over all rows, after subtracting each group's means.
	Within schema.Float `json:"within"`
	// Between is over the groups' means, unweighted.
	Between schema.Float `json:"between"`
	Overall schema.Float `json:"overall"`
}

func (s strata) r2(slopes []float64) R2 {
	fitted := slices.Concat(slopes, []float64{0})
	response := column(len(slopes), len(slopes)+1)
	squared := func(g Group) schema.Float {
		if !g.varies(fitted) || !g.varies(response) {
			return schema.Float{}
		}
		both := g.product(fitted, response)
		return schema.Finite(min(1, both*both/(g.product(fitted, fitted)*g.product(response, response))))
	}
	return R2{squared(s.within), squared(s.between), squared(s.overall)}
}
