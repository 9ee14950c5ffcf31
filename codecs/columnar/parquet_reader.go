package columnar

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"

	"github.com/actibeam/actibeam/schema"
)

func scanParquet(r io.ReaderAt, size int64, layout schema.Layout, visit func(schema.Frame) error) error {
	file, err := parquet.OpenFile(r, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return fmt.Errorf("%w: %w", ErrNotTable, err)
	}
	frame := layout.NewFrame(int(min(file.NumRows(), frameRows)))
	for _, group := range file.RowGroups() {
		if err := scanRowGroup(group, layout, frame, visit); err != nil {
			return err
		}
	}
	return nil
}

func scanRowGroup(
	group parquet.RowGroup, layout schema.Layout, frame schema.Frame, visit func(schema.Frame) error,
) error {
	var readers []*columnReader
	for i, column := range layout.Columns {
		leaf, found := group.Schema().Lookup(column.Name)
		if !found {
			setNull(frame.Columns[i].Null)
			continue
		}
		if leaf.Node.Type().Kind() != parquetNode(layout.Name, column).Type().Kind() || leaf.MaxDefinitionLevel > 1 {
			return wrongType(column)
		}
		reader := &columnReader{column: i, kind: column.Kind, pages: group.ColumnChunks()[leaf.ColumnIndex].Pages()}
		defer reader.close()
		readers = append(readers, reader)
	}
	for left := int(group.NumRows()); left > 0; left -= frame.Rows {
		part := head(frame, min(left, frame.Rows))
		for _, reader := range readers {
			if err := reader.read(&part.Columns[reader.column]); err != nil {
				return fmt.Errorf("%w: %w", ErrNotTable, err)
			}
		}
		if err := visit(part); err != nil {
			return err
		}
	}
	return nil
}

// columnReader reads one column of a row group. parquet-go decodes each page, and the values are then
// copied in runs, since parquet-go's own readers take those of a column that may be null one at a time.
type columnReader struct {
	// column is the place in the frame.
	column int
	kind   schema.Kind
	pages  parquet.Pages

	page parquet.Page
	// rowsLeft counts the page's rows that have not been read. present has a 1 for each of them
	// that has a value and a 0 for each null, or is empty if the column can hold no null.
	rowsLeft int
	present  []byte
	// values holds those of the page, without its nulls, or else the entries of its dictionary.
	values schema.Cells
	// dictionary is nil unless the page has one. entries then says which entry each value is.
	dictionary parquet.Dictionary
	entries    []int32
	// taken counts the page's values that have been read.
	taken int
}

// read fills cells with the next rows.
func (r *columnReader) read(cells *schema.Cells) error {
	for row := 0; row < len(cells.Null); {
		if r.rowsLeft == 0 {
			if err := r.nextPage(); err != nil {
				return err
			}
			continue
		}
		length, isNull := r.nextRun(len(cells.Null) - row)
		nulls := cells.Null[row : row+length]
		if isNull {
			setNull(nulls)
		} else {
			clear(nulls)
			if !r.take(cells, row, row+length) {
				return errors.New("a page lacks some of its values")
			}
		}
		row += length
	}
	return nil
}

// nextRun moves past some rows of the page that are all null, or all have values. It takes no more than most.
func (r *columnReader) nextRun(most int) (length int, isNull bool) {
	length = min(most, r.rowsLeft)
	if len(r.present) > 0 {
		isNull = r.present[0] == 0
		if other := bytes.IndexByte(r.present[:length], r.present[0]^1); other >= 0 {
			length = other
		}
		r.present = r.present[length:]
	}
	r.rowsLeft -= length
	return length, isNull
}

// take puts the page's next values in the rows from one up to another. It reports whether the page had them.
func (r *columnReader) take(cells *schema.Cells, from, to int) bool {
	switch r.kind {
	case schema.KindText:
		return takeValues(r, cells.Texts[from:to], r.values.Texts)
	case schema.KindFloat:
		return takeValues(r, cells.Floats[from:to], r.values.Floats)
	}
	return takeValues(r, cells.Ints[from:to], r.values.Ints)
}

func takeValues[Value string | float64 | int64](r *columnReader, dst, values []Value) bool {
	first := r.taken
	r.taken += len(dst)
	if r.dictionary == nil {
		return copy(dst, values[first:]) == len(dst)
	}
	if r.taken > len(r.entries) {
		return false
	}
	for i, entry := range r.entries[first:r.taken] {
		if uint(entry) >= uint(len(values)) {
			return false
		}
		dst[i] = values[entry]
	}
	return true
}

func (r *columnReader) nextPage() (err error) {
	parquet.Release(r.page)
	if r.page, err = r.pages.ReadPage(); err != nil {
		return err
	}
	r.rowsLeft = int(r.page.NumValues())
	r.present = r.page.DefinitionLevels()
	r.taken = 0
	if len(r.present) > 0 && len(r.present) != r.rowsLeft {
		return errors.New("a page does not say which of its rows are null")
	}
	before := r.dictionary
	r.dictionary = r.page.Dictionary()
	if r.dictionary == nil {
		r.values = valuesOf(r.page, r.kind)
		return nil
	}
	if r.dictionary != before {
		r.values = valuesOf(r.dictionary.Page(), r.kind)
	}
	data := r.page.Data()
	r.entries = data.Int32()
	return nil
}

// valuesOf returns the values of a page, without its nulls. Numbers may share the page's memory.
func valuesOf(page parquet.Page, kind schema.Kind) (values schema.Cells) {
	data := page.Data()
	switch kind {
	case schema.KindFloat:
		values.Floats = data.Double()
	case schema.KindText:
		joined, offsets := data.ByteArray()
		for i := 1; i < len(offsets); i++ {
			values.Texts = append(values.Texts, string(joined[offsets[i-1]:offsets[i]]))
		}
	case schema.KindDate:
		for _, days := range data.Int32() {
			values.Ints = append(values.Ints, int64(days))
		}
	case schema.KindBool:
		for _, eight := range data.Boolean() {
			for bit := range 8 {
				values.Ints = append(values.Ints, int64(eight>>bit&1))
			}
		}
	default:
		values.Ints = data.Int64()
	}
	return values
}

func (r *columnReader) close() {
	parquet.Release(r.page)
	r.pages.Close()
}
