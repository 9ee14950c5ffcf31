package stage

import (
	"context"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/transforms/daily"
)

// diariesStash holds, for each visit, how far its diary lies from the detected sleep.
func diariesStash(f output.Folder, shard int) output.Stash[daily.Sums] {
	return output.NewStash[daily.Sums](f, shardName("diaries", shard))
}

// sitesStash holds what the comparison of sites needs of each visit.
func sitesStash(f output.Folder, shard int) output.Stash[siteSums] {
	return output.NewStash[siteSums](f, shardName("sites", shard))
}

// membersStash holds every member who has recordings, if the cohort's own maps are to be applied.
func membersStash(f output.Folder, shard int) output.Stash[Member] {
	return output.NewStash[Member](f, shardName("members", shard))
}

// criterionStash holds the members who have DLW or calorimetry.
func criterionStash(f output.Folder, shard int) output.Stash[Member] {
	return output.NewStash[Member](f, shardName("criterion", shard))
}

// stashWriter is an [output.StashWriter] of any type.
type stashWriter interface {
	Commit(context.Context) error
	Abort()
}

// shardWriter writes a shard's rows, and stashes what the later stages need of its visits.
type shardWriter struct {
	part      *output.Part
	diaries   *output.StashWriter[daily.Sums]
	sites     *output.StashWriter[siteSums]
	criterion *output.StashWriter[Member]
	// members is nil unless the cohort's own maps are to be applied.
	members *output.StashWriter[Member]
	// sums has a writer for each of the [cohortAnalyses].
	sums []sumsWriter
}

// newShardWriter starts a shard's files. Follow it with `defer writer.abort()`.
func (s Participants) newShardWriter(shard int) shardWriter {
	w := shardWriter{
		part:      s.Folder.NewPart(shardName("part", shard)),
		diaries:   diariesStash(s.Folder, shard).NewWriter(),
		sites:     sitesStash(s.Folder, shard).NewWriter(),
		criterion: criterionStash(s.Folder, shard).NewWriter(),
	}
	if s.Harmonize.ApplyOwnMaps {
		w.members = membersStash(s.Folder, shard).NewWriter()
	}
	for _, listed := range cohortAnalyses {
		w.sums = append(w.sums, listed.newWriter(s.Folder, shard))
	}
	return w
}

func (w shardWriter) stashes() []stashWriter {
	stashes := []stashWriter{w.diaries, w.sites, w.criterion}
	if w.members != nil {
		stashes = append(stashes, w.members)
	}
	for _, sums := range w.sums {
		stashes = append(stashes, sums)
	}
	return stashes
}

// commit makes every file appear, even a stash that has no values.
func (w shardWriter) commit(ctx context.Context) error {
	if err := w.part.Commit(); err != nil {
		return err
	}
	for _, stash := range w.stashes() {
		if err := stash.Commit(ctx); err != nil {
			return err
		}
	}
	return nil
}

// abort discards what has not been committed.
func (w shardWriter) abort() {
	w.part.Abort()
	for _, stash := range w.stashes() {
		stash.Abort()
	}
}
