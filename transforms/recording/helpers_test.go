package recording_test

import (
	"compress/gzip"
	"context"
	"encoding/csv"
	"math"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

var noon = time.Date(2024, 5, 6, 12, 0, 0, 0, time.UTC)

// script is a decoder that plays runs of even samples and gaps, one after the other.
type script struct {
	start     time.Time
	rateHz    float64
	blockSize int
	steps     []step
}

// step is samples, or else a gap.
type step struct {
	samples []schema.Vector
	gap     time.Duration
	cause   schema.GapCause
}

func (s script) Header() schema.Header { return schema.Header{RateHz: s.rateHz} }
func (s script) Close() error          { return nil }

func (s script) Decode(_ context.Context, sink schema.Sink) (quality schema.Quality, err error) {
	nowNs, periodNs := s.start.UnixNano(), 1e9/s.rateHz
	for _, step := range s.steps {
		if step.gap > 0 && err == nil {
			err = sink.Gap(schema.Gap{StartNs: nowNs, EndNs: nowNs + int64(step.gap), Cause: step.cause})
		}
		for i := 0; i < len(step.samples) && err == nil; i += s.blockSize {
			err = sink.Block(&schema.Block{
				StartNs:      nowNs + int64(math.Round(float64(i)*periodNs)),
				PeriodNs:     periodNs,
				RateHz:       s.rateHz,
				StartsRun:    i == 0,
				TemperatureC: math.NaN(),
				Samples:      step.samples[i:min(i+s.blockSize, len(step.samples))],
			})
		}
		nowNs += int64(step.gap) + int64(math.Round(float64(len(step.samples))*periodNs))
		quality.Samples += int64(len(step.samples))
	}
	return quality, err
}

func oneRun(rateHz float64, samples []schema.Vector) script {
	return script{noon, rateHz, 97, []step{{samples: samples}}}
}

// swinging is a simulated arm that swings at 1.3 Hz.
func swinging(rateHz, seconds float64) []schema.Vector {
	samples := make([]schema.Vector, int(math.Round(rateHz*seconds)))
	for i := range samples {
		phase := 2 * math.Pi * 1.3 * float64(i) / rateHz
		samples[i] = schema.Vector{0.3 * math.Sin(phase), -0.8 + 0.5*math.Cos(phase), 0.6 + 0.1*math.Sin(phase/7)}
	}
	return samples
}

func uncalibrated(epochS int) recording.Params {
	params := recording.DefaultParams()
	params.EpochS, params.Calibration.Enabled = epochS, false
	return params
}

func process(t testing.TB, params recording.Params, decoder schema.Decoder) (schema.Recording, []schema.Epoch) {
	t.Helper()
	result, err := recording.Process(t.Context(), params, schema.Input{ParticipantID: "p"}, decoder)
	if err != nil {
		t.Fatal(err)
	}
	defer result.Close()
	var epochs []schema.Epoch
	for epoch, err := range recording.Tally(&result.Row, result.Epochs()) {
		if err != nil {
			t.Fatal(err)
		}
		epochs = append(epochs, *epoch)
	}
	return result.Row, epochs
}

func open(t testing.TB, path string) schema.Decoder {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	info, _ := file.Stat()
	decoder, err := codecs.Open(file, info.Size(), codecs.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { decoder.Close() })
	return decoder
}

// gzippedRows reads the rows of a gzipped CSV file, after its header.
func gzippedRows(t testing.TB, path string) [][]string {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(text).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func referenceSignal(t testing.TB, name string) (samples []schema.Vector) {
	t.Helper()
	for _, row := range gzippedRows(t, testkit.Shared(t, "reference", name+".csv.gz")) {
		samples = append(samples, schema.Vector(append(testkit.Numbers(t, row), 0)))
	}
	return samples
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
