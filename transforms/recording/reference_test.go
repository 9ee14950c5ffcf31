package recording_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

// The references are GGIR 3.3-7's metric function, SciPy 1.10.1 for HPFVM, and
// agcounts 0.2.6. Their filters start from zero, so the first 30 s are left out.
func TestMetricsMatchGGIROnRealSignals(t *testing.T) {
	for name, rateHz := range map[string]float64{"signal_100hz": 100, "signal_30hz": 30} {
		want := testkit.Columns(t, testkit.Shared(t, "reference", name+"_epochs.csv"))
		params := uncalibrated(5)
		signal := oneRun(rateHz, referenceSignal(t, name))
		params.Filters.LFENMOHz = 3.5
		_, lowCutoff := process(t, params, signal)
		params.Filters.LFENMOHz = 20
		_, epochs := process(t, params, signal)
		if len(epochs) != len(want["epoch"]) {
			t.Fatalf("%s: %d epochs, want %d", name, len(epochs), len(want["epoch"]))
		}
		compare := func(
			epochs []schema.Epoch, metric schema.Metric, column string, from, to int, scale, tolerance float64,
		) {
			for i, value := range testkit.Numbers(t, want[column])[from:to] {
				testkit.Near(t, fmt.Sprint(name, " ", column, " ", from+i), epochs[from+i].Values[metric], scale*value,
					tolerance)
			}
		}
		for _, metric := range []schema.Metric{
			schema.ENMO, schema.ENMOa, schema.LFENMO, schema.MAD, schema.BFEN, schema.HPFVM,
		} {
			compare(epochs, metric, metric.Label(), 6, len(epochs), 1000, 0.01)
		}
		compare(lowCutoff, schema.LFENMO, "LFENMO_3.5Hz", 6, len(epochs), 1000, 0.01)
		for _, metric := range []schema.Metric{schema.CountsX, schema.CountsY, schema.CountsZ} {
			compare(epochs, metric, metric.Column(), 0, len(epochs), 1, 0)
		}
		// GGIR overwrites a median of exactly 0 near either end, so the angle is compared by its median difference.
		var differences []float64
		for i, angle := range testkit.Numbers(t, want["anglez"]) {
			differences = append(differences, math.Abs(epochs[i].Values[schema.AngleZ]-angle))
		}
		testkit.Near(t, name+" median difference in angle", median(differences), 0, 1e-4)
	}
}

func TestCountsEqualAgcountsAtEveryRateItSupports(t *testing.T) {
	signal := referenceSignal(t, "signal_100hz")
	want := testkit.Columns(t, testkit.Shared(t, "reference", "signal_100hz_counts_by_rate.csv"))
	byRate := map[float64][]schema.Epoch{}
	for row, rateHz := range testkit.Numbers(t, want["assumed_hz"]) {
		if byRate[rateHz] == nil {
			_, byRate[rateHz] = process(t, uncalibrated(5), oneRun(rateHz, signal))
		}
		cells := testkit.Numbers(t, []string{
			want["epoch"][row], want["counts_x"][row], want["counts_y"][row], want["counts_z"][row],
		})
		if got := byRate[rateHz][int(cells[0])].Values[schema.CountsX:schema.CountsVM]; !slices.Equal(got, cells[1:]) {
			t.Errorf("%g Hz, epoch %g: got %v, want %v", rateHz, cells[0], got, cells[1:])
		}
	}
	if len(byRate) != 12 {
		t.Errorf("compared %d rates, want 12", len(byRate))
	}
}

func TestCountsEqualActiLife(t *testing.T) {
	export, err := os.ReadFile(testkit.Shared(t, "recordings", "wgt3x-100hz.counts-1s.csv"))
	if err != nil {
		t.Fatal(err)
	}
	params := uncalibrated(1)
	params.Calibration.Enabled = true
	_, epochs := process(t, params, open(t, testkit.Shared(t, "recordings", "wgt3x-100hz.gt3x")))
	rows := strings.Split(strings.TrimSpace(strings.ReplaceAll(string(export), "\r", "")), "\n")[10:]
	if len(rows) != 600 || len(epochs) != 600 {
		t.Fatalf("%d rows and %d epochs, want 600", len(rows), len(epochs))
	}
	for i, row := range rows {
		yxz := testkit.Numbers(t, strings.Split(row, ","))
		want := []float64{yxz[1], yxz[0], yxz[2], math.Sqrt(yxz[0]*yxz[0] + yxz[1]*yxz[1] + yxz[2]*yxz[2])}
		if got := epochs[i].Values[schema.CountsX : schema.CountsVM+1]; !slices.Equal(got, want) {
			t.Errorf("second %d: got %v, want %v", i, got, want)
		}
	}
}
