package stage

import (
	"context"
	"slices"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// censusSize is the most receipts that a [Census] looks for.
const censusSize = 100

// Census estimates how many of a run's inputs have their epochs, from a sample of them.
// Its cost does not grow with the study, and it does not count the receipts of other runs' settings.
type Census struct {
	folder          output.Folder
	inputs, sampled int
	// waiting holds the keys of the sample whose receipts have not yet been seen.
	waiting []output.Key
}

// NewCensus chooses the sample. It reads nothing.
func (s Ingest) NewCensus(inputs []schema.Input) (*Census, error) {
	keys, err := s.keys(inputs)
	if err != nil {
		return nil, err
	}
	// Keys are hashes, so the lowest are a random sample.
	slices.Sort(keys)
	sample := keys[:min(censusSize, len(keys))]
	return &Census{folder: s.Folder, inputs: len(inputs), sampled: len(sample), waiting: sample}, nil
}

// Exact reports whether the sample is the whole study.
func (c *Census) Exact() bool { return c.sampled == c.inputs }

// Count returns the number of inputs that have their epochs.
func (c *Census) Count(ctx context.Context) (int, error) {
	stillWaiting := make(chan output.Key, len(c.waiting))
	err := storage.ForEach(ctx, c.waiting, func(ctx context.Context, key output.Key) error {
		found, err := c.folder.HasReceipt(ctx, key)
		if !found {
			stillWaiting <- key
		}
		return err
	}, nil)
	if err != nil || c.sampled == 0 {
		return 0, err
	}
	close(stillWaiting)
	c.waiting = c.waiting[:0]
	for key := range stillWaiting {
		c.waiting = append(c.waiting, key)
	}
	return c.inputs * (c.sampled - len(c.waiting)) / c.sampled, nil
}
