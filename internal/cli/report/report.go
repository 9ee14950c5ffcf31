// Package report is the report command: the report and recordings' pages, made again from an output folder.
package report

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/report"
)

// Command returns the report command.
func Command() *cobra.Command {
	var participants []string
	var flagged bool
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Make the report again, and draw chosen participants' recordings",
		Long: `Make report.html and its figures again from the tables of a finished run. No raw file is read.

With --participant, also draw a page for each of that person's recordings: each day's
activity, angle, sleep, non-wear and imputed time, and the calibration. The report links to them.
On a page you can mend a night or mark wear, and save a table for run --corrections.
With --flagged, draw the pages of everyone who has a doubtful night or a faulty recording.`,
		Example: `  runlocal report out
  runlocal report out --participant 007 --participant 012
  runlocal report out --flagged`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			return run(cmd, args[0], participants, flagged)
		},
	}
	cmd.Flags().StringArrayVar(&participants, "participant", nil,
		"draw the recordings of the participant with this `ID`; repeat it for several")
	cmd.Flags().BoolVar(&flagged, "flagged", false,
		"draw the recordings of everyone who has a doubtful night or a faulty recording")
	return cmd
}

func run(cmd *cobra.Command, dir string, participants []string, flagged bool) error {
	ctx := cmd.Context()
	folder, _, err := output.OpenFinished(ctx, dir)
	if err != nil {
		return exit.BeforeWork(err)
	}
	if flagged {
		ids, err := report.Flagged(ctx, dir)
		if err != nil {
			return err
		}
		if len(ids) == 0 {
			fmt.Fprintln(cmd.OutOrStdout(), "Nobody is flagged.")
		}
		participants = append(participants, ids...)
	}
	if err := report.WritePages(ctx, dir, participants); errors.Is(err, report.ErrNoRecording) {
		return exit.With(exit.WrongInput, err)
	} else if err != nil {
		return err
	}
	if err := report.Write(ctx, dir); err != nil {
		return err
	}
	if len(participants) > 0 {
		fmt.Fprintf(cmd.OutOrStdout(), "The recordings are drawn in %s, and linked from the report.\n",
			folder.Path(output.PagesDir))
	}
	_, err = fmt.Fprintf(cmd.OutOrStdout(), "Open %s in a browser.\n", folder.Path(output.ReportFile))
	return err
}
