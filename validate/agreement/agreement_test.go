package agreement_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// The references are from R 4.2.2 and DescTools 0.99.59.
const tolerance = 1e-9

func pairs(t *testing.T, name string) (x, y []float64) {
	columns := testkit.Columns(t, "testdata/"+name+".csv")
	return testkit.Numbers(t, columns["reference"]), testkit.Numbers(t, columns["test"])
}

func TestCompareMatchesR(t *testing.T) {
	for _, name := range []string{"close", "proportional_bias", "weak", "wide_spread"} {
		t.Run(name, func(t *testing.T) {
			x, y := pairs(t, name)
			testkit.MatchesReference(t, agreement.Compare(x, y, 0.1), "testdata/"+name+".json", tolerance)
		})
	}
}

func TestTwoGroupsMatchR(t *testing.T) {
	columns := testkit.Columns(t, "testdata/two_groups.csv")
	groups := map[string]*agreement.Sample{"a": {}, "b": {}}
	for i, value := range testkit.Numbers(t, columns["value"]) {
		groups[columns["group"][i]].Add(value)
	}
	a, b := *groups["a"], *groups["b"]
	got := map[string]agreement.TTest{"t_pooled": agreement.Pooled(a, b), "t_welch": agreement.Welch(a, b)}
	testkit.MatchesReference(t, got, "testdata/two_groups.json", tolerance, "n_a", "n_b")
}

func TestIntervalsOfMiguelesR2MatchDescTools(t *testing.T) {
	var want struct {
		Rows []struct {
			Fisher [2]float64 `json:"fisher_ci95"`
		}
	}
	data, err := os.ReadFile("testdata/migueles2019_r2_intervals.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &want); err != nil {
		t.Fatal(err)
	}
	columns := testkit.Columns(t, "testdata/migueles2019_r2_intervals.csv")
	n := testkit.Numbers(t, columns["n"])
	for i, r2 := range testkit.Numbers(t, columns["r2"]) {
		got := agreement.PearsonOf(math.Sqrt(r2), n[i]).Squared().CI95
		for end, value := range want.Rows[i].Fisher {
			testkit.NearRelative(t, fmt.Sprint("interval of ", r2), got[end].Value, value, tolerance)
		}
	}
}

func TestWeightsMergesAndSumsAgreeWithRepeatedPairs(t *testing.T) {
	x, y := pairs(t, "proportional_bias")
	var repeated, weighted agreement.Moments
	var halves [2]agreement.Moments
	var sums [6]float64
	for i := range x {
		for range i % 4 {
			repeated.Add(x[i], y[i])
			halves[2*i/len(x)].Add(x[i], y[i])
			for j, term := range [6]float64{1, x[i], y[i], x[i] * x[i], y[i] * y[i], x[i] * y[i]} {
				sums[j] += term
			}
		}
		weighted.AddWeighted(x[i], y[i], float64(i%4))
	}
	halves[0].Merge(halves[1])
	for name, got := range map[string]agreement.Moments{
		"weighted": weighted,
		"merged":   halves[0],
		"sums":     agreement.FromSums(sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]),
	} {
		testkit.NearRelative(t, name+" concordance", got.CCC().Value, repeated.CCC().Value, 1e-12)
		testkit.NearRelative(t, name+" t", got.Paired().T.Value, repeated.Paired().T.Value, 1e-11)
	}
}

