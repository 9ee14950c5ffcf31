package report

import (
	"math"
	"strings"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

func label(s string) cell { return cell{Text: clip(s), Prose: len(s) > 28} }

func count[N int | int64](n N) cell { return cell{Text: thousands(n), Numeric: true} }

func number(x schema.Float, decimals int) cell {
	return cell{Text: decimal(value(x), decimals), Numeric: true}
}

// withSpread is an estimate with its SD or standard error.
func withSpread(x, spread schema.Float, decimals int) cell {
	c := number(x, decimals)
	if x.Valid && spread.Valid {
		c.Detail = "(" + decimal(spread.Value, decimals) + ")"
	}
	return c
}

func interval(lower, upper schema.Float, decimals int) cell {
	if !lower.Valid || !upper.Valid {
		return cell{Text: unknown, Numeric: true}
	}
	return cell{Text: decimal(lower.Value, decimals) + " to " + decimal(upper.Value, decimals), Numeric: true}
}

func withInterval(x, lower, upper schema.Float, decimals int) cell {
	c := number(x, decimals)
	if x.Valid && lower.Valid && upper.Valid {
		c.Detail = "(" + interval(lower, upper, decimals).Text + ")"
	}
	return c
}

func probability(p schema.Float) cell {
	if p.Valid && p.Value < 0.001 {
		return cell{Text: "<0.001", Numeric: true}
	}
	return number(p, 3)
}

func yesNo(answer schema.Null[bool]) cell {
	switch {
	case !answer.Valid:
		return label(unknown)
	case answer.Value:
		return label("yes")
	}
	return label("no")
}

// shaded darkens a cell by a share from 0 to 1.
func shaded(c cell, share schema.Float) cell {
	c.Shade = int(math.Round(5 * min(max(share.Or(0), 0), 1)))
	return c
}

// named is a cell for a name from the tables.
func named[Name ~string](name Name) cell { return label(capital(words(name))) }

func clockCell(hour schema.Float) cell {
	return cell{Text: choose(hour.Valid, chart.Clock(hour.Value), unknown), Numeric: true}
}

func fileCell(r schema.Recording) cell {
	return label(r.Path[strings.LastIndexAny(r.Path, `/\`)+1:])
}
