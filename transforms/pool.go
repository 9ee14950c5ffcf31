package transforms

import (
	"context"
	"fmt"
	"runtime/debug"
)

// pool keeps several elements of a bundle in flight, since the direct runner
// hands a DoFn one at a time. Results are emitted only from Beam's goroutine.
type pool[Out any] struct {
	inFlight int
	results  chan poolResult[Out]
	ctx      context.Context
	cancel   context.CancelFunc
}

type poolResult[Out any] struct {
	values []Out
	err    error
}

// submit starts work once fewer than size are in flight, and emits the results
// that it waited for. A size of 1 or less does the work before returning.
func (p *pool[Out]) submit(
	ctx context.Context, size int, work func(context.Context) ([]Out, error), emit func(Out),
) error {
	if p.inFlight == 0 {
		p.results = make(chan poolResult[Out], max(size, 1))
		p.ctx, p.cancel = context.WithCancel(ctx)
	}
	p.inFlight++
	go func(ctx context.Context, results chan<- poolResult[Out]) {
		var result poolResult[Out]
		defer func() {
			if cause := recover(); cause != nil {
				result.err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
			results <- result
		}()
		result.values, result.err = work(ctx)
	}(p.ctx, p.results)
	return p.wait(max(size, 1)-1, emit)
}

// drain waits for everything in flight. Call it when the bundle ends.
func (p *pool[Out]) drain(emit func(Out)) error { return p.wait(0, emit) }

// wait returns once at most limit are in flight. After an error it stops and waits for them all.
func (p *pool[Out]) wait(limit int, emit func(Out)) (err error) {
	for p.inFlight > limit {
		result := <-p.results
		if p.inFlight--; p.inFlight == 0 {
			p.cancel()
		}
		if err == nil && result.err != nil {
			err = result.err
			limit = 0
			p.cancel()
		}
		for i := 0; err == nil && i < len(result.values); i++ {
			emit(result.values[i])
		}
	}
	return err
}
