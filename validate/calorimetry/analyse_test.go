package calorimetry_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/calorimetry"
	"github.com/actibeam/actibeam/validate/classification"
)

func cohort(protocols ...[]bout) []calorimetry.Sums {
	var people []calorimetry.Sums
	for i, bouts := range protocols {
		people = append(people, reduce(child(fmt.Sprint(i), bouts)).Sums)
	}
	return people
}

func classifier(cutpoints string) schema.Classifier {
	return schema.Classifier{
		Site: schema.WristNondominant, Cutpoints: cutpoints, Metric: schema.ENMO, METBasis: "measured",
	}
}

func find[Row any](t *testing.T, rows []Row, match func(Row) bool) Row {
	t.Helper()
	i := slices.IndexFunc(rows, match)
	if i < 0 {
		t.Fatalf("no such row among %+v", rows)
	}
	return rows[i]
}

func overall(r calorimetry.Result, key schema.Classifier) classification.Table {
	table, i := classification.NewTable(3), 0
	for _, cell := range r.Contingency {
		if cell.Classifier == key && cell.Overall {
			table[i/3][i%3] = cell.Count
			i++
		}
	}
	return table
}

func TestTablesOfAKnownProtocol(t *testing.T) {
	// The second child is still while getting ready, and the third is exactly on both limits.
	still := slices.Clone(protocol)
	limits := slices.Clone(protocol)
	still[1].enmoMg, limits[3].met, limits[4].met = 50, 3, 6
	r := calorimetry.Analyse(calorimetry.DefaultParams(), cohort(protocol, still, limits))
	key := classifier("enmo192")
	want := classification.Table{{210, 60, 0}, {90, 90, 0}, {0, 0, 90}}
	if diff := cmp.Diff(want, overall(r, key)); diff != "" {
		t.Fatal(diff)
	}
	ready := find(t, r.Contingency, func(c schema.CalorimetryCell) bool {
		return c.Classifier == key && c.Activity == "getting ready" &&
			c.Actual == "non_mvpa" && c.Predicted == "moderate"
	})
	testkit.Near(t, "getting ready taken for moderate", ready.RowPercent.Value, 200.0/3, 1e-12)
	kappa := find(t, r.Kappas, func(k schema.CalorimetryKappa) bool {
		return k.Classifier == key && k.Weights == "linear"
	})
	testkit.Near(t, "kappa", kappa.Estimate.Value, want.Kappa(classification.Linear).Estimate.Value, 0)

	// A draw of three children has the still one never (8 in 27) up to three times (1 in 27).
	specificity := find(t, r.Accuracies, func(a schema.CalorimetryAccuracy) bool {
		return a.Classifier == key && a.Statistic == "specificity"
	})
	testkit.Near(t, "specificity", specificity.Estimate.Value, 210.0/270, 1e-12)
	testkit.Near(t, "its lower end", specificity.BootstrapLower.Value, 2.0/3, 1e-12)
	testkit.Near(t, "its upper end", specificity.BootstrapUpper.Value, 1, 1e-12)

	mvpa := find(t, r.Agreements, func(a schema.CalorimetryAgreement) bool {
		return a.Classifier == key && a.Intensity == "mvpa"
	})
	testkit.Near(t, "bias", mvpa.BiasMin.Value, -5.0/3, 1e-12)
	testkit.Near(t, "bias in percent", mvpa.BiasPercent.Value, -100.0/9, 1e-12)
	if mvpa.N != 3 || mvpa.MarginMin != known(1.5) || mvpa.Equivalent != schema.Known(false) {
		t.Errorf("got %+v", mvpa)
	}
	run := find(t, r.Activities, func(a schema.CalorimetryActivity) bool {
		return a.Activity == "run" && a.Ages == "under_10" && a.Variable == "vo2_ml_kg_min"
	})
	testkit.Near(t, "oxygen cost of running", run.Mean.Value, 20.0/3*250/30, 1e-10)
}

func TestPredictedMETsAreModerateFromFour(t *testing.T) {
	// Measured rest is 1.474 times Schofield's, so these are 3.7, 4.1 and 6.2 predicted METs.
	bouts := []bout{{"rest", 10, 1, 5}, {"a", 1, 2.5, 5}, {"b", 2, 2.8, 5}, {"c", 3, 4.2, 5}}
	key := classifier("enmo192")
	key.METBasis = "predicted"
	actual, _ := overall(calorimetry.Analyse(calorimetry.DefaultParams(), cohort(bouts)), key).Margins()
	if !slices.Equal(actual, []int{66, 12, 18}) {
		t.Errorf("windows in each intensity: %v", actual)
	}
}

