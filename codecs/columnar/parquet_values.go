package columnar

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding"
	"github.com/parquet-go/parquet-go/format"

	"github.com/actibeam/actibeam/schema"
)

// valueEncoder encodes the values of one column, without its nulls.
type valueEncoder interface {
	encoding() format.Encoding
	// add takes the values of the rows from one up to another, none of which is null.
	add(cells *schema.Cells, from, to int)
	// endPage encodes the values that were added since the last page, reusing the memory of dst.
	endPage(dst []byte) ([]byte, error)
	// endChunk describes the values of the row group, and forgets them.
	endChunk() chunkSummary
}

// chunkSummary describes a column's values in one row group.
type chunkSummary struct {
	// least and greatest let a query pass over the row group. They are nil if they are not known.
	least, greatest []byte
	// dictionary holds the entries of a column that is encoded by a dictionary, in the plain encoding.
	dictionary []byte
	entries    int
}

// newValueEncoder returns an encoder for a kind of column. A nil encoding is the plain one.
func newValueEncoder(kind schema.Kind, chosen encoding.Encoding) valueEncoder {
	if chosen == nil {
		chosen = &parquet.Plain
	}
	switch {
	case kind == schema.KindText:
		return &textDictionary{}
	case kind == schema.KindFloat && chosen.Encoding() == format.RLEDictionary:
		return &floatDictionary{}
	case kind == schema.KindFloat:
		return &plainFloats{}
	}
	return &wholeNumbers{kind: kind, chosen: chosen}
}

// bounds keeps the least and the greatest of some numbers. NaN is passed over.
type bounds[Number int64 | float64] struct {
	least, greatest Number
	known           bool
}

func (b *bounds[Number]) include(numbers []Number) {
	least := b.least
	greatest := b.greatest
	known := b.known
	for _, x := range numbers {
		switch {
		case !known:
			least = x
			greatest = x
			known = !math.IsNaN(float64(x))
		case x < least:
			least = x
		case x > greatest:
			greatest = x
		}
	}
	*b = bounds[Number]{least: least, greatest: greatest, known: known}
}

// summariseFloats gives bounds as Parquet wants them, which is with a bound of zero taking in both zeros.
func summariseFloats(b bounds[float64]) chunkSummary {
	if !b.known {
		return chunkSummary{}
	}
	if b.least == 0 {
		b.least = math.Copysign(0, -1)
	}
	if b.greatest == 0 {
		b.greatest = 0
	}
	return chunkSummary{least: parquet.DoubleValue(b.least).Bytes(), greatest: parquet.DoubleValue(b.greatest).Bytes()}
}

type plainFloats struct {
	page   []float64
	bounds bounds[float64]
}

func (*plainFloats) encoding() format.Encoding { return format.Plain }

func (e *plainFloats) add(cells *schema.Cells, from, to int) {
	e.page = append(e.page, cells.Floats[from:to]...)
}

func (e *plainFloats) endPage(dst []byte) ([]byte, error) {
	page := e.page
	e.page = e.page[:0]
	e.bounds.include(page)
	return parquet.Plain.EncodeDouble(dst, page)
}

func (e *plainFloats) endChunk() chunkSummary {
	summary := summariseFloats(e.bounds)
	e.bounds = bounds[float64]{}
	return summary
}

// wholeNumbers encodes integers, times, dates and booleans.
type wholeNumbers struct {
	kind   schema.Kind
	chosen encoding.Encoding
	page   []int64
	bounds bounds[int64]
}

func (e *wholeNumbers) encoding() format.Encoding { return e.chosen.Encoding() }

func (e *wholeNumbers) add(cells *schema.Cells, from, to int) {
	e.page = append(e.page, cells.Ints[from:to]...)
}

func (e *wholeNumbers) endPage(dst []byte) ([]byte, error) {
	page := e.page
	e.page = e.page[:0]
	e.bounds.include(page)
	switch e.kind {
	case schema.KindBool:
		dst = append(dst, make([]byte, (len(page)+7)/8)...)
		for i, x := range page {
			if x != 0 {
				dst[i/8] |= 1 << (i % 8)
			}
		}
		return dst, nil
	case schema.KindDate:
		for _, x := range page {
			dst = binary.LittleEndian.AppendUint32(dst, uint32(x))
		}
		return dst, nil
	}
	return e.chosen.EncodeInt64(dst, page)
}

