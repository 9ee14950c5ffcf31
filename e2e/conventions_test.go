package e2e

import (
	"path/filepath"
	"testing"
)

// What a study's tables leave out is said in a dry run, in the run and in the report.
func TestAStudyByPatternSaysWhatItPassesOver(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeFile(t, dir, "raw/A_hip_w1.csv", studyRecording())
	writeFile(t, dir, "raw/A_hip_w2.csv", studyRecording())
	out := filepath.Join(dir, "results")
	people := "id,visit,age,sex,height,weight,shoe,notes\nA,w1,50,m,1.78,80 kg,44,\nA,w2,52,,,,44,\n"
	args := []string{
		"run", filepath.Join(dir, "raw"), "--pattern", "{id}_{site}_{visit}", "--timezone", "UTC", "--out", out,
		"--participants", writeFile(t, dir, "people.csv", people),
		"--diary", writeFile(t, dir, "diary.csv", "id,visit,date,bed_time,wake_time\nA,w1,2023-05-06,23:00,07:00\n"),
	}
	said := []string{
		"not used: shoe", "empty in every row: notes", "taken to be in metres", "no date in it meets a recording",
	}
	mentions(t, runlocal(t, 0, append(args, "--dry-run")...).stdout, said...)
	mentions(t, runlocal(t, 0, args...).stderr, said...)
	mentions(t, readFile(t, out, "report.html"), said...)
	// Henry 2005 gives 7.2568 MJ for a man of 50, 80 kg and 1.78 m.
	openOutput(t, out).want("SELECT participant_id, visit, site, round(ree_mj_day, 4) FROM summaries ORDER BY 2",
		"A|w1|hip|7.2568", "A|w2|hip|NULL")
}
