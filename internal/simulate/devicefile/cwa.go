package devicefile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"net/url"
	"time"

	"github.com/actibeam/actibeam/schema"
)

type cwa struct {
	out      *bufio.Writer
	setup    Setup
	clock    time.Time
	rateCode byte
	sequence uint32
	block    [512]byte
}

func newCWA(out *bufio.Writer, setup Setup) (encoder, int, error) {
	fraction, exponent := math.Frexp(setup.RateHz / 100)
	if fraction != 0.5 || exponent < -3 || exponent > 6 {
		return nil, 0, fmt.Errorf("an Axivity device cannot record at %g Hz", setup.RateHz)
	}
	const range8G = 0x40
	c := &cwa{out: out, setup: setup, clock: setup.clock(), rateCode: range8G | byte(9+exponent)}
	head := append(make([]byte, 64), bytes.Repeat([]byte(" "), 960)...)
	copy(head, "MD\xFC\x03")
	binary.LittleEndian.PutUint16(head[5:], uint16(setup.Serial))
	binary.LittleEndian.PutUint16(head[11:], uint16(setup.Serial>>16))
	binary.LittleEndian.PutUint32(head[13:], packTime(c.clock))
	binary.LittleEndian.PutUint32(head[17:], math.MaxUint32)
	binary.LittleEndian.PutUint32(head[37:], packTime(setup.configured()))
	head[36] = c.rateCode
	head[41] = 51
	copy(head[64:512], url.Values{"_sc": {setup.SubjectCode}, "_p": {setup.place()}}.Encode())
	perBlock := 120
	switch setup.Layout {
	case Wide:
		perBlock = 80
	case Gyroscope:
		perBlock = 40
		head[4] = 0x64
		head[35] = 5
	case Usual, Insight:
	}
	_, err := out.Write(head)
	return c, perBlock, err
}

func packTime(t time.Time) uint32 {
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	return uint32(year-2000)<<26 | uint32(month)<<22 | uint32(day<<17|hour<<12|minute<<6|second)
}

func (c *cwa) unit(samples []schema.Vector, startS, temperatureC float64) {
	le := binary.LittleEndian
	b := &c.block
	clear(b[:])
	copy(b[:], "AX\xFC\x01")
	c.stamp(startS, len(samples))
	le.PutUint32(b[10:], c.sequence)
	if !math.IsNaN(temperatureC) {
		le.PutUint16(b[20:], uint16(min(max(math.Round((temperatureC+50)*256/75), 0), 1023)))
	}
	if c.sequence == 0 {
		b[22] = 1
	}
	b[23] = 200
	b[24] = c.rateCode
	le.PutUint16(b[28:], uint16(len(samples)))
	c.samples(samples)
	var sum uint16
	for i := 0; i < len(b); i += 2 {
		sum += le.Uint16(b[i:])
	}
	le.PutUint16(b[510:], -sum)
	_, _ = c.out.Write(b[:])
	c.sequence++
}

// stamp reads the clock, to 1/32768 s, at the end of the block.
func (c *cwa) stamp(startS float64, count int) {
	ticks := int64(math.Round((float64(c.clock.Nanosecond())/1e9 + startS + float64(count)/c.setup.TrueRateHz) * 32768))
	fraction := ticks % 32768
	index := int64(count) - 2*fraction*int64(c.setup.RateHz)>>16
	if c.setup.WholeSeconds {
		index = int64(count) - int64(math.Round(float64(fraction)/32768*c.setup.TrueRateHz))
	} else {
		binary.LittleEndian.PutUint16(c.block[4:], 0x8000|uint16(fraction))
	}
	binary.LittleEndian.PutUint32(c.block[14:], packTime(time.Unix(c.clock.Unix()+ticks/32768, 0).UTC()))
	binary.LittleEndian.PutUint16(c.block[26:], uint16(index))
}

func (c *cwa) samples(samples []schema.Vector) {
	b := &c.block
	switch c.setup.Layout {
	case Wide:
		b[25] = 0x32
		putWide(b[30:], samples, 6, 0)
	case Gyroscope:
		const scale = 4 // 2^(8+4) units per g
		b[25] = 0x62
		b[19] = scale<<5 | 5<<2
		copy(b[30:510], bytes.Repeat([]byte{0x11}, 480))
		putWide(b[36:], samples, 12, scale)
	case Usual, Insight:
		b[25] = 0x30
		for i := range samples {
			binary.LittleEndian.PutUint32(b[30+4*i:], packSample(&samples[i]))
		}
	}
}

// packSample keeps ten bits of each axis, dropping as many low bits as the largest needs.
func packSample(v *schema.Vector) uint32 {
	x := units(v[0])
	y := units(v[1])
	z := units(v[2])
	exponent := min(((x^x>>31)|(y^y>>31)|(z^z>>31))>>9, 2) & 3
	return uint32(x>>exponent&1023 | y>>exponent&1023<<10 | z>>exponent&1023<<20 | exponent<<30)
}

func putWide(dst []byte, samples []schema.Vector, stride, shift int) {
	for i := range samples {
		for axis := range 3 {
			binary.LittleEndian.PutUint16(dst[i*stride+2*axis:], uint16(units(samples[i][axis])<<shift))
		}
	}
}

func (c *cwa) pause(float64) { c.sequence = 0 }

func (c *cwa) finish(float64) error { return nil }
