// Package terminal holds the ways in which every command prints: text, columns and JSON.
package terminal

import (
	"encoding/json"
	"io"
	"strings"
	"text/tabwriter"
	"unicode"
)

// Printable keeps a user's text on one line, and from steering a terminal.
// A line end or a tab becomes a space, and any other control character a question mark.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case !unicode.IsControl(r):
			return r
		case unicode.IsSpace(r):
			return ' '
		}
		return '?'
	}, text)
}

// Columns returns a writer that lines up the cells of its lines, which tabs part. Flush it at the end.
func Columns(w io.Writer) *tabwriter.Writer {
	const gap = 2
	return tabwriter.NewWriter(w, 0, 0, gap, ' ', 0)
}

// WriteJSON prints a value as indented JSON.
func WriteJSON[Value any](w io.Writer, value Value) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
