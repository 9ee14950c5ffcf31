package stats

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/validate/classification"
)

func kappaCommand() *cobra.Command {
	var order []string
	cmd := &cobra.Command{
		Use:   "kappa FILE",
		Short: "Compare two classifications: kappa, sensitivity, specificity and AUC",
		Long: `Compare a classification with a criterion.

The table has the columns actual and predicted, and a row for each case; or a
row for each cell of a contingency table, with a column count. Classes are
ordered. Numbers and the usual names of intensities are put in order for you,
and --classes orders any others. For sensitivity, specificity and AUC the
lowest class is negative and all others are positive.`,
		Example: `  runlocal stats kappa cells.csv
  runlocal stats kappa epochs.csv --actual observed --predicted device --classes sit,stand,walk --json`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			counts, err := readCounts(cmd, args[0])
			if err != nil {
				return err
			}
			classes, contingency, err := arrange(counts, order)
			if err != nil {
				return exit.With(exit.WrongInput, fmt.Errorf("%s: %w", args[0], err))
			}
			result := kappaResult{classes, contingency.Report()}
			return write(cmd, result, result.describe)
		},
	}
	cmd.Flags().String("actual", "actual", "column of the criterion's class")
	cmd.Flags().String("predicted", "predicted", "column of the class under test")
	cmd.Flags().String("count", "count", "column of the number of cases in a row; without one each row is a case")
	cmd.Flags().StringSliceVar(&order, "classes", nil, "the classes, from lowest to highest")
	addTableFlags(cmd)
	addJSONFlag(cmd)
	return cmd
}

// readCounts returns the number of cases for each actual and predicted class.
func readCounts(cmd *cobra.Command, path string) (map[[2]string]int, error) {
	columns := []table.Column{
		namedColumn(cmd, "actual", "reference", "criterion", "observed", "truth"),
		namedColumn(cmd, "predicted", "test", "estimate"),
		namedColumn(cmd, "count", "counts", "freq", "frequency", "n"),
	}
	columns[2].Required = cmd.Flag("count").Changed
	if cell.Key(columns[0].Name) == cell.Key(columns[1].Name) {
		return nil, exit.With(exit.WrongInput, errors.New("--actual and --predicted name the same column"))
	}
	counts := map[[2]string]int{}
	var complete, incomplete int
	counted := false
	err := readRows(cmd, path, columns, func(r *table.Reader, at []int) {
		count := 1.0
		if counted = at[2] >= 0; counted {
			// A cell may hold most of the cases, so an incomplete one is an error.
			if !r.Require(at[0]) || !r.Require(at[1]) || !r.Require(at[2]) {
				return
			}
			count = r.Float(at[2]).Value
		} else if r.Missing(at[0]) || r.Missing(at[1]) {
			incomplete++
			return
		}
		if count < 0 || count > 1e11 || count != math.Trunc(count) {
			r.Problem(at[2], "is not a count: give a whole number of cases, with no thousands separator")
			return
		}
		counts[[2]string{className(r.Text(at[0])), className(r.Text(at[1]))}] += int(count)
		complete++
	})
	if err != nil {
		return nil, err
	}
	if !counted && complete > 1 && complete == len(counts) {
		cmd.PrintErrln("warning: each row was taken as one case; " +
			"if the rows are the cells of a table, name their column with --count")
	}
	return counts, checkComplete(cmd, path, complete, incomplete)
}

type kappaResult struct {
	Classes []string `json:"classes"`
	classification.Report
}

func (k kappaResult) describe(p *page) {
	p.heading(strconv.Itoa(k.N) +
		" cases. Rows are actual and columns predicted, with each cell's percentage of its row.")
	p.row(append([]string{""}, k.Classes...)...)
	for i, counts := range k.Counts {
		cells := []string{k.Classes[i]}
		for j, count := range counts {
			if percent := k.RowPercent[i][j]; percent.Valid {
				cells = append(cells, fmt.Sprintf("%d (%.1f)", count, percent.Value))
			} else {
				cells = append(cells, "0")
			}
		}
		p.row(cells...)
	}
	rated := func(name string, r classification.Rated) {
		p.row(name, number(r.Estimate), interval(r.CI95), r.Rating, r.Reason)
	}
	p.heading("Cohen's kappa, with 95% intervals")
	rated("Unweighted", k.Unweighted)
	rated("Linear weights", k.Linear)
	rated("Quadratic weights", k.Quadratic)
	p.heading("Telling " + strings.Join(k.Classes[1:], ", ") + " (positive) from " + k.Classes[0] + " (negative)")
	share := func(name string, s classification.Proportion) {
		p.row(name, number(s.Estimate), interval(s.Wilson), s.Reason)
	}
	share("Sensitivity", k.Binary.Sensitivity)
	share("Specificity", k.Binary.Specificity)
	rated("AUC", k.Binary.AUC.Rated)
	rated("AUC, scored by class", k.OrdinalAUC)
}
