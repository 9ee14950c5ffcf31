package columnar

import (
	"bufio"
	"encoding/binary"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/actibeam/actibeam/schema"
)

const (
	rowGroupRows = 1 << 16
	parquetMagic = "PAR1"
	bufferBytes  = 16 << 10
)

// parquetWriter lays out a Parquet file from frames. parquet-go supplies the types, the encodings, the
// compression and the metadata's format. Its own writer is not used for the values, because it takes those
// of a column that may be null only one at a time, which cost a tenth of all the work on a recording.
type parquetWriter struct {
	// out gathers the pages of a small table, each of a few bytes, into one write.
	out *bufio.Writer
	// offset counts the bytes written to out.
	offset  int64
	footer  format.FileMetaData
	columns []*columnWriter
	// pending counts the rows in the open row group.
	pending int
}

func newParquetWriter(w io.Writer, layout schema.Layout) (*parquetWriter, error) {
	writer := &parquetWriter{out: bufio.NewWriterSize(w, bufferBytes), footer: emptyFooter(layout)}
	for _, column := range layout.Columns {
		writer.columns = append(writer.columns, newColumnWriter(column, parquetNode(layout.Name, column)))
	}
	return writer, writer.emit([]byte(parquetMagic))
}

func (w *parquetWriter) emit(data []byte) error {
	n, err := w.out.Write(data)
	w.offset += int64(n)
	return err
}

func (w *parquetWriter) Write(frame schema.Frame) error {
	for i, column := range w.columns {
		if err := column.add(&frame.Columns[i], frame.Rows); err != nil {
			return err
		}
	}
	w.pending += frame.Rows
	if w.pending < rowGroupRows {
		return nil
	}
	return w.endRowGroup()
}

func (w *parquetWriter) endRowGroup() error {
	if w.pending == 0 {
		return nil
	}
	group := format.RowGroup{NumRows: int64(w.pending), FileOffset: w.offset, Ordinal: int16(len(w.footer.RowGroups))}
	for _, column := range w.columns {
		chunk, err := column.endChunk(w.offset, w.emit)
		if err != nil {
			return err
		}
		group.Columns = append(group.Columns, format.ColumnChunk{MetaData: chunk})
		group.TotalByteSize += chunk.TotalUncompressedSize
		group.TotalCompressedSize += chunk.TotalCompressedSize
	}
	w.footer.RowGroups = append(w.footer.RowGroups, group)
	w.footer.NumRows += group.NumRows
	w.pending = 0
	return nil
}

func (w *parquetWriter) Close() error {
	if err := w.endRowGroup(); err != nil {
		return err
	}
	footer, err := thrift.Marshal(new(thrift.CompactProtocol), &w.footer)
	if err != nil {
		return err
	}
	footer = binary.LittleEndian.AppendUint32(footer, uint32(len(footer)))
	if err := w.emit(append(footer, parquetMagic...)); err != nil {
		return err
	}
	return w.out.Flush()
}
