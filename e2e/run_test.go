package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
)

// The sample counts and times are those of an independent decoding of the same files.
func TestRealDeviceFilesBecomeRecordingsAndEpochs(t *testing.T) {
	t.Parallel()
	dir := testkit.Shared(t, "recordings")
	var expected map[string]struct {
		Samples   float64 `json:"samples"`
		FirstTime string  `json:"first_time"`
	}
	if err := json.Unmarshal([]byte(readFile(t, dir, "expected.json")), &expected); err != nil || len(expected) == 0 {
		t.Fatal(err)
	}
	out := runStudy(t, 3, dir)
	db := openOutput(t, out)
	db.want("SELECT parse_filename(path) FROM recordings WHERE status = 'failed' AND reason IS NOT NULL ORDER BY 1",
		"geneactiv-empty.bin", "wgt3x-100hz.counts-1s.csv")
	for name, want := range expected {
		got := db.numbers("SELECT samples, epoch(first_time) + clock_offset_s - epoch(TIMESTAMP " +
			quoted(want.FirstTime) + ")" +
			" FROM recordings WHERE parse_filename(path) = " + quoted(name))
		testkit.Near(t, name+" samples", got[0], want.Samples, 0)
		testkit.Near(t, name+" first time", got[1], 0, 0.02)
	}
	// Van Hees (2014) asks for an error under 10 mg. Forty minutes in one room must not give a steep temperature term.
	db.want(
		`SELECT cal_status, cal_error_after_mg < 10,
			greatest(abs(cal_slope_x_g_per_c), abs(cal_slope_y_g_per_c), abs(cal_slope_z_g_per_c)) < 0.001
		FROM recordings WHERE parse_filename(path) = 'ax3-calibration.cwa'`, "ok|true|true")
	db.want(
		`SELECT bool_and(n = epochs),
			bool_and(first <= first_time AND last_time < last + INTERVAL 5 SECOND) FROM recordings
		JOIN (SELECT recording_id, count(*) AS n, min(time) AS first, max(time) AS last FROM epochs GROUP BY 1)
			USING (recording_id)`, "true|true")
	db.want(
		`SELECT DISTINCT epoch(time) % 5, (state = 'missing') = (enmo_mg IS NULL),
			(state = 'missing') = (counts_vm IS NULL)
		FROM epochs JOIN recordings USING (recording_id) WHERE samples IS NOT NULL`, "0.0|true|true")

	elsewhere := filepath.Join(t.TempDir(), "out")
	cmd := command(t, "run", dir, "--out", elsewhere, "--workers", "1")
	cmd.Env = append(cmd.Env, "TZ=Pacific/Chatham", "LC_ALL=de_DE.UTF-8", "GODEBUG=cpu.avx2=off")
	finish(t, 3, cmd)
	t.Run("the same in another zone and locale, with one worker, in plain Go", func(t *testing.T) {
		sameTables(t, out, elsewhere)
	})
}

func TestTheWeekGivesEveryEpochFromItsTrueStart(t *testing.T) {
	t.Parallel()
	out := weekOutput(t)
	db := openOutput(t, out)
	db.want("SELECT min(time), count(*), count(DISTINCT time) FROM epochs", "2024-05-06 10:07:10+00|120961|120961")
	db.want("SELECT state, min(time), count(*) FROM epochs WHERE state IN ('nonwear', 'clipped') GROUP BY 1 ORDER BY 2",
		"nonwear|2024-05-08 13:15:00+00|1980", "clipped|2024-05-10 18:00:00+00|180")
	db.want("SELECT format_version, finished, counts.done, settings.recording.epoch, len(inputs), version <> '' "+
		"FROM read_json("+
		quoted(filepath.Join(out, "run.json"))+")", "1|true|1|5|1|true")
}

