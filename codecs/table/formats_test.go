package table_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/actibeam/actibeam/codecs/table"
)

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// workbook has a sheet of notes, and then the visits on each of the named sheets, as Excel would store them.
func workbook(t testing.TB, from1904 bool, sheets ...string) string {
	book := excelize.NewFile()
	first := 45385
	if from1904 {
		first -= 1462
	}
	padded, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("000")})
	rounded, err2 := book.NewStyle(&excelize.Style{NumFmt: 1})
	must(t, err, err2, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}),
		book.SetCellStr("Sheet1", "A1", "Read me"))
	for _, sheet := range sheets {
		_, err := book.NewSheet(sheet)
		must(t, err, book.SetCellStr(sheet, "A1", "Visits"),
			book.SetSheetRow(sheet, "B3", &[]string{"Participant ID", "Date", "Weight (kg)", "Site"}),
			book.SetSheetRow(sheet, "B4", &[]float64{7, float64(first), 72.5}), book.SetCellStr(sheet, "E4", "hip"),
			book.SetCellStyle(sheet, "B4", "B4", padded), book.SetCellStyle(sheet, "D4", "D4", rounded),
			book.SetSheetRow(sheet, "B6", &[]string{"Zoë", "25/04/2024", "NA", "non-dominant wrist"}))
	}
	saved, err := book.WriteToBuffer()
	must(t, err)
	return saved.String()
}

func TestWorkbooks(t *testing.T) {
	wantClean(t, "1900", workbook(t, false, "Data"))
	wantClean(t, "1904", workbook(t, true, "Data"))
	wantClean(t, "a sheet named for the table", workbook(t, false, "Old", "Visits"))
	twice := workbook(t, false, "Wave 1", "Wave 2")
	wantError(t, twice, `"Wave 1" and "Wave 2"`, "tables.sheet")
	if rows, _, err := read(twice, table.Options{Sheet: "wave 2"}); rows != cleanRows || err != nil {
		t.Errorf("the named sheet gave %q, %v", rows, err)
	}
}

func TestASheetLikeTheOneThatIsReadIsNamed(t *testing.T) {
	book := excelize.NewFile()
	for _, sheet := range []struct {
		name   string
		header []string
	}{
		{"Wave 1", []string{"id", "date", "weight_kg", "site"}},
		{"Wave 2", []string{"ID", "Date", "Site"}},
		{"Diary", []string{"id", "date", "bed", "wake"}},
	} {
		_, err := book.NewSheet(sheet.name)
		must(t, err, book.SetSheetRow(sheet.name, "A1", &sheet.header))
		must(t, book.SetSheetRow(sheet.name, "A2", &[]string{"A", "2024-04-03"}))
	}
	saved, err := book.WriteToBuffer()
	must(t, err)
	_, warnings, err := read(saved.String(), table.Options{})
	if len(warnings) != 1 || !strings.Contains(warnings[0], `the sheet "Wave 2"`) || err != nil {
		t.Errorf("got the warnings %q and the error %v, want one about Wave 2", warnings, err)
	}
	if _, warnings, _ := read(saved.String(), table.Options{Sheet: "Wave 1"}); len(warnings) > 0 {
		t.Errorf("a sheet that was named gave the warnings %q", warnings)
	}
}

func TestOnlyTextInAWorkbookCanSeparateThousands(t *testing.T) {
	book := excelize.NewFile()
	for i, row := range [][]string{
		{"id", "date", "weight_kg"},
		{"A", "45385", "6.900"},
		{"B", "45385", "12,5"},
		{"C", "45385"},
	} {
		must(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	must(t, book.SetCellFloat("Sheet1", "C4", 1.125, -1, 64))
	saved, err := book.WriteToBuffer()
	must(t, err)
	rows, _, err := read(saved.String(), table.Options{})
	if !strings.Contains(rows, "{6900 true}") || !strings.Contains(rows, "{1.125 true}") || err != nil {
		t.Errorf("got %q, %v", rows, err)
	}
}

// repacked returns a workbook whose sheets of visits have been edited.
func repacked(t testing.TB, book string, edit func(sheet string) string) string {
	source, err := zip.NewReader(strings.NewReader(book), int64(len(book)))
	must(t, err)
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, file := range source.File {
		if file.Name != "xl/worksheets/sheet2.xml" {
			must(t, archive.Copy(file))
			continue
		}
		part, err := file.Open()
		must(t, err)
		sheet, err := io.ReadAll(part)
		w, err2 := archive.CreateHeader(&zip.FileHeader{Name: file.Name})
		must(t, err, err2)
		_, err = io.WriteString(w, edit(string(sheet)))
		must(t, err)
	}
	must(t, archive.Close())
	return packed.String()
}

func TestAWorkbookCutShortLosesNoRowInSilence(t *testing.T) {
	wantError(t, repacked(t, workbook(t, false, "Data"), func(sheet string) string {
		return sheet[:strings.Index(sheet, `<row r="6"`)+4]
	}), "damaged")
}

func TestAZipBombIsNotInflated(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{
		Name:               "xl/worksheets/sheet1.xml",
		Method:             zip.Deflate,
		UncompressedSize64: 1 << 40,
	})
	must(t, err, archive.Close())
	wantError(t, bomb.String(), "256 MiB")
}

// columnar returns files from pyarrow and DuckDB; testdata/make.py writes them.
func columnar(t testing.TB, pattern string) map[string]string {
	paths, err := filepath.Glob(filepath.Join("testdata", pattern))
	if err != nil || paths == nil {
		t.Fatalf("no file matches %s (%v)", pattern, err)
	}
	files := map[string]string{}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		must(t, err)
		files[path] = string(content)
	}
	return files
}

func TestParquetAndArrowFromOtherWriters(t *testing.T) {
	for path, content := range columnar(t, "visits*") {
		wantClean(t, path, content)
		wantError(t, content[:len(content)-40], "cut short")
	}
}

// A large number anywhere in a file may be taken for a length.
func TestAFalseLengthSizesNoBuffer(t *testing.T) {
	for path, content := range columnar(t, "visits*") {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		step := 4
		large := "\xf0\xff\xff\x3f"
		if strings.HasSuffix(path, ".parquet") {
			step = 3
			large = "\xfe\xff\xff\xff\x07" // in Thrift's encoding
		}
		tries := 0
		for at := 8; at+len(large) < len(content); at += step {
			tries++
			_, _, _ = read(content[:at]+large+content[at+len(large):], table.Options{}) // It may or may not matter.
		}
		if runtime.ReadMemStats(&after); after.Sys-before.Sys > 400<<20 {
			t.Errorf("%d changes to %s took %d MiB", tries, path, (after.Sys-before.Sys)>>20)
		}
	}
}

func FuzzWorkbook(f *testing.F) {
	book := workbook(f, false, "Data")
	repacked(f, book, func(sheet string) string { f.Add(sheet); return sheet })
	f.Fuzz(func(t *testing.T, sheet string) {
		_, _, err := read(repacked(t, book, func(string) string { return sheet }), table.Options{})
		if err != nil && !strings.HasPrefix(err.Error(), "visits") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

func FuzzParquet(f *testing.F) { fuzzColumnar(f, "*.parquet") }

func FuzzArrow(f *testing.F) { fuzzColumnar(f, "*.arrow*") }

func fuzzColumnar(f *testing.F, pattern string) {
	var seeds []string
	for _, content := range columnar(f, pattern) {
		seeds = append(seeds, content)
	}
	fuzzTable(f, seeds...)
}
