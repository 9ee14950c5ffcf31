package pipelines

import (
	"context"
	"iter"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/report"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms"
)

func init() {
	beam.RegisterDoFn(&readListingFn{})
	beam.RegisterDoFn(&finishFn{})
}

func work(ctx context.Context, o transforms.Output, do func(context.Context) error) error {
	return stage.Work(withStorage(ctx, o), folderOf(o), o.RunID, do)
}

// readListingFn starts the graph. It emits the inputs, the people and the
// lookups that [Job.Begin] left in the output folder.
type readListingFn struct {
	Output    transforms.Output
	OnCluster bool
	// TryInputs stops the job before it starts on all the inputs, if this worker can open none.
	TryInputs bool
}

func (fn *readListingFn) ProcessElement(
	ctx context.Context, _ []byte, inputs func(schema.Input), people func(schema.Person), lookups func(schema.Lookups),
) error {
	folder := folderOf(fn.Output)
	return work(ctx, fn.Output, func(ctx context.Context) error {
		if fn.TryInputs {
			if err := stage.TryInputs(ctx, folder, fn.OnCluster); err != nil {
				return err
			}
		}
		if err := stage.RemoveRemains(ctx, folder); err != nil {
			return err
		}
		if err := emitAll(stage.ListedLookups(ctx, folder), lookups); err != nil {
			return err
		}
		if err := emitAll(stage.ListedPeople(ctx, folder), people); err != nil {
			return err
		}
		return emitAll(stage.ListedInputs(ctx, folder), inputs)
	})
}

func emitAll[T any](values iter.Seq2[T, error], emit func(T)) error {
	for value, err := range values {
		if err != nil {
			return err
		}
		emit(value)
	}
	return nil
}

// finishFn ends the graph, once every analysis has written its tables. It puts them in the
// place of the earlier ones, writes the views and the report, and marks run.json finished.
// After a failure run.json stays unfinished, and the same run can be repeated.
type finishFn struct {
	Output transforms.Output
	Prune  bool
}

func (fn *finishFn) ProcessElement(ctx context.Context, _ bool, shards func(*transforms.Shard) bool) error {
	var numbers []int
	files := map[schema.Outcome]int{}
	for shard := new(transforms.Shard); shards(shard); {
		numbers = append(numbers, shard.Number)
		for outcome, n := range shard.Files {
			files[outcome] += n
		}
	}
	return work(ctx, fn.Output, func(ctx context.Context) error {
		finish := stage.Finish{
			Folder:  folderOf(fn.Output),
			Prune:   fn.Prune,
			Present: func(published output.Folder) error { return report.WriteAfterRun(ctx, published.Dir) },
		}
		return finish.Run(ctx, numbers, files)
	})
}
