package stats

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/harmonize/spm"
	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/schema"
)

// spmResult is the output of the spm command.
type spmResult struct {
	GroupA string `json:"group_a"`
	GroupB string `json:"group_b"`
	NA     int    `json:"n_a"`
	NB     int    `json:"n_b"`
	Nodes  int    `json:"nodes"`
	spm.Inference
	spm.Map
}

// spmCommand returns the command that compares two groups of curves.
func spmCommand() *cobra.Command {
	var (
		test      string
		alpha     float64
		oneTailed bool
	)
	cmd := &cobra.Command{
		Use:   "spm FILE",
		Short: "Compare two groups of curves by statistical parametric mapping",
		Long: `Find where two groups of curves differ, as spm1d does.

The table has a row for each curve, with the columns group, participant, and
q0, q1, ... for its nodes. If no column is so named, all the others are the nodes.
The contrast is the group whose name sorts first minus the other. The test is
paired, unless no participant is in both groups.`,
		Example: `  runlocal stats spm curves.csv
  runlocal stats spm curves.csv --test two_sample_equal_variance --alpha 0.01 --json`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case !(alpha >= 1e-6 && alpha <= 0.5):
				return exit.With(exit.WrongInput, fmt.Errorf("--alpha is %g: it must be from 1e-06 to 0.5", alpha))
			case !slices.Contains([]spm.Test{"", spm.Paired, spm.EqualVariance, spm.UnequalVariance}, spm.Test(test)):
				return exit.With(exit.WrongInput, fmt.Errorf("--test is %q: use %s", test, cmd.Flag("test").Usage))
			}
			groups, err := readCurves(cmd, args[0])
			if err != nil {
				return err
			}
			result, err := mapCurves(groups, spm.Test(test))
			if err != nil {
				return exit.With(exit.WrongInput, fmt.Errorf("%s: %w", args[0], err))
			}
			result.Inference = result.Infer(alpha, !oneTailed)
			return write(cmd, result, result.describe)
		},
	}
	cmd.Flags().StringVar(&test, "test", "", "paired, two_sample_equal_variance or two_sample_unequal_variance")
	cmd.Flags().Float64Var(&alpha, "alpha", 0.05, "significance level")
	cmd.Flags().BoolVar(&oneTailed, "one-tailed", false, "look only for places where the first group is higher")
	cmd.Flags().String("group", "group", "column that names each curve's group")
	addTableFlags(cmd)
	addJSONFlag(cmd)
	return cmd
}

// curveGroup holds curves by participant.
type curveGroup map[string][]float64

func readCurves(cmd *cobra.Command, path string) (map[string]curveGroup, error) {
	groups := map[string]curveGroup{}
	var nodes []int
	columns := []table.Column{namedColumn(cmd, "group", "site", "condition"), table.ParticipantColumn}
	return groups, readRows(cmd, path, columns, func(r *table.Reader, at []int) {
		if nodes == nil {
			nodes = nodeColumns(r.Header(), at)
		}
		name := strings.ToLower(r.ID(at[0]))
		id := r.ID(at[1])
		curve := make([]float64, len(nodes))
		for i, column := range nodes {
			if r.Require(column) {
				curve[i] = r.Float(column).Value
			}
		}
		if groups[name] == nil {
			groups[name] = curveGroup{}
		}
		if groups[name][id] != nil {
			r.Problem(at[1], "already has a curve in group %q", name)
		}
		groups[name][id] = curve
	})
}

// nodeColumns returns the columns q0, q1, ... by their numbers, or else all that have a name and are not taken.
func nodeColumns(header []string, taken []int) []int {
	var others []int
	numbers := map[int]int{}
	for column, name := range header {
		if name == "" || slices.Contains(taken, column) {
			continue
		}
		others = append(others, column)
		if digits, ok := strings.CutPrefix(cell.Key(name), "q"); ok {
			if n, err := strconv.Atoi(digits); err == nil {
				numbers[column] = n
			}
		}
	}
	if len(numbers) == 0 {
		return others
	}
	return slices.SortedFunc(maps.Keys(numbers), func(a, b int) int {
		return cmp.Or(cmp.Compare(numbers[a], numbers[b]), a-b)
	})
}

func mapCurves(groups map[string]curveGroup, test spm.Test) (result spmResult, err error) {
	names := slices.Sorted(maps.Keys(groups))
	if len(names) != 2 {
		return result, fmt.Errorf("SPM compares two groups, and the table has %d: %.80q",
			len(names), names[:min(len(names), 10)])
	}
	var (
		curves      [2]spm.Curves
		differences spm.Curves
		unpaired    []string
	)
	for side, name := range names {
		for _, id := range slices.Sorted(maps.Keys(groups[name])) {
			curve := groups[name][id]
			other := groups[names[1-side]][id]
			curves[side].Add(curve)
			if result.Nodes = len(curve); other == nil {
				unpaired = append(unpaired, id)
			} else if side == 0 {
				differences.Add(floats.SubTo(make([]float64, len(curve)), curve, other))
			}
		}
	}
	result.GroupA = names[0]
	result.GroupB = names[1]
	result.NA = curves[0].Count()
	result.NB = curves[1].Count()
	switch paired := test == spm.Paired || test == "" && differences.Count() > 0; {
	case result.Nodes < 2:
		err = spm.ErrTooFewNodes
	case paired && len(unpaired) > 0:
		err = fmt.Errorf("%d participants, such as %q, are in one group only: "+
			"remove them, or choose a two-sample test with --test", len(unpaired), unpaired[0])
	case paired:
		result.Map, err = spm.PairedT(differences)
	default:
		result.Map, err = spm.TwoSampleT(curves[0], curves[1], test == spm.EqualVariance)
	}
	return result, err
}

func (r spmResult) describe(p *page) {
	show := func(x float64) string { return number(schema.Finite(x)) }
	tails := "one-tailed"
	if r.TwoTailed {
		tails = "two-tailed"
	}
	p.heading(fmt.Sprintf("%q (%d curves) minus %q (%d), at %d nodes counted from 0",
		r.GroupA, r.NA, r.GroupB, r.NB, r.Nodes))
	p.row("Test", string(r.Test))
	p.row("Degrees of freedom", show(r.DF))
	p.row("Smoothness (FWHM)", show(r.FWHM)+" nodes")
	p.row("Range of t", show(slices.Min(r.T))+" to "+show(slices.Max(r.T)))
	p.row("Threshold", fmt.Sprintf("%s, %s at %g", show(r.Threshold), tails, r.Alpha))
	if !r.Reject {
		p.heading("No cluster: t never passes the threshold.")
		return
	}
	p.heading("Clusters, as a set " + pValue(schema.Finite(r.PSet)))
	for _, cluster := range r.Clusters {
		higher := r.GroupA
		if cluster.Sign < 0 {
			higher = r.GroupB
		}
		p.row("Nodes "+show(cluster.Start)+" to "+show(cluster.End), strconv.Quote(higher)+" is higher",
			pValue(schema.Finite(cluster.P)))
	}
}
