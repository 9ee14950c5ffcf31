// Package stats is the stats command: the product's statistics on a table of the user's own.
package stats

import "github.com/spf13/cobra"

// Command returns the stats command with its subcommands.
func Command() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "stats",
		Short: "Run the statistics on a table of your own",
		Long: "Run one of the pipeline's statistical methods on a table of your own, " +
			"and print the result as text or JSON.",
		Example: `  runlocal stats agreement pairs.csv
  runlocal stats kappa classes.csv --json`,
	}
	cmd.AddCommand(agreementCommand(), kappaCommand(), mixedCommand(), spmCommand())
	return cmd
}
