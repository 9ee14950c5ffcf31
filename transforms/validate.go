package transforms

import (
	"context"
	"errors"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/validate"
)

func init() {
	beam.RegisterDoFn(&reduceCriteriaFn{})
	beam.RegisterDoFn(&validateFn{})
}

// ValidationParams are the parameters of [ValidateEnergy].
type ValidationParams struct {
	Output Output
	// Daily is as for [AnalyseParticipants]. Criteria is required: start from validate.DefaultParams.
	Daily    daily.Params
	Criteria validate.Params
	// Workers is the number of shards in flight in a bundle. The default, 1, suits a cluster.
	Workers int
}

// Validate checks the parameters.
func (p ValidationParams) Validate() error {
	return errors.Join(p.Output.validate(), p.Daily.Validate(), p.Criteria.Validate())
}

func (p ValidationParams) stage() stage.Validation {
	return stage.Validation{Folder: p.Output.folder(), Daily: p.Daily, Validate: p.Criteria}
}

// ValidateEnergy writes the tables of agreement with doubly labelled water and
// calorimetry, from shards, a PCollection<Shard>, and the PCollection<Equations>
// of [CompareSites]. It also writes those of reliability between days and between
// visits. It returns a PCollection<bool> of one element, to wait on.
func ValidateEnergy(
	s beam.Scope, params ValidationParams, shards, equations beam.PCollection,
) (beam.PCollection, error) {
	if err := params.Validate(); err != nil {
		return beam.PCollection{}, err
	}
	s = s.Scope("actibeam.ValidateEnergy")
	reduced := beam.ParDo(s, &reduceCriteriaFn{Params: params}, shards, beam.SideInput{Input: equations})
	return beam.ParDo(s, &validateFn{Params: params}, beam.Impulse(s), beam.SideInput{Input: reduced}), nil
}

// reduceCriteriaFn works through those of a shard's people who have doubly labelled water or calorimetry.
type reduceCriteriaFn struct {
	Params ValidationParams

	pool pool[Shard]
}

func (fn *reduceCriteriaFn) ProcessElement(
	ctx context.Context, shard Shard, next func(*Equations) bool, emit func(Shard),
) error {
	var equations Equations
	next(&equations)
	return fn.pool.submit(ctx, fn.Params.Workers, func(ctx context.Context) ([]Shard, error) {
		return []Shard{shard}, fn.Params.Output.run(ctx, func(ctx context.Context) error {
			return fn.Params.stage().Reduce(ctx, shard.Number, equations.WithoutDLW)
		})
	}, emit)
}

func (fn *reduceCriteriaFn) FinishBundle(_ func(*Equations) bool, emit func(Shard)) error {
	return fn.pool.drain(emit)
}

// validateFn waits for every shard, and writes the cohort's tables of agreement and of reliability.
type validateFn struct {
	Params ValidationParams
}

func (fn *validateFn) ProcessElement(ctx context.Context, _ []byte, shards func(*Shard) bool) (bool, error) {
	return true, fn.Params.Output.run(ctx, func(ctx context.Context) error {
		return fn.Params.stage().Analyse(ctx, shardNumbers(shards))
	})
}
