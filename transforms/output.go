package transforms

import (
	"context"
	"errors"
	"time"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/internal/storage"
)

// Output is the folder that the transforms of one pipeline share. Every worker must be able to reach it.
type Output struct {
	// Dir is an absolute path or a gs:// URL. Required.
	Dir string
	// Format is that of the tables. Required.
	Format columnar.Format
	// BillingProject pays for requester-pays buckets, of inputs too.
	BillingProject string
	// Patience is how long an operation waits for a passing fault of the storage to end.
	// Zero means two minutes for Cloud Storage, and ten seconds for a disk.
	Patience time.Duration
	// RunID is set by the pipelines package, so that each worker checks that it sees the run's folder.
	RunID string
	// Unpublished is set by pipelines.Build. It keeps what is written out of sight,
	// for the last step of that graph to publish.
	Unpublished bool
}

func (o Output) validate() error {
	if o.Dir == "" {
		return errors.New("the output folder is not set")
	}
	return o.Format.Validate()
}

func (o Output) folder() output.Folder {
	folder := output.Folder{Dir: o.Dir, Format: o.Format}
	if o.Unpublished {
		folder.RunID = o.RunID
	}
	return folder
}

// run does a stage's work on a worker.
func (o Output) run(ctx context.Context, work func(context.Context) error) error {
	return stage.Work(o.withStorage(ctx), o.folder(), o.RunID, work)
}

// withStorage returns a context with the output's options for storage.
func (o Output) withStorage(ctx context.Context) context.Context {
	return storage.WithOptions(ctx, storage.Options{BillingProject: o.BillingProject, Patience: o.Patience})
}
