// Package labelled reads the recordings with counted steps and filmed activities, against which
// steps and postures are tuned and tested. They come from other projects, and are not in this repository.
package labelled

import (
	"slices"

	"github.com/actibeam/actibeam/transforms/dsp"
)

// Run is an unbroken stretch of samples.
type Run struct {
	dsp.Run
	Samples []dsp.Calibrated
}

// Signal is a whole recording on an even grid.
type Signal []Run

// Play hands the signal to a consumer, in chunks of at most the given number of samples.
func (s Signal) Play(to dsp.Consumer[dsp.Calibrated], chunkSamples int) {
	for _, run := range s {
		to.Begin(run.Run)
		var first int64
		for samples := range slices.Chunk(run.Samples, chunkSamples) {
			to.Add(&dsp.Chunk[dsp.Calibrated]{First: first, TimeS: run.Second(first), Samples: samples})
			first += int64(len(samples))
		}
		to.End()
	}
}

// Map returns the signal with a function applied to each sample.
func (s Signal) Map(change func(dsp.Calibrated) dsp.Calibrated) Signal {
	changed := make(Signal, len(s))
	for i, run := range s {
		changed[i] = Run{run.Run, make([]dsp.Calibrated, len(run.Samples))}
		for j, sample := range run.Samples {
			changed[i].Samples[j] = change(sample)
		}
	}
	return changed
}

// At returns the signal as a device of another rate would have sampled it, by linear interpolation with no filter.
func (s Signal) At(rateHz float64) Signal {
	changed := make(Signal, len(s))
	for i, run := range s {
		changed[i].Run = dsp.Run{StartNs: run.StartNs, RateHz: rateHz}
		last := len(run.Samples) - 1
		for j := 0; float64(j)*run.RateHz/rateHz <= float64(last); j++ {
			position := float64(j) * run.RateHz / rateHz
			below := int(position)
			sample := run.Samples[below]
			for axis, next := range run.Samples[min(below+1, last)] {
				sample[axis] += (next - sample[axis]) * float32(position-float64(below))
			}
			changed[i].Samples = append(changed[i].Samples, sample)
		}
	}
	return changed
}
