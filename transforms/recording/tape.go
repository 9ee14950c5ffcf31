package recording

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/actibeam/actibeam/internal/spool"
)

const (
	// tapeMemoryBytes is how much of a tape is kept in memory.
	tapeMemoryBytes = 64 << 10
	valueBytes      = 4
)

// tape keeps what one meter reports until the wear verdict, which needs the
// whole recording, is known. A long tape moves to temporary disk, so memory
// does not grow with a recording's length. Values keep seven digits.
//
// A record starts with a varint: twice the seconds since the record before it, plus 1 if it
// has the same values as that one. Otherwise its values follow, each as a float32.
type tape struct {
	width int
	// lastS and last are the time and the values' bits of the latest record.
	lastS int64
	last  []uint32

	pending   []byte
	file      *spool.File
	fileBytes int64
	err       error
}

func (t *tape) record(timeS int64, values []float64) {
	if t.last == nil {
		t.last = make([]uint32, t.width)
		t.pending = make([]byte, 0, tapeMemoryBytes+t.mostRecordBytes())
	}
	var changed uint32
	for i, x := range values[:len(t.last)] {
		bits := math.Float32bits(float32(x))
		changed |= bits ^ t.last[i]
		t.last[i] = bits
	}
	head := 2 * (timeS - t.lastS)
	t.lastS = timeS
	pending := t.pending
	if changed == 0 {
		pending = binary.AppendVarint(pending, head+1)
	} else {
		pending = binary.AppendVarint(pending, head)
		for _, bits := range t.last {
			pending = binary.LittleEndian.AppendUint32(pending, bits)
		}
	}
	t.pending = pending
	if len(pending) >= tapeMemoryBytes {
		if t.err == nil {
			t.err = t.spill()
		}
		t.pending = pending[:0]
	}
}

func (t *tape) mostRecordBytes() int { return binary.MaxVarintLen64 + valueBytes*t.width }

func (t *tape) spill() error {
	if t.file == nil {
		file, err := spool.New()
		if err != nil {
			return err
		}
		t.file = &file
	}
	t.fileBytes += int64(len(t.pending))
	_, err := t.file.Write(t.pending)
	return err
}

func (t *tape) close() error {
	if t.file == nil {
		return nil
	}
	return t.file.Close()
}

// player reads a tape from its start.
type player struct {
	tape *tape
	// unread is what is left of buffer, which holds the file's bytes before fileOffset, or of the tape's own.
	unread, buffer []byte
	fileOffset     int64
	hasAll         bool

	// timeS and values are those of the current record. Once the tape has ended, the time is the largest.
	timeS   int64
	values  []float64
	started bool
}

func (t *tape) play() *player { return &player{tape: t, values: make([]float64, t.width)} }

// at returns the values that were recorded for a time, or nil if there are none. Times must rise.
// The values are valid until the next call.
func (p *player) at(timeS int64) ([]float64, error) {
	for !p.started || p.timeS < timeS {
		if err := p.advance(); err != nil {
			return nil, err
		}
	}
	if p.timeS != timeS {
		return nil, nil
	}
	return p.values, nil
}

// each visits every record that is left. The values are reused from one to the next.
func (p *player) each(visit func(timeS int64, values []float64)) error {
	for {
		if err := p.advance(); err != nil || p.timeS == math.MaxInt64 {
			return err
		}
		visit(p.timeS, p.values)
	}
}

// advance moves on to the next record.
func (p *player) advance() error {
	p.started = true
	if !p.hasAll && len(p.unread) < p.tape.mostRecordBytes() {
		if err := p.refill(); err != nil {
			return err
		}
	}
	if len(p.unread) == 0 {
		p.timeS = math.MaxInt64
		return nil
	}
	head, headBytes := binary.Varint(p.unread)
	unread := p.unread[headBytes:]
	p.timeS += head >> 1
	if head&1 == 0 {
		for i := range p.values {
			p.values[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(unread)))
			unread = unread[valueBytes:]
		}
	}
	p.unread = unread
	return nil
}

// refill adds the next part of the file to what is unread, and after the last part what the tape holds in memory.
func (p *player) refill() error {
	have := len(p.unread)
	more := min(p.tape.fileBytes-p.fileOffset, tapeMemoryBytes)
	p.buffer = append(append(p.buffer[:0], p.unread...), make([]byte, more)...)
	if more > 0 {
		n, err := p.tape.file.ReadAt(p.buffer[have:], p.fileOffset)
		if int64(n) < more {
			return fmt.Errorf("%w: %w", spool.ErrDisk, errors.Join(err, io.ErrUnexpectedEOF))
		}
		p.fileOffset += more
	}
	if more == 0 {
		p.buffer = append(p.buffer, p.tape.pending...)
		p.hasAll = true
	}
	p.unread = p.buffer
	return nil
}
