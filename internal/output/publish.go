package output

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// Publication is what a run puts in the place of the folder's tables.
type Publication struct {
	// Run will be run.json.
	Run Run
	// Recordings holds each of the run's recordings that has epochs.
	Recordings []Decoded
	// Prune deletes the epochs of all other recordings, which are otherwise held.
	Prune bool
	// Present writes whatever is made from the tables, once they are in place.
	Present func(Folder) error
}

// publishing holds the run's description from the moment that its tables start to replace the folder's.
func (f Folder) publishing() Stash[Run] { return NewStash[Run](f, "publishing") }

// IsPublishing reports whether [Folder.Publish] has started to move the run's tables, or has moved them.
func (f Folder) IsPublishing(ctx context.Context) (bool, error) {
	_, err := f.publishing().Get(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil, err
}

// Publish puts the tables that the run has written in the place of the folder's, and marks
// run.json finished. It is the only step of a run that deletes or replaces a finished result.
// Meanwhile run.json says unfinished. After a failure, Publish or the whole run can be repeated.
func (f Folder) Publish(ctx context.Context, p Publication) error {
	earlier, _, err := Open(ctx, f.Dir)
	if err != nil {
		return err
	}
	epochs, err := f.arrange(ctx, p.Recordings, p.Prune)
	if err != nil {
		return err
	}
	earlierFiles, others, err := earlier.sortTableFiles(ctx, string(f.Format))
	if err != nil {
		return err
	}
	run, err := f.publishing().Get(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		run = p.Run
		run.Absent = epochs.counts()
		run.TableFiles, err = f.completeTables(ctx, len(p.Recordings) > 0)
		if err == nil {
			err = f.publishing().Put(ctx, run)
		}
	}
	if err != nil {
		return err
	}
	run.OtherFiles = without(others, run.TableFiles)
	if err := f.replaceTables(ctx, run, without(earlierFiles, run.TableFiles), epochs); err != nil {
		return err
	}
	return f.present(ctx, run, p.Present)
}

func without(names, unwanted []string) []string {
	isUnwanted := setOf(unwanted)
	return slices.DeleteFunc(names, func(name string) bool { return isUnwanted[name] })
}

func setOf(names []string) map[string]bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return set
}

// completeTables gives each of the run's tables that has no file one without rows, so that queries
// on it run. It returns the path that each file will have within the folder, but for recordings' epochs.
func (f Folder) completeTables(ctx context.Context, hasEpochs bool) ([]string, error) {
	files, err := f.waitingFiles(ctx)
	if err != nil {
		return nil, err
	}
	hasFile := map[string]bool{schema.Epochs.Name: hasEpochs}
	for _, file := range files {
		table, _, _ := strings.Cut(file, "/")
		hasFile[table] = true
	}
	var lacking []string
	for _, layout := range schema.Layouts() {
		if !hasFile[layout.Name] {
			lacking = append(lacking, layout.Name)
		}
	}
	if err := storage.ForEach(ctx, lacking, f.writeEmpty, nil); err != nil {
		return nil, err
	}
	return f.waitingFiles(ctx)
}

// waitingFiles returns the path that each file which the run has not yet moved will have within the folder.
func (f Folder) waitingFiles(ctx context.Context) ([]string, error) {
	names, err := namesIn(ctx, f.runPath(tablesDir))
	files := slices.Sorted(maps.Keys(names))
	for i, file := range files {
		files[i] = strings.TrimSuffix(file, hiddenSuffix)
	}
	return files, err
}

// replaceTables moves the run's files into place, and then removes the stale ones.
func (f Folder) replaceTables(ctx context.Context, run Run, stale []string, epochs *arrangement) error {
	changing := run
	changing.TableFiles = slices.Concat(run.TableFiles, stale) // If this is cut short, the next run must know both.
	if err := f.WriteRun(ctx, changing); err != nil {
		return err
	}
	if err := epochs.apply(ctx); err != nil {
		return err
	}
	waiting, err := f.waitingFiles(ctx)
	if err != nil {
		return err
	}
	moves := make([]move, len(waiting))
	for i, file := range waiting {
		moves[i] = move{f.runPath(tablesDir, file+hiddenSuffix), f.Path(file)}
	}
	if err := moveEach(ctx, moves); err != nil {
		return err
	}
	if err := f.removeWithin(ctx, stale); err != nil {
		return err
	}
	return f.WriteRun(ctx, run)
}

// present replaces what is made from the tables, and marks the run finished.
func (f Folder) present(ctx context.Context, run Run, write func(Folder) error) error {
	if err := f.removeDrawings(ctx); err != nil {
		return err
	}
	published := Folder{Dir: f.Dir, Format: f.Format, tableFiles: setOf(run.TableFiles)}
	if err := published.writeViews(ctx, run.OtherFiles); err != nil {
		return err
	}
	if err := write(published); err != nil {
		return err
	}
	if err := storage.RemoveAll(ctx, f.Path(stateDir, partsDir)); err != nil {
		return err
	}
	if err := f.RemoveEndedRuns(ctx); err != nil {
		return err
	}
	run.Finished = true
	run.EndedAt = time.Now().UTC().Truncate(time.Second)
	return f.WriteRun(ctx, run)
}
