package cart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/codecs/table/text"
	"github.com/actibeam/actibeam/schema"
)

// The limits of a spreadsheet's XML. It is held in memory, and a cell can name
// any column, so the empty cells before it count too.
const (
	maxXMLBytes = 64 << 20
	maxXMLCells = 5_000_000
)

var errXMLSize = fmt.Errorf("the spreadsheet has more than the limit of 64 MiB or %d cells: export it as CSV",
	maxXMLCells)

func isXML(file io.Reader, codePage string) bool {
	head := make([]byte, 64)
	n, _ := io.ReadFull(text.NewReader(io.LimitReader(file, 256), codePage), head) // What cannot be read is not XML.
	start := bytes.TrimSpace(head[:n])
	return bytes.HasPrefix(start, []byte("<?xml")) || bytes.HasPrefix(start, []byte("<Workbook"))
}

// xmlRow is a row of the XML spreadsheet of Excel 2003. An index, counted from
// 1, is given where rows or cells before it were left out.
type xmlRow struct {
	Index uint32 `xml:"Index,attr"`
	Cells []struct {
		Index       uint32 `xml:"Index,attr"`
		MergeAcross uint32 `xml:"MergeAcross,attr"`
		Data        struct {
			Type string `xml:"Type,attr"`
			Text string `xml:",chardata"`
		}
	} `xml:"Cell"`
}

// xmlBook is a workbook in the reading.
type xmlBook struct {
	sheets [][]table.GridRow
	cells  int64
}

// xmlSheets reads the sheets of the XML spreadsheet that Cortex writes.
func xmlSheets(file *io.SectionReader, codePage string) ([]table.Grid, error) {
	if file.Size() > maxXMLBytes {
		return nil, errXMLSize
	}
	var book xmlBook
	err := book.read(text.NewReader(file, codePage))
	var syntax *xml.SyntaxError
	switch {
	case errors.Is(err, errXMLSize), errors.Is(err, text.ErrLongLine):
		return nil, err
	case errors.As(err, &syntax):
		// The library's own message could quote the person's name.
		return nil, fmt.Errorf("the XML is damaged or cut short at line %d", syntax.Line)
	case err != nil:
		return nil, errors.New("the XML is damaged")
	case len(book.sheets) == 0:
		return nil, errors.New("this XML is not a spreadsheet: export the breaths for Excel, or as CSV")
	}
	grids := make([]table.Grid, len(book.sheets))
	for i, rows := range book.sheets {
		grids[i] = func(yield func(table.GridRow, error) bool) {
			for _, r := range rows {
				if !yield(r, nil) {
					return
				}
			}
		}
	}
	return grids, nil
}

func (b *xmlBook) read(utf8 io.Reader) error {
	decoder := xml.NewDecoder(utf8)
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch start, _ := token.(xml.StartElement); {
		case start.Name.Local == "Worksheet":
			b.sheets = append(b.sheets, nil)
			b.cells++
		case start.Name.Local == "Row" && len(b.sheets) > 0:
			var r xmlRow
			if err := decoder.DecodeElement(&r, &start); err != nil {
				return err
			}
			b.add(r)
		}
		if b.cells > maxXMLCells {
			return errXMLSize
		}
	}
}

// add stops once the limit of cells is passed.
func (b *xmlBook) add(r xmlRow) {
	sheet := &b.sheets[len(b.sheets)-1]
	added := table.GridRow{Number: max(int(r.Index), 1)}
	if n := len(*sheet); n > 0 {
		added.Number = max(added.Number, (*sheet)[n-1].Number+1)
	}
	b.cells++
	var column int64
	for _, c := range r.Cells {
		column = max(column, int64(c.Index)-1)
		skipped := column - int64(len(added.Cells))
		b.cells += skipped + 1
		if b.cells > maxXMLCells {
			return
		}
		value := table.GridCell{Text: cell.Clean(c.Data.Text)}
		if x, err := strconv.ParseFloat(value.Text, 64); err == nil && strings.EqualFold(c.Data.Type, "Number") {
			value.Number = schema.Finite(x)
		}
		added.Cells = append(added.Cells, make([]table.GridCell, skipped)...)
		added.Cells = append(added.Cells, value)
		column += 1 + int64(c.MergeAcross)
	}
	*sheet = append(*sheet, added)
}
