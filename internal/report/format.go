package report

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/actibeam/actibeam/internal/phrase"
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
func counted(n int, noun string) string { return thousands(n) + " " + phrase.Plural(n, noun) }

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

// choose picks one of two wordings.
func choose(condition bool, then, otherwise string) string {
	if condition {
		return then
	}
	return otherwise
}

func dayName(date schema.Date) string { return date.UTC().Format("Mon\u00a02\u00a0Jan") }

func longDayName(date schema.Date) string { return date.UTC().Format("Monday 2 January 2006") }
