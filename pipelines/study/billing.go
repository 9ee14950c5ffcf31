package study

import (
	"context"

	"github.com/actibeam/actibeam/internal/storage"
)

// WithBillingProject returns a context in which a Google Cloud project pays for reading
// requester-pays buckets. Pass it to [Load], [Prepare] and [ReadHeaders]. A job that
// pipelines.NewJob makes with it bills the same project.
func WithBillingProject(ctx context.Context, project string) context.Context {
	return storage.WithOptions(ctx, storage.Options{BillingProject: project})
}
