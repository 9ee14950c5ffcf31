package storage

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// walker gathers the files of a local folder.
type walker struct {
	enter func(folder string) bool
	files []Info
}

// walk lists a local folder, and the subfolders for which enter is true.
func walk(ctx context.Context, dir string, enter func(folder string) bool) ([]Info, error) {
	info, err := statPatiently(ctx, dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	w := walker{enter: enter}
	if err := w.folder(ctx, dir, []fs.FileInfo{info}); err != nil {
		return nil, err
	}
	return w.files, nil
}

// folder visits the last of a trail of folders.
func (w *walker) folder(ctx context.Context, dir string, trail []fs.FileInfo) error {
	var entries []fs.DirEntry
	err := diskRetry.do(ctx, func() (err error) {
		entries, err = os.ReadDir(dir)
		return err
	})
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if err := w.entry(ctx, filepath.Join(dir, entry.Name()), entry.Type(), trail); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (w *walker) entry(ctx context.Context, path string, kind fs.FileMode, trail []fs.FileInfo) error {
	if isDraft(path) || filepath.Base(path) == lockName {
		return nil
	}
	info, err := statPatiently(ctx, path)
	switch {
	case err == nil:
	case kind&fs.ModeSymlink != 0 && !IsFault(err):
		w.files = append(w.files, Info{Path: path, Version: "broken link"})
		return nil
	case errors.Is(err, fs.ErrNotExist):
		return nil
	default:
		return err
	}
	if info.Mode().IsRegular() {
		w.files = append(w.files, describe(path, info))
	}
	isThis := func(above fs.FileInfo) bool { return os.SameFile(above, info) }
	if !info.IsDir() || !w.enter(path) || slices.ContainsFunc(trail, isThis) {
		return nil
	}
	return w.folder(ctx, path, append(trail, info))
}
