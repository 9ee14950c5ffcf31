package spool

import (
	"bytes"
	"errors"
	"path/filepath"
	"testing"
)

const recordBytes = 7

// fill adds n records, each of one byte repeated, and returns all their bytes.
func fill(records *Records, n int) (all []byte) {
	for i := range n {
		record := bytes.Repeat([]byte{byte(i)}, recordBytes)
		records.Keep(append(records.Tail(), record...))
		all = append(all, record...)
	}
	return all
}

func TestRecordsComeBackWholeAndInOrder(t *testing.T) {
	const onePage = pageBytes/recordBytes + 1
	for _, n := range []int{0, 1, onePage - 1, onePage, 3*onePage + 5} {
		var records Records
		want := fill(&records, n)
		if onDisk := records.file != nil; onDisk != (n >= onePage) {
			t.Errorf("%d records: on disk: %t", n, onDisk)
		}
		var got []byte
		for pages := records.Read(); ; {
			page, err := pages.Next()
			if err != nil || len(page)%recordBytes != 0 {
				t.Fatalf("%d records: a page of %d bytes, and the error %v", n, len(page), err)
			}
			if len(page) == 0 {
				break
			}
			got = append(got, page...)
		}
		if err := records.Close(); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%d records: %d of %d bytes came back; %v", n, len(got), len(want), err)
		}
	}
}

func TestRecordsThatCouldNotBeKeptAreNotReadInPart(t *testing.T) {
	absent := filepath.Join(t.TempDir(), "absent")
	t.Setenv("TMPDIR", absent)
	t.Setenv("TMP", absent)
	var records Records
	fill(&records, pageBytes)
	if page, err := records.Read().Next(); len(page) > 0 || !errors.Is(err, ErrDisk) ||
		!errors.Is(records.Err(), ErrDisk) {
		t.Errorf("got %d bytes, and the error %v", len(page), err)
	}
}
