package actigraph

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/actibeam/actibeam/codecs/internal/device"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/schema"
)

// preambleBytes is how much of log.bin is searched for the records written at set-up.
const preambleBytes = 256 << 10

// settings is what info.txt, the calibration files and the first records say.
type settings struct {
	header                   schema.Header
	rate                     int
	startNs, stopNs, finalNs schema.Null[int64]
	idleSleep                bool
	gPerUnit                 float64
	// matrix follows the scale, in the few files that need one.
	matrix       *matrix
	thermometers thermometers
	firstC       float64
	warnings     []string
}

// parameter is the space and identifier of an entry in a PARAMETERS record.
type parameter [2]uint16

var (
	scaleParameter      = parameter{0, 55}
	featuresParameter   = parameter{1, 2}
	rateParameter       = parameter{1, 10}
	configuredParameter = parameter{1, 14}
)

// preamble is what the first records hold.
type preamble struct {
	parameters   map[parameter]uint32
	clocks       map[string]clockLog
	temperatures []byte
}

// clockLog is the part of a METADATA record that concerns time.
type clockLog struct {
	Type   string `json:"MetadataType"`
	UTC    bool   `json:"UsedUtc"`
	Offset string `json:"UtcOffset"`
	// Nested repeats the object as text, and may hold fields that it lacks.
	Nested string `json:"JSON"`
}

func (s *settings) read(entries map[string]*entry) error {
	text, err := entries[infoName].text()
	if err != nil {
		return err
	}
	info := map[string]string{}
	for line := range strings.Lines(string(text)) {
		key, value, _ := strings.Cut(line, ":")
		info[device.Text(key)] = device.Text(value)
	}
	first, err := readPreamble(entries[logName])
	if err != nil {
		return err
	}
	s.describe(info)
	s.setClock(info, first)
	if err := s.setRate(info, first); err != nil {
		return err
	}
	s.idleSleep = first.parameters[featuresParameter]&4 != 0
	if s.thermometers, err = readThermometers(entries[thermometerName]); err != nil {
		return err
	}
	s.firstC = s.thermometers.celsius(first.temperatures, math.NaN())
	if s.matrix, err = readCalibration(entries[calibrationName], s.rate); err != nil || s.matrix != nil {
		s.gPerUnit = 1
		return err
	}
	return s.setScale(info, first)
}

func readPreamble(log *entry) (preamble, error) {
	p := preamble{parameters: map[parameter]uint32{}, clocks: map[string]clockLog{}}
	if log == nil {
		return p, nil
	}
	data, err := log.prefix(preambleBytes)
	if err != nil {
		return p, err
	}
	file := source.New(bytes.NewReader(data), int64(len(data)))
	records := scanner{window: file.Window(len(data)), end: file.Size()}
	for records.next() {
		switch payload := records.payload; records.kind {
		case parametersRecord:
			le := binary.LittleEndian
			for ; len(payload) >= 8; payload = payload[8:] {
				p.parameters[parameter{le.Uint16(payload), le.Uint16(payload[2:])}] = le.Uint32(payload[4:])
			}
		case metadataRecord:
			var clock clockLog
			// Metadata takes many shapes, and whatever fits is kept.
			_ = json.Unmarshal(bytes.TrimRight(payload, "\x00"), &clock)
			_ = json.Unmarshal([]byte(clock.Nested), &clock)
			p.clocks[clock.Type] = clock
		case temperatureRecord:
			if p.temperatures == nil {
				p.temperatures = bytes.Clone(payload)
			}
		}
	}
	return p, records.err
}

func (s *settings) describe(info map[string]string) {
	serial := info["Serial Number"]
	known := device.ActiGraphOf(serial)
	s.header = schema.Header{
		Format:   "gt3x",
		Maker:    schema.ActiGraph,
		Model:    cmp.Or(known.Model, info["Device Type"]),
		Serial:   serial,
		Firmware: info["Firmware"],
		RangeG:   known.RangeG,
	}
	if limb := info["Limb"]; limb != "" {
		s.header.Site = cmp.Or(device.Site(limb+" "+info["Side"]+" "+info["Dominance"]), device.Site(limb))
	}
	if strings.HasPrefix(serial, "CPW") {
		s.header.Format = "agdc"
	}
	if most := device.Number(info["Acceleration Max"]); most.Value > 1 {
		s.header.RangeG = most
	}
	if resets := device.Number(info["Unexpected Resets"]).Value; resets > 0 {
		s.warnings = append(s.warnings, fmt.Sprintf("The device reported unexpected resets: %g.", resets))
	}
}

func (s *settings) setClock(info map[string]string, first preamble) {
	s.startNs = ticksNs(info["Start Date"])
	s.stopNs = ticksNs(info["Stop Date"])
	s.finalNs = ticksNs(info["Last Sample Time"])
	local := first.clocks["LocalTimeLog"]
	h := &s.header
	h.ClockOffsetS = cmp.Or(device.OffsetS(info["TimeZone"]), device.OffsetS(local.Offset))
	h.WearerOffsetS = h.ClockOffsetS
	if local.UTC {
		h.ClockOffsetS = schema.Known(0)
		subject := first.clocks["SubjectTimeLog"]
		h.WearerOffsetS = cmp.Or(device.OffsetS(subject.Offset), device.OffsetS(local.Offset), h.WearerOffsetS)
	}
	if seconds := first.parameters[configuredParameter]; seconds != 0 {
		h.ConfiguredNs = schema.Known(int64(seconds) * 1e9)
	}
}

// ticksNs reads a count of 100 ns since the year 1. It is unknown outside the years that a record can hold.
func ticksNs(text string) schema.Null[int64] {
	const ticksAt1970 = 621355968000000000
	ticks, err := strconv.ParseInt(text, 10, 64)
	if err != nil || ticks <= ticksAt1970 || ticks-ticksAt1970 > math.MaxUint32*1e7 {
		return schema.Null[int64]{}
	}
	return schema.Known((ticks - ticksAt1970) * 100)
}

func (s *settings) setRate(info map[string]string, first preamble) error {
	rateHz := cmp.Or(device.Number(info["Sample Rate"]).Value, float64(first.parameters[rateParameter]))
	if rateHz == 0 || rateHz != math.Trunc(rateHz) {
		return fmt.Errorf("%w: its info.txt gives no whole sample rate; %s", refusal.ErrDamaged, refusal.CopyAgain)
	}
	s.header.RateHz = rateHz
	s.rate = int(rateHz)
	return limits.Rate(rateHz)
}

func (s *settings) setScale(info map[string]string, first preamble) error {
	if strings.HasPrefix(s.header.Serial, "MOS") && s.header.Firmware == "1.6.0" {
		s.matrix = &matrix{rows: [3][3]float64{{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}}}
		s.warnings = append(s.warnings,
			"Firmware 1.6.0 stored the x and y axes turned by a quarter; they were turned back.")
	}
	// The parameter is a signed exponent of 8 bits and a signed mantissa of 24.
	encoded := int32(first.parameters[scaleParameter])
	for _, unitsPerG := range []float64{
		math.Ldexp(float64(encoded<<8>>8), int(encoded>>24)-23),
		device.Number(info["Acceleration Scale"]).Value,
		device.ActiGraphOf(s.header.Serial).UnitsPerG.Value,
	} {
		if unitsPerG >= 16 && unitsPerG <= math.MaxInt16 {
			s.gPerUnit = 1 / unitsPerG
			return nil
		}
	}
	return fmt.Errorf("%w: it has neither an acceleration scale nor a calibration that turns its values into g; "+
		"export it as raw CSV from ActiLife", refusal.ErrDamaged)
}
