package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// withoutFile returns a copy of the cohort's inputs, as paths, that leaves out one person's file.
func (c cohort) withoutFile(person int) []string {
	var paths []string
	for name := range filesIn(c.t, c.dir) {
		if name != cohortFile(person) {
			paths = append(paths, filepath.Join(c.dir, name))
		}
	}
	return paths
}

// holding returns the files below dir whose bytes contain text.
func holding(t *testing.T, dir, text string) (paths []string) {
	for path := range filesIn(t, dir) {
		if strings.Contains(readFile(t, dir, path), text) {
			paths = append(paths, path)
		}
	}
	return paths
}

// twoWeeks returns the folders of two weeks of a study, with two people in the first and one in the second.
func twoWeeks(t *testing.T) (first, second cohort) {
	first = newCohort(t, 2, 20*time.Minute)
	second = cohort{t, t.TempDir()}
	second.record(2, 2, 20*time.Minute)
	return first, second
}

func TestKeepEarlierWeeksOutOfSight(t *testing.T) {
	t.Parallel()
	first, second := twoWeeks(t)
	out := t.TempDir()
	first.run(0, out)

	before := filesIn(t, out)
	mentions(t, second.run(0, out, "--dry-run").stdout, "2 recordings of the earlier run would leave", "would be kept",
		"--prune")
	if n := rewritten(t, out, before); n > 0 {
		t.Errorf("the dry run changed %d files", n)
	}
	mentions(t, second.run(0, out, "--quiet").stderr, "2 recordings of the earlier run left",
		"2 recordings not in this run is kept", "--prune")
	second.matchesFreshRun(0, out)
	everyFile := quoted(filepath.Join(out, "**", "*.parquet"))
	newDatabase(t).want("SELECT DISTINCT participant_id FROM read_parquet("+everyFile+
		", union_by_name = true) WHERE participant_id IS NOT NULL",
		"Private00002")

	again := second.run(0, out).stderr
	if mentions(t, again, "2 recordings not in this run is kept"); strings.Contains(again, "left the tables") {
		t.Errorf("no more rows left, but the run says:\n%s", again)
	}
	both := runlocal(t, 0, "run", first.dir, second.dir, "--out", out)
	wantCounts(t, both, out, 0, 3, 0)
	sameTables(t, runStudy(t, 0, first.dir, second.dir), out)
	if strings.Contains(both.stderr, "--prune") {
		t.Errorf("nothing is absent, but the run says:\n%s", both.stderr)
	}
}

func TestKeepCountsThePeopleTakenOutOfAnEpochTableBeforehand(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	out := t.TempDir()
	run := func(ids string, flags ...string) outcome {
		table := "participant_id,site,time,enmo_mg\n"
		for id := range strings.FieldsSeq(ids) {
			table += id + ",hip,2024-05-06 10:00:00,5\n" + id + ",hip,2024-05-06 10:00:05,6\n"
		}
		path := writeFile(t, dir, "epochs.csv", table)
		return runlocal(t, 0, append([]string{"run", path, "--out", out}, flags...)...)
	}
	run("A B C")
	if grown := run("A B C D", "--dry-run").stdout; strings.Contains(grown, "would leave") {
		t.Errorf("a person was only added, but the dry run says:\n%s", grown)
	}
	mentions(t, run("B D", "--dry-run").stdout, "2 recordings of the earlier run would leave")
	mentions(t, run("B D").stderr, "2 recordings of the earlier run left")
}

func TestKeepTheWorkOfADriveThatIsNotMounted(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 2, 20*time.Minute)
	drive := filepath.Join(c.dir, "drive")
	must(t, os.Mkdir(drive, 0o755))
	must(t, os.Rename(c.firstFile(), filepath.Join(drive, cohortFile(0))))
	manifest := writeFile(t, c.dir, "manifest.csv",
		"path,participant_id,site\ndrive/"+cohortFile(0)+",a,hip\n"+cohortFile(1)+",b,hip\n")
	out := runStudy(t, 0, "--manifest", manifest)

	elsewhere := filepath.Join(t.TempDir(), "drive")
	must(t, os.Rename(drive, elsewhere))
	mentions(t, runlocal(t, 3, "run", "--manifest", manifest, "--out", out, "--dry-run").stdout,
		"1 recording of the earlier run would leave")
	mentions(t, runlocal(t, 3, "run", "--manifest", manifest, "--out", out).stderr,
		"1 recording of the earlier run left", "is kept")
	openOutput(t, out).want("SELECT DISTINCT participant_id FROM epochs", "b")

	must(t, os.Rename(elsewhere, drive))
	wantCounts(t, runlocal(t, 0, "run", "--manifest", manifest, "--out", out), out, 0, 2, 0)
}

func TestKeepTwoWeeksThatUseTheSameName(t *testing.T) {
	t.Parallel()
	first := newCohort(t, 1, 20*time.Minute)
	second := cohort{t, t.TempDir()}
	second.record(0, 7, 30*time.Minute)
	out := t.TempDir()
	first.run(0, out)
	mentions(t, second.run(0, out).stderr, "1 recording of the earlier run left")
	second.matchesFreshRun(0, out)
	wantCounts(t, first.run(0, out), out, 0, 1, 0)
	first.matchesFreshRun(0, out)
}

