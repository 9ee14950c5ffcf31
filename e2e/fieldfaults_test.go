package e2e

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

// These tests make inputs of the kinds that users have reported to the makers of other
// tools, and follow them to the output. The decoders' own tests cover the damaged bytes.

// faultsAt is ten in the morning on 1 July 2024, at a UTC offset.
func faultsAt(offsetHours int) time.Time {
	return time.Date(2024, 7, 1, 10, 0, 0, 0, time.FixedZone("", offsetHours*3600))
}

var faultsIdleSetup = devicefile.Setup{
	Format:    devicefile.GT3X,
	Start:     faultsAt(0),
	RateHz:    30,
	IdleSleep: true,
	Serial:    1,
}

// faultsWrite writes a device's file, and returns its bytes.
func faultsWrite(t *testing.T, dir, name string, samples []schema.Vector, setup devicefile.Setup) []byte {
	t.Helper()
	content := encodeSamples(t, samples, setup)
	writeFile(t, dir, name, string(content))
	return content
}

// faultsShaking is a device that is shaken from fromS on, and almost still before.
func faultsShaking(rateHz, fromS, toS float64) []schema.Vector {
	samples := make([]schema.Vector, int(math.Round(toS*rateHz)))
	for i := range samples {
		size := 0.004
		if float64(i) >= fromS*rateHz {
			size = 0.5
		}
		samples[i] = schema.Vector{0, 0, 1 + size*math.Sin(2*math.Pi*float64(i)/rateHz)}
	}
	return samples
}

// faultsPoses is a sensor at 30 Hz that reads 30 mg too much on x, laid in 26 ways. In each it
// is tapped for 40 s, which keeps it awake, and then left for 30 s, so that it may sleep.
func faultsPoses() []schema.Vector {
	var samples []schema.Vector
	random := rand.New(rand.NewPCG(1, 2))
	for pose := range 27 {
		x := float64(pose%3 - 1)
		y := float64(pose/3%3 - 1)
		z := float64(pose/9 - 1)
		length := math.Sqrt(x*x + y*y + z*z)
		for i := 0; i < 70*30 && length > 0; i++ {
			v := schema.Vector{x/length + 0.03, y / length, z / length}
			for axis := range 3 {
				v[axis] += 0.003 * random.NormFloat64()
			}
			if i < 40*30 && i%150 == 75 {
				v[1] += 0.1 * float64(1-i/150%2*2)
			}
			samples = append(samples, v)
		}
	}
	return samples
}

// faultsFilled writes a row for every sample, repeating the last through idle sleep as ActiLife does.
type faultsFilled struct {
	format, last string
	rows         strings.Builder
}

func (f *faultsFilled) Block(block *schema.Block) error {
	for _, v := range block.Samples {
		f.last = fmt.Sprintf(f.format, v[0], v[1], v[2])
		f.rows.WriteString(f.last)
	}
	return nil
}

func (f *faultsFilled) Gap(gap schema.Gap) error {
	f.rows.WriteString(strings.Repeat(f.last, int(math.Round(float64(gap.EndNs-gap.StartNs)*30/1e9))))
	return nil
}

func faultsExport(t *testing.T, gt3x []byte, format string) string {
	t.Helper()
	filled := &faultsFilled{format: format}
	decoder, err := codecs.Open(bytes.NewReader(gt3x), int64(len(gt3x)), codecs.Options{})
	if err == nil {
		defer decoder.Close()
		_, err = decoder.Decode(t.Context(), filled)
	}
	if err != nil {
		t.Fatal(err)
	}
	return filled.rows.String()
}

