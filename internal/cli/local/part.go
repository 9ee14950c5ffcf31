package local

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/launch"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/pipelines"
	"github.com/actibeam/actibeam/schema"
)

// partFlag is the value of --part.
type partFlag struct {
	output.Share
}

func (p *partFlag) isSet() bool  { return p.Of > 0 }
func (p *partFlag) Type() string { return "I/N" }

func (p *partFlag) String() string {
	if !p.isSet() {
		return ""
	}
	return p.Share.String()
}

func (p *partFlag) Set(text string) (err error) {
	p.Share, err = output.ParseShare(text)
	return err
}

// checkPart refuses the flags that mean nothing to a part.
func (f *runFlags) checkPart() error {
	switch {
	case !f.part.isSet():
		return nil
	case f.Prune:
		return exit.With(exit.WrongInput,
			errors.New("a part deletes nothing: give --prune to the run that follows the parts"))
	case f.runner != directRunner:
		return exit.With(exit.WrongInput,
			errors.New("a part uses no runner: give --runner to the run that follows the parts"))
	}
	return nil
}

// runPart decodes a share of the job's inputs, and says what became of them.
func (f *runFlags) runPart(cmd *cobra.Command, job pipelines.Job) error {
	ctx := f.Context(cmd)
	ingest := launch.Ingest(job)
	release, err := ingest.Folder.ClaimShared(ctx)
	if err != nil {
		return notBegun(ctx, err)
	}
	defer release()

	inputs := stage.InputsOf(f.part.Share, job.Plan.Inputs)
	progress := startProgress(f.Log(cmd), inputs, "")
	result, err := ingest.RunShare(stage.WithObserver(ctx, progress), f.part.Share, inputs, job.Workers)
	_ = progress.close() // RunShare's error is the cause itself.
	if err != nil {
		return launch.Resumable(ctx, err)
	}
	for _, row := range result.Failures {
		launch.WriteFailure(cmd.ErrOrStderr(), row)
	}
	failed := result.Files[schema.Failed]
	if !f.Quiet {
		fmt.Fprintf(cmd.OutOrStdout(), "Part:        %s, with %d of the study's %d files\n",
			f.part.Share, len(inputs), len(job.Plan.Inputs))
		fmt.Fprintf(cmd.OutOrStdout(), "Files:       %d found, %d done, %d reused, %d failed\n",
			len(inputs), result.Files[schema.Done], result.Files[schema.Reused], failed)
		fmt.Fprintln(cmd.OutOrStdout(),
			"\nWhen every part has ended, run the same command without --part to make the tables.")
	}
	if failed > 0 {
		return exit.With(exit.SomeFailed, fmt.Errorf("%d of the part's %d files failed", failed, len(inputs)))
	}
	return nil
}
