package mixed

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/harmonize/internal/fixture"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

// grouped gathers rows into the groups named by ids. A term may be sqrt(column).
func grouped(t *testing.T, rows []map[string]string, group, response string, terms, ids []string) []Group {
	groups := make([]Group, len(ids))
	for _, row := range rows {
		var predictors []float64
		for _, term := range terms[1:] {
			if inner, ok := strings.CutPrefix(term, "sqrt("); ok {
				predictors = append(predictors, math.Sqrt(fixture.Number(t, row[strings.TrimSuffix(inner, ")")])))
			} else {
				predictors = append(predictors, fixture.Number(t, row[term]))
			}
		}
		groups[slices.Index(ids, row[group])].Add(fixture.Number(t, row[response]), predictors...)
	}
	return groups
}

func same(t *testing.T, what string, got, want schema.Float, relative, absolute float64) {
	t.Helper()
	if got.Valid != want.Valid {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
	testkit.Near(t, what, got.Value, want.Value, max(absolute, relative*math.Abs(want.Value)))
}

func sameList(t *testing.T, what string, got, want []float64, relative, absolute float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d values, want %d", what, len(got), len(want))
	}
	for i := range want {
		same(t, fmt.Sprint(what, i), schema.Known(got[i]), schema.Known(want[i]), relative, absolute)
	}
}

func sameR2(t *testing.T, got, want R2) {
	t.Helper()
	same(t, "within", got.Within, want.Within, 0, 1e-8)
	same(t, "between", got.Between, want.Between, 0, 1e-8)
	same(t, "overall", got.Overall, want.Overall, 0, 1e-8)
}

// checkLme4 compares every fit of a case with lme4 1.1-31.
func checkLme4(t *testing.T, stem string) {
	var expected struct {
		Response, Group string
		Fits            []struct {
			Model
			Name     string `json:"model"`
			Method   string
			Terms    []string
			GroupIDs []string `json:"group_ids"`
		}
	}
	rows := fixture.Case(t, stem, &expected)
	if len(expected.Fits) == 0 {
		t.Fatal("the case has no fits")
	}
	for _, want := range expected.Fits {
		t.Run(want.Name+"/"+want.Method, func(t *testing.T) {
			got, err := Fit(grouped(t, rows, expected.Group, expected.Response, want.Terms, want.GroupIDs),
				Options{ML: want.Method == "ML", RandomSlope: want.Name == "intercept_slope"})
			if err != nil {
				t.Fatal(err)
			}
			same(t, "log-likelihood", got.LogLikelihood, want.LogLikelihood, 0, 1e-6)
			sameList(t, "fixed", got.Fixed, want.Fixed, 1e-5, 0)
			sameList(t, "se", got.SE, want.SE, 1e-5, 0)
			sameList(t, "covariance", slices.Concat(got.FixedCovariance...), slices.Concat(want.FixedCovariance...),
				1e-5, 0)
			same(t, "var_intercept", got.VarIntercept, want.VarIntercept, 1e-4, 1e-6)
			same(t, "var_slope", got.VarSlope, want.VarSlope, 1e-4, 0)
			same(t, "cov_intercept_slope", got.CovInterceptSlope, want.CovInterceptSlope, 1e-4, 0)
			same(t, "var_residual", got.VarResidual, want.VarResidual, 1e-4, 0)
			sameList(t, "random intercept", got.RandomIntercepts, want.RandomIntercepts, 1e-4, 1e-6)
			sameList(t, "random slope", got.RandomSlopes, want.RandomSlopes, 1e-4, 1e-6)
			sameR2(t, got.R2, want.R2)
			if got.Singular != want.Singular || got.Singular != (got.Reason != "") {
				t.Errorf("singular = %t with reason %q, want %t", got.Singular, got.Reason, want.Singular)
			}
		})
	}
}

func TestWristPairs(t *testing.T)    { checkLme4(t, "testdata/wrist_pairs") }
func TestNoGroupEffect(t *testing.T) { checkLme4(t, "testdata/no_group_effect") }
func TestSleepStudy(t *testing.T)    { checkLme4(t, testkit.Shared(t, "stats", "mixed")+"/sleepstudy") }