func (e *wholeNumbers) endChunk() chunkSummary {
	seen := e.bounds
	e.bounds = bounds[int64]{}
	if !seen.known {
		return chunkSummary{}
	}
	return chunkSummary{least: e.plain(seen.least), greatest: e.plain(seen.greatest)}
}

func (e *wholeNumbers) plain(x int64) []byte {
	switch e.kind {
	case schema.KindBool:
		return parquet.BooleanValue(x != 0).Bytes()
	case schema.KindDate:
		return parquet.Int32Value(int32(x)).Bytes()
	}
	return parquet.Int64Value(x).Bytes()
}

// dictionary numbers the distinct values of a row group, and holds the number of each value in the open page.
type dictionary[Key string | uint64] struct {
	keys    []Key
	numbers map[Key]int32
	page    []int32
}

func (*dictionary[Key]) encoding() format.Encoding { return format.RLEDictionary }

func (d *dictionary[Key]) number(key Key) int32 {
	number, known := d.numbers[key]
	if !known {
		if d.numbers == nil {
			d.numbers = map[Key]int32{}
		}
		number = int32(len(d.keys))
		d.numbers[key] = number
		d.keys = append(d.keys, key)
	}
	return number
}

func (d *dictionary[Key]) endPage(dst []byte) ([]byte, error) {
	page := d.page
	d.page = d.page[:0]
	return parquet.RLEDictionary.EncodeInt32(dst, page)
}

// takeKeys returns the distinct values in the order of their numbers, and forgets them.
func (d *dictionary[Key]) takeKeys() []Key {
	keys := d.keys
	d.keys = nil
	clear(d.numbers)
	return keys
}

// floatDictionary keys each float by its bits.
type floatDictionary struct{ dictionary[uint64] }

func (d *floatDictionary) add(cells *schema.Cells, from, to int) {
	var last uint64
	var number int32
	for i, x := range cells.Floats[from:to] {
		if bits := math.Float64bits(x); i == 0 || bits != last {
			last = bits
			number = d.number(bits)
		}
		d.page = append(d.page, number)
	}
}

func (d *floatDictionary) endChunk() chunkSummary {
	var seen bounds[float64]
	var entries []byte
	keys := d.takeKeys()
	for _, bits := range keys {
		seen.include([]float64{math.Float64frombits(bits)})
		entries = binary.LittleEndian.AppendUint64(entries, bits)
	}
	summary := summariseFloats(seen)
	summary.dictionary = entries
	summary.entries = len(keys)
	return summary
}

type textDictionary struct{ dictionary[string] }

// add replaces bytes that are not UTF-8, as a file's name may hold: DuckDB refuses a whole file for one of them.
func (d *textDictionary) add(cells *schema.Cells, from, to int) {
	var last string
	var number int32
	for i, text := range cells.Texts[from:to] {
		if i == 0 || text != last {
			last = text
			number = d.number(strings.ToValidUTF8(text, "\uFFFD"))
		}
		d.page = append(d.page, number)
	}
}

func (d *textDictionary) endChunk() chunkSummary {
	// longestBoundBytes keeps long messages out of the footer, which every query reads.
	const longestBoundBytes = 256
	keys := d.takeKeys()
	summary := chunkSummary{entries: len(keys)}
	for _, text := range keys {
		summary.dictionary = binary.LittleEndian.AppendUint32(summary.dictionary, uint32(len(text)))
		summary.dictionary = append(summary.dictionary, text...)
	}
	if len(keys) == 0 {
		return summary
	}
	least := slices.Min(keys)
	greatest := slices.Max(keys)
	if least != "" && max(len(least), len(greatest)) <= longestBoundBytes {
		summary.least = []byte(least)
		summary.greatest = []byte(greatest)
	}
	return summary
}
