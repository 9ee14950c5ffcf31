package stage_test

import (
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/simulate"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/recording"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// simulatedInput writes a recording of a person, and describes it as a study's listing would.
func simulatedInput(t testing.TB, id string, length time.Duration, rateHz float64) schema.Input {
	t.Helper()
	return simulatedInputFrom(t, id, time.Date(2024, 5, 6, 10, 0, 0, 0, time.UTC), length, rateHz)
}

func simulatedInputFrom(t testing.TB, id string, start time.Time, length time.Duration, rateHz float64) schema.Input {
	t.Helper()
	worn := simulate.Recording{
		Wearer: simulate.FreeLiving(simulate.Routine{Start: start, Length: length}),
		Device: simulate.Device{Setup: devicefile.Setup{Format: devicefile.CWA, RateHz: rateHz}},
	}
	path := filepath.Join(t.TempDir(), id+".cwa")
	must(t, output.WriteFile(t.Context(), path, func(w io.Writer) error { return worn.Write(t.Context(), w) }))
	info, err := storage.Stat(t.Context(), path)
	must(t, err)
	return schema.Input{
		Path: path, StudyPath: id + ".cwa", ParticipantID: id, SizeBytes: info.SizeBytes, Version: info.Version,
	}
}

// unpublished is a run whose tables are written, and wait for its last stage.
type unpublished struct {
	folder   output.Folder
	outcomes map[schema.Outcome]int
}

func runUntilLastStage(t *testing.T, ingest stage.Ingest, inputs ...schema.Input) unpublished {
	t.Helper()
	ctx := t.Context()
	run := unpublished{folder: ingest.Folder, outcomes: map[schema.Outcome]int{}}
	release, err := run.folder.Claim(ctx)
	must(t, err)
	defer release()
	must(t, stage.WritePlan(ctx, run.folder, output.Run{}, stage.Listing{Inputs: inputs}))
	must(t, run.folder.TakeOver(ctx))
	var all []schema.Recorded
	for _, input := range inputs {
		recorded, err := ingest.Run(ctx, input)
		must(t, err)
		run.outcomes[recorded[0].Outcome]++
		all = append(all, recorded...)
	}
	must(t, participantsIn(run.folder).Run(ctx, 0, all, nil))
	return run
}

func (u unpublished) finish(ctx context.Context) error {
	finish := stage.Finish{Folder: u.folder, Present: func(output.Folder) error { return nil }}
	return finish.Run(ctx, []int{0}, u.outcomes)
}

func participantsIn(folder output.Folder) stage.Participants {
	return stage.Participants{Folder: folder, Daily: daily.DefaultParams(), Harmonize: harmonize.DefaultParams()}
}

func ingestInto(dir, runID string, epochS int) stage.Ingest {
	folder := output.Folder{Dir: dir, Format: columnar.Parquet, RunID: runID}
	ingest := stage.Ingest{Folder: folder, Recording: recording.DefaultParams()}
	ingest.Recording.EpochS = epochS
	return ingest
}

// failsAfter is a context that ends once storage has asked after it a number of times.
type failsAfter struct {
	context.Context
	left *atomic.Int64
}

func (c failsAfter) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// describeTables gives the epochs of each recording by the recordings table, and their total in the epochs table.
func describeTables(t *testing.T, dir string) string {
	t.Helper()
	folder, _, err := output.OpenFinished(t.Context(), dir)
	must(t, err)
	var text string
	var listed, found int64
	must(t, output.Scan(t.Context(), folder, schema.Recordings, func(row schema.Recording) error {
		text += fmt.Sprintf("%s/%d ", row.ParticipantID, row.EpochS.Value)
		listed += row.Epochs.Value
		return nil
	}))
	must(t, folder.ScanFrames(t.Context(), schema.Epochs, func(frame schema.Frame) error {
		found += int64(frame.Rows)
		return nil
	}))
	return fmt.Sprintf("%swith %d more epochs", text, found-listed)
}

func TestPublishingThatIsCutShortLosesNothing(t *testing.T) {
	leaves := simulatedInput(t, "a", 2*time.Minute, 12.5)
	changes := simulatedInput(t, "b", 3*time.Minute, 12.5)
	joins := simulatedInput(t, "c", 4*time.Minute, 12.5)
	prepared := t.TempDir()
	must(t, runUntilLastStage(t, ingestInto(prepared, "first", 5), leaves, changes).finish(t.Context()))
	second := runUntilLastStage(t, ingestInto(prepared, "second", 10), changes, joins)

	cutAfter := func(steps int64) (unpublished, int64) {
		run := second
		run.folder.Dir = t.TempDir()
		must(t, os.CopyFS(run.folder.Dir, os.DirFS(prepared)))
		ctx := failsAfter{t.Context(), new(atomic.Int64)}
		ctx.left.Store(steps)
		_ = run.finish(ctx)
		return run, steps - ctx.left.Load()
	}
	_, steps := cutAfter(1 << 40)
	unfinished := 0
	for cut := steps; cut > 0; cut -= steps/8 + 1 {
		run, _ := cutAfter(cut - 1)
		dir := run.folder.Dir
		if _, _, err := output.OpenFinished(t.Context(), dir); err != nil {
			unfinished++
		} else if got := describeTables(t, dir); got != "a/5 b/5 with 0 more epochs" {
			t.Errorf("cut at step %d of %d, the folder says finished and has %s", cut, steps, got)
		}
		must(t, run.finish(t.Context()))
		if got := describeTables(t, dir); got != "b/10 c/10 with 0 more epochs" {
			t.Errorf("cut at step %d of %d and repeated, the folder has %s", cut, steps, got)
		}
		back := runUntilLastStage(t, ingestInto(dir, "third", 5), leaves)
		if back.outcomes[schema.Reused] != 1 {
			t.Errorf("cut at step %d of %d, the recording that left was not kept", cut, steps)
		}
	}
	if unfinished == 0 {
		t.Error("no cut fell while the tables were exchanged")
	}
}

func TestARunThatForgetsSavedCalibrationsAndFailsLosesNothing(t *testing.T) {
	dir := t.TempDir()
	input := simulatedInput(t, "a", 2*time.Minute, 12.5)
	probe, err := ingestInto(t.TempDir(), "", 5).Run(t.Context(), input)
	must(t, err)
	calibrated := func(runID string) stage.Ingest {
		ingest := ingestInto(dir, runID, 5)
		ingest.Lookups.Calibrations = map[string]schema.Calibration{
			probe[0].Recording.Serial: {Gain: [3]float64{1.1, 1.1, 1.1}},
		}
		return ingest
	}
	must(t, runUntilLastStage(t, calibrated("first"), input).finish(t.Context()))
	got := []map[schema.Outcome]int{
		runUntilLastStage(t, ingestInto(dir, "forgetful", 5), input).outcomes,
		runUntilLastStage(t, calibrated("again"), input).outcomes,
	}
	if !maps.Equal(got[0], map[schema.Outcome]int{schema.Done: 1}) ||
		!maps.Equal(got[1], map[schema.Outcome]int{schema.Reused: 1}) {
		t.Errorf("the outcomes are %v, want done and then reused", got)
	}
}

// BenchmarkContentCheck reports the time of checking an input's content, as a percentage of the time of decoding it.
func BenchmarkContentCheck(b *testing.B) {
	for _, length := range []time.Duration{10 * time.Minute, time.Hour, 24 * time.Hour} {
		b.Run(length.String(), func(b *testing.B) {
			input := simulatedInput(b, "a", length, 100)
			var decoding, checking time.Duration
			for b.Loop() {
				started := time.Now()
				_, err := ingestInto(b.TempDir(), "", 5).Run(b.Context(), input)
				must(b, err)
				decoding += time.Since(started)

				started = time.Now()
				file, err := storage.Open(b.Context(), input.Path)
				must(b, err)
				_, err = output.FingerprintInput(file)
				must(b, err)
				must(b, file.Close())
				checking += time.Since(started)
			}
			b.ReportMetric(100*checking.Seconds()/decoding.Seconds(), "%-of-decoding")
		})
	}
}
