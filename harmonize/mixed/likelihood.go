package mixed

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// likelihood is the profiled likelihood, a function of theta alone: the lower
// triangle of Λ, where ΛΛ' is the covariance of the random effects over the
// residual variance.
//
// Its k columns are 1, the centred predictors, and the response less its
// least-squares trend, which keeps a close fit clear of rounding. The random
// effects of a group act only in the plane spanned by 1 and the first
// predictor, so each group is reduced to its columns' two coordinates in that
// plane, and all that lies outside the planes is summed once.
type likelihood struct {
	options Options
	k       int
	rows    float64
	// planes holds 2k numbers for each group: the columns along 1, then along the predictor.
	planes  []float64
	outside []float64
	// centre, trend and spread (the first predictor's SD) undo the change of columns.
	centre, trend []float64
	spread        float64
}

func newLikelihood(groups []Group, overall Group, trend []float64, options Options) *likelihood {
	p := len(trend)
	k := len(trend) + 2
	l := &likelihood{
		options: options,
		k:       k,
		rows:    overall.n,
		centre:  overall.mean,
		trend:   trend,
		planes:  make([]float64, 2*k*len(groups)),
		outside: make([]float64, k*k),
		spread:  math.Sqrt(overall.cross[0] / overall.n),
	}
	columns := make([][]float64, k)
	for c := 1; c < k; c++ {
		columns[c] = column(c-1, p+1)
	}
	floats.Sub(columns[k-1][:p], trend)
	centred := make([]float64, p+1)
	for i, g := range groups {
		level, tilt := l.plane(i)
		floats.SubTo(centred, g.mean, overall.mean)
		level[0] = math.Sqrt(g.n)
		for c := 1; c < k; c++ {
			level[c] = level[0] * floats.Dot(columns[c], centred)
			if options.RandomSlope && g.cross[0] > 0 {
				tilt[c] = g.product(columns[1], columns[c]) / math.Sqrt(g.cross[0])
			}
			for d := 1; d <= c; d++ {
				l.outside[d*k+c] += g.product(columns[d], columns[c]) - tilt[d]*tilt[c]
			}
		}
	}
	return l
}

func (l *likelihood) plane(group int) (level, tilt []float64) {
	both := l.planes[2*l.k*group:]
	return both[:l.k], both[l.k : 2*l.k]
}

// loading is ZΛ in a group's plane. V = I + BB' there, and det is its determinant.
type loading struct{ b11, b12, b21, b22, det float64 }

func (l *likelihood) loading(level, tilt []float64, theta [3]float64) loading {
	x, t := level[1]/l.spread, tilt[1]/l.spread
	b := loading{b11: level[0]*theta[0] + x*theta[1], b12: x * theta[2], b21: t * theta[1], b22: t * theta[2]}
	area := level[0] * t * theta[0] * theta[2]
	b.det = 1 + b.b11*b.b11 + b.b12*b.b12 + b.b21*b.b21 + b.b22*b.b22 + area*area
	return b
}

// weigh returns V⁻¹(u, v).
func (b loading) weigh(u, v float64) (float64, float64) {
	v11 := 1 + b.b11*b.b11 + b.b12*b.b12
	v12 := b.b11*b.b21 + b.b12*b.b22
	v22 := 1 + b.b21*b.b21 + b.b22*b.b22
	return (v22*u - v12*v) / b.det, (v11*v - v12*u) / b.det
}

// profile is the best fit at one theta.
type profile struct {
	deviance, variance float64
	fixed              []float64
	information        mat.Cholesky
}

func (l *likelihood) at(theta [3]float64) *profile {
	k := l.k
	products := slices.Clone(l.outside)
	var logDet float64
	for i := range len(l.planes) / (2 * k) {
		level, tilt := l.plane(i)
		b := l.loading(level, tilt, theta)
		logDet += math.Log(b.det)
		for c := range k {
			u, v := b.weigh(level[c], tilt[c])
			for d := c; d < k; d++ {
				products[c*k+d] += u*level[d] + v*tilt[d]
			}
		}
	}
	fit := &profile{deviance: math.Inf(1)}
	all := mat.NewSymDense(k, products)
	if !fit.information.Factorize(all.SliceSym(0, k-1)) {
		return fit
	}
	withResponse := mat.Col(nil, k-1, all)[:k-1]
	fit.fixed = solve(&fit.information, withResponse)
	df := l.rows
	if !l.options.ML {
		df -= float64(k - 1)
		logDet += fit.information.LogDet()
	}
	fit.variance = (all.At(k-1, k-1) - floats.Dot(fit.fixed, withResponse)) / df
	if fit.variance > 0 {
		fit.deviance = logDet + df*(1+math.Log(2*math.Pi*fit.variance))
	}
	return fit
}

// An element of theta below boundary counts as zero, as in lme4. One above
// unbounded means that the residual has vanished.
const (
	boundary  = 1e-4
	unbounded = 1e7
)

// maximise scans the scale of theta, since the likelihood can have several
// peaks, and then restarts a simplex search until it gains nothing.
func (l *likelihood) maximise() (theta [3]float64, err error) {
	free := []float64{1}
	if l.options.RandomSlope {
		free = []float64{1, 0, 1}
	}
	deviance := func(x []float64) float64 {
		var padded [3]float64
		copy(padded[:], x)
		return l.at(padded).deviance
	}
	best := optimize.Location{F: math.Inf(1)}
	for scale := 1e-3; scale < unbounded; scale *= 4 {
		x := floats.ScaleTo(make([]float64, len(free)), scale, free)
		if f := deviance(x); f < best.F {
			best.X, best.F = x, f
		}
	}
	for gain := math.Inf(1); gain > 1e-7+1e-13*math.Abs(best.F); {
		if best.X == nil || floats.Norm(best.X, math.Inf(1)) > unbounded {
			return theta, ErrNoOptimum
		}
		found, err := optimize.Minimize(optimize.Problem{Func: deviance}, best.X, &optimize.Settings{
			Converger:       &optimize.FunctionConverge{Absolute: 1e-12, Relative: 1e-15, Iterations: 15 * len(free)},
			FuncEvaluations: 3000,
		}, &optimize.NelderMead{SimplexSize: floats.Norm(best.X, 2)/4 + boundary})
		if err != nil {
			return theta, ErrNoOptimum
		}
		gain, best = best.F-found.F, found.Location
	}
	for i, x := range best.X {
		if math.Abs(x) >= boundary {
			theta[i] = x
		}
	}
	if math.IsInf(l.at(theta).deviance, 0) || l.at(theta).variance*l.rows < rounding*l.squares() {
		return theta, ErrNoOptimum
	}
	return theta, nil
}

// squares is the sum of squares of the response about its trend.
func (l *likelihood) squares() float64 {
	sum := l.outside[l.k*l.k-1]
	for i := l.k - 1; i < len(l.planes); i += l.k {
		sum += l.planes[i] * l.planes[i]
	}
	return sum
}
