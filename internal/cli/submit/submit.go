// Package submit is the command that sends a study to a cluster.
package submit

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli"
	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/launch"
	"github.com/actibeam/actibeam/internal/cli/submit/cluster"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines"
)

// Main works for the cluster that started the process, or else runs the command. It returns the exit status.
func Main() int {
	wasWorker, err := cluster.Init(context.Background(), os.Args[1:])
	switch {
	case err != nil:
		fmt.Fprintln(os.Stderr, "actibeam worker:", err)
		return exit.Failed
	case wasWorker:
		return exit.OK
	}
	return cli.Main(command())
}

type flags struct {
	launch.Flags
	cluster cluster.Options
	verbose bool
}

func command() *cobra.Command {
	var f flags
	cmd := &cobra.Command{
		Use:   "submit --runner dataflow|flink|portable [PATH...] --out URL",
		Short: "Send a study to a cluster",
		Long: `Check a study, and send it to a cluster, which makes the tables that runlocal would.
Every worker must see the inputs and the output: use gs:// URLs, or a disk that all have
mounted at the same path. Submitting again into the same folder resumes.

The job's id is the first line of output. Ctrl-C cancels the job; --detach leaves it
running, and run.json in the output says "finished": true when it is done.

Beam's own options, such as --subnetwork, --job_name and --experiments, are passed on.`,
		Example: `  submit --runner flink --endpoint localhost:8099 --parallelism 8 \
    --study /shared/study.yaml --out /shared/results
  submit --runner dataflow --project my-project --region europe-west2 --detach \
    --staging_location gs://my-staging/jobs gs://my-data/raw --out gs://my-results/run`,
		Args: cobra.ArbitraryArgs,
		RunE: f.run,
	}
	f.Bind(cmd)
	f.cluster.BindFlags(cmd.Flags())
	cmd.Flags().BoolVar(&f.verbose, "verbose", false, "print Beam's own log")
	launch.Complete(cmd, "runner", cluster.Dataflow, cluster.Flink, cluster.Portable)
	return cmd
}

func (f *flags) run(cmd *cobra.Command, paths []string) error {
	cluster.LogTo(cmd.ErrOrStderr(), f.verbose)
	job, pipeline, err := f.check(cmd, paths)
	if err != nil {
		return err
	}
	ctx := f.Context(cmd)
	target, err := f.cluster.Connect(ctx, job.Output.Dir)
	if err != nil {
		return refusal(err)
	}
	defer target.Close()
	if cluster.DryRun() {
		_, err := target.Start(ctx, pipeline)
		return err
	}
	release, err := job.Offer(ctx)
	if err != nil {
		return refusal(err)
	}
	defer release()
	id, err := target.Start(ctx, pipeline)
	if err != nil {
		return notStarted(ctx, job, err)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Job:         %s\n", id)
	if err := f.accepted(ctx, job); err != nil {
		return fmt.Errorf("the job has started, but the output folder could not be told: %w", err)
	}
	if f.cluster.Detach {
		fmt.Fprintf(f.Log(cmd), "The job is done when %s says \"finished\": true.\n",
			storage.Join(job.Output.Dir, output.RunFile))
		return nil
	}
	if err := follow(ctx, f.Log(cmd), target, job); err != nil {
		return launch.Resumable(context.WithoutCancel(ctx), err) // follow says what became of an interrupted job
	}
	// A worker that died may have left a file half written.
	if err := storage.Sweep(ctx, job.Output.Dir); err != nil {
		return err
	}
	return f.Summarise(cmd, job)
}

// cleanUpLimit bounds the work in the output folder that an interruption must not cut short.
const cleanUpLimit = 2 * time.Minute

// notStarted removes the plan of a job that the cluster did not accept, and says what is left.
func notStarted(ctx context.Context, job pipelines.Job, cause error) error {
	if ctx.Err() != nil {
		cause = errors.New("interrupted")
	}
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), cleanUpLimit)
	defer stop()
	_ = job.Discard(ctx) // A plan that stays does no harm, and the next run removes it.
	return fmt.Errorf("the job was not started: %w\nNo table or decoded recording in the output folder was changed",
		cause)
}

// accepted gives the output folder to a job that the cluster has accepted.
func (f *flags) accepted(ctx context.Context, job pipelines.Job) error {
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), cleanUpLimit)
	defer stop()
	if err := job.TakeOver(ctx); err != nil || !f.cluster.Detach {
		return err
	}
	return launch.Ingest(job).Folder.MarkUnfinished(ctx)
}

// check finds what it can of faults in the flags and the study, and builds the graph. It writes nothing.
func (f *flags) check(cmd *cobra.Command, paths []string) (pipelines.Job, *beam.Pipeline, error) {
	if err := f.cluster.Check(); err != nil {
		return pipelines.Job{}, nil, exit.With(exit.WrongInput, err)
	}
	job, err := f.Job(cmd, paths)
	if err != nil {
		return job, nil, err
	}
	if path, found := localPath(job); found && f.cluster.Runner == cluster.Dataflow {
		return job, nil, exit.With(exit.WrongInput, fmt.Errorf(
			"the workers of Dataflow cannot see %s, which is on this computer: "+
				"recordings and output must be gs:// URLs", path))
	}
	if err := f.CheckParts(cmd, job); err != nil {
		return job, nil, err
	}
	job.OnCluster = true
	pipeline, scope := beam.NewPipelineWithRoot()
	return job, pipeline, exit.BeforeWork(pipelines.Build(scope, job))
}

// localPath returns a path that workers need and that is not in Cloud Storage.
func localPath(job pipelines.Job) (path string, found bool) {
	for _, input := range job.Plan.Inputs {
		if !storage.IsRemote(input.Path) {
			return input.Path, true
		}
	}
	return job.Output.Dir, !storage.IsRemote(job.Output.Dir)
}

// refusal gives the exit status of wrong input to an output that may not be used.
func refusal(err error) error {
	if errors.Is(err, output.ErrRefused) || errors.Is(err, cluster.ErrBusy) {
		return exit.With(exit.WrongInput, err)
	}
	return err
}
