package local

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/launch"
	"github.com/actibeam/actibeam/internal/cli/preview"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/pipelines"
	"github.com/actibeam/actibeam/schema"
)

// runFlags holds the flags of `run`.
type runFlags struct {
	launch.Flags
	runner runner
	dryRun bool
	part   partFlag
}

func runCommand() *cobra.Command {
	flags := runFlags{runner: directRunner}
	cmd := &cobra.Command{
		Use:   "run [PATH...] --out DIR",
		Short: "Process a study's files into tables and a report",
		Long: `Process device files, raw exports or epoch tables, and do every analysis that
they and the study's tables allow. A PATH is a file, a folder, a glob or a gs:// URL.

Running again into the same folder reuses the recordings that are finished, so an
interrupted run resumes, and changed cut-points, wear dates or corrections decode
nothing again. The earlier tables stay until the new ones are whole. They then hold
only this run's recordings; --prune also erases what is kept of the others.`,
		Example: `  runlocal run data/ --out results --timezone Europe/London
  runlocal run --study study.yaml --out results
  runlocal run 'data/*.cwa' --site wrist_dominant --epoch 10 --out results
  runlocal run raw/ --pattern '{id}_{site}_{visit}' --out results
  runlocal run --study study.yaml --dry-run
  runlocal run --study study.yaml --out results --corrections corrections/
  runlocal run --study study.yaml --out results --part 3/20`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := flags.checkPart(); err != nil {
				return err
			}
			if flags.dryRun {
				return flags.preview(cmd, paths)
			}
			return flags.run(cmd, paths, nil)
		},
	}
	flags.Bind(cmd)
	cmd.Flags().Var(&flags.runner, "runner",
		"Beam runner: direct, or prism to check portability (it opens a port to the network)")
	cmd.Flags().Var(&flags.part, "part",
		"decode only part I of N of the files, counted from 1; a run without it then makes the tables")
	cmd.Flags().BoolVar(&flags.dryRun, "dry-run", false,
		"say what would be done and list the problems, without decoding or writing")
	launch.Complete(cmd, "runner", directRunner, prismRunner)
	return cmd
}

func (f *runFlags) preview(cmd *cobra.Command, paths []string) error {
	plan, err := f.ReadStudy(cmd, paths)
	if err != nil {
		return err
	}
	ctx := f.Context(cmd)
	if f.part.isSet() {
		plan.Inputs = stage.InputsOf(f.part.Share, plan.Inputs)
	}
	if f.Out == "" {
		return preview.DryRun(ctx, cmd.OutOrStdout(), plan, nil)
	}
	job, refused := pipelines.NewJob(ctx, plan, f.Out)
	job.TrustReceipts = f.TrustReceipts
	err = preview.DryRun(ctx, cmd.OutOrStdout(), plan, func(readable []schema.Input) error {
		if refused != nil || f.part.isSet() {
			return nil
		}
		if err := f.WriteWouldLeave(ctx, cmd.OutOrStdout(), job, readable); err != nil {
			return err
		}
		return f.CheckParts(cmd, job)
	})
	return cmp.Or(exit.BeforeWork(refused), err)
}

// notBegun gives its exit status to an error in claiming the output folder.
func notBegun(ctx context.Context, err error) error {
	if errors.Is(err, output.ErrRefused) {
		return exit.With(exit.WrongInput, err)
	}
	return launch.Resumable(ctx, err)
}

// run does the study. then, if it is not nil, adds to the finished folder before the summary.
func (f *runFlags) run(cmd *cobra.Command, paths []string, then func(ctx context.Context, dir string) error) error {
	job, err := f.Job(cmd, paths)
	if err != nil {
		return err
	}
	job.Workers = cmp.Or(job.Workers, runtime.GOMAXPROCS(0))
	if f.part.isSet() {
		return f.runPart(cmd, job)
	}
	if err := f.CheckParts(cmd, job); err != nil {
		return err
	}
	ctx := f.Context(cmd)
	release, err := job.Begin(ctx)
	if err != nil {
		return notBegun(ctx, err)
	}
	defer release()

	progress := startProgress(f.Log(cmd), job.Plan.Inputs, analysesFollow)
	err = f.runner.execute(stage.WithObserver(ctx, progress), job)
	if cause := progress.close(); err != nil {
		return launch.Resumable(ctx, cmp.Or(cause, err))
	}
	if then != nil {
		if err := then(ctx, job.Output.Dir); err != nil {
			return err
		}
	}
	return f.Summarise(cmd, job)
}
