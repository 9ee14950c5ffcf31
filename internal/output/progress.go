package output

import "context"

// Progress is told how far a task on many of a folder's files has got. It is called by one goroutine at a time.
type Progress func(task string, done, total int)

// The tasks that can take minutes for a large cohort in Cloud Storage.
const (
	taskReading  = "reading earlier runs' receipts"
	taskMoving   = "moving files into place"
	taskDeleting = "deleting old files"
)

type progressKey struct{}

// WithProgress returns a context in which [Folder.Publish] reports to progress.
func WithProgress(ctx context.Context, progress Progress) context.Context {
	return context.WithValue(ctx, progressKey{}, progress)
}

// progressOf returns the function for [storage.ForEach] that reports a task, or nil if nobody listens.
func progressOf(ctx context.Context, task string) func(done, total int) {
	progress, listening := ctx.Value(progressKey{}).(Progress)
	if !listening {
		return nil
	}
	return func(done, total int) { progress(task, done, total) }
}
