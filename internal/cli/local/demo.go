package local

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/report"
	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/storage"
)

// simulatedDir is where, within the output, the demo's raw files and tables go.
const simulatedDir = "simulated"

func demoCommand() *cobra.Command {
	flags := runFlags{runner: directRunner}
	cmd := &cobra.Command{
		Use:   "demo --out DIR",
		Short: "Simulate a small study, run it and write the report",
		Long: `Simulate a small study of three body sites, with doubly labelled water, a
laboratory visit, a second visit and a few deliberate faults, and run it. Its raw
files, tables and study file are left in DIR/` + simulatedDir + `, as a pattern for your own.`,
		Example: "  runlocal demo --out out",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := flags.simulate(cmd); err != nil {
				return err
			}
			return flags.run(cmd, nil, drawPages)
		},
	}
	cmd.Flags().StringVar(&flags.Out, "out", "", "output `folder`")
	cmd.Flags().Var(&flags.runner, "runner", "Beam runner: direct or prism")
	cmd.Flags().BoolVarP(&flags.Quiet, "quiet", "q", false, "print only errors")
	return cmd
}

func (f *runFlags) simulate(cmd *cobra.Command) error {
	if f.Out == "" || storage.IsRemote(f.Out) {
		return exit.With(exit.WrongInput, errors.New("name a local folder for the results with --out"))
	}
	folder := output.Folder{Dir: f.Out, Format: columnar.Parquet}
	release, err := folder.Claim(cmd.Context())
	if err != nil {
		return exit.BeforeWork(err)
	}
	defer release()
	fmt.Fprintf(f.Log(cmd), "Simulating a study in %s\n", folder.Path(simulatedDir))
	f.Study = folder.Path(simulatedDir, simulate.StudyFile)
	return simulate.Demo(cmd.Context(), folder.Path(simulatedDir))
}

// drawPages draws some recordings' pages, and the report again so that it links to them.
func drawPages(ctx context.Context, dir string) error {
	if err := report.WritePages(ctx, dir, simulate.DemoPages()); err != nil {
		return err
	}
	return report.Write(ctx, dir)
}
