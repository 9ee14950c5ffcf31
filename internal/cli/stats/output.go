package stats

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/actibeam/actibeam/internal/cli/terminal"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// addJSONFlag gives a subcommand the flag that [write] obeys.
func addJSONFlag(cmd *cobra.Command) {
	cmd.Flags().Bool("json", false, "print JSON at full precision instead of text")
}

// write prints result as JSON under --json, and otherwise the page that describe fills.
func write[Result any](cmd *cobra.Command, result Result, describe func(*page)) error {
	asJSON, err := cmd.Flags().GetBool("json")
	if err != nil {
		return err
	}
	if asJSON {
		return terminal.WriteJSON(cmd.OutOrStdout(), result)
	}
	var p page
	describe(&p)
	return p.writeTo(cmd.OutOrStdout())
}

// page is readable output: headings, each over rows whose cells line up.
type page struct {
	lines []string
}

func (p *page) heading(text string) {
	if len(p.lines) > 0 {
		p.lines = append(p.lines, "")
	}
	p.lines = append(p.lines, text)
}

// row adds a line of cells. Empty cells at its end, such as an absent reason, are dropped.
func (p *page) row(cells ...string) {
	p.lines = append(p.lines, "  "+strings.TrimRight(strings.Join(cells, "\t"), "\t"))
}

func (p *page) writeTo(w io.Writer) error {
	aligned := terminal.Columns(w)
	if _, err := fmt.Fprintln(aligned, strings.Join(p.lines, "\n")); err != nil {
		return err
	}
	return aligned.Flush()
}

const undefined = "undefined"

// number shows four significant digits, or every digit before the point.
func number(x schema.Float) string {
	switch {
	case !x.Valid:
		return undefined
	case math.Abs(x.Value) >= 1000 && math.Abs(x.Value) < 1e12:
		return strconv.FormatFloat(x.Value, 'f', 0, 64)
	}
	return strconv.FormatFloat(x.Value, 'g', 4, 64)
}

// interval shows "lower to upper".
func interval(i agreement.Interval) string {
	if !i.Lower().Valid || !i.Upper().Valid {
		return undefined
	}
	return number(i.Lower()) + " to " + number(i.Upper())
}

// pValue shows "p = 0.032" or "p < 0.0001".
func pValue(p schema.Float) string {
	switch {
	case !p.Valid:
		return "p " + undefined
	case p.Value < 1e-4:
		return "p < 0.0001"
	}
	return "p = " + strconv.FormatFloat(p.Value, 'g', 2, 64)
}
