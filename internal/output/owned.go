package output

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// A run deletes only files that a run wrote. run.json lists those of the tables, and
// report.html names its figures. The others are known by names that nobody would choose.
var (
	epochsFileName = regexp.MustCompile(`^[0-9a-f]{16}-r[0-9a-f]{20}\.(parquet|arrow)$`)
	pageFileName   = regexp.MustCompile(`^r[0-9a-f]{20}\.html$`)
	figureInReport = regexp.MustCompile(`<figure title="` + FiguresDir + `/([^"/\\]+\.svg)"`)
	// tableFileName serves where run.json has no list.
	tableFileName = regexp.MustCompile(
		`^((part|validation|cohort)-\d{5,}|cohort|validation|about-study|empty)\.(parquet|arrow)$`)
)

// namesIn returns the path within dir of each file below it, with forward slashes.
func namesIn(ctx context.Context, dir string) (map[string]bool, error) {
	files, err := storage.List(ctx, dir)
	if err != nil {
		return nil, err
	}
	names := make(map[string]bool, len(files))
	for _, file := range files {
		name, err := storage.Rel(dir, file.Path)
		if err != nil {
			return nil, err
		}
		names[name] = true
	}
	return names, nil
}

// wrote reports whether a run wrote the file of a name in a table's folder.
func (f Folder) wrote(table, name string) bool {
	switch {
	case table == schema.Epochs.Name && epochsFileName.MatchString(name):
		return true
	case f.tableFiles == nil:
		return tableFileName.MatchString(name)
	}
	return f.tableFiles[table+"/"+name]
}

// sortTableFiles returns the paths, within the folder, of the files in the tables' folders. ours are
// those that a run wrote, but for recordings' epochs. others are those of the rest that a query would read.
func (f Folder) sortTableFiles(ctx context.Context, format string) (ours, others []string, err error) {
	for _, layout := range schema.Layouts() {
		names, err := namesIn(ctx, f.Path(layout.Name))
		if err != nil {
			return nil, nil, err
		}
		for name := range names {
			switch {
			case layout.Name == schema.Epochs.Name && epochsFileName.MatchString(name):
			case f.wrote(layout.Name, name):
				ours = append(ours, layout.Name+"/"+name)
			case strings.HasSuffix(name, "."+format):
				others = append(others, layout.Name+"/"+name)
			}
		}
	}
	slices.Sort(ours)
	slices.Sort(others)
	return ours, others, nil
}

// removeDrawings removes the figures of the folder's report, and the recordings' pages.
func (f Folder) removeDrawings(ctx context.Context) error {
	var paths []string
	report, err := storage.ReadFile(ctx, f.Path(ReportFile))
	if storage.IsFault(err) {
		return err
	}
	for _, match := range figureInReport.FindAllSubmatch(report, -1) {
		paths = append(paths, f.Path(FiguresDir, string(match[1])))
	}
	pages, err := namesIn(ctx, f.Path(PagesDir))
	if err != nil {
		return err
	}
	for name := range pages {
		if pageFileName.MatchString(name) {
			paths = append(paths, f.Path(PagesDir, name))
		}
	}
	return storage.RemoveEach(ctx, paths, progressOf(ctx, taskDeleting))
}

// removeWithin removes files, given by their paths within the folder.
func (f Folder) removeWithin(ctx context.Context, names []string) error {
	return storage.ForEach(ctx, names, func(ctx context.Context, name string) error {
		return storage.Remove(ctx, f.Path(name))
	}, nil)
}

// ClearTables removes the files that runs wrote in every table but the epochs, and
// marks any run.json unfinished. It is for work that no run will publish.
func (f Folder) ClearTables(ctx context.Context) error {
	earlier, run, err := Open(ctx, f.Dir)
	if storage.IsFault(err) {
		return err
	}
	hasRun := err == nil
	if !hasRun {
		earlier = Folder{Dir: f.Dir}
	}
	ours, _, err := earlier.sortTableFiles(ctx, string(f.Format))
	if err != nil {
		return err
	}
	if hasRun {
		run.Finished = false
		run.EarlierTablesWhole = false
		run.TableFiles = nil
		if err := f.WriteRun(ctx, run); err != nil {
			return err
		}
	}
	return f.removeWithin(ctx, ours)
}
