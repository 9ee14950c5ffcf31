package recording

import (
	"encoding/binary"
	"math"

	"github.com/actibeam/actibeam/internal/spool"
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

	records spool.Records
}

func (t *tape) record(timeS int64, values []float64) {
	if t.last == nil {
		t.last = make([]uint32, t.width)
	}
	var changed uint32
	for i, x := range values[:len(t.last)] {
		bits := math.Float32bits(float32(x))
		changed |= bits ^ t.last[i]
		t.last[i] = bits
	}
	head := 2 * (timeS - t.lastS)
	t.lastS = timeS
	page := t.records.Tail()
	if changed == 0 {
		page = binary.AppendVarint(page, head+1)
	} else {
		page = binary.AppendVarint(page, head)
		for _, bits := range t.last {
			page = binary.LittleEndian.AppendUint32(page, bits)
		}
	}
	t.records.Keep(page)
}

// player reads a tape from its start.
type player struct {
	pages *spool.PageReader
	// unread is what is left of the current page.
	unread []byte

	// timeS and values are those of the current record. Once the tape has ended, the time is the largest.
	timeS   int64
	values  []float64
	started bool
}

func (t *tape) play() *player {
	return &player{pages: t.records.Read(), values: make([]float64, t.width)}
}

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
func (p *player) advance() (err error) {
	const valueBytes = 4
	p.started = true
	if len(p.unread) == 0 {
		if p.unread, err = p.pages.Next(); len(p.unread) == 0 {
			p.timeS = math.MaxInt64
			return err
		}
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
