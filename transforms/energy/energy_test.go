package energy_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
	"github.com/actibeam/actibeam/transforms/timeline"
)

func Example() {
	for _, equation := range energy.DefaultParams().Equations(schema.WristDominant) {
		fmt.Printf("%s %s: %.1f J/min/kg at 100 mg\n", equation.Metric, equation.Form, equation.JPerMinKg(100))
	}
	// Output:
	// enmo linear: 91.7 J/min/kg at 100 mg
	// enmo quadratic: 109.2 J/min/kg at 100 mg
}

func person(sex schema.Sex, age, kg, cm float64) schema.Person {
	return schema.Person{Sex: sex, AgeYears: schema.Known(age), WeightKg: schema.Known(kg), HeightCm: schema.Known(cm)}
}

// The values were worked out separately from the published coefficients, at 0, 30, 100 and 400 mg.
func TestTheTwelveEquations(t *testing.T) {
	type model struct {
		confirmed bool
		values    [4]float64
	}
	params := energy.DefaultParams()
	params.Unconfirmed = true
	for site, models := range map[schema.Site][]model{
		schema.WristNondominant: {
			{true, [4]float64{5.010, 35.010, 105.010, 405.010}}, {true, [4]float64{-10.580, 38.527, 124.670, 400.453}},
			{false, [4]float64{-4.650, 20.961, 80.720, 336.830}}, {true, [4]float64{-1.250, 19.147, 83.972, 339.876}}},
		schema.WristDominant: {
			{true, [4]float64{6.510, 32.061, 91.680, 347.190}}, {true, [4]float64{-5.302, 34.519, 109.217, 356.852}},
			{false, [4]float64{-3.540, 18.949, 71.423, 296.313}}, {false, [4]float64{-2.543, 17.059, 73.798, 303.349}}},
		schema.Thigh: {
			{true, [4]float64{18.410, 35.432, 75.150, 245.370}}, {true, [4]float64{15.058, 39.097, 89.530, 269.409}},
			{false, [4]float64{12.680, 29.074, 67.325, 231.261}}, {true, [4]float64{10.691, 27.708, 69.310, 241.364}}},
		schema.Hip: nil,
	} {
		equations := params.Equations(site)
		if len(equations) != len(models) {
			t.Fatalf("%s has %d equations", site, len(equations))
		}
		for i, equation := range equations {
			name := fmt.Sprint(site, " ", equation.Metric, " ", equation.Form)
			for j, mg := range []float64{0, 30, 100, 400} {
				testkit.Near(t, name, equation.JPerMinKg(mg), models[i].values[j], 0.0005)
			}
			byDefault := slices.Contains(energy.DefaultParams().Equations(site), equation)
			if equation.Confirmed() != models[i].confirmed || byDefault != models[i].confirmed ||
				equation.Source != schema.PublishedEquations {
				t.Errorf("%s: confirmed %v, on by default %v, source %s",
					name, equation.Confirmed(), byDefault, equation.Source)
			}
		}
	}
}

func TestSuppliedAndStudyEquations(t *testing.T) {
	params := energy.DefaultParams()
	params.Models = []energy.Model{
		{Metric: schema.HPFVM, Form: schema.LinearModel, Intercept: 1, Linear: 2},
		{Site: schema.Thigh, Metric: schema.ENMO, Form: schema.QuadraticModel, Root: 3},
	}
	params.Harmonisations = []energy.Harmonisation{{Site: schema.Hip, Metric: schema.HPFVM, Intercept: 10, Slope: 0.5}}
	fitted := []energy.Harmonisation{{Site: schema.WristDominant, Metric: schema.ENMO, Intercept: -200, Slope: 1}}
	for want, equations := range map[string][]energy.Equation{
		"enmo linear published 75.2; enmo quadratic supplied 30.0; hpfvm linear supplied 169.6; " +
			"hpfvm quadratic published 69.3; ": params.Equations(schema.Thigh),
		"hpfvm linear supplied 121.0; hpfvm quadratic supplied 46.6; ": params.Equations(schema.Hip),
		"enmo linear study 5.0; enmo quadratic study -10.6; ": params.StudyEquations(schema.WristDominant,
			fitted),
	} {
		var got strings.Builder
		for _, e := range equations {
			fmt.Fprintf(&got, "%s %s %s %.1f; ", e.Metric, e.Form, e.Source, e.JPerMinKg(100))
		}
		if got.String() != want {
			t.Errorf("got  %s\nwant %s", &got, want)
		}
	}
}

// The values are arithmetic on the published coefficients.
func TestRestingEnergy(t *testing.T) {
	lean := person("", 50, 80, 178)
	lean.FatMassKg = schema.Known(20.0)
	noHeight := person(schema.Female, 50, 68, 0)
	noHeight.HeightCm.Valid = false
	for _, c := range []struct {
		equation energy.RestingEquation
		person   schema.Person
		want     float64
	}{
		{energy.Henry, person(schema.Male, 50, 80, 178), 7.2568},
		{energy.Henry, person(schema.Female, 50, 68, 164), 5.7210},
		{energy.Henry, person(schema.Male, 60, 80, 178), 6.7768},
		{energy.Henry, person(schema.Female, 18, 60, 165), 5.6585},
		{energy.Schofield, person(schema.Male, 9.9, 30, 135), 4.93175},
		{energy.Schofield, person(schema.Female, 10, 35, 140), 4.7892},
		{energy.Schofield, noHeight, 5.85},
		{energy.Watson, lean, 6.90624},
	} {
		got, err := c.equation.MJPerDay(c.person)
		if err != nil {
			t.Error(err)
		}
		testkit.Near(t, string(c.equation), got, c.want, 1e-9)
	}
	if _, err := energy.Henry.MJPerDay(noHeight); err == nil || !strings.Contains(err.Error(), "needs height_cm in") {
		t.Errorf("with no height: %v", err)
	}
}

