package columnar

import (
	"sync"

	"github.com/klauspost/compress/zstd"
	parquetzstd "github.com/parquet-go/parquet-go/compress/zstd"
)

// pageZstd is Zstandard at its fastest level, with a window no larger than a page needs.
// parquet-go's own encoders each hold 8 MiB, and are made again after every garbage collection.
type pageZstd struct{ parquetzstd.Codec }

var pageEncoder = sync.OnceValues(func() (*zstd.Encoder, error) {
	return zstd.NewWriter(nil,
		zstd.WithEncoderLevel(zstd.SpeedFastest),
		zstd.WithWindowSize(128<<10),
		zstd.WithLowerEncoderMem(true),
		zstd.WithZeroFrames(true),
		zstd.WithEncoderCRC(false), // The page has a checksum of its own.
	)
})

// Encode compresses one page, reusing the memory of dst. It is safe for concurrent use.
func (*pageZstd) Encode(dst, page []byte) ([]byte, error) {
	if frame, ok := appendSingles(dst[:0], page); ok {
		return frame, nil
	}
	encoder, err := pageEncoder()
	if err != nil {
		return nil, err
	}
	return encoder.EncodeAll(page, dst[:0]), nil
}
