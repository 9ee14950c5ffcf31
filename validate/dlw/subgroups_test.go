package dlw_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/dlw"
)

// The values are from lm, confint, qt, anova and t.test in R 4.2.2.
func TestMeasurementErrorMatchesR(t *testing.T) {
	people := cohort()
	for i := range people {
		people[i].Sex = []schema.Sex{schema.Female, schema.Male}[i%2]
		people[i].AgeYears = known([]float64{17, 18, 39.9, 40, 50, 59, 60, 80}[i])
		people[i].BMIKgM2 = known([]float64{16, 18.4, 18.5, 24.9, 25, 25, 30, 41}[i])
	}
	rows, pairs := dlw.Compare(people)
	groups := dlw.Subgroups(people, pairs)
	wrist := rows[0]
	women := groups[0]
	againstThigh := dlw.Contrasts(pairs)[0]
	for want, got := range map[float64]schema.Float{
		0.811389593908629:   wrist.CalibrationFactor,
		0.093435524047966:   wrist.CalibrationSE,
		0.582761102797721:   wrist.CalibrationLower,
		10.980964467005071:  wrist.CalibrationIntercept,
		2.41015740063812:    wrist.UpperLimitLower,
		13.63092290860846:   wrist.UpperLimitUpper,
		0.630222495535295:   women.DifferenceP,
		-7.24396263122755:   women.BiasLower,
		3.42857142857143:    againstThigh.Bias,
		11.13790908531419:   againstThigh.BiasUpper,
		0.31826884454796:    againstThigh.BiasP,
		-4.2857142857142874: againstThigh.Error,
		0.5078747939585530:  againstThigh.ErrorUpper,
		0.0713039425916392:  againstThigh.ErrorP,
	} {
		testkit.NearRelative(t, "a statistic", got.Value, want, 1e-8)
	}
	var sizes []string
	for _, group := range groups {
		if group.Site == wrist.Site {
			sizes = append(sizes, fmt.Sprint(group.Group, " ", group.N))
		}
	}
	want := []string{
		"female 4", "male 4", "under_18 1", "18_to_39 2", "40_to_49 1", "50_to_59 2", "60_and_over 2",
		"under_18.5 1", "18.5_to_25 2", "25_to_30 2", "30_and_over 2",
	}
	if diff := cmp.Diff(want, sizes); diff != "" || againstThigh.OtherSite != "thigh" || againstThigh.N != 7 {
		t.Errorf("%s%+v", diff, againstThigh)
	}
}

func TestIntervalsOfMeasurementErrorCoverTheTruth(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	tally := testkit.Tally{}
	for range 500 {
		var people []dlw.Sums
		for i := range 30 {
			truth := 50 + 12*random.NormFloat64()
			people = append(people, dlw.Sums{
				Sex:       []schema.Sex{schema.Female, schema.Male}[i%2],
				Criterion: schema.DLWCriterion{ParticipantID: fmt.Sprint(i), AEEKJDayKg: known(truth)},
				Estimates: []dlw.Estimate{
					{
						Site:       schema.Hip,
						Model:      dlw.Model{Form: schema.LinearModel},
						AEEKJDayKg: known(truth + 9*random.NormFloat64()),
					},
					{
						Site:       schema.Hip,
						Model:      dlw.Model{Form: schema.QuadraticModel},
						AEEKJDayKg: known(truth + 6*random.NormFloat64()),
					},
				},
			})
		}
		rows, pairs := dlw.Compare(people)
		women := dlw.Subgroups(people, pairs)[0]
		models := dlw.Contrasts(pairs)[0]
		tally.Add("the calibration factor", rows[0].CalibrationLower.Value, rows[0].CalibrationUpper.Value,
			144.0/(144+81))
		tally.Add("the bias in women", women.BiasLower.Value, women.BiasUpper.Value, 0)
		tally.Add("the difference in bias", models.BiasLower.Value, models.BiasUpper.Value, 0)
		tally.Add("the difference in error", models.ErrorLower.Value, models.ErrorUpper.Value,
			(9-6)*math.Sqrt(2/math.Pi))
	}
	tally.Check(t)
}
