package transforms

import (
	"context"
	"errors"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
)

func init() {
	beam.RegisterFunction(recordedID)
	beam.RegisterFunction(personID)
	beam.RegisterDoFn(&shardStartsFn{})
	beam.RegisterDoFn(&recordedShardFn{})
	beam.RegisterDoFn(&personShardFn{})
	beam.RegisterDoFn(&participantsFn{})
}

// Shard stands for a range of participants whose rows have been written, and
// whose sums wait in the output folder.
type Shard struct {
	Number int
	// Files counts the input files by what became of them.
	Files map[schema.Outcome]int
}

// shardNumbers reads the rest of a side input of shards.
func shardNumbers(shards func(*Shard) bool) (all []int) {
	for _, shard := range collect(shards) {
		all = append(all, shard.Number)
	}
	return all
}

// ParticipantParams are the parameters of [AnalyseParticipants] and [CompareSites].
type ParticipantParams struct {
	Output Output
	// Daily and Harmonize are required: start from their packages' DefaultParams.
	Daily     daily.Params
	Harmonize harmonize.Params
	// Workers is the number of shards in flight in a bundle. The default, 1, suits a cluster.
	Workers int
}

// Validate checks the parameters.
func (p ParticipantParams) Validate() error {
	return errors.Join(p.Output.validate(), p.Daily.Validate(), p.Harmonize.Validate())
}

func (p ParticipantParams) stage() stage.Participants {
	return stage.Participants{Folder: p.Output.folder(), Daily: p.Daily, Harmonize: p.Harmonize}
}

// AnalyseParticipants groups recorded, a PCollection<schema.Recorded>, with
// people, a PCollection<schema.Person> or the zero PCollection. It writes the
// recordings table and each person's days, nights, summaries and energy, and
// returns a PCollection<Shard>, from which [ReadResults] gives the rows.
//
// Once every recording is decoded, it removes what earlier pipelines wrote to the
// folder's tables, other than the epochs. So use it once for each folder in a pipeline.
func AnalyseParticipants(
	s beam.Scope, params ParticipantParams, recorded, people beam.PCollection,
) (beam.PCollection, error) {
	if err := params.Validate(); err != nil {
		return beam.PCollection{}, err
	}
	s = s.Scope("actibeam.AnalyseParticipants")
	if !people.IsValid() {
		people = beam.CreateList(s, []schema.Person{})
	}
	ids := beam.Flatten(s, beam.ParDo(s, recordedID, recorded), beam.ParDo(s, personID, people))
	starts := beam.ParDo(s, &shardStartsFn{Output: params.Output}, beam.Impulse(s), beam.SideInput{Input: ids})
	recordedByShard := beam.ParDo(s, &recordedShardFn{}, recorded, beam.SideInput{Input: starts})
	peopleByShard := beam.ParDo(s, &personShardFn{}, people, beam.SideInput{Input: starts})
	shards := beam.CoGroupByKey(s, recordedByShard, peopleByShard)
	return beam.ParDo(s, &participantsFn{Params: params}, shards), nil
}

func recordedID(recorded schema.Recorded) string { return recorded.Recording.ParticipantID }
func personID(person schema.Person) string       { return person.ID }

// shardStartsFn emits the first identifier of each shard. Every shard waits for it, so
// it also clears the earlier tables, whose shards may have been more and held other people.
type shardStartsFn struct {
	Output Output
}

func (fn *shardStartsFn) ProcessElement(
	ctx context.Context, _ []byte, ids func(*string) bool, emit func(string),
) error {
	starts := stage.ShardStarts(collect(ids))
	if !fn.Output.Unpublished {
		if err := fn.Output.run(ctx, fn.Output.folder().ClearTables); err != nil {
			return err
		}
	}
	for _, start := range starts {
		emit(start)
	}
	return nil
}

// shardFinder reads the shards' first identifiers from a side input, once.
type shardFinder struct {
	starts []string
}

func (f *shardFinder) find(id string, starts func(*string) bool) int {
	if f.starts == nil {
		f.starts = slices.Sorted(slices.Values(collect(starts)))
	}
	return stage.ShardOf(f.starts, id)
}

// recordedShardFn gives each recording under the number of its participant's shard.
type recordedShardFn struct{ finder shardFinder }

func (fn *recordedShardFn) ProcessElement(recorded schema.Recorded, starts func(*string) bool) (int, schema.Recorded) {
	return fn.finder.find(recordedID(recorded), starts), recorded
}

// personShardFn gives each person under the number of their shard.
type personShardFn struct{ finder shardFinder }

func (fn *personShardFn) ProcessElement(person schema.Person, starts func(*string) bool) (int, schema.Person) {
	return fn.finder.find(person.ID, starts), person
}

// participantsFn analyses the people of one shard, and writes their rows.
type participantsFn struct {
	Params ParticipantParams

	pool pool[Shard]
}

func (fn *participantsFn) ProcessElement(
	ctx context.Context, number int, nextRecorded func(*schema.Recorded) bool, nextPerson func(*schema.Person) bool,
	emit func(Shard),
) error {
	recorded := collect(nextRecorded)
	people := collect(nextPerson)
	shard := Shard{Number: number, Files: map[schema.Outcome]int{}}
	for _, r := range recorded {
		if r.Outcome != "" {
			shard.Files[r.Outcome]++
		}
	}
	return fn.pool.submit(ctx, fn.Params.Workers, func(ctx context.Context) ([]Shard, error) {
		return []Shard{shard}, fn.Params.Output.run(ctx, func(ctx context.Context) error {
			return fn.Params.stage().Run(ctx, number, recorded, people)
		})
	}, emit)
}

func (fn *participantsFn) FinishBundle(emit func(Shard)) error { return fn.pool.drain(emit) }
