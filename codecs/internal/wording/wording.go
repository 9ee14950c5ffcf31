// Package wording words the notices that tables of samples and tables of epochs share.
package wording

import (
	"fmt"

	"github.com/actibeam/actibeam/internal/phrase"
)

// The topics of those notices.
const (
	TopicUnusedColumns = "unused_columns"
	TopicEmptyColumns  = "empty_columns"
)

const (
	// mostNames is above the width of the other programs' tables, so that all of their columns are named.
	mostNames   = 150
	mostLetters = 60
)

// Unused returns the sentence that names the columns which are not read.
func Unused(names []string) string { return Columns(names) + " not used." }

// Columns returns the start of a sentence about columns, as in `The columns "a", "b" are`.
func Columns(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = fmt.Sprintf("%.*q", mostLetters, name)
	}
	if len(names) == 1 {
		return "The column " + quoted[0] + " is"
	}
	return "The columns " + phrase.FirstFew(quoted, mostNames) + " are"
}
