package dlw

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// Regress fits activity and total energy by least squares on each metric's
// mean, at each site and at each combination of sites.
func Regress(people []Sums) []schema.DLWRegression {
	var rows []schema.DLWRegression
	for _, metric := range schema.AllMetrics() {
		worn := make([]siteSet, len(people))
		for i, person := range people {
			for _, a := range person.Accelerations {
				if a.Metric == metric {
					worn[i] |= setOf(a.Site)
				}
			}
		}
		for _, sites := range combinations(worn) {
			rows = append(rows, activity.regress(people, metric, sites)...)
			rows = append(rows, total.regress(people, metric, sites)...)
		}
	}
	return rows
}

func (o outcome) regress(people []Sums, metric schema.Metric, sites siteSet) []schema.DLWRegression {
	terms := append([]schema.Site{"intercept"}, sites.list()...)
	var design, response []float64
	for _, person := range people {
		x := []float64{1}
		for _, site := range terms[1:] {
			for _, a := range person.Accelerations {
				if a.Site == site && a.Metric == metric {
					x = append(x, a.Mg)
				}
			}
		}
		if y := o.criterion(person.Criterion); y.Valid && len(x) == len(terms) {
			design = append(design, x...)
			response = append(response, y.Value)
		}
	}
	fit := leastSquares(design, response, len(terms))
	rows := make([]schema.DLWRegression, len(terms))
	for i, test := range fit.terms {
		rows[i] = schema.DLWRegression{
			Outcome:  o.name,
			Metric:   metric,
			Sites:    sites.String(),
			Term:     string(terms[i]),
			Estimate: test.Estimate,
			SE:       test.SE,
			Lower:    test.CI95.Lower(),
			Upper:    test.CI95.Upper(),
			P:        test.P,
			N:        len(response),
			R2:       fit.r2,
			Residual: fit.residualSD,
			Reason:   agreement.Reasons(fit.reason, test.Reason),
		}
	}
	return rows
}

type regression struct {
	terms          []agreement.TTest
	r2, residualSD schema.Float
	reason         string
}

// leastSquares takes a design matrix by rows, whose first column is all ones.
func leastSquares(design, response []float64, terms int) regression {
	fit := regression{terms: make([]agreement.TTest, terms)}
	n := len(response)
	if n <= terms {
		fit.reason = fmt.Sprintf("this regression needs at least %d people, not %d", terms+1, n)
		return fit
	}
	spread := agreement.Of(response, response).X()
	if spread.SS == 0 {
		fit.reason = "the criterion does not vary"
		return fit
	}
	x := mat.NewDense(n, terms, design)
	y := mat.NewVecDense(n, response)
	var svd mat.SVD
	if !svd.Factorize(x, mat.SVDThin) || svd.Rank(1e-10) < terms {
		fit.reason = "the accelerations do not vary, or one follows exactly from the others"
		return fit
	}
	var coefficients, residuals mat.VecDense
	svd.SolveVecTo(&coefficients, y, terms)
	residuals.MulVec(x, &coefficients)
	residuals.SubVec(y, &residuals)
	squares := mat.Dot(&residuals, &residuals)
	df := float64(n - terms)
	fit.r2 = schema.Finite(max(0, 1-squares/spread.SS))
	fit.residualSD = schema.Finite(math.Sqrt(squares / df))
	var v mat.Dense
	svd.VTo(&v)
	for i := range terms {
		var inverse float64 // the diagonal of (X'X)⁻¹
		for j, singular := range svd.Values(nil) {
			inverse += v.At(i, j) * v.At(i, j) / (singular * singular)
		}
		fit.terms[i] = agreement.Student(coefficients.AtVec(i), math.Sqrt(inverse*squares/df), df)
	}
	return fit
}
