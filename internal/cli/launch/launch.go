package launch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/preview"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

// Context returns the command's context with the flags' storage options.
func (f *Flags) Context(cmd *cobra.Command) context.Context {
	return storage.WithOptions(cmd.Context(), storage.Options{BillingProject: f.BillingProject, Patience: f.patience})
}

// Log returns where progress and warnings go: stderr, or nowhere with --quiet.
func (f *Flags) Log(cmd *cobra.Command) io.Writer {
	if f.Quiet {
		return io.Discard
	}
	return cmd.ErrOrStderr()
}

// ReadStudy reads and checks the study. It writes nothing.
func (f *Flags) ReadStudy(cmd *cobra.Command, paths []string) (study.Plan, error) {
	overrides := f.overrides
	overrides.EpochS = schema.Null[int]{Value: f.epochS, Valid: cmd.Flags().Changed("epoch")}
	overrides.Workers = schema.Null[int]{Value: f.workers, Valid: cmd.Flags().Changed("workers")}
	settings, err := study.Load(f.Context(cmd), f.Study, overrides)
	if err != nil {
		return study.Plan{}, exit.BeforeWork(err)
	}
	f.patience = time.Duration(settings.Patience)
	plan, err := study.Prepare(f.Context(cmd), settings, paths, f.Out)
	return plan, exit.BeforeWork(err)
}

// Job reads and checks the study and the output folder, and prints the plan's notices. It writes nothing.
func (f *Flags) Job(cmd *cobra.Command, paths []string) (pipelines.Job, error) {
	if f.Out == "" {
		return pipelines.Job{}, exit.With(exit.WrongInput, errors.New("name a folder for the results with --out"))
	}
	plan, err := f.ReadStudy(cmd, paths)
	if err != nil {
		return pipelines.Job{}, err
	}
	job, err := pipelines.NewJob(f.Context(cmd), plan, f.Out)
	if err != nil {
		return job, exit.BeforeWork(err)
	}
	job.Workers = plan.Settings.Workers
	job.Prune = f.Prune
	job.TrustReceipts = f.TrustReceipts
	job.CopyInputs = f.CopyInputs
	preview.WriteNotices(f.Log(cmd), plan.Notices)
	return job, nil
}

// Resumable says why a run stopped and how to resume it.
func Resumable(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	return fmt.Errorf("%w\nFinished recordings are kept: run the same command again to resume", err)
}

// Ingest returns a job's per-recording stage, for work outside its graph.
func Ingest(job pipelines.Job) stage.Ingest {
	settings := job.Plan.Settings
	return stage.Ingest{
		Folder:        output.Folder{Dir: job.Output.Dir, Format: job.Output.Format, RunID: job.Output.RunID},
		Recording:     settings.Recording,
		Samples:       settings.Samples,
		EpochTables:   settings.EpochTables,
		Lookups:       stage.NewLookups(settings.Recording.Calibration.Supplied, job.Plan.People),
		TrustReceipts: job.TrustReceipts,
		CopyInputs:    job.CopyInputs,
	}
}
