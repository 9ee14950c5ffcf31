package storage

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"
)

// retryPolicy says which errors may pass, and how long to wait for that by default.
type retryPolicy struct {
	passing  func(error) bool
	patience time.Duration
}

// do repeats an attempt, with exponential back-off and jitter, while it fails in a way
// that may pass. When patience runs out the error is marked as a fault.
func (p retryPolicy) do(ctx context.Context, attempt func() error) error {
	const firstPause, longestPause = 20 * time.Millisecond, 15 * time.Second
	patience := p.patience
	if chosen := optionsOf(ctx).Patience; chosen > 0 {
		patience = chosen
	}
	pause := firstPause
	for tries := 1; ; tries++ {
		err := attempt()
		switch {
		case err == nil:
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case !p.passing(err):
			return err
		case patience <= 0:
			return fault{fmt.Errorf("the storage failed %d times running "+
				"(--patience allows a longer wait): %w", tries, err)}
		}
		wait := pause/2 + rand.N(pause/2)
		patience -= wait
		pause = min(2*pause, longestPause)
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
	}
}
