//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// visibleFiles describes the files of an output folder that a user reads.
func visibleFiles(t *testing.T, out string) map[string]string {
	files := map[string]string{}
	for path := range filesIn(t, out) {
		if !strings.HasPrefix(path, "_state/") {
			files[path] = readFile(t, out, path)
		}
	}
	return files
}

func wantUnchanged(t *testing.T, before, after map[string]string) {
	t.Helper()
	for path, content := range after {
		if earlier, found := before[path]; !found || earlier != content {
			t.Errorf("%s is new or changed", path)
		}
	}
	if len(after) != len(before) {
		t.Errorf("there are %d files, and there were %d", len(after), len(before))
	}
}

func TestKeepFinishedWorkThroughAnInterruptedRunWithOtherSettings(t *testing.T) {
	c := newCohort(t, 3, 20*time.Minute)
	out := t.TempDir()
	bucket := newCloud(t, c)
	finish(t, 0, bucket.run(out, "--timezone", "Europe/London"))
	before := visibleFiles(t, out)

	forgetful := holdRun(t, bucket, out) // It has decoded one file as UTC.
	must(t, forgetful.Process.Signal(os.Interrupt))
	forgetful.wait(t, 1)
	forgetful.release()
	wantUnchanged(t, before, visibleFiles(t, out))
	runlocal(t, 0, "export", out, "--out", filepath.Join(t.TempDir(), "tables.xlsx"))

	bucket.Intercept(nil)
	wantCounts(t, finish(t, 0, bucket.run(out, "--timezone", "Europe/London")), out, 0, 3, 0)
	sameTables(t, runStudy(t, 0, c.dir, "--timezone", "Europe/London"), out, "path")
}

func TestKeepEarlierWeeksInCloudStorage(t *testing.T) {
	c := newCohort(t, 2, 20*time.Minute)
	bucket := newCloud(t, c)
	finish(t, 0, bucket.run(cloudOutput))
	one := command(t, "run", cloudInputs+"/"+cohortFile(1), "--out", cloudOutput)
	one.Env = append(one.Env, bucket.Env())
	mentions(t, finish(t, 0, one).stderr, "1 recording of the earlier run left", "is kept")
	sameTables(t, runStudy(t, 0, c.withoutFile(0)...), bucket.download(), "path")
	wantCounts(t, finish(t, 0, bucket.run(cloudOutput)), cloudOutput, 0, 2, 0)
	sameTables(t, runStudy(t, 0, c.dir), bucket.download(), "path")
}

func TestPartCanBeKilledAndRepeated(t *testing.T) {
	c := newCohort(t, 4, 20*time.Minute)
	out := t.TempDir()
	bucket := newCloud(t, c)
	part := holdRun(t, bucket, out, "--part", "1/2")
	mentions(t, finish(t, 2, bucket.run(out)).stderr, "another run is writing")
	finish(t, 0, bucket.run(out, "--part", "2/2"))
	must(t, part.Process.Kill())
	part.wait(t, -1)
	part.release()

	mentions(t, finish(t, 2, bucket.run(out, "--trust-receipts")).stderr, "part 1/2 is missing or unfinished", "1 file")
	mentions(t, finish(t, 0, bucket.run(out, "--part", "1/2")).stdout, "2 found, 1 done, 1 reused")
	wantCounts(t, finish(t, 0, bucket.run(out, "--trust-receipts")), out, 0, 4, 0)
	sameTables(t, runStudy(t, 0, c.dir), out, "path")
	noUnfinishedFiles(t, out)
}
