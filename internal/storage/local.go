package storage

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

// local is the machine's own file system.
type local struct{}

// diskRetry covers what a network file system or a busy machine may report for a while.
var diskRetry = retryPolicy{patience: 10 * time.Second, passing: func(err error) bool {
	errno, ok := errors.AsType[syscall.Errno](err)
	return ok && (errno.Temporary() || slices.Contains([]syscall.Errno{
		syscall.EIO, syscall.ESTALE, syscall.ENOMEM, syscall.ENFILE, syscall.ENOTCONN,
		syscall.EHOSTDOWN, syscall.EHOSTUNREACH, syscall.ENETDOWN, syscall.ENETUNREACH,
	}, errno))
}}

func (l local) open(ctx context.Context, path string) (*File, error) {
	info, err := statPatiently(ctx, path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not an ordinary file", path)
	}
	var file *os.File
	err = diskRetry.do(ctx, func() (err error) {
		if file, err = os.Open(path); err != nil {
			return err
		}
		if info, err = file.Stat(); err != nil { // the file may have been replaced since
			file.Close()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return &File{ctx: ctx, content: patientFile{ctx, file}, sizeBytes: info.Size()}, nil
}

func (l local) fetch(ctx context.Context, path string) (*File, error) { return l.open(ctx, path) }

// patientFile retries reads.
type patientFile struct {
	ctx context.Context
	content
}

func (f patientFile) ReadAt(p []byte, offset int64) (n int, err error) {
	if n, err = f.content.ReadAt(p, offset); err == nil || errors.Is(err, io.EOF) {
		return n, err
	}
	err = diskRetry.do(f.ctx, func() (err error) {
		n, err = f.content.ReadAt(p, offset)
		return err
	})
	return n, err
}

func statPatiently(ctx context.Context, path string) (info fs.FileInfo, err error) {
	err = diskRetry.do(ctx, func() (err error) {
		info, err = os.Stat(path)
		return err
	})
	return info, err
}

func (local) stat(ctx context.Context, path string) (Info, error) {
	info, err := statPatiently(ctx, path)
	if err != nil {
		return Info{}, err
	}
	return describe(path, info), nil
}

func describe(path string, info fs.FileInfo) Info {
	if info.IsDir() {
		return Info{Path: path, IsDir: true}
	}
	version := fmt.Sprintf("%x-%x", info.Size(), info.ModTime().UnixNano())
	return Info{Path: path, SizeBytes: info.Size(), Version: version}
}

func (local) list(ctx context.Context, dir string) ([]Info, error) {
	return walk(ctx, dir, func(string) bool { return true })
}

func (local) remove(_ context.Context, path string) error {
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fault{err}
	}
	return nil
}

func (local) removeAll(_ context.Context, dir string) error {
	if err := os.RemoveAll(dir); err != nil {
		return fault{err}
	}
	return nil
}

// The name of an unfinished write matches no query's pattern.
const draftPrefix, draftSuffix = ".actibeam-", ".partial"

func isDraft(path string) bool {
	return strings.HasPrefix(filepath.Base(path), draftPrefix) && strings.HasSuffix(path, draftSuffix)
}

// localDraft is a temporary file beside its destination.
type localDraft struct {
	*os.File
	destination string
	done        bool
}

func (local) create(_ context.Context, path string) (draft, error) {
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	draftPath := filepath.Join(dir, draftPrefix+rand.Text()+draftSuffix)
	// Unlike os.CreateTemp, this leaves it to the umask who may read the file.
	file, err := os.OpenFile(draftPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	return &localDraft{File: file, destination: path}, nil
}

func (d *localDraft) publish() error {
	// Without Sync a power cut can leave the new name on an empty file.
	if err := d.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) {
		return err
	}
	if err := d.Close(); err != nil {
		return err
	}
	err := os.Rename(d.Name(), d.destination)
	d.done = err == nil
	return err
}

func (d *localDraft) discard() {
	if !d.done {
		d.done = true
		d.Close()
		os.Remove(d.Name())
	}
}

// Sweep removes the unfinished writes that a killed process left in a folder and its
// subfolders. Call it only when nothing is writing there. Cloud Storage has none.
func Sweep(ctx context.Context, dir string) error {
	if IsRemote(dir) {
		return nil
	}
	// The separator makes the walk enter a folder that is itself a link.
	return filepath.WalkDir(dir+string(filepath.Separator), func(path string, _ fs.DirEntry, err error) error {
		switch {
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, fs.ErrPermission):
			return nil
		case err != nil:
			return err
		case isDraft(path):
			return Remove(ctx, path)
		}
		return ctx.Err()
	})
}
