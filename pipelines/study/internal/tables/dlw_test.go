package tables

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/actibeam/actibeam/codecs/table"
)

// Read as UTC, the sample in Sydney would lie 15 hours after its dose, and not 5.
func TestADoseAndItsSamplesMustShareAClock(t *testing.T) {
	const rows = "id,dose_time,time,deuterium_permille,oxygen18_permille," +
		"deuterium_dose_g,deuterium_dose_ppm,oxygen18_dose_g,oxygen18_dose_ppm\n" +
		"A,2024-07-01T09:00+10:00,2024-07-01 14:00,700,100,8,999000,80,100000\n"
	readOne(t, (*Study).ReadDLW, Conventions{}, rows).wantRefusal(t, "participant A", "UTC offset")
}

// Each table has a sample at 09:00 on 11 May 2024, which is 240 hours after its dose.
func TestASamplesTimeAndHoursDateTheDose(t *testing.T) {
	const header = "id,hours_after_dose,time,deuterium_permille,oxygen18_permille," +
		"deuterium_dose_g,deuterium_dose_ppm,oxygen18_dose_g,oxygen18_dose_ppm"
	dayFirst := tableFile(t, header+"\nA,240,11/05/2024 09:00,200,14,,,,\nB,240,20/05/2024 09:00,200,14,,,,\n")
	from1904 := filepath.Join(t.TempDir(), "t.xlsx")
	book := excelize.NewFile()
	err := errors.Join(
		book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}),
		book.SetSheetRow("Sheet1", "A1", new(strings.Split(header, ","))),
		book.SetSheetRow("Sheet1", "A2", &[]any{"A", 240, 43961.375, 200, 14}),
		book.SaveAs(from1904))
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{dayFirst, from1904} {
		s := New(table.Options{})
		_, readErr := s.ReadDLW(t.Context(), path)
		people, err := s.People(Recorded{})
		if err := errors.Join(readErr, err); err != nil {
			t.Fatal(err)
		}
		if got := people[0].DLW.Value.Start.Value.In(time.UTC).Format(time.DateTime); got != "2024-05-01 09:00:00" {
			t.Errorf("%s: the dose was at %s", filepath.Base(path), got)
		}
	}
}
