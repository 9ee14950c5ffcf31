package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/schema"
)

func init() {
	beam.RegisterDoFn(&dealFn{})
	beam.RegisterDoFn(&planTasksFn{})
	beam.RegisterDoFn(&runTaskFn{})
	beam.RegisterDoFn(&combineFn{})
	beam.RegisterDoFn(&finishShardFn{})
	beam.RegisterDoFn(&closeCohortFn{})
}

// The counters, in [CounterNamespace], of the cohort's fits and searches.
const (
	CohortTasksCounter     = "cohort_tasks"
	CohortTasksDoneCounter = "cohort_tasks_done"
)

// mostCohortWorkers bounds the cohort's elements in flight in one process, since each may hold about 100 MB.
const mostCohortWorkers = 4

// Equations holds the equations between sites that were fitted on the people
// without doubly labelled water. It is empty if nobody has that measurement.
type Equations struct {
	WithoutDLW []schema.Harmonisation
}

// CompareSites writes the cohort's harmonisation, comparability, cut-point and
// diary tables from shards, a PCollection<Shard> made with the same parameters.
// It returns a PCollection<Equations> of one element, even for no shards.
//
// Each shard's sums are read once and divided among the fits and searches, which
// are separate elements. The sums wait in the output folder, and only their places are shuffled.
func CompareSites(s beam.Scope, params ParticipantParams, shards beam.PCollection) (beam.PCollection, error) {
	if err := params.Validate(); err != nil {
		return beam.PCollection{}, err
	}
	s = s.Scope("actibeam.CompareSites")
	dealt := beam.ParDo(s, &dealFn{Params: params}, shards)
	tasks := beam.ParDo(s, &planTasksFn{Params: params}, beam.Impulse(s), beam.SideInput{Input: dealt})
	// Grouping the tasks by their numbers spreads them over the workers.
	results := beam.ParDo(s, &runTaskFn{Params: params}, beam.GroupByKey(s, tasks))
	together := beam.GroupByKey(s, beam.AddFixedKey(s, results))
	fits := beam.ParDo(s, &combineFn{Params: params}, together, beam.SideInput{Input: shards})
	finished := beam.ParDo(s, &finishShardFn{Params: params}, dealt, beam.SideInput{Input: fits})
	return beam.ParDo(s, &closeCohortFn{Params: params}, fits, beam.SideInput{Input: finished}), nil
}

func (p ParticipantParams) cohort() stage.Cohort { return stage.Cohort(p.stage()) }

// submitStep does one element of the cohort's work, with several in flight where the runner gives only one.
func submitStep[Out any](
	ctx context.Context, p ParticipantParams, in *pool[Out], emit func(Out), work func(context.Context) (Out, error),
) error {
	return in.submit(ctx, min(p.Workers, mostCohortWorkers), func(ctx context.Context) ([]Out, error) {
		var out Out
		err := p.Output.run(ctx, func(ctx context.Context) (err error) {
			out, err = work(ctx)
			return err
		})
		return []Out{out}, err
	}, emit)
}

// dealFn divides a shard's sums among the tasks.
type dealFn struct {
	Params ParticipantParams

	pool pool[stage.Dealt]
}

func (fn *dealFn) ProcessElement(ctx context.Context, shard Shard, emit func(stage.Dealt)) error {
	return submitStep(ctx, fn.Params, &fn.pool, emit, func(ctx context.Context) (stage.Dealt, error) {
		return fn.Params.cohort().Deal(ctx, shard.Number)
	})
}

func (fn *dealFn) FinishBundle(emit func(stage.Dealt)) error { return fn.pool.drain(emit) }

// planTasksFn gives each task under its number.
type planTasksFn struct {
	Params ParticipantParams
}

func (fn *planTasksFn) ProcessElement(
	ctx context.Context, _ []byte, shards func(*stage.Dealt) bool, emit func(int, stage.CohortTask),
) {
	tasks := fn.Params.cohort().Plan(collect(shards))
	beam.NewCounter(CounterNamespace, CohortTasksCounter).Inc(ctx, int64(len(tasks)))
	for _, task := range tasks {
		emit(task.Number, task)
	}
}

// runTaskFn does one fit or search.
type runTaskFn struct {
	Params ParticipantParams

	pool pool[stage.TaskResult]
}

func (fn *runTaskFn) ProcessElement(
	ctx context.Context, _ int, next func(*stage.CohortTask) bool, emit func(stage.TaskResult),
) error {
	task := collect(next)[0]
	emit = countTask(ctx, emit)
	return submitStep(ctx, fn.Params, &fn.pool, emit, func(ctx context.Context) (stage.TaskResult, error) {
		return fn.Params.cohort().Run(ctx, task)
	})
}

func (fn *runTaskFn) FinishBundle(ctx context.Context, emit func(stage.TaskResult)) error {
	return fn.pool.drain(countTask(ctx, emit))
}

// countTask returns an emitter that also counts each result.
func countTask(ctx context.Context, emit func(stage.TaskResult)) func(stage.TaskResult) {
	return func(result stage.TaskResult) {
		beam.NewCounter(CounterNamespace, CohortTasksDoneCounter).Inc(ctx, 1)
		emit(result)
	}
}

// combineFn writes the cohort's tables, and passes on its equations.
type combineFn struct {
	Params ParticipantParams
}

func (fn *combineFn) ProcessElement(
	ctx context.Context, _ int, results func(*stage.TaskResult) bool, shards func(*Shard) bool,
) (fits stage.Fits, err error) {
	err = fn.Params.Output.run(ctx, func(ctx context.Context) error {
		fits, err = fn.Params.cohort().Combine(ctx, collect(results), shardNumbers(shards))
		return err
	})
	return fits, err
}

// finishShardFn applies the cohort's equations to a shard's recordings.
type finishShardFn struct {
	Params ParticipantParams

	pool pool[stage.Finished]
}

func (fn *finishShardFn) ProcessElement(
	ctx context.Context, shard stage.Dealt, next func(*stage.Fits) bool, emit func(stage.Finished),
) error {
	var fits stage.Fits
	next(&fits)
	return submitStep(ctx, fn.Params, &fn.pool, emit, func(ctx context.Context) (stage.Finished, error) {
		return fn.Params.cohort().Finish(ctx, shard, fits)
	})
}

func (fn *finishShardFn) FinishBundle(_ func(*stage.Fits) bool, emit func(stage.Finished)) error {
	return fn.pool.drain(emit)
}

// closeCohortFn waits for every shard, writes the last rows of the table of analyses, and gives the [Equations].
type closeCohortFn struct {
	Params ParticipantParams
}

func (fn *closeCohortFn) ProcessElement(
	ctx context.Context, fits stage.Fits, shards func(*stage.Finished) bool,
) (Equations, error) {
	err := fn.Params.Output.run(ctx, func(ctx context.Context) error {
		return fn.Params.cohort().Close(ctx, fits, collect(shards))
	})
	return Equations{WithoutDLW: fits.Equations.WithoutDLW}, err
}
