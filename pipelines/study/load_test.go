package study_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/wear"
)

func load(t testing.TB, content string, overrides study.Overrides) (study.Settings, error) {
	t.Helper()
	if err := os.WriteFile("study.yaml", []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return study.Load(t.Context(), "study.yaml", overrides)
}

func asJSON(t *testing.T, settings study.Settings, err error) string {
	t.Helper()
	content, jsonErr := json.Marshal(settings)
	if err != nil || jsonErr != nil {
		t.Fatal(err, jsonErr)
	}
	return string(content)
}

func TestFlagsOverrideTheFileAndTheFileItsProtocol(t *testing.T) {
	dir := folder(t,
		"study/s.yaml", "epoch: 10\nwindow: 1m\nwear:\n  rule: ggir2013\nprotocol: vanloo2018\n"+
			"diary: tables/d.csv\npaths: raw\nformat: arrow\n")
	s, err := study.Load(t.Context(), "study/s.yaml", study.Overrides{
		Protocol:      "Migueles 2019",
		EpochS:        schema.Known(1),
		Metrics:       "mad, counts,angle,mad",
		Manifest:      "m.csv",
		NoCalibration: true,
		Timezone:      "europe/london",
	})
	if err != nil {
		t.Fatal(err)
	}
	want := study.Migueles2019.Settings()
	want.Recording.EpochS = 1
	want.Recording.Wear.Rule = wear.GGIR2013
	want.Recording.Calibration.Enabled = false
	want.Recording.Metrics = []schema.Metric{
		schema.MAD, schema.AngleZ, schema.CountsX, schema.CountsY, schema.CountsZ, schema.CountsVM,
	}
	want.Diary = filepath.Join(dir, "study/tables/d.csv")
	want.Manifest = filepath.Join(dir, "m.csv")
	want.Paths = []string{filepath.Join(dir, "study/raw")}
	want.Format = "arrow"
	want.Timezone = "Europe/London"
	want.Harmonisation.Window = 60e9
	if got, want := asJSON(t, s, nil), asJSON(t, want, nil); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

const ordinary = `# Zoë's study
manifest: "raw/new.csv"
site: wrist_dominant
metrics: [enmo, mad]
calibration:
  still_sd_mg: 12.5
  temperature: false
activity:
  own_cutpoints:
    - {name: ours, site: hip, light_mg: 40, moderate_mg: 70, vigorous_mg: 260}
`

func TestAStudyFileSurvivesNotepad(t *testing.T) {
	folder(t)
	s, err := load(t, ordinary, study.Overrides{})
	want := asJSON(t, s, err)
	if s.Recording.Calibration.StillSDMg != 12.5 || s.Daily.Activity.OwnCutpoints[0].VigorousMg != 260 {
		t.Fatalf("the ordinary file gave %s", want)
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(ordinary)
	variants := []string{utf16, "\ufeff" + ordinary, "---\n" + ordinary + "---\n"}
	for _, change := range [][]string{
		{"\n", "\r\n"},
		{"\n", "\r"},
		{"ë", "\xeb"},
		{"  temp", "\ttemp"},
		{": ", ":\u00a0"},
		{"site: wrist_dominant", "Site:Dominant wrist"},
		{"raw/new", `raw\new`},
		{"raw/new", `raw\\new`},
		{`"raw/new.csv"`, "“raw/new.csv”"},
		{"12.5", "12,5"},
		{"false", "No"},
		{"[enmo, mad]", "ENMO, MAD"},
		{"calibration:\n  still_sd_mg: 12.5\n  temp", "calibration.still_sd_mg: '12.5'\ncalibration.temp"},
	} {
		variants = append(variants, strings.ReplaceAll(ordinary, change[0], change[1]))
	}
	for _, variant := range variants {
		if s, err := load(t, variant, study.Overrides{}); asJSON(t, s, err) != want {
			t.Errorf("this file gave other settings:\n%s", variant)
		}
	}
}

func TestEveryWrongSettingIsNamed(t *testing.T) {
	folder(t)
	_, err := load(t, "timezon: UTC\nepoch: 2.5\nwear:\n  rul: none\n  epoch: 1\nvalid_hours: 10\nsite: elbow\n"+
		"format: arrow\nformat: arrow\nmetrics: [enmo, paces]\ndays: 4\nwindw: 1m\n",
		study.Overrides{Window: "5", Protocol: "white"})
	wantError(t, err, `study.yaml, line 1: "timezon" is not a setting: did you mean timezone?`,
		`line 2: epoch: "2.5" is not a whole number`,
		"did you mean wear.rule?", "did you mean epoch, not indented?",
		"did you mean valid_hours, indented under days?", `"elbow" is not a site`,
		"line 9: format is given twice", `"paces" is not a metric`, "days should hold settings", "did you mean window",
		"--window", "--protocol")

	_, err = load(t, "timezone: London\nepoch: 90\nformat: csv\nharmonisation:\n  search:\n    folds: 1\n",
		study.Overrides{})
	wantError(t, err, `timezone: "London"`, "epoch: 90", `format: "csv"`, "harmonisation: search.folds")
	_, err = load(t, "paths: *.cwa\n", study.Overrides{})
	wantError(t, err, "study.yaml", "in quotes")
}

func TestACriterionBringsItsMetrics(t *testing.T) {
	for metrics, want := range map[string]int{"": 5, "enmo": 1} {
		s, err := study.Load(t.Context(),
			"", study.Overrides{Protocol: "white2019", Calorimetry: "c.csv", Metrics: metrics})
		if len(s.Recording.Metrics) != want || err != nil {
			t.Errorf("--metrics %q gave %v, %v", metrics, s.Recording.Metrics, err)
		}
	}
}

func TestSettingsSurviveJSONAndTheirStudyFile(t *testing.T) {
	folder(t)
	for _, protocol := range append(study.Protocols(), "") {
		s, err := load(t, ordinary+"samples:\n  time_column: 'a\\b \"c\" # d'\ntables:\n  date_order: dd/mm/yyyy\n",
			study.Overrides{Protocol: string(protocol)})
		want := asJSON(t, s, err)
		var back study.Settings
		if err := json.Unmarshal([]byte(want), &back); err != nil || !reflect.DeepEqual(back, s) {
			t.Errorf("%s: JSON gave back %+v, %v", protocol, back, err)
		}
		if again, err := load(t, string(s.StudyFile()), study.Overrides{}); asJSON(t, again, err) != want {
			t.Errorf("%s: its study file gave other settings:\n%s", protocol, s.StudyFile())
		}
	}
}

func TestEveryCommentedSettingCanBeSwitchedOn(t *testing.T) {
	folder(t)
	want := study.White2019.Settings().StudyFile()
	lines := strings.Split(string(want), "\n")
	for i, line := range lines {
		if rest := strings.TrimSpace(line); len(rest) > 1 && rest[1] != ' ' {
			lines[i] = strings.Replace(line, "#", "", 1)
		}
	}
	s, err := load(t, strings.Join(lines, "\n"), study.Overrides{})
	if err != nil || string(s.StudyFile()) != string(want) {
		t.Errorf("got %v and\n%s", err, s.StudyFile())
	}
}
