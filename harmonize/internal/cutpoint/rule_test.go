package cutpoint

import (
	"math"
	"testing"

	"github.com/actibeam/actibeam/harmonize/internal/fixture"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/validate/agreement"
)

// table5 is arithmetic on Table 5 of Migueles et al. 2019, done with SciPy 1.10.1.
type table5 struct {
	Rows []struct {
		Percent   float64 `json:"percent_from_printed_means"`
		HalfWidth float64 `json:"welch_ci_half_width"`
		Paired    float64 `json:"paired_ci_half_width_implied"`
	}
	Selection []struct {
		Rule, Error string
		TieMin      float64    `json:"tolerance_min"`
		Cutpoints   [3]float64 `json:"cut_points"`
	}
}

func TestSelectionFromThePapersTable(t *testing.T) {
	var expected table5
	rows := fixture.Case(t, "testdata/migueles2019_table5", &expected)
	limit := func(cell string, open int) float64 {
		if cell == "" {
			return math.Inf(open)
		}
		return fixture.Number(t, cell)
	}
	for _, want := range expected.Selection {
		errors := map[span]float64{}
		for _, row := range rows[:24] { // the calibration sample
			difference := fixture.Number(t, row["diff"])
			if want.Error != "printed_diff" {
				difference = fixture.Number(t, row["dominant_mean"]) - fixture.Number(t, row["reference_mean"])
			}
			errors[span{limit(row["lower_mg"], -1), limit(row["upper_mg"], 1)}] = math.Abs(difference)
		}
		o := Options{
			Rule:      Rule(want.Rule),
			Reference: []float64{45, 100, 430},
			Offsets:   []float64{0, 5, 10},
			TieMin:    want.TieMin,
		}
		light, moderate, vigorous := o.closest(func(_ Band, s span) float64 { return errors[s] })
		if got := [3]float64{light, moderate, vigorous}; got != want.Cutpoints {
			t.Errorf("%+v: got %v", want, got)
		}
	}
	if len(expected.Selection) == 0 {
		t.Error("the case has no selections")
	}
}

func TestBandStatisticsFromThePapersTable(t *testing.T) {
	var expected table5
	for i, row := range fixture.Case(t, "testdata/migueles2019_table5", &expected) {
		cell := func(name string) float64 { return fixture.Number(t, row[name]) }
		n := cell("n")
		sx := cell("reference_sd")
		sy := cell("dominant_sd")
		shift := cell("dominant_mean") - cell("reference_mean")
		m := agreement.Moments{
			N:     n,
			MeanX: cell("reference_mean"),
			MeanY: cell("dominant_mean"),
			XX:    (n - 1) * sx * sx,
			YY:    (n - 1) * sy * sy,
		}
		m.XY = cell("lccc") * (m.XX + m.YY + n*shift*shift) / 2
		m.DD = m.XX + m.YY - 2*m.XY

		got, want := Agreement{Minutes: m}.Row(), expected.Rows[i]
		testkit.NearRelative(t, "percent error", got.PercentError.Value, want.Percent, 1e-9)
		testkit.NearRelative(t, "Welch's half-width", (got.TwoSampleUpperMin.Value-got.TwoSampleLowerMin.Value)/2,
			want.HalfWidth, 1e-9)
		testkit.NearRelative(t, "concordance", got.Concordance.Value, cell("lccc"), 1e-9)
		// That figure was implied from the printed difference, and with SciPy 1.10's t quantile, which is off by 3e-9.
		if shift == cell("diff") {
			testkit.NearRelative(t, "paired half-width", (got.PairedUpperMin.Value-got.PairedLowerMin.Value)/2,
				want.Paired, 1e-8)
		}
	}
}
