package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

// The tests in this file hold the program to the commands, flags, settings and
// columns of the first release. They allow additions. See testdata/release.

// flagHelp matches a flag's line in --help: its short form, its name, the name of its value, and its default.
var flagHelp = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  .*?(?:\(default ([^)]+)\))?$`)

// checkReleasedFlags fails the test unless the help of each of a program's released commands has its released flags.
func checkReleasedFlags(t *testing.T, program string, start func(args ...string) *exec.Cmd) {
	t.Helper()
	released := testkit.Columns(t, testkit.Root("testdata", "release", "flags.csv"))
	helps := map[string]string{}
	for i, name := range released["command"] {
		words := strings.Fields(name)
		if words[0] != program {
			continue
		}
		if helps[name] == "" {
			helps[name] = finish(t, 0, start(append(words[1:], "--help")...)).stdout
			mentions(t, helps[name], "Usage:\n  "+name) // an unknown command shows its parent's help
		}
		flag := released["flag"][i]
		lines := flagHelp.FindAllStringSubmatch(helps[name], -1)
		at := slices.IndexFunc(lines, func(line []string) bool { return line[2] == flag })
		if at < 0 {
			t.Errorf("%s has lost %s", name, flag)
			continue
		}
		line := lines[at]
		if short := released["short"][i]; short != "" && line[1] != short {
			t.Errorf("%s has lost %s, which was short for %s", name, short, flag)
		}
		if takesValue := line[3] != ""; takesValue != (released["kind"][i] == "value") {
			t.Errorf("%s %s is no longer a %s", name, flag, released["kind"][i])
		}
		if want := released["default"][i]; want != "" && line[4] != want {
			t.Errorf("the default of %s %s was %s, and is now %q", name, flag, want, line[4])
		}
	}
	if len(helps) == 0 {
		t.Fatalf("the release had no program called %s", program)
	}
}

func TestReleasedCommandsAndFlagsRemain(t *testing.T) {
	t.Parallel()
	checkReleasedFlags(t, "runlocal", func(args ...string) *exec.Cmd { return command(t, args...) })
}

func TestReleasedColumnsRemain(t *testing.T) {
	t.Parallel()
	types := map[string]string{}
	for _, layout := range schema.Layouts() {
		for _, column := range layout.Columns {
			types[layout.Name+"."+column.Name] = column.Kind.String()
		}
	}
	released := testkit.Columns(t, testkit.Root("testdata", "release", "columns.csv"))
	for i, want := range released["type"] {
		if name := released["table"][i] + "." + released["column"][i]; types[name] != want {
			t.Errorf("%s was a %s, and is now %q", name, want, types[name])
		}
	}
}

// settingsIn returns the settings of a run.json, each under a path such as ".daily.days.weekend[0]".
// Paths of files lose their folders, and settings that are null are left out.
func settingsIn(t *testing.T, runFile string) map[string]string {
	t.Helper()
	var run struct{ Settings json.RawMessage }
	if err := json.Unmarshal([]byte(readFile(t, runFile)), &run); err != nil {
		t.Fatal(err)
	}
	settings := map[string]string{}
	var add func(path string, value json.RawMessage)
	add = func(path string, value json.RawMessage) {
		var section map[string]json.RawMessage
		var list []json.RawMessage
		switch {
		case json.Unmarshal(value, &section) == nil:
			for key, inner := range section {
				add(path+"."+key, inner)
			}
		case json.Unmarshal(value, &list) == nil:
			for i, inner := range list {
				add(fmt.Sprintf("%s[%d]", path, i), inner)
			}
		default:
			settings[path] = filepath.Base(string(value))
		}
	}
	add("", run.Settings)
	return settings
}

// keepsSettings fails the test unless a run.json has every setting of a released one, with the same value.
// A list may have gained entries, in any place.
func keepsSettings(t *testing.T, releasedRunFile, runFile string) {
	t.Helper()
	index := regexp.MustCompile(`\[\d+\]`)
	now := map[string][]string{}
	for path, value := range settingsIn(t, runFile) {
		path = index.ReplaceAllString(path, "")
		now[path] = append(now[path], value)
	}
	released := settingsIn(t, releasedRunFile)
	if len(released) < 100 {
		t.Fatalf("only %d settings were found in %s", len(released), releasedRunFile)
	}
	for path, want := range released {
		if got := now[index.ReplaceAllString(path, "")]; !slices.Contains(got, want) {
			t.Errorf("the setting %s was %s, and is now %v", path, want, got)
		}
	}
}

func TestReleasedSettingsKeepTheirNamesAndMeaning(t *testing.T) {
	t.Parallel()
	dir := testkit.ReleasedStudy(t)
	out := runStudy(t, 0, "--study", filepath.Join(dir, "every-setting.yaml"))
	keepsSettings(t, filepath.Join(dir, "every-setting.run.json"), filepath.Join(out, "run.json"))
}

// releasedColumns returns a table's released columns, as a list for SELECT.
func releasedColumns(t *testing.T, table string, except ...string) string {
	t.Helper()
	released := testkit.Columns(t, testkit.Root("testdata", "release", "columns.csv"))
	var names []string
	for i, name := range released["column"] {
		if released["table"][i] == table && !slices.Contains(except, name) {
			names = append(names, fmt.Sprintf("%q", name))
		}
	}
	return strings.Join(names, ", ")
}

func TestReleasedFolderIsReported(t *testing.T) {
	t.Parallel()
	dir := testkit.ReleasedStudy(t)
	for folder, phrases := range map[string][]string{
		"results":       {"C04", "doubly labelled water", "calorimetry", "dominant wrist", "pages/"},
		"results-arrow": {"pages/"},
	} {
		out := filepath.Join(dir, folder)
		if err := os.Remove(filepath.Join(out, "report.html")); err != nil {
			t.Fatal(err)
		}
		runlocal(t, 0, "report", out, "--participant", "C01")
		mentions(t, readFile(t, out, "report.html"), phrases...)
	}
}

func TestReleasedFolderIsExportedWhole(t *testing.T) {
	t.Parallel()
	dir := testkit.ReleasedStudy(t)
	results := filepath.Join(dir, "results")
	exported := t.TempDir()
	runlocal(t, 0, "export", results, "--out", exported)
	runlocal(t, 0, "export", results, "--out", filepath.Join(exported, "all.xlsx"))
	runlocal(t, 0, "export", filepath.Join(dir, "results-arrow"), "--out", filepath.Join(exported, "arrow"))

	db := newDatabase(t)
	csv := func(name string) string { return "read_csv(" + quoted(filepath.Join(exported, name+".csv")) + ")" }
	tables := testkit.Columns(t, testkit.Root("testdata", "release", "columns.csv"))["table"]
	for _, table := range slices.Compact(tables) {
		if table != "epochs" && table != "still_windows" {
			rows := len(testkit.Columns(t, filepath.Join(exported, table+".csv"))[firstColumn(t, table)])
			db.want("SELECT count(*) FROM "+tableIn(results, table), fmt.Sprint(rows))
		}
	}
	const days = "SELECT recording_id, date, valid, round(enmo_mg, 6) FROM "
	db.sameRows(days+tableIn(results, "days"), days+csv("days"))
	db.want("SELECT participant_id, status FROM "+csv("arrow/recordings"), "C01|ok")
}

func firstColumn(t *testing.T, table string) string {
	t.Helper()
	first, _, _ := strings.Cut(releasedColumns(t, table), ",")
	return strings.Trim(first, `"`)
}

