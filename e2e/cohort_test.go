package e2e

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/schema"
)

// cohort is a simulated study of one short wrist recording a person, for the tests of whole runs.
type cohort struct {
	t   testing.TB
	dir string
}

// cohortFile is the name of a person's file. Tests look for "Private" where it should not be.
func cohortFile(person int) string { return fmt.Sprintf("Private%05d.cwa", person) }

func newCohort(t testing.TB, people int, length time.Duration) cohort {
	t.Helper()
	c := cohort{t, t.TempDir()}
	for person := range people {
		c.record(person, uint64(person), length)
	}
	return c
}

func (c cohort) firstFile() string { return filepath.Join(c.dir, cohortFile(0)) }

// record writes a person's file, or replaces it.
func (c cohort) record(person int, seed uint64, length time.Duration) {
	c.t.Helper()
	recording := simulate.Recording{
		Seed: seed,
		Wearer: simulate.FreeLiving(simulate.Routine{
			Seed:   seed,
			Start:  time.Date(2024, 5, 6, 10, 0, 0, 0, time.UTC),
			Length: length,
		}),
		Device: simulate.TypicalDevice(devicefile.CWA, 12.5, uint32(1000+person)),
	}
	recording.Site = schema.WristLeft
	var content strings.Builder
	must(c.t, recording.Write(c.t.Context(), &content))
	writeFile(c.t, c.dir, cohortFile(person), content.String())
}

// run runs the cohort into a folder.
func (c cohort) run(status int, out string, flags ...string) outcome {
	c.t.Helper()
	return runlocal(c.t, status, append([]string{"run", c.dir, "--out", out}, flags...)...)
}

// matchesFreshRun fails the test unless a folder has the tables of an unbroken first run, and no unfinished file.
func (c cohort) matchesFreshRun(status int, out string, flags ...string) {
	c.t.Helper()
	sameTables(c.t, runStudy(c.t, status, append([]string{c.dir}, flags...)...), out)
	noUnfinishedFiles(c.t, out)
}

// isFinished reports what a reader of run.json would think.
func isFinished(t testing.TB, out string) bool {
	_, _, err := output.OpenFinished(t.Context(), out)
	return err == nil
}

// wantCounts fails the test unless a run has finished, with these counts in run.json and in its summary.
func wantCounts(t testing.TB, ended outcome, out string, done, reused, failed int) {
	t.Helper()
	_, run, err := output.OpenFinished(t.Context(), out)
	must(t, err)
	want := output.Counts{Found: done + reused + failed, Done: done, Reused: reused, Failed: failed}
	if run.Counts != want {
		t.Errorf("the counts are %+v, want %+v", run.Counts, want)
	}
	mentions(t, ended.stdout, fmt.Sprintf("%d found, %d done, %d reused, %d failed", want.Found, done, reused, failed))
}

// writeSimulated writes a study into a new folder, and returns the path of its study file.
func writeSimulated(t testing.TB, study simulate.Study) string {
	t.Helper()
	dir := t.TempDir()
	if err := study.Write(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, simulate.StudyFile)
}
