package daily_test

import (
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/daily"
)

// The expected values in this file are those of GGIR 3.3-7 on a simulated week.

// printed is half of the last decimal that GGIR prints.
const printed = 0.0005 + 1e-9

// table holds a reference file's columns.
type table map[string][]string

func (c table) number(t testing.TB, column string, row int) float64 {
	t.Helper()
	return testkit.Numbers(t, c[column][row:row+1])[0]
}

func reference(t testing.TB, name string) table {
	t.Helper()
	return testkit.Columns(t, testkit.Reference(name))
}

func gunzipped(t testing.TB, path string) string {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	inflated, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(inflated)
	plain := filepath.Join(t.TempDir(), "plain")
	if err := errors.Join(err, os.WriteFile(plain, text, 0o600)); err != nil {
		t.Fatal(err)
	}
	return plain
}

// ggirWeek holds GGIR's own epochs and wear flags. The metrics that it lacks repeat its BFEN.
func ggirWeek(t testing.TB) schema.Track {
	t.Helper()
	invalid := reference(t, "week_ggir_15min.csv")["invalid"]
	epochs := table(testkit.Columns(t, gunzipped(t, testkit.Reference("week_ggir_epochs.csv.gz"))))
	series := schema.NewSeries(5, schema.AllMetrics())
	columns := map[schema.Metric]string{
		schema.ENMO:   "ENMO",
		schema.ENMOa:  "ENMOa",
		schema.LFENMO: "LFENMO",
		schema.MAD:    "MAD",
	}
	for i, stamp := range epochs["timestamp"] {
		start, err := time.Parse("2006-01-02T15:04:05", stamp)
		if err != nil {
			t.Fatal(err)
		}
		epoch := schema.Epoch{TimeS: start.Unix(), State: schema.Worn}
		if invalid[i/180] == "1" {
			epoch.State = schema.Nonwear
		}
		for metric := range epoch.Values {
			valueG := epochs.number(t, cmp.Or(columns[schema.Metric(metric)], "BFEN"), i)
			epoch.Values[metric] = math.Round(valueG*1e4) / 10
		}
		epoch.Values[schema.AngleZ] = epochs.number(t, "anglez", i)
		if err := series.Append(&epoch); err != nil {
			t.Fatal(err)
		}
	}
	return schema.Track{Origin: schema.NewOrigin("p", schema.WristNondominant, "week"), Zone: time.UTC, Series: series}
}

func TestGGIRsEpochsGiveItsValues(t *testing.T) {
	params := daily.DefaultParams()
	params.Activity.OwnCutpoints = []activity.Set{{Name: "ggir", LightMg: 50, ModerateMg: 100, VigorousMg: 400}}
	result := daily.Analyse(params, schema.Person{}, []schema.Track{ggirWeek(t)})
	t.Run("days", func(t *testing.T) { checkGGIRDays(t, result.Days) })
	t.Run("nights", func(t *testing.T) { checkGGIRNights(t, result.Nights) })
	t.Run("rhythm", func(t *testing.T) {
		text, err := os.ReadFile(testkit.Reference("week_ggir_rhythm.json"))
		var want struct{ InterdailyStability, IntradailyVariability float64 }
		if err != nil || json.Unmarshal(text, &want) != nil {
			t.Fatal("the reference cannot be read:", err)
		}
		near(t, "IS", result.Summaries[0].InterdailyStability, want.InterdailyStability, 1e-12)
		near(t, "IV", result.Summaries[0].IntradailyVariability, want.IntradailyVariability, 1e-12)
	})
}

