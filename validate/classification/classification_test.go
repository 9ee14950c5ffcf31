package classification_test

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/validate/classification"
)

func load(t *testing.T, path string) classification.Table {
	columns := testkit.Columns(t, path)
	actual := testkit.Numbers(t, columns["actual"])
	predicted := testkit.Numbers(t, columns["predicted"])
	table := classification.NewTable(int(slices.Max(actual)))
	for i, count := range testkit.Numbers(t, columns["count"]) {
		table[int(actual[i])-1][int(predicted[i])-1] = int(count)
	}
	return table
}

// The references are from vcd 1.4-13, pROC 1.18.0 and R 4.2.2.
func TestReportMatchesR(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.csv")
	if len(paths) != 8 {
		t.Fatalf("found %d cases, want 8", len(paths))
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			testkit.MatchesReference(t, load(t, path).Report(), strings.TrimSuffix(path, "csv")+"json", 1e-9,
				"printed", "follows_from_table")
		})
	}
}

// The main analysis of van Loo et al. 2018 has quadratic weights, and the supplement linear ones.
func TestVanLoosSixPrintedKappas(t *testing.T) {
	for _, c := range []struct {
		name, printed string
		weights       classification.Weights
	}{
		{"3met_enmo", "0.72 0.72 0.73", classification.Quadratic},
		{"3met_genea", "0.75 0.74 0.76", classification.Quadratic},
		{"3met_bfen", "0.73 0.72 0.74", classification.Quadratic},
		{"4met_enmo", "0.65 0.64 0.66", classification.Linear},
		{"4met_genea", "0.71 0.70 0.72", classification.Linear},
		{"4met_bfen", "0.75 0.74 0.76", classification.Linear},
	} {
		table := load(t, "testdata/vanloo2018_"+c.name+".csv")
		k := table.Kappa(c.weights)
		got := fmt.Sprintf("%.2f %.2f %.2f", k.Estimate.Value, k.CI95.Lower().Value, k.CI95.Upper().Value)
		if got != c.printed || k.Rating != "substantial" || table.Binary().AUC.Rating != "good" {
			t.Errorf("%s: kappa %s (%s) and a %s AUC, want %s (substantial) and a good one",
				c.name, got, k.Rating, table.Binary().AUC.Rating, c.printed)
		}
	}
}

func TestEmptyClassesGiveNullsWithReasons(t *testing.T) {
	for _, table := range []classification.Table{
		{}, {{4}}, {{0, 0}, {0, 0}}, {{9, 0, 0}, {0, 0, 0}, {0, 0, 0}}, {{0, 0}, {0, 7}},
	} {
		r := table.Report()
		if r.Linear.Estimate.Valid || r.Linear.Reason == "" || r.Binary.AUC.Estimate.Valid ||
			r.Binary.AUC.Reason == "" {
			t.Errorf("%v gave %+v and %+v", table, r.Linear, r.Binary.AUC)
		}
		if _, err := json.Marshal(r); err != nil {
			t.Error(err)
		}
	}
}

func TestPerfectAgreement(t *testing.T) {
	r := classification.Table{{10, 0}, {0, 5}}.Report()
	testkit.Near(t, "kappa", r.Unweighted.CI95.Lower().Value, 1, 1e-12)
	testkit.Near(t, "exact lower end", r.Binary.Sensitivity.Exact.Lower().Value, math.Pow(0.025, 1.0/5), 1e-12)
	if r.Unweighted.Rating != "almost perfect" || r.Binary.AUC.Rating != "excellent" ||
		r.Binary.Sensitivity.Exact.Upper().Value != 1 {
		t.Errorf("got %+v", r)
	}
}

func TestBestCutMatchesTryingEveryThreshold(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		times := rapid.SliceOfN(rapid.IntRange(0, 2), 3, 3).Draw(t, "times")
		var cases []classification.Case
		byScore := classification.NewTable(7) // row 0 is negative, and column s has the score s - 3
		for range rapid.IntRange(0, 30).Draw(t, "cases") {
			score := rapid.IntRange(0, 6).Draw(t, "score")
			class := rapid.IntRange(0, 1).Draw(t, "class")
			person := rapid.IntRange(0, 2).Draw(t, "person")
			cases = append(cases, classification.Case{Score: float64(score - 3), Positive: class == 1, Person: person})
			byScore[class][score] += times[person]
		}
		youden := func(threshold float64) float64 {
			var confusion classification.Confusion
			for _, c := range cases {
				confusion.Add(c.Positive, c.Score >= threshold, times[c.Person])
			}
			return confusion.Sensitivity().Or(0) + confusion.Specificity().Or(0) - 1
		}
		most := 0.0
		for threshold := range 7 {
			most = max(most, youden(float64(threshold-3)))
		}
		cut := classification.NewROC(cases).Best(times)
		auc := byScore.OrdinalAUC().Estimate
		if cut.AUC.Valid != auc.Valid || math.Abs(cut.AUC.Value-auc.Value) > 1e-12 {
			t.Fatalf("AUC %v, want %v", cut.AUC, auc)
		}
		if cut.Threshold.Valid != (most > 1e-12) ||
			cut.Threshold.Valid && math.Abs(youden(cut.Threshold.Value)-most) > 1e-12 {
			t.Fatalf("%+v does not reach Youden's index of %g", cut, most)
		}
	})
}

func ExampleTable_Kappa() {
	// ENMO against calorimetry, from Table 3 of van Loo et al. 2018.
	table := classification.Table{{14418, 1312, 193}, {2217, 3160, 1416}, {138, 684, 1914}}
	kappa := table.Kappa(classification.Quadratic)
	fmt.Printf("%.2f, %s\n", kappa.Estimate.Value, kappa.Rating)
	// Output: 0.72, substantial
}
