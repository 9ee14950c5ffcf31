package axivity

import (
	"bytes"
	"encoding/binary"
	"net/url"
	"strconv"
	"strings"

	"github.com/actibeam/actibeam/codecs/internal/device"
	"github.com/actibeam/actibeam/schema"
)

func (d *decoder) readHeader(head []byte) {
	d.header = schema.Header{Format: "cwa", Maker: schema.Axivity}
	if !bytes.HasPrefix(head, []byte("MD")) {
		d.warnings = []string{
			"The header is damaged, so the device and its set-up are unknown; the samples keep their own times.",
		}
		return
	}
	h := &d.header
	h.Model = "AX3"
	if head[4] == 0x64 {
		h.Model = "AX6"
	}
	id := uint64(binary.LittleEndian.Uint16(head[5:]))
	if high := binary.LittleEndian.Uint16(head[11:]); high != 0xFFFF {
		id |= uint64(high) << 16
	}
	h.Serial = strconv.FormatUint(id, 10)
	h.Firmware = strconv.Itoa(int(head[41]))
	h.RateHz = device.AxivityRateHz(head[36])
	h.RangeG = schema.Known(rangeG(head[36]))
	var dates calendar
	h.ConfiguredNs = dates.timeNs(binary.LittleEndian.Uint32(head[37:]))
	if d.startNs = dates.timeNs(binary.LittleEndian.Uint32(head[13:])); !d.startNs.Valid {
		d.startNs = h.ConfiguredNs
	}
	// In spite of an error, ParseQuery keeps the pairs that are sound.
	notes, _ := url.ParseQuery(annotations(head[64:512]) + "&" + annotations(head[512:]))
	h.SubjectCode = device.Text(notes.Get("_sc"))
	h.Site = device.Site(notes.Get("_p"))
}

func annotations(area []byte) string {
	end := len(area)
	for end > 0 && (area[end-1] == ' ' || area[end-1] == 0 || area[end-1] == 0xFF) {
		end--
	}
	return strings.TrimLeft(string(area[:end]), "?&")
}

func rangeG(rateCode byte) float64 { return float64(int(16) >> (rateCode >> 6)) }

// readSettings takes the rate and range from the first good block, since the
// header may have been changed after the recording.
func (d *decoder) readSettings(blocks []byte) {
	d.prototype = true
	for data := blocks; len(data) >= blockBytes; data = data[blockBytes:] {
		d.prototype = d.prototype && (data[24] == 0 || !bytes.HasPrefix(data, []byte(blockTag)))
	}
	p := parser{prototype: d.prototype}
	for data := blocks; len(data) >= blockBytes; data = data[blockBytes:] {
		var b block
		if p.parse(&b, (*[blockBytes]byte)(data)) != samplesBlock {
			continue
		}
		d.header.RateHz = b.rateHz
		d.header.RangeG = schema.Known(rangeG(data[24]))
		if d.header.ConfiguredNs.Value > b.anchor.ns {
			d.header.ConfiguredNs = schema.Null[int64]{} // That is when the settings were changed again.
		}
		return
	}
}
