// Package phrase words the counts and lists that messages have in common.
package phrase

import (
	"fmt"
	"strings"
)

// Count writes a number with its noun, as "1 file" or "2 files".
func Count(n int, noun string) string { return fmt.Sprintf("%d %s", n, Plural(n, noun)) }

// Plural returns the form of a regular noun that goes with a number.
func Plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

// FirstFew joins up to most items with commas and counts the rest, as in "a, b and 3 more".
func FirstFew(items []string, most int) string {
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}
