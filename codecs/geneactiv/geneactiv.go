// Package geneactiv decodes GENEActiv's .bin files: a text header, then dated
// pages of 300 samples in hexadecimal. Values carry the factory calibration.
//
// The rates labelled 85.7 and 66.7 Hz are read as the true 600/7 and 200/3 Hz.
package geneactiv

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/actibeam/actibeam/codecs/internal/device"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/internal/sequence"
	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/codecs/internal/unpack"
	"github.com/actibeam/actibeam/schema"
)

// Format describes GENEActiv's files.
func Format() schema.DeviceFormat {
	return schema.DeviceFormat{
		Maker:      schema.GENEActiv,
		MakerName:  "GENEActiv",
		Extensions: []string{".bin"},
		Detect:     Detect,
		Open:       Open,
	}
}

// Detect reports whether a file's first bytes are those of a GENEActiv .bin file.
func Detect(head []byte) bool {
	return bytes.HasPrefix(bytes.TrimPrefix(head, []byte("\xEF\xBB\xBF")), []byte("Device Identity"))
}

const rateKey = "Measurement Frequency"

type decoder struct {
	file       source.File
	chunkBytes int
	firstPage  int64
	header     schema.Header
	toG        unpack.Affine
	startNs    schema.Null[int64]
	pages      int64
	warnings   []string
}

// Open reads the header of a .bin file.
func Open(r io.ReaderAt, size int64) (schema.Decoder, error) {
	d := &decoder{file: source.New(r, size), chunkBytes: source.ChunkBytes}
	head, err := d.file.Head(limits.MaxLineBytes)
	if err != nil {
		return nil, err
	}
	if !Detect(head) {
		return nil, fmt.Errorf("%w: it does not start as a GENEActiv .bin file does", refusal.ErrForeign)
	}
	text, pages, found := bytes.Cut(head, []byte("\n"+pageMark))
	fields := map[string]string{}
	for line := range strings.Lines(string(text)) {
		key, value, _ := strings.Cut(line, ":")
		fields[device.Text(key)] = value
	}
	if _, value, ok := bytes.Cut(pages, []byte(rateKey+":")); ok && !device.Number(fields[rateKey]).Valid {
		value, _, _ = bytes.Cut(value, []byte("\n"))
		fields[rateKey] = string(value)
	}
	// Should the first pages be destroyed, the last key shows that the header is whole.
	count, whole := fields["Number of Pages"]
	d.firstPage = int64(len(text) + 1)
	d.pages = int64(min(device.Number(count).Value, math.MaxInt32))
	switch more := size > int64(len(head)); {
	case found || whole && more:
		if err := d.readHeader(fields); err != nil {
			return nil, err
		}
		return d, nil
	case more:
		return nil, fmt.Errorf("%w: its header does not end within %d KiB; %s",
			refusal.ErrLimit, len(head)>>10, refusal.CopyAgain)
	case whole && d.pages == 0:
		return nil, sequence.ErrHeaderOnly
	}
	return nil, fmt.Errorf("%w: it ends before its first page of samples; %s", refusal.ErrCut, refusal.CopyAgain)
}

func (d *decoder) readHeader(fields map[string]string) error {
	d.header, d.warnings = device.GENEActivHeader(fields)
	d.header.Format = "geneactiv_bin"
	d.startNs = device.GENEActivTimeNs(fields["Start Time"])
	if !d.header.ConfiguredNs.Valid {
		d.startNs = schema.Null[int64]{} // A flat battery resets every date in the header.
	}
	if _, drift, ok := strings.Cut(fields["Extract Notes"], "(device clock drift "); ok {
		drift, _, _ = strings.Cut(drift, "s")
		if driftS := device.Number(drift).Value; math.Abs(driftS) >= 1 {
			d.warnings = append(d.warnings,
				fmt.Sprintf("The clock's drift at download was %g s; times are not corrected for it.", driftS))
		}
	}
	for axis, name := range []string{"x", "y", "z"} {
		gain := device.Number(fields[name+" gain"]).Value
		offset := device.Number(fields[name+" offset"])
		if math.Abs(gain) < 1000 || math.Abs(gain) > 1e6 || !offset.Valid || math.Abs(offset.Value) > 1e6 {
			return fmt.Errorf("%w: its header has no usable gain and offset for the %s axis; %s",
				refusal.ErrDamaged, name, refusal.CopyAgain)
		}
		d.toG.Scale[axis] = 100 / gain
		d.toG.Bias[axis] = -offset.Value / gain
	}
	return limits.Rate(d.header.RateHz)
}

func (d *decoder) Header() schema.Header { return d.header }

func (d *decoder) Close() error { return nil }

func (d *decoder) Decode(ctx context.Context, sink schema.Sink) (schema.Quality, error) {
	out, err := sequence.New(ctx, sink, sequence.File{
		Unit: "page", StartByte: d.firstPage, EndByte: d.file.Size(), HintNs: d.startNs, Probe: d.probe(),
	})
	if err != nil {
		return schema.Quality{}, err
	}
	out.Warn(d.warnings...)
	p := pass{decoder: d, out: out, buffer: make([]schema.Vector, device.GENEActivPageSamples)}
	pages := scanner{window: d.file.Window(d.chunkBytes), at: d.firstPage, end: d.file.Size(), size: d.file.Size()}
	for pages.next() {
		if err := p.take(&pages.page); err != nil {
			return out.Quality, err
		}
	}
	if pages.err != nil {
		return out.Quality, pages.err
	}
	out.Quality.Truncated = out.Quality.Truncated || out.Quality.Units < d.pages && p.lastNumber+1 < d.pages
	return out.Finish()
}

// probe returns a function that dates the first page soon after an offset.
func (d *decoder) probe() func(int64) (schema.Null[int64], error) {
	window := d.file.Window(4 * source.PeekBytes)
	return func(offset int64) (schema.Null[int64], error) {
		end := min(offset+4*mostPageBytes, d.file.Size())
		pages := scanner{window: window, at: offset, end: end, size: d.file.Size()}
		for pages.next() {
			if pages.timeNs.Valid {
				return pages.timeNs, nil
			}
		}
		return schema.Null[int64]{}, pages.err
	}
}
