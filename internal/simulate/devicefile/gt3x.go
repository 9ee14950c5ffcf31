package devicefile

import (
	"archive/zip"
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/actibeam/actibeam/schema"
)

const (
	stillG       = 0.04
	stillSeconds = 10
)

type gt3x struct {
	archive *zip.Writer
	log     io.Writer
	setup   Setup
	kind    byte
	record  []byte
	// rest is the sample that the last stillS seconds stayed close to.
	rest   schema.Vector
	stillS int
}

func newGT3X(out *bufio.Writer, setup Setup) (encoder, int, error) {
	rate := int(setup.RateHz)
	if float64(rate) != setup.RateHz || rate < 30 || rate > 256 {
		return nil, 0, fmt.Errorf("an ActiGraph device cannot record at %g Hz", setup.RateHz)
	}
	g := &gt3x{archive: zip.NewWriter(out), setup: setup, kind: map[Layout]byte{Wide: 26, Insight: 27}[setup.Layout]}
	var err error
	if g.log, err = g.create("log.bin"); err != nil {
		return nil, 0, err
	}
	var features uint32
	if setup.IdleSleep {
		features = 4
	}
	g.begin(21, -60)
	// Each parameter has an address space, an identifier and a value.
	for _, parameter := range [][3]uint32{
		{0, 55, 0x09400000}, // the scale
		{1, 2, features},
		{1, 10, uint32(rate)},
		{1, 14, uint32(setup.configured().Unix())},
	} {
		g.record = binary.LittleEndian.AppendUint32(g.record, parameter[0]|parameter[1]<<16)
		g.record = binary.LittleEndian.AppendUint32(g.record, parameter[2])
	}
	g.end()
	return g, rate, nil
}

func (g *gt3x) create(name string) (io.Writer, error) {
	entry := &zip.FileHeader{Name: name}
	if g.setup.Deflate {
		entry.Method = zip.Deflate
	}
	return g.archive.CreateHeader(entry)
}

func (g *gt3x) begin(kind byte, atS float64) {
	timeS := g.setup.clock().Unix() + int64(math.Round(atS))
	g.record = binary.LittleEndian.AppendUint32(append(g.record[:0], 0x1E, kind), uint32(timeS))
	g.record = append(g.record, 0, 0)
}

func (g *gt3x) end() {
	binary.LittleEndian.PutUint16(g.record[6:], uint16(len(g.record)-8))
	check := byte(0xFF)
	for _, b := range g.record {
		check ^= b
	}
	g.record = append(g.record, check)
	_, _ = g.log.Write(g.record)
}

func (g *gt3x) marker(kind byte, atS float64, payload byte) {
	g.begin(kind, atS)
	g.record = append(g.record, payload)
	g.end()
}

func (g *gt3x) unit(samples []schema.Vector, startS, _ float64) {
	if g.setup.IdleSleep && g.sleeps(samples, startS) {
		return
	}
	g.begin(g.kind, startS)
	if g.setup.Layout == Wide {
		g.record = append(g.record, make([]byte, 6*len(samples))...)
		putWide(g.record[8:], samples, 6, 0)
	} else {
		g.record = appendBits12(g.record, samples, g.setup.Layout != Insight)
	}
	g.end()
}

// sleeps reports whether the device sleeps through a second, and logs falling asleep and waking.
func (g *gt3x) sleeps(samples []schema.Vector, startS float64) bool {
	const event, asleep, awake = 3, 8, 9
	for i := range samples {
		v := &samples[i]
		if math.Abs(v[0]-g.rest[0]) > stillG || math.Abs(v[1]-g.rest[1]) > stillG || math.Abs(v[2]-g.rest[2]) > stillG {
			if g.stillS > stillSeconds {
				g.marker(event, startS, awake)
			}
			g.rest = samples[len(samples)-1]
			g.stillS = 0
			return false
		}
	}
	if g.stillS == stillSeconds {
		g.marker(event, startS, asleep)
	}
	g.stillS++
	return g.stillS > stillSeconds
}

func appendBits12(dst []byte, samples []schema.Vector, yFirst bool) []byte {
	bits := func(v *schema.Vector) uint64 {
		first := v[0]
		second := v[1]
		if yFirst {
			first, second = second, first
		}
		return uint64(units(first)&0xFFF)<<24 | uint64(units(second)&0xFFF)<<12 | uint64(units(v[2])&0xFFF)
	}
	for ; len(samples) >= 2; samples = samples[2:] {
		second := bits(&samples[1])
		dst = append(binary.BigEndian.AppendUint64(dst, bits(&samples[0])<<28|second>>8), byte(second))
	}
	if len(samples) == 1 {
		last := bits(&samples[0])
		dst = append(binary.BigEndian.AppendUint32(dst, uint32(last>>4)), byte(last<<4))
	}
	return dst
}

func (g *gt3x) pause(startS float64) {
	g.marker(g.kind, startS, 0x5A)
	g.stillS = 0
}

func (g *gt3x) finish(endS float64) error {
	ticks := func(afterS float64) int64 {
		return (g.setup.clock().Unix()+int64(math.Ceil(afterS-1e-6)))*1e7 + 621355968000000000
	}
	lines := []string{
		fmt.Sprintf("Serial Number: MOS2E%08d", g.setup.Serial), "Device Type: wGT3XBT", "Firmware: 1.9.2",
		fmt.Sprint("Sample Rate: ", g.setup.RateHz), fmt.Sprint("Start Date: ", ticks(0)), "Stop Date: 0",
		fmt.Sprint("Last Sample Time: ", ticks(endS)), fmt.Sprint("Download Date: ", ticks(endS)),
		"TimeZone: " + strings.TrimPrefix(g.setup.Start.Format("-07:00:00"), "+"),
		"Acceleration Scale: 256.0", "Acceleration Min: -8.0", "Acceleration Max: 8.0",
	}
	qualifier, limb, ok := strings.Cut(g.setup.place(), " ")
	switch {
	case !ok:
		lines = append(lines, "Limb: "+qualifier)
	case g.setup.Site.Assumed():
		lines = append(lines, "Limb: "+limb, "Side: "+qualifier)
	default:
		lines = append(lines, "Limb: "+limb, "Dominance: "+qualifier)
	}
	info, err := g.create("info.txt")
	if err != nil {
		return err
	}
	if _, err := io.WriteString(info, strings.Join(lines, "\r\n")+"\r\n"); err != nil {
		return err
	}
	return g.archive.Close()
}
