package output

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/storage"
)

const product = "actibeam"

// Run is the content of run.json.
type Run struct {
	Product       string `json:"product"`
	FormatVersion int    `json:"format_version"`
	Version       string `json:"version"`
	// Finished is false until every table is complete.
	Finished bool `json:"finished"`
	// EarlierTablesWhole is true while a detached job has yet to replace the finished run that the rest describes.
	EarlierTablesWhole bool            `json:"earlier_tables_whole,omitzero"`
	StartedAt          time.Time       `json:"started_at,omitzero"`
	EndedAt            time.Time       `json:"ended_at,omitzero"`
	Format             columnar.Format `json:"format"`
	Counts             Counts          `json:"counts"`
	Absent             Absent          `json:"absent_recordings,omitzero"`
	// Settings is the study's settings, as they were used.
	Settings json.RawMessage `json:"settings,omitempty"`
	Inputs   []RunInput      `json:"inputs"`
	// TableFiles lists the files that the run wrote in the tables' folders, but for recordings' epochs.
	// OtherFiles lists the user's own files there that have the tables' extension.
	TableFiles []string `json:"table_files,omitempty"`
	OtherFiles []string `json:"other_files,omitempty"`
}

// readable reports whether the folder has the whole tables of the run.
func (r Run) readable() bool { return r.Finished || r.EarlierTablesWhole }

// Counts accounts for a run's files: once it has finished, Found is Done + Reused + Failed.
type Counts struct {
	Found  int `json:"found"`
	Done   int `json:"done"`
	Reused int `json:"reused"`
	Failed int `json:"failed"`
	// PassedOver counts stray files, which are not among those found.
	PassedOver int `json:"passed_over"`
}

// RunInput is one input file, as run.json lists it.
type RunInput struct {
	Path      string `json:"path"`
	SizeBytes int64  `json:"size_bytes"`
	Version   string `json:"version"`
}

// Open reads an output folder's run.json. It does not check that the run finished.
func Open(ctx context.Context, dir string) (Folder, Run, error) {
	var run Run
	content, err := storage.ReadFile(ctx, storage.Join(dir, RunFile))
	switch {
	case storage.IsFault(err):
		return Folder{}, run, err
	case err != nil:
		return Folder{}, run, fmt.Errorf("%w %s: it has no readable %s: %w", ErrRefused, dir, RunFile, err)
	}
	// The version is read first, since a later format may change the other fields.
	var mark struct {
		Product       string `json:"product"`
		FormatVersion int    `json:"format_version"`
	}
	if json.Unmarshal(content, &mark) != nil || mark.Product != product {
		return Folder{}, run, fmt.Errorf("%w %s: its %s was not written by actibeam; choose a new or empty folder",
			ErrRefused, dir, RunFile)
	}
	if mark.FormatVersion > FormatVersion {
		return Folder{}, run, fmt.Errorf("%w %s: it has format version %d, from a newer actibeam, "+
			"and this one knows versions up to %d; upgrade, or choose another folder",
			ErrRefused, dir, mark.FormatVersion, FormatVersion)
	}
	if err := json.Unmarshal(content, &run); err != nil {
		return Folder{}, run, fmt.Errorf("%w %s: its %s is damaged: %w", ErrRefused, dir, RunFile, err)
	}
	folder := Folder{Dir: dir, Format: run.Format}
	if run.TableFiles != nil {
		folder.tableFiles = setOf(run.TableFiles)
	}
	return folder, run, nil
}

// OpenFinished is [Open] for a reader that needs complete tables.
func OpenFinished(ctx context.Context, dir string) (Folder, Run, error) {
	folder, run, err := Open(ctx, dir)
	if err == nil && !run.readable() {
		err = fmt.Errorf("%w %s: its run has not finished; run the same command again to resume", ErrRefused, dir)
	}
	return folder, run, err
}

// WriteRun replaces run.json.
func (f Folder) WriteRun(ctx context.Context, run Run) error {
	run.Product = product
	run.FormatVersion = FormatVersion
	run.Format = f.Format
	content, err := json.MarshalIndent(run, "", "  ")
	if err != nil {
		return err
	}
	return storage.WriteFile(ctx, f.Path(RunFile), append(content, '\n'))
}
