package storage_test

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/internal/storage/gcstest"
)

// onBoth runs a test in an empty folder of each kind.
func onBoth(t *testing.T, test func(t *testing.T, dir string)) {
	t.Run("local", func(t *testing.T) { test(t, t.TempDir()) })
	t.Run("cloud", func(t *testing.T) {
		startCloud(t)
		test(t, "gs://bucket/study")
	})
}

func startCloud(t *testing.T) *gcstest.Server {
	server := gcstest.Start(t, "bucket")
	server.Use(t)
	return server
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func noise(size int) []byte {
	content := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	return content
}

// write makes files that hold their own names.
func write(t *testing.T, dir string, names ...string) {
	t.Helper()
	for _, name := range names {
		check(t, storage.WriteFile(t.Context(), storage.Join(dir, name), []byte(name)))
	}
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	got, err := storage.ReadFile(t.Context(), path)
	check(t, err)
	if string(got) != want {
		t.Errorf("%s holds %.40q (%d bytes), want %.40q (%d bytes)", path, got, len(got), want, len(want))
	}
}

func wantNames(t *testing.T, dir string, files []storage.Info, want ...string) {
	t.Helper()
	var got []string
	for _, file := range files {
		name, err := storage.Rel(dir, file.Path)
		check(t, err)
		got = append(got, name)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func wantListed(t *testing.T, dir string, want ...string) {
	t.Helper()
	files, err := storage.List(t.Context(), dir)
	check(t, err)
	wantNames(t, dir, files, want...)
}

func TestReadsGiveWhatWasWritten(t *testing.T) {
	onBoth(t, func(t *testing.T, dir string) {
		for _, size := range []int{0, 1, 70_000} {
			path := storage.Join(dir, "a b", "é#?%20'.cwa")
			content := noise(size)
			check(t, storage.WriteFile(t.Context(), path, content))
			for _, open := range []func(context.Context, string) (*storage.File, error){storage.Open, storage.Fetch} {
				file, err := open(t.Context(), path)
				check(t, err)
				if size > 1000 { // TestReader reads byte by byte
					got, err := io.ReadAll(file.Reader())
					if check(t, err); !slices.Equal(got, content) {
						t.Error("the content differs")
					}
				} else {
					check(t, iotest.TestReader(file.Reader(), content))
				}
				if n, err := file.ReadAt(make([]byte, size+1), 0); n != size || !errors.Is(err, io.EOF) {
					t.Errorf("a read past the end gave %d, %v", n, err)
				}
				check(t, errors.Join(file.Fault(), file.Close()))
			}
		}
	})
}

func TestFileAppearsOnlyWhenCommitted(t *testing.T) {
	onBoth(t, func(t *testing.T, dir string) {
		write(t, dir, "old")
		ctx, cancel := context.WithCancel(t.Context())
		path := storage.Join(dir, "old")
		var writers []*storage.Writer
		for _, content := range []string{"aborted", "committed", "cancelled"} {
			writer, err := storage.Create(ctx, path)
			check(t, err)
			_, err = io.WriteString(writer, content)
			check(t, err)
			writers = append(writers, writer)
		}
		writers[0].Abort()
		wantListed(t, dir, "old")
		wantContent(t, path, "old")
		check(t, writers[1].Commit())
		writers[1].Abort()
		cancel()
		if err := writers[2].Commit(); !errors.Is(err, context.Canceled) {
			t.Errorf("a commit after cancelling gave %v", err)
		}
		wantContent(t, path, "committed")
	})
}

func TestMissingFileIsNoFault(t *testing.T) {
	onBoth(t, func(t *testing.T, dir string) {
		path := storage.Join(dir, "absent")
		_, openErr := storage.Open(t.Context(), path)
		_, fetchErr := storage.Fetch(t.Context(), path)
		_, statErr := storage.Stat(t.Context(), path)
		for _, err := range []error{openErr, fetchErr, statErr} {
			if !errors.Is(err, fs.ErrNotExist) || storage.IsFault(err) {
				t.Errorf("got %v, want a missing file", err)
			}
		}
		wantListed(t, path)
		check(t, errors.Join(storage.Remove(t.Context(), path), storage.RemoveAll(t.Context(), path)))
	})
}

func TestStatListAndRemove(t *testing.T) {
	onBoth(t, func(t *testing.T, dir string) {
		ctx := t.Context()
		write(t, dir, "days/b/2", "days/a", "days.txt", "days2/c")
		wantListed(t, storage.Join(dir, "days"), "a", "b/2")
		if info, err := storage.Stat(ctx, storage.Join(dir, "days")); err != nil || !info.IsDir {
			t.Errorf("a folder is %+v, %v", info, err)
		}
		before, err := storage.Stat(ctx, storage.Join(dir, "days.txt"))
		check(t, err)
		if files, _ := storage.List(ctx, dir); files[0] != before || before.SizeBytes != 8 {
			t.Errorf("List gives %+v and Stat %+v", files[0], before)
		}
		check(t, storage.WriteFile(ctx, before.Path, []byte("new")))
		if after, _ := storage.Stat(ctx, before.Path); after.Version == before.Version {
			t.Error("the version did not change with the file")
		}
		check(t, storage.RemoveAll(ctx, storage.Join(dir, "days")))
		wantListed(t, dir, "days.txt", "days2/c")
		check(t, storage.Remove(ctx, before.Path))
		wantListed(t, dir, "days2/c")
	})
}

func TestGlob(t *testing.T) {
	onBoth(t, func(t *testing.T, dir string) {
		write(t, dir, "a.cwa", "b.bin", "w1/c.cwa", "w1/deep/d.cwa", "w2/e.gt3x", "[x]/f.cwa")
		for pattern, want := range map[string][]string{
			"*.cwa":        {"a.cwa"},
			"*.{cwa,bin}":  {"a.cwa", "b.bin"},
			"w?/*.cwa":     {"w1/c.cwa"},
			"w[12]":        {"w1/c.cwa", "w1/deep/d.cwa", "w2/e.gt3x"},
			"**/*.cwa":     {"[x]/f.cwa", "a.cwa", "w1/c.cwa", "w1/deep/d.cwa"},
			"[x]/*.cwa":    {"[x]/f.cwa"},
			"absent/*.cwa": nil,
		} {
			files, err := storage.Glob(t.Context(), storage.Join(dir, pattern))
			check(t, err)
			wantNames(t, dir, files, want...)
		}
		if _, err := storage.Glob(t.Context(), storage.Join(dir, "[a")); err == nil {
			t.Error("a broken pattern was accepted")
		}
	})
}

func TestReadsStopWithTheContext(t *testing.T) {
	onBoth(t, func(t *testing.T, dir string) {
		write(t, dir, "a")
		ctx, cancel := context.WithCancel(t.Context())
		file, err := storage.Fetch(ctx, storage.Join(dir, "a"))
		check(t, err)
		defer file.Close()
		cancel()
		_, err = file.ReadAt(make([]byte, 1), 0)
		if !storage.IsFault(err) || !errors.Is(file.Fault(), context.Canceled) {
			t.Errorf("the read gave %v, and the file remembers %v", err, file.Fault())
		}
	})
}

func TestURLs(t *testing.T) {
	abs, _ := storage.Abs("gs://b/x/")
	way, _ := storage.Rel("gs://b/x/y", "gs://b/x/z/a")
	got := []string{
		storage.Join("gs://b/x", "../y", "a"),
		storage.Dir("gs://b/x"),
		storage.Dir("gs://b"),
		storage.Base("gs://b/x/a"),
		abs,
		way,
	}
	if want := []string{"gs://b/y/a", "gs://b", "gs://b", "a", "gs://b/x", "../z/a"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	for _, name := range []string{"s3://b/x", "gs://", "gs:///x"} {
		if _, err := storage.Abs(name); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
	for _, name := range []string{"gs://other/x/a", "/x/a"} {
		if _, err := storage.Rel("gs://b/x", name); err == nil {
			t.Errorf("found a way to %s", name)
		}
	}
}
