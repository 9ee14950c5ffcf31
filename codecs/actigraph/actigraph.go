// Package actigraph decodes ActiGraph's .gt3x and .agdc files: zip archives that
// hold either dated records of one second each, or, in the old layout that NHANES
// used, one unbroken stream of samples.
//
// Gaps are found from the records' times. The device's events only give them a cause.
package actigraph

import (
	"bytes"
	"context"
	"io"

	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/schema"
)

// Format describes ActiGraph's files.
func Format() schema.DeviceFormat {
	return schema.DeviceFormat{
		Maker:       schema.ActiGraph,
		MakerName:   "ActiGraph",
		Extensions:  []string{".gt3x", ".agdc"},
		Detect:      Detect,
		Open:        Open,
		Checksummed: true,
	}
}

// Detect reports whether a file's first bytes are those of a zip archive. Only
// [Open] can tell whether the archive is ActiGraph's.
func Detect(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) }

type decoder struct {
	settings
	samples    *entry
	oldLayout  bool
	chunkBytes int
}

// Open reads the settings of a .gt3x or .agdc file. If its samples are compressed,
// the first call of Decode expands them into a temporary file.
func Open(r io.ReaderAt, size int64) (schema.Decoder, error) {
	entries, err := openArchive(source.New(r, size))
	if err != nil {
		return nil, err
	}
	d := &decoder{samples: entries[logName], chunkBytes: source.ChunkBytes}
	if d.samples == nil {
		d.oldLayout = true
		d.samples = entries[streamName]
	}
	if err := d.samples.check(); err != nil {
		return nil, err
	}
	if err := d.read(entries); err != nil {
		return nil, err
	}
	return d, nil
}

func (d *decoder) Header() schema.Header { return d.header }

func (d *decoder) Close() error { return d.samples.close() }

func (d *decoder) Decode(ctx context.Context, sink schema.Sink) (schema.Quality, error) {
	content, err := d.samples.content(ctx)
	if err != nil {
		return schema.Quality{}, err
	}
	if d.oldLayout {
		return d.decodeStream(ctx, content, sink)
	}
	return d.decodeLog(ctx, content, sink)
}
