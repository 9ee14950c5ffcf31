// Package files finds a study's input files, and tells them from the stray files around them.
package files

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// File is a file that may be an input.
type File struct {
	storage.Info
	// Root is the folder that was searched for it, or its own folder.
	Root string
	// Named is true if the user named the file itself, so that it is never a stray.
	Named bool
	// EpochTable and Notices are set by [Set.Classify]. The notices are about a table's columns, and do not name it.
	EpochTable bool
	Notices    []schema.Notice
}

// Set is the files under a study's paths.
type Set struct {
	byPath map[string]*File
	// searched holds the folders that were searched whole.
	searched []string
	// strays holds the files passed over, and whether each might be a table that was meant as an input.
	strays map[string]bool
}

// List finds the files that paths name: files, folders, globs and gs:// URLs.
// It passes over those of earlier outputs. A path that matches nothing is an
// error, which does not keep the other paths from being listed.
func List(ctx context.Context, paths []string) (*Set, error) {
	set := &Set{byPath: map[string]*File{}, strays: map[string]bool{}}
	var errs []error
	for _, path := range paths {
		err := set.addPath(ctx, path)
		if errs = append(errs, err); storage.IsFault(err) {
			break
		}
	}
	return set, errors.Join(errs...)
}

func (s *Set) addPath(ctx context.Context, given string) error {
	path, err := storage.Abs(given)
	if err != nil {
		return err
	}
	info, err := storage.Stat(ctx, path)
	var found []storage.Info
	root := path
	switch {
	case err == nil && !info.IsDir:
		s.add(File{Info: info, Root: storage.Dir(path), Named: true})
		return nil
	case err == nil:
		s.searched = append(s.searched, path)
		found, err = storage.List(ctx, path)
	case storage.IsFault(err):
	case storage.IsPattern(given):
		for root = storage.Dir(path); storage.IsPattern(root) && !isDir(ctx, root); {
			root = storage.Dir(root)
		}
		found, err = storage.Glob(ctx, path)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist) && !storage.IsPattern(given):
		return fmt.Errorf("%s: there is no such file or folder", given)
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	case len(found) == 0:
		return fmt.Errorf("%s: this path matches no file", given)
	}
	return s.addFound(ctx, found, root, path)
}

func isDir(ctx context.Context, path string) bool {
	info, err := storage.Stat(ctx, path)
	return err == nil && info.IsDir
}

// addFound adds what a search of path found under root. Of an earlier output it
// takes only the epochs, and those only if path leads to that output or names them.
func (s *Set) addFound(ctx context.Context, found []storage.Info, root, path string) error {
	outputs, err := findOutputs(ctx, found, root, path != root)
	if err != nil {
		return err
	}
	steps := strings.Split(filepath.ToSlash(strings.TrimPrefix(path, root)), "/")
	namesEpochs := slices.Contains(steps, schema.Epochs.Name)
	for _, info := range found {
		out := outputAround(info.Path, root, outputs)
		if out == "" || (out == path || namesEpochs) && Within(storage.Join(out, schema.Epochs.Name), info.Path) {
			s.add(File{Info: info, Root: root})
		} else if s.byPath[info.Path] == nil {
			s.strays[info.Path] = false
		}
	}
	return nil
}

// outputAround returns the nearest of the outputs, from root down, that holds a file, or "".
func outputAround(file, root string, outputs map[string]bool) string {
	for dir := storage.Dir(file); len(outputs) > 0 && len(dir) >= len(root); dir = storage.Dir(dir) {
		if outputs[dir] {
			return dir
		}
		if dir == root {
			break
		}
	}
	return ""
}

// findOutputs returns the folders, from root down, that an earlier run wrote. If
// the list is partial it may lack their run files, so the folders of its tables are asked.
func findOutputs(ctx context.Context, found []storage.Info, root string, partial bool) (map[string]bool, error) {
	outputs := map[string]bool{}
	for _, info := range found {
		if storage.Base(info.Path) == output.RunFile {
			outputs[storage.Dir(info.Path)] = true
		}
		if ext := filepath.Ext(info.Path); partial && (ext == ".parquet" || ext == ".arrow") {
			for dir := storage.Dir(info.Path); dir != root && len(dir) > len(root); {
				dir = storage.Dir(dir)
				outputs[dir] = true
			}
		}
	}
	for dir := range outputs {
		// A newer release's output is refused, but is an output all the same.
		content, err := storage.ReadFile(ctx, storage.Join(dir, output.RunFile))
		if storage.IsFault(err) {
			return nil, err
		}
		head := string(content[:min(len(content), 100)])
		if !strings.Contains(head, `"product"`) || !strings.Contains(head, `"actibeam"`) {
			delete(outputs, dir)
		}
	}
	return outputs, nil
}

// add keeps one entry for a file that several paths lead to, whatever their order.
func (s *Set) add(file File) *File {
	delete(s.strays, file.Path)
	known := s.byPath[file.Path]
	if known == nil {
		s.byPath[file.Path] = &file
		return &file
	}
	known.Named = known.Named || file.Named
	known.Root = min(known.Root, file.Root)
	return known
}

// Files returns the files, sorted by path.
func (s *Set) Files() []*File {
	return slices.SortedFunc(maps.Values(s.byPath), func(a, b *File) int { return strings.Compare(a.Path, b.Path) })
}

// Strays counts the files passed over, and lists those among them that might have been meant as inputs.
func (s *Set) Strays() (count int, doubtful []string) {
	for path, inDoubt := range s.strays {
		if inDoubt {
			doubtful = append(doubtful, path)
		}
	}
	slices.Sort(doubtful)
	return len(s.strays), doubtful
}

// searches reports whether a path lies in a folder that was searched whole.
func (s *Set) searches(path string) bool {
	return slices.ContainsFunc(s.searched, func(dir string) bool { return Within(dir, path) })
}

// ForEach is [storage.ForEach] over the places 0 to count-1, for work whose results go to the same places of a list.
func ForEach(ctx context.Context, count int, visit func(ctx context.Context, i int) error) error {
	places := make([]int, count)
	for i := range places {
		places[i] = i
	}
	return storage.ForEach(ctx, places, visit, nil)
}
