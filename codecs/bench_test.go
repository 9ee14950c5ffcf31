package codecs_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/schema"
)

type discard struct{}

func (discard) Block(*schema.Block) error { return nil }
func (discard) Gap(schema.Gap) error      { return nil }

// BenchmarkDecode makes one pass through six hours at 100 Hz, read from a file.
func BenchmarkDecode(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	samples := make([]schema.Vector, 6*3600*100)
	for i := range samples {
		samples[i] = schema.Vector{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
	}
	for name, setup := range map[string]devicefile.Setup{
		"cwa":       {Format: devicefile.CWA},
		"cwa-ax6":   {Format: devicefile.CWA, Layout: devicefile.Gyroscope},
		"gt3x":      {Format: devicefile.GT3X},
		"gt3x-link": {Format: devicefile.GT3X, Layout: devicefile.Wide},
		"bin":       {Format: devicefile.BIN},
	} {
		b.Run(name, func(b *testing.B) {
			setup.RateHz = 100
			path := filepath.Join(b.TempDir(), name)
			data := decodetest.Write(b, setup, samples)
			if err := os.WriteFile(path, data, 0o600); err != nil {
				b.Fatal(err)
			}
			file, err := os.Open(path)
			if err != nil {
				b.Fatal(err)
			}
			defer file.Close()
			decoder, err := codecs.Open(file, int64(len(data)), codecs.Options{})
			if err != nil {
				b.Fatal(err)
			}
			defer decoder.Close()
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := decoder.Decode(b.Context(), discard{}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)*28, "s/week")
		})
	}
}