func TestReleasedFolderGivesWhatItSaved(t *testing.T) {
	t.Parallel()
	dir := testkit.ReleasedStudy(t)
	results := filepath.Join(dir, "results")
	out := runStudy(t, 0, "--study", filepath.Join(dir, "study.yaml"),
		"--saved-calibrations", results, "--saved-equations", results, "--saved-cutpoints", results)
	db := openOutput(t, out)

	db.want("SELECT cal_status FROM recordings WHERE participant_id = 'C04'", "supplied")
	db.sameRows(
		"SELECT cal_gain_x, cal_offset_z_g FROM "+tableIn(results, "recordings")+" WHERE participant_id = 'C01'",
		"SELECT cal_gain_x, cal_offset_z_g FROM recordings WHERE participant_id = 'C04'")
	db.want(`SELECT count(*), bool_and(abs(harmonised - intercept - slope * measured) < 1e-6)
		FROM harmonised JOIN `+tableIn(results, "harmonisation")+` USING (metric, from_site, to_site)
		WHERE period = '24h' AND participant_id LIKE 'A%'`, "8|true")
	db.sameRows(
		"SELECT light_mg, moderate_mg, vigorous_mg FROM "+tableIn(results, "cutpoints"),
		"SELECT DISTINCT light_from_mg, moderate_from_mg, vigorous_from_mg FROM summaries "+
			"WHERE site = 'wrist_dominant'")
}

func TestReleasedEpochsAreReadAsInput(t *testing.T) {
	t.Parallel()
	dir := testkit.ReleasedStudy(t)
	results := filepath.Join(dir, "results")
	epochs := "SELECT " + releasedColumns(t, "epochs", "recording_id") + " FROM "
	db := openOutput(t, runStudy(t, 0, filepath.Join(results, "epochs"), "--timezone", "Europe/London"))
	db.sameRows(epochs+tableIn(results, "epochs"), epochs+"epochs")

	db = openOutput(t, runStudy(t, 0, filepath.Join(dir, "results-arrow", "epochs")))
	db.want("SELECT count(*) FROM epochs",
		db.rows("SELECT count(*) FROM "+tableIn(results, "epochs")+" WHERE participant_id = 'C01'")...)
}

func TestReleasedFolderTakesARerunOfItsStudyFile(t *testing.T) {
	t.Parallel()
	before := filepath.Join(testkit.ReleasedStudy(t), "results")
	dir := testkit.ReleasedStudy(t)
	results := filepath.Join(dir, "results")
	study := filepath.Join(dir, "study.yaml")
	runlocal(t, 0, "run", "--study", study, "--out", results)

	// The study file leaves nearly every setting out, so this holds the defaults.
	keepsSettings(t, filepath.Join(before, "run.json"), filepath.Join(results, "run.json"))
	db := openOutput(t, results)
	for table, columns := range map[string]string{
		"epochs":        releasedColumns(t, "epochs"),
		"recordings":    "recording_id, participant_id, site, status, samples, cal_status",
		"days":          "recording_id, date, valid, round(enmo_mg, 9), round(mvpa_min, 9)",
		"harmonisation": "metric, from_site, to_site, round(slope, 6)",
	} {
		db.sameRows("SELECT "+columns+" FROM "+tableIn(before, table), "SELECT "+columns+" FROM "+table)
	}
	// Nothing that the release wrote may linger in a table.
	sameTables(t, results, runStudy(t, 0, "--study", study))
}