func TestFieldFaultsOfClocksAndZones(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	manifest := "path,participant_id,site,timezone,device_timezone\n"
	add := func(id string, format devicefile.Format, start time.Time, zones string) {
		name := id + "." + string(format)
		faultsWrite(t, dir, name, faultsShaking(50, 0, 60), devicefile.Setup{Format: format, Start: start, RateHz: 50})
		manifest += fmt.Sprintf("%s,%s,hip,%s\n", name, id, zones)
	}
	add("summer", devicefile.CWA, faultsAt(1), "Europe/London,")
	add("winter", devicefile.CWA, faultsAt(0).AddDate(0, -6, 0), "Europe/London,")
	add("posted", devicefile.CWA, faultsAt(1), "Pacific/Honolulu,Europe/London")
	add("geneactiv", devicefile.BIN, faultsAt(-4), ",")
	add("actigraph", devicefile.GT3X, faultsAt(-4), "America/New_York,")
	add("contradicted", devicefile.GT3X, faultsAt(-4), "Europe/London,")
	const rateHz = 600.0 / 7
	faultsWrite(t, dir, "slow.bin", faultsShaking(rateHz, 2100, 2170),
		devicefile.Setup{Format: devicefile.BIN, Start: faultsAt(0), RateHz: rateHz})
	path := writeFile(t, dir, "manifest.csv", manifest+"slow.bin,slow,hip,,\n")
	out := runStudy(t, 0, "--manifest", path)
	d := openOutput(t, out)
	clock := func(t *testing.T, id, want string) {
		t.Helper()
		database{t, d.db}.want("SELECT strftime(first_time + INTERVAL 1 SECOND, '%H:%M'), clock_offset_s, "+
			"clock_source FROM recordings WHERE participant_id = "+quoted(id), want)
	}

	t.Run("a cwa set up in summer is on summer time", func(t *testing.T) {
		clock(t, "summer", "09:00|3600|timezone")
		clock(t, "winter", "10:00|0|timezone")
	})
	t.Run("a GENEActiv is read at its header's offset", func(t *testing.T) {
		clock(t, "geneactiv", "14:00|-14400|file")
	})
	t.Run("a device set up in one zone is worn in another", func(t *testing.T) {
		clock(t, "posted", "09:00|3600|device_timezone")
		database{t, d.db}.want("SELECT date FROM days WHERE participant_id = 'posted'", "2024-06-30")
	})
	t.Run("a gt3x is local, and may contradict the zone given", func(t *testing.T) {
		clock(t, "actigraph", "14:00|-14400|file")
		clock(t, "contradicted", "14:00|-14400|file")
		database{t, d.db}.want("SELECT participant_id FROM recordings "+
			"WHERE contains(warnings, 'Europe/London was then at UTC+01:00')", "contradicted")
	})
	t.Run("85.7 Hz does not slip", func(t *testing.T) {
		database{t, d.db}.want("SELECT min(time) FROM epochs WHERE participant_id = 'slow' AND mad_mg > 10",
			"2024-07-01 10:35:00+00")
	})
	t.Run("the computer's zone and locale change nothing", func(t *testing.T) {
		elsewhere := filepath.Join(t.TempDir(), "out")
		cmd := command(t, "run", "--manifest", path, "--out", elsewhere)
		cmd.Env = append(cmd.Env, "TZ=Asia/Kathmandu", "LC_ALL=de_DE.UTF-8")
		finish(t, 0, cmd)
		sameTables(t, out, elsewhere)
	})
}