func TestKeepNothingOfAWithdrawnParticipantAfterPrune(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 3, 20*time.Minute)
	out := t.TempDir()
	c.run(0, out, "--format", "arrow")
	withdrawnID := c.recordingID(t, 0)
	runlocal(t, 0, "report", out, "--participant", "Private00000")
	// One leaves in a run that keeps their work, and one in the run that prunes.
	runlocal(t, 0, append([]string{"run", "--out", out}, c.withoutFile(0)...)...)
	only := filepath.Join(c.dir, cohortFile(2))
	mentions(t, runlocal(t, 0, "run", only, "--out", out, "--prune", "--dry-run").stdout, "--prune would delete")

	pruned := runlocal(t, 0, "run", only, "--out", out, "--prune").stderr
	if mentions(t, pruned, "deleted the decoded work of 2 recordings"); strings.Contains(pruned, "kept") {
		t.Errorf("the run says that work was kept:\n%s", pruned)
	}
	for _, trace := range []string{"Private00000", "Private00001", withdrawnID} {
		if files := holding(t, out, trace); len(files) > 0 {
			t.Errorf("%s is still in %v", trace, files)
		}
	}
	// The other folder has been in both formats too, since each leaves a file with no rows for views.sql.
	other := runStudy(t, 0, only, "--format", "arrow")
	runlocal(t, 0, "run", only, "--out", other)
	if got, want := len(filesIn(t, out)), len(filesIn(t, other)); got != want {
		t.Errorf("the folder has %d files, and one that never held the others has %d", got, want)
	}
}

func (c cohort) recordingID(t *testing.T, person int) string {
	return openOutput(t, runStudy(t, 0, filepath.Join(c.dir, cohortFile(person)))).rows(
		"SELECT recording_id FROM recordings")[0]
}

func TestKeepEpochsWhoseReceiptsAreLost(t *testing.T) {
	t.Parallel()
	first, second := twoWeeks(t)
	out := t.TempDir()
	first.run(0, out)
	must(t, os.RemoveAll(filepath.Join(out, "_state")))
	for range 2 {
		mentions(t, second.run(0, out).stderr, "2 recordings not in this run is kept")
	}
	if held := filesIn(t, filepath.Join(out, "_state", "epochs")); len(held) != 2 {
		t.Errorf("the folder holds %v, want the two earlier files of epochs", held)
	}
}

func TestKeepTheUsersFilesAmongOurs(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 2, 20*time.Minute)
	out := t.TempDir()
	c.run(0, out)
	runlocal(t, 0, "report", out, "--participant", "Private00000")
	own := map[string]string{
		"figures/for-the-paper.svg": "mine", "pages/notes.html": "mine", "days/README.txt": "mine",
		"summaries/cohort.parquet":          "not even a table",
		"epochs/subset.parquet":             "mine",
		"recordings/old/part-00000.parquet": "mine",
		"days/copy.parquet":                 readFile(t, out, "days", "part-00000.parquet"),
	}
	for name, content := range own {
		writeFile(t, out, name, content)
	}
	remaining := c.withoutFile(0)
	ended := runlocal(t, 0, append([]string{"run", "--out", out, "--epoch", "10", "--prune"}, remaining...)...)
	mentions(t, ended.stderr, "4 files that actibeam did not write", "days/copy.parquet")
	for name, content := range own {
		if readFile(t, out, name) != content {
			t.Errorf("%s was changed", name)
		}
	}
	openOutput(t, out).want("SELECT (FROM (SELECT count(*) FROM days)), (FROM (SELECT count(*) "+
		"FROM epochs)), count(*) FROM summaries", "1|121|1")
	runlocal(t, 0, "export", out, "--out", filepath.Join(t.TempDir(), "tables.xlsx"))
	got, want := len(filesIn(t, out)), len(own)+len(filesIn(t, runStudy(t, 0, append(remaining, "--epoch", "10")...)))
	if got != want {
		t.Errorf("the folder has %d files, want %d: some of the earlier run's are left", got, want)
	}
}

func TestKeepNoResultOfFilesThatSwappedNames(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 2, time.Hour)
	out := t.TempDir()
	a := c.firstFile()
	b := filepath.Join(c.dir, cohortFile(1))
	copiedAt := time.Date(2024, 6, 1, 12, 0, 0, 0, time.UTC)
	sizeBytes := min(len(readFile(t, a)), len(readFile(t, b)))
	for _, path := range []string{a, b} {
		must(t, os.Truncate(path, int64(sizeBytes)))
		must(t, os.Chtimes(path, copiedAt, copiedAt))
	}
	c.run(0, out)
	aside := filepath.Join(t.TempDir(), "aside")
	must(t, os.Rename(a, aside))
	must(t, os.Rename(b, a))
	must(t, os.Rename(aside, b))
	wantCounts(t, c.run(0, out), out, 2, 0, 0)
	c.matchesFreshRun(0, out)
}

func TestKeepDecodedWorkWhenTheWearDatesChange(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 1, time.Hour)
	out := t.TempDir()
	for i, end := range []string{"2024-05-06 10:30", "2024-05-06 10:40", "", "2024-05-06 10:30"} {
		manifest := writeFile(t, c.dir, "manifest.csv",
			"path,participant_id,site,wear_end\n"+cohortFile(0)+",a,hip,"+end+"\n")
		if ended := c.run(0, out, "--manifest", manifest); i > 0 {
			mentions(t, ended.stdout, "0 done, 1 reused")
		}
		const marks = "SELECT state, count(*), sum(enmo_mg)::FLOAT FROM epochs GROUP BY 1 ORDER BY 1"
		openOutput(t, out).want(marks, openOutput(t, runStudy(t, 0, "--manifest", manifest)).rows(marks)...)
	}
}
