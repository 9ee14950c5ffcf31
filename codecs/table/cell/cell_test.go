package cell_test

import (
	"errors"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

func Example() {
	site, _ := cell.Site("Non-dominant wrist")
	weight, _ := cell.Number("72,5", "")
	_, err := cell.Stamp("03/04/2024", "")
	fmt.Println(site, weight, err)
	// Output: wrist_nondominant 72.5 could have the day or the month first
}

func TestNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "-0.5": -0.5, "12,5": 12.5, "0,123": 0.123, "1234,567": 1234.567, "1,234.5": 1234.5,
		"1.234,5": 1234.5, "1,234,567": 1234567,
		"1 234,5": 1234.5, "1'234.5": 1234.5, "1,5E+03": 1500, "−7.5": -7.5, "１２．５": 12.5, "+.5": 0.5,
	} {
		if got, err := cell.Number(text, ""); got != want || err != nil {
			t.Errorf("Number(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{
		"", "-", "inf", "NaN", "0x10", "1_000", "1e999", "1,2,3", "1.2.3", "12 5", "1,23.4", "<5", "12kg",
	} {
		if got, err := cell.Number(text, cell.Point); err == nil {
			t.Errorf("Number(%q) = %v, want an error", text, got)
		}
	}
}

func TestADoubtfulNumberNeedsItsMark(t *testing.T) {
	_, err := cell.Number("1,234", "")
	asPoint, _ := cell.Number("1,234", cell.Point)
	asComma, _ := cell.Number("1,234", cell.Comma)
	if !errors.Is(err, cell.ErrMark) || asPoint != 1234 || asComma != 1.234 {
		t.Errorf("1,234 gave %v, %v and %v", err, asPoint, asComma)
	}
}

func TestStamp(t *testing.T) {
	const (
		wall = "2024-05-06 14:30:00"
		utc  = "2024-05-06 14:30:00 UTC"
	)
	for text, want := range map[string]string{
		"2024-05-06 14:30:00":          wall,
		"2024-05-06T14:30":             wall,
		"2024/5/6 2:30 PM":             wall,
		"06.05.2024 14:30":             wall,
		"6/5/24 14:30:00":              wall,
		"6 May 2024, 14:30":            wall,
		"Monday, May 6th, 2024 2:30pm": wall,
		"06-May-24 14:30":              wall,
		"06MAY2024:14:30:00":           wall,
		"20240506T143000":              wall,
		"2024年5月6日 14:30":              wall,
		"45418.60417":                  wall,
		"45418,6041666667":             wall,
		"2024-05-06T14:30:00Z":         utc,
		"2024-05-06T20:00:00+05:30":    utc,
		"2024-05-06 10:30:00-0400":     utc,
		"2024-05-06 15:30:00+01":       utc,
		"2024-05-06 14:30:00 UTC":      utc,
		"1715005800":                   utc,
		"1715005800000":                utc,
		"1715005800000000000":          utc,
		"2024-05-06 14:30:00.25":       wall + ".25", "2024-05-06 14:30:00,25": wall + ".25",
		"20240506": "2024-05-06 00:00:00", "45418": "2024-05-06 00:00:00", "2024-05-05 24:00": "2024-05-06 00:00:00",
	} {
		stamp, err := cell.Stamp(text, cell.DayFirst)
		got := time.Unix(0, stamp.Ns).UTC().Format("2006-01-02 15:04:05.999")
		if stamp.Absolute {
			got += " UTC"
		}
		if got != want || err != nil {
			t.Errorf("Stamp(%q) = %s, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{
		"", "2023-02-29", "2024-13-01 00:00:00", "2024-05-06 25:00:00", "14:30", "12", "05/13/2024",
		"2024-05-06 14:30 CET", "9999-01-01",
	} {
		if _, err := cell.Stamp(text, cell.DayFirst); err == nil {
			t.Errorf("Stamp(%q) gave no error", text)
		}
	}
}

func TestOrder(t *testing.T) {
	for text, want := range map[string]cell.Order{
		"13/05/2024":   cell.DayFirst,
		"5/13/24 9:00": cell.MonthFirst,
		"03/04/2024":   "",
		"2024-05-13":   "",
		"13 May 2024":  "",
	} {
		if got := cell.OrderOf(text); got != want {
			t.Errorf("OrderOf(%q) = %q, want %q", text, got, want)
		}
	}
	if _, err := cell.Stamp("04/04/2024", ""); err != nil {
		t.Errorf("a date that is the same both ways gave %v", err)
	}
}

func TestClock(t *testing.T) {
	for text, want := range map[string]string{
		"23:30":      "23h30m0s",
		"7:05":       "7h5m0s",
		"07:05:09":   "7h5m9s",
		"11:30 PM":   "23h30m0s",
		"12:15 a.m.": "15m0s",
		"12pm":       "12h0m0s",
		"23.30":      "23h30m0s",
		"23h30":      "23h30m0s",
		"24:00":      "24h0m0s",
		"midnight":   "0s",
	} {
		if got, err := cell.Clock(text); got.String() != want || err != nil {
			t.Errorf("Clock(%q) = %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"7", "7.5", "24:01", "10:60", "13:00 am", "late"} {
		if got, err := cell.Clock(text); err == nil {
			t.Errorf("Clock(%q) = %v, want an error", text, got)
		}
	}
}

func TestSite(t *testing.T) {
	spellings := map[string]schema.Site{
		"Non-dominant wrist":    schema.WristNondominant,
		"wrist (non dominant)":  schema.WristNondominant,
		"NDW":                   schema.WristNondominant,
		"Dominant Wrist":        schema.WristDominant,
		"left wrist (dominant)": schema.WristDominant,
		"L wrist":               schema.WristLeft,
		"RW":                    schema.WristRight,
		"Right hip":             schema.Hip,
		"waist":                 schema.Hip,
		"right thigh":           schema.Thigh,
		"dominant ankle":        schema.OtherSite,
		"wrist":                 schema.UnknownSite,
	}
	for _, site := range schema.AllSites() {
		spellings[string(site)] = site
	}
	for text, want := range spellings {
		if got, err := cell.Site(text); got != want || err != nil {
			t.Errorf("Site(%q) = %q, %v; want %q", text, got, err, want)
		}
	}
	for _, text := range []string{"", "left", "wirst", "hip and wrist", "left right wrist", "Leeds", "2"} {
		if got, err := cell.Site(text); err == nil {
			t.Errorf("Site(%q) = %q, want an error", text, got)
		}
	}
}

func TestNearest(t *testing.T) {
	known := []string{"epoch", "epoch_tables", "timezone", "device_timezone", "site"}
	for word, want := range map[string]string{
		"epcoh":        "epoch",
		"epoch_length": "epoch",
		"timzone":      "timezone",
		"stie":         "site",
		"colour":       "",
	} {
		if got := cell.Nearest(word, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func FuzzValues(f *testing.F) {
	for _, seed := range []string{
		"1,234.5", "2024-05-06T14:30:00.5+01:00", "6 May 24 2:30 pm", "45418.6", "left wrist", "'=1+1", `="007"`, "１２",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, raw string) {
		s := cell.Clean(raw)
		if x, err := cell.Number(s, cell.Comma); err == nil && (math.IsNaN(x) || math.IsInf(x, 0)) {
			t.Errorf("Number(%q) = %v", s, x)
		}
		if stamp, err := cell.Stamp(s, cell.OrderOf(s)); err == nil {
			if year := time.Unix(0, stamp.Ns).UTC().Year(); year < 1899 || year > 2201 {
				t.Errorf("Stamp(%q) is in %d", s, year)
			}
		}
		if since, err := cell.Clock(s); err == nil && (since < 0 || since > 24*time.Hour) {
			t.Errorf("Clock(%q) = %v", s, since)
		}
		if site, err := cell.Site(s); (err == nil) == (site == "") {
			t.Errorf("Site(%q) = %q, %v", s, site, err)
		}
		if got := cell.Unescape(cell.Escape(s)); got != s {
			t.Errorf("%q came back from a spreadsheet as %q", s, got)
		}
	})
}
