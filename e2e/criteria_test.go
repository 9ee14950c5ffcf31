package e2e

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
)

// steadyEpochs writes rows of participant_id, visit, site, time and enmo_mg, at
// 5 seconds. mg takes the seconds since the start.
func steadyEpochs(to *strings.Builder, key string, start time.Time, length time.Duration, mg func(second int) float64) {
	for second := 0; second < int(length.Seconds()); second += 5 {
		fmt.Fprintf(to, "%s,%s,%g\n",
			key, start.Add(time.Duration(second)*time.Second).Format(time.RFC3339), mg(second))
	}
}

const epochsHeader = "participant_id,visit,site,time,enmo_mg\n"

func TestACartsExportIsAnalysedAndKeepsItsSecrets(t *testing.T) {
	t.Parallel()
	start := time.Date(2024, 5, 17, 9, 30, 0, 0, time.UTC)
	var epochs, export strings.Builder
	steadyEpochs(&epochs, "007,1,wrist_nondominant", start, 20*time.Minute, func(second int) float64 {
		return 5 + 295*float64(second/600)
	})
	export.WriteString("Nachname;;Musterfrau\nGeburtsdatum;;12.08.1982\nt;V'O2;V'CO2\nh:mm:ss;L/min;L/min\n")
	for second := 0; second < 1200; second += 3 {
		fmt.Fprintf(&export, "0:%02d:%02d;%s\n", second/60, second%60, []string{"0,25;0,2", "1,0;0,8"}[second/600])
	}
	dir := t.TempDir()
	writeFile(t, dir, "export.csv", export.String())
	writeFile(t, dir, "epochs.csv", epochsHeader+epochs.String())
	out := runStudy(t, 0, dir, "--timezone", "UTC",
		"--calorimetry", writeFile(t, dir, "tests.csv",
			"path,participant_id,visit,start\nexport.csv,007,1,2024-05-17 09:30\n"),
		"--activity-times", writeFile(t, dir, "times.csv", "activity,start_min\nrest,0\nwalk,10\n"))
	db := openOutput(t, out)
	db.want("SELECT visit, activity, count(*), round(avg(measured_met), 6) FROM calorimetry_windows "+
		"GROUP BY ALL ORDER BY 2",
		"1|rest|60|1.0", "1|walk|60|4.0")
	db.want("SELECT abs(lag_s) <= 5, usual FROM calorimetry_lags", "true|true")
	db.want("SELECT count(*) FROM (FROM notices UNION ALL BY NAME FROM recordings) t "+
		"WHERE regexp_matches(t::VARCHAR, 'Muster|08.1982')", "0")
	err := filepath.WalkDir(out, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(path)
		if strings.Contains(string(content), "Muster") || strings.Contains(string(content), "08.1982") {
			t.Errorf("%s holds the name or the date of birth", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// The two people with doubly labelled water move twice as much at the wrist as at the hip, and the other three as much.
// Equations that were fitted on the two would therefore flatter themselves.
func TestSavedEquationsAndSecondVisitsDoNotEnterTheValidation(t *testing.T) {
	t.Parallel()
	var epochs strings.Builder
	for i, id := range []string{"dlw1", "dlw2", "other1", "other2", "other3"} {
		for visit, start := range map[int]time.Time{
			1: time.Date(2024, 1, 8, 0, 0, 0, 0, time.UTC),
			2: time.Date(2025, 1, 8, 0, 0, 0, 0, time.UTC),
		} {
			hip := func(second int) float64 { return float64(10 + 3*i + 2*visit + (second/60*second/60)%23) }
			wrist := func(second int) float64 { return hip(second)*float64(2-min(i/2, 1)) + float64(second/300%2) }
			steadyEpochs(&epochs, fmt.Sprint(id, ",", visit, ",wrist_nondominant"), start, 24*time.Hour, wrist)
			if visit == 1 {
				steadyEpochs(&epochs, id+",1,hip", start, 24*time.Hour, hip)
			}
		}
	}
	dir := t.TempDir()
	writeFile(t, dir, "epochs.csv", epochsHeader+epochs.String())
	writeFile(t, dir, "dlw.csv",
		"id,visit,tee_mj_day,aee_kj_day_kg\ndlw1,1,11,70\ndlw1,2,11,76\ndlw2,1,12,80\ndlw2,2,12,86\n")
	study := writeFile(t, dir, "study.yaml", "paths: [epochs.csv]\ndlw: dlw.csv\ntimezone: UTC\n"+
		"days.min_valid_days: 1\nharmonisation.regression.min_joint_hours: 20\n")
	first := runStudy(t, 0, "--study", study)
	db := openOutput(t, first)
	const hipBias = "SELECT bias FROM dlw_agreement WHERE site = 'hip' AND model = 'linear' AND outcome = 'aee'"
	again := openOutput(t, runStudy(t, 0, "--study", study, "--saved-equations", first))
	testkit.Near(t, "the hip's bias with saved equations", again.number(hipBias), db.number(hipBias), 1e-9)
	again.want("SELECT count(*) FROM notices WHERE topic = 'dlw_saved_equations'", "1")

	db.want("SELECT DISTINCT n FROM dlw_agreement WHERE outcome = 'aee'", "2")
	db.want("SELECT study, n FROM validation_characteristics WHERE variable = 'wrist_nondominant_enmo_mg' ORDER BY 1",
		"dlw|2", "without_dlw|3")
	db.want("SELECT participants, round(change, 3), icc < 1 FROM visit_change WHERE variable = 'enmo_mg'", "5|2.8|true")
	report := readFile(t, filepath.Join(first, "report.html"))
	if !strings.Contains(report, "Change and repeatability") {
		t.Error("the report has no section of change")
	}
}