func TestOwnThresholdsAreJudgedOnPeopleLeftOut(t *testing.T) {
	with := func(walkMg float64) []bout {
		return []bout{{"rest", 10, 1, 5}, {"stand", 5, 2, 100}, {"walk", 5, 4, walkMg}, {"run", 5, 7, 900}}
	}
	r := calorimetry.Analyse(calorimetry.DefaultParams(), cohort(with(120), with(300), with(400)))
	moderate, vigorous := r.Thresholds[0], r.Thresholds[1]
	if moderate.ThresholdMg != known(110) || moderate.Sensitivity != known(1) || moderate.AUC != known(1) ||
		vigorous.ThresholdMg != known(650) {
		t.Errorf("got %+v and %+v", moderate, vigorous)
	}
	// Without the first child the threshold is 200 mg, which misses their walk.
	testkit.Near(t, "held-out sensitivity", moderate.HeldOutSensitivity.Value, 5.0/6, 1e-12)
	testkit.Near(t, "upper end", moderate.ThresholdUpperMg.Value, 250, 0)
	table := overall(r, classifier(calorimetry.StudyCutpoints))
	if diff := cmp.Diff(classification.Table{{270, 0, 0}, {30, 60, 0}, {0, 0, 90}}, table); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyTheSeedChangesTheIntervals(t *testing.T) {
	var protocols [][]bout
	for i := range 12 {
		bouts := slices.Clone(protocol)
		bouts[1].minutes, bouts[2].enmoMg = 1+i, float64(40*i)
		protocols = append(protocols, bouts)
	}
	params := calorimetry.DefaultParams()
	people := cohort(protocols...)
	params.BootstrapDraws = 100
	first := calorimetry.Analyse(params, people)
	slices.Reverse(people)
	if diff := cmp.Diff(first, calorimetry.Analyse(params, people)); diff != "" {
		t.Error(diff)
	}
	params.Seed++
	if a, b := first.Kappas[0], calorimetry.Analyse(params, people).Kappas[0]; a.Estimate != b.Estimate ||
		a.BootstrapLower == b.BootstrapLower {
		t.Errorf("two seeds gave %+v and %+v", a, b)
	}
}

func TestOneChildWhoNeverMovedGivesNullsWithReasons(t *testing.T) {
	p := child("a", []bout{{"rest", 10, 1, 5}, {"tv", 5, 1.1, 8}})
	p.HeightCm.Valid = false
	r := calorimetry.Analyse(calorimetry.DefaultParams(), []calorimetry.Sums{reduce(p).Sums})
	if len(r.Kappas) != 6 || len(r.Thresholds) != 2 || len(r.Agreements) != 8 {
		t.Fatalf("got %+v", r)
	}
	for _, row := range r.Kappas {
		if row.Estimate.Valid || row.Reason == "" {
			t.Errorf("got %+v", row)
		}
	}
	for _, row := range r.Thresholds {
		if row.ThresholdMg.Valid || !strings.Contains(row.Reason, "no case is positive") {
			t.Errorf("got %+v", row)
		}
	}
	for _, row := range r.Agreements {
		if row.Equivalent.Valid || row.Reason == "" {
			t.Errorf("got %+v", row)
		}
	}
}

// BenchmarkAnalyse has the size of van Loo's study: 57 children of 450 windows, with three metrics.
func BenchmarkAnalyse(b *testing.B) {
	people := cohort(slices.Repeat([][]bout{slices.Concat(protocol, protocol, protocol[1:4])}, 57)...)
	random := rand.New(rand.NewPCG(1, 1))
	for _, person := range people {
		for i, w := range person.Recordings[0].Windows {
			for metric := range 3 {
				person.Recordings[0].Windows[i].Mg[metric] = known(w.Mg[0].Value * (0.5 + random.Float64()))
			}
		}
	}
	for b.Loop() {
		calorimetry.Analyse(calorimetry.DefaultParams(), people)
	}
}

func ExampleReduce() {
	person := child("007", protocol)
	reduced := calorimetry.Reduce(calorimetry.DefaultParams(), person)
	last := reduced.Windows[len(reduced.Windows)-1]
	fmt.Printf("%d windows; %s is %.1f METs at %.0f mg\n",
		len(reduced.Windows), last.Activity, last.MeasuredMET.Value, last.ENMO.Value)
	// Output: 180 windows; run is 7.0 METs at 900 mg
}
