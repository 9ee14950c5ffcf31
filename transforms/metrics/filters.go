package metrics

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

// filterBank runs the filters of LFENMO, BFEN and HPFVM, causally and in one pass. The zero value has no filters.
type filterBank struct {
	bank *kernel.Bank // allocated alone, which aligns its vectors
	// A gain is NaN if its filter does not suit the rate.
	lowGain, bandGain, highGain float64
	started                     bool
}

func newFilterBank(cutoffs Filters, rateHz float64) (f filterBank) {
	f.bank = new(kernel.Bank)
	axes, length := []int{0, 1, 2}, []int{3}
	low, err := dsp.LowPass(cutoffs.LFENMOHz, rateHz)
	f.lowGain = install(f.bank.Edge[:], axes, low, err)
	high, err := dsp.HighPass(cutoffs.HPFVMHz, rateHz)
	f.highGain = install(f.bank.Edge[:], length, high, err)
	band, err := dsp.BandPass(cutoffs.BFENLowHz, cutoffs.BFENHighHz, rateHz)
	f.bandGain = install(f.bank.Band[:], axes, band, err)
	f.bank.Gravity = schema.Vector{1 / f.lowGain, 1 / f.lowGain, 1 / f.lowGain, 1 / f.lowGain}
	return f
}

// install puts a design in some lanes of the sections, and returns its gain.
func install(sections []kernel.Section, lanes []int, design dsp.Design, err error) float64 {
	if err != nil {
		return math.NaN()
	}
	for i, s := range design.Sections {
		for _, lane := range lanes {
			sections[i].A1[lane] = s.A1
			sections[i].A2[lane] = s.A2
			sections[i].B1[lane] = s.B1
		}
	}
	return design.Gain
}

// startAt puts the filters in their steady state for a sample, so that gravity does not enter as a step.
func (f *filterBank) startAt(sample dsp.Calibrated) {
	steady := func(s *kernel.Section, lane int, x float64) float64 {
		w := x / (1 + s.A1[lane] + s.A2[lane])
		s.W1[lane], s.W2[lane] = w, w
		return w * (2 + s.B1[lane])
	}
	lanes := schema.Vector{float64(sample[0]), float64(sample[1]), float64(sample[2]), kernel.Length(&sample)}
	for lane, x := range lanes {
		steady(&f.bank.Edge[1], lane, steady(&f.bank.Edge[0], lane, x))
		steady(&f.bank.Band[0], lane, x) // Nothing constant passes the band's first section.
	}
}

// sums filters the next samples, sets norms to their lengths, and returns each metric's sum in g.
func (f *filterBank) sums(samples []dsp.Calibrated, norms []float64) (lfenmo, bfen, hpfvm float64) {
	if f.bank == nil {
		kernel.Lengths(norms, samples)
		return math.NaN(), math.NaN(), math.NaN()
	}
	if !f.started {
		f.started = true
		f.startAt(samples[0])
	}
	sums := kernel.Filter(f.bank, samples, norms)
	return f.lowGain * sums.Low, f.bandGain * sums.Band, f.highGain * sums.High
}
