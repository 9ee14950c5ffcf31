//go:build unix

package storage_test

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/actibeam/actibeam/internal/storage"
)

func TestListFollowsLinksWithoutLooping(t *testing.T) {
	dir := t.TempDir()
	elsewhere := t.TempDir()
	write(t, dir, "sub/a")
	write(t, elsewhere, "b")
	links := map[string]string{"sub/up": dir, "far": elsewhere, "c": "sub/a", "broken": "absent", "self": "self"}
	for name, target := range links {
		check(t, os.Symlink(target, filepath.Join(dir, name)))
	}
	pipe := filepath.Join(dir, "pipe")
	check(t, syscall.Mkfifo(pipe, 0o600))
	wantListed(t, dir, "broken", "c", "far/b", "self", "sub/a")
	if _, err := storage.Open(t.Context(), pipe); err == nil || storage.IsFault(err) {
		t.Errorf("opening a pipe gave %v", err)
	}
}

func TestRelativeGlob(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, ".", "a.cwa", "sub/b.cwa")
	files, err := storage.Glob(t.Context(), "*/*.cwa")
	check(t, err)
	wantNames(t, ".", files, "sub/b.cwa")
}

func TestSweepRemovesOnlyUnfinishedWrites(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "days/kept.parquet")
	writer, err := storage.Create(t.Context(), filepath.Join(dir, "days", "new.parquet"))
	check(t, err)
	defer writer.Abort()
	if queried, _ := filepath.Glob(filepath.Join(dir, "days", "*.parquet")); len(queried) != 1 {
		t.Errorf("a query would read %q", queried)
	}
	check(t, storage.Sweep(t.Context(), dir))
	if left, _ := os.ReadDir(filepath.Join(dir, "days")); len(left) != 1 || left[0].Name() != "kept.parquet" {
		t.Errorf("left %v", left)
	}
}

func TestFailureToWriteIsAFault(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "file")
	if err := storage.WriteFile(t.Context(), filepath.Join(dir, "file", "below"), nil); !storage.IsFault(err) {
		t.Errorf("got %v, want a fault", err)
	}
}

func TestLock(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	unlock, err := storage.Lock(dir)
	check(t, err)
	if _, err := storage.Lock(dir); !errors.Is(err, storage.ErrLocked) {
		t.Errorf("a second lock gave %v", err)
	}
	wantListed(t, dir)
	unlock()
	unlock, err = storage.Lock(dir)
	check(t, err)
	unlock()
}
