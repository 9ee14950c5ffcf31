// Package inflate expands DEFLATE streams (RFC 1951), and the gzip files (RFC 1952) that hold them.
//
// Go's own decoder and klauspost/compress's take their input a byte at a time, so that they never read past
// the stream's end. Either costs more than all the rest of the work on a recording. This one reads
// ahead, eight bytes at a time, and takes half as long. Its tests hold it to Go's own, on damaged streams too.
package inflate

import (
	"compress/flate"
	"encoding/binary"
	"io"
)

const (
	// historyBytes is how far back a match may reach.
	historyBytes = 32 << 10
	// outputBytes is the size from which the output is handed on, and all but its history dropped.
	outputBytes = historyBytes + 128<<10
	// copyBytes is how much of a match is copied at a time, even if that passes its end.
	copyBytes = 8
)

// Reader expands one DEFLATE stream. It gives all that comes before a fault, and then
// io.ErrUnexpectedEOF, a [flate.CorruptInputError], or the error of its source.
type Reader struct {
	in input
	// out holds the latest output, up to written. The caller has had it up to given.
	out            [outputBytes + longestMatch + 2*copyBytes]byte
	written, given int
	err            error

	// Between blocks, storedLeft is 0 and inCodedBlock is false.
	isLastBlock        bool
	storedLeft         int
	inCodedBlock       bool
	lengths, distances code
}

// NewReader returns a reader of the stream that source starts with. It may read beyond the stream's end.
func NewReader(source io.Reader) *Reader {
	r := new(Reader)
	r.in.source = source
	return r
}

// Read implements [io.Reader].
func (r *Reader) Read(p []byte) (int, error) {
	if r.given == r.written && r.err == nil {
		if r.written >= outputBytes {
			r.written = copy(r.out[:], r.out[r.written-historyBytes:r.written])
			r.given = r.written
		}
		for r.err == nil && r.written < outputBytes {
			r.err = r.step()
		}
	}
	n := copy(p, r.out[r.given:r.written])
	r.given += n
	if r.given < r.written {
		return n, nil
	}
	return n, r.err
}

// restart makes ready for another stream, which starts at the input's position.
func (r *Reader) restart() {
	r.written = 0
	r.given = 0
	r.err = nil
	r.isLastBlock = false
}

func (r *Reader) corrupt() error { return flate.CorruptInputError(r.in.dropped + int64(r.in.bit/8)) }

// step does some more of the stream. It returns io.EOF after the last block.
func (r *Reader) step() error {
	switch {
	case r.inCodedBlock:
		return r.expand()
	case r.storedLeft > 0:
		n, err := r.in.Read(r.out[r.written:min(r.written+r.storedLeft, outputBytes)])
		r.written += n
		r.storedLeft -= n
		if err != nil {
			return r.in.early()
		}
		return nil
	case r.isLastBlock:
		return io.EOF
	}
	return r.startBlock()
}

// expand does as much of a coded block as the buffers allow. Near the end of the
// input it takes one literal or match at a time, and undoes one that the input did not hold whole.
func (r *Reader) expand() error {
	r.in.fill()
	before := r.written
	inputEnd := r.in.filled - marginBytes/2
	outputEnd := outputBytes
	if r.in.filled-r.in.bit/8 < marginBytes {
		inputEnd = len(r.in.buffer)
		outputEnd = before + 1
	}
	stop := r.decode(inputEnd, outputEnd)
	if err := r.in.overrun(); err != nil {
		r.written = before
		return err
	}
	if stop&isInvalid != 0 {
		return r.corrupt()
	}
	r.inCodedBlock = stop&isEnd == 0
	return nil
}

// decode writes literals and matches until it has loaded the input up to one place, or written the
// output up to another. If it stops sooner, it returns a meaning that has isEnd or isInvalid.
func (r *Reader) decode(inputEnd, outputEnd int) (stop meaning) {
	// stream holds the next bits, of which the lowest count are known to come before the byte at next.
	next := r.in.bit/8 + 1
	count := uint(8 - r.in.bit%8)
	stream := uint64(r.in.buffer[next-1] >> (r.in.bit % 8))
	written := r.written
	for next < inputEnd && written < outputEnd {
		// This makes at least 56 bits, and a match takes at most 48.
		stream |= binary.LittleEndian.Uint64(r.in.buffer[uint16(next):]) << (count & 63)
		next += int(63-count) >> 3
		count |= 56

		m := r.lengths.table[stream%(1<<tableBits)]
		if m&isLong != 0 {
			m = r.lengths.search(stream)
		}
		length := m.number(stream)
		stream >>= m.allBits()
		count -= m.allBits()
		if m&isLiteral != 0 {
			r.out[written] = byte(m.value())
			written++
			continue
		}
		if m&(isEnd|isInvalid) != 0 {
			stop = m
			break
		}

		m = r.distances.table[stream%(1<<tableBits)]
		if m&isLong != 0 {
			m = r.distances.search(stream)
		}
		distance := m.number(stream)
		stream >>= m.allBits()
		count -= m.allBits()
		if m&isInvalid != 0 || distance > written {
			stop = isInvalid
			break
		}
		from := written - distance
		if distance >= copyBytes && length <= 2*copyBytes {
			to := (*[2 * copyBytes]byte)(r.out[written:])
			earlier := (*[2 * copyBytes]byte)(r.out[from:])
			*(*[copyBytes]byte)(to[:]) = [copyBytes]byte(earlier[:])
			*(*[copyBytes]byte)(to[copyBytes:]) = [copyBytes]byte(earlier[copyBytes:])
		} else {
			repeat(r.out[from:written+length], distance)
		}
		written += length
	}
	r.in.bit = 8*next - int(count)
	r.written = written
	return stop
}

// repeat fills data with copies of its first bytes, of which there are period.
func repeat(data []byte, period int) {
	for period < len(data) {
		period += copy(data[period:], data[:period])
	}
}
