package transforms

import (
	"context"
	"errors"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

// CounterNamespace holds the counters of files done, reused and failed, each named by its [schema.Outcome].
const CounterNamespace = "actibeam"

func init() {
	beam.RegisterDoFn(&ingestFn{})
}

// RecordingParams are the parameters of [ProcessRecordings].
type RecordingParams struct {
	Output Output
	// Recording is required: start from recording.DefaultParams.
	Recording recording.Params
	// Samples and EpochTables describe text files that do not describe themselves.
	Samples     export.Options
	EpochTables epochtable.Options
	// Workers is the number of files in flight in a bundle. The default, 1, suits a cluster.
	Workers int
	// OnCluster makes it an error, not a failed file, when a worker finds an input's whole folder absent.
	OnCluster bool
	// TrustReceipts reuses a file of the same size and time without opening it to check its content.
	TrustReceipts bool
	// CopyInputs copies each local file to temporary disk before it is decoded, which suits a network mount.
	CopyInputs bool
}

// Validate checks the parameters.
func (p RecordingParams) Validate() error {
	return errors.Join(p.Output.validate(), p.Recording.Validate())
}

// ProcessRecordings writes the epochs of each file in inputs, a
// PCollection<schema.Input>, and returns a PCollection<schema.Recorded>. A file
// that cannot be read gives a failed recording. One that was already processed
// into the folder with these parameters is not decoded again, unless it has changed.
// The epochs table gains each recording, and keeps those of earlier pipelines.
//
// An input needs only its Path and ParticipantID. Its size and version are read from storage.
// Give it a StudyPath too if its recording_id should stay the same when the file is moved.
//
// lookups is a PCollection<schema.Lookups> of at most one element, or the zero PCollection.
func ProcessRecordings(
	s beam.Scope, params RecordingParams, inputs, lookups beam.PCollection,
) (beam.PCollection, error) {
	if err := params.Validate(); err != nil {
		return beam.PCollection{}, err
	}
	s = s.Scope("actibeam.ProcessRecordings")
	if !lookups.IsValid() {
		lookups = beam.CreateList(s, []schema.Lookups{})
	}
	return beam.ParDo(s, &ingestFn{Params: params}, beam.Reshuffle(s, inputs), beam.SideInput{Input: lookups}), nil
}

// ingestFn turns each input into epochs in the output folder, and emits its recordings.
type ingestFn struct {
	Params RecordingParams

	lookups *schema.Lookups
	pool    pool[schema.Recorded]
}

func (fn *ingestFn) ProcessElement(
	ctx context.Context, input schema.Input, lookups func(*schema.Lookups) bool, emit func(schema.Recorded),
) error {
	if fn.lookups == nil {
		fn.lookups = &schema.Lookups{}
		lookups(fn.lookups)
	}
	p := fn.Params
	ingest := stage.Ingest{
		Folder:        p.Output.folder(),
		Recording:     p.Recording,
		Samples:       p.Samples,
		EpochTables:   p.EpochTables,
		Lookups:       *fn.lookups,
		OnCluster:     p.OnCluster,
		TrustReceipts: p.TrustReceipts,
		CopyInputs:    p.CopyInputs,
	}
	return fn.pool.submit(ctx, p.Workers, func(ctx context.Context) (recorded []schema.Recorded, err error) {
		ctx = p.Output.withStorage(ctx)
		err = stage.WorkOnInput(ctx, ingest.Folder, p.Output.RunID, func(ctx context.Context) error {
			recorded, err = ingest.Run(ctx, input)
			return err
		})
		return recorded, err
	}, counted(ctx, emit))
}

func (fn *ingestFn) FinishBundle(ctx context.Context, _ func(*schema.Lookups) bool, emit func(schema.Recorded)) error {
	return fn.pool.drain(counted(ctx, emit))
}

// counted returns an emitter that also counts each file by its outcome.
func counted(ctx context.Context, emit func(schema.Recorded)) func(schema.Recorded) {
	return func(recorded schema.Recorded) {
		if recorded.Outcome != "" {
			beam.NewCounter(CounterNamespace, string(recorded.Outcome)).Inc(ctx, 1)
		}
		emit(recorded)
	}
}
