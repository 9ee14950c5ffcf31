package table

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/codecs/table/text"
	"github.com/actibeam/actibeam/schema"
)

// maxWorkbookBytes limits a workbook's inflated size, since it is held in memory.
const maxWorkbookBytes = 256 << 20

// daysFrom1900To1904 parts the two days from which a workbook may count its dates.
const daysFrom1900To1904 = 1462

// serial reads a stored number as a date and time.
func (g grid) serial(v value) schema.Null[schema.Stamp] {
	// A larger number is a Unix time, which does not count from the workbook's first day.
	const mostDays = 1e5
	if v.kind != numberKind {
		return schema.Null[schema.Stamp]{}
	}
	if v.number < mostDays {
		v.number += g.serialShiftDays
	}
	stamp, err := cell.Serial(v.number)
	return schema.Null[schema.Stamp]{Value: stamp, Valid: err == nil}
}

var errNoWorkbook = errors.New("this is not an .xlsx workbook: save the table as .xlsx or CSV")

// workbookFacts holds what the library does not tell of a workbook.
type workbookFacts struct {
	// doubtful holds each text such as 6.900, whose point may separate thousands.
	// The library does not tell text from numbers.
	doubtful map[string]bool
	// merges holds the merged cells of each part of the archive, and parts the part of each sheet.
	merges map[string]merges
	parts  map[string]string
}

// checkWorkbook enforces the limit, and reads the XML through, since the library
// takes a fault in a sheet for its end. It fills in the facts on the way.
func checkWorkbook(file *io.SectionReader, facts *workbookFacts) error {
	archive, err := zip.NewReader(file, file.Size())
	if err != nil {
		return fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	var inflated uint64
	for _, part := range archive.File {
		inflated += min(part.UncompressedSize64, 2*maxWorkbookBytes)
		if inflated > maxWorkbookBytes || file.Size() > maxWorkbookBytes {
			return errors.New("the workbook inflates to more than the limit of 256 MiB: save the table as CSV")
		}
	}
	for _, part := range archive.File {
		name := strings.ToLower(part.Name)
		isSheet := strings.HasPrefix(name, "xl/worksheets/") && strings.HasSuffix(name, ".xml")
		if isSheet || name == "xl/sharedstrings.xml" {
			facts.merges[name] = merges{}
			if err := checkXML(part, facts.doubtful, facts.merges[name]); err != nil {
				return fmt.Errorf("the workbook is damaged: %w", err)
			}
		}
	}
	facts.parts = sheetParts(archive)
	return nil
}

func checkXML(part *zip.File, doubtful map[string]bool, merged merges) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return text.NewReader(input, ""), nil }
	for inText := false; err == nil; {
		var token xml.Token
		token, err = decoder.Token()
		if data, isData := token.(xml.CharData); isData && inText {
			if mark, sure := cell.MarkOf(string(data)); mark == cell.Point && !sure {
				doubtful[string(data)] = true
			}
		}
		start, _ := token.(xml.StartElement)
		inText = start.Name.Local == "t"
		if start.Name.Local == "mergeCell" && len(start.Attr) > 0 {
			merged.add(start.Attr[0].Value)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func workbookGrids(file *io.SectionReader) ([]grid, error) {
	facts := workbookFacts{doubtful: map[string]bool{}, merges: map[string]merges{}}
	if err := checkWorkbook(file, &facts); err != nil {
		return nil, err
	}
	// With equal limits the library makes no temporary files, so there is nothing to close.
	book, err := excelize.OpenReader(io.NewSectionReader(file, 0, file.Size()),
		excelize.Options{UnzipSizeLimit: maxWorkbookBytes, UnzipXMLSizeLimit: maxWorkbookBytes})
	if err != nil {
		return nil, fmt.Errorf("%w (%w)", errNoWorkbook, err)
	}
	shift := 0.0
	if properties, err := book.GetWorkbookProps(); err == nil && properties.Date1904 != nil && *properties.Date1904 {
		shift = daysFrom1900To1904
	}
	var grids []grid
	for _, name := range book.GetSheetList() {
		open := func() (rows, error) {
			stored, storedErr := book.Rows(name)
			shown, shownErr := book.Rows(name)
			filler := mergeFiller{merges: facts.merges[facts.parts[name]], open: map[int]merge{}}
			pass := &sheet{stored: stored, shown: shown, doubtful: facts.doubtful, filler: filler}
			return pass, cmp.Or(storedErr, shownErr)
		}
		visible, err := book.GetSheetVisible(name)
		grids = append(grids, grid{sheet: name, hidden: err == nil && !visible, serialShiftDays: shift, open: open})
	}
	if len(grids) == 0 {
		return nil, errNoWorkbook
	}
	return grids, nil
}

// sheet reads each row twice: as stored, for its numbers, and as shown, for an
// identifier such as 7 that is formatted as 007.
type sheet struct {
	stored, shown *excelize.Rows
	doubtful      map[string]bool
	filler        mergeFiller
	row           int
	values        []value
}

func (s *sheet) next() (_ []value, _ int, err error) {
	defer recoverDamage(&err)
	if !s.stored.Next() || !s.shown.Next() {
		return nil, 0, cmp.Or(s.stored.Error(), io.EOF)
	}
	stored, storedErr := s.stored.Columns(excelize.Options{RawCellValue: true})
	shown, shownErr := s.shown.Columns(excelize.Options{})
	if err := cmp.Or(storedErr, shownErr); err != nil {
		return nil, 0, err
	}
	s.row++
	s.values = s.values[:0]
	for i, raw := range stored {
		v := value{text: cell.Clean(raw)}
		x, err := strconv.ParseFloat(raw, 64)
		if err == nil && !s.doubtful[raw] && strings.Trim(raw, "0123456789.+-Ee") == "" {
			v.kind = numberKind
			v.number = x
			if i < len(shown) && strings.TrimLeft(shown[i], "0") == raw {
				v.text = shown[i]
			}
			v.shownAsTime = i < len(shown) && strings.Contains(shown[i], ":")
		}
		s.values = append(s.values, v)
	}
	s.values = s.filler.fill(s.values, s.row)
	return s.values, s.row, nil
}

func (s *sheet) close() {}
