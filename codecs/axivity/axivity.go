// Package axivity decodes the .cwa files of Axivity's AX3 and AX6.
//
// The sensor has an oscillator of its own, often a few percent from the nominal
// rate, so samples are timed by interpolating between the clock readings in the
// blocks. Values carry no factory calibration. A gyroscope's channels are passed over.
package axivity

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/internal/sequence"
	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/schema"
)

const headerBytes, blockBytes = 1024, 512

// Format describes Axivity's files.
func Format() schema.DeviceFormat {
	return schema.DeviceFormat{
		Maker:       schema.Axivity,
		MakerName:   "Axivity",
		Extensions:  []string{".cwa"},
		Detect:      Detect,
		Open:        Open,
		Checksummed: true,
	}
}

// Detect reports whether a file's first bytes are those of a .cwa file. Given
// 1028 bytes or more, it also knows one whose header has been destroyed.
func Detect(head []byte) bool {
	return bytes.HasPrefix(head, []byte("MD\xFC\x03")) ||
		len(head) > headerBytes && bytes.HasPrefix(head[headerBytes:], []byte(blockTag))
}

type decoder struct {
	file       source.File
	chunkBytes int
	header     schema.Header
	startNs    schema.Null[int64]
	// prototype files give the rate in place of a time offset, and have no checksums.
	prototype bool
	warnings  []string
}

// Open reads the header and the first blocks of a .cwa file.
func Open(r io.ReaderAt, size int64) (schema.Decoder, error) {
	d := &decoder{file: source.New(r, size), chunkBytes: source.ChunkBytes}
	head, err := d.file.Head(headerBytes + 16*blockBytes)
	switch {
	case err != nil:
		return nil, err
	case !Detect(head):
		return nil, fmt.Errorf("%w: it does not start as an Axivity .cwa file does", refusal.ErrForeign)
	case len(head) == headerBytes:
		return nil, sequence.ErrHeaderOnly
	case len(head) < headerBytes+blockBytes:
		return nil, fmt.Errorf("%w: it ends after %d bytes, before its first block of samples; %s",
			refusal.ErrCut, size, refusal.CopyAgain)
	}
	d.readHeader(head[:headerBytes])
	d.readSettings(head[headerBytes:])
	return d, nil
}

func (d *decoder) Header() schema.Header { return d.header }

func (d *decoder) Close() error { return nil }

func (d *decoder) Decode(ctx context.Context, sink schema.Sink) (schema.Quality, error) {
	size := d.file.Size()
	out, err := sequence.New(ctx, sink, sequence.File{
		Unit:      "block",
		StartByte: headerBytes,
		EndByte:   size,
		HintNs:    d.startNs,
		Probe:     d.probe(),
	})
	if err != nil {
		return schema.Quality{}, err
	}
	out.Warn(d.warnings...)
	out.Quality.Truncated = size%blockBytes != 0
	if err := d.readBlocks(out); err != nil {
		return out.Quality, err
	}
	return out.Finish()
}

func (d *decoder) readBlocks(out *sequence.Sequence) error {
	chunkBytes := int(schema.Ceil(int64(d.chunkBytes), blockBytes))
	window := d.file.Window(chunkBytes)
	current := newRun(out)
	blocks := parser{prototype: d.prototype}
	for offset := int64(headerBytes); offset < d.file.Size(); offset += int64(chunkBytes) {
		chunk, err := window.At(offset, chunkBytes)
		if err != nil {
			return err
		}
		if err := readChunk(current, &blocks, chunk, offset); err != nil {
			return err
		}
	}
	return current.end()
}

// readChunk adds to a run the whole blocks of a chunk, which starts at an offset in the file.
func readChunk(current *run, blocks *parser, chunk []byte, offset int64) error {
	for at := 0; at+blockBytes <= len(chunk); at += blockBytes {
		err := current.out.Count()
		if err != nil {
			return err
		}
		switch blocks.parse(current.vacancy(), (*[blockBytes]byte)(chunk[at:])) {
		case samplesBlock:
			err = current.add(offset + int64(at))
		case damagedBlock:
			err = current.end()
			current.out.Damaged(1)
		case otherBlock:
		}
		if err != nil {
			return err
		}
	}
	return current.release()
}

// probe returns a function that dates the first good block among the few at an offset.
func (d *decoder) probe() func(int64) (schema.Null[int64], error) {
	window := d.file.Window(source.PeekBytes)
	blocks := parser{prototype: d.prototype}
	return func(offset int64) (schema.Null[int64], error) {
		data, err := window.At(schema.Ceil(offset, blockBytes), source.PeekBytes)
		for ; len(data) >= blockBytes; data = data[blockBytes:] {
			var b block
			if blocks.parse(&b, (*[blockBytes]byte)(data)) == samplesBlock {
				return schema.Known(b.anchor.timeAt(0, 1e9/b.rateHz)), nil
			}
		}
		return schema.Null[int64]{}, err
	}
}
