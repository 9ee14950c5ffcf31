package stage

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
)

// InputsOf returns those of a study's sorted inputs that are in a share.
func InputsOf(share output.Share, inputs []schema.Input) []schema.Input {
	var own []schema.Input
	for i, input := range inputs {
		if output.ShareOf(i, share.Of) == share {
			own = append(own, input)
		}
	}
	return own
}

// ShareResult is what became of a share's inputs.
type ShareResult struct {
	Files map[schema.Outcome]int
	// Failures holds the recordings that failed, in order.
	Failures []schema.Recording
}

// RunShare decodes the inputs of one share, several at once, into a folder that other shares may be
// writing to. It leaves their epochs and receipts for an ordinary run to reuse, and changes no finished result.
func (s Ingest) RunShare(
	ctx context.Context, share output.Share, inputs []schema.Input, workers int,
) (ShareResult, error) {
	result := ShareResult{Files: map[schema.Outcome]int{}}
	note := output.ShareNote{Share: share, StartedAt: time.Now()}
	if err := s.Folder.WriteShareNote(ctx, note); err != nil {
		return result, err
	}
	var mutex sync.Mutex
	group, working := errgroup.WithContext(ctx)
	group.SetLimit(max(workers, 1))
	for _, input := range inputs {
		group.Go(func() error {
			if err := working.Err(); err != nil {
				return err
			}
			recorded, err := s.Run(working, input)
			if err != nil {
				return err
			}
			key, err := s.Key(input)
			mutex.Lock()
			defer mutex.Unlock()
			if result.add(recorded) == schema.Failed {
				note.Failed = append(note.Failed, key)
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return result, err
	}
	slices.SortFunc(result.Failures, func(a, b schema.Recording) int { return a.Compare(b.Origin) })
	note.Finished = true
	return result, s.Folder.WriteShareNote(ctx, note)
}

// add counts one input, and returns its outcome.
func (r *ShareResult) add(recorded []schema.Recorded) schema.Outcome {
	for _, each := range recorded {
		if each.Recording.Status == schema.StatusFailed {
			r.Failures = append(r.Failures, each.Recording)
		}
	}
	r.Files[recorded[0].Outcome]++
	return recorded[0].Outcome
}

// Shortfall is the work that the parts of a job array have left for the run that follows them.
type Shortfall struct {
	// Missing holds the parts that did not start, did not finish, or were not copied into the folder.
	Missing []output.Share
	// InMissing counts the inputs of those parts that are not decoded.
	InMissing int
	// InFinished counts the inputs that are not decoded though their part finished. So the
	// part had other files, other settings or another version, or its folder was not copied whole.
	InFinished int
	// NoWork is true if no part has started in the folder, and none of the inputs is decoded there.
	NoWork bool
}

// Shortfall compares a study's sorted inputs with what parts have left in the folder.
// It counts nothing if no part has run there since a run last finished. It opens no input.
func (s Ingest) Shortfall(ctx context.Context, inputs []schema.Input) (Shortfall, error) {
	var shortfall Shortfall
	notes, err := s.Folder.ShareNotes(ctx)
	if err != nil {
		return shortfall, err
	}
	keys, err := s.keys(inputs)
	if err != nil {
		return shortfall, err
	}
	tried, err := s.Folder.ReceiptKeys(ctx)
	if err != nil {
		return shortfall, err
	}
	if len(notes) == 0 {
		shortfall.NoWork = !slices.ContainsFunc(keys, func(key output.Key) bool { return tried[key] })
		return shortfall, nil
	}
	finished := map[output.Share]bool{}
	for _, note := range notes {
		finished[note.Share] = note.Finished
		for _, key := range note.Failed {
			tried[key] = true
		}
	}
	// The study may have been divided in several ways. The latest is the one to complete.
	latest := slices.MaxFunc(notes, func(a, b output.ShareNote) int { return a.StartedAt.Compare(b.StartedAt) })
	missing := map[output.Share]bool{}
	for i, key := range keys {
		switch share := output.ShareOf(i, latest.Share.Of); {
		case tried[key]:
		case finished[share]:
			shortfall.InFinished++
		default:
			missing[share] = true
			shortfall.InMissing++
		}
	}
	byNumber := func(a, b output.Share) int { return a.Number - b.Number }
	shortfall.Missing = slices.SortedFunc(maps.Keys(missing), byNumber)
	return shortfall, nil
}
