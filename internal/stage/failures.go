package stage

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// errPanic marks a panic that [catchPanic] caught.
var errPanic = errors.New("a fault in actibeam stopped the work on this; please report it")

// catchPanic turns a panic into an error, so that it fails one file or person alone.
func catchPanic(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", errPanic, cause)
		}
	}()
	return work()
}

// fail marks a recording as failed, with a reason in the user's terms.
func fail(row *schema.Recording, err error) {
	row.Status = schema.StatusFailed
	row.Reason = err.Error()
	switch {
	case errors.Is(err, fs.ErrNotExist):
		row.Reason = "the file does not exist: it was moved or deleted, or its path or link is wrong"
		row.SizeBytes = schema.Null[int64]{}
	case errors.Is(err, fs.ErrPermission):
		row.Reason = "there is no permission to read the file"
		if forbidden, ok := errors.AsType[storage.Forbidden](err); ok {
			row.Reason += ": " + forbidden.Reason
		}
	}
}

// attempt does one member's work. If that panics, the member is reported and left out, and the cohort goes on.
func (m *Member) attempt(ctx context.Context, part *output.Part, analysis string, work func() error) error {
	err := catchPanic(work)
	if !errors.Is(err, errPanic) {
		return err
	}
	who := m.Person.Origin()
	return part.Add(ctx,
		schema.Exclusions.Frame([]schema.Exclusion{{Origin: who, Analysis: analysis, Reason: err.Error()}}),
		schema.Notices.Frame([]schema.Notice{{Origin: who, Topic: "program_fault", Message: err.Error()}}))
}
