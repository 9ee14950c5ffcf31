package traits_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/traits"
	"github.com/actibeam/actibeam/schema"
)

func profile(id string, year int64, sex schema.Sex, age float64, hasDLW bool) traits.Profile {
	person := schema.Person{ID: id, Sex: sex, AgeYears: schema.Known(age), DLW: schema.Null[schema.DLW]{Valid: hasDLW}}
	estimate := schema.EnergyEstimate{
		Origin: schema.Origin{Site: schema.Thigh}, Included: true, MeanMg: schema.Known(age / 2),
	}
	p := traits.Of(person, nil, []schema.EnergyEstimate{estimate, estimate})
	p.StartS = year
	return p
}

func describe(t *testing.T, visits ...traits.Profile) (lines []string) {
	t.Helper()
	rows, err := traits.WithoutDLW(func(yield func(traits.Profile, error) bool) {
		for _, visit := range visits {
			if !yield(visit, nil) {
				return
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		lines = append(lines, fmt.Sprint(row.Study, " ", row.Sex, " ", row.Variable, " ", row.N, " ", row.Mean.Value))
	}
	return lines
}

func TestTheGroupWithoutDLWCountsEachPersonAtTheirFirstVisit(t *testing.T) {
	got := describe(t,
		profile("a", 2, schema.Female, 42, false), profile("a", 0, schema.Female, 40, false),
		profile("b", 0, schema.Male, 70, false), profile("b", 1, schema.Male, 71, true),
		profile("c", 0, "", 50, false))
	want := []string{
		"without_dlw all age_years 2 45", "without_dlw all thigh_enmo_mg 2 22.5",
		"without_dlw female age_years 1 40", "without_dlw female thigh_enmo_mg 1 20",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if got := describe(t, profile("a", 0, schema.Female, 40, false)); got != nil {
		t.Errorf("a study with no doubly labelled water has %q", got)
	}
}
