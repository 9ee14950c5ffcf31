package stage

import (
	"context"

	"github.com/actibeam/actibeam/schema"
)

// Observer is told how a run in this process is going. Its methods are called from several goroutines.
type Observer interface {
	// Ingested is called as each input is finished with.
	Ingested(schema.Input)
	// CohortStep is called as each element of the cohort stage is done. The words
	// complete a phrase such as "3 of 42 ...", and total is 0 if it is not known.
	CohortStep(what string, total int)
	// Tidying is called now and then, while the last step of the run moves or deletes many files.
	Tidying(status string)
	// Stopped is called with an error that ends the run, before Beam wraps it in its own words.
	Stopped(error)
}

type observerKey struct{}

// WithObserver returns a context whose run reports to observer. Only the direct runner passes a context on.
func WithObserver(ctx context.Context, observer Observer) context.Context {
	return context.WithValue(ctx, observerKey{}, observer)
}

// notify calls tell with the context's observer, if it has one.
func notify(ctx context.Context, tell func(Observer)) {
	if observer, found := ctx.Value(observerKey{}).(Observer); found {
		tell(observer)
	}
}
