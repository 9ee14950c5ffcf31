package table

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/actibeam/actibeam/codecs/table/cell"
)

// streamMarker starts each message of Arrow's stream format.
const streamMarker = "\xff\xff\xff\xff"

// recordReader is what the readers of Arrow's file and stream formats share.
type recordReader interface {
	Schema() *arrow.Schema
	Read() (arrow.Record, error)
}

func arrowGrids(file *io.SectionReader, stream bool) []grid {
	open := func() (_ rows, err error) {
		defer recoverDamage(&err)
		reader, err := openArrow(io.NewSectionReader(file, 0, file.Size()), stream)
		if err != nil {
			return nil, fmt.Errorf("the Arrow file is damaged or cut short: %w", err)
		}
		return &arrowRows{reader: reader}, nil
	}
	return []grid{{typed: true, open: open}}
}

// openArrow checks a file's schema, and reads it in the stream format or the file format. It may panic on damage.
func openArrow(file *io.SectionReader, stream bool) (recordReader, error) {
	if err := checkArrowSchema(file, stream); err != nil {
		return nil, err
	}
	maxBytes := max(freeInflatedBytes, maxInflation*file.Size())
	allocator := ipc.WithAllocator(boundedAllocator{memory.NewGoAllocator(), maxBytes})
	if stream {
		return ipc.NewReaderFromMessageReader(checkedMessages{ipc.NewMessageReader(file, allocator), file}, allocator)
	}
	return ipc.NewFileReader(file, allocator)
}

// checkedMessages checks the length before each message of a stream.
type checkedMessages struct {
	ipc.MessageReader
	stream *io.SectionReader
}

func (c checkedMessages) Message() (*ipc.Message, error) {
	at, _ := c.stream.Seek(0, io.SeekCurrent)
	if at == c.stream.Size() {
		return nil, io.EOF
	}
	var marker [4]byte
	_, _ = c.stream.ReadAt(marker[:], at) // A short read fails the test below.
	if _, err := lengthWithin(c.stream, at+4); err != nil || string(marker[:]) != streamMarker {
		return nil, errFalseLength
	}
	message, err := c.MessageReader.Message()
	if errors.Is(err, io.EOF) && !isEnd(err) {
		err = io.ErrUnexpectedEOF // The library would take it for the stream's end.
	}
	return message, err
}

// boundedAllocator keeps a false length in a file from sizing a buffer.
type boundedAllocator struct {
	memory.Allocator
	maxBytes int64
}

func (a boundedAllocator) Allocate(size int) []byte { return a.Reallocate(size, nil) }

func (a boundedAllocator) Reallocate(size int, old []byte) []byte {
	if int64(size) > a.maxBytes {
		panic("it declares a buffer far larger than itself") // An allocator has no other way to refuse.
	}
	return a.Allocator.Reallocate(size, old)
}

type arrowRows struct {
	reader        recordReader
	record        arrow.Record
	values        []value
	row, inRecord int
}

func (a *arrowRows) next() (_ []value, _ int, err error) {
	defer recoverDamage(&err)
	if a.values == nil {
		a.values = make([]value, a.reader.Schema().NumFields())
		for i, field := range a.reader.Schema().Fields() {
			a.values[i].text = cell.Clean(field.Name)
		}
		return a.values, 0, nil
	}
	for a.record == nil || a.inRecord >= int(a.record.NumRows()) {
		a.inRecord = 0
		if a.record, err = a.reader.Read(); errors.Is(err, io.EOF) {
			return nil, 0, io.EOF
		} else if err != nil {
			return nil, 0, fmt.Errorf("the Arrow file is damaged or cut short: %w", err)
		}
	}
	for i, column := range a.record.Columns() {
		a.values[i] = arrowValue(column, a.inRecord)
	}
	a.inRecord++
	a.row++
	return a.values, a.row, nil
}

func (a *arrowRows) close() {}

func arrowValue(column arrow.Array, row int) value {
	if column.IsNull(row) {
		return value{}
	}
	switch column := column.(type) {
	case *array.Float64:
		return numberValue(column.Value(row))
	case *array.Float32:
		return numberValue(float64(column.Value(row)))
	case *array.Int64:
		return integerValue(column.Value(row))
	case *array.Decimal128:
		of, _ := column.DataType().(*arrow.Decimal128Type)
		return numberValue(column.Value(row).ToFloat64(of.Scale))
	case *array.Timestamp:
		of, _ := column.DataType().(*arrow.TimestampType)
		return stampValue(int64(column.Value(row)), of.Unit.Multiplier(), of.TimeZone != "")
	case *array.Date32:
		return stampValue(int64(column.Value(row)), 24*time.Hour, false)
	case *array.Dictionary:
		return arrowValue(column.Dictionary(), column.GetValueIndex(row))
	}
	return value{text: strings.Clone(cell.Clean(column.ValueStr(row)))}
}