func checkGGIRDays(t *testing.T, days []schema.Day) {
	want := reference(t, "week_ggir_days.csv")
	if len(days) != len(want["calendar_date"]) {
		t.Fatalf("%d days, want %d", len(days), len(want["calendar_date"]))
	}
	for i, day := range days {
		date := want["calendar_date"][i]
		if valid := want["mean_ENMO_mg_0-24hr"][i] != ""; day.Date.String() != date || day.Valid != valid {
			t.Fatalf("day %s is valid: %v, want %s and %v", day.Date, day.Valid, date, valid)
		}
		testkit.Near(t, date+" hours", day.Hours, want.number(t, "N hours", i), 0)
		testkit.Near(t, date+" valid hours", day.ValidHours, want.number(t, "N valid hours", i), 0)
		if !day.Valid {
			continue
		}
		testkit.Near(t, date+" imputed hours", day.ImputedHours, 24-day.ValidHours, 0)
		for column, got := range map[string]schema.Float{
			"mean_ENMO_mg":               day.ENMOMg,
			"mean_ENMOa_mg":              day.ENMOaMg,
			"mean_LFENMO_mg":             day.LFENMOMg,
			"mean_MAD_mg":                day.MADMg,
			"mean_BFEN_mg":               day.BFENMg,
			"[0,50)_ENMO_mg":             day.SedentaryMin,
			"[50,100)_ENMO_mg":           day.LightMin,
			"[100,400)_ENMO_mg":          day.ModerateMin,
			"[400,8e+03)_ENMO_mg":        day.VigorousMin,
			"MVPA_E5S_T100_ENMO":         day.MVPAMin,
			"MVPA_E5S_B1M80%_T100_ENMO":  day.MVPABout1Min,
			"MVPA_E5S_B5M80%_T100_ENMO":  day.MVPABout5Min,
			"MVPA_E5S_B10M80%_T100_ENMO": day.MVPABout10Min,
			"ig_gradient_ENMO":           day.Gradient,
			"ig_intercept_ENMO":          day.GradientIntercept,
			"ig_rsquared_ENMO":           day.GradientR2,
			"p66.66667_ENMO_mg":          day.MX480Mg,
			"p91.66667_ENMO_mg":          day.MX120Mg,
			"p95.83333_ENMO_mg":          day.MX60Mg,
			"p97.91667_ENMO_mg":          day.MX30Mg,
			"p98.95833_ENMO_mg":          day.MX15Mg,
			"p99.65278_ENMO_mg":          day.MX5Mg,
			"L5_ENMO_mg":                 day.L5Mg,
			"L5hr_ENMO_mg":               day.L5StartHour,
			"M10_ENMO_mg":                day.M10Mg,
			"M10hr_ENMO_mg":              day.M10StartHour,
		} {
			near(t, date+" "+column, got, want.number(t, column+"_0-24hr", i), printed)
		}
	}
}

func checkGGIRNights(t *testing.T, nights []schema.Night) {
	want := reference(t, "week_ggir_nights.csv")
	if len(nights) != len(want["calendar_date"]) {
		t.Fatalf("%d nights, want %d", len(nights), len(want["calendar_date"]))
	}
	for i, night := range nights {
		date := want["calendar_date"][i]
		if night.Date.String() != date || !night.Valid || night.Source != schema.SleepHDCZA {
			t.Errorf("night %s: got %+v", date, night)
		}
		hour := func(moment time.Time) schema.Float { return schema.Known(moment.Sub(night.Date.UTC()).Hours()) }
		for column, got := range map[string]schema.Float{
			"sleeponset":             night.OnsetHour,
			"wakeup":                 night.WakeHour,
			"SptDuration":            night.PeriodHours,
			"SleepDurationInSpt":     night.SleepHours,
			"WASO":                   schema.Known(night.WASOMin.Value / 60),
			"number_sib_sleepperiod": schema.Known(float64(night.Bouts.Value)),
			"guider_onset":           hour(night.GuideOnset),
			"guider_wakeup":          hour(night.GuideWake),
			"fraction_night_invalid": schema.Known(night.InvalidHours / 24),
		} {
			near(t, date+" "+column, got, want.number(t, column, i), printed)
		}
	}
}

func near(t testing.TB, what string, got schema.Float, want, tolerance float64) {
	t.Helper()
	testkit.Near(t, what, got.Or(math.NaN()), want, tolerance)
}

// BenchmarkAnalyse takes a week of every metric, for a wearer with body measurements.
func BenchmarkAnalyse(b *testing.B) {
	tracks := []schema.Track{ggirWeek(b)}
	b.ReportAllocs()
	for b.Loop() {
		daily.Analyse(daily.DefaultParams(), man, tracks).Frames()
	}
}
