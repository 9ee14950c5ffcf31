package stage

import (
	"context"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/validate"
)

// Validation is the stage that holds estimates against DLW and calorimetry. It
// reads those people's epochs again, since it needs the cohort's equations.
type Validation struct {
	Folder   output.Folder
	Daily    daily.Params
	Validate validate.Params
}

func validationStash(f output.Folder, shard int) output.Stash[validate.Sums] {
	return output.NewStash[validate.Sums](f, shardName("validation", shard))
}

// Reduce works through the people of one shard who have a criterion.
func (s Validation) Reduce(ctx context.Context, shard int, equations []schema.Harmonisation) error {
	part := s.Folder.NewPart(shardName("validation", shard))
	defer part.Abort()
	sums := validationStash(s.Folder, shard).NewWriter()
	defer sums.Abort()
	for member, err := range output.ReadStashes(ctx, criterionStash(s.Folder, shard)) {
		if err != nil {
			return err
		}
		err = member.attempt(ctx, part, "validation", func() error {
			visit, err := member.analyse(ctx, s.Folder, s.Daily)
			if err != nil {
				return err
			}
			reduced := validate.Reduce(s.Validate, s.Daily, member.Person, visit.days, equations)
			if err := part.Add(ctx, reduced.Frames()...); err != nil {
				return err
			}
			return sums.Add(ctx, reduced.Sums)
		})
		if err != nil {
			return err
		}
	}
	if err := part.Commit(); err != nil {
		return err
	}
	return sums.Commit(ctx)
}

// Analyse writes the cohort's tables, and those of the [cohortAnalyses], once every shard is reduced.
func (s Validation) Analyse(ctx context.Context, shards []int) error {
	result, err := validate.Analyse(s.Validate, inShards(ctx, s.Folder, shards, validationStash))
	if err != nil {
		return err
	}
	others, err := analyseCohort(ctx, s.Folder, shards)
	if err != nil {
		return err
	}
	return writePart(ctx, s.Folder, "validation", append(result.Frames(), others...)...)
}
