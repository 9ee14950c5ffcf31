// Package storage reads and writes local paths and gs:// URLs alike.
//
// A file that is written appears whole or not at all. An error for a missing file
// matches [fs.ErrNotExist], and [IsFault] tells the storage's faults from a file's.
// Google's client is made when the first gs:// URL is used, and never otherwise.
package storage

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/spool"
)

// Info describes a file or folder.
type Info struct {
	Path      string
	SizeBytes int64
	// Version changes whenever the file does.
	Version string
	IsDir   bool
}

// system is a kind of storage.
type system interface {
	open(ctx context.Context, path string) (*File, error)
	fetch(ctx context.Context, path string) (*File, error)
	create(ctx context.Context, path string) (draft, error)
	stat(ctx context.Context, path string) (Info, error)
	list(ctx context.Context, dir string) ([]Info, error)
	remove(ctx context.Context, path string) error
	removeAll(ctx context.Context, dir string) error
}

func systemOf(path string) system {
	if IsRemote(path) {
		return cloud{}
	}
	return local{}
}

// Open opens a file of which only parts will be read. Each read of a gs:// object
// may be a request. Reads fail once ctx is done.
func Open(ctx context.Context, path string) (*File, error) { return systemOf(path).open(ctx, path) }

// Fetch opens a file that will be read whole, perhaps several times. A gs:// object is
// downloaded once, to memory if there is room, and its checksum verified. Reads fail once ctx is done.
func Fetch(ctx context.Context, path string) (*File, error) { return systemOf(path).fetch(ctx, path) }

// FetchCopy is [Fetch], except that a local file too is read once, from start to end, to
// temporary disk. That suits a network mount that is slow at any other way of reading.
func FetchCopy(ctx context.Context, path string) (*File, error) {
	file, err := Fetch(ctx, path)
	if err != nil || IsRemote(path) {
		return file, err
	}
	defer file.Close()
	copied, err := spool.New()
	if err != nil {
		return nil, err
	}
	sizeBytes, err := io.CopyBuffer(copied, file.Reader(), make([]byte, 1<<20))
	if err != nil {
		copied.Close()
		return nil, fmt.Errorf("cannot copy %s to local disk: %w", path, err)
	}
	return &File{ctx: ctx, content: copied, sizeBytes: sizeBytes}, nil
}

// ReadFile returns a file's content.
func ReadFile(ctx context.Context, path string) ([]byte, error) {
	file, err := Fetch(ctx, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content := make([]byte, file.Size())
	if _, err := io.ReadFull(file.Reader(), content); err != nil {
		return nil, err
	}
	return content, nil
}

// WriteFile makes or replaces a file, whole or not at all.
func WriteFile(ctx context.Context, path string, content []byte) error {
	writer, err := Create(ctx, path)
	if err != nil {
		return err
	}
	defer writer.Abort()
	if _, err := writer.Write(content); err != nil {
		return err
	}
	return writer.Commit()
}

// Stat describes a file or folder. A gs:// folder exists if it holds an object.
func Stat(ctx context.Context, path string) (Info, error) { return systemOf(path).stat(ctx, path) }

// Look is [Stat] for a path at which there may be nothing. Its only errors are
// those for which [IsFault] holds, since then it is not known what is there.
func Look(ctx context.Context, path string) (info Info, found bool, err error) {
	info, err = Stat(ctx, path)
	if IsFault(err) {
		return Info{}, false, err
	}
	return info, err == nil, nil
}

// List returns the files in a folder and its subfolders, sorted by path. A folder that
// does not exist has none. Symbolic links are followed, except those that lead in a circle;
// a broken one is listed, so that opening it reports the loss. Unfinished writes are left out.
func List(ctx context.Context, dir string) ([]Info, error) {
	files, err := systemOf(dir).list(ctx, dir)
	return sorted(files), err
}

func sorted(files []Info) []Info {
	slices.SortFunc(files, func(a, b Info) int { return strings.Compare(a.Path, b.Path) })
	return slices.Compact(files)
}

// Remove removes a file, if it exists.
func Remove(ctx context.Context, path string) error { return systemOf(path).remove(ctx, path) }

// RemoveAll removes a file, or a folder and all that it holds, if it exists.
func RemoveAll(ctx context.Context, dir string) error { return systemOf(dir).removeAll(ctx, dir) }
