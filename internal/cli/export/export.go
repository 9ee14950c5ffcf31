// Package export is `runlocal export`: the small tables as CSV or a workbook.
package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

type request struct {
	out       string
	tables    []string
	overwrite bool
}

// Command returns the command.
func Command() *cobra.Command {
	var r request
	cmd := &cobra.Command{
		Use:   "export DIR --out FOLDER|FILE.xlsx|FILE.csv",
		Short: "Write a run's small tables as CSV files or a workbook",
		Long: `Write a run's tables for Stata, SPSS or a spreadsheet: one workbook if --out ends
in .xlsx, one table if it ends in .csv, and otherwise a folder of CSV files. Times
are in UTC, and unknown is empty. Stata and SPSS import the workbook; their own
.dta and .sav files are not written.

Open the workbook, not a CSV file, in a spreadsheet, which would turn the identifier
007 into 7. In CSV, text that a spreadsheet would run as a formula gains a leading '.`,
		Example: `  runlocal export results --out results.xlsx
  runlocal export results --out csv --table summaries,days
  runlocal export results --out summaries.csv --table summaries`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return r.run(cmd.Context(), cmd.OutOrStdout(), args[0]) },
	}
	cmd.Flags().StringVar(&r.out, "out", "", "`folder` for CSV files, or a file ending in .xlsx or .csv")
	cmd.Flags().StringSliceVar(&r.tables, "table", nil, "`tables` to write (default: all but epochs and still_windows)")
	cmd.Flags().BoolVar(&r.overwrite, "overwrite", false, "replace files that exist")
	return cmd
}

func (r request) run(ctx context.Context, w io.Writer, dir string) error {
	tables, err := r.chosen()
	if err != nil {
		return exit.With(exit.WrongInput, err)
	}
	form, err := formOf(ctx, r.out, tables)
	if err != nil {
		return exit.BeforeWork(err)
	}
	folder, _, err := output.OpenFinished(ctx, dir)
	if err != nil {
		return exit.BeforeWork(err)
	}
	if form == workbook {
		if err := checkHeights(ctx, folder, tables); err != nil {
			return err
		}
	}
	files := form.files(ctx, r.out, folder, tables)
	paths := slices.Sorted(maps.Keys(files))
	for _, path := range paths {
		_, exists, err := storage.Look(ctx, path)
		if err != nil {
			return err
		}
		if exists && !r.overwrite {
			return exit.With(exit.WrongInput, fmt.Errorf("%s exists: choose another --out, or add --overwrite", path))
		}
	}
	for _, path := range paths {
		if err := output.WriteFile(ctx, path, files[path]); err != nil {
			return err
		}
	}
	fmt.Fprintf(w, "Tables written to %s: %d\n", r.out, len(tables))
	return nil
}

func (r request) chosen() (tables []schema.Layout, err error) {
	if r.out == "" {
		return nil, errors.New("name a folder, or a file ending in .xlsx or .csv, with --out")
	}
	var names []string
	for _, table := range schema.Layouts() {
		names = append(names, table.Name)
		large := table.Name == schema.Epochs.Name || table.Name == schema.StillWindows.Name
		if slices.Contains(r.tables, table.Name) || len(r.tables) == 0 && !large {
			tables = append(tables, table)
		}
	}
	for _, name := range r.tables {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("there is no table %q: the tables are %s", name, strings.Join(names, ", "))
		}
	}
	return tables, nil
}

// eachRow calls visit with each row of a table, as a frame and a place in it.
func eachRow(
	ctx context.Context, folder output.Folder, table schema.Layout, visit func(schema.Frame, int) error,
) error {
	return folder.ScanFrames(ctx, table, func(frame schema.Frame) (err error) {
		for row := 0; row < frame.Rows && err == nil; row++ {
			err = visit(frame, row)
		}
		return err
	})
}
