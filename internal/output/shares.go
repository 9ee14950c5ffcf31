package output

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/actibeam/actibeam/internal/storage"
)

// partsDir holds a [ShareNote] for each part of a job array, until a run is published.
const partsDir = "parts"

// Share is one of several parts into which a study's inputs are divided. The zero value is no part.
type Share struct {
	// Number is counted from 1, up to Of.
	Number, Of int
}

// ParseShare reads a share that is written as "3/20".
func ParseShare(text string) (Share, error) {
	number, of, _ := strings.Cut(text, "/")
	var share Share
	var numberErr, ofErr error
	share.Number, numberErr = strconv.Atoi(strings.TrimSpace(number))
	share.Of, ofErr = strconv.Atoi(strings.TrimSpace(of))
	switch {
	case numberErr != nil || ofErr != nil || share.Of < 1:
		return Share{}, fmt.Errorf("%q is not a part: write I/N, such as 3/20 for the third of twenty", text)
	case share.Number < 1 || share.Number > share.Of:
		return Share{}, fmt.Errorf("there is no part %s: parts are counted from 1 to %d", text, share.Of)
	}
	return share, nil
}

// ShareOf returns the share that has the input at an index of the study's sorted inputs.
// They are dealt out in turn, so that shares are equal even where large files lie together.
func ShareOf(index, of int) Share { return Share{Number: index%of + 1, Of: of} }

func (s Share) String() string { return fmt.Sprintf("%d/%d", s.Number, s.Of) }

// ShareNote is what a part says of itself, when it starts and again when it has finished.
type ShareNote struct {
	Share     Share
	StartedAt time.Time
	Finished  bool
	// Failed holds the keys of the inputs that failed, and so have no receipt.
	Failed []Key
}

// WriteShareNote replaces a part's note.
func (f Folder) WriteShareNote(ctx context.Context, note ShareNote) error {
	name := fmt.Sprintf("%d-of-%d", note.Share.Number, note.Share.Of)
	return Stash[ShareNote]{f.Path(stateDir, partsDir, name)}.Put(ctx, note)
}

// ShareNotes returns the notes of the parts that have started since a run was last published.
// It leaves out damaged ones.
func (f Folder) ShareNotes(ctx context.Context) ([]ShareNote, error) {
	files, err := storage.List(ctx, f.Path(stateDir, partsDir))
	if err != nil {
		return nil, err
	}
	var notes []ShareNote
	for _, file := range files {
		note, err := Stash[ShareNote]{file.Path}.Get(ctx)
		if storage.IsFault(err) {
			return nil, err
		}
		if err == nil && note.Share.Of > 0 {
			notes = append(notes, note)
		}
	}
	return notes, nil
}
