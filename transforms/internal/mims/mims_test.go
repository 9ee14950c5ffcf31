package mims_test

import (
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/mims"
	"gonum.org/v1/gonum/floats"
)

// run is samples that start some seconds after 1970.
type run struct {
	startS  int64
	samples []schema.Vector
}

// measure returns each epoch from the first, with NaN for those that are unknown.
func measure(epochS int64, rangeG schema.Float, rateHz float64, chunkSamples int, runs ...run) (epochs []float64) {
	meter := mims.NewMeter(epochS, rangeG, func(timeS int64, value float64) {
		for int64(len(epochs)) < timeS/epochS {
			epochs = append(epochs, math.NaN())
		}
		epochs = append(epochs, value)
	})
	for _, r := range runs {
		meter.Begin(dsp.Run{StartNs: r.startS * 1e9, RateHz: rateHz})
		for chunk := range slices.Chunk(r.samples, chunkSamples) {
			meter.Add(&dsp.Chunk[schema.Vector]{Samples: chunk})
		}
		meter.End()
	}
	meter.Close()
	return epochs
}

func realSignal(t *testing.T, name string, rangeG float64) (samples []schema.Vector) {
	t.Helper()
	file, err := os.Open(testkit.Shared(t, "reference", name+".csv.gz"))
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
	for _, row := range rows[1:] {
		var sample schema.Vector
		for axis, value := range testkit.Numbers(t, row) {
			sample[axis] = min(max(value, -rangeG), rangeG)
		}
		samples = append(samples, sample)
	}
	return samples
}

// The reference is MIMSunit 0.11.2, on two real signals. The one at 100 Hz reaches the device's range.
func TestMatchesMIMSunit(t *testing.T) {
	for _, c := range []struct {
		name, variant      string
		rateHz, cutG       float64
		rangeG             schema.Float
		perEpoch, relative float64
	}{
		{"signal_30hz", "default_8g", 30, 99, schema.Known(8.0), 0.0002, 0.00002},
		{"signal_100hz", "default_8g", 100, 99, schema.Known(8.0), 0.02, 0.0002},
		{"signal_100hz", "default_8g", 100, 99, schema.Float{}, 0.02, 0.0002},
		{"signal_100hz", "clipped_2g", 100, 2, schema.Known(2.0), 0.2, 0.004},
	} {
		table := testkit.Columns(t, testkit.Shared(t, "movement", "mims", c.name+"_mims.csv"))
		samples := realSignal(t, c.name, c.cutG)
		for _, epochS := range []int64{1, 5, 60} {
			got := measure(epochS, c.rangeG, c.rateHz, 500, run{0, samples})
			starts := testkit.Numbers(t, table["start_s"])
			values := testkit.Numbers(t, table["mims"])
			var gotTotal, wantTotal float64
			for row, want := range values {
				if table["variant"][row] != c.variant || table["epoch_s"][row] != fmt.Sprint(epochS) {
					continue
				}
				what := fmt.Sprintf("%s, %s, %d s from %g", c.name, c.variant, epochS, starts[row])
				i := int(starts[row]) / int(epochS)
				if want < 0 {
					if i < len(got) && !math.IsNaN(got[i]) {
						t.Errorf("%s is incomplete, but got %g", what, got[i])
					}
					continue
				}
				if epochS == 5 {
					testkit.Near(t, what, got[i], want, c.perEpoch)
				}
				gotTotal += got[i]
				wantTotal += want
			}
			what := fmt.Sprintf("%s, %s, total of %d-second epochs", c.name, c.variant, epochS)
			testkit.Near(t, what, gotTotal/wantTotal, 1, c.relative)
		}
	}
}

// wave is a simulated sine wave of 1 Hz on x, with gravity on z.
func wave(rateHz, seconds, amplitudeG, rangeG float64) []schema.Vector {
	samples := make([]schema.Vector, int(rateHz*seconds))
	for i := range samples {
		x := amplitudeG * math.Sin(2*math.Pi*float64(i)/rateHz)
		samples[i] = schema.Vector{min(max(x, -rangeG), rangeG), 0, 1}
	}
	return samples
}

func TestSineWaveHasItsKnownAreaAtAnyRate(t *testing.T) {
	for _, rateHz := range []float64{12.5, 30, 85.7, 100, 400} {
		epochs := measure(60, schema.Float{}, rateHz, 777, run{0, wave(rateHz, 181, 0.5, 8)})
		testkit.NearRelative(t, fmt.Sprint(rateHz, " Hz"), epochs[1], 60*0.5*2/math.Pi, 0.001)
	}
}

func TestChunksChangeNothing(t *testing.T) {
	for _, rateHz := range []float64{30, 100} {
		clipped := run{0, wave(rateHz, 400, 2.5, 2)}
		want := measure(5, schema.Known(2.0), rateHz, 1<<20, clipped)
		for _, chunkSamples := range []int{1, 97, 4096} {
			if got := measure(5, schema.Known(2.0), rateHz, chunkSamples, clipped); !floats.Same(got, want) {
				t.Errorf("%g Hz in chunks of %d gives other epochs", rateHz, chunkSamples)
			}
		}
	}
}

func TestGapsGiveNoMovement(t *testing.T) {
	upright := wave(50, 62, 0, 8)
	turned := slices.Repeat([]schema.Vector{{1, 0, 0}}, 50*30)
	epochs := measure(5, schema.Float{}, 50, 100, run{0, upright}, run{70, turned})
	nan := math.NaN()
	if got, want := epochs[11:16], []float64{0, nan, nan, 0, 0}; !floats.Same(got, want) {
		t.Errorf("around the gap: got %v, want %v", got, want)
	}
}

func TestLongClipAndLowRateAreUnknown(t *testing.T) {
	samples := wave(100, 120, 0.5, 8)
	for i := 6000; i < 7000; i++ {
		samples[i][0] = 8
	}
	for i, value := range measure(5, schema.Known(8.0), 100, 500, run{0, samples}) {
		if math.IsNaN(value) != (i == 12 || i == 13) {
			t.Errorf("epoch %d is %g", i, value)
		}
	}
	if epochs := measure(5, schema.Float{}, 5, 500, run{0, wave(5, 60, 0.5, 8)}); len(epochs) > 0 {
		t.Errorf("5 Hz gave %v", epochs)
	}
}

func TestPeaksBeyondAnAssumedRangeAreKept(t *testing.T) {
	epochs := measure(60, schema.Float{}, 100, 500, run{0, wave(100, 180, 14, 16)})
	testkit.NearRelative(t, "a wave of 14 g", epochs[1], 60*14*2/math.Pi, 0.001)
}

func ExampleMeter() {
	meter := mims.NewMeter(60, schema.Known(8.0), func(timeS int64, value float64) {
		fmt.Printf("from %d s: %.1f\n", timeS, value)
	})
	meter.Begin(dsp.Run{RateHz: 50})
	meter.Add(&dsp.Chunk[schema.Vector]{Samples: wave(50, 120, 0.5, 8)})
	meter.End()
	meter.Close()
	// Output:
	// from 0 s: 20.0
	// from 60 s: 19.1
}
