//go:build linux && amd64

package e2e

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
)

func TestKeepFinishedWorkThroughSubmissionsThatComeToNothing(t *testing.T) {
	c := newCohort(t, 2, 20*time.Minute)
	service := newDataflow(t, c, "FAILED")
	finish(t, 0, service.bucket.run(cloudOutput, "--timezone", "Europe/London"))
	before, err := storage.List(t.Context(), cloudOutput)
	must(t, err)
	finished := visibleFiles(t, service.bucket.download())

	// Each of these forgets the time zone, so none of its keys is that of a receipt.
	mentions(t, finish(t, 1, service.launch(smallWorker, "--labels", "{malformed")).stderr, "not started",
		"was changed")
	after, err := storage.List(t.Context(), cloudOutput)
	must(t, err)
	if diff := cmp.Diff(before, after); diff != "" {
		t.Errorf("a job that was refused changed the folder:\n%s", diff)
	}

	finish(t, 1, service.launch(smallWorker))
	service.states = []string{"DONE"}
	mentions(t, finish(t, 1, service.launch(smallWorker)).stderr, "not finished", "an earlier one")
	wantUnchanged(t, finished, visibleFiles(t, service.bucket.download()))

	// Whoever waits for a detached job must not take the earlier tables for its own, but can still read them.
	finish(t, 0, service.launch(smallWorker, "--detach"))
	if _, run, err := output.Open(t.Context(), cloudOutput); err != nil || run.Finished {
		t.Errorf("the folder of a detached job says finished (%v)", err)
	}
	runlocal(t, 0, "export", service.bucket.download(), "--out", filepath.Join(t.TempDir(), "tables.xlsx"))

	wantCounts(t, finish(t, 0, service.bucket.run(cloudOutput, "--timezone", "Europe/London")), cloudOutput, 0, 2, 0)
}
