package columnar

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/klauspost/compress/zstd"
)

// pageOf returns some bytes that stand for a page's nulls, and then n values.
func pageOf(headBytes, n int, value func(i int) float64) []byte {
	page := bytes.Repeat([]byte{7}, headBytes)
	for i := range n {
		page = binary.LittleEndian.AppendUint64(page, math.Float64bits(value(i)))
	}
	return page
}

func decompress(t *testing.T, frame []byte) []byte {
	t.Helper()
	page, err := numberCodec.Decode(nil, frame)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func TestPagesOfSinglesAreAboutAsSmallAsTheGeneralCompressorMakesThem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	single := func(int) float64 { return float64(float32(30 * random.ExpFloat64())) }
	general, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest))
	if err != nil {
		t.Fatal(err)
	}
	for _, n := range []int{leastSingles, 1025, 5000, pageRows, mostFrameBytes/doubleBytes - 3} {
		for headBytes := range 20 {
			page := pageOf(headBytes, n, single)
			frame, ok := appendSingles(nil, page)
			if !ok || !bytes.Equal(decompress(t, frame), page) {
				t.Fatalf("%d values after %d bytes did not come back; compressed: %t", n, headBytes, ok)
			}
			if generalBytes := len(general.EncodeAll(page, nil)); len(frame) > generalBytes*21/20 {
				t.Fatalf("%d values take %d bytes, against %d", n, len(frame), generalBytes)
			}
		}
	}
}

func TestOtherPagesAreLeftToTheGeneralCompressor(t *testing.T) {
	whole := func(i int) float64 { return float64(i) }
	for name, page := range map[string][]byte{
		"short":            pageOf(6, leastSingles-1, whole),
		"long":             pageOf(6, mostFrameBytes/doubleBytes, whole),
		"double precision": pageOf(6, pageRows, func(i int) float64 { return math.Sqrt(float64(i)) }),
		"repeats":          pageOf(6, pageRows, func(i int) float64 { return float64(i / 2) }),
		"many nulls":       pageOf(2000, pageRows, whole),
	} {
		frame, err := numberCodec.Encode(nil, page)
		if _, ok := appendSingles(nil, page); ok || err != nil || !bytes.Equal(decompress(t, frame), page) {
			t.Errorf("%s: taken for singles: %t; error: %v", name, ok, err)
		}
	}
}

func FuzzAPageOfNumbersComesBack(f *testing.F) {
	f.Add([]byte{1, 2, 3}, []byte("any bytes will do as the values"))
	f.Add([]byte{0, 0, 0, 0, 0, 0, 0, 0, 0}, []byte{0, 0, 0, 0, 0, 0, 1})
	f.Fuzz(func(t *testing.T, head, pattern []byte) {
		page := bytes.Clone(head)
		for len(pattern) > 0 && len(page) < 2*leastSingles*doubleBytes {
			page = append(page, 0, 0, 0)
			for range literalBytes {
				page = append(page, pattern[len(page)%len(pattern)])
			}
		}
		frame, err := numberCodec.Encode(nil, page)
		if err != nil || !bytes.Equal(decompress(t, frame), page) {
			t.Errorf("the page did not come back: %v", err)
		}
	})
}
