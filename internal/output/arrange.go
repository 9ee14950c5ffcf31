package output

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// Absent counts the recordings that earlier runs decoded into a folder, and that a run does not have.
type Absent struct {
	// Left counts those that were in the tables until this run.
	Left int `json:"left_the_tables"`
	// Kept counts those whose epochs the folder still holds, out of sight of queries, whenever they left.
	Kept int `json:"kept"`
	// Pruned counts those whose epochs this run deleted.
	Pruned int `json:"pruned"`
}

// noReceipt stands for the key of epochs whose receipt is lost. They are kept, though no run can reuse them.
const noReceipt Key = "unlisted"

// arrangement works out how to make the epochs table hold a run's recordings and no others.
// Epochs that the run replaces are deleted. All others are held, or deleted if prune is true.
type arrangement struct {
	folder       Folder
	prune        bool
	replacements replacements

	// inTable and held are the names of the files whose fate is still open. Those left at the end are deleted.
	inTable, held map[string]bool
	// absent holds the identifier of each recording that is kept or pruned.
	absent map[string]bool
	left   int

	voidReceipts []string
	out, in      []move
}

type move struct {
	from, to string
}

// arrange plans for the recordings of a run. It changes nothing.
func (f Folder) arrange(ctx context.Context, current []Decoded, prune bool) (*arrangement, error) {
	a := &arrangement{folder: f, prune: prune, replacements: newReplacements(current), absent: map[string]bool{}}
	var err error
	if a.inTable, err = namesIn(ctx, f.Path(schema.Epochs.Name)); err != nil {
		return nil, err
	}
	maps.DeleteFunc(a.inTable, func(name string, _ bool) bool { return !epochsFileName.MatchString(name) })
	if a.held, err = namesIn(ctx, f.Path(stateDir, heldDir)); err != nil {
		return nil, err
	}
	otherKeys, err := f.ReceiptKeys(ctx)
	if err != nil {
		return nil, err
	}
	currentNames := map[string]bool{}
	for _, recording := range current {
		delete(otherKeys, recording.Key)
		currentNames[f.epochsName(recording.Origin)] = true
		a.placeCurrent(recording)
	}
	if err := a.placeReceipts(ctx, slices.Sorted(maps.Keys(otherKeys))); err != nil {
		return nil, err
	}
	if err := a.placeUnlisted(ctx, currentNames); err != nil {
		return nil, err
	}
	// What a move will replace needs no deleting.
	maps.DeleteFunc(a.inTable, func(name string, _ bool) bool { return currentNames[name] })
	return a, nil
}

// placeCurrent has a recording of the run end in the table. An earlier attempt may have moved it there.
func (a *arrangement) placeCurrent(recording Decoded) {
	if !a.held[recording.HeldEpochs] {
		delete(a.inTable, a.folder.epochsName(recording.Origin))
		return
	}
	delete(a.held, recording.HeldEpochs)
	a.in = append(a.in, move{a.folder.heldPath(recording.HeldEpochs), a.folder.epochsPath(recording.Origin)})
}

// placeReceipts keeps the epochs of each receipt that is not the run's, unless the run replaces them all.
func (a *arrangement) placeReceipts(ctx context.Context, keys []Key) error {
	var mutex sync.Mutex
	recordings := map[Key][]Decoded{}
	err := storage.ForEach(ctx, keys, func(ctx context.Context, key Key) error {
		receipt, err := a.folder.ReadReceipt(ctx, key)
		mutex.Lock()
		defer mutex.Unlock()
		for _, entry := range receipt.Entries {
			recordings[key] = append(recordings[key], DecodedOf(entry.Recording, key))
		}
		return err
	}, progressOf(ctx, taskReading))
	if err != nil {
		return err
	}
	for _, key := range keys {
		kept := false
		if slices.ContainsFunc(recordings[key], func(d Decoded) bool { return !a.replacements.replace(d) }) {
			for _, recording := range recordings[key] {
				kept = a.keep(recording) || kept
			}
		}
		if !kept || a.prune {
			a.voidReceipts = append(a.voidReceipts, a.folder.receipt(key).path)
		}
	}
	return nil
}

// placeUnlisted counts the recordings that leave the tables, and keeps the epochs of any that has no receipt.
func (a *arrangement) placeUnlisted(ctx context.Context, currentNames map[string]bool) error {
	for held := range a.held {
		if key, name := splitHeldName(held); key == noReceipt && !currentNames[name] {
			a.absent[recordingIDOf(name)] = true
			if !a.prune {
				delete(a.held, held)
			}
		}
	}
	return scanDecoded(ctx, a.folder.Dir, func(row schema.Recording) {
		if recording := DecodedOf(row, noReceipt); !a.replacements.replace(recording) {
			a.left++
			a.keep(recording)
		}
	})
}

// keep has an earlier recording's epochs held, unless the run prunes. It reports whether they exist.
func (a *arrangement) keep(recording Decoded) bool {
	for _, format := range formats {
		name := Folder{Format: format}.epochsName(recording.Origin)
		held := heldName(recording.Key, name)
		switch {
		case !a.held[held] && !a.inTable[name]:
			continue
		case a.prune:
		case a.held[held]:
			delete(a.held, held)
		default:
			delete(a.inTable, name)
			a.out = append(a.out, move{a.folder.Path(schema.Epochs.Name, name), a.folder.heldPath(held)})
		}
		if !a.replacements.replace(recording) {
			a.absent[recording.RecordingID] = true
		}
		return true
	}
	return false
}

func (a *arrangement) counts() Absent {
	if a.prune {
		return Absent{Left: a.left, Pruned: len(a.absent)}
	}
	return Absent{Left: a.left, Kept: len(a.absent)}
}

// apply makes the changes, in an order that leaves every receipt true if it is cut short.
func (a *arrangement) apply(ctx context.Context) error {
	if err := storage.RemoveEach(ctx, a.voidReceipts, progressOf(ctx, taskDeleting)); err != nil {
		return err
	}
	if err := moveEach(ctx, a.out); err != nil {
		return err
	}
	if err := moveEach(ctx, a.in); err != nil {
		return err
	}
	var unwanted []string
	for name := range a.inTable {
		unwanted = append(unwanted, a.folder.Path(schema.Epochs.Name, name))
	}
	for held := range a.held {
		unwanted = append(unwanted, a.folder.heldPath(held))
	}
	if err := storage.RemoveEach(ctx, unwanted, progressOf(ctx, taskDeleting)); err != nil {
		return err
	}
	return a.folder.removeVoidMarks(ctx)
}

func moveEach(ctx context.Context, moves []move) error {
	moveOne := func(ctx context.Context, m move) error { return storage.Move(ctx, m.from, m.to) }
	return storage.ForEach(ctx, moves, moveOne, progressOf(ctx, taskMoving))
}
