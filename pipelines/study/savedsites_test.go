package study_test

import (
	"testing"

	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

func TestAUsersOwnMaps(t *testing.T) {
	const header = "metric,from_site,to_site,epoch_s,percentile,from_value,to_value\n"
	const row = "enmo,hip,wrist_nondominant,5,"
	own := study.Overrides{SavedMaps: "t.csv"}
	plan, err := withTable(t, own, header+row+"99,200,400\n"+row+"0,0,0\n"+row+"50,10,25\n")
	maps := plan.Settings.Harmonisation.SavedMaps
	if err != nil || len(maps) != 1 || maps[0].To[1] != 25 || maps[0].EpochS != 5 {
		t.Errorf("got %+v and %v", maps, err)
	}
	_, err = withTable(t, own, header+row+"0,0,0\n"+row+"50,10,25\n"+row+"99,200,20\n")
	wantError(t, err, "enmo from hip to wrist_nondominant", "must not fall")
	_, err = withTable(t, own, header+row+"0,0,\nenmo,hip,thigh,2.5,0,0,0\n")
	wantError(t, err, "row 2, column to_value: is empty", "row 3, column epoch_s")
}

func TestAnEquationBetweenMakesGivesNoEnergyEquation(t *testing.T) {
	const header = "metric,from_site,to_site,from_maker,to_maker,intercept,slope\n"
	own := study.Overrides{SavedEquations: "t.csv"}
	plan, err := withTable(t, own, header+"enmo,wrist_nondominant,wrist_nondominant,ActiGraph,Axivity,0,1.1\n")
	s := plan.Settings
	if err != nil || s.Harmonisation.Saved[0].FromMaker != schema.ActiGraph ||
		len(s.Daily.Energy.SavedHarmonisations) > 0 {
		t.Errorf("got %+v and %v", s.Harmonisation.Saved, err)
	}
	_, err = withTable(t, own, header+"enmo,hip,hip,ActiGraph,,0,1.1\n")
	wantError(t, err, "both from_maker and to_maker")
}

func TestSavedCutpointsKeepTheirAges(t *testing.T) {
	const header = "metric,site,light_mg,moderate_mg,vigorous_mg,reference_site,reference_metric," +
		"reference_light_threshold,reference_moderate_threshold,reference_vigorous_threshold"
	const row = "\nenmo,hip,20,60,250,wrist_nondominant,enmo,45,100,430"
	for table, want := range map[string][2]float64{
		header + row:                           {18, 0}, // as the first release wrote it
		header + ",age_group" + row + ",child": {6, 17},
		header + ",age_group,min_age_years,max_age_years" + row + ",,8.5,11": {8, 11},
	} {
		plan, err := withTable(t, study.Overrides{SavedCutpoints: "t.csv"}, table+"\n")
		sets := plan.Settings.Daily.Activity.SavedCutpoints
		if err != nil || len(sets) != 2 {
			t.Fatal(sets, err)
		}
		for _, set := range sets {
			if got := [2]float64{set.MinAgeYears, set.MaxAgeYears}; got != want {
				t.Errorf("got the ages %v, want %v", got, want)
			}
		}
	}
}

func TestStatedReferenceThresholdsServeAllAges(t *testing.T) {
	for file, want := range map[string]bool{
		"timezone: UTC": true,
		"harmonisation: {search: {reference_thresholds: [45, 100, 430]}}":                         false,
		"harmonisation: {search: {reference_thresholds: [45, 100, 430], reference_by_age: true}}": true,
	} {
		folder(t, "study.yaml", file)
		settings, err := study.Load(t.Context(), "study.yaml", study.Overrides{})
		if err != nil || settings.Harmonisation.Search.ReferenceByAge != want {
			t.Errorf("%s: got %+v and %v", file, settings.Harmonisation.Search, err)
		}
	}
}
