package storage

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"syscall"

	"github.com/actibeam/actibeam/internal/spool"
)

// fault marks an error that says nothing about the file being read.
type fault struct{ error }

func (f fault) Unwrap() error { return f.error }

// IsFault reports whether err is the fault of the storage or the run, and not of an input:
// a service or disk that kept failing when retried, any failure to write, or a cancelled context.
// Such an error should stop the work, and never be recorded as a bad file.
func IsFault(err error) bool {
	if err == nil {
		return false
	}
	_, marked := errors.AsType[fault](err)
	return marked || errors.Is(err, spool.ErrDisk) ||
		errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

func writeFault(path string, err error) error {
	if err == nil {
		return nil
	}
	pathErr, isBare := err.(*fs.PathError) //nolint:errorlint // only a bare error is shortened
	if isBare && isDraft(pathErr.Path) {
		err = pathErr.Err
	}
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return fault{fmt.Errorf("cannot write %s: the disk is full: %w", path, err)}
	}
	return fault{fmt.Errorf("cannot write %s: %w", path, err)}
}
