// Package stage is the work of each step of the pipeline, in plain Go: it joins
// storage and the output folder to the codecs and the maths. Beam only carries
// small records from one stage to the next.
//
// Every stage writes whole files under names that its input decides, so it may
// be retried, or run twice at once, without leaving duplicates.
package stage

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"iter"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

// Ingest is the per-recording stage: it turns an input file into epochs in the output folder.
type Ingest struct {
	Folder      output.Folder
	Recording   recording.Params
	Samples     export.Options
	EpochTables epochtable.Options
	Lookups     schema.Lookups
	// OnCluster is true where a worker may lack a mount that the submitter had.
	OnCluster bool
	// TrustReceipts reuses an input's epochs without opening the input to check its content.
	TrustReceipts bool
	// CopyInputs reads each local input once, to temporary disk, and decodes the copy.
	CopyInputs bool
}

// Run processes an input, or reuses what an earlier run made of it. A bad file
// gives a failed recording. An error is the fault of the storage or the run.
func (s Ingest) Run(ctx context.Context, input schema.Input) (_ []schema.Recorded, err error) {
	defer func() {
		if err == nil {
			notify(ctx, func(observer Observer) { observer.Ingested(input) })
		}
	}()
	described, err := s.describe(ctx, input)
	if err != nil {
		return nil, err
	}
	key, err := s.Key(described)
	if err != nil {
		return nil, err
	}
	earlier, err := s.Folder.ReadReceipt(ctx, key)
	if err != nil {
		return nil, err
	}
	entries, err := s.reuse(ctx, described, key, earlier)
	if err != nil {
		return nil, err
	}
	if len(entries) > 0 {
		return recorded(input, entries, schema.Reused), nil
	}
	receipt, err := s.read(ctx, described, s.epochsSaver(key))
	if err != nil {
		return nil, err
	}
	for i, entry := range receipt.Entries {
		if entry.Recording.Status == schema.StatusFailed {
			return recorded(input, receipt.Entries, schema.Failed), nil
		}
		receipt.Entries[i].Basis = s.basis(input, entry.Recording)
	}
	return recorded(input, receipt.Entries, schema.Done), s.Folder.SaveReceipt(ctx, key, receipt.Replacing(earlier))
}

// epochsSaver writes the epochs of an entry's recording, and counts them in its row.
type epochsSaver func(context.Context, *output.Entry, iter.Seq2[*schema.Epoch, error]) error

// epochsSaver returns the saver for the input of a key.
func (s Ingest) epochsSaver(key output.Key) epochsSaver {
	return func(ctx context.Context, entry *output.Entry, epochs iter.Seq2[*schema.Epoch, error]) error {
		return s.Folder.SaveEpochs(ctx, key, entry, recording.Tally(&entry.Recording, epochs))
	}
}

// recorded returns what the stage passes on for the entries of an input.
func recorded(input schema.Input, entries []output.Entry, outcome schema.Outcome) []schema.Recorded {
	all := make([]schema.Recorded, len(entries))
	for i, entry := range entries {
		all[i] = schema.Recorded{Recording: entry.Recording, StillPoints: entry.StillPoints, Notices: entry.Notices}
		all[i].Recording.Path = input.Path
		all[i].WearStart = input.WearStart
		all[i].WearEnd = input.WearEnd
	}
	all[0].Outcome = outcome
	return all
}

// read gives a receipt with at least one entry, unless the storage or the run is at fault.
func (s Ingest) read(ctx context.Context, input schema.Input, save epochsSaver) (output.Receipt, error) {
	entry := output.Entry{Recording: recording.NewRow(input, schema.Header{})}
	var receipt output.Receipt
	fetch := storage.Fetch
	if s.CopyInputs {
		fetch = storage.FetchCopy
	}
	file, err := fetch(ctx, input.Path)
	if err == nil {
		defer file.Close()
		err = catchPanic(func() (err error) {
			if receipt.Input, err = output.FingerprintInput(file); err != nil {
				return err
			}
			if input.EpochTable {
				receipt.Entries, err = s.readEpochTable(ctx, input, file, save)
				return err
			}
			err = s.readSamples(ctx, input, file, &entry, save)
			receipt.Entries = []output.Entry{entry}
			return err
		})
		err = cmp.Or(file.Fault(), err)
	}
	switch {
	case err == nil:
		return receipt, nil
	case storage.IsFault(err):
		return receipt, err
	case errors.Is(err, fs.ErrNotExist) && s.OnCluster && input.Version != "":
		if err := checkMounted(ctx, s.Folder, input.Path); err != nil {
			return receipt, err
		}
	}
	fail(&entry.Recording, err)
	return output.Receipt{Entries: []output.Entry{entry}}, nil
}

// readSamples fills entry as far as it gets, so that a failed row says what it can.
func (s Ingest) readSamples(
	ctx context.Context, input schema.Input, file *storage.File, entry *output.Entry, save epochsSaver,
) error {
	decoder, err := codecs.Open(file, file.Size(), codecs.Options{Export: s.Samples})
	if err != nil {
		return err
	}
	defer decoder.Close()
	entry.Recording = recording.NewRow(input, decoder.Header())
	params := s.Recording
	params.Calibration.Supplied = s.supplied()
	result, err := recording.Process(ctx, params, input, decoder)
	if err != nil {
		return err
	}
	defer result.Close()
	if result.Row.ContentHash, err = contentHash(file); err != nil {
		return err
	}
	whole := output.Entry{Recording: result.Row, StillPoints: result.StillPoints}
	if err := save(ctx, &whole, result.Epochs()); err != nil {
		return err
	}
	*entry = whole
	return nil
}
