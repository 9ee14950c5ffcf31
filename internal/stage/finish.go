package stage

import (
	"context"
	"fmt"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
)

// Finish is the last stage of a run.
type Finish struct {
	Folder output.Folder
	// Prune deletes the epochs that earlier runs made of recordings that this one does not have.
	Prune bool
	// Present writes whatever is made from the tables.
	Present func(output.Folder) error
}

// Run adds the study's notices to the tables of the shards, and publishes them all.
// outcomes counts the input files by what became of them.
func (s Finish) Run(ctx context.Context, shards []int, outcomes map[schema.Outcome]int) error {
	run, err := runStash(s.Folder).Get(ctx)
	if err != nil {
		return err
	}
	counts := &run.Counts
	counts.Done = outcomes[schema.Done]
	counts.Reused = outcomes[schema.Reused]
	counts.Failed = outcomes[schema.Failed]
	if counts.Done+counts.Reused+counts.Failed != counts.Found {
		return fmt.Errorf("the files do not add up: %+v", *counts)
	}
	if err := s.writeNotices(ctx); err != nil {
		return err
	}
	publication := output.Publication{Run: run, Prune: s.Prune, Present: s.Present}
	for recording, err := range inShards(ctx, s.Folder, shards, decodedStash) {
		if err != nil {
			return err
		}
		publication.Recordings = append(publication.Recordings, recording)
	}
	return s.Folder.Publish(reportingStatus(ctx, s.Folder), publication)
}

// writeNotices does nothing if an earlier attempt went on to move the tables that the notices come from.
func (s Finish) writeNotices(ctx context.Context) error {
	if publishing, err := s.Folder.IsPublishing(ctx); publishing || err != nil {
		return err
	}
	notices, err := studyNotices(ctx, s.Folder)
	if err != nil {
		return err
	}
	return writePart(ctx, s.Folder, "about-study", schema.Notices.Frame(notices))
}

// decodedStash holds those of a shard's recordings that have epochs.
func decodedStash(f output.Folder, shard int) output.Stash[output.Decoded] {
	return output.NewStash[output.Decoded](f, shardName("decoded", shard))
}

// listEpochs notes where the epochs of a shard's recordings are, for [Finish] to publish.
// Call it once the recordings are analysed, since that may write marked copies of their epochs.
func listEpochs(ctx context.Context, folder output.Folder, shard int, recorded []schema.Recorded) error {
	if folder.RunID == "" {
		return nil
	}
	var decoded []output.Decoded
	for _, r := range recorded {
		if r.Recording.Status != schema.StatusFailed {
			decoded = append(decoded, output.DecodedOf(r.Recording, output.Key(r.Recording.ReceiptKey)))
		}
	}
	return decodedStash(folder, shard).Put(ctx, decoded...)
}
