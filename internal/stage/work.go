package stage

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync/atomic"
	"time"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/internal/version"
)

const sharedPathsAdvice = "on a cluster, inputs and output must be gs:// URLs, " +
	"or paths that every worker has mounted at the same place"

// Work does a piece of a run's work, and tells any observer if that stops the run.
// Given a run's identifier, it first checks that this worker belongs to that run.
func Work(ctx context.Context, folder output.Folder, runID string, work func(context.Context) error) (err error) {
	if runID != "" {
		err = checkWorker(ctx, folder, runID)
	}
	if err == nil {
		err = work(ctx)
	}
	if err != nil {
		notify(ctx, func(observer Observer) { observer.Stopped(err) })
	}
	return err
}

// permitLasts is how long a worker goes on starting inputs without reading its run's permit again from Cloud Storage.
const permitLasts = 10 * time.Second

// permitCheck says when a run's permit was seen.
type permitCheck struct {
	dir, runID string
	at         time.Time
}

// lastPermitCheck is the latest check that [WorkOnInput] made in this process.
var lastPermitCheck atomic.Pointer[permitCheck]

// WorkOnInput is [Work] for one of a run's many inputs. In Cloud Storage it trusts a recent check,
// so that the workers do not all read one object for every file. That is safe, since the work on an
// input changes no finished result.
func WorkOnInput(ctx context.Context, folder output.Folder, runID string, work func(context.Context) error) error {
	if !storage.IsRemote(folder.Dir) {
		return Work(ctx, folder, runID, work)
	}
	last := lastPermitCheck.Load()
	if last != nil && last.dir == folder.Dir && last.runID == runID && time.Since(last.at) < permitLasts {
		return Work(ctx, folder, "", work)
	}
	return Work(ctx, folder, runID, func(ctx context.Context) error {
		lastPermitCheck.Store(&permitCheck{dir: folder.Dir, runID: runID, at: time.Now()})
		return work(ctx)
	})
}

// checkWorker returns an error unless this process sees the folder in which the
// run began, no later run has taken it over, and both are the same program.
func checkWorker(ctx context.Context, folder output.Folder, runID string) error {
	for begunBy, err := range output.ReadStashes(ctx, folder.Permit(runID)) {
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return fmt.Errorf("this worker cannot see %s, "+
				"or its run was interrupted or taken over by a later one: %s", folder.Dir, sharedPathsAdvice)
		case err != nil:
			return err
		case begunBy != version.String():
			return fmt.Errorf("this worker is actibeam %s, but the job was submitted by %s", version.String(), begunBy)
		}
	}
	return nil
}

// Withdraw makes every worker of a run refuse its next piece of work.
func Withdraw(ctx context.Context, folder output.Folder, runID string) error {
	return folder.Permit(runID).Remove(ctx)
}