// estimate applies the two ENMO models to a recording whose ENMO is a function of the local hour.
func estimate(
	p energy.Params, who schema.Person, recording wearer.Recording, enmo func(hour float64) float64,
) (linear, quadratic schema.EnergyEstimate) {
	recording.Metrics = []schema.Metric{schema.ENMO}
	recording.Edit = func(local time.Time, epoch *schema.Epoch) {
		if epoch.Values[schema.ENMO] = enmo(wearer.Hour(local)); math.IsNaN(epoch.Values[schema.ENMO]) {
			epoch.State = schema.Nonwear
		}
	}
	rows := energy.Estimate(p, who, timeline.New(timeline.DefaultParams(), recording.Track()),
		p.Equations(schema.WristNondominant))
	return rows[0], rows[1]
}

var twoDays = wearer.Recording{From: "2024-03-30 00:00", To: "2024-04-01 00:00", Zone: "Europe/London"}

var fourDays = wearer.Recording{From: "2024-03-29 00:00", To: "2024-04-02 00:00", Zone: "Europe/London"}

func TestDiurnalAdjustmentRecoversUnwornHours(t *testing.T) {
	cycle := func(hour float64) float64 {
		if hour >= 3 && hour < 8 {
			return math.NaN()
		}
		return 30 - 25*math.Cos(2*math.Pi*(math.Floor(hour)-3)/24)
	}
	linear, _ := estimate(energy.DefaultParams(), person(schema.Male, 50, 80, 178), fourDays, cycle)
	testkit.Near(t, "mean ENMO", linear.MeanMg.Value, 30, 1e-9)
	testkit.Near(t, "AEE", linear.AEEKJDayKg.Value, 35.01*1.44, 1e-9)
	testkit.Near(t, "TEE", linear.TEEMJDay.Value, (35.01*1.44*80/1000+7.2568)/0.9, 1e-9)

	params := energy.DefaultParams()
	params.DiurnalAdjustment = false
	if plain, _ := estimate(params, schema.Person{}, fourDays, cycle); plain.MeanMg.Value < 35 ||
		plain.DiurnalAdjusted || !linear.DiurnalAdjusted {
		t.Errorf("the plain mean is %g", plain.MeanMg.Value)
	}
}

// The expected value is from numpy's lstsq.
func TestDiurnalWeighsWholeMinutes(t *testing.T) {
	var fit energy.Diurnal
	for day := range 2 {
		for hour := 6; hour < 22; hour++ {
			fit.Add(hour, float64((hour*hour+7*day)%23), 60-1.7*float64(hour))
		}
	}
	got, _ := fit.Mean()
	testkit.Near(t, "β0", got, 10.722072174679404, 1e-9)
}

func TestNegativeEpochsAndThePeak(t *testing.T) {
	halves := func(hour float64) float64 { return 3000 * float64(int(hour*60+0.01)%2) }
	_, held := estimate(energy.DefaultParams(), schema.Person{}, twoDays, halves)
	testkit.Near(t, "held at the peak", held.AEEKJDayKg.Value/1.44, (607.4677-10.58)/2, 0.001)
	testkit.Near(t, "negative share", held.NegativeShare.Value, 0.5, 0)
	testkit.Near(t, "share past the peak", held.PastPeakShare.Value, 0.5, 0)
	_, zeroed := estimate(energy.Params{Resting: energy.Henry, ZeroNegative: true}, schema.Person{}, twoDays, halves)
	testkit.Near(t, "zeroed, and not held", zeroed.AEEKJDayKg.Or(1), 0, 0)
}

func TestRowsSayWhatTheyLack(t *testing.T) {
	steady := func(float64) float64 { return 30 }
	halves := func(hour float64) float64 {
		if int(hour)%2 == 1 {
			return math.NaN()
		}
		return 30
	}
	day := wearer.Recording{From: "2024-05-06 00:00", To: "2024-05-07 00:00", EpochS: 1}
	row, _ := estimate(energy.DefaultParams(), schema.Person{AgeYears: schema.Known(9.0)}, day, halves)
	testkit.Near(t, "AEE", row.AEEKJDayKg.Value, 35.01*1.44, 1e-9)
	if row.TEEMJDay.Valid || row.AEEMJDay.Valid || row.DiurnalAdjusted || row.Included ||
		row.AgeInRange != schema.Known(false) {
		t.Errorf("got %+v", row)
	}
	for _, want := range []string{"plain mean", "72 worn hours", "sex, height_cm, weight_kg", "age is outside"} {
		if !strings.Contains(row.Reason, want) {
			t.Errorf("the reason %q lacks %q", row.Reason, want)
		}
	}
	day.EpochS = 10
	row, _ = estimate(energy.DefaultParams(), person(schema.Male, 50, 80, 178), day, steady)
	if row.AEEKJDayKg.Valid || row.TEEMJDay.Valid || !strings.Contains(row.Reason, "10 s") {
		t.Errorf("on long epochs got %+v", row)
	}
}
