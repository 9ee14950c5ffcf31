// Package cell reads single values as people type them and spreadsheets save
// them: numbers, dates, times of day, sites and the names of columns.
//
// The parsers take text that has been through [Clean]. Their errors are
// predicates, such as "is not a number", to follow the value in a message.
package cell

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// Clean trims a value, drops invisible characters, turns every kind of space
// into the plain one and composes accents, so that text that looks alike is alike.
func Clean(s string) string {
	if plain(s) {
		return strings.TrimSpace(s)
	}
	return strings.TrimSpace(norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), r == '\ufeff', r == '\u200b', r == '\u200e', r == '\u200f', r == '\u00ad':
			return -1
		}
		return r
	}, s)))
}

func plain(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// fold replaces typographic and full-width characters with their plain forms.
func fold(s string) string {
	if plain(s) {
		return s
	}
	return strings.Map(func(r rune) rune {
		if r == '−' || unicode.Is(unicode.Pd, r) {
			return '-'
		}
		return r
	}, norm.NFKC.String(s))
}

// Key reduces a name to its letters and digits in lower case, without accents,
// so that "Height (cm)" and "height_cm" have the same key.
func Key(name string) string {
	if !plain(name) {
		name = norm.NFKD.String(name)
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// Missing reports whether a value is one of the usual ways to write that there is none.
func Missing(s string) bool {
	if s == "" {
		return true
	}
	if len(s) > 14 || s[0] >= '0' && s[0] <= '9' {
		return false
	}
	switch strings.ToLower(fold(s)) {
	case "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan", "nat", "null", "#null!", "none", "nil", "missing",
		"unknown", "not known", "not available", "not recorded", "not measured", ".", "-", "--", "---", "?", `\n`:
		return true
	}
	return false
}

// Nearest returns the known name that word is most likely a misspelling or a part of, or "".
func Nearest(word string, known []string) string {
	key := Key(word)
	if key == "" || len(key) > 100 {
		return ""
	}
	allowed := max(1, utf8.RuneCountInString(key)/3)
	if len(key) >= 4 {
		allowed = max(2, allowed) // Two letters swapped.
	}
	best := ""
	least := allowed + 2
	for _, name := range known {
		other := Key(name)
		distance := levenshtein.ComputeDistance(key, other)
		if distance > allowed {
			if min(len(key), len(other)) < 3 || !strings.Contains(key, other) && !strings.Contains(other, key) {
				continue
			}
			distance = allowed + 1
		}
		if distance < least {
			best = name
			least = distance
		}
	}
	return best
}

// Escape puts an apostrophe before text that a spreadsheet would take for a formula.
func Escape(s string) string {
	if formula(strings.TrimLeft(s, "'")) {
		return "'" + s
	}
	return s
}

// Unescape undoes [Escape]. It also reads ="007", by which a CSV file keeps a spreadsheet from making a number of text.
func Unescape(s string) string {
	switch {
	case len(s) < 2:
	case s[0] == '\'' && formula(strings.TrimLeft(s, "'")):
		return s[1:]
	case s[0] == '=' && s[1] == '"' && len(s) > 2 && strings.IndexByte(s[2:], '"') == len(s)-3:
		return s[2 : len(s)-1]
	}
	return s
}

func formula(s string) bool { return s != "" && strings.IndexByte("=+-@", s[0]) >= 0 }