func TestR2IsThatOfStata(t *testing.T) {
	var want struct {
		Terms []string
		Fixed []float64
		R2    R2
	}
	rows := fixture.Case(t, testkit.Shared(t, "stats", "mixed")+"/stata_xtreg", &want)
	var ids []string
	for _, row := range rows {
		ids = append(ids, row["group"])
	}
	slices.Sort(ids)
	sameR2(t, stratify(grouped(t, rows, "group", "y", want.Terms, slices.Compact(ids))).r2(want.Fixed[1:]), want.R2)
}

func simulated(groups, rows int, row func(group int, x, noise float64) (float64, float64)) []Group {
	random := rand.New(rand.NewPCG(1, 2))
	all := make([]Group, groups)
	for g := range all {
		for range rows {
			x, y := row(g, 30*math.Exp(random.NormFloat64()), random.NormFloat64())
			all[g].Add(y, x)
		}
	}
	return all
}

func TestDataThatAllowNoFit(t *testing.T) {
	line := func(_ int, x, noise float64) (float64, float64) { return x, x + noise }
	for name, c := range map[string]struct {
		groups  []Group
		options Options
		want    error
	}{
		"nobody":            {nil, Options{}, ErrTooFewGroups},
		"one group":         {simulated(1, 50, line), Options{}, ErrTooFewGroups},
		"one row each":      {simulated(9, 1, line), Options{}, ErrTooFewRows},
		"two rows, a slope": {simulated(9, 2, line), Options{RandomSlope: true}, ErrTooFewRows},
		"constant predictor": {
			simulated(5, 9, func(_ int, x, _ float64) (float64, float64) { return 0.1, x }), Options{},
			ErrConstantPredictor,
		},
		"constant response": {
			simulated(5, 9, func(_ int, x, _ float64) (float64, float64) { return x, 0.1 }), Options{},
			ErrConstantResponse,
		},
		"overflow": {
			simulated(5, 9, func(_ int, x, e float64) (float64, float64) { return 1e200 * x, e }), Options{},
			ErrNoOptimum,
		},
		"exact own slopes": {simulated(5, 9, func(g int, x, _ float64) (float64, float64) {
			return x, float64(g*g) + float64(g)*x
		}),
			Options{RandomSlope: true}, ErrNoOptimum},
	} {
		if model, err := Fit(c.groups, c.options); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v and %+v, want %v", name, err, model, c.want)
		}
	}
}

func TestExactRelationHasCoefficientsAlone(t *testing.T) {
	got, err := Fit(simulated(5, 100, func(g int, x, _ float64) (float64, float64) { return x, float64(g) + 1.1*x }),
		Options{})
	if err != nil || !got.Singular || got.SE != nil || got.LogLikelihood.Valid {
		t.Fatalf("got %+v, %v", got, err)
	}
	sameList(t, "fixed", got.Fixed, []float64{2, 1.1}, 1e-10, 0)
}

// Noise the size of a table's rounding leaves a residual that cross-products only just resolve.
func TestNearlyExactRelation(t *testing.T) {
	for _, spread := range []float64{0, 1} {
		for _, options := range []Options{{}, {RandomSlope: true}} {
			got, err := Fit(simulated(5, 2000, func(g int, x, noise float64) (float64, float64) {
				return x, 2 + spread*float64(g-2) + 1.1*x + 1e-4*noise
			}), options)
			if err != nil {
				t.Fatal(spread, options, err)
			}
			sameList(t, "fixed", got.Fixed, []float64{2, 1.1}, 1e-5, 0)
			same(t, "residual", got.VarResidual, schema.Known(1e-8), 0.05, 0)
		}
	}
}

func TestFitDoesNotDependOnUnitsOrOrigin(t *testing.T) {
	fit := func(scale, shift float64) Model {
		model, err := Fit(simulated(20, 30, func(g int, x, noise float64) (float64, float64) {
			return scale*x + shift, float64(g%7) + (1+float64(g%5)/20)*x + 4*noise
		}), Options{ML: true, RandomSlope: true})
		if err != nil {
			t.Fatal(err)
		}
		return model
	}
	plain, moved := fit(1, 0), fit(1e6, 1e10)
	same(t, "log-likelihood", moved.LogLikelihood, plain.LogLikelihood, 0, 1e-6)
	testkit.NearRelative(t, "slope", moved.Fixed[1]*1e6, plain.Fixed[1], 1e-6)
}
