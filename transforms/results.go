package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/schema"
)

func init() {
	beam.RegisterDoFn(&readResultsFn{})
}

// Results holds the rows of the participants' tables, to join with data of your own.
type Results struct {
	// Summaries is a PCollection<schema.Summary>, with an element for each wear.
	Summaries beam.PCollection
	// Days is a PCollection<schema.Day>, with an element for each day of each wear, valid or not.
	Days beam.PCollection
	// Nights is a PCollection<schema.Night>.
	Nights beam.PCollection
}

// ReadResults returns the rows that [AnalyseParticipants] wrote to output. shards is the
// PCollection<Shard> that it returned. The elements have the values that the tables have:
// an unknown number is a [schema.Null] that is not valid, or NaN in a plain float64.
func ReadResults(s beam.Scope, output Output, shards beam.PCollection) (Results, error) {
	if err := output.validate(); err != nil {
		return Results{}, err
	}
	summaries, days, nights := beam.ParDo3(s.Scope("actibeam.ReadResults"), &readResultsFn{Output: output}, shards)
	return Results{Summaries: summaries, Days: days, Nights: nights}, nil
}

// readResultsFn reads one shard's file of each table.
type readResultsFn struct {
	Output Output
}

func (fn *readResultsFn) ProcessElement(
	ctx context.Context, shard Shard, summaries func(schema.Summary), days func(schema.Day), nights func(schema.Night),
) error {
	folder := fn.Output.folder()
	return fn.Output.run(ctx, func(ctx context.Context) error {
		if err := stage.ScanShard(ctx, folder, shard.Number, schema.Summaries, summaries); err != nil {
			return err
		}
		if err := stage.ScanShard(ctx, folder, shard.Number, schema.Days, days); err != nil {
			return err
		}
		return stage.ScanShard(ctx, folder, shard.Number, schema.Nights, nights)
	})
}
