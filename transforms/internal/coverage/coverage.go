// Package coverage works out how much of an epoch has samples.
package coverage

import "github.com/actibeam/actibeam/transforms/dsp"

// Tally sums, over the chunks of one epoch, the share of the epoch that has samples and the
// share that was held through idle sleep. The chunks may come from several runs, at different rates.
type Tally struct {
	epochS int64
	run    dsp.Run
	// endS is the end of the latest chunk's epoch, and endIndex the run's first sample from then on.
	endS, endIndex int64
	// epochSamples is how many samples that epoch would have if the run covered all of it. It is 0 at a run's start.
	epochSamples float64

	covered, held float64
}

// New returns a tally for epochs of the given length.
func New(epochS int64) Tally { return Tally{epochS: epochS} }

// Begin starts a run.
func (t *Tally) Begin(run dsp.Run) {
	t.run = run
	t.epochSamples = 0
}

// Add counts a chunk of the epoch that starts at startS. held of its samples were held.
func (t *Tally) Add(startS int64, samples, held int) {
	if t.epochSamples == 0 || startS+t.epochS != t.endS {
		startIndex := t.endIndex
		if t.epochSamples == 0 || startS != t.endS {
			startIndex = t.run.Index(startS)
		}
		t.endS = startS + t.epochS
		t.endIndex = t.run.Index(t.endS)
		t.epochSamples = float64(max(t.endIndex-startIndex, 1))
	}
	t.covered += float64(samples) / t.epochSamples
	t.held += float64(held) / t.epochSamples
}

// Take returns the two shares, each at most 1, and starts the next epoch's.
func (t *Tally) Take() (covered, held float64) {
	covered = min(t.covered, 1)
	held = min(t.held, 1)
	t.covered = 0
	t.held = 0
	return covered, held
}
