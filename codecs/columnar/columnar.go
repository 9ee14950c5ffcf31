// Package columnar writes and reads the output tables as Parquet or Arrow IPC.
// Both take their schema from a [schema.Layout] and hold the same values.
package columnar

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/actibeam/actibeam/schema"
)

// Format is a file format for tables. It is also the files' extension.
type Format string

// The formats.
const (
	Parquet Format = "parquet"
	Arrow   Format = "arrow"
)

const (
	// frameRows is the most rows that are converted at a time.
	frameRows = 4096
	// smallFileBytes is the size up to which a file is read at once, and not a few bytes for each column.
	smallFileBytes = 128 << 10
)

// ErrNotTable is returned for a file that is neither Parquet nor Arrow IPC, or is damaged.
var ErrNotTable = errors.New("not a readable Parquet or Arrow file")

// Validate checks that the format is known.
func (f Format) Validate() error {
	if f != Parquet && f != Arrow {
		return fmt.Errorf("%q is not a format: use parquet or arrow", string(f))
	}
	return nil
}

// Writer writes one file of one table.
type Writer interface {
	// Write adds rows. The caller may reuse the frame afterwards.
	Write(schema.Frame) error
	// Close ends the file. It does not close the underlying writer.
	Close() error
}

// NewWriter starts a file. One that gets no rows still has the table's columns.
func NewWriter(w io.Writer, format Format, layout schema.Layout) (Writer, error) {
	if err := format.Validate(); err != nil {
		return nil, err
	}
	if format == Arrow {
		return newArrowWriter(w, layout)
	}
	return newParquetWriter(w, layout)
}

// Scan reads a file of either format and calls visit with a few thousand rows
// at a time; the frame is reused after visit returns. Columns are matched by
// name, and only the layout's are read. One that the file lacks is null.
func Scan(r io.ReaderAt, size int64, layout schema.Layout, visit func(schema.Frame) error) error {
	if size > 0 && size <= smallFileBytes {
		whole := make([]byte, size)
		if n, err := r.ReadAt(whole, 0); n < len(whole) {
			return fmt.Errorf("%w: %w", ErrNotTable, err)
		}
		r = bytes.NewReader(whole)
	}
	var magic [4]byte
	if _, err := r.ReadAt(magic[:], 0); err != nil {
		return fmt.Errorf("%w: %w", ErrNotTable, err)
	}
	switch string(magic[:]) {
	case "PAR1":
		return scanParquet(r, size, layout, visit)
	case "ARRO":
		return scanArrow(r, size, layout, visit)
	}
	return ErrNotTable
}

func wrongType(column schema.Column) error {
	return fmt.Errorf("%w: column %s is not of type %s", ErrNotTable, column.Name, column.Kind)
}

func setNull(nulls []bool) {
	for i := range nulls {
		nulls[i] = true
	}
}

// head returns the first rows of a frame, sharing its memory.
func head(frame schema.Frame, rows int) schema.Frame {
	part := schema.Frame{Table: frame.Table, Rows: rows, Columns: make([]schema.Cells, len(frame.Columns))}
	for i, c := range frame.Columns {
		part.Columns[i] = schema.Cells{
			Null:   c.Null[:rows],
			Texts:  c.Texts[:min(rows, len(c.Texts))],
			Floats: c.Floats[:min(rows, len(c.Floats))],
			Ints:   c.Ints[:min(rows, len(c.Ints))],
		}
	}
	return part
}

// validText replaces bytes that are not UTF-8, as a file's name may hold:
// DuckDB refuses a whole file for one of them. It remembers the last answer,
// since columns repeat their text.
type validText struct {
	given string
	valid []byte
}

func (v *validText) of(text string) []byte {
	if text != v.given || v.valid == nil {
		v.given = text
		v.valid = bytes.ToValidUTF8([]byte(text), []byte("\uFFFD"))
	}
	return v.valid
}
