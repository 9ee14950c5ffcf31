package actigraph

import (
	"archive/zip"
	"context"
	"fmt"
	"hash/crc32"
	"math"
	"slices"

	"github.com/actibeam/actibeam/codecs/internal/fill"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/internal/sequence"
	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/codecs/internal/unpack"
	"github.com/actibeam/actibeam/schema"
)

// decodeStream reads activity.bin, in which idle sleep is stored as repeats of a
// sample and time without data as zeros. Its only checksum is the archive's, which
// cannot say where the damage lies, so a damaged stream is refused whole.
func (d *decoder) decodeStream(ctx context.Context, stream source.File, sink schema.Sink) (schema.Quality, error) {
	if !d.startNs.Valid {
		return schema.Quality{}, fmt.Errorf("%w: its info.txt has no start date; %s",
			refusal.ErrDamaged, refusal.CopyAgain)
	}
	const blockSeconds = 4 // An even number, so that each block starts on a byte.
	blockBytes := blockSeconds * d.rate * 9 / 2
	blocks := stream.Size() / int64(blockBytes)
	if err := limits.Span(d.startNs.Value, d.startNs.Value+min(blocks, 1e8)*blockSeconds*1e9); err != nil {
		return schema.Quality{}, err
	}
	out := fill.New(sink, true)
	window := stream.Window(d.chunkBytes)
	buffer := make([]schema.Vector, blockSeconds*d.rate)
	b := schema.Block{PeriodNs: 1e9 / d.header.RateHz, RateHz: d.header.RateHz, TemperatureC: math.NaN()}
	var sum uint32
	for i := range blocks + 1 {
		data, err := window.At(i*int64(blockBytes), blockBytes)
		if err != nil {
			return schema.Quality{}, err
		}
		sum = crc32.Update(sum, crc32.IEEETable, data)
		b.StartNs = d.startNs.Value + i*blockSeconds*1e9
		b.StartsRun = i == 0
		b.Samples = buffer[:len(data)*2/9]
		unpack.Bits12(b.Samples, data, unpack.YXZ, d.gPerUnit)
		err = ctx.Err()
		if err == nil && len(b.Samples) > 0 {
			err = out.Block(&b)
		}
		if err != nil {
			return schema.Quality{}, err
		}
	}
	err := out.Flush()
	quality := schema.Quality{Samples: out.Measured, Units: 1, Warnings: slices.Clone(d.warnings)}
	switch {
	case err != nil:
		return quality, err
	case sum != d.samples.CRC32:
		return quality, d.samples.damaged(zip.ErrChecksum)
	case out.Measured == 0:
		return quality, sequence.ErrHeaderOnly
	}
	return quality, nil
}