func TestFieldFaultsOfOneBatch(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	gt3x := faultsWrite(t, dir, "idle.gt3x", faultsPoses(), faultsIdleSetup)
	writeFile(t, dir, "exported.csv", exportsActiLifeHeader+faultsExport(t, gt3x, "%.3f,%.3f,%.3f\n"))
	writeFile(t, dir, "filled.csv", "x,y,z\n"+faultsExport(t, gt3x, "%g,%g,%g\n"))
	writeFile(t, dir, "broken.gt3x", string(gt3x[:40]))
	shaken := devicefile.Setup{Format: devicefile.CWA, Start: faultsAt(0), RateHz: 12.5, Serial: 7}
	faultsWrite(t, dir, "a-never-still.cwa", faultsShaking(12.5, 0, 3600), shaken)
	shaken.Serial = 8
	faultsWrite(t, dir, "known-device.cwa", faultsShaking(12.5, 0, 600), shaken)
	settings := t.TempDir()
	writeFile(t, settings, "earlier.csv",
		"device_serial,cal_gain_x,cal_gain_y,cal_gain_z,cal_offset_x_g,cal_offset_y_g,cal_offset_z_g\n"+
			"8,1,1,1,0,0,0.02\n")
	study := writeFile(t, settings, "study.yaml",
		"saved_calibrations: earlier.csv\nsamples:\n  start: 2024-07-01 10:00:00\n  rate_hz: 30\n")
	out := filepath.Join(t.TempDir(), "out")
	result := runlocal(t, 3, "run", dir, "--study", study, "--site", "wrist_nondominant", "--out", out)
	db := openOutput(t, out).db

	t.Run("idle sleep is held and flagged in a whole timeline", func(t *testing.T) {
		database{t, db}.want("SELECT count(*), count(enmo_mg), count(*) FILTER (held_fraction = 1) >= 26 * 3 "+
			"FROM epochs WHERE participant_id = 'idle'", "364|364|true")
	})
	t.Run("counts at 30 Hz are those of the filled samples", func(t *testing.T) {
		database{t, db}.want(exportsDifference("count(*) FILTER ((a.counts_x, a.counts_y, a.counts_z) IS DISTINCT "+
			"FROM (b.counts_x, b.counts_y, b.counts_z)), sum(a.counts_vm) > 1000",
			"idle.gt3x", "filled.csv"), "0|true")
	})
	t.Run("a gt3x and its exports calibrate alike", func(t *testing.T) {
		d := database{t, db}
		d.want("SELECT count(DISTINCT cal_windows) FROM recordings WHERE participant_id IN ('idle', 'exported')", "1")
		for _, id := range []string{"idle", "exported", "filled"} {
			testkit.Near(t, id+" offset", d.number("SELECT cal_offset_x_g FROM recordings WHERE cal_status = 'ok' "+
				"AND participant_id = "+quoted(id)), -0.03, 0.0005)
		}
		d.want(exportsDifference(exportsUnlike, "idle.gt3x", "exported.csv"), "0")
		testkit.Near(t, "ENMO",
			d.number(exportsDifference("max(abs(a.enmo_mg - b.enmo_mg))", "idle.gt3x", "exported.csv")), 0, 0.87)
	})
	t.Run("a gt3x too damaged to open is named, and the batch goes on", func(t *testing.T) {
		mentions(t, result.stderr, "broken.gt3x")
		database{t, db}.want("SELECT participant_id, contains(reason, 'cut short') FROM recordings "+
			"WHERE status = 'failed'", "broken|true")
	})
	t.Run("a failed calibration is a status, and changes nothing", func(t *testing.T) {
		d := database{t, db}
		d.want("SELECT status, cal_status, cal_reason IS NOT NULL FROM recordings "+
			"WHERE participant_id = 'a-never-still'", "ok|too_few_still_windows|true")
		// The positive half of a sine of 500 mg has a mean of 500/π.
		testkit.Near(t, "ENMO", d.number("SELECT avg(enmo_mg) FROM epochs WHERE participant_id = 'a-never-still'"),
			500/math.Pi, 1)
	})
	t.Run("a device's earlier coefficients stand in, and say so", func(t *testing.T) {
		d := database{t, db}
		d.want("SELECT cal_status, cal_offset_z_g, cal_reason IS NOT NULL FROM recordings "+
			"WHERE participant_id = 'known-device'", "supplied|0.02|true")
		testkit.Near(t, "ENMO", d.number("SELECT avg(enmo_mg) FROM epochs WHERE participant_id = 'known-device'"),
			500/math.Pi+10, 1)
	})
	t.Run("an hour gives epochs, and says what it is too short for", func(t *testing.T) {
		database{t, db}.want("SELECT epochs >= 720, included, summaries.reason IS NOT NULL, sleep_reason IS NOT NULL "+
			"FROM recordings JOIN summaries USING (recording_id) "+
			"WHERE recordings.participant_id = 'a-never-still'", "true|false|true|true")
	})
}
