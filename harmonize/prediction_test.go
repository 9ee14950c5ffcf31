package harmonize

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/harmonize/internal/fixture"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// hipToWrist has the hip as B, so windows with the hip as x are turned round.
var hipToWrist = contrast{Metric: schema.ENMO, A: nondominant, B: schema.Hip}

// atHip gives the sums of someone who wore only the hip, for the windows' time.
func atHip(id int, windows agreement.Moments) Sums {
	name := fmt.Sprintf("%06d", id)
	wear := wearMeans{Origin: schema.Origin{ParticipantID: name, Site: schema.Hip}, WornS: int64(300 * windows.N)}
	wear.Metrics = []metricMeans{{Metric: schema.ENMO}}
	wear.Metrics[0].Periods[allWorn] = schema.Known(windows.MeanX)
	return Sums{ParticipantID: name, Sites: []schema.Site{schema.Hip}, Wears: []wearMeans{wear}}
}

// atBoth gives the sums of someone whose windows have the hip as x and the wrist as y.
func atBoth(id int, m agreement.Moments) Sums {
	m.MeanX, m.MeanY, m.XX, m.YY = m.MeanY, m.MeanX, m.YY, m.XX
	return Sums{
		ParticipantID: fmt.Sprintf("%06d", id),
		Sites:         []schema.Site{nondominant, schema.Hip},
		Joins:         []joinSums{{Contrast: hipToWrist, Windows: m}},
	}
}

func TestPredictionIntervalsCoverNewPeople(t *testing.T) {
	const studies, pilot, cohort = 100, 20, 20
	for name, population := range fixture.Populations {
		random := rand.New(rand.NewPCG(18, 1))
		var covered, leftOut float64
		for range studies {
			var sums []Sums
			var truth []float64
			for id := range pilot + cohort {
				if windows := population.Person(random); id < pilot {
					sums = append(sums, atBoth(id, windows))
				} else {
					sums = append(sums, atHip(id, windows))
					truth = append(truth, windows.MeanY)
				}
			}
			result, finished := inPieces(t, quick(), sums)
			leftOut += result.Errors[1].LeftOutCoverage.Value / studies
			for i, row := range finished.Harmonised {
				if row.PredictionLower.Value <= truth[i] && truth[i] <= row.PredictionUpper.Value {
					covered += 100.0 / (studies * cohort)
				}
			}
		}
		t.Logf("%s: %.1f%% of new people, %.1f%% of those left out", name, covered, leftOut)
		testkit.Near(t, name+": new people", covered, 95, 3)
		testkit.Near(t, name+": people left out", leftOut, 95, 3)
	}
}

// One cohort wore the wrist and one the hip. The outcome follows the movement of the trunk,
// and the wrist adds each person's own habit of moving their arms.
func TestPooledDrawsRecoverAnAssociationThatPredictionsMiss(t *testing.T) {
	const pilot, cohort, draws = 400, 3000, 20
	random := rand.New(rand.NewPCG(18, 2))
	population := fixture.Population{InterceptSD: 15, SlopeSD: 0.2, Autocorrelation: 0.8}
	var sums []Sums
	var wrist, outcome []float64
	for id := range pilot + 2*cohort {
		windows := population.Person(random)
		switch {
		case id < pilot:
			sums = append(sums, atBoth(id, windows))
			continue
		case id < pilot+cohort:
			sums = append(sums, atHip(id, windows))
		}
		wrist = append(wrist, windows.MeanY)
		outcome = append(outcome, 30-0.2*windows.MeanX+random.NormFloat64())
	}
	slope := func(exposure []float64) float64 {
		_, slope := stat.LinearRegression(exposure, outcome, nil, false)
		return slope
	}
	params := quick()
	params.Imputation.Draws = draws
	_, finished := inPieces(t, params, sums)

	pooled := slices.Clone(wrist)
	for i, row := range finished.Harmonised {
		pooled[i] = row.Harmonised.Value
	}
	plain := slope(pooled)
	var imputed float64
	for draw := range draws {
		for i := range cohort {
			pooled[i] = finished.Draws[i*draws+draw].Value
		}
		imputed += slope(pooled) / draws
	}
	truth := slope(wrist)
	t.Logf("the slope is %.4f with every wrist, %.4f with the draws and %.4f with the predictions",
		truth, imputed, plain)
	testkit.NearRelative(t, "slope with the draws", imputed, truth, 0.05)
	if plain/truth < 1.25 {
		t.Errorf("the plain predictions gave %g for %g, so the draws have nothing to mend", plain, truth)
	}
}

