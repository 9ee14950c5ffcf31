package codecs_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"pgregory.net/rapid"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/spool"
	"github.com/actibeam/actibeam/schema"
)

func gzipped(data []byte) []byte {
	var file bytes.Buffer
	w, _ := gzip.NewWriterLevel(&file, gzip.BestSpeed)
	_, _ = w.Write(data)
	_ = w.Close()
	return file.Bytes()
}

// deviceFiles returns some seconds of the same samples in each format.
func deviceFiles(t testing.TB, seconds int) map[string][]byte {
	samples := decodetest.Samples(100*seconds, 1)
	files := map[string][]byte{}
	for name, setup := range map[string]devicefile.Setup{
		"cwa": {Format: devicefile.CWA}, "bin": {Format: devicefile.BIN},
		"gt3x": {Format: devicefile.GT3X}, "deflated gt3x": {Format: devicefile.GT3X, Deflate: true},
	} {
		setup.RateHz = 100
		files[name] = decodetest.Write(t, setup, samples)
	}
	return files
}

func sniff(t *testing.T, data []byte) bool {
	t.Helper()
	raw, err := codecs.Sniff(bytes.NewReader(data), int64(len(data)), codecs.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

func TestGzipChangesNothing(t *testing.T) {
	for name, file := range deviceFiles(t, 300) {
		want := open.Must(t, file)
		half := len(file) / 2
		for _, wrapped := range [][]byte{
			file, gzipped(file), gzipped(gzipped(file)),
			slices.Concat(gzipped(file[:half]), gzipped(file[half:])), append(gzipped(file), make([]byte, 512)...),
		} {
			decodetest.Same(t, open.Must(t, wrapped), want)
			header, err := codecs.ReadHeader(bytes.NewReader(wrapped), int64(len(wrapped)), codecs.Options{})
			if err != nil || header != want.Header || !sniff(t, wrapped) {
				t.Errorf("%s: header %+v, %v; sniffed %v", name, header, err, sniff(t, wrapped))
			}
		}
	}
}

func TestEachPassGivesTheSame(t *testing.T) {
	for _, file := range deviceFiles(t, 30) {
		decodetest.Same(t, decodetest.Opener(func(r io.ReaderAt, size int64) (schema.Decoder, error) {
			d, err := open(r, size)
			if err == nil {
				_, err = d.Decode(t.Context(), discard{})
			}
			return d, err
		}).Must(t, file), open.Must(t, file))
	}
}

func TestFlawedGzip(t *testing.T) {
	files := deviceFiles(t, 300)
	for _, name := range []string{"cwa", "bin"} {
		wrapped := gzipped(files[name])
		got := open.Must(t, wrapped[:len(wrapped)/2])
		decodetest.SameSamples(t, got, decodetest.Samples(max(len(got.Samples), 5000), 1))
		decodetest.Want(t, "truncated", got.Quality.Truncated && got.Warned("gzip"), true)
		open.Refuses(t, "cut at once", wrapped[:5], codecs.ErrCut)

		// Only a format with checksums of its own can tell which part is wrong.
		if wrapped[len(wrapped)-6]++; name == "cwa" {
			decodetest.Want(t, "warned", open.Must(t, wrapped).Warned("gzip"), true)
		} else {
			open.Refuses(t, "wrong checksum", wrapped, codecs.ErrDamaged)
		}
	}
	open.Refuses(t, "three layers", gzipped(gzipped(gzipped(files["cwa"]))), codecs.ErrLimit)
}

func TestRefusalsAndSniffing(t *testing.T) {
	var workbook bytes.Buffer
	archive := zip.NewWriter(&workbook)
	_, _ = archive.Create("xl/worksheets/sheet1.xml")
	_ = archive.Close()
	files := deviceFiles(t, 30)
	for name, c := range map[string]struct {
		data    []byte
		want    error
		words   string
		sniffed bool
	}{
		"empty":    {nil, codecs.ErrEmpty, "copy it again", false},
		"zeros":    {make([]byte, 1<<20), codecs.ErrForeign, "zero bytes", false},
		"picture":  {[]byte("\x89PNG\r\n\x1A\n\x00\x00\x00\x0DIHDR"), codecs.ErrForeign, ".cwa", false},
		"notes":    {[]byte("MD students to collect the devices on Friday\n"), codecs.ErrForeign, "", false},
		"table":    {[]byte("participant_id,age,sex\n007,50,f\n"), codecs.ErrForeign, "x_column", false},
		"workbook": {workbook.Bytes(), codecs.ErrForeign, "unzip", false},
		"agd":      {[]byte("SQLite format 3\x00"), codecs.ErrNotRaw, ".agd", true},
		"cut gt3x": {files["gt3x"][:9000], codecs.ErrCut, "copy it again", true},
		"header":   {files["cwa"][:1024], codecs.ErrNoSamples, "no data", true},
	} {
		for _, data := range [][]byte{c.data, gzipped(c.data)} {
			_, err := codecs.ReadHeader(bytes.NewReader(data), int64(len(data)), codecs.Options{})
			if !errors.Is(err, c.want) || !strings.Contains(err.Error(), c.words) || sniff(t, data) != c.sniffed {
				t.Errorf("%s: %v, sniffed %v", name, err, sniff(t, data))
			}
		}
	}
}

// faulty fails one read, counting from 1, and counts the bytes asked for.
type faulty struct {
	io.ReaderAt
	failAt, reads, bytes int
}

var errNetwork = fmt.Errorf("the network went away: %w", io.ErrUnexpectedEOF)

func (f *faulty) ReadAt(p []byte, offset int64) (int, error) {
	f.reads++
	f.bytes += len(p)
	if f.reads == f.failAt {
		return 0, errNetwork
	}
	return f.ReaderAt.ReadAt(p, offset)
}

func decodeFrom(ctx context.Context, r io.ReaderAt, size int, sink schema.Sink) error {
	d, err := open(r, int64(size))
	if err != nil {
		return err
	}
	defer d.Close()
	_, err = d.Decode(ctx, sink)
	return err
}

func TestAFailedReadIsNeverTakenForDamage(t *testing.T) {
	files := deviceFiles(t, 120)
	files["gzip"] = gzipped(files["cwa"])
	for name, file := range files {
		for failAt := 1; ; failAt++ {
			r := &faulty{ReaderAt: bytes.NewReader(file), failAt: failAt}
			var got decodetest.Recording
			err := decodeFrom(t.Context(), r, len(file), &got)
			if whole := err == nil && len(got.Samples) == 12000; whole && r.reads < failAt {
				break
			} else if whole {
				continue // A decompressor read ahead for bytes that were not needed.
			}
			if !errors.Is(err, errNetwork) || errors.Is(err, codecs.ErrCut) || errors.Is(err, codecs.ErrDamaged) {
				t.Fatalf("%s, read %d: %v", name, failAt, err)
			}
		}
	}
}

type stopper struct {
	discard
	stop func() error
}

func (s stopper) Block(*schema.Block) error { return s.stop() }

func TestCancellingOrAFailingSinkStopsADecoder(t *testing.T) {
	for name, file := range deviceFiles(t, 900) {
		ctx, cancel := context.WithCancel(t.Context())
		blocks := 0
		err := decodeFrom(ctx, bytes.NewReader(file), len(file), stopper{stop: func() error {
			cancel()
			blocks++
			return nil
		}})
		if !errors.Is(err, context.Canceled) || blocks > 256 {
			t.Errorf("%s: %v after %d blocks", name, err, blocks)
		}
		failing := stopper{stop: func() error { return io.ErrClosedPipe }}
		if err := decodeFrom(t.Context(), bytes.NewReader(file), len(file), failing); !errors.Is(err,
			io.ErrClosedPipe) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestNoTemporaryDiskIsNotTheFilesFault(t *testing.T) {
	absent := filepath.Join(t.TempDir(), "absent")
	t.Setenv("TMPDIR", absent)
	t.Setenv("TMP", absent)
	files := deviceFiles(t, 30)
	open.Refuses(t, "gzip", gzipped(files["cwa"]), spool.ErrDisk)
	open.Refuses(t, "zip", files["deflated gt3x"], spool.ErrDisk)
}

func TestAHeaderIsReadFromTheStartAlone(t *testing.T) {
	files := deviceFiles(t, 9000)
	files["gzip"] = gzipped(files["cwa"])
	for name, file := range files {
		r := &faulty{ReaderAt: bytes.NewReader(file)}
		if _, err := codecs.ReadHeader(r, int64(len(file)), codecs.Options{}); err != nil || r.bytes > len(file)/2 {
			t.Errorf("%s: read %d of %d bytes, %v", name, r.bytes, len(file), err)
		}
	}
}

func TestGzippedLineWithNoEndIsRefusedEarly(t *testing.T) {
	rows := "time,x,y,z\n" + strings.Repeat("2024-05-06 09:00:00,0,0,1\n", 9999)
	_, err := open.Try(append(gzipped([]byte(rows)), bytes.Repeat(gzipped(bytes.Repeat([]byte("7"), 1<<20)), 9999)...))
	if !errors.Is(err, codecs.ErrLimit) || !strings.Contains(err.Error(), "a line is longer") {
		t.Error(err)
	}
}

func TestGzipBombIsRefused(t *testing.T) {
	zeros := bytes.Repeat(gzipped(make([]byte, 16<<20)), 64)
	r := &faulty{ReaderAt: bytes.NewReader(zeros)}
	if _, err := open(r, int64(len(zeros))); !errors.Is(err, codecs.ErrForeign) || r.bytes > len(zeros)/4 {
		t.Errorf("zeros: %v after %d bytes", err, r.bytes)
	}
	open.Refuses(t, "zeros after a real start", append(gzipped(deviceFiles(t, 30)["cwa"]), zeros...), codecs.ErrLimit)
}

// Stretches of a file are overwritten with noise or zeros, as by a failing memory.
func TestRandomDamageGivesNoWrongSampleAndLosesLittle(t *testing.T) {
	const (
		seconds   = 120
		mostBytes = 3000
	)
	files := deviceFiles(t, seconds)
	samples := decodetest.Samples(100*seconds, 1)
	decodetest.Check(t, func(t *rapid.T) {
		file := slices.Clone(files[rapid.SampledFrom([]string{"cwa", "gt3x", "bin"}).Draw(t, "format")])
		noise := rand.NewChaCha8([32]byte{rapid.Byte().Draw(t, "noise")})
		stretches := rapid.IntRange(1, 4).Draw(t, "stretches")
		for range stretches {
			at := rapid.IntRange(1500, len(file)-1000-mostBytes).Draw(t, "at")
			stretch := file[at:][:rapid.IntRange(8, mostBytes).Draw(t, "bytes")]
			if clear(stretch); rapid.Bool().Draw(t, "noisy") {
				_, _ = noise.Read(stretch)
			}
		}
		got := open.Must(t, file)
		wrong := 0
		for i, v := range got.Samples {
			if v != samples[(got.TimesNs[i]-decodetest.Start.UnixNano()+5e6)/1e7] {
				wrong++
			}
		}
		// One damaged .gt3x record in 256 passes its checksum of eight bits.
		lost := len(samples) - len(got.Samples)
		if lost > 900*stretches || wrong > 0 && (got.Header.Format != "gt3x" || wrong > 200) {
			t.Fatalf("%d samples lost and %d wrong; %+v", lost, wrong, got.Quality)
		}
	})
}

func FuzzOpen(f *testing.F) {
	for _, file := range deviceFiles(f, 3) {
		f.Add(file)
		f.Add(gzipped(file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		sniff(t, data)
		if _, err := open.Try(data); errors.Is(err, decodetest.ErrBroken) {
			t.Fatal(err)
		}
	})
}
