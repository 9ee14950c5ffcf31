package inflate

import (
	"encoding/binary"
	"io"
)

const (
	// inputBytes lets a place in the buffer fit 16 bits, so that a load needs no check of its bounds.
	inputBytes = 1<<16 - marginBytes
	// marginBytes is more than any one step reads, including the bytes that it loads and does not use.
	marginBytes = 32
)

// input holds the next part of a compressed stream, and a position in it that is counted in bits.
type input struct {
	source io.Reader
	// err is what stopped the source. It is nil while the source may have more.
	err error
	// buffer has filled bytes of the stream. A step may read into the margin after
	// them, but must then find from [input.overrun] that its result is void.
	buffer [inputBytes + 2*marginBytes]byte
	filled int
	bit    int
	// dropped counts the stream's bytes before the buffer.
	dropped int64
}

// fill reads on until a margin's worth lies ahead, or the source has stopped.
func (in *input) fill() {
	if in.err != nil || in.filled-in.bit/8 >= marginBytes {
		return
	}
	used := in.bit / 8
	in.filled = copy(in.buffer[:], in.buffer[used:in.filled])
	in.bit -= 8 * used
	in.dropped += int64(used)
	for in.err == nil && in.filled < marginBytes {
		var n int
		n, in.err = in.source.Read(in.buffer[in.filled:inputBytes])
		in.filled += n
	}
	clear(in.buffer[in.filled:][:marginBytes])
}

// overrun returns an error if the position has passed the end of the stream.
func (in *input) overrun() error {
	if in.bit <= 8*in.filled {
		return nil
	}
	in.bit = 8 * in.filled
	return in.early()
}

// early returns the error for a stream that has stopped before its proper end.
func (in *input) early() error {
	if in.err == io.EOF { //nolint:errorlint // A wrapped io.EOF is some other failure.
		return io.ErrUnexpectedEOF
	}
	return in.err
}

// peek returns at least the next 57 bits, with the first lowest.
func (in *input) peek() uint64 {
	return binary.LittleEndian.Uint64(in.buffer[in.bit/8:]) >> (in.bit % 8)
}

// take returns the next n bits, of which there may be up to 57.
func (in *input) take(n int) (int, error) {
	in.fill()
	bits := in.peek() & (1<<n - 1)
	in.bit += n
	return int(bits), in.overrun()
}

// align moves on to the start of a byte.
func (in *input) align() { in.bit = (in.bit + 7) &^ 7 }

// Read reads whole bytes. The position must be at the start of one.
func (in *input) Read(p []byte) (int, error) {
	in.fill()
	n := copy(p, in.buffer[in.bit/8:in.filled])
	in.bit += 8 * n
	if n == 0 && len(p) > 0 {
		return 0, in.err
	}
	return n, nil
}

// ReadByte is as [input.Read]. With it, a library that reads a header takes no more than the header.
func (in *input) ReadByte() (byte, error) {
	var one [1]byte
	_, err := in.Read(one[:])
	return one[0], err
}
