package storage

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"

	gcs "cloud.google.com/go/storage"
)

// Move gives a file another path, which for an object must be in the same bucket, and replaces any file there.
// The file is whole at one of the two paths at every moment. After a failure it may be at both.
func Move(ctx context.Context, from, to string) error {
	if IsRemote(from) {
		return moveObject(ctx, from, to)
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return writeFault(to, err)
	}
	err := os.Rename(from, to)
	if errors.Is(err, syscall.EXDEV) { // One of the folders is a link to another disk.
		return copyAndRemove(ctx, from, to)
	}
	return writeFault(to, err)
}

func copyAndRemove(ctx context.Context, from, to string) error {
	file, err := Open(ctx, from)
	if err != nil {
		return err
	}
	defer file.Close()
	writer, err := Create(ctx, to)
	if err != nil {
		return err
	}
	defer writer.Abort()
	if _, err := io.Copy(writer, file.Reader()); err != nil {
		return err
	}
	if err := writer.Commit(); err != nil {
		return err
	}
	return Remove(ctx, from)
}

// moveObject has the service copy an object, so that its content is not transferred.
func moveObject(ctx context.Context, from, to string) error {
	_, fromName := splitURL(from)
	_, toName := splitURL(to)
	err := request(ctx, from, func(ctx context.Context, bucket *gcs.BucketHandle, moved func()) error {
		copier := bucket.Object(toName).CopierFrom(bucket.Object(fromName))
		copier.ProgressFunc = func(uint64, uint64) { moved() }
		_, err := copier.Run(ctx)
		return err
	})
	if errors.Is(err, gcs.ErrObjectNotExist) {
		return cloudError(from, err)
	} else if err != nil {
		return writeFault(to, explain(err))
	}
	return Remove(ctx, from)
}
