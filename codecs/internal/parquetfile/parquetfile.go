// Package parquetfile opens a Parquet file that may be damaged.
//
// The Parquet library sizes buffers by what a file declares, and Go cannot
// recover from running out of memory, so those lengths are checked first.
package parquetfile

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

const (
	maxPageBytes  = 256 << 20
	maxPageValues = maxPageBytes / 8
)

var (
	errFalseLength = errors.New("it declares a length that cannot be true")
	errLargePage   = errors.New("a page inflates to more than the limit of 256 MiB")
)

// Open reads a file's footer. Call [CheckGroup] before reading each row group.
func Open(file *io.SectionReader) (*parquet.File, error) {
	var tail [8]byte
	if _, err := file.ReadAt(tail[:], max(file.Size()-8, 0)); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if string(tail[4:]) != "PAR1" || int64(binary.LittleEndian.Uint32(tail[:])) > file.Size() {
		return nil, errors.New("it is cut short")
	}
	return parquet.OpenFile(file, file.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true),
		parquet.ReadBufferSize(64<<10), parquet.FileCompressionCodecs(checkedSnappy{&parquet.Snappy}))
}

// checkedSnappy checks the length with which a block of Snappy starts.
type checkedSnappy struct{ compress.Codec }

func (c checkedSnappy) Decode(dst, src []byte) ([]byte, error) {
	if length, _ := binary.Uvarint(src); length > maxPageBytes {
		return nil, errLargePage
	}
	return c.Codec.Decode(dst, src)
}

// CheckGroup reads the headers of the pages in one of a file's row groups.
func CheckGroup(file *parquet.File, group int) error {
	for _, chunk := range file.Metadata().RowGroups[group].Columns {
		if err := checkPages(file, chunk.MetaData); err != nil {
			return err
		}
	}
	return nil
}

func checkPages(file *parquet.File, chunk format.ColumnMetaData) error {
	start := chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		start = chunk.DictionaryPageOffset
	}
	if start < 0 || chunk.TotalCompressedSize < 0 || chunk.TotalCompressedSize > file.Size()-start {
		return errFalseLength
	}
	pages := io.NewSectionReader(file, start, chunk.TotalCompressedSize)
	buffered := bufio.NewReaderSize(pages, 1024)
	decoder := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(buffered))
	for at := int64(0); at < pages.Size(); buffered.Reset(pages) {
		var page format.PageHeader
		if err := decoder.Decode(&page); err != nil {
			return fmt.Errorf("a page has no header: %w", err)
		}
		values := max(
			uint32(page.DataPageHeader.V.NumValues),
			uint32(page.DataPageHeaderV2.V.NumValues),
			uint32(page.DictionaryPageHeader.V.NumValues),
		)
		if uint32(page.UncompressedPageSize) > maxPageBytes || values > maxPageValues {
			return errLargePage
		}
		var err error
		at, err = pages.Seek(int64(page.CompressedPageSize)-int64(buffered.Buffered()), io.SeekCurrent)
		if err != nil || page.CompressedPageSize < 0 || at > pages.Size() {
			return errFalseLength
		}
	}
	return nil
}
