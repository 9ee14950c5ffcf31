package codecs

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/internal/inflate"
	"github.com/actibeam/actibeam/schema"
)

// mostLayers allows for a .gz file that a web server compressed again.
const mostLayers = 2

// wrapping describes the gzip layers around a file.
type wrapping struct {
	layers     int
	outerBytes int64
}

func isGzip(head []byte) bool { return bytes.HasPrefix(head, []byte{0x1F, 0x8B}) }

func stream(file source.File) *bufio.Reader {
	return bufio.NewReaderSize(io.NewSectionReader(file, 0, file.Size()), sniffBytes)
}

// unwrappedHead returns up to n bytes from the start of what a file holds within any gzip layers.
func unwrappedHead(file source.File, n int64) ([]byte, error) {
	content := stream(file)
	for range mostLayers {
		magic, err := content.Peek(2)
		if source.IsFault(err) {
			return nil, err
		} else if !isGzip(magic) {
			break
		}
		inner, err := inflate.NewGzipReader(content)
		if source.IsFault(err) {
			return nil, err
		} else if err != nil {
			return nil, nil
		}
		content = bufio.NewReader(inner)
	}
	return source.Prefix(content, n)
}

func openGzip(file source.File, opts Options, outer wrapping) (schema.Decoder, error) {
	outer.layers++
	if outer.layers > mostLayers {
		return nil, fmt.Errorf("%w: it was compressed with gzip more than %d times; decompress it first",
			ErrLimit, mostLayers)
	}
	head, err := unwrappedHead(file, sniffBytes+1)
	if err != nil {
		return nil, err
	}
	inner, isDevice := formatOf(head)
	isTable := !isDevice && export.Detect(bytes.NewReader(head), int64(len(head)), opts.Export)
	if len(head) > sniffBytes && !isDevice && !isTable && !isGzip(head) && !bytes.HasPrefix(head, parquetMagic) {
		_, err := headerOf(Open(bytes.NewReader(head), int64(len(head)), opts))
		return nil, cmp.Or(err, ErrForeign) // There is no need to expand the rest.
	}
	var content io.Reader
	if content, err = inflate.NewGzipReader(stream(file)); err != nil {
		return nil, flawed(err)
	}
	if isTable && !bytes.HasPrefix(head, parquetMagic) {
		content = &lineGuard{Reader: content}
	}
	inflated, err := source.Inflate(context.Background(), content, outer.outerBytes)
	if err != nil {
		return nil, err
	}
	if errors.Is(inflated.Flaw, gzip.ErrHeader) {
		inflated.Flaw = nil // Padding follows a stream that was whole.
	}
	d, err := open(inflated.File, opts, outer)
	if err == nil && (inflated.Flaw == nil || inner.Checksummed || errors.Is(inflated.Flaw, io.ErrUnexpectedEOF)) {
		return gzipDecoder{d, inflated}, nil
	}
	if err == nil {
		d.Close()
	}
	inflated.Close()
	if inflated.Flaw != nil && !source.IsFault(err) {
		return nil, flawed(inflated.Flaw)
	}
	return nil, err
}

// lineGuard stops text with an endless line from being expanded. The decoder applies the exact limit.
type lineGuard struct {
	io.Reader
	unbrokenBytes int
}

func (g *lineGuard) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	g.unbrokenBytes += n
	if bytes.IndexByte(p[:n], '\n') >= 0 || bytes.IndexByte(p[:n], '\r') >= 0 {
		g.unbrokenBytes = 0
	}
	if g.unbrokenBytes > 16*limits.MaxLineBytes {
		return n, limits.ErrLine
	}
	return n, err
}

// flawed words the error of a gzip stream.
func flawed(err error) error {
	switch {
	case source.IsFault(err):
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%w: its gzip stream ends early; %s", ErrCut, refusal.CopyAgain)
	}
	return fmt.Errorf("%w: its gzip stream is corrupt (%w); %s", ErrDamaged, err, refusal.CopyAgain)
}

// gzipDecoder decodes an expanded file, and owns it.
type gzipDecoder struct {
	schema.Decoder
	inflated *source.Inflated
}

func (d gzipDecoder) Decode(ctx context.Context, sink schema.Sink) (schema.Quality, error) {
	quality, err := d.Decoder.Decode(ctx, sink)
	if flaw := d.inflated.Flaw; flaw != nil {
		quality.Truncated = quality.Truncated || !errors.Is(flaw, gzip.ErrChecksum)
		quality.Warnings = append(quality.Warnings,
			"The gzip stream is cut short or damaged; what was sound in it was read.")
	}
	return quality, err
}

func (d gzipDecoder) Close() error { return errors.Join(d.Decoder.Close(), d.inflated.Close()) }
