package tables

import (
	"context"
	"errors"
	"fmt"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
)

// readSaved reads the table called spec.Name from a file, from that table's
// folder in an earlier output, or from the earlier output itself.
func (s *Study) readSaved(ctx context.Context, path string, spec table.Spec, readRow func(sheet)) error {
	parts, err := savedFiles(ctx, path, spec.Name)
	if err != nil {
		return fmt.Errorf("cannot read a saved %s table: %w", spec.Name, err)
	}
	var errs []error
	for _, part := range parts {
		_, err := s.read(ctx, part, spec, func(t sheet) error {
			if part != path || t.Index("recording_id") >= 0 {
				t.ignoreOtherColumns() // An earlier run wrote it.
			}
			for t.Next() {
				readRow(t)
			}
			return nil
		})
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// savedFiles returns the files that a path gives for a table. In an earlier
// output they are those that the run wrote, and none that the user has put beside them.
func savedFiles(ctx context.Context, path, tableName string) ([]string, error) {
	info, _, err := storage.Look(ctx, path)
	if err != nil {
		return nil, err
	}
	if !info.IsDir {
		return []string{path}, nil // If it is absent, reading it will say so.
	}
	run, err := firstOutput(ctx, path)
	if err != nil {
		return nil, err
	}
	if storage.Base(path) == tableName && run == "" {
		folder, _, err := output.Open(ctx, storage.Dir(path))
		switch {
		case storage.IsFault(err):
			return nil, err
		case err != nil: // The table's folder has been copied out of its output.
			return tablesIn(ctx, path)
		}
		return folder.Files(ctx, tableName)
	}
	folder, _, err := output.OpenFinished(ctx, path)
	if err != nil {
		return nil, err
	}
	return folder.Files(ctx, tableName)
}

// firstOutput returns the first of some folders that seems to be the output of a run, or "" if none does.
func firstOutput(ctx context.Context, dirs ...string) (string, error) {
	for _, dir := range dirs {
		_, found, err := storage.Look(ctx, storage.Join(dir, output.RunFile))
		if err != nil {
			return "", err
		}
		if found {
			return dir, nil
		}
	}
	return "", nil
}

// checkNotEmpty returns an error if the table at a path gave none of the things that were wanted.
func checkNotEmpty(count int, path, what string) error {
	if count == 0 {
		return fmt.Errorf("%s: it holds no %s", path, what)
	}
	return nil
}
