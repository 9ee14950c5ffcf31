package inflate_test

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/actibeam/actibeam/internal/inflate"
)

// The reference throughout is Go's own compress/flate and compress/gzip.

// mixture returns n bytes that have literals both common and rare, and matches of every length and distance.
func mixture(random *rand.Rand, n int) []byte {
	data := []byte{0}
	for len(data) < n {
		for range random.IntN(20) {
			data = append(data, byte(12*random.ExpFloat64()))
		}
		distance := 1 + random.IntN(min(len(data), 1<<random.IntN(16)))
		for range random.IntN(1 << random.IntN(10)) {
			data = append(data, data[len(data)-distance])
		}
	}
	return data[:n]
}

func deflated(t testing.TB, data []byte, level int) []byte {
	t.Helper()
	var stream bytes.Buffer
	writer, err := flate.NewWriter(&stream, level)
	if err != nil {
		t.Fatal(err)
	}
	_, err = writer.Write(data[:len(data)/2])
	flushErr := writer.Flush() // This adds an empty stored block.
	_, restErr := writer.Write(data[len(data)/2:])
	if err := errors.Join(err, flushErr, restErr, writer.Close()); err != nil {
		t.Fatal(err)
	}
	return stream.Bytes()
}

func gzipped(t testing.TB, data []byte) []byte {
	t.Helper()
	var file bytes.Buffer
	writer := gzip.NewWriter(&file)
	writer.Header = gzip.Header{Name: "a.cwa", Comment: "simulated", Extra: []byte("BC")}
	_, err := writer.Write(data)
	if err := errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

var levels = []int{flate.NoCompression, flate.HuffmanOnly, flate.BestSpeed, flate.DefaultCompression}

func TestStreamsOfEveryKindComeBackHoweverTheyAreRead(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 1, 40, 3000, 700_000} {
		for _, data := range [][]byte{mixture(random, n), make([]byte, n)} {
			for _, level := range levels {
				stream := deflated(t, data, level)
				for name, reader := range map[string]io.Reader{
					"whole":        inflate.NewReader(bytes.NewReader(stream)),
					"in bytes":     inflate.NewReader(iotest.OneByteReader(bytes.NewReader(stream))),
					"end and data": inflate.NewReader(iotest.DataErrReader(bytes.NewReader(stream))),
					"out bytes":    iotest.OneByteReader(inflate.NewReader(bytes.NewReader(stream))),
				} {
					if got, err := io.ReadAll(reader); err != nil || !bytes.Equal(got, data) {
						t.Fatalf(
							"%d bytes at level %d, %s: got %d bytes, and the error %v",
							n,
							level,
							name,
							len(got),
							err,
						)
					}
				}
			}
		}
	}
}

// agree requires the outcome that Go's own reader had. After a fault, ours may
// have a few more bytes, since Go's stops at a code that might have been longer.
func agree(t *testing.T, what string, ours, reference io.Reader) {
	t.Helper()
	const mostBytes = 1 << 22
	got, err := io.ReadAll(io.LimitReader(ours, mostBytes))
	want, wantErr := io.ReadAll(io.LimitReader(reference, mostBytes))
	if (err == nil) != (wantErr == nil) || !bytes.HasPrefix(got, want) || err == nil && len(got) != len(want) {
		t.Fatalf("%s: got %d bytes and %v; want %d and %v", what, len(got), err, len(want), wantErr)
	}
	for _, kind := range []error{gzip.ErrChecksum, gzip.ErrHeader} {
		if errors.Is(err, kind) != errors.Is(wantErr, kind) {
			t.Fatalf("%s: got %v, want %v", what, err, wantErr)
		}
	}
}

func agreeOnStream(t *testing.T, what string, stream []byte) {
	t.Helper()
	agree(t, what, inflate.NewReader(bytes.NewReader(stream)), flate.NewReader(bytes.NewReader(stream)))
}

func agreeOnFile(t *testing.T, what string, file []byte) {
	t.Helper()
	ours, err := inflate.NewGzipReader(bytes.NewReader(file))
	reference, wantErr := gzip.NewReader(bytes.NewReader(file))
	if !errors.Is(err, wantErr) {
		t.Fatalf("%s: got %v, want %v", what, err, wantErr)
	}
	if err == nil {
		agree(t, what, ours, reference)
	}
}

func TestAStreamThatIsCutAnywhereGivesOnlyItsOwnBytes(t *testing.T) {
	data := mixture(rand.New(rand.NewPCG(3, 4)), 1500)
	errDisk := errors.New("the disk failed")
	for _, level := range levels {
		stream := deflated(t, data, level)
		for n := range stream {
			agreeOnStream(t, fmt.Sprint("cut at ", n), stream[:n])
			stop, want := io.EOF, io.ErrUnexpectedEOF
			if n%2 == 1 {
				stop, want = errDisk, errDisk
			}
			got, err := io.ReadAll(
				inflate.NewReader(io.MultiReader(bytes.NewReader(stream[:n]), iotest.ErrReader(stop))),
			)
			if !errors.Is(err, want) || !bytes.HasPrefix(data, got) {
				t.Fatalf("level %d, cut at %d: got %d bytes and %v", level, n, len(got), err)
			}
		}
	}
}

func TestEveryFlippedBitAndEveryCutOfAGzipFileHasTheUsualOutcome(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	file := slices.Concat(gzipped(t, mixture(random, 3000)), gzipped(t, nil), gzipped(t, []byte("short, short, short")))
	for i := range file {
		agreeOnFile(t, fmt.Sprint("cut at ", i), file[:i])
		for bit := range 8 {
			file[i] ^= 1 << bit
			agreeOnFile(t, fmt.Sprint("flipped at ", i), file)
			file[i] ^= 1 << bit
		}
	}
	agreeOnFile(t, "whole", file)
	agreeOnFile(t, "padded", append(file, make([]byte, 512)...))
}

func FuzzAnyBytesHaveTheUsualOutcome(f *testing.F) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, level := range levels {
		f.Add(deflated(f, mixture(random, 30), level))
		f.Add(deflated(f, mixture(random, 2000), level))
	}
	f.Fuzz(func(t *testing.T, stream []byte) { agreeOnStream(t, "the stream", stream) })
}
