package stage_test

import (
	"context"
	"errors"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// anHour returns the first stage for a new folder, and an input of 720 epochs.
func anHour(t *testing.T) (stage.Ingest, schema.Input) {
	t.Helper()
	start := time.Date(2024, 5, 6, 10, 0, 1, 0, time.UTC)
	return ingestInto(t.TempDir(), "", 5), simulatedInputFrom(t, "a", start, time.Hour-2*time.Second, 12.5)
}

// panicsInDecoder makes a decoder panic, since every read of a file consults its context.
type panicsInDecoder struct{ context.Context }

func (c panicsInDecoder) Err() error {
	if strings.Contains(string(debug.Stack()), "/codecs/axivity") {
		panic("index out of range")
	}
	return c.Context.Err()
}

func TestPanicFailsItsFileAlone(t *testing.T) {
	ingest, input := anHour(t)
	recorded, err := ingest.Run(panicsInDecoder{t.Context()}, input)
	if err != nil || len(recorded) != 1 || recorded[0].Outcome != schema.Failed ||
		!strings.Contains(recorded[0].Recording.Reason, "index out of range") {
		t.Fatalf("got %+v, %v; want one failed file", recorded, err)
	}
	if left, _ := storage.List(t.Context(), ingest.Folder.Dir); len(left) > 0 {
		t.Errorf("the failed file left %v", left)
	}
	if recorded, err = ingest.Run(t.Context(), input); err != nil || recorded[0].Outcome != schema.Done {
		t.Errorf("the next try gave %+v, %v", recorded, err)
	}
}

func TestWorkDoneSeveralTimesAtOnceLeavesNoDuplicates(t *testing.T) {
	ingest, input := anHour(t)
	participants := participantsIn(ingest.Folder)
	bundle := func() error {
		recorded, err := ingest.Run(t.Context(), input)
		if err != nil {
			return err
		}
		return participants.Run(t.Context(), 0, recorded, nil)
	}
	var group errgroup.Group
	for range 4 {
		group.Go(bundle)
	}
	if err := errors.Join(group.Wait(), bundle()); err != nil {
		t.Fatal(err)
	}
	wantRows := map[*schema.Layout]int{&schema.Recordings.Layout: 1, &schema.Days.Layout: 1, &schema.Epochs: 720}
	for table, want := range wantRows {
		rows := 0
		err := ingest.Folder.ScanFrames(t.Context(), *table, func(frame schema.Frame) error {
			rows += frame.Rows
			return nil
		})
		if err != nil || rows != want {
			t.Errorf("%s has %d rows (%v), want %d", table.Name, rows, err, want)
		}
	}
}
