package output

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// Check returns an error unless dir is absent, empty, or an output that this release can write to.
func Check(ctx context.Context, dir string) error {
	_, _, err := Open(ctx, dir)
	if !errors.Is(err, ErrRefused) {
		return err
	}
	if info, err := storage.Stat(ctx, dir); err == nil && !info.IsDir {
		return fmt.Errorf("%w %s: it is a file", ErrRefused, dir)
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	files, err := storage.List(ctx, dir)
	// Another part of a job array may have started the folder meanwhile. It writes run.json first.
	if _, _, again := Open(ctx, dir); again == nil {
		return nil
	}
	for _, file := range files {
		if name := storage.Base(file.Path); name != ".DS_Store" && name != "Thumbs.db" && name != "desktop.ini" {
			return fmt.Errorf("%w %s: it holds files that actibeam did not write, such as %s; "+
				"choose a new or empty folder", ErrRefused, dir, name)
		}
	}
	return err
}

// Claim makes the folder ours, and keeps other local runs out until release is called.
func (f Folder) Claim(ctx context.Context) (release func(), err error) {
	return f.claim(ctx, storage.Lock)
}

// ClaimShared is [Folder.Claim] for a part of a job array. It lets the other parts in.
func (f Folder) ClaimShared(ctx context.Context) (release func(), err error) {
	return f.claim(ctx, storage.LockShared)
}

func (f Folder) claim(ctx context.Context, lock func(dir string) (func(), error)) (release func(), err error) {
	if err := Check(ctx, f.Dir); err != nil {
		return nil, err
	}
	release, err = lock(f.Dir)
	if errors.Is(err, storage.ErrLocked) {
		return nil, fmt.Errorf("%w %s: %w", ErrRefused, f.Dir, storage.ErrLocked)
	} else if err != nil {
		return nil, err
	}
	if _, err = storage.Stat(ctx, f.Path(RunFile)); errors.Is(err, fs.ErrNotExist) {
		err = f.WriteRun(ctx, Run{})
	}
	if err != nil {
		release()
		return nil, err
	}
	return release, nil
}

// Overwrites reports whether path is among the files and folders that a run into the folder writes.
func (f Folder) Overwrites(path string) bool {
	within, err := storage.Rel(f.Dir, path)
	if err != nil {
		return false
	}
	top, _, _ := strings.Cut(within, "/")
	isTable := slices.ContainsFunc(schema.Layouts(), func(layout schema.Layout) bool { return layout.Name == top })
	return isTable || slices.Contains([]string{stateDir, RunFile, ReportFile, ViewsFile, FiguresDir, PagesDir}, top)
}
