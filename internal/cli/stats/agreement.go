package stats

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

func agreementCommand() *cobra.Command {
	var marginShare float64
	cmd := &cobra.Command{
		Use:   "agreement FILE",
		Short: "Compare two measurements: Bland-Altman, concordance, t tests and equivalence",
		Long: `Compare two measurements of the same people. Differences are test minus reference.

The table has one of three layouts:
  reference, test   a row for each pair; rows with a missing value are left out
  group, value      two independent groups, for pooled and Welch t tests
  n, r2             published values of r squared, for their 95% intervals`,
		Example: `  runlocal stats agreement pairs.csv
  runlocal stats agreement energy.xlsx --reference dlw --test wrist --margin 0.05 --json`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			if !(marginShare > 0 && marginShare < 1) {
				return exit.With(exit.WrongInput,
					fmt.Errorf("--margin is %g: it must lie between 0 and 1 (0.1 is 10%%)", marginShare))
			}
			err := comparePairs(cmd, args[0], marginShare)
			if !errors.Is(err, table.ErrNoHeader) || cmd.Flag("reference").Changed || cmd.Flag("test").Changed {
				return err
			}
			for _, layout := range []func(*cobra.Command, string) error{compareGroups, boundR2} {
				if err := layout(cmd, args[0]); !errors.Is(err, table.ErrNoHeader) {
					return err
				}
			}
			return fmt.Errorf("%w\nName your columns with --reference and --test; --help shows the other layouts", err)
		},
	}
	cmd.Flags().String("reference", "reference", "column of the reference or criterion")
	cmd.Flags().String("test", "test", "column of the measurement under test")
	cmd.Flags().Float64Var(&marginShare, "margin", 0.1, "margin of equivalence, as a share of the reference's mean")
	addTableFlags(cmd)
	addJSONFlag(cmd)
	return cmd
}

func comparePairs(cmd *cobra.Command, path string, marginShare float64) error {
	columns := []table.Column{namedColumn(cmd, "reference", "criterion"), namedColumn(cmd, "test", "estimate")}
	if cell.Key(columns[0].Name) == cell.Key(columns[1].Name) {
		return exit.With(exit.WrongInput, errors.New("--reference and --test name the same column"))
	}
	var reference, test []float64
	incomplete := 0
	err := readRows(cmd, path, columns, func(r *table.Reader, at []int) {
		if x, y := measurement(r, at[0]), measurement(r, at[1]); x.Valid && y.Valid {
			reference = append(reference, x.Value)
			test = append(test, y.Value)
		} else {
			incomplete++
		}
	})
	if err != nil {
		return err
	}
	if err := checkComplete(cmd, path, len(reference), incomplete); err != nil {
		return err
	}
	c := agreement.Compare(reference, test, marginShare)
	return write(cmd, c, func(p *page) {
		describeAssociation(p, c)
		describeDifferences(p, c)
		describeEquivalence(p, c, marginShare)
	})
}

func describeAssociation(p *page, c agreement.Comparison) {
	p.heading(strconv.Itoa(c.N) + " pairs. Differences are test minus reference, and intervals are 95% unless marked.")
	p.row("Reference", "mean "+number(c.MeanReference), "SD "+number(c.SDReference))
	p.row("Test", "mean "+number(c.MeanTest), "SD "+number(c.SDTest))
	p.heading("Association")
	p.row("Pearson's r", number(c.Pearson.R), interval(c.Pearson.CI95), pValue(c.Pearson.P), c.Pearson.Reason)
	p.row("r squared", number(c.R2.Estimate), interval(c.R2.CI95))
	p.row("Lin's concordance", number(c.Concordance.Estimate), interval(c.Concordance.CI95), c.Concordance.Reason)
	describeLine(p, "Test on reference", c.Regression)
}

func describeLine(p *page, name string, line agreement.Line) {
	p.row(name, "slope "+number(line.Slope), "intercept "+number(line.Intercept), pValue(line.SlopeP), line.Reason)
}

func describeTTest(p *page, name string, t agreement.TTest) {
	p.row(name, number(t.Estimate), interval(t.CI95), "t = "+number(t.T), "df = "+number(t.DF), pValue(t.P), t.Reason)
}

func describeDifferences(p *page, c agreement.Comparison) {
	p.heading("Mean difference")
	describeTTest(p, "Paired", c.Paired)
	describeTTest(p, "Two-sample, pooled", c.Pooled)
	describeTTest(p, "Two-sample, Welch", c.Welch)
	p.heading("Error")
	p.row("RMSE", number(c.RMSE))
	p.row("Mean absolute percent error", number(c.MAPE))
	p.row("Percent error of the means", number(c.PercentErrorOfMeans))
	p.heading("Bland-Altman")
	limits := func(name string, b agreement.BlandAltman) {
		p.row(name, "bias "+number(b.Bias), "limits "+interval(b.Limits), b.Reason)
	}
	limits("Differences", c.BlandAltman)
	p.row("95% intervals of those limits",
		"lower "+interval(c.BlandAltman.LowerLimitCI95), "upper "+interval(c.BlandAltman.UpperLimitCI95))
	limits("In % of the reference", c.PercentOfReference)
	limits("In % of the pair's mean", c.PercentOfPairMean)
	describeLine(p, "Trend on the pair's mean", c.BlandAltman.OnPairMean)
	describeLine(p, "Trend on the reference", c.BlandAltman.OnReference)
}

func describeEquivalence(p *page, c agreement.Comparison, marginShare float64) {
	verdict := func(equivalent schema.Null[bool]) string {
		switch {
		case !equivalent.Valid:
			return undefined
		case equivalent.Value:
			return "equivalent"
		}
		return "not shown equivalent"
	}
	paired := c.Equivalence
	unpaired := c.MeanEquivalence
	p.heading("Equivalence within " + number(schema.Known(100*marginShare)) + "% of the reference's mean")
	p.row("Paired difference", verdict(paired.Equivalent), "90% interval "+interval(paired.CI90),
		"margin "+number(paired.Margin), pValue(paired.P), paired.Reason)
	p.row("Test's mean", verdict(unpaired.Equivalent), "90% interval "+interval(unpaired.CI90),
		"region "+interval(unpaired.Region), unpaired.Reason)
}
