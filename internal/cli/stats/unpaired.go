package stats

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// twoGroups compares a with b, which are the groups in alphabetical order.
type twoGroups struct {
	A      string          `json:"group_a"`
	B      string          `json:"group_b"`
	NA     float64         `json:"n_a"`
	NB     float64         `json:"n_b"`
	Pooled agreement.TTest `json:"t_pooled"`
	Welch  agreement.TTest `json:"t_welch"`
}

func compareGroups(cmd *cobra.Command, path string) error {
	groups := map[string]agreement.Sample{}
	var complete, incomplete int
	columns := []table.Column{{Name: "group", Required: true}, {Name: "value", Required: true}}
	err := readRows(cmd, path, columns, func(r *table.Reader, at []int) {
		value := measurement(r, at[1])
		if !value.Valid || r.Missing(at[0]) {
			incomplete++
			return
		}
		name := strings.ToLower(r.Text(at[0]))
		group := groups[name]
		group.Add(value.Value)
		groups[name] = group
		complete++
	})
	if err != nil {
		return err
	}
	if err := checkComplete(cmd, path, complete, incomplete); err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(groups))
	if len(names) != 2 {
		return exit.With(exit.WrongInput,
			fmt.Errorf("%s must have two groups, but has %d: %q", path, len(names), names[:min(len(names), 10)]))
	}
	a := groups[names[0]]
	b := groups[names[1]]
	result := twoGroups{names[0], names[1], a.N, b.N, agreement.Pooled(a, b), agreement.Welch(a, b)}
	return write(cmd, result, func(p *page) {
		p.heading("Two independent groups")
		for _, name := range names {
			p.row(name, "n = "+number(schema.Known(groups[name].N)), "mean "+number(groups[name].Mean()),
				"SD "+number(groups[name].SD()))
		}
		p.heading("Mean of " + names[0] + " minus mean of " + names[1] + ", with its 95% interval")
		describeTTest(p, "Pooled", result.Pooled)
		describeTTest(p, "Welch", result.Welch)
	})
}

type boundedR2 struct {
	N      float64            `json:"n"`
	R2     float64            `json:"printed_r2"`
	Fisher agreement.Interval `json:"fisher_ci95"`
}

func boundR2(cmd *cobra.Command, path string) error {
	var rows []boundedR2
	incomplete := 0
	columns := []table.Column{{Name: "n", Required: true}, {Name: "r2", Required: true}}
	err := readRows(cmd, path, columns, func(r *table.Reader, at []int) {
		switch n, r2 := r.Float(at[0]), r.Float(at[1]); {
		case !n.Valid || !r2.Valid:
			incomplete++
		case n.Value < 4 || n.Value != math.Trunc(n.Value):
			r.Problem(at[0], "is not a whole number of at least 4")
		case r2.Value < 0 || r2.Value > 1:
			r.Problem(at[1], "is not between 0 and 1")
		default:
			squared := agreement.PearsonOf(math.Sqrt(r2.Value), n.Value).Squared()
			rows = append(rows, boundedR2{n.Value, r2.Value, squared.CI95})
		}
	})
	if err != nil {
		return err
	}
	if err := checkComplete(cmd, path, len(rows), incomplete); err != nil {
		return err
	}
	return write(cmd, map[string][]boundedR2{"rows": rows}, func(p *page) {
		p.heading("r squared, with the squared ends of Fisher's 95% interval of r")
		for _, row := range rows {
			p.row("n = "+number(schema.Known(row.N)), number(schema.Known(row.R2)), interval(row.Fisher))
		}
	})
}
