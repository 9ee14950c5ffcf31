package inflate

import (
	"compress/gzip"
	"encoding/binary"
	"hash/crc32"
	"io"
)

// GzipReader expands a gzip file, of one member or of several, and checks each member's sum and size.
// Its errors are those of a [Reader], [gzip.ErrChecksum] and [gzip.ErrHeader].
type GzipReader struct {
	stream *Reader
	// headers reads each member's header, and nothing more.
	headers gzip.Reader
	// sum and size are those of what the member has given so far.
	sum, size uint32
	err       error
}

// NewGzipReader reads the first header.
func NewGzipReader(source io.Reader) (*GzipReader, error) {
	g := &GzipReader{stream: NewReader(source)}
	if err := g.headers.Reset(&g.stream.in); err != nil {
		return nil, err
	}
	return g, nil
}

// Read implements [io.Reader].
func (g *GzipReader) Read(p []byte) (n int, err error) {
	for n == 0 && len(p) > 0 && g.err == nil {
		n, g.err = g.stream.Read(p)
		g.sum = crc32.Update(g.sum, crc32.IEEETable, p[:n])
		g.size += uint32(n)
		if g.err == io.EOF { //nolint:errorlint // A wrapped io.EOF is some other failure.
			g.err = g.nextMember()
		}
	}
	return n, g.err
}

// nextMember checks the member that has ended, and starts the next. It returns io.EOF if there is none.
func (g *GzipReader) nextMember() error {
	in := &g.stream.in
	in.align()
	var trailer [8]byte
	if _, err := io.ReadFull(in, trailer[:]); err != nil {
		return in.early()
	}
	if binary.LittleEndian.Uint32(trailer[:]) != g.sum || binary.LittleEndian.Uint32(trailer[4:]) != g.size {
		return gzip.ErrChecksum
	}
	g.sum = 0
	g.size = 0
	g.stream.restart()
	return g.headers.Reset(in)
}
