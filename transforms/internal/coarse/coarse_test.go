package coarse_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"github.com/actibeam/actibeam/transforms/internal/labelled"
)

// heard is what a listener was told about one second.
type heard struct {
	TimeS       int64
	Share       float64
	Own, Around []coarse.Sample
}

type listener struct{ seconds []heard }

func (l *listener) End() {}

func (l *listener) Second(s *coarse.Second) {
	l.seconds = append(l.seconds, heard{
		s.TimeS, s.Share, slices.Clone(s.Own()), slices.Clone(s.Around(coarse.WindowSamples)),
	})
}

// listen plays a run whose x is the time in seconds, at the middle of each sample.
func listen(startNs int64, rateHz, seconds float64, chunkSamples int) []heard {
	run := labelled.Run{Run: dsp.Run{StartNs: startNs, RateHz: rateHz}}
	for i := range int(math.Round(rateHz * seconds)) {
		run.Samples = append(run.Samples, dsp.Calibrated{float32((float64(i) + 0.5) / rateHz), 3, 4})
	}
	var l listener
	labelled.Signal{run}.Play(coarse.NewReducer(&l), chunkSamples)
	return l.seconds
}

func TestEachSampleIsTheMeanOfItsTime(t *testing.T) {
	for _, rateHz := range []float64{12, 12.5, 15, 30, 85.7, 100} {
		var made int
		for _, second := range listen(0, rateHz, 200, 100) {
			for _, sample := range second.Own {
				what := fmt.Sprintf("%g Hz, sample %d", rateHz, made)
				testkit.Near(t, what+", x", float64(sample.X), (float64(made)+0.5)/coarse.RateHz, 0.15/rateHz)
				testkit.Near(t, what+", y", float64(sample.Y), 3, 1e-5)
				made++
			}
			middle := min(max(float64(second.TimeS)+0.5, 2.56), 200-2.56)
			testkit.Near(t, "the window's middle", float64(second.Around[coarse.WindowSamples/2].X), middle, 0.15)
		}
		testkit.Near(t, "samples made", float64(made), 200*coarse.RateHz, 1)
	}
}

func TestChunksChangeNothing(t *testing.T) {
	for _, rateHz := range []float64{12, 12.5, 30, 85.7, 100} {
		want := listen(3e8, rateHz, 200, 1<<20)
		for _, chunkSamples := range []int{1, 8, 501} {
			if diff := cmp.Diff(want, listen(3e8, rateHz, 200, chunkSamples)); diff != "" {
				t.Fatalf("%g Hz in chunks of %d:\n%s", rateHz, chunkSamples, diff)
			}
		}
	}
}

func TestEndsOfARunHaveTheirShare(t *testing.T) {
	seconds := listen(10_750_000_000, 100, 2.8, 100)
	for i, want := range []float64{0.25, 1, 1, 0.55} {
		testkit.Near(t, fmt.Sprint("share of second ", seconds[i].TimeS), seconds[i].Share, want, 0.08)
	}
}

func TestLowRatesArePassedOver(t *testing.T) {
	if seconds := listen(0, 10, 60, 100); len(seconds) > 0 {
		t.Errorf("10 Hz gave %d seconds", len(seconds))
	}
}
