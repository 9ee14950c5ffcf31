package report

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/actibeam/actibeam/schema"
)

const unknown = "–"

// value is a number for a chart, which leaves NaN out.
func value(x schema.Float) float64 { return x.Or(math.NaN()) }

// decimal writes a number with a true minus sign, and never as −0.
func decimal(x float64, decimals int) string {
	if !schema.Finite(x).Valid {
		return unknown
	}
	digits := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	if x < 0 && strings.Trim(digits, "0.") != "" {
		return "−" + digits
	}
	return digits
}

// plain writes a setting or a threshold with no more decimals than it needs.
func plain(x float64) string {
	return strings.TrimSuffix(strings.TrimRight(decimal(x, 3), "0"), ".")
}

// thousands writes a count as 12,345.
func thousands[N int | int64](n N) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// counted writes a count with its noun, such as "3 files".
func counted(n int, noun string) string { return thousands(n) + " " + plural(n, noun) }

func plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

// listed joins words as "a, b and c".
func listed(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}

func capital(s string) string {
	letters := []rune(s)
	if len(letters) > 0 {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return string(letters)
}

// clip shortens text from a user's file, which may have any length.
func clip(s string) string {
	if len(s) <= maxTextLength {
		return s
	}
	return strings.ToValidUTF8(s[:maxTextLength], "") + "…"
}

// fileName joins words into a name that is safe on every system.
func fileName(words []string) string {
	return strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-') {
			return unicode.ToLower(r)
		}
		return '_'
	}, clip(strings.Join(words, "-")))
}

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

// groups splits rows by a key, in the order in which the keys first appear.
func groups[Row any, Key comparable](rows []Row, key func(Row) Key) [][]Row {
	var all [][]Row
	places := map[Key]int{}
	for _, row := range rows {
		place, seen := places[key(row)]
		if !seen {
			place, places[key(row)] = len(all), len(all)
			all = append(all, nil)
		}
		all[place] = append(all[place], row)
	}
	return all
}

// where returns the rows that pass a test.
func where[Row any](rows []Row, keep func(Row) bool) []Row {
	return slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return !keep(row) })
}

// distinct lists the values that rows have, in order of first appearance.
func distinct[Row any, Key comparable](rows []Row, key func(Row) Key) []Key {
	var keys []Key
	for _, group := range groups(rows, key) {
		keys = append(keys, key(group[0]))
	}
	return keys
}

// thinned returns up to n items, evenly spaced, with the first and the last.
func thinned[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	kept := make([]T, n)
	for i := range kept {
		kept[i] = items[i*(len(items)-1)/(n-1)]
	}
	return kept
}

// choose picks one of two wordings.
func choose(condition bool, then, otherwise string) string {
	if condition {
		return then
	}
	return otherwise
}
