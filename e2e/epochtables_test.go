package e2e

import (
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
)

const dayEpochs = 17280

// wornAndNot is five simulated days of 5-second epochs at a wrist, with sleep from 23:00 to
// 07:00. The device lies on a table from 08:00 on the third day until 20:00 on the fourth.
type wornAndNot struct{ angleDeg, enmoG []float64 }

func onTable(i int) bool { return i >= 56*720 && i < 92*720 }

func simulateWornAndNot() wornAndNot {
	random := rand.New(rand.NewPCG(7, 8))
	var s wornAndNot
	for i := range 5 * dayEpochs {
		angleDeg := 120*random.Float64() - 60
		enmoG := 0.04 * random.ExpFloat64()
		if hour := i % dayEpochs / 720; hour < 7 || hour == 23 || onTable(i) {
			angleDeg = float64(i/360%7*15-45) + 0.05*random.NormFloat64() // The sleeper turns every half hour.
			enmoG = 0.002 * random.Float64()
		}
		if onTable(i) {
			angleDeg = 89 + 0.05*random.NormFloat64()
		}
		s.angleDeg = append(s.angleDeg, angleDeg)
		s.enmoG = append(s.enmoG, enmoG)
	}
	return s
}

// imputedAt returns a value as GGIR's epoch CSV has it.
func imputedAt(values []float64, i int) float64 {
	if !onTable(i) {
		return values[i]
	}
	var sum, days float64
	for other := i % dayEpochs; other < len(values); other += dayEpochs {
		if !onTable(other) {
			sum += values[other]
			days++
		}
	}
	return sum / days
}

// csv writes the series under a header. flag has what ends a row that is worn, and one that is not.
func (s wornAndNot) csv(header string, flag [2]string, value func(values []float64, i int) float64) string {
	var text strings.Builder
	text.WriteString(header + "\n")
	for i := range s.enmoG {
		at := time.Date(2024, 5, 7, 0, 0, 5*i, 0, time.UTC).Format(time.DateTime)
		ending := flag[0]
		if onTable(i) {
			ending = flag[1]
		}
		fmt.Fprintf(&text, "%s,%.3f,%.4f%s\n", at, value(s.angleDeg, i), value(s.enmoG, i), ending)
	}
	return text.String()
}

func TestOtherProgramsEpochsGiveTheResultsOfAPlainTable(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	series := simulateWornAndNot()
	measured := func(values []float64, i int) float64 { return values[i] }
	const top = "timestamp,anglez,ENMO"
	writeFile(t, dir, "control.csv", series.csv(top+",nonwear", [2]string{",0", ",1"}, measured))
	writeFile(t, dir, "status.csv",
		series.csv(top+",nonwear_status,sleep_status", [2]string{",false,0", ",true,0"}, measured))
	writeFile(t, dir, "score.csv", series.csv(top+",nonwearscore,sleep_status", [2]string{",0,0", ",3,0"}, measured))
	writeFile(t, dir, "no_flag.csv", series.csv("timestamp,angle,ENMO", [2]string{}, measured))
	writeFile(t, dir, "imputed.csv", series.csv(top, [2]string{}, imputedAt))
	args := []string{"run", dir, "--site", "wrist_nondominant", "--timezone", "UTC"}
	out := filepath.Join(t.TempDir(), "out")
	run := runlocal(t, 0, append(args, "--out", out)...)

	db := openOutput(t, out)
	db.want("SELECT count(*), count(DISTINCT (valid_days, valid_nights, round(enmo_mg, 6))), min(valid_days) "+
		"FROM summaries", "5|1|3")
	db.want("SELECT count(*) FROM nights WHERE valid AND date_diff('hour', onset, wake) > 9", "0")
	db.want("SELECT topic, participant_id FROM notices WHERE topic IN ('no_wear_flag', 'imputed_epochs') ORDER BY ALL",
		"imputed_epochs|imputed", "no_wear_flag|imputed", "no_wear_flag|no_flag")

	for place, text := range map[string]string{
		"run":     run.stderr,
		"dry run": runlocal(t, 0, append(args, "--dry-run")...).stdout,
		"report":  readFile(t, out, "report.html"),
	} {
		for _, words := range []string{"score.csv, status.csv: The column", "were imputed by GGIR"} {
			if count := strings.Count(text, words); count != 1 {
				t.Errorf("the %s says %q %d times", place, words, count)
			}
		}
		mentions(t, text, "sleep_status", "non-wear is found from the z angle")
	}
}

