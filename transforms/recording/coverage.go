package recording

import (
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/coverage"
	"github.com/actibeam/actibeam/transforms/metrics"
)

// The places of the values that a coverageMeter reports.
const (
	coveredShare = iota
	heldShare
	coverageValues
)

// coverageMeter reports the share of each epoch that has samples, and the share that was held
// through idle sleep. It runs whatever the metrics are, since it decides which epochs are missing.
type coverageMeter struct {
	epochS int64
	report metrics.Report

	timeS  int64 // the start of the open epoch
	tally  coverage.Tally
	shares [coverageValues]float64
}

func newCoverageMeter(epochS int64, report metrics.Report) *coverageMeter {
	return &coverageMeter{epochS: epochS, report: report, tally: coverage.New(epochS)}
}

func (m *coverageMeter) Begin(run dsp.Run) { m.tally.Begin(run) }

func (m *coverageMeter) Add(chunk *dsp.Chunk[schema.Vector]) {
	if timeS := schema.Floor(chunk.TimeS, m.epochS); timeS != m.timeS {
		m.close()
		m.timeS = timeS
	}
	m.tally.Add(m.timeS, len(chunk.Samples), chunk.Held)
}

func (m *coverageMeter) End() {}

// close reports the open epoch, if it has samples.
func (m *coverageMeter) close() {
	m.shares[coveredShare], m.shares[heldShare] = m.tally.Take()
	if m.shares[coveredShare] > 0 {
		m.report(m.timeS, m.shares[:])
	}
}
