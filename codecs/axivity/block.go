package axivity

import (
	"encoding/binary"
	"time"

	"github.com/actibeam/actibeam/codecs/internal/device"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/unpack"
	"github.com/actibeam/actibeam/schema"
)

const (
	// blockTag is the tag of a block of samples and the length of the rest, 508.
	blockTag         = "AX\xFC\x01"
	payloadAt        = 30
	payloadBytes     = 480
	mostBlockSamples = 120
	packedBytes      = 4
)

type blockKind int

const (
	damagedBlock blockKind = iota
	samplesBlock
	// otherBlock is sound but has no samples.
	otherBlock
)

// block is what a block says about its samples.
type block struct {
	sequence uint32
	resumed  bool
	rateHz   float64
	// sampleBytes tells the layouts apart.
	sampleBytes, count int
	// unitBits says that the layouts which are not packed have 2 to this power of units in 1 g.
	unitBits     uint8
	temperatureC float64
	payload      []byte
	// anchor counts from the block's first sample.
	anchor anchor
}

// parser reads blocks, remembering what seldom changes from one to the next.
type parser struct {
	prototype bool
	dates     calendar
	rateCode  byte
	rateHz    float64
}

func (p *parser) parse(b *block, data *[blockBytes]byte) blockKind {
	le := binary.LittleEndian
	code := data[24]
	unchecked := p.prototype && code == 0
	if string(data[2:4]) != blockTag[2:] || !unchecked && unpack.Sum16(data[:]) != 0 {
		return damagedBlock
	}
	b.count = int(le.Uint16(data[28:]))
	if string(data[:2]) != blockTag[:2] || b.count == 0 {
		return otherBlock
	}
	if code != p.rateCode {
		p.rateCode = code
		p.rateHz = device.AxivityRateHz(code)
	}
	b.rateHz = p.rateHz
	b.anchor.index = int64(int16(le.Uint16(data[26:])))
	if unchecked {
		b.rateHz = float64(b.anchor.index)
		b.anchor.index = 0
	}
	b.sampleBytes = sampleBytes(data[25])
	stampNs := p.dates.timeNs(le.Uint32(data[14:]))
	if !stampNs.Valid || b.sampleBytes == 0 || b.count*b.sampleBytes > payloadBytes ||
		b.rateHz < limits.MinRateHz || b.rateHz > limits.MaxRateHz {
		return damagedBlock
	}
	b.anchor.ns = stampNs.Value
	if word := le.Uint16(data[4:]); word&0x8000 != 0 && !unchecked {
		// The firmware moved the index back to the whole second, for readers that know no fractions.
		fraction := int64(word&0x7FFF) * 2
		b.anchor.index += fraction * int64(b.rateHz) >> 16
		b.anchor.ns += fraction * 1e9 >> 16
	}
	b.sequence = le.Uint32(data[10:])
	b.resumed = data[22]&1 != 0
	b.unitBits = 8 + data[19]>>5
	b.payload = data[payloadAt:]
	b.temperatureC = float64(int(le.Uint16(data[20:])&1023)*75)/256 - 50
	return samplesBlock
}

// sampleBytes is the size of a sample in a layout, or 0 for an unknown one.
func sampleBytes(layout byte) int {
	switch layout {
	case 0x30:
		return packedBytes
	case 0x32, 0x62, 0x92:
		return 2 * int(layout>>4)
	}
	return 0
}

func (b *block) unpack(dst []schema.Vector) {
	const axesBytes = 6
	if b.sampleBytes == packedBytes {
		unpack.Packed10(dst, b.payload)
		return
	}
	payload := b.payload
	if b.sampleBytes > axesBytes {
		payload = payload[axesBytes:] // The gyroscope comes first.
	}
	unpack.Int16(dst, payload, b.sampleBytes, 1/float64(int(1)<<b.unitBits))
}

// calendar reads packed times, and remembers the last date.
type calendar struct {
	date       uint32
	midnightNs schema.Null[int64]
}

// timeNs is unknown for a date or time that does not exist.
func (c *calendar) timeNs(packed uint32) schema.Null[int64] {
	if date := packed >> 17; date != c.date {
		month := time.Month(date >> 5 & 15)
		day := int(date & 31)
		t := time.Date(2000+int(date>>9), month, day, 0, 0, 0, 0, time.UTC)
		c.date = date
		c.midnightNs = schema.Null[int64]{Value: t.UnixNano(), Valid: t.Month() == month && t.Day() == day}
	}
	hour := packed >> 12 & 31
	minute := packed >> 6 & 63
	second := packed & 63
	if !c.midnightNs.Valid || hour > 23 || minute > 59 || second > 59 {
		return schema.Null[int64]{}
	}
	return schema.Known(c.midnightNs.Value + int64(hour*3600+minute*60+second)*1e9)
}
