package spool

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

// pageBytes is how much of a [Records] is kept in memory.
const pageBytes = 64 << 10

// Records keeps a list of records in order. Each full page of them moves to a temporary
// file, so memory does not grow with their number. The zero value is empty. Close it to free the file.
type Records struct {
	page []byte
	file *File
	// pageSizes are those of the pages in the file.
	pageSizes []int
	err       error
}

// Tail returns the open page. Append one whole record to it, and give the result to [Records.Keep].
func (r *Records) Tail() []byte {
	if r.page == nil {
		const roomForLastBytes = 256
		r.page = make([]byte, 0, pageBytes+roomForLastBytes)
	}
	return r.page
}

// Keep takes back the page that [Records.Tail] gave. A failure of the disk is left for [Records.Err].
func (r *Records) Keep(page []byte) {
	r.page = page
	if len(page) < pageBytes {
		return
	}
	if r.err == nil {
		r.err = r.spill()
	}
	r.page = page[:0]
}

func (r *Records) spill() error {
	if r.file == nil {
		file, err := New()
		if err != nil {
			return err
		}
		r.file = &file
	}
	r.pageSizes = append(r.pageSizes, len(r.page))
	_, err := r.file.Write(r.page)
	return err
}

// Err returns the first failure to keep a record. It matches [ErrDisk].
func (r *Records) Err() error { return r.err }

// Close frees the temporary file.
func (r *Records) Close() error {
	if r.file == nil {
		return nil
	}
	return r.file.Close()
}

// PageReader reads a [Records] from its start. No record may be added meanwhile.
type PageReader struct {
	records *Records
	// pagesRead counts those that Next has returned, and offset is where the next one lies in the file.
	pagesRead int
	offset    int64
	buffer    []byte
}

// Read returns a reader at the first page.
func (r *Records) Read() *PageReader { return &PageReader{records: r} }

// Next returns the next page, which holds whole records and is valid until the next call.
// It is empty once there are no more. Any error matches [ErrDisk].
func (p *PageReader) Next() ([]byte, error) {
	records := p.records
	page := p.pagesRead
	p.pagesRead++
	switch {
	case records.err != nil || page > len(records.pageSizes):
		return nil, records.err
	case page == len(records.pageSizes):
		return records.page, nil
	}
	size := records.pageSizes[page]
	p.buffer = slices.Grow(p.buffer[:0], size)[:size]
	if n, err := records.file.ReadAt(p.buffer, p.offset); n < size {
		return nil, fmt.Errorf("%w: %w", ErrDisk, errors.Join(err, io.ErrUnexpectedEOF))
	}
	p.offset += int64(size)
	return p.buffer, nil
}
