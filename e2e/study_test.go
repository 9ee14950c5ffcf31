package e2e

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// studyRecording is a minute of samples at 10 Hz, with an ENMO of 50 mg.
func studyRecording() string {
	var rows strings.Builder
	rows.WriteString("time,x,y,z\n")
	for i := range 600 {
		at := time.Date(2024, 5, 6, 10, 0, 0, 0, time.UTC).Add(time.Duration(i) * 100 * time.Millisecond)
		fmt.Fprintf(&rows, "%s,0,0,1.05\n", at.Format("2006-01-02 15:04:05.0"))
	}
	return rows.String()
}

func TestStudyFromInitToTables(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, name := range []string{"007_left_wrist.csv", "=1+1_hip.csv", "Zoë_right_wrist.csv"} {
		writeFile(t, dir, "raw/"+name, studyRecording())
	}
	writeFile(t, dir, "raw/._007.cwa", "x")
	writeFile(t, dir, "raw/notes.txt", "Straps are in the drawer.")
	writeFile(t, dir, "participants.csv",
		"Baseline visit\r\n\r\nSubject;Age;Sex;Height (cm);Weight (kg);Handedness\r\n"+
			"007;50;M;178,0;80,0;Right\r\nZo\xeb;50;F;1,64;68;Right\r\n144.00;;;;;\r\n")
	mentions(t, runlocal(t, 0, "init", filepath.Join(dir, "raw"), "--out", dir, "--timezone", "Europe/London").stdout,
		"3 files", "2 other files")

	studyFile := filepath.Join(dir, "study.yaml")
	out := filepath.Join(dir, "results")
	mentions(t, runlocal(t, 0, "run", "--study", studyFile, "--out", out, "--dry-run").stdout,
		"Would process 3 files", "wrist_nondominant", `"1,64" is not a height`,
		"144.00", "would skip agreement with the diary")
	wantNoOutput(t, out)

	mentions(t, runlocal(t, 0, "run", "--study", studyFile, "--out", out).stderr, `"1,64" is not a height`, "144.00")
	db := openOutput(t, out)
	// Henry 2005 gives 7.2568 MJ for a man of 50, 80 kg and 1.78 m.
	db.want("SELECT participant_id, site, round(ree_mj_day, 4) FROM summaries ORDER BY 1",
		"007|wrist_nondominant|7.2568", "=1+1|hip|NULL", "Zoë|wrist_dominant|NULL")
	db.want("SELECT DISTINCT strftime(time, '%H:%M'), round(enmo_mg) FROM epochs", "09:00|50.0")
}

func TestStudyAccountsForEveryRowOfItsManifest(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeFile(t, dir, "raw/a.csv", studyRecording())
	writeFile(t, dir, "raw/b.csv", studyRecording())
	writeFile(t, dir, "raw/c.cwa", "not a recording")
	manifest := writeFile(t, dir, "manifest.csv",
		"path,participant_id,site\nraw\\a.csv,../x,hip\nraw/b.csv,../X,hip\nraw/c.cwa,a'b,hip\nraw/lost.cwa,D,hip\n")
	mentions(t, runlocal(t, 3, "run", "--manifest", manifest, "--out", filepath.Join(dir, "unused"),
		"--dry-run").stdout, "Files that would fail", "raw/c.cwa: ", "raw/lost.cwa: ")

	db := openOutput(t, runStudy(t, 3, "--manifest", manifest))
	db.want("SELECT participant_id, status FROM recordings ORDER BY 1", "../X|ok", "../x|ok", "D|failed", "a'b|failed")
	db.want("SELECT participant_id, count(*) FROM epochs GROUP BY 1 ORDER BY 1", "../X|12", "../x|12")
}

func TestStudyWithWrongTablesDoesNoWork(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	out := filepath.Join(dir, "results")
	ended := runlocal(t, 2, "run", writeFile(t, dir, "a.csv", studyRecording()), "--out", out,
		"--participants", writeFile(t, dir, "people.csv",
			"participant_id,age,sex,height_cm,weight_kg\na,fifty,f,165,68\n"),
		"--diary", writeFile(t, dir, "diary.csv", "participant_id,date,bed_time,wake_time\na,05/06/2024,late,7:00\n"))
	mentions(t, ended.stderr, `people.csv, row 2, column age: "fifty"`, `diary.csv, row 2, column bed_time: "late"`,
		"date_order")
	wantNoOutput(t, out)
	mentions(t, runlocal(t, 2, "run", "--study", writeFile(t, dir, "study.yaml", "timzone: UTC\n"),
		"--out", out).stderr, "did you mean timezone?")
}
