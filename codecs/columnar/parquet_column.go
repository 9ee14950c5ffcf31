package columnar

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/actibeam/actibeam/schema"
)

// pageRows is the most rows in a page.
const pageRows = 2 * frameRows

// presenceEncoding encodes which rows of a page have a value: Parquet's definition levels.
var presenceEncoding = rle.Encoding{BitWidth: 1}

// columnWriter gathers one column of a row group, as compressed pages of version 1.
type columnWriter struct {
	name     string
	physical format.Type
	codec    compress.Codec
	values   valueEncoder

	// present has a 1 for each row of the open page that has a value, and a 0 for each null.
	present []byte
	// pages holds the finished data pages, each after its header, and pageBytes counts their bytes.
	pages     [][]byte
	pageBytes int64
	// rows, nulls and uncompressedBytes count what is in those pages.
	rows, nulls, uncompressedBytes int64

	encoded, body, compressed []byte // work space
}

func newColumnWriter(column schema.Column, node parquet.Node) *columnWriter {
	writer := &columnWriter{
		name:     column.Name,
		physical: *node.Type().PhysicalType(),
		codec:    node.Compression(),
		values:   newValueEncoder(column.Kind, node.Encoding()),
	}
	if writer.codec == nil {
		writer.codec = &parquet.Snappy
	}
	return writer
}

// add takes the first rows of some cells.
func (c *columnWriter) add(cells *schema.Cells, rows int) error {
	for from := 0; from < rows; {
		to := min(rows, from+pageRows-len(c.present))
		// The values are taken in runs that have no null, since most columns have few nulls, or nothing else.
		for from < to {
			isNull := cells.Null[from]
			length := slices.Index(cells.Null[from:to], !isNull)
			if length < 0 {
				length = to - from
			}
			if isNull {
				c.present = append(c.present, make([]byte, length)...)
				c.nulls += int64(length)
			} else {
				c.present = append(c.present, allPresent[:length]...)
				c.values.add(cells, from, from+length)
			}
			from += length
		}
		if len(c.present) == pageRows {
			if err := c.endPage(); err != nil {
				return err
			}
		}
	}
	return nil
}

var allPresent = bytes.Repeat([]byte{1}, pageRows)

// endPage encodes and compresses the open page.
func (c *columnWriter) endPage() (err error) {
	if len(c.present) == 0 {
		return nil
	}
	if c.encoded, err = presenceEncoding.EncodeLevels(c.encoded, c.present); err != nil {
		return err
	}
	c.body = binary.LittleEndian.AppendUint32(c.body[:0], uint32(len(c.encoded)))
	c.body = append(c.body, c.encoded...)
	if c.encoded, err = c.values.endPage(c.encoded[:0]); err != nil {
		return err
	}
	c.body = append(c.body, c.encoded...)
	header := format.PageHeader{Type: format.DataPage, DataPageHeader: thrift.New(format.DataPageHeader{
		NumValues:               int32(len(c.present)),
		Encoding:                c.values.encoding(),
		DefinitionLevelEncoding: format.RLE,
		RepetitionLevelEncoding: format.RLE,
		Statistics:              format.Statistics{NullCount: int64(bytes.Count(c.present, []byte{0}))},
	})}
	c.rows += int64(len(c.present))
	c.present = c.present[:0]
	page, err := c.compress(header, c.body)
	c.pages = append(c.pages, page)
	c.pageBytes += int64(len(page))
	return err
}

// compress returns a page as it stands in the file: its header, and then its compressed body.
func (c *columnWriter) compress(header format.PageHeader, body []byte) (_ []byte, err error) {
	if c.compressed, err = c.codec.Encode(c.compressed[:0], body); err != nil {
		return nil, err
	}
	header.UncompressedPageSize = int32(len(body))
	header.CompressedPageSize = int32(len(c.compressed))
	header.CRC = int32(crc32.ChecksumIEEE(c.compressed))
	heading, err := thrift.Marshal(new(thrift.CompactProtocol), &header)
	c.uncompressedBytes += int64(len(heading) + len(body))
	return slices.Concat(heading, c.compressed), err
}

// endChunk emits the column's pages, which will start at an offset in the
// file, and returns their description. The writer is then ready for the next row group.
func (c *columnWriter) endChunk(offset int64, emit func([]byte) error) (format.ColumnMetaData, error) {
	if err := c.endPage(); err != nil {
		return format.ColumnMetaData{}, err
	}
	chunk := format.ColumnMetaData{
		Type:         c.physical,
		Encoding:     []format.Encoding{format.RLE, c.values.encoding()},
		PathInSchema: []string{c.name},
		Codec:        c.codec.CompressionCodec(),
		NumValues:    c.rows,
	}
	summary := c.values.endChunk()
	var dictionaryPage []byte
	if c.values.encoding() == format.RLEDictionary {
		entries := format.DictionaryPageHeader{NumValues: int32(summary.entries), Encoding: format.Plain}
		header := format.PageHeader{Type: format.DictionaryPage, DictionaryPageHeader: thrift.New(entries)}
		var err error
		if dictionaryPage, err = c.compress(header, summary.dictionary); err != nil {
			return chunk, err
		}
		chunk.Encoding = append(chunk.Encoding, format.Plain)
		chunk.DictionaryPageOffset = offset
	}
	chunk.DataPageOffset = offset + int64(len(dictionaryPage))
	chunk.TotalCompressedSize = int64(len(dictionaryPage)) + c.pageBytes
	chunk.TotalUncompressedSize = c.uncompressedBytes
	chunk.Statistics = format.Statistics{NullCount: c.nulls, MinValue: summary.least, MaxValue: summary.greatest}
	for _, page := range append([][]byte{dictionaryPage}, c.pages...) {
		if err := emit(page); err != nil {
			return chunk, err
		}
	}
	c.pages = nil
	c.pageBytes = 0
	c.rows = 0
	c.nulls = 0
	c.uncompressedBytes = 0
	return chunk, nil
}
