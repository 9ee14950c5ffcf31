package inspect

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/schema"
)

func inspect(t *testing.T, args ...string) (string, error) {
	t.Helper()
	var out bytes.Buffer
	cmd := Command()
	cmd.SilenceUsage = true
	cmd.SilenceErrors = true
	cmd.SetOut(&out)
	cmd.SetArgs(args)
	err := cmd.ExecuteContext(t.Context())
	return out.String(), err
}

func save(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// pluggedIn is two seconds at 40 Hz, a minute on USB, and two seconds more.
func pluggedIn(t *testing.T) string {
	t.Helper()
	var file strings.Builder
	start := time.Date(2024, 5, 6, 9, 0, 0, 0, time.FixedZone("", 7200))
	w, err := devicefile.New(&file,
		devicefile.Setup{Format: devicefile.GT3X, Start: start, RateHz: 40, Site: schema.Hip})
	if err != nil {
		t.Fatal(err)
	}
	_ = w.Write(slices.Repeat([]schema.Vector{{0.5, -0.25, 1}}, 80), 0)
	w.Pause(time.Minute)
	_ = w.Write(slices.Repeat([]schema.Vector{{0.25, -0.25, 0}}, 80), 0)
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return save(t, "misnamed.dat", file.String())
}

func TestJSON(t *testing.T) {
	text, err := inspect(t, pluggedIn(t), "--json")
	if err != nil {
		t.Fatal(err)
	}
	var compact bytes.Buffer
	if err := json.Compact(&compact, []byte(text)); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`"format":"gt3x"`, `"samples":160,`,
		`"first_time":"2024-05-06T09:00:00.000","last_time":"2024-05-06T09:01:03.975"`,
		`"mean_g":[0.375,-0.25,0.5]`, `"clock_offset_s":7200`,
		`"mean_temperature_c":null`, `"gaps_over_1s":1`, `"warnings":[]`,
		`"gaps":[{"start_time":"2024-05-06T09:00:02.000","end_time":"2024-05-06T09:01:02.000",` +
			`"duration_s":60,"cause":"usb"}]`,
	} {
		if !strings.Contains(compact.String(), want) {
			t.Errorf("no %s in %s", want, &compact)
		}
	}
}

func TestText(t *testing.T) {
	text, err := inspect(t, pluggedIn(t))
	for _, want := range []string{
		"Site hip", "Clock UTC+02:00", "Gaps 1 usb (1m0s)",
		"2s 80 samples 2024-05-06T09:00:02.000 2024-05-06T09:01:02.000 1m0s gap: usb",
	} {
		if err != nil || !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
			t.Errorf("no %q in\n%s(%v)", want, text, err)
		}
	}
}

func TestSamples(t *testing.T) {
	text, err := inspect(t, pluggedIn(t), "--samples")
	rows := strings.Split(text, "\n")
	if err != nil || len(rows) != 162 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	want := []string{
		"time,x_g,y_g,z_g", "2024-05-06T09:00:00.025000,0.5,-0.25,1", "2024-05-06T09:01:02.000000,0.25,-0.25,0",
	}
	if diff := cmp.Diff(want, []string{rows[0], rows[2], rows[81]}); diff != "" {
		t.Error(diff)
	}
}

func TestExitStatuses(t *testing.T) {
	good := pluggedIn(t)
	for _, c := range []struct {
		args   []string
		status int
		words  string
	}{
		{[]string{save(t, "empty.cwa", "")}, exit.Failed, "empty.cwa: the file is empty"},
		{[]string{good + ".absent"}, exit.WrongInput, "no such file"},
		{[]string{t.TempDir()}, exit.WrongInput, "is a folder"},
		{[]string{good, good}, exit.WrongInput, "accepts 1"},
		{[]string{good, "--json", "--samples"}, exit.WrongInput, "not both"},
		{[]string{good, "--study", save(t, "study.yaml", "no_such_setting: 1")}, exit.WrongInput, "no_such_setting"},
	} {
		if _, err := inspect(t, c.args...); exit.Status(err) != c.status || !strings.Contains(err.Error(), c.words) {
			t.Errorf("%v: status %d, %v; want %d, %q", c.args, exit.Status(err), err, c.status, c.words)
		}
	}
}

func TestEpochTables(t *testing.T) {
	biobank := save(t, "1_90004_0_0.csv",
		"acceleration (mg) - 2015-07-01 10:00:00 - 2015-07-01 10:00:15 - sampleRate = 5 seconds,imputed\n"+
			"10,0\n30,1\n20,0\n30,0\n")
	text, err := inspect(t, biobank)
	for _, words := range []string{
		"ukbiobank_epochs", "4 of 5 s, from 2015-07-01T10:00:00 to", "ENMO 20.0 mg", "no z angle",
	} {
		if err != nil || !strings.Contains(text, words) {
			t.Errorf("%q is missing, with the error %v:\n%s", words, err, text)
		}
	}
	if _, err := inspect(t, biobank, "--samples"); err == nil || !strings.Contains(err.Error(), "table of epochs") {
		t.Errorf("--samples gave %v", err)
	}

	table := save(t, "two.csv", "id,time,acc,light\na,2024-05-06 10:00:00+02:00,4,1\na,2024-05-06 10:01:00+02:00,6,1\n"+
		"a,2024-05-06 10:05:00+02:00,8,1\nb,2024-05-06 10:00:00+02:00,4,1\n")
	text, err = inspect(t, table, "--json")
	if err == nil || !strings.Contains(err.Error(), "1 of 2 recordings would fail") {
		t.Errorf("error = %v", err)
	}
	var got tableSummary
	if err := json.Unmarshal([]byte(text), &got); err != nil {
		t.Fatal(err)
	}
	first := got.Recordings[0]
	if first.First != "2024-05-06T10:00:00+02:00" || first.Hours["missing"] != 0.05 ||
		first.Means["enmo_mg"].Value != 6 ||
		got.Columns[2].ReadAs != "ENMO" || got.Columns[3].ReadAs != "" || got.Recordings[1].Failure == "" {
		t.Errorf("got %s", text)
	}
}
