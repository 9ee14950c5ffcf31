package storage

import (
	"cmp"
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
// An option that is zero keeps the value that it has in ctx.
func WithOptions(ctx context.Context, options Options) context.Context {
	outer := optionsOf(ctx)
	options.BillingProject = cmp.Or(options.BillingProject, outer.BillingProject)
	options.Patience = cmp.Or(options.Patience, outer.Patience)
	return context.WithValue(ctx, optionsKey{}, options)
}

func optionsOf(ctx context.Context) Options {
	options, _ := ctx.Value(optionsKey{}).(Options)
	return options
}

// BillingProject returns the project that pays in a context, or "".
func BillingProject(ctx context.Context) string { return optionsOf(ctx).BillingProject }
