package columnar

import (
	"encoding/binary"
	"slices"
	"sync"

	"github.com/klauspost/compress/huff0"
)

// A metric that is made from samples has single precision, so as a float64 its three lowest bytes
// are 0. That is all that a general compressor finds in such a page, after a search that takes most
// of its time. This file writes the same Zstandard frame (RFC 8878) without the search: each value is
// a copy of the zeros eight bytes back, and then five bytes that are left to the Huffman coder.

const (
	doubleBytes  = 8
	zeroBytes    = 3
	literalBytes = doubleBytes - zeroBytes
	zeroMask     = 1<<(8*zeroBytes) - 1

	// leastSingles is the least number of values that is worth this way. It also lets their count take two bytes.
	leastSingles = 1024
	// mostFrameBytes is the most that one block of a frame may hold.
	mostFrameBytes = 128 << 10
)

// The fields of a frame that are always the same.
const (
	frameMagic = 0xFD2FB528
	// singleSegment describes a frame that has no window and no checksum, and gives its size in four bytes.
	singleSegment = 0b10_1_0_0_0_00
	// allRepeated says that every sequence of a block has the same three codes.
	allRepeated = 0b01_01_01_00
	// shortestMatch is the code of a match of three bytes.
	shortestMatch = 0
)

// The types of block.
const (
	rawBlock        = 0
	compressedBlock = 2
)

// singlesEncoder holds the work space for one page.
type singlesEncoder struct {
	literals []byte
	huffman  huff0.Scratch
}

var singlesEncoders = sync.Pool{New: func() any { return new(singlesEncoder) }}

// appendSingles compresses a page that ends with many float64 values which have single precision and seldom
// repeat. It reports false for any other page, since the general compressor makes those smaller.
func appendSingles(dst, page []byte) (_ []byte, ok bool) {
	if len(page) < leastSingles*doubleBytes || len(page) > mostFrameBytes {
		return dst, false
	}
	encoder, _ := singlesEncoders.Get().(*singlesEncoder)
	defer singlesEncoders.Put(encoder)
	literals, repeats := encoder.gather(page)
	count := len(literals) / literalBytes
	headBytes := len(page) - count*doubleBytes
	if headBytes > len(page)/64 || repeats > count/8 {
		return dst, false
	}
	rest := literals[literalBytes:]
	encoder.huffman.Reuse = huff0.ReusePolicyNone
	coded, _, err := huff0.Compress4X(rest, &encoder.huffman)
	if err != nil {
		return dst, false
	}

	dst = binary.LittleEndian.AppendUint32(dst, frameMagic)
	dst = append(dst, singleSegment)
	dst = binary.LittleEndian.AppendUint32(dst, uint32(len(page)))
	dst = appendBlock(dst, rawBlock, false, page[:headBytes+zeroBytes])
	// The first value has a block of its own. Its match is at the third of a new
	// frame's recent offsets, which is 8. All later ones are at the most recent.
	const (
		rawLiterals       = literalBytes << 3
		thirdOffset       = 1
		thirdOffsetEnding = 0b11 // the bit that tells the third offset from the second, and the end mark
	)
	first := []byte{1, allRepeated, literalBytes, thirdOffset, shortestMatch, thirdOffsetEnding}
	dst = appendBlock(dst, compressedBlock, false, []byte{rawLiterals}, literals[:literalBytes], first)

	const (
		twoByteCount = 0x8000
		lastOffset   = 0
		endMark      = 1
	)
	later := binary.BigEndian.AppendUint16(nil, twoByteCount|uint16(count-2))
	later = append(later, allRepeated, literalBytes, lastOffset, shortestMatch, endMark)
	return appendBlock(dst, compressedBlock, true, literalsHeader(len(rest), len(coded)), coded, later), true
}

// gather works back from the end of a page for as long as the values have their zeros. It returns
// the other bytes of those values, in order, and counts the values that equal their neighbour.
func (e *singlesEncoder) gather(page []byte) (literals []byte, repeats int) {
	// Each value is stored whole, and the one before it then overwrites its zeros.
	buffer := slices.Grow(e.literals[:0], len(page))[:len(page)]
	e.literals = buffer
	end := len(buffer)
	var later uint64
	for ; len(page) >= doubleBytes; page = page[:len(page)-doubleBytes] {
		value := binary.LittleEndian.Uint64(page[len(page)-doubleBytes:])
		if value&zeroMask != 0 {
			break
		}
		if value == later {
			repeats++
		}
		later = value
		binary.LittleEndian.PutUint64(buffer[end-doubleBytes:], value)
		end -= literalBytes
	}
	return buffer[end:], repeats
}

// literalsHeader describes literals that are Huffman-coded in four streams, with 18 bits for each size.
func literalsHeader(plainBytes, codedBytes int) []byte {
	const fourStreams = 0b11_10
	return binary.LittleEndian.AppendUint64(nil, fourStreams|uint64(plainBytes)<<4|uint64(codedBytes)<<22)[:5]
}

// appendBlock appends a block whose content is the parts, one after another.
func appendBlock(dst []byte, blockType int, isLast bool, parts ...[]byte) []byte {
	header := blockType << 1
	if isLast {
		header |= 1
	}
	for _, part := range parts {
		header += len(part) << 3
	}
	dst = append(dst, byte(header), byte(header>>8), byte(header>>16))
	for _, part := range parts {
		dst = append(dst, part...)
	}
	return dst
}
