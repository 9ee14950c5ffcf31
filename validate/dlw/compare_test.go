package dlw_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/dlw"
)

// cohort's estimates are 1.6 times the acceleration. The last person wore no thigh device.
// The tests' expected values are from NumPy 1.24.2 and SciPy 1.10.1.
func cohort() []dlw.Sums {
	var people []dlw.Sums
	for i, row := range [][4]float64{
		{21, 18, 38, 31}, {35, 30, 55, 22}, {28, 33, 49, 35}, {44, 36, 71, 18}, {30, 22, 45, 27}, {25, 27, 47, 40},
		{39, 41, 60, 25}, {30, 0, 50, 30},
	} {
		person := dlw.Sums{
			Criterion: schema.DLWCriterion{
				ParticipantID: fmt.Sprint(i), AEEKJDayKg: known(row[2]), BodyFatPercent: known(row[3]),
			},
		}
		for j, site := range []schema.Site{schema.WristDominant, schema.Thigh} {
			if row[j] > 0 {
				person.Accelerations = append(person.Accelerations, dlw.Acceleration{Site: site, Mg: row[j]})
				person.Estimates = append(person.Estimates, dlw.Estimate{
					Site: site, Model: dlw.Model{Form: schema.LinearModel}, AEEKJDayKg: known(1.6 * row[j]),
				})
			}
		}
		people = append(people, person)
	}
	return people
}

func TestCompareSitesAloneAndCombined(t *testing.T) {
	rows, pairs := dlw.Compare(cohort())
	var got []string
	for _, row := range rows {
		got = append(got, fmt.Sprint(row.Site, " ", row.Outcome, " ", row.N, " ", row.Reason != ""))
	}
	want := []string{
		"wrist_dominant aee 8 false", "wrist_dominant tee 0 true", "thigh aee 7 false", "thigh tee 0 true",
		"wrist_dominant+thigh aee 7 false", "wrist_dominant+thigh tee 0 true",
	}
	if diff := cmp.Diff(want, got); diff != "" || len(pairs) != 22 {
		t.Fatalf("%d pairs, and rows differ:\n%s", len(pairs), diff)
	}
	both := rows[4]
	for want, got := range map[float64]schema.Float{
		-3.114285714285713:     both.Bias,
		0.08141269428206635:    both.BiasP,
		-10.835316388144395:    both.LoALower,
		4.795831523312719:      both.RMSE,
		9.197485113202474:      both.RMSEPercent,
		0.9472794503267875:     both.R,
		0.05571142284569129:    both.TrendSlope,
		-0.0054011131521848055: both.BodyFatR,
	} {
		testkit.NearRelative(t, "combined statistic", got.Value, want, 1e-9)
	}
}

func TestRegressOnSeveralSites(t *testing.T) {
	var both []schema.DLWRegression
	for _, row := range dlw.Regress(cohort()) {
		if row.Sites == "wrist_dominant+thigh" && row.Outcome == "aee" {
			both = append(both, row)
		}
	}
	for i, want := range [][3]float64{
		{9.740814793764194, 5.60668235279896, 0.15732313424931263},
		{1.1024074374797017, 0.2722283437498132, 0.015481227450692454},
		{0.25159345566742486, 0.2756705644006692, 0.4130530138490145},
	} {
		for j, got := range []schema.Float{both[i].Estimate, both[i].SE, both[i].P} {
			testkit.NearRelative(t, both[i].Term, got.Value, want[j], 1e-9)
		}
		testkit.NearRelative(t, "r2", both[i].R2.Value, 0.9386651408533208, 1e-9)
	}
}

func TestTooFewPeopleAndCollinearSitesGiveNulls(t *testing.T) {
	rows, _ := dlw.Compare(cohort()[:1])
	if one := rows[0]; one.N != 1 || !one.Bias.Valid || one.LoALower.Valid || one.R.Valid ||
		!strings.Contains(one.Reason, "at least 2") {
		t.Errorf("one person gave %+v", one)
	}
	copies := cohort()[:7]
	for _, person := range copies {
		person.Accelerations[1].Mg = 2 * person.Accelerations[0].Mg
	}
	for _, row := range append(dlw.Regress(cohort()[:2]), dlw.Regress(copies)[8:]...) {
		if row.Estimate.Valid || row.Reason == "" {
			t.Errorf("got %+v", row)
		}
	}
}
