package files

import (
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/internal/storage"
)

var windowsRoot = regexp.MustCompile(`^(?:[A-Za-z]:[\\/]|\\\\)`)

// Resolve makes absolute a path that was written in a file in dir, on any system.
func Resolve(dir, written string) (string, error) {
	written = strings.Trim(written, `"`) // Windows adds them to a copied path.
	switch {
	case strings.Contains(written, "://"):
		return storage.Abs(written)
	case windowsRoot.MatchString(written) && runtime.GOOS != "windows":
		return written, nil // It will not be found, and the message should show it as it was written.
	}
	path := strings.ReplaceAll(written, `\`, "/")
	if storage.IsAbs(path) {
		return storage.Abs(path)
	}
	return storage.Join(dir, path), nil
}

// Within reports whether a path lies somewhere under a folder.
func Within(dir, path string) bool {
	rest, under := strings.CutPrefix(filepath.ToSlash(path), strings.TrimSuffix(filepath.ToSlash(dir), "/"))
	return under && strings.HasPrefix(rest, "/")
}

// below returns the way to a path from a folder above it.
func below(dir, path string) string {
	return strings.TrimLeft(filepath.ToSlash(path[len(dir):]), "/")
}

// systemNames are those, in lower case, of files and folders that systems and file servers leave among a user's.
var systemNames = setOf("__macosx $recycle.bin @eadir desktop.ini thumbs.db")

// IsHidden reports whether the way from dir to a path below it has a name that a system or an editor made.
func IsHidden(dir, path string) bool {
	for name := range strings.SplitSeq(below(dir, path), "/") {
		if strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || systemNames[strings.ToLower(name)] {
			return true
		}
	}
	return false
}

// extension matches what can be a file's extension. The 2 of "visit.2" is part of a name.
var extension = regexp.MustCompile(`\.[A-Za-z][A-Za-z0-9]{0,6}$`)

// split parts a file's name into its stem and its extension in lower case, less any ".gz".
func split(path string) (stem, ext string) {
	stem = storage.Base(path)
	if strings.EqualFold(filepath.Ext(stem), ".gz") {
		stem = stem[:len(stem)-len(".gz")]
	}
	ext = extension.FindString(stem)
	return stem[:len(stem)-len(ext)], strings.ToLower(ext)
}

// Stem returns a file's name without its extensions: that of "P1.2.cwa.csv.gz" is "P1.2".
func Stem(path string) string {
	stem, _ := split(path)
	if inner, ext := split(stem); codecs.IsDeviceExtension(ext) {
		stem = inner
	}
	if stem == "" {
		return storage.Base(path)
	}
	return stem
}

// StudyPaths gives each file a unique path within the study, which stays the
// same when the study is moved: the way from home, if that is not empty, or else
// from the folder in which the file was found. Files that would then share one
// take theirs from the folder that holds them all.
func StudyPaths(files []*File, home string) []string {
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = below(file.Root, file.Path)
		if home != "" && Within(home, file.Path) {
			paths[i] = below(home, file.Path)
		}
	}
	if shared := sharing(paths); len(shared) > 0 {
		common := storage.Dir(files[shared[0]].Path)
		for _, i := range shared {
			for !Within(common, files[i].Path) && storage.Dir(common) != common {
				common = storage.Dir(common)
			}
		}
		for _, i := range shared {
			if Within(common, files[i].Path) {
				paths[i] = below(common, files[i].Path)
			}
		}
	}
	for _, i := range sharing(paths) {
		paths[i] = filepath.ToSlash(files[i].Path)
	}
	return paths
}

// sharing returns the places of the paths that occur more than once.
func sharing(paths []string) []int {
	counts := make(map[string]int, len(paths))
	for _, path := range paths {
		counts[path]++
	}
	var shared []int
	for i, path := range paths {
		if counts[path] > 1 {
			shared = append(shared, i)
		}
	}
	return shared
}
