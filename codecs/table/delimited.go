package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/codecs/table/text"
)

// A gzipped table may inflate to freeInflatedBytes, or to maxInflation times its size if that is more.
const (
	freeInflatedBytes = 64 << 20
	maxInflation      = 200
)

var (
	errInflation = fmt.Errorf("the file inflates to more than the limit of %d times its size, "+
		"which no real table does", maxInflation)
	errLongRow = errors.New("a row is longer than the limit of 1 MiB: look for a quotation mark that is never closed")
)

func delimitedGrids(file *io.SectionReader, gzipped bool, codePage string) []grid {
	var grids []grid
	for _, delimiter := range ",;\t|" {
		grids = append(grids, grid{delimiter: delimiter, open: func() (rows, error) {
			d := &delimited{file: io.NewSectionReader(file, 0, file.Size())}
			var source io.Reader = d.file
			if gzipped {
				inflated, err := gzip.NewReader(source)
				if err != nil {
					return nil, fmt.Errorf("the gzip file is damaged or cut short: %w", err)
				}
				source = inflated
			}
			d.text = text.NewReader(source, codePage)
			d.csv = csv.NewReader(d)
			d.csv.Comma = delimiter
			d.csv.TrimLeadingSpace = delimiter != '\t'
			d.csv.FieldsPerRecord = -1
			d.csv.LazyQuotes = true
			d.csv.ReuseRecord = true
			return d, nil
		}})
	}
	return grids
}

type delimited struct {
	file                 *io.SectionReader
	text                 *text.Reader
	csv                  *csv.Reader
	values               []value
	rowBytes, totalBytes int64
}

// Read feeds the CSV reader, within the limits.
func (d *delimited) Read(p []byte) (int, error) {
	if d.rowBytes > text.MaxLineBytes {
		return 0, errLongRow
	}
	if d.totalBytes > freeInflatedBytes {
		if stored, _ := d.file.Seek(0, io.SeekCurrent); d.totalBytes > maxInflation*stored {
			return 0, errInflation
		}
	}
	n, err := d.text.Read(p)
	d.rowBytes += int64(n)
	d.totalBytes += int64(n)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("the file is cut short: %w", err)
	}
	return n, err
}

func (d *delimited) next() ([]value, int, error) {
	d.rowBytes = 0
	fields, err := d.csv.Read()
	if err != nil {
		return nil, 0, err
	}
	line, _ := d.csv.FieldPos(0)
	d.values = d.values[:0]
	for _, field := range fields {
		clean := cell.Clean(field)
		if clean != field && d.swallowedRow(field, len(fields)) {
			return nil, 0, fmt.Errorf("row %d has a quotation mark that is not closed", line)
		}
		d.values = append(d.values, value{text: cell.Unescape(clean)})
	}
	return d.values, line, nil
}

// swallowedRow reports whether a field of several lines seems to hold the rows
// after it: a later line has a row's worth of delimiters, and the field runs to
// the end of a line or holds the next row's own quotation mark.
func (d *delimited) swallowedRow(field string, width int) bool {
	_, later, several := strings.Cut(field, "\n")
	if !several {
		return false
	}
	delimiter := string(d.csv.Comma)
	delimiters := strings.Count(later, delimiter)
	if delimiters < max(width-1, 1) {
		return false
	}
	lines := strings.Count(later, "\n") + 1
	return strings.HasSuffix(later, "\n") || strings.Contains(later, delimiter+`"`) || delimiters >= (width-1)*lines
}

func (d *delimited) close() {}
