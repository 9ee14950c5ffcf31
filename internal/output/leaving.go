package output

import (
	"context"
	"slices"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// Decoded is what publishing needs to know of a recording that has its epochs.
type Decoded struct {
	schema.Origin
	Path, ContentHash string
	// Key is that of the input's receipt, and HeldEpochs is as in [schema.Recording].
	Key        Key
	HeldEpochs string
}

// DecodedOf describes a recording whose receipt has a key.
func DecodedOf(row schema.Recording, key Key) Decoded {
	return Decoded{
		Origin: row.Origin, Path: row.Path, ContentHash: row.ContentHash,
		Key: key, HeldEpochs: row.HeldEpochs,
	}
}

// identity is two of the three marks of a recording, with the third left empty.
type identity struct {
	recordingID, path, contentHash string
}

// identities gives the three ways in which a later recording can replace this one: its file
// was changed, its study was moved, or its file was given to another participant or site.
func (d Decoded) identities() []identity {
	path := asStored(d.Path)
	return []identity{
		{recordingID: d.RecordingID, path: path},
		{recordingID: d.RecordingID, contentHash: d.ContentHash},
		{path: path, contentHash: d.ContentHash},
	}
}

// replacements holds the identities of a run's recordings.
type replacements map[identity]bool

func newReplacements(current []Decoded) replacements {
	all := make(replacements, 3*len(current))
	for _, recording := range current {
		for _, id := range recording.identities() {
			all[id] = true
		}
	}
	return all
}

// replace reports whether one of the run's recordings takes the place of an earlier one.
func (r replacements) replace(earlier Decoded) bool {
	return slices.ContainsFunc(earlier.identities(), func(id identity) bool { return r[id] })
}

// scanDecoded streams the recordings that have epochs in the tables now in dir.
// Tables that are absent or damaged give what they can, and no error.
func scanDecoded(ctx context.Context, dir string, visit func(schema.Recording)) error {
	folder, _, err := Open(ctx, dir)
	if err == nil {
		err = Scan(ctx, folder, schema.Recordings, func(row schema.Recording) error {
			if row.Status != schema.StatusFailed {
				visit(row)
			}
			return nil
		})
	}
	if storage.IsFault(err) {
		return err
	}
	return nil
}

// WouldLeave counts the recordings in the tables of dir that a run of inputs would not replace.
// It takes an input with the name and size of an earlier file for that file, though it may have moved.
//
// It opens no input itself. For each table of epochs whose size has changed since the
// earlier run, it calls recordingsIn once, to learn which recordings the table now holds.
func WouldLeave(
	ctx context.Context, dir string, inputs []schema.Input,
	recordingsIn func(context.Context, schema.Input) ([]Decoded, error),
) (int, error) {
	type sizedName struct {
		name      string
		sizeBytes int64
	}
	byPath := map[string]schema.Input{}
	names := map[sizedName]bool{}
	for _, input := range inputs {
		path := asStored(input.Path)
		byPath[path] = input
		names[sizedName{storage.Base(path), input.SizeBytes}] = true
	}
	leaving := 0
	inChangedTables := map[string][]Decoded{}
	err := scanDecoded(ctx, dir, func(row schema.Recording) {
		switch input, found := byPath[row.Path]; {
		case found && input.EpochTable && input.SizeBytes != row.SizeBytes.Value:
			inChangedTables[row.Path] = append(inChangedTables[row.Path], DecodedOf(row, noReceipt))
		case !found && !names[sizedName{storage.Base(row.Path), row.SizeBytes.Value}]:
			leaving++
		}
	})
	if err != nil {
		return 0, err
	}
	for path, earlier := range inChangedTables {
		current, err := recordingsIn(ctx, byPath[path])
		if err != nil {
			return 0, err
		}
		leaving += len(slices.DeleteFunc(earlier, newReplacements(current).replace))
	}
	return leaving, nil
}
