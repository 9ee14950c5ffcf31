// Package robust takes a line that a mixed model has fitted, and says how it
// depends on each participant. It gives standard errors that are robust to
// clustering, and the line without any chosen participants.
//
// It works from each participant's means and cross-products. The random effects
// act only in the plane spanned by 1 and x, so a participant's rows reduce to two
// coordinates in that plane, and every matrix is of size two.
package robust

import (
	"errors"
	"math"

	"github.com/actibeam/actibeam/validate/agreement"
)

// MinPeople is the fewest participants that give robust standard errors.
const MinPeople = 3

// The reasons for which there are no robust standard errors.
var (
	ErrTooFew     = errors.New("robust standard errors need at least three participants")
	ErrOneDecides = errors.New("there are no robust standard errors, since one participant alone decides the slope")
)

// Variances are those of the participants' intercepts and slopes, and their
// covariance, each divided by the residual variance.
type Variances struct{ Intercept, Slope, Covariance float64 }

// Line is y = Intercept + Slope × x.
type Line struct{ Intercept, Slope float64 }

// At returns the line's value at x.
func (l Line) At(x float64) float64 { return l.Intercept + l.Slope*x }

// Fit is the generalised least-squares line of y on x, for given variances.
// With a mixed model's estimates of them, it is that model's fixed part.
type Fit struct {
	people  []agreement.Moments
	effects matrix
	// x is centred on centre and divided by spread, which keeps the matrices well conditioned.
	centre, spread float64
	// information is the sum of X'V⁻¹X, and score the sum of X'V⁻¹y.
	information matrix
	score       vector
}

// New fits the line to participants who each have at least one pair. It keeps the slice.
func New(people []agreement.Moments, v Variances) *Fit {
	var all agreement.Moments
	for _, person := range people {
		all.Merge(person)
	}
	f := &Fit{
		people:  people,
		effects: matrix{{v.Intercept, v.Covariance}, {v.Covariance, v.Slope}},
		centre:  all.MeanX,
		spread:  math.Sqrt(all.XX / all.N),
	}
	for _, person := range people {
		information, score := f.plane(person).sums()
		f.information = f.information.plus(1, information)
		f.score = f.score.plus(1, score)
	}
	return f
}

// plane holds a participant's design, response and working covariance, along
// the unit vectors that are constant and that follow x about its mean.
type plane struct {
	x, covariance matrix
	y             vector
}

func (f *Fit) plane(m agreement.Moments) plane {
	level := math.Sqrt(m.N)
	tilt := math.Sqrt(m.XX)
	z := matrix{{level, level * m.MeanX}, {0, tilt}}
	p := plane{
		x:          matrix{{level, level * (m.MeanX - f.centre) / f.spread}, {0, tilt / f.spread}},
		covariance: identity.plus(1, z.around(f.effects)),
		y:          vector{level * m.MeanY, 0},
	}
	if tilt > 0 {
		p.y[1] = m.XY / tilt
	}
	return p
}

// weighted returns X'V⁻¹.
func (p plane) weighted() matrix { return p.x.transposed().times(p.covariance.inverse()) }

func (p plane) sums() (information matrix, score vector) {
	weighted := p.weighted()
	return weighted.times(p.x), weighted.apply(p.y)
}

// contrasts turn coefficients of the standardised x into the intercept and the slope.
func (f *Fit) contrasts() matrix { return matrix{{1, -f.centre / f.spread}, {0, 1 / f.spread}} }

// negligible is the share of the information below which what remains is rounding.
const negligible = 1e-10

// Without returns the line that the others give when the participants at the
// given indices are left out. The variances stay as they are. It reports false
// if the others do not determine a line.
func (f *Fit) Without(leftOut ...int) (Line, bool) {
	information := f.information
	score := f.score
	for _, i := range leftOut {
		ownInformation, ownScore := f.plane(f.people[i]).sums()
		information = information.plus(-1, ownInformation)
		score = score.plus(-1, ownScore)
	}
	if !(information.determinant() > negligible*f.information.determinant()) {
		return Line{}, false
	}
	line := f.contrasts().apply(information.inverse().apply(score))
	return Line{line[0], line[1]}, true
}

// Errors tests the intercept and the slope with the bias-reduced sandwich
// estimator (CR2) and Satterthwaite's degrees of freedom, both after Bell and
// McCaffrey 2002. They hold however a participant's rows depend on each other.
func (f *Fit) Errors() (intercept, slope agreement.TTest, err error) {
	if len(f.people) < MinPeople {
		return intercept, slope, ErrTooFew
	}
	bread := f.information.inverse()
	coefficients := bread.apply(f.score)
	contrasts := f.contrasts()
	var terms [2]sandwich
	for _, person := range f.people {
		p := f.plane(person)
		// The residuals have the covariance shrunk, where the errors have p.covariance.
		shrunk := p.covariance.plus(-1, p.x.around(bread))
		if !(shrunk.determinant() > negligible*p.covariance.determinant()) {
			return intercept, slope, ErrOneDecides
		}
		// adjust is the symmetric A for which A × shrunk × A is p.covariance.
		adjust := p.covariance.times(shrunk).root().times(shrunk.inverse())
		influence := contrasts.times(bread).times(p.weighted()).times(adjust)
		residual := p.y.plus(-1, p.x.apply(coefficients))
		for i := range terms {
			terms[i].add(p, influence[i], residual, bread)
		}
	}
	estimates := contrasts.apply(coefficients)
	return terms[0].test(estimates[0], bread), terms[1].test(estimates[1], bread), nil
}

// sandwich sums the variance of one coefficient. That is a quadratic form in
// the errors, whose matrix P has a row for each participant, and its degrees of
// freedom are tr(P)² / tr(P²).
type sandwich struct {
	variance, trace float64
	// With h = X' × influence and M the bread, P is −h'Mh off its diagonal. So
	// tr(P²) is diagonalExcess plus tr((M Σhh')²), and no pair need be visited.
	diagonalExcess float64
	leverages      matrix
}

func (s *sandwich) add(p plane, influence, residual vector, bread matrix) {
	pull := influence.dot(residual)
	s.variance += pull * pull

	h := p.x.transposed().apply(influence)
	shared := h.dot(bread.apply(h))
	diagonal := influence.dot(p.covariance.apply(influence)) - shared
	s.trace += diagonal
	s.diagonalExcess += diagonal*diagonal - shared*shared
	s.leverages = s.leverages.plus(1, h.outer())
}

func (s *sandwich) test(estimate float64, bread matrix) agreement.TTest {
	product := bread.times(s.leverages)
	df := s.trace * s.trace / (s.diagonalExcess + product.times(product).trace())
	return agreement.Student(estimate, math.Sqrt(s.variance), df)
}
