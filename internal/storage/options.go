package storage

import (
	"context"
	"time"
)

// Options are the choices that travel in a context.
type Options struct {
	// BillingProject is the Google Cloud project that pays for requester-pays buckets.
	BillingProject string
	// Patience is how long one operation waits, in all, for a passing fault to end.
	// Zero means two minutes for Cloud Storage and ten seconds for a disk.
	Patience time.Duration
}

type optionsKey struct{}

// WithOptions returns a context in which this package's functions use the options.
func WithOptions(ctx context.Context, options Options) context.Context {
	return context.WithValue(ctx, optionsKey{}, options)
}

func optionsOf(ctx context.Context) Options {
	options, _ := ctx.Value(optionsKey{}).(Options)
	return options
}

// WithBillingProject returns a context in which project pays for requester-pays buckets.
// The context's other options stay, and so does its project if this one is empty.
func WithBillingProject(ctx context.Context, project string) context.Context {
	if project == "" {
		return ctx
	}
	options := optionsOf(ctx)
	options.BillingProject = project
	return WithOptions(ctx, options)
}

// BillingProject returns the project that pays in a context, or "".
func BillingProject(ctx context.Context) string { return optionsOf(ctx).BillingProject }

// WithPatience returns a context with another [Options.Patience].
// The context's other options stay, and so does its patience if this one is zero.
func WithPatience(ctx context.Context, patience time.Duration) context.Context {
	if patience == 0 {
		return ctx
	}
	options := optionsOf(ctx)
	options.Patience = patience
	return WithOptions(ctx, options)
}
