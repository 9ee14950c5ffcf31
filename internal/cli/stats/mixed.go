package stats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/harmonize/mixed"
	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/schema"
)

// mixedFit is the output of the mixed command.
type mixedFit struct {
	N        int      `json:"n"`
	Groups   int      `json:"groups"`
	Response string   `json:"response"`
	Group    string   `json:"group"`
	Name     string   `json:"model"`
	Formula  string   `json:"formula"`
	Method   string   `json:"method"`
	Terms    []string `json:"terms"`
	mixed.Model
	GroupIDs []string `json:"group_ids"`
}

// mixedCommand returns the command that fits a mixed model.
func mixedCommand() *cobra.Command {
	var (
		fit         mixedFit
		randomSlope bool
	)
	cmd := &cobra.Command{
		Use:   "mixed FILE --response COLUMN --predictor COLUMN",
		Short: "Fit a linear mixed model, with a random intercept for each participant",
		Long: `Fit a linear mixed model as lme4 does, with the within, between and overall
R squared of Stata's xtreg.

The table has a row for each observation. Rows with a missing value are left out.
A predictor is a column, or sqrt(COLUMN).`,
		Example: `  runlocal stats mixed windows.csv --response nondominant --predictor dominant --group participant
  runlocal stats mixed windows.csv --response wrist --predictor hip --random-slope --method ml --json`,
		Args: oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch fit.Method = strings.ToUpper(fit.Method); {
			case fit.Response == "" || len(fit.Terms) == 0:
				return exit.With(exit.WrongInput, errors.New("name the columns with --response and --predictor"))
			case fit.Method != "REML" && fit.Method != "ML":
				return exit.With(exit.WrongInput, fmt.Errorf("--method is %s: use reml or ml", fit.Method))
			}
			groups, err := fit.read(cmd, args[0])
			if err != nil {
				return err
			}
			options := mixed.Options{ML: fit.Method == "ML", RandomSlope: randomSlope}
			if fit.Model, err = mixed.Fit(groups, options); err != nil {
				return exit.With(exit.WrongInput, fmt.Errorf("%s: %w", args[0], err))
			}
			fit.label(randomSlope)
			return write(cmd, fit, fit.describe)
		},
	}
	cmd.Flags().StringVar(&fit.Response, "response", "", "column to predict")
	cmd.Flags().StringSliceVar(&fit.Terms, "predictor", nil, "column to predict it from; repeat the flag for several")
	cmd.Flags().StringVar(&fit.Group, "group", "participant", "column that names the participant")
	cmd.Flags().StringVar(&fit.Method, "method", "reml", "reml or ml")
	cmd.Flags().BoolVar(&randomSlope, "random-slope", false, "give each participant a slope on the first predictor")
	addTableFlags(cmd)
	addJSONFlag(cmd)
	return cmd
}

// underRoot returns the column that a term reads, and whether the term is its square root.
func underRoot(term string) (string, bool) {
	if inner, ok := strings.CutPrefix(term, "sqrt("); ok && strings.HasSuffix(inner, ")") {
		return strings.TrimSuffix(inner, ")"), true
	}
	return term, false
}

// read sums the rows by group, in the order in which the groups first occur.
func (f *mixedFit) read(cmd *cobra.Command, path string) ([]mixed.Group, error) {
	columns := []table.Column{
		namedColumn(cmd, "group", append([]string{"participant_id"}, table.ParticipantColumn.Aliases...)...),
	}
	terms := append([]string{f.Response}, f.Terms...)
	for _, term := range terms {
		name, _ := underRoot(term)
		if !slices.ContainsFunc(columns, func(c table.Column) bool { return c.Name == name }) {
			columns = append(columns, table.Column{Name: name, Required: true})
		}
	}
	var groups []mixed.Group
	places := map[string]int{}
	values := make([]float64, len(terms))
	incomplete := 0
	err := readRows(cmd, path, columns, func(r *table.Reader, at []int) {
		id := r.ID(at[0])
		for i, term := range terms {
			values[i] = termValue(r, term)
		}
		if slices.ContainsFunc(values, math.IsNaN) {
			incomplete++
			return
		}
		if _, seen := places[id]; !seen {
			places[id] = len(groups)
			groups = append(groups, mixed.Group{})
			f.GroupIDs = append(f.GroupIDs, id)
		}
		groups[places[id]].Add(values[0], values[1:]...)
		f.N++
	})
	if err != nil {
		return nil, err
	}
	return groups, checkComplete(cmd, path, f.N, incomplete)
}

// termValue is NaN if the value is missing or wrong.
func termValue(r *table.Reader, term string) float64 {
	name, root := underRoot(term)
	column := r.Index(name)
	value := r.Float(column).Or(math.NaN())
	if !root {
		return value
	}
	if value < 0 {
		r.Problem(column, "is negative, so it has no square root")
	}
	return math.Sqrt(value)
}

func (f *mixedFit) label(randomSlope bool) {
	random := "1"
	if f.Name = "intercept"; randomSlope {
		f.Name = "intercept_slope"
		random = "1 + " + f.Terms[0]
	}
	f.Formula = fmt.Sprintf("%s ~ %s + (%s | %s)", f.Response, strings.Join(f.Terms, " + "), random, f.Group)
	f.Groups = len(f.GroupIDs)
	f.Terms = append([]string{"(Intercept)"}, f.Terms...)
}

func (f *mixedFit) describe(p *page) {
	p.heading(fmt.Sprintf("%s, by %s, on %d rows in %d groups", f.Formula, f.Method, f.N, f.Groups))
	p.row("Log-likelihood", number(f.LogLikelihood))
	if f.Reason != "" {
		p.heading(f.Reason)
	}
	p.heading("Fixed effects")
	for i, term := range f.Terms {
		var se schema.Float
		if f.SE != nil {
			se = schema.Finite(f.SE[i])
		}
		p.row(term, number(schema.Finite(f.Fixed[i])), "SE "+number(se))
	}
	p.heading("Variances")
	p.row("Intercepts", number(f.VarIntercept))
	if f.VarSlope.Valid {
		p.row("Slopes", number(f.VarSlope))
		p.row("Covariance of the two", number(f.CovInterceptSlope))
	}
	p.row("Residual", number(f.VarResidual))
	p.heading("R squared")
	p.row("Within groups", number(f.R2.Within))
	p.row("Between groups", number(f.R2.Between))
	p.row("Overall", number(f.R2.Overall))
}
