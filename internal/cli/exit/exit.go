// Package exit ties errors to the commands' exit statuses.
package exit

import (
	"errors"

	"github.com/actibeam/actibeam/internal/storage"
)

// The exit statuses.
const (
	OK         = 0 // all done
	Failed     = 1 // the run failed
	WrongInput = 2 // wrong flags, study file or table, found before any work
	SomeFailed = 3 // finished, but some recordings failed
)

type statusError struct {
	error
	status int
}

func (e statusError) Unwrap() error { return e.error }

// With makes err end the command with a status. It returns nil if err is nil.
func With(status int, err error) error {
	if err == nil {
		return nil
	}
	return statusError{err, status}
}

// BeforeWork marks an error found before any work as the user's to mend, unless storage is at fault.
func BeforeWork(err error) error {
	if storage.IsFault(err) {
		return err
	}
	return With(WrongInput, err)
}

// Status returns the exit status for the result of a command.
func Status(err error) int {
	if err == nil {
		return OK
	}
	if marked, ok := errors.AsType[statusError](err); ok {
		return marked.status
	}
	return Failed
}
