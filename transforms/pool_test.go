package transforms

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

func TestThePoolKeepsExactlyItsSizeInFlight(t *testing.T) {
	const size = 3
	var p pool[int]
	var running, most atomic.Int32
	var first sync.WaitGroup // lets none of the first three finish until all have started
	first.Add(size)
	var got []int
	emit := func(n int) { got = append(got, n) }
	for n := range 8 {
		err := p.submit(t.Context(), size, func(context.Context) ([]int, error) {
			if now := running.Add(1); now >= size {
				most.Or(1 << now)
			}
			defer running.Add(-1)
			if n < size {
				first.Done()
				first.Wait()
			}
			return []int{n}, nil
		}, emit)
		if err != nil {
			t.Fatal(err)
		}
	}
	err := p.drain(emit)
	if err != nil || most.Load() != 1<<size ||
		!slices.Equal(slices.Sorted(slices.Values(got)), []int{0, 1, 2, 3, 4, 5, 6, 7}) {
		t.Errorf("got %v, %v, with %b in flight", got, err, most.Load())
	}
}

func TestAnErrorOrPanicStopsTheRestOfThePool(t *testing.T) {
	for want, fail := range map[string]func(context.Context) ([]int, error){
		"disk full": func(context.Context) ([]int, error) { return nil, errors.New("disk full") },
		"a bug":     func(context.Context) ([]int, error) { panic("a bug") },
	} {
		var p pool[int]
		emit := func(int) { t.Error("a result was emitted") }
		err := p.submit(t.Context(), 2, func(ctx context.Context) ([]int, error) {
			<-ctx.Done()
			return []int{1}, nil
		}, emit)
		err = errors.Join(err, p.submit(t.Context(), 2, fail, emit))
		if err == nil || !strings.Contains(err.Error(), want) || p.inFlight != 0 {
			t.Errorf("got %v with %d in flight, want %s", err, p.inFlight, want)
		}
	}
}
