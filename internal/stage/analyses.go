package stage

import (
	"context"
	"iter"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/reliability"
	"github.com/actibeam/actibeam/internal/traits"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
)

// cohortAnalyses lists the analyses of the whole cohort that rest on a few sums of each visit.
// One line here is all that the stages need of such an analysis.
var cohortAnalyses = []cohortAnalysis{
	newCohortAnalysis("reliability", reliability.Reduce, reliability.Analyse),
	newCohortAnalysis("characteristics", reduceTraits, describeWithoutDLW),
}

// cohortAnalysis is an analysis of the cohort, whatever the type of its sums.
type cohortAnalysis struct {
	// newWriter starts the stash of a shard's sums.
	newWriter func(folder output.Folder, shard int) sumsWriter
	// analyse returns the cohort's rows, once the sums of every shard are stashed.
	analyse func(ctx context.Context, folder output.Folder, shards []int) ([]schema.Frame, error)
}

// sumsWriter stashes one analysis's sums of a shard's visits.
type sumsWriter struct {
	stashWriter
	analysis string
	add      func(context.Context, schema.Person, daily.Result) error
}

// newCohortAnalysis joins the two halves of an analysis. name is used for its stashes, and in any exclusion.
//
// reduce is called for each visit that has a recording. Its sums must be small, and fit for encoding/gob.
// analyse is given all of them in order of participant, so the visits of a person follow one
// another. It may range over them several times.
func newCohortAnalysis[Sums any, Result interface{ Frames() []schema.Frame }](
	name string,
	reduce func(schema.Person, daily.Result) Sums,
	analyse func(iter.Seq2[Sums, error]) (Result, error),
) cohortAnalysis {
	stash := func(folder output.Folder, shard int) output.Stash[Sums] {
		return output.NewStash[Sums](folder, shardName("sums-"+name, shard))
	}
	return cohortAnalysis{
		newWriter: func(folder output.Folder, shard int) sumsWriter {
			writer := stash(folder, shard).NewWriter()
			add := func(ctx context.Context, person schema.Person, days daily.Result) error {
				return writer.Add(ctx, reduce(person, days))
			}
			return sumsWriter{stashWriter: writer, analysis: name, add: add}
		},
		analyse: func(ctx context.Context, folder output.Folder, shards []int) ([]schema.Frame, error) {
			result, err := analyse(inShards(ctx, folder, shards, stash))
			if err != nil {
				return nil, err
			}
			return result.Frames(), nil
		},
	}
}

// analyseCohort returns the rows of each of the [cohortAnalyses].
func analyseCohort(ctx context.Context, folder output.Folder, shards []int) ([]schema.Frame, error) {
	var all []schema.Frame
	for _, listed := range cohortAnalyses {
		frames, err := listed.analyse(ctx, folder, shards)
		if err != nil {
			return nil, err
		}
		all = append(all, frames...)
	}
	return all, nil
}

func reduceTraits(person schema.Person, days daily.Result) traits.Profile {
	return traits.Of(person, days.Timelines, days.Energy)
}

// characteristics holds rows of the table that describes a validation study's people.
type characteristics []schema.Characteristic

func (c characteristics) Frames() []schema.Frame {
	return []schema.Frame{schema.Characteristics.Frame(c)}
}

func describeWithoutDLW(visits iter.Seq2[traits.Profile, error]) (characteristics, error) {
	return traits.WithoutDLW(visits)
}
