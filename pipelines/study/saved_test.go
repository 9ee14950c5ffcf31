package study_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
)

func fitted(serial string, status schema.CalibrationStatus, gain, errorMg float64) schema.Recording {
	return schema.Recording{
		Serial:          serial,
		CalStatus:       status,
		CalErrorAfterMg: known(errorMg),
		CalGainX:        known(gain),
		CalGainY:        known(1),
		CalGainZ:        known(1),
		CalOffsetXG:     known(0),
		CalOffsetYG:     known(0.02),
		CalOffsetZG:     known(0),
		CalSlopeZGPerC:  known(0.001),
		CalReferenceC:   known(25),
	}
}

var supplied = map[string]schema.Calibration{
	"0042": {
		Gain:       [3]float64{1.012, 1, 1},
		OffsetG:    [3]float64{0, 0.02, 0},
		SlopeGPerC: [3]float64{0, 0, 0.001},
		ReferenceC: 25,
	},
}

func writeEarlierRun(t *testing.T, old output.Folder) {
	part := old.NewPart("all")
	defer part.Abort()
	set := func(metric schema.Metric) schema.Cutpoint {
		return schema.Cutpoint{
			Metric: metric, Site: schema.Hip, LightMg: known(50), ModerateMg: known(110), VigorousMg: known(440),
			ReferenceSite: schema.WristNondominant, ReferenceLight: 45, ReferenceModerate: 100, ReferenceVigorous: 430,
		}
	}
	err := part.Add(t.Context(),
		schema.Recordings.Frame([]schema.Recording{
			fitted("0042", schema.CalibrationOK, 1.03, 5),
			fitted("0042", schema.CalibrationOK, 1.012, 2),
			fitted("7", schema.CalibrationPoorFit, 1, 30),
			{Status: schema.StatusFailed},
		}),
		schema.Harmonisations.Frame([]schema.Harmonisation{
			{FromSite: schema.Hip, ToSite: schema.WristNondominant, Intercept: known(2), Slope: known(1.5)},
			{FromSite: schema.WristNondominant, ToSite: schema.Hip, Intercept: known(1), Slope: known(0.5)},
			{FromSite: schema.Thigh, ToSite: schema.Hip, Reason: "no overlap"},
		}),
		schema.Cutpoints.Frame([]schema.Cutpoint{set(schema.MAD), set(schema.ENMO), {Site: schema.Thigh}}))
	if err == nil {
		err = part.Commit()
	}
	if err == nil {
		err = old.WriteRun(t.Context(), output.Run{Finished: true})
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestWhatAnEarlierRunSavedIsLoaded(t *testing.T) {
	for _, format := range []columnar.Format{columnar.Parquet, columnar.Arrow} {
		folder(t,
			"a.cwa", "",
			"old/harmonisation/notes.txt", "mine",
			"old/cutpoints/edited.csv", "metric,site,light_mg,moderate_mg,vigorous_mg\nenmo,hip,1,2,3\n")
		writeEarlierRun(t, output.Folder{Dir: "old", Format: format})
		s := mustPrepare(t, study.Overrides{
			SavedCalibrations: "old",
			SavedEquations:    "old/harmonisation",
			SavedCutpoints:    "old",
		}, "a.cwa").Settings
		if diff := cmp.Diff(supplied, s.Recording.Calibration.Supplied); diff != "" {
			t.Error(diff)
		}
		links := s.Daily.Energy.SavedHarmonisations
		if len(s.Harmonisation.Saved) != 2 || len(links) != 1 || links[0].Site != schema.Hip || links[0].Slope != 1.5 {
			t.Errorf("the equations are %+v and %+v", s.Harmonisation.Saved, links)
		}
		want := activity.Set{
			Name:       "study",
			Metric:     schema.ENMO,
			Site:       schema.Hip,
			LightMg:    50,
			ModerateMg: 110,
			VigorousMg: 440,
		}
		sets := s.Daily.Activity.SavedCutpoints
		if len(sets) != 3 || sets[0].Site != schema.WristNondominant || sets[0].VigorousMg != 430 || sets[1] != want {
			t.Errorf("the cut-points are %+v", sets)
		}
	}
}

func TestAUsersOwnCalibrations(t *testing.T) {
	const header = "Serial,gain_x,gain_y,gain_z,offset_x_g,offset_y_g,offset_z_g,slope_z_g_per_c,reference_c\n"
	own := study.Overrides{SavedCalibrations: "t.csv"}
	plan, err := withTable(t, own, header+"0042,1.012,1,1,0,0.02,0,0.001,25\n")
	if diff := cmp.Diff(supplied, plan.Settings.Recording.Calibration.Supplied); diff != "" || err != nil {
		t.Error(err, diff)
	}
	_, err = withTable(t, own, header+"1,1,1,1,0,0,0,0.001,\n1,1,,1,0,0,0,,\n")
	wantError(t, err, "row 2, column reference_c: is empty", "row 3, column gain_y: is empty",
		"keep one row for each device")
	_, err = withTable(t, own, header+"1,1,1,1,20,0,0,,\n")
	wantError(t, err, "implausible")
}
