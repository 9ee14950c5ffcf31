package table

import (
	"encoding/binary"
	"errors"
	"io"
)

// The Arrow library sizes buffers by what a file declares, and Go cannot recover
// from running out of memory. This file checks those lengths first.

var errFalseLength = errors.New("it declares a length that cannot be true")

// checkArrowSchema checks the schema in a stream's first message, or in a file's footer.
func checkArrowSchema(file *io.SectionReader, stream bool) error {
	const (
		footerTail      = int64(4 + len("ARROW1"))
		schemaInMessage = 2
		schemaInFooter  = 1
	)
	lengthAt := file.Size() - footerTail
	slot := schemaInFooter
	if stream {
		lengthAt = 4
		slot = schemaInMessage
	}
	length, err := lengthWithin(file, lengthAt)
	if err != nil {
		return err
	}
	start := lengthAt - length
	if stream {
		start = lengthAt + 4
	}
	b := &flatBuffer{data: make([]byte, length), budget: int(length)}
	if _, err := file.ReadAt(b.data, start); err != nil {
		return errFalseLength
	}
	const (
		fields   = 1
		metadata = 2
	)
	if schema := b.member(b.follow(0), slot); schema == 0 || !b.sound(schema, fields, metadata, 0) {
		return errFalseLength
	}
	return nil
}

// lengthWithin reads a length, which must be less than the file's.
func lengthWithin(file *io.SectionReader, at int64) (int64, error) {
	var word [4]byte
	_, err := file.ReadAt(word[:], at)
	if length := int64(binary.LittleEndian.Uint32(word[:])); err == nil && length < file.Size() {
		return length, nil
	}
	return 0, errFalseLength
}

// flatBuffer walks Arrow's metadata. An offset that leads outside it panics, as it would in the library.
type flatBuffer struct {
	data []byte
	// budget is the bytes not yet accounted for, which ends a walk through tables that share their members.
	budget int
}

func (b *flatBuffer) word(at int) int { return int(binary.LittleEndian.Uint32(b.data[at:])) }

func (b *flatBuffer) follow(at int) int { return at + b.word(at) }

// member returns where a table's slot points, or 0 if it is empty.
func (b *flatBuffer) member(table, slot int) int {
	slots := b.data[table-int(int32(b.word(table))):]
	if at := 4 + 2*slot; at < int(binary.LittleEndian.Uint16(slots)) {
		if offset := int(binary.LittleEndian.Uint16(slots[at:])); offset != 0 {
			return b.follow(table + offset)
		}
	}
	return 0
}

// count returns the length of the vector at a place, and takes its offsets from the budget.
func (b *flatBuffer) count(vector int) int {
	if vector == 0 {
		return 0
	}
	b.budget -= 4 * b.word(vector)
	return b.word(vector)
}

// sound checks a schema or a field, given the slots of its fields and its metadata.
func (b *flatBuffer) sound(table, fieldsSlot, metadataSlot, depth int) bool {
	const (
		children = 5
		metadata = 6
		maxDepth = 32
	)
	b.count(b.member(table, metadataSlot))
	fields := b.member(table, fieldsSlot)
	for i := range b.count(fields) {
		if b.budget < 0 || depth > maxDepth || !b.sound(b.follow(fields+4+4*i), children, metadata, depth+1) {
			return false
		}
	}
	return b.budget >= 0
}
