package output

import (
	"bufio"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/actibeam/actibeam/internal/storage"
)

// Stash is a file of values that one stage of a run leaves for a later stage,
// so that they need not pass through a shuffle or sit in memory.
type Stash[T any] struct {
	path string
}

// NewStash names a stash of the folder's run.
func NewStash[T any](folder Folder, name string) Stash[T] {
	return Stash[T]{folder.runPath(name)}
}

// StashWriter writes a stash a value at a time.
type StashWriter[T any] struct {
	path    string
	file    *storage.Writer
	buffer  *bufio.Writer
	encoder *gob.Encoder
}

// NewWriter starts to replace the stash. Follow it with `defer writer.Abort()`.
func (s Stash[T]) NewWriter() *StashWriter[T] { return &StashWriter[T]{path: s.path} }

func (w *StashWriter[T]) open(ctx context.Context) (err error) {
	if w.file == nil {
		w.file, err = storage.Create(ctx, w.path)
		w.buffer = bufio.NewWriter(w.file)
		w.encoder = gob.NewEncoder(w.buffer)
	}
	return err
}

// Add appends a value.
func (w *StashWriter[T]) Add(ctx context.Context, value T) error {
	if err := w.open(ctx); err != nil {
		return err
	}
	return w.encoder.Encode(&value)
}

// Commit makes the stash appear, even if it has no values.
func (w *StashWriter[T]) Commit(ctx context.Context) error {
	if err := w.open(ctx); err != nil {
		return err
	}
	if err := w.buffer.Flush(); err != nil {
		return err
	}
	return w.file.Commit()
}

// Abort discards what has not been committed.
func (w *StashWriter[T]) Abort() {
	if w.file != nil {
		w.file.Abort()
	}
}

// Put replaces the stash with values.
func (s Stash[T]) Put(ctx context.Context, values ...T) error {
	writer := s.NewWriter()
	defer writer.Abort()
	for _, value := range values {
		if err := writer.Add(ctx, value); err != nil {
			return err
		}
	}
	return writer.Commit(ctx)
}

// Get returns the stash's first value.
func (s Stash[T]) Get(ctx context.Context) (T, error) {
	for value, err := range ReadStashes(ctx, s) {
		return value, err
	}
	return *new(T), fmt.Errorf("%s: it is empty", s.path)
}

// Remove removes the stash, if it exists.
func (s Stash[T]) Remove(ctx context.Context) error { return storage.Remove(ctx, s.path) }

// errStop ends a read whose consumer has had enough.
var errStop = errors.New("stopped")

// ReadStashes streams the values of stashes, in order. It may be ranged over several times.
func ReadStashes[T any](ctx context.Context, stashes ...Stash[T]) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for _, stash := range stashes {
			err := readFile(ctx, stash.path, func(file *storage.File) error { return decodeEach(file.Reader(), yield) })
			if err != nil {
				if !errors.Is(err, errStop) {
					yield(*new(T), err)
				}
				return
			}
		}
	}
}

func decodeEach[T any](r io.Reader, yield func(T, error) bool) error {
	decoder := gob.NewDecoder(bufio.NewReader(r))
	for {
		var value T
		if err := decoder.Decode(&value); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("cannot be read: %w", err)
		}
		if !yield(value, nil) {
			return errStop
		}
	}
}
