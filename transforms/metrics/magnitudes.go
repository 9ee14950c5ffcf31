package metrics

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/coverage"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

// The places of the metrics among the values that [Magnitudes] reports.
const (
	enmoValue = iota
	enmoaValue
	lfenmoValue
	madValue
	bfenValue
	hpfvmValue
)

// The places of the other values that [Magnitudes] reports. ENMO, ENMOa, LFENMO, MAD, BFEN
// and HPFVM come first, in mg. The shares of the epoch that have samples, and that were held, follow.
const (
	CoverageValue   = int(hpfvmValue) + 1
	HeldValue       = CoverageValue + 1
	MagnitudeValues = HeldValue + 1
)

const (
	mgPerG = 1000
	// stepsPerMg sets the resolution of the results to that of the samples. Below it lies only
	// the filters' rounding error, which is not the same on every processor.
	stepsPerMg = 10_000
)

// Magnitudes is the meter of the metrics that rest on a vector's length. With
// |a| the length of a sample in g, they are the epoch's means of:
//
//	ENMO    max(|a| − 1, 0)
//	ENMOa   ||a| − 1|
//	LFENMO  max(|low-pass(a)| − 1, 0)
//	MAD     ||a| − the epoch's mean of |a||
//	BFEN    |band-pass(a)|
//	HPFVM   |high-pass(|a|)|
//
// A metric whose filter does not suit the rate is NaN. So are all three filtered
// metrics if the meter is given the zero [Filters], which halves its cost.
type Magnitudes struct {
	epochS  int64
	cutoffs Filters
	report  Report

	filters  filterBank
	coverage coverage.Tally

	timeS int64
	norms []float64 // of every sample in the epoch
	sums  [MagnitudeValues]float64
}

// NewMagnitudes returns the meter.
func NewMagnitudes(epochS int64, cutoffs Filters, report Report) *Magnitudes {
	return &Magnitudes{epochS: epochS, cutoffs: cutoffs, report: report, coverage: coverage.New(epochS)}
}

// Begin starts a run, and with it the filters.
func (m *Magnitudes) Begin(run dsp.Run) {
	m.coverage.Begin(run)
	if m.cutoffs != (Filters{}) {
		m.filters = newFilterBank(m.cutoffs.At(run.RateHz), run.RateHz)
	}
}

// Add takes the next chunk of calibrated samples.
func (m *Magnitudes) Add(chunk *dsp.Chunk[dsp.Calibrated]) {
	if timeS := schema.Floor(chunk.TimeS, m.epochS); timeS != m.timeS {
		m.Close()
		m.timeS = timeS
	}
	n := len(chunk.Samples)
	m.norms = slices.Grow(m.norms, n)[:len(m.norms)+n]
	lfenmo, bfen, hpfvm := m.filters.sums(chunk.Samples, m.norms[len(m.norms)-n:])
	m.sums[lfenmoValue] += lfenmo
	m.sums[bfenValue] += bfen
	m.sums[hpfvmValue] += hpfvm
	m.coverage.Add(m.timeS, n, chunk.Held)
}

// End ends a run.
func (m *Magnitudes) End() {}

// Close reports the open epoch.
func (m *Magnitudes) Close() {
	n := float64(len(m.norms))
	if n == 0 {
		return
	}
	signed, absolute := kernel.Deviations(m.norms, 1)
	m.sums[enmoValue] = max(signed+absolute, 0) / 2 // max(x, 0) is (x + |x|) / 2
	m.sums[enmoaValue] = absolute
	_, m.sums[madValue] = kernel.Deviations(m.norms, 1+signed/n)
	for metric := range CoverageValue {
		m.sums[metric] = math.Round(m.sums[metric]*mgPerG/n*stepsPerMg) / stepsPerMg
	}
	m.sums[CoverageValue], m.sums[HeldValue] = m.coverage.Take()
	m.report(m.timeS, m.sums[:])
	m.norms = m.norms[:0]
	clear(m.sums[:])
}
