package steps_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"github.com/actibeam/actibeam/transforms/internal/labelled"
	"github.com/actibeam/actibeam/transforms/internal/steps"
)

type counter func(steps.Report) dsp.Consumer[dsp.Calibrated]

func wrist(r steps.Report) dsp.Consumer[dsp.Calibrated] { return coarse.NewReducer(steps.NewWrist(r)) }
func hip(r steps.Report) dsp.Consumer[dsp.Calibrated]   { return coarse.NewReducer(steps.NewHip(r)) }
func thigh(r steps.Report) dsp.Consumer[dsp.Calibrated] { return coarse.NewReducer(steps.NewThigh(r)) }

func verisense(r steps.Report) dsp.Consumer[dsp.Calibrated] { return steps.NewVerisense(r) }

var counters = map[string]counter{"wrist": wrist, "hip": hip, "thigh": thigh, "verisense": verisense}

func (c counter) total(signal labelled.Signal) (total float64) {
	signal.Play(c(func(_ int64, steps float64) { total += steps }), 500)
	return total
}

// walk simulates a limb that bounces at a frequency of steps and swings at half
// of it, with 10 still seconds at each end.
func walk(rateHz, stepHz, bounceG, swingG, seconds float64) labelled.Signal {
	samples := make([]dsp.Calibrated, int(rateHz*(seconds+20)))
	for i := range samples {
		samples[i] = dsp.Calibrated{0, -1, 0}
		if timeS := float64(i)/rateHz - 10; 0 <= timeS && timeS < seconds {
			phase := 2 * math.Pi * stepHz * timeS
			samples[i] = dsp.Calibrated{float32(swingG * math.Sin(phase/2)), float32(-1 - bounceG*math.Sin(phase)), 0}
		}
	}
	return labelled.Signal{{Run: dsp.Run{RateHz: rateHz}, Samples: samples}}
}

func TestSimulatedGaitsAtAnyRate(t *testing.T) {
	for _, name := range []string{"wrist", "hip", "thigh"} {
		for _, rateHz := range []float64{12.5, 30, 85.7, 100} {
			for _, gait := range [][3]float64{
				{1.2, 0.1, 0.1}, {1.5, 0.2, 0}, {1.5, 0.2, 0.2}, {1.8, 0.3, 0}, {1.8, 0.3, 0.3}, {2, 0.5, 0},
				{2, 0.5, 0.15},
				{2.3, 0.5, 0.3}, {2.5, 0.5, 0}, {2.7, 0.9, 0}, {2.7, 0.9, 0.6}, {2.8, 1.5, 0.5}, {3, 1.5, 0},
				{3.2, 1.2, 1},
			} {
				got := counters[name].total(walk(rateHz, gait[0], gait[1], gait[2], 120))
				testkit.NearRelative(t, fmt.Sprint(name, " at ", rateHz, " Hz, gait ", gait), got, 120*gait[0], 0.02)
			}
		}
	}
}

func TestChunksChangeNothing(t *testing.T) {
	signal := walk(85.7, 1.9, 0.5, 0.3, 300)
	for name, counter := range counters {
		record := func(chunkSamples int) (reports [][2]float64) {
			signal.Play(counter(func(timeS int64, steps float64) {
				reports = append(reports, [2]float64{float64(timeS), steps})
			}), chunkSamples)
			return reports
		}
		want := record(1 << 20)
		for _, chunkSamples := range []int{1, 7, 429} {
			if got := record(chunkSamples); len(got) < 300 || !slices.Equal(got, want) {
				t.Errorf("%s in chunks of %d gives other steps", name, chunkSamples)
			}
		}
	}
}

func TestNoStepIsMadeUpInAGap(t *testing.T) {
	whole := walk(50, 2, 0.5, 0.3, 100)[0]
	cut := labelled.Signal{
		{Run: whole.Run, Samples: whole.Samples[:50*40]},
		{Run: dsp.Run{StartNs: 70e9, RateHz: 50}, Samples: whole.Samples[50*70:]},
	}
	for name, counter := range counters {
		cut.Play(counter(func(timeS int64, _ float64) {
			if 40 <= timeS && timeS < 70 {
				t.Errorf("%s reports second %d", name, timeS)
			}
		}), 100)
	}
	testkit.Near(t, "steps on both sides", counter(wrist).total(cut), 140, 2)
}

func TestALongWalkKeepsItsCount(t *testing.T) {
	const seconds = 12 * 3600
	testkit.NearRelative(t, "steps", counter(wrist).total(walk(12.5, 1.8, 0.3, 0.3, seconds)), 1.8*seconds, 0.002)
}

func Example() {
	var total float64
	counter := coarse.NewReducer(steps.NewWrist(func(_ int64, steps float64) { total += steps }))
	walk(100, 2, 0.3, 0.3, 60).Play(counter, 500) // a simulated minute at 2 steps a second
	fmt.Printf("%.0f steps\n", total)
	// Output: 120 steps
}