// With its states, which are GGIR's, this child's recording has 17 valid days and 51.6 mg.
// The figures without them are those of docs/epoch-tables.md.
func TestRealEpochsWithoutTheirWearFlag(t *testing.T) {
	t.Parallel()
	file, err := os.Open(testkit.Shared(t, "time-use/hbn_epochs.csv.gz"))
	must(t, err)
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	must(t, err)
	text, err := io.ReadAll(unzipped)
	must(t, err)
	renamed := strings.Replace(string(text), ",state\n", ",remark\n", 1)
	db := openOutput(t, runStudy(t, 0, writeFile(t, t.TempDir(), "hbn.csv", renamed), "--timezone", "America/New_York"))
	got := db.numbers("SELECT valid_days, enmo_mg FROM summaries")
	if got[0] != 17 || math.Abs(got[1]-52.4) > 0.05 {
		t.Errorf("%g valid days and %.2f mg", got[0], got[1])
	}
}

func TestAnEpochTableKeepsItsVisitsSamplesAndLabels(t *testing.T) {
	t.Parallel()
	var text strings.Builder
	text.WriteString("participant_id,visit,sample,recording_id,site,time,enmo_mg,nonwear\n")
	for visit, month := range map[string]time.Month{"1": time.January, "2": time.July} {
		for i := range 120 {
			at := time.Date(2024, month, 8, 10, 0, 5*i, 0, time.UTC).Format(time.DateTime)
			fmt.Fprintf(&text, "007,%s,validation,=A%[1]s,hip,%s-05:00,25,0\n", visit, at)
		}
	}
	out := runStudy(t, 0, writeFile(t, t.TempDir(), "epochs.csv", text.String()))
	db := openOutput(t, out)
	db.want("SELECT visit, sample, recording_label, epochs, timezone FROM recordings ORDER BY 1",
		"1|validation|=A1|120|UTC-05:00", "2|validation|=A2|120|UTC-05:00")
	db.want("SELECT visit, count(*) FROM days GROUP BY 1 ORDER BY 1", "1|1", "2|1")
	db.want("SELECT count(*) FROM notices WHERE topic = 'timezone_offset_only'", "1")
	db.want("SELECT count(*), count(enmo_mg) FROM epochs_of('007')", "240|240")
	db.want("SELECT count(*), count(enmo_mg) FROM epochs_of('7')", "0|0")
	// These recordings have an offset in place of a zone.
	db.want("SELECT hour FROM ("+exampleQuery(t, "05-hourly-profile.sql")+")", "10")
	db.want(exampleQuery(t, "09-another-threshold.sql"))

	again := openOutput(t, runStudy(t, 0, out, "--timezone", "UTC"))
	again.want("SELECT visit, epochs FROM recordings ORDER BY 1", "1|120", "2|120")
	again.want("SELECT count(*) FROM notices WHERE topic IN ('unused_columns', 'empty_columns', 'no_wear_flag')", "0")
}

// The files are simulated, and the means are those of the signals that they were made from,
// but for the rounding of activPAL's integers.
func TestNewerRawExports(t *testing.T) {
	t.Parallel()
	study := writeFile(t, t.TempDir(), "study.yaml", "timezone: America/Chicago\nsamples:\n  clock: local\n")
	db := openOutput(t, runStudy(t, 0, testkit.Root("codecs", "export", "testdata"), "--study", study))
	db.want("SELECT participant_id, site, round(avg(enmo_mg), 1) FROM epochs "+
		"WHERE participant_id <> 'local_times_with_z' "+
		"GROUP BY ALL ORDER BY 1", "activpal_g|thigh|31.8", "activpal_integers|thigh|31.6", "empatica_acc|unknown|95.8")
	db.want("SELECT strftime(first_time AT TIME ZONE 'UTC', '%H:%M') FROM recordings "+
		"WHERE participant_id IN ('empatica_acc', 'local_times_with_z') ORDER BY participant_id", "09:00", "18:30")
}

func TestExportWritesWhatItsNameSays(t *testing.T) {
	t.Parallel()
	out := demoOutput(t)
	dir := t.TempDir()
	file := filepath.Join(dir, "people.CSV")
	runlocal(t, 0, "export", out, "--out", file, "--table", "summaries")
	openOutput(t, out).want("SELECT count(*) = (SELECT count(*) FROM summaries) FROM read_csv("+quoted(file)+")",
		"true")
	for name, words := range map[string]string{"all.csv": "holds one table", "x.dta": "Stata", "x.SAV": "SPSS"} {
		mentions(t, runlocal(t, 2, "export", out, "--out", filepath.Join(dir, name)).stderr, words)
	}
	tooLong := runlocal(t, 2, "export", out, "--out", filepath.Join(dir, "x.xlsx"), "--table", "days,epochs")
	mentions(t, tooLong.stderr, "table epochs", "export it as CSV")
	if left, err := os.ReadDir(dir); err != nil || len(left) != 1 {
		t.Errorf("the refusals left %v (%v)", left, err)
	}
}
