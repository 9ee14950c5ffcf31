package storage

import (
	"errors"
	"io/fs"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

// failingDisk fails a number of reads.
type failingDisk struct {
	content
	failures int
	errno    syscall.Errno
}

func (d *failingDisk) ReadAt(p []byte, offset int64) (int, error) {
	if d.failures--; d.failures >= 0 {
		return 0, &fs.PathError{Op: "read", Path: "a.cwa", Err: d.errno}
	}
	return strings.NewReader("abc").ReadAt(p, offset)
}

func TestDiskFaults(t *testing.T) {
	for name, c := range map[string]struct {
		disk            failingDisk
		fails, isFault  bool
		atLeast, atMost time.Duration
	}{
		"passing": {
			failingDisk{failures: 4, errno: syscall.ESTALE}, false, false,
			70 * time.Millisecond, 140 * time.Millisecond,
		},
		"lasting":   {failingDisk{failures: 1000, errno: syscall.EIO}, true, true, 10 * time.Second, 25 * time.Second},
		"forbidden": {failingDisk{failures: 1000, errno: syscall.EACCES}, true, false, 0, 0},
	} {
		synctest.Test(t, func(t *testing.T) {
			file := &File{ctx: t.Context(), content: patientFile{t.Context(), &c.disk}}
			start := time.Now()
			_, err := file.ReadAt(make([]byte, 3), 0)
			if errors.Is(err, c.disk.errno) != c.fails || IsFault(err) != c.isFault ||
				(file.Fault() != nil) != c.isFault {
				t.Errorf("%s: got %v, and the fault %v", name, err, file.Fault())
			}
			if waited := time.Since(start); waited < c.atLeast || waited > c.atMost {
				t.Errorf("%s: waited %v on the simulated clock", name, waited)
			}
		})
	}
}
