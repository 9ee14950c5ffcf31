package columnar

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/actibeam/actibeam/schema"
)

var arrowTypes = [...]arrow.DataType{
	schema.KindText:  arrow.BinaryTypes.String,
	schema.KindFloat: arrow.PrimitiveTypes.Float64,
	schema.KindInt:   arrow.PrimitiveTypes.Int64,
	schema.KindBool:  arrow.FixedWidthTypes.Boolean,
	schema.KindTime:  &arrow.TimestampType{Unit: arrow.Microsecond, TimeZone: "UTC"},
	schema.KindDate:  arrow.FixedWidthTypes.Date32,
}

// positionWriter answers the one seek that Arrow's file writer makes, for its position.
type positionWriter struct {
	w        io.Writer
	position int64
}

func (p *positionWriter) Write(data []byte) (int, error) {
	n, err := p.w.Write(data)
	p.position += int64(n)
	return n, err
}

func (p *positionWriter) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return p.position, nil
}

type arrowWriter struct {
	file    *ipc.FileWriter
	builder *array.RecordBuilder
	pending int // rows in the builder
}

func newArrowWriter(w io.Writer, layout schema.Layout) (Writer, error) {
	fields := make([]arrow.Field, len(layout.Columns))
	for i, column := range layout.Columns {
		fields[i] = arrow.Field{Name: column.Name, Type: arrowTypes[column.Kind], Nullable: true}
	}
	columns := arrow.NewSchema(fields, nil)
	file, err := ipc.NewFileWriter(&positionWriter{w: w}, ipc.WithSchema(columns), ipc.WithZstd())
	return &arrowWriter{file: file, builder: array.NewRecordBuilder(memory.DefaultAllocator, columns)}, err
}

func (w *arrowWriter) Write(frame schema.Frame) error {
	for i, builder := range w.builder.Fields() {
		appendCells(builder, &frame.Columns[i])
	}
	if w.pending += frame.Rows; w.pending < 4*frameRows {
		return nil
	}
	return w.flush()
}

func (w *arrowWriter) flush() error {
	if w.pending == 0 {
		return nil
	}
	w.pending = 0
	record := w.builder.NewRecord()
	defer record.Release()
	return w.file.Write(record)
}

func (w *arrowWriter) Close() error {
	defer w.builder.Release()
	return errors.Join(w.flush(), w.file.Close())
}

func appendCells(builder array.Builder, cells *schema.Cells) {
	var text validText
	builder.Reserve(len(cells.Null))
	for row, null := range cells.Null {
		if null {
			builder.AppendNull()
			continue
		}
		switch b := builder.(type) {
		case *array.Float64Builder:
			b.Append(cells.Floats[row])
		case *array.StringBuilder:
			b.BinaryBuilder.Append(text.of(cells.Texts[row]))
		case *array.Int64Builder:
			b.Append(cells.Ints[row])
		case *array.BooleanBuilder:
			b.Append(cells.Ints[row] != 0)
		case *array.TimestampBuilder:
			b.Append(arrow.Timestamp(cells.Ints[row]))
		case *array.Date32Builder:
			b.Append(arrow.Date32(cells.Ints[row]))
		}
	}
}

func fromArray(cells *schema.Cells, values arrow.Array, from int) {
	var text string
	for row := range cells.Null {
		i := from + row
		if cells.Null[row] = values.IsNull(i); cells.Null[row] {
			continue
		}
		switch a := values.(type) {
		case *array.Float64:
			cells.Floats[row] = a.Value(i)
		case *array.String:
			if a.Value(i) != text {
				text = strings.Clone(a.Value(i))
			}
			cells.Texts[row] = text
		case *array.Int64:
			cells.Ints[row] = a.Value(i)
		case *array.Boolean:
			if cells.Ints[row] = 0; a.Value(i) {
				cells.Ints[row] = 1
			}
		case *array.Timestamp:
			cells.Ints[row] = int64(a.Value(i))
		case *array.Date32:
			cells.Ints[row] = int64(a.Value(i))
		}
	}
}

func scanArrow(r io.ReaderAt, size int64, layout schema.Layout, visit func(schema.Frame) error) error {
	file, err := ipc.NewFileReader(io.NewSectionReader(r, 0, size))
	if err != nil {
		return fmt.Errorf("%w: %w", ErrNotTable, err)
	}
	defer file.Close()
	var frame schema.Frame
	for i := range file.NumRecords() {
		record, err := file.Record(i)
		if err != nil {
			return fmt.Errorf("%w: %w", ErrNotTable, err)
		}
		if rows := min(int(record.NumRows()), frameRows); rows > frame.Rows {
			frame = layout.NewFrame(rows)
		}
		if err := scanRecord(record, layout, frame, visit); err != nil {
			return err
		}
	}
	return nil
}

func scanRecord(record arrow.Record, layout schema.Layout, frame schema.Frame, visit func(schema.Frame) error) error {
	for from, rows := 0, int(record.NumRows()); from < rows; from += frame.Rows {
		part := head(frame, min(frame.Rows, rows-from))
		for i, column := range layout.Columns {
			switch found := record.Schema().FieldIndices(column.Name); {
			case len(found) == 0:
				setNull(part.Columns[i].Null)
			case !arrow.TypeEqual(record.Column(found[0]).DataType(), arrowTypes[column.Kind]):
				return wrongType(column)
			default:
				fromArray(&part.Columns[i], record.Column(found[0]), from)
			}
		}
		if err := visit(part); err != nil {
			return err
		}
	}
	return nil
}
