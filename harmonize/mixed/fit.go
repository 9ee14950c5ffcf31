package mixed

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/actibeam/actibeam/schema"
)

// The reasons for which data allow no fit.
var (
	ErrTooFewGroups = errors.New("a mixed model needs at least two participants")
	ErrTooFewRows   = errors.New(
		"there are too few observations for each participant to tell their effects from the residual")
	ErrConstantResponse  = errors.New("the response is constant within every participant")
	ErrConstantPredictor = errors.New("a predictor is constant, or is a combination of the others")
	ErrNoOptimum         = errors.New(
		"the likelihood has no maximum: the residual variance tends to zero, or values are too large")
)

// Options choose the model. The zero value is a random intercept, fitted by REML.
type Options struct {
	// ML maximises the full likelihood instead of the restricted one.
	ML bool
	// RandomSlope gives each group a slope on the first predictor, correlated with its intercept.
	RandomSlope bool
}

// Model is a fitted model. Its terms are the intercept and then the predictors.
type Model struct {
	Fixed           []float64   `json:"fixed"`
	SE              []float64   `json:"se"`
	FixedCovariance [][]float64 `json:"fixed_covariance"`

	VarIntercept      schema.Float `json:"var_intercept"`
	VarSlope          schema.Float `json:"var_slope"`
	CovInterceptSlope schema.Float `json:"cov_intercept_slope"`
	VarResidual       schema.Float `json:"var_residual"`
	LogLikelihood     schema.Float `json:"log_likelihood"`

	// Singular marks an optimum on the boundary: a variance of zero or a
	// correlation of ±1. Reason then says which. If the residual is zero there
	// is no likelihood, and only Fixed and R2 are known.
	Singular bool   `json:"singular"`
	Reason   string `json:"reason,omitempty"`
	R2       R2     `json:"r2"`

	// RandomIntercepts and RandomSlopes are each group's predicted departures from Fixed.
	RandomIntercepts []float64 `json:"random_intercepts"`
	RandomSlopes     []float64 `json:"random_slopes"`
}

// Fit fits y = Xb + Zu + e to groups that each have at least one row. The
// likelihoods are those of lme4 (Bates et al. 2015).
func Fit(groups []Group, options Options) (Model, error) {
	if len(groups) < 2 {
		return Model{}, ErrTooFewGroups
	}
	data := stratify(groups)
	if err := data.check(options); err != nil {
		return Model{}, err
	}
	trend, _, ok := leastSquares(data.overall)
	if !ok {
		return Model{}, ErrConstantPredictor
	}
	if slopes, unexplained, ok := leastSquares(data.within); ok && unexplained < rounding {
		return data.exact(slopes), nil
	}
	l := newLikelihood(groups, data.overall, trend, options)
	theta, err := l.maximise()
	if err != nil {
		return Model{}, err
	}
	model := l.model(theta)
	model.R2 = data.r2(model.Fixed[1:])
	return model, nil
}

// rounding is the share of a sum of squares below which cross-products cannot resolve a residual.
const rounding = 1e-13

func (s strata) check(options Options) error {
	k := len(s.overall.mean)
	if total := floats.Sum(s.overall.cross); math.IsNaN(total) || math.IsInf(total, 0) {
		return ErrNoOptimum
	}
	rows, groups := s.overall.n, s.between.n
	if rows < groups+float64(k) || options.RandomSlope && rows <= 2*groups {
		return ErrTooFewRows
	}
	for i := range k - 1 {
		if !s.overall.varies(column(i, k)) {
			return ErrConstantPredictor
		}
	}
	if !s.within.varies(column(k-1, k)) {
		return ErrConstantResponse
	}
	return nil
}

// leastSquares returns the slopes of the response on the predictors, and the
// share of its variance that they leave. It fails if they are collinear.
func leastSquares(g Group) (slopes []float64, unexplained float64, ok bool) {
	k := len(g.mean)
	all := mat.NewSymDense(k, g.cross)
	var factor mat.Cholesky
	if !factor.Factorize(all.SliceSym(0, k-1)) {
		return nil, 0, false
	}
	for i := range k - 1 {
		if pivot := factor.RawU().At(i, i); pivot*pivot < 1e3*rounding*all.At(i, i) || !g.varies(column(i, k)) {
			return nil, 0, false
		}
	}
	withResponse := g.cross[(k-1)*k : k*k-1]
	slopes = solve(&factor, withResponse)
	return slopes, 1 - floats.Dot(slopes, withResponse)/all.At(k-1, k-1), true
}

func solve(factor *mat.Cholesky, b []float64) []float64 {
	x := slices.Clone(b)
	vector := mat.NewVecDense(len(x), x)
	// The only error is a large condition number, which columns in unlike units give harmlessly.
	_ = factor.SolveVecTo(vector, vector)
	return x
}

// exact is the limit of the model as the residual variance goes to zero.
func (s strata) exact(slopes []float64) Model {
	means := s.between.mean
	p := len(slopes)
	return Model{
		Fixed:       append([]float64{means[p] - floats.Dot(slopes, means[:p])}, slopes...),
		VarResidual: schema.Known(0.0),
		Singular:    true,
		Reason: "singular fit: the relation is exact within every participant, " +
			"so there are no standard errors or variances",
		R2: s.r2(slopes),
	}
}
