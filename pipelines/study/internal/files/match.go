package files

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/actibeam/actibeam/internal/storage"
)

// Match is the file that a path in a manifest leads to.
type Match struct {
	// Path is where the file is or, if Err is not nil, where it should be.
	Path string
	// File is nil if it is not among those asked for. One that is absent has no version.
	File *File
	// Inexact is true if the file was not where the path said, but is plainly the one meant.
	Inexact bool
	Err     error
}

// The reasons why a path gives no file. Each follows the path in a message.
var (
	ErrAbsent = errors.New("does not exist")
	errFolder = errors.New("is a folder: give each file a row of its own")
)

// manyRows is how many rows make it quicker to list a remote folder than to ask for each file.
const manyRows = 50

// Match finds the files for paths written in a manifest in dir, and marks them
// as named. If adopt is true, those that are not in the set are added to it.
func (s *Set) Match(ctx context.Context, dir string, written []string, adopt bool) ([]Match, error) {
	matches := make([]Match, len(written))
	for i := range written {
		matches[i].Path, matches[i].Err = Resolve(dir, written[i])
	}
	infos, err := s.statAll(ctx, matches)
	if err != nil {
		return nil, err
	}
	search := search{given: s.Files(), set: s, dir: dir}
	for i := range matches {
		m := &matches[i]
		if errors.Is(m.Err, ErrAbsent) {
			if infos[i], m.Inexact, err = search.find(ctx, written[i]); err != nil {
				return nil, err
			} else if m.Inexact {
				m.Path = infos[i].Path
				m.Err = nil
			}
		}
		if errors.Is(m.Err, ErrAbsent) && (adopt || s.searches(m.Path)) {
			m.File = s.addAbsent(m.Path)
		}
		if m.Err != nil {
			continue
		}
		if m.File = search.listed(m.Path); m.File == nil && adopt {
			m.File = s.add(File{Info: infos[i], Root: storage.Dir(m.Path)})
		}
		if m.File != nil {
			m.File.Named = true
		}
	}
	return matches, nil
}

// addAbsent adds a file that should be there, so that the run accounts for it.
func (s *Set) addAbsent(path string) *File {
	file := File{Info: storage.Info{Path: path}, Named: true}
	if storage.IsAbs(path) {
		file.Root = storage.Dir(path)
	}
	return s.add(file)
}

// statAll describes the file of each match, or sets its Err.
func (s *Set) statAll(ctx context.Context, matches []Match) ([]storage.Info, error) {
	known := map[string]storage.Info{}
	unknownIn := map[string]int{}
	for _, m := range matches {
		if file := s.byPath[m.Path]; file != nil {
			known[m.Path] = file.Info
			continue
		}
		folder := storage.Dir(m.Path)
		if unknownIn[folder]++; unknownIn[folder] == manyRows && storage.IsRemote(folder) {
			listed, err := storage.List(ctx, folder)
			if storage.IsFault(err) {
				return nil, err
			}
			for _, info := range listed {
				known[info.Path] = info
			}
		}
	}
	infos := make([]storage.Info, len(matches))
	return infos, ForEach(ctx, len(matches), func(ctx context.Context, i int) (err error) {
		m := &matches[i]
		found := false
		if infos[i], found = known[m.Path]; found || m.Err != nil {
			return nil
		}
		switch infos[i], err = storage.Stat(ctx, m.Path); {
		case storage.IsFault(err):
			return err
		case errors.Is(err, fs.ErrNotExist):
			m.Err = ErrAbsent
		case err != nil:
			m.Err = errors.New("cannot be read: " + err.Error())
		case infos[i].IsDir:
			m.Err = errFolder
		}
		return nil
	})
}

// search looks for files that are not exactly where a manifest says. It lists nothing until it must.
type search struct {
	set *Set
	// given holds the files that were in the set before the manifest added any.
	given []*File
	dir   string
	// byTail holds files by their folded ways from the manifest's folder and from their
	// roots, and byName those of the set by their folded names.
	byTail, byName map[string][]storage.Info
	// byTarget holds the set's files by where the links among their folders lead.
	byTarget map[string]*File
	targets  map[string]string
}

// folded spells a path as Windows and macOS compare it.
func folded(name string) string {
	return path.Clean(strings.ToLower(norm.NFC.String(strings.ReplaceAll(name, `\`, "/"))))
}

// find accepts a path that differs in case or accents, is relative to a searched
// folder, is a bare name, or is a full Windows path to a folder that has since been copied.
func (s *search) find(ctx context.Context, written string) (storage.Info, bool, error) {
	if s.byTail == nil {
		if err := s.index(ctx); err != nil {
			return storage.Info{}, false, err
		}
	}
	written = strings.Trim(written, `"`)
	tail := folded(written)
	found := s.byTail[tail]
	for more := windowsRoot.MatchString(written); more && found == nil; {
		_, tail, more = strings.Cut(tail, "/")
		found = s.byTail[tail]
	}
	if found == nil {
		found = s.byName[folded(written)]
	}
	if len(found) != 1 {
		return storage.Info{}, false, nil
	}
	return found[0], true, nil
}

func (s *search) index(ctx context.Context) error {
	s.byTail = map[string][]storage.Info{}
	s.byName = map[string][]storage.Info{}
	add := func(index map[string][]storage.Info, key string, info storage.Info) {
		// Two are enough to show that a key is in doubt.
		found := index[folded(key)]
		same := func(other storage.Info) bool { return other.Path == info.Path }
		if len(found) < 2 && !slices.ContainsFunc(found, same) {
			index[folded(key)] = append(found, info)
		}
	}
	for _, file := range s.given {
		add(s.byTail, below(file.Root, file.Path), file.Info)
		add(s.byName, storage.Base(file.Path), file.Info)
	}
	beside, err := storage.List(ctx, s.dir)
	if storage.IsFault(err) {
		return err
	}
	for _, info := range beside {
		add(s.byTail, below(s.dir, info.Path), info)
	}
	return nil
}

// listed returns the set's file at a path, though one of the two may go through a linked folder.
func (s *search) listed(name string) *File {
	if file := s.set.byPath[name]; file != nil || storage.IsRemote(name) {
		return file
	}
	if s.byTarget == nil {
		s.byTarget = map[string]*File{}
		s.targets = map[string]string{}
		for _, file := range s.given {
			s.byTarget[s.target(file.Path)] = file
		}
	}
	if len(s.byTarget) == 0 {
		return nil
	}
	return s.byTarget[s.target(name)]
}

func (s *search) target(name string) string {
	dir, base := filepath.Split(name)
	if _, known := s.targets[dir]; !known {
		target, err := filepath.EvalSymlinks(dir)
		if err != nil {
			target = dir
		}
		s.targets[dir] = target
	}
	return filepath.Join(s.targets[dir], base)
}
