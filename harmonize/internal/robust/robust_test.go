package robust_test

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/actibeam/actibeam/harmonize/internal/fixture"
	"github.com/actibeam/actibeam/harmonize/internal/robust"
	"github.com/actibeam/actibeam/harmonize/mixed"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/validate/agreement"
)

// The values are those of lme4 1.1-31 and clubSandwich 0.5.8, from testdata/expected.R.
func TestErrorsAndLinesEqualClubSandwichAndLme4(t *testing.T) {
	var want struct {
		Models []struct {
			Variances              robust.Variances
			Fixed, SE, DF, Without [2]float64
		}
	}
	text, err := os.ReadFile("testdata/expected.json")
	if err = errors.Join(err, json.Unmarshal(text, &want)); err != nil || len(want.Models) != 2 {
		t.Fatal(err)
	}
	var people []agreement.Moments
	for _, pairs := range fixture.WristPairs(t) {
		people = append(people, agreement.Of(pairs[0], pairs[1]))
	}
	for _, model := range want.Models {
		fit := robust.New(people, model.Variances)
		intercept, slope, err := fit.Errors()
		if err != nil {
			t.Fatal(err)
		}
		for i, got := range []agreement.TTest{intercept, slope} {
			testkit.NearRelative(t, "estimate", got.Estimate.Value, model.Fixed[i], 1e-8)
			testkit.NearRelative(t, "standard error", got.SE.Value, model.SE[i], 1e-8)
			testkit.NearRelative(t, "degrees of freedom", got.DF.Value, model.DF[i], 1e-8)
		}
		line, _ := fit.Without(0, 1, 2)
		testkit.NearRelative(t, "intercept without three", line.Intercept, model.Without[0], 1e-8)
		testkit.NearRelative(t, "slope without three", line.Slope, model.Without[1], 1e-8)
	}
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	const studies = 600
	for name, population := range fixture.Populations {
		sizes := []int{12}
		if name == "both at once" {
			sizes = append(sizes, 44)
		}
		for _, size := range sizes {
			random := rand.New(rand.NewPCG(18, uint64(size)))
			var covered [2]float64
			for range studies {
				for i, test := range simulatedErrors(t, population, size, random) {
					truth := []float64{fixture.TrueIntercept, fixture.TrueSlope}[i]
					if test.CI95.Lower().Value <= truth && truth <= test.CI95.Upper().Value {
						covered[i] += 100.0 / studies
					}
				}
			}
			t.Logf("%s, %d people: %.1f%%", name, size, covered)
			testkit.Near(t, name+": intercept", covered[0], 95, 3)
			testkit.Near(t, name+": slope", covered[1], 95, 3)
		}
	}
}

func simulatedErrors(t *testing.T, population fixture.Population, size int, random *rand.Rand) []agreement.TTest {
	var people []agreement.Moments
	var groups []mixed.Group
	for i := range size {
		people = append(people, population.Person(random))
		groups = append(groups, mixed.GroupOf(people[i]))
	}
	model, err := mixed.Fit(groups, mixed.Options{})
	if err != nil {
		t.Fatal(err)
	}
	variances := robust.Variances{Intercept: model.VarIntercept.Value / model.VarResidual.Value}
	intercept, slope, err := robust.New(people, variances).Errors()
	if err != nil {
		t.Fatal(err)
	}
	return []agreement.TTest{intercept, slope}
}

func TestTooFewPeopleOrOneWhoDecidesGiveReasons(t *testing.T) {
	moving := agreement.Of([]float64{1, 2, 4}, []float64{2, 3, 9})
	still := agreement.Of([]float64{3, 3}, []float64{4, 5})
	two := robust.New([]agreement.Moments{moving, moving}, robust.Variances{})
	if _, _, err := two.Errors(); !errors.Is(err, robust.ErrTooFew) {
		t.Errorf("two people gave %v", err)
	}
	fit := robust.New([]agreement.Moments{moving, still, still}, robust.Variances{Intercept: 1})
	if _, _, err := fit.Errors(); !errors.Is(err, robust.ErrOneDecides) {
		t.Errorf("one moving person gave %v", err)
	}
	if line, ok := fit.Without(0); ok {
		t.Errorf("people who never moved gave %+v", line)
	}
}
