package stage

import (
	"context"
	"errors"

	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// WouldLeave counts the recordings that a run of inputs would take out of the folder's tables. It writes nothing.
func (s Ingest) WouldLeave(ctx context.Context, inputs []schema.Input) (int, error) {
	return output.WouldLeave(ctx, s.Folder.Dir, inputs, s.recordingsIn)
}

// recordingsIn lists the recordings that a run would take from a table of epochs. A
// table that a run would fail has none, and the error is only for storage that failed.
func (s Ingest) recordingsIn(ctx context.Context, input schema.Input) ([]output.Decoded, error) {
	file, err := storage.Fetch(ctx, input.Path)
	if storage.IsFault(err) {
		return nil, err
	} else if err != nil {
		return nil, ctx.Err()
	}
	defer file.Close()
	var recordings []output.Decoded
	for found, err := range epochtable.Read(ctx, file, file.Size(), input, s.EpochTables) {
		if err != nil {
			return nil, errors.Join(file.Fault(), ctx.Err())
		}
		if found.Err == nil {
			recordings = append(recordings, output.DecodedOf(s.epochTableRow(input, found), ""))
		}
	}
	return recordings, nil
}