func TestAnEarlierRunsCalibrationServesAShortRecordingOfTheSameDevice(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	device := simulate.TypicalDevice(devicefile.CWA, 12.5, 77)
	record := func(name string, length time.Duration) string {
		file, err := os.Create(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		wearer := simulate.FreeLiving(
			simulate.Routine{Start: time.Date(2024, 5, 6, 10, 0, 0, 0, time.UTC), Length: length})
		if err := (&simulate.Recording{Wearer: wearer, Device: device}).Write(t.Context(), file); err != nil {
			t.Fatal(err)
		}
		return file.Name()
	}
	earlier := runStudy(t, 0, record("long.cwa", 30*time.Hour))
	short := record("short.cwa", time.Minute)
	const coefficients = "SELECT cal_gain_x, cal_offset_x_g, cal_slope_x_g_per_c, cal_reference_c FROM recordings"
	fit := openOutput(t, earlier).numbers(coefficients)
	truth := device.Calibration
	testkit.Near(t, "gain", fit[0], truth.Gain[0], 0.0005)
	testkit.Near(t, "offset", fit[1], truth.OffsetG[0]+truth.SlopeGPerC[0]*(fit[3]-truth.ReferenceC), 0.0005)

	out := runStudy(t, 0, short)
	db := openOutput(t, out)
	db.want("SELECT cal_status, cal_gain_x, cal_offset_x_g FROM recordings", "too_few_still_windows|1.0|0.0")
	before := db.number("SELECT avg(enmoa_mg) FROM epochs")
	runlocal(t, 0, "run", short, "--out", out, "--saved-calibrations", earlier)
	db = openOutput(t, out)
	db.want("SELECT cal_status FROM recordings", "supplied")
	db.want(coefficients, openOutput(t, earlier).rows(coefficients)...)
	if db.number("SELECT avg(enmoa_mg) FROM epochs") == before {
		t.Error("the epochs did not change")
	}
}

func TestWrongCommandLinesAreRefusedBeforeAnyWork(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	file := writeFile(t, dir, "a.cwa", devicesFile(t, devicefile.CWA))
	out := filepath.Join(dir, "out")
	for want, args := range map[string][]string{
		"--out":        {"run", file},
		"absent":       {"run", filepath.Join(dir, "absent*.cwa"), "--out", out},
		"1 to 60":      {"run", file, "--out", out, "--epoch", "61"},
		"not a metric": {"run", file, "--out", out, "--metrics", "strides"},
		"unknown flag": {"run", file, "--out", out, "--epochs", "5"},
		"direct or":    {"run", file, "--out", out, "--runner", "flink"},
		"Did you mean": {"rnu"},
	} {
		if got := runlocal(t, 2, args...); got.stdout != "" {
			t.Errorf("%v printed %q", args, got.stdout)
		} else {
			mentions(t, got.stderr, want)
		}
	}
	wantNoOutput(t, out)
}

func TestTheSummaryIsPlainAndQuietIsSilent(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, name := range []string{"in/a.cwa", "in/b.cwa"} {
		writeFile(t, dir, name, devicesFile(t, devicefile.CWA))
	}
	args := []string{"run", filepath.Join(dir, "in"), "--out", filepath.Join(dir, "out")}
	got := runlocal(t, 0, args...)
	mentions(t, got.stdout, "2 found, 2 done, 0 reused, 0 failed", "Skipped:", "--dlw", "report.html")
	mentions(t, got.stderr, "has the same content as", "non-dominant wrist")
	if strings.Count(got.stderr, "UTC is assumed") != 1 || strings.ContainsAny(got.stdout+got.stderr, "\x1b\r") {
		t.Errorf("printed %q and %q", got.stdout, got.stderr)
	}
	if got = runlocal(t, 0, append(args, "--quiet")...); got.stdout+got.stderr != "" {
		t.Errorf("with --quiet, printed %q and %q", got.stdout, got.stderr)
	}
	mentions(t, runlocal(t, 0, "__complete", "run", "--protocol", "").stdout, "white2019")
}