func pilotOf(people int) []Sums {
	random := rand.New(rand.NewPCG(18, 3))
	var sums []Sums
	for id := range people {
		sums = append(sums, atBoth(id, fixture.Populations["both at once"].Person(random)))
	}
	return sums
}

func TestSavedEquationsGiveTheErrorsAndDrawsOfTheirOwnRun(t *testing.T) {
	params := quick()
	params.Imputation.Draws = 3
	p := participant{schema.Person{ID: "new"}, []device{{site: schema.Hip, signal: movementOf(0), over: hours(8, 20)}}}
	pilot, own := inPieces(t, params, append(pilotOf(20), Reduce(params, p.Person, p.timelines()).Sums))

	params.Saved = pilot.Harmonisation
	params.SavedErrors = pilot.Errors
	saved := Reduce(params, p.Person, p.timelines())
	want := own.Harmonised[0]
	want.Equations = sourceSaved
	if saved.Harmonised[0] != want || !slices.Equal(saved.Draws, own.Draws) || len(own.Draws) != 3 ||
		want.Reason != "" {
		t.Errorf("got %+v, want %+v", saved.Harmonised, want)
	}
	if _, again := inPieces(t, params, append(pilotOf(20), saved.Sums)); len(again.Harmonised) > 0 {
		t.Errorf("the cohort's own equation repeated a saved one: %+v", again.Harmonised)
	}

	p.devices[0].over = hours(8, 9)
	short := Reduce(params, p.Person, p.timelines()).Harmonised[0]
	known := newEquations(params, sourceSaved, params.Saved, params.SavedErrors)[1].errors[allWorn]
	if short.PredictionSD.Value <= known.SD(short.Measured.Value, short.Harmonised.Value) {
		t.Errorf("one hour is no less certain than the pilot's five: %+v", short)
	}
}

func TestEquationsWithoutTheirErrorsSaySo(t *testing.T) {
	p := participant{schema.Person{ID: "new"}, []device{{site: schema.Hip, signal: movementOf(0), over: hours(8, 9)}}}
	apply := func(change func(*schema.Harmonisation)) schema.HarmonisedMean {
		params := quick()
		params.Saved = []schema.Harmonisation{{
			FromSite:            schema.Hip,
			ToSite:              nondominant,
			Intercept:           schema.Known(1.0),
			Slope:               schema.Known(2.0),
			WindowS:             300,
			ParticipantVariance: schema.Known(9.0),
			ResidualVariance:    schema.Known(192.0),
			Participants:        25,
		}}
		change(&params.Saved[0])
		return Reduce(params, p.Person, p.timelines()).Harmonised[0]
	}
	row := apply(func(*schema.Harmonisation) {})
	testkit.Near(t, "error", row.PredictionSD.Value, math.Sqrt((9+192/12)*1.04), 1e-12)
	for reason, row := range map[string]schema.HarmonisedMean{
		"whole output folder":     apply(func(h *schema.Harmonisation) { h.ResidualVariance = schema.Float{} }),
		"at least 4 participants": apply(func(h *schema.Harmonisation) { h.Participants = 3 }),
	} {
		if row.PredictionSD.Valid || !row.Harmonised.Valid || !strings.Contains(row.Reason, reason) {
			t.Errorf("got %+v, want %q", row, reason)
		}
	}
}

func TestTooFewPeopleGiveNullsWithReasons(t *testing.T) {
	got := run(t, quick(), morning(2))
	row := got.Harmonisation[0]
	if row.SlopeRobustSE.Valid || got.Errors[0].LeftOutRMSE.Valid || got.own[0].PredictionSD.Valid ||
		got.Methods[0].RMSE.Valid {
		t.Errorf("got %+v", got)
	}
	for _, reason := range []string{row.Reason, got.Errors[0].Reason, got.own[0].Reason, got.Methods[0].Reason} {
		if !strings.Contains(reason, "at least") {
			t.Errorf("got the reason %q", reason)
		}
	}
	if point := run(t, quick(), morning(1)).Maps[0]; point.ToValue.Valid ||
		!strings.Contains(point.Reason, "at least") {
		t.Errorf("got %+v", point)
	}
}
