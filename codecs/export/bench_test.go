package export_test

import (
	"context"
	"crypto/md5"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/schema"
)

type discard struct{}

func (discard) Block(*schema.Block) error { return nil }
func (discard) Gap(schema.Gap) error      { return nil }

// BenchmarkActiLife decodes two hours at 100 Hz, and reports its time as a multiple of MD5's on the same bytes.
func BenchmarkActiLife(b *testing.B) {
	for _, layout := range []string{"", "1/2/2006 15:04:05.000,"} {
		random := rand.New(rand.NewPCG(1, 2))
		text := strings.Replace(usHeader, "30 Hz", "100 Hz", 1) + rows(720_000, 100,
			func(_ int, at time.Time, v schema.Vector) string {
				for i := range 3 {
					v[i] = math.Round(math.Round(v[i]*256+30*random.NormFloat64())/256*1000) / 1000
				}
				return at.Format(layout) + axes(v, 1, ",")
			})
		data := []byte(text)
		b.Run(fmt.Sprint("times=", layout != ""), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			decoding := time.Hour
			hashing := time.Hour
			for b.Loop() {
				decoding = min(decoding, timeOf(func() { decode(b, strings.NewReader(text), int64(len(text))) }))
				b.StopTimer()
				hashing = min(hashing, timeOf(func() { md5.Sum(data) }))
				b.StartTimer()
			}
			b.ReportMetric(float64(decoding)/float64(hashing), "×md5")
		})
	}
}

func timeOf(work func()) time.Duration {
	began := time.Now()
	work()
	return time.Since(began)
}

func decode(b *testing.B, r io.ReaderAt, size int64) {
	decoder, err := export.Open(r, size, export.Options{})
	if err == nil {
		_, err = decoder.Decode(context.Background(), discard{})
	}
	if err != nil {
		b.Fatal(err)
	}
}
