// Package coverage works out how much of an epoch has samples.
package coverage

import "github.com/actibeam/actibeam/transforms/dsp"

// Tally sums, over the chunks of one epoch, the share of the epoch that has samples and the
// share that was held through idle sleep. The chunks may come from several runs, at different rates.
type Tally struct {
	epochS int64
	run    dsp.Run

	covered, held float64
}

// New returns a tally for epochs of the given length.
func New(epochS int64) Tally { return Tally{epochS: epochS} }

// Begin starts a run.
func (t *Tally) Begin(run dsp.Run) { t.run = run }

// Add counts a chunk of the epoch that starts at startS. held of its samples were held.
func (t *Tally) Add(startS int64, samples, held int) {
	wholeEpoch := float64(max(t.run.Index(startS+t.epochS)-t.run.Index(startS), 1))
	t.covered += float64(samples) / wholeEpoch
	t.held += float64(held) / wholeEpoch
}

// Take returns the two shares, each at most 1, and starts the next epoch's.
func (t *Tally) Take() (covered, held float64) {
	covered = min(t.covered, 1)
	held = min(t.held, 1)
	t.covered = 0
	t.held = 0
	return covered, held
}
