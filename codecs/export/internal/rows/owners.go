package rows

import (
	"bytes"
	"fmt"
)

// SeveralOwners returns the error for a file in which one of [Columns.Owners] changes.
func SeveralOwners(column string) error {
	return fmt.Errorf("its column %q changes, so it holds several recordings: "+
		"give each person and device a file of its own", column)
}

// owners has, by its place, the first value of each of [Columns.Owners] that was not empty.
type owners [][]byte

// changes reports whether a value differs from its column's first. An empty value differs from none.
func (o owners) changes(column int, value []byte) bool {
	if len(o[column]) == 0 {
		o[column] = bytes.Clone(value)
	}
	return len(value) > 0 && !bytes.Equal(value, o[column])
}
