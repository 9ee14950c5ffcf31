// Package local is the runlocal program: the commands that run the pipeline on
// this computer, with those of the other packages mounted beside them.
package local

import (
	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/export"
	"github.com/actibeam/actibeam/internal/cli/initialise"
	"github.com/actibeam/actibeam/internal/cli/inspect"
	"github.com/actibeam/actibeam/internal/cli/report"
	"github.com/actibeam/actibeam/internal/cli/stats"
)

// Command returns runlocal's root command.
func Command() *cobra.Command {
	root := &cobra.Command{
		Use:   "runlocal",
		Short: "Turn raw accelerometer files into analysis-ready tables, on this computer",
		Long: `actibeam turns raw accelerometer files into analysis-ready tables and a report:
calibrated epochs, activity, steps, postures, sleep, time use, rhythms and energy
expenditure. It compares body sites and visits, and validates against doubly
labelled water and calorimetry.

Exit status: 0 all done; 1 the run failed; 2 wrong flags, study file or table,
found before any work; 3 finished, but some files failed.`,
		Example: `  runlocal demo --out out                  see it work on a simulated study
  runlocal init data/                      write a study file and a manifest to check
  runlocal run data/ --out results         process a folder of device files`,
	}
	root.AddCommand(demoCommand(), runCommand(), initialise.Command(), inspect.Command(), report.Command(),
		export.Command(), stats.Command())
	return root
}
