package stage

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
)

// A shard is the unit of the per-participant stage, and has one file in each
// table. Small studies get enough shards to keep a computer's cores busy.
const (
	fewestShards = 16
	largestShard = 256
)

// ShardStarts returns the first identifier of each shard. A shard holds a range
// of identifiers, so tables and sums come out in order, whatever the runner.
func ShardStarts(participantIDs []string) (starts []string) {
	ids := slices.Compact(slices.Sorted(slices.Values(participantIDs)))
	for shard := range slices.Chunk(ids, min(len(ids)/fewestShards+1, largestShard)) {
		starts = append(starts, shard[0])
	}
	return starts
}

// ShardOf returns the number of a participant's shard.
func ShardOf(starts []string, participantID string) int {
	i, isStart := slices.BinarySearch(starts, participantID)
	if isStart {
		return i
	}
	return i - 1
}

// shardName returns the name of a shard's part or stash of some kind.
func shardName(kind string, shard int) string { return fmt.Sprintf("%s-%05d", kind, shard) }

// ScanShard streams the rows that [Participants.Run] wrote to a table for one shard.
func ScanShard[Row any](
	ctx context.Context, folder output.Folder, shard int, table schema.Table[Row], visit func(Row),
) error {
	return output.ScanPart(ctx, folder, table, shardName("part", shard), visit)
}

// inShards streams the stashes of shards, given in any order, in order of participant.
func inShards[T any](
	ctx context.Context, folder output.Folder, shards []int, stash func(output.Folder, int) output.Stash[T],
) iter.Seq2[T, error] {
	var stashes []output.Stash[T]
	for _, shard := range slices.Compact(slices.Sorted(slices.Values(shards))) {
		stashes = append(stashes, stash(folder, shard))
	}
	return output.ReadStashes(ctx, stashes...)
}

// writePart writes a part that is made in one go.
func writePart(ctx context.Context, folder output.Folder, name string, frames ...schema.Frame) error {
	part := folder.NewPart(name)
	defer part.Abort()
	if err := part.Add(ctx, frames...); err != nil {
		return err
	}
	return part.Commit()
}
