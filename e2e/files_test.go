package e2e

import (
	"bytes"
	"compress/gzip"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// writeFile writes a file, and the folders above it, and returns its path.
func writeFile(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

func readFile(t testing.TB, parts ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(parts...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// filesIn describes every file below a folder, hidden ones too, by its path within it.
func filesIn(t testing.TB, dir string) map[string]fs.FileInfo {
	t.Helper()
	files := map[string]fs.FileInfo{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path], err = entry.Info()
		}
		return err
	}))
	return files
}

// rewritten counts the files that have been replaced or removed since they were described.
func rewritten(t testing.TB, dir string, before map[string]fs.FileInfo) (count int) {
	t.Helper()
	after := filesIn(t, dir)
	for path, old := range before {
		if now, found := after[path]; !found || !now.ModTime().Equal(old.ModTime()) {
			count++
		}
	}
	return count
}

func noUnfinishedFiles(t testing.TB, dir string) {
	t.Helper()
	for path := range filesIn(t, dir) {
		if strings.HasSuffix(path, ".partial") {
			t.Errorf("%s was left behind", path)
		}
	}
}

// sameFiles reports whether two folders have the same files, byte for byte, and a table among them.
// Most tables that should be equal are so, and this is far quicker to show than that their rows are.
func sameFiles(t testing.TB, dirA, dirB string) bool {
	t.Helper()
	names := slices.Sorted(maps.Keys(filesIn(t, dirA)))
	isTable := func(name string) bool { return strings.HasSuffix(name, ".parquet") }
	differs := func(name string) bool { return readFile(t, dirA, name) != readFile(t, dirB, name) }
	return slices.ContainsFunc(names, isTable) &&
		slices.Equal(names, slices.Sorted(maps.Keys(filesIn(t, dirB)))) &&
		!slices.ContainsFunc(names, differs)
}

// gzipped returns text as one member of a gzip file.
func gzipped(content string) string {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, _ = w.Write([]byte(content)) // A buffer takes all that it is given.
	_ = w.Close()
	return file.String()
}

// wantNoOutput fails the test if a command that should have written nothing made its output folder.
func wantNoOutput(t testing.TB, out string) {
	t.Helper()
	if _, err := os.Stat(out); err == nil {
		t.Error("the output folder was made")
	}
}
