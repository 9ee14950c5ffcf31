package output

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/internal/version"
	"github.com/actibeam/actibeam/schema"
)

// receiptsDir holds a receipt for each input whose epochs are complete.
const receiptsDir = "receipts"

// Key stands for an input and all that decides its epochs.
type Key string

// Key returns the key of an input under settings, which are in any stable
// encoding. The input's own path is left out, so that a study can be moved.
// So are its wear dates, which change no measured value.
func (f Folder) Key(input schema.Input, settings []byte) Key {
	input.Path = ""
	input.WearStart = schema.Null[schema.Stamp]{}
	input.WearEnd = schema.Null[schema.Stamp]{}
	sum := sha256.Sum256(fmt.Appendf(nil, "%#v %q %q %s", input, version.String(), f.Format, settings))
	return Key(hex.EncodeToString(sum[:16]))
}

// Entry is what a receipt keeps of one recording.
type Entry struct {
	Recording   schema.Recording
	StillPoints []schema.StillPoint
	Notices     []schema.Notice
	// Basis is what the recording took from the study's tables once its file was open.
	Basis Basis
	// Epochs is the fingerprint of the recording's file of epochs.
	Epochs Fingerprint
}

// Basis holds what decides a recording's epochs and yet cannot be in its input's key.
type Basis struct {
	DominantHand schema.Side
	Supplied     schema.Null[schema.Calibration]
}

// Receipt says that an input's epochs are complete. Those of every release are
// read, to learn whose epochs a file holds, so its fields keep their names and types.
type Receipt struct {
	Entries []Entry
	// Input is the fingerprint of the input, as it was decoded.
	Input Fingerprint
	// Earlier holds the entries that the same input gave on other bases. Their epochs may
	// be those of the finished tables, while the run that wrote Entries never finishes.
	Earlier [][]Entry
}

func (f Folder) receipt(key Key) Stash[Receipt] {
	return Stash[Receipt]{f.Path(stateDir, receiptsDir, string(key))}
}

// Candidates returns each set of entries in the receipt, the latest first.
func (r Receipt) Candidates() [][]Entry {
	if len(r.Entries) == 0 {
		return nil
	}
	return append([][]Entry{r.Entries}, r.Earlier...)
}

// Replacing returns the receipt with what still holds of the earlier one under its key, which may be empty.
func (r Receipt) Replacing(earlier Receipt) Receipt {
	for _, entries := range earlier.Candidates() {
		sameBasis := slices.EqualFunc(entries, r.Entries, func(a, b Entry) bool { return a.Basis == b.Basis })
		if earlier.Input == r.Input && !sameBasis {
			r.Earlier = append(r.Earlier, entries)
		}
	}
	return r
}

// SaveReceipt records that an input's entries have their epochs written.
func (f Folder) SaveReceipt(ctx context.Context, key Key, receipt Receipt) error {
	return f.receipt(key).Put(ctx, receipt)
}

// ReadReceipt returns the receipt under key. One that is absent or damaged has no entries.
func (f Folder) ReadReceipt(ctx context.Context, key Key) (Receipt, error) {
	receipt, err := f.receipt(key).Get(ctx)
	if err != nil && !storage.IsFault(err) {
		return Receipt{}, nil
	}
	return receipt, err
}

// FindEpochs reports whether the epochs of every entry of a receipt are as they were written,
// but for marks of time that is left out. If so, it has set each recording's HeldEpochs to where they are now.
func (f Folder) FindEpochs(ctx context.Context, key Key, entries []Entry) (bool, error) {
	for i := range entries {
		if found, err := f.findEpochs(ctx, key, &entries[i]); !found {
			return false, err
		}
	}
	return true, nil
}

func (f Folder) findEpochs(ctx context.Context, key Key, entry *Entry) (bool, error) {
	row := &entry.Recording
	row.ReceiptKey = string(key)
	for _, place := range []string{heldName(key, f.epochsName(row.Origin)), ""} {
		row.HeldEpochs = place
		found, err := fingerprintEpochs(ctx, f.epochsOf(*row))
		if storage.IsFault(err) {
			return false, err
		}
		if err != nil {
			continue
		}
		if found == entry.Epochs {
			return true, nil
		}
		copies, err := f.markedCopies(ctx, *row)
		if err != nil || slices.Contains(copies, markedCopy{Original: entry.Epochs, Copy: found}) {
			return err == nil, err
		}
	}
	return false, nil
}

// HasReceipt reports whether there is a receipt under key, without reading it.
func (f Folder) HasReceipt(ctx context.Context, key Key) (bool, error) {
	// Stat would go on to list a missing object's name, in case it is a folder.
	file, err := storage.Open(ctx, f.receipt(key).path)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	return true, file.Close()
}

// ReceiptKeys returns the key of every receipt in the folder.
func (f Folder) ReceiptKeys(ctx context.Context) (map[Key]bool, error) {
	files, err := storage.List(ctx, f.Path(stateDir, receiptsDir))
	keys := make(map[Key]bool, len(files))
	for _, file := range files {
		keys[Key(storage.Base(file.Path))] = true
	}
	return keys, err
}