func TestUndefinedStatisticsHaveReasons(t *testing.T) {
	shifted := agreement.Compare([]float64{0.1, 0.7, 1.3, 2.9}, []float64{0.4, 1, 1.6, 3.2}, 0.1)
	if shifted.Paired.P.Valid || shifted.Paired.Reason == "" || shifted.BlandAltman.SD != schema.Known(0.0) {
		t.Errorf("rounding in a constant difference was taken for variation: %+v", shifted.Paired)
	}
	constant := agreement.Compare([]float64{0.1, 0.1, 0.1, 0.1}, []float64{1, 2, 3, 4}, 0.1)
	if constant.Pearson.R.Valid || constant.Regression.Slope.Valid ||
		!strings.Contains(constant.Pearson.Reason, "does not vary") {
		t.Errorf("a constant reference gave %+v", constant.Pearson)
	}
	zero := agreement.Compare([]float64{0, 2, 3}, []float64{1, 2, 4}, 0.1)
	if zero.MAPE.Valid || zero.PercentOfReference.Bias.Valid ||
		!strings.Contains(zero.PercentOfReference.Reason, "1 of 3") {
		t.Errorf("a reference of zero gave %+v", zero.PercentOfReference)
	}
	same := agreement.Compare([]float64{1, 2, 4, 8}, []float64{1, 2, 4, 8}, 0.1)
	if same.Concordance.CI95 != agreement.Between(1, 1) || same.Equivalence.Equivalent != schema.Known(true) {
		t.Errorf("identical measurements gave %+v and %+v", same.Concordance, same.Equivalence)
	}
}

// Small whole numbers make every degenerate case likely.
func TestEveryNullHasAReasonAndNothingIsNaN(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var x, y []float64
		for range rapid.IntRange(0, 5).Draw(t, "n") {
			x = append(x, float64(rapid.IntRange(-1, 2).Draw(t, "x")))
			y = append(y, float64(rapid.IntRange(-1, 2).Draw(t, "y")))
		}
		comparison := agreement.Compare(x, y, 0.1)
		if _, err := json.Marshal(comparison); err != nil {
			t.Fatal(err)
		}
		for field, part := range reflect.ValueOf(comparison).Fields() {
			if part.Kind() != reflect.Struct || !part.FieldByName("Reason").IsValid() {
				continue
			}
			if text, _ := json.Marshal(part.Interface()); strings.Contains(string(text), "null") &&
				!strings.Contains(string(text), "reason") {
				t.Fatalf("%s is %s", field.Name, text)
			}
		}
	})
}

func TestPercentile95MatchesRsDefaultQuantile(t *testing.T) {
	// quantile(1:10, c(0.025, 0.975)) is 1 + 9p.
	got := agreement.Percentile95([]float64{10, 9, 8, math.NaN(), 7, 6, 5, 4, 3, 2, 1})
	testkit.Near(t, "lower", got.Lower().Value, 1.225, 1e-12)
	testkit.Near(t, "upper", got.Upper().Value, 9.775, 1e-12)
	if nan := math.NaN(); agreement.Percentile95([]float64{1, 2, nan, nan, nan}).Lower().Valid {
		t.Error("an interval was given though most draws were undefined")
	}
}

func ExampleCompare() {
	c := agreement.Compare([]float64{10, 12, 14, 16}, []float64{11, 12, 16, 17}, 0.1)
	fmt.Printf("bias %.1f, limits %.1f to %.1f\n",
		c.BlandAltman.Bias.Value, c.BlandAltman.Limits.Lower().Value, c.BlandAltman.Limits.Upper().Value)
	// Output: bias 1.0, limits -0.6 to 2.6
}

// The tails are from Hesterberg's formula, with qt and pnorm of R 4.2.2.
func TestExpanded95ReachesFurtherIntoTheTailsForFewerPeople(t *testing.T) {
	draws := make([]float64, 9999) // The kth has k ten-thousandths below it.
	for i := range draws {
		draws[i] = float64(i+1) / 10000
	}
	for people, tail := range map[int]float64{10: 0.008550639, 40: 0.020257536} {
		got := agreement.Expanded95(draws, people)
		testkit.Near(t, "the lower end", got.Lower().Value, tail, 1e-8)
		testkit.Near(t, "the upper end", got.Upper().Value, 1-tail, 1e-8)
	}
	if agreement.Expanded95(draws, 1).Lower().Valid || agreement.Expanded95(draws[:1], 10).Lower().Valid {
		t.Error("one person, or one draw, gave an interval")
	}
}
