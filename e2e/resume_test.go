package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/output"
)

func TestResumeRedoesOnlyWhatChanged(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 5, time.Hour)
	out := t.TempDir()
	writeFile(t, c.dir, cohortFile(4), "not a recording")
	wantCounts(t, c.run(3, out), out, 4, 0, 1)
	epochs := filepath.Join(out, "epochs")
	before := filesIn(t, epochs)

	wantCounts(t, c.run(3, out), out, 0, 4, 1)
	if n := rewritten(t, epochs, before); n != 0 || len(before) != 4 {
		t.Errorf("%d of %d finished files were written again", n, len(before))
	}

	must(t, os.Remove(c.firstFile()))
	c.record(1, 100, time.Hour) // the same size, and other samples
	c.record(4, 4, time.Hour)
	c.record(5, 5, time.Hour)
	wantCounts(t, c.run(0, out), out, 3, 2, 0)
	if n := rewritten(t, epochs, before); n != 2 {
		t.Errorf("%d files went or changed, want those of the removed and the changed input", n)
	}
	c.matchesFreshRun(0, out)

	// A recording that has since been ruined must not keep its old rows.
	writeFile(t, c.dir, cohortFile(2), "not a recording")
	wantCounts(t, c.run(3, out), out, 0, 4, 1)
	c.matchesFreshRun(3, out)
}

// cutpointStudy is a study file in which moderate activity starts at a threshold.
func cutpointStudy(t *testing.T, moderateMg int) string {
	return writeFile(t, t.TempDir(), "study.yaml", fmt.Sprintf(`days.valid_hours: 0.5
activity:
  own_cutpoints:
    - {name: mine, metric: enmo, light_mg: 5, moderate_mg: %d, vigorous_mg: 900}
`, moderateMg))
}

func TestResumeWithNewCutpointDecodesNothing(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 2, time.Hour)
	out := t.TempDir()
	const query = "SELECT sum(moderate_min) FROM days"
	c.run(0, out, "--study", cutpointStudy(t, 100))
	before := openOutput(t, out).number(query)

	epochs := filesIn(t, filepath.Join(out, "epochs"))
	lower := cutpointStudy(t, 10)
	wantCounts(t, c.run(0, out, "--study", lower), out, 0, 2, 0)
	if after := openOutput(t, out).number(query); !(after > before) {
		t.Errorf("a lower threshold gave %g moderate minutes, after %g", after, before)
	}
	if n := rewritten(t, filepath.Join(out, "epochs"), epochs); n != 0 {
		t.Errorf("%d files of epochs were written again", n)
	}
	c.matchesFreshRun(0, out, "--study", lower)
}

func TestResumeKeepsNothingOfOldSettings(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 2, time.Hour)
	out := t.TempDir()
	c.run(0, out, "--format", "arrow")
	for _, flags := range [][]string{
		{},
		{"--epoch", "10"},
		{"--epoch", "10", "--metrics", "enmo,angle"},
		{"--site", "hip", "--timezone", "Asia/Tokyo"},
		{},
	} {
		wantCounts(t, c.run(0, out, flags...), out, 2, 0, 0)
		c.matchesFreshRun(0, out, flags...)
	}
	for path := range filesIn(t, out) {
		if strings.HasSuffix(path, ".arrow") {
			t.Errorf("%s is left from the first format", path)
		}
	}
}

func TestResumeMendsLostAndCutEpochs(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 3, time.Hour)
	out := t.TempDir()
	c.run(0, out)
	files, err := filepath.Glob(filepath.Join(out, "epochs", "*.parquet"))
	must(t, err)
	must(t, os.Remove(files[0]))
	must(t, os.Truncate(files[1], 100))
	must(t, os.RemoveAll(filepath.Join(out, "days")))
	wantCounts(t, c.run(0, out), out, 2, 1, 0)
	c.matchesFreshRun(0, out)
}

func TestResumeRefusesFoldersThatAreNotOurs(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 1, time.Minute)
	newer := fmt.Sprintf(`{"product": "actibeam", "format_version": %d, "counts": "changed"}`, output.FormatVersion+1)
	for _, folder := range []struct{ file, content, complaint string }{
		{"days/mine.parquet", "precious", "did not write"},
		{".hidden", "precious", "did not write"},
		{"run.json", `{"tool": "another"}`, "not written by actibeam"},
		{"run.json", newer, "newer actibeam"},
	} {
		out := t.TempDir()
		writeFile(t, out, folder.file, folder.content)
		mentions(t, c.run(2, out).stderr, folder.complaint)
		if left := filesIn(t, out); len(left) != 1 || readFile(t, out, folder.file) != folder.content {
			t.Errorf("the folder with %s was changed: %v", folder.file, left)
		}
	}
}

func TestResumeKeepsTheUsersOwnFiles(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 1, time.Minute)
	out := t.TempDir()
	c.run(0, out)
	own := []string{writeFile(t, out, "analysis.R", "mine"), writeFile(t, out, "notes/a.txt", "mine")}
	c.run(0, out, "--epoch", "10")
	if slices.ContainsFunc(own, func(path string) bool { return readFile(t, path) != "mine" }) {
		t.Error("a file beside the tables was changed")
	}
}
