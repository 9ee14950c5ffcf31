package stage

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

// Key returns the key under which an input's results are kept for later runs.
func (s Ingest) Key(input schema.Input) (output.Key, error) {
	params := s.Recording
	params.Calibration.Supplied = nil // part of each recording's basis instead
	settings, err := json.Marshal(struct {
		recording.Params
		Samples export.Options
	}{params, s.Samples})
	if input.EpochTable {
		settings, err = json.Marshal(s.EpochTables)
	}
	return s.Folder.Key(input, settings), err
}

// keys returns the key of each input.
func (s Ingest) keys(inputs []schema.Input) ([]output.Key, error) {
	keys := make([]output.Key, len(inputs))
	for i, input := range inputs {
		var err error
		if keys[i], err = s.Key(input); err != nil {
			return nil, err
		}
	}
	return keys, nil
}

// describe fills in what the key needs to know of an input, unless a run's listing has just done so.
// Another caller may have left it unset, or have set it long ago.
func (s Ingest) describe(ctx context.Context, input schema.Input) (schema.Input, error) {
	if input.StudyPath == "" {
		input.StudyPath = input.Path
	}
	if s.Folder.RunID != "" && input.Version != "" {
		return input, nil
	}
	info, err := storage.Stat(ctx, input.Path)
	if storage.IsFault(err) {
		return input, err
	}
	// A file that cannot be described gets a key that no receipt has, and fails when it is read.
	input.SizeBytes = info.SizeBytes
	input.Version = info.Version
	return input, nil
}

// reuse returns the entries that an earlier run made of an input, from its receipt. It returns
// none if the input, its epochs or what it took from the study's tables has changed.
func (s Ingest) reuse(
	ctx context.Context, input schema.Input, key output.Key, receipt output.Receipt,
) ([]output.Entry, error) {
	otherBasis := func(entry output.Entry) bool { return entry.Basis != s.basis(input, entry.Recording) }
	sameBasis := func(entries []output.Entry) bool { return !slices.ContainsFunc(entries, otherBasis) }
	candidates := receipt.Candidates()
	i := slices.IndexFunc(candidates, sameBasis)
	if i < 0 {
		return nil, nil
	}
	entries := candidates[i]
	if same, err := s.sameContent(ctx, input, receipt.Input); !same {
		return nil, err
	}
	if found, err := s.Folder.FindEpochs(ctx, key, entries); !found {
		return nil, err
	}
	if s.Folder.RunID == "" {
		for i := range entries {
			if err := s.Folder.ShowEpochs(ctx, &entries[i].Recording); err != nil {
				return nil, err
			}
		}
	}
	return entries, nil
}

// sameContent reports whether an input still has the fingerprint that it was decoded with. Its size
// and time are in the key, but two files can share those. No two objects in Cloud Storage share a
// name and a generation, so an object is not opened.
func (s Ingest) sameContent(ctx context.Context, input schema.Input, decoded output.Fingerprint) (bool, error) {
	if s.TrustReceipts || storage.IsRemote(input.Path) {
		return true, nil
	}
	var found output.Fingerprint
	file, err := storage.Open(ctx, input.Path)
	if err == nil {
		defer file.Close()
		found, err = output.FingerprintInput(file)
	}
	if storage.IsFault(err) {
		return false, err
	}
	return err == nil && found == decoded, nil
}

// supplied returns the saved calibrations, by serial number.
func (s Ingest) supplied() map[string]schema.Calibration {
	if s.Lookups.Calibrations != nil {
		return s.Lookups.Calibrations
	}
	return s.Recording.Calibration.Supplied
}

// basis returns what a recording takes from the study's tables once its file is open.
func (s Ingest) basis(input schema.Input, row schema.Recording) (basis output.Basis) {
	if input.EpochTable {
		basis.DominantHand = s.dominantHand(row.OfVisit())
	} else if row.CalStatus != schema.CalibrationOK && row.CalStatus != schema.CalibrationOff {
		basis.Supplied.Value, basis.Supplied.Valid = s.supplied()[row.Serial]
	}
	return basis
}
