package stage

import (
	"context"
	"fmt"
	"time"

	"github.com/actibeam/actibeam/internal/output"
)

// statusEvery is the least time between two reports of a long task. Cloud Storage
// allows one object to be replaced only once a second.
const statusEvery = 5 * time.Second

func statusStash(f output.Folder) output.Stash[string] { return output.NewStash[string](f, "status") }

// reportingStatus returns a context in which the folder's long tasks, such as deleting the files
// of a cohort, say how far they have got. They tell any observer, and leave the words for [Status].
func reportingStatus(ctx context.Context, folder output.Folder) context.Context {
	last := time.Now()
	var reported string
	return output.WithProgress(ctx, func(task string, done, total int) {
		// The end of a task that has been reported is reported too, so that its status does not stay behind.
		if time.Since(last) < statusEvery && (done < total || task != reported) {
			return
		}
		reported = task
		if done == total {
			reported = ""
		}
		status := fmt.Sprintf("%s: %d of %d", task, done, total)
		notify(ctx, func(observer Observer) { observer.Tidying(status) })
		_ = statusStash(folder).Put(ctx, status) // It is only a courtesy.
		last = time.Now()
	})
}

// Status returns what the last step of a run has most recently said of its progress, or "".
func Status(ctx context.Context, folder output.Folder) string {
	status, _ := statusStash(folder).Get(ctx)
	return status
}
