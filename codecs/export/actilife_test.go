package export_test

import (
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/schema"
)

func TestActiLifeDatePatterns(t *testing.T) {
	for _, c := range []struct{ pattern, header, rows string }{
		{"M/d/yyyy", "1/2/2006", "1/2/2006"},
		{"dd/MM/yyyy", "02/01/2006", "02/01/2006"},
		{"d/MM/yyyy", "2/01/2006", "2/01/2006"},
		{"dd.MM.yyyy", "02.01.2006", "02.01.2006"},
		{"d-M-yyyy", "2-1-2006", "2-1-2006"},
		{"dd-MM-yy", "02-01-06", "02-01-06"},
		{"yyyy-MM-dd", "2006-01-02", "2006-01-02"},
		{"yy/MM/dd", "06/01/02", "06/01/02"},
		{"d. M. yyyy", "2. 1. 2006", "2. 1. 2006"},
		{"yyyy. MM. dd.", "2006. 01. 02.", "2006. 01. 02."},
		{"dd-MMM-yy", "02-Jan-06", "02-Jan-06"},
		// Saved again by a spreadsheet, which rewrote the dates.
		{"dd-MM-yyyy", "2/1/06", "2/1/06"}, {"M/d/yyyy", "1/2/2006", "02/01/2006"},
	} {
		t.Run(c.pattern+" as "+c.rows, func(t *testing.T) {
			header := actiLife(c.pattern, start.Format(c.header))
			wantSignal(t, plain.Must(t, []byte(header+rows(600, 30, untimed))), 600, 30, exactly)
			wantSignal(t, plain.Must(t, []byte(header+rows(600, 30, timed(c.rows+" 15:04:05.000")))), 600, 30, exactly)
		})
	}
}

func TestActiLifeWithoutAPatternAsks(t *testing.T) {
	text := actiLife("", "04/03/2024") + rows(60, 30, untimed)
	wantRefusal(t, export.Options{}, text, nil, "date_order")
	wantSignal(t, with(export.Options{DateOrder: "dmy"}).Must(t, []byte(text)), 60, 30, exactly)
}

func TestActiLifeAsSaved(t *testing.T) {
	body := rows(6000, 30, untimed)
	stamped := rows(6000, 30, timed("1/2/2006 15:04:05.000"))
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(usHeader + actiLifeNames + body)
	quoted := rows(6000, 30, func(_ int, _ time.Time, v schema.Vector) string {
		return `"` + strings.ReplaceAll(axes(v, 1, `","`), ".", ",") + `"`
	})
	european := strings.NewReplacer(",", ";", ".", ",")
	for name, text := range map[string]string{
		"names":                  usHeader + actiLifeNames + body,
		"names and times":        usHeader + "Timestamp," + actiLifeNames + stamped,
		"mark and CRLF":          "\ufeff" + strings.ReplaceAll(usHeader+actiLifeNames+body, "\n", "\r\n"),
		"UTF-16":                 utf16,
		"padded by a sheet":      strings.ReplaceAll(usHeader+actiLifeNames+body, "\n", ",,,\n") + ",,,,,\n,,,,,\n",
		"title and units":        usHeader + "Visit 1\n\n" + actiLifeNames + "g,g,g\n" + body,
		"longer header":          strings.Replace(usHeader, "Current M", "Note: one\nNote: two\nCurrent M", 1) + body,
		"semicolons":             usHeader + european.Replace("Timestamp,"+actiLifeNames+stamped),
		"tabs":                   usHeader + strings.ReplaceAll(actiLifeNames+body, ",", "\t"),
		"quoted decimal commas":  usHeader + actiLifeNames + quoted,
		"bare decimal commas":    usHeader + actiLifeNames + strings.ReplaceAll(body, ".", ","),
		"bare commas and times":  usHeader + strings.ReplaceAll(stamped, ".", ","),
		"times without a date":   usHeader + "Timestamp," + actiLifeNames + rows(6000, 30, timed("04:05.0")),
		"times to the second":    usHeader + rows(6000, 30, timed("1/2/2006 3:04:05 PM")),
		"times to the minute":    usHeader + rows(6000, 30, timed("1/2/2006 15:04")),
		"no line end at the end": usHeader + strings.TrimSpace(body),
	} {
		t.Run(name, func(t *testing.T) {
			got := plain.Must(t, []byte(text))
			wantSignal(t, got, 6000, 30, exactly)
			h := got.Header
			if h.Model != "wGT3X-BT" || h.RangeG.Value != 8 || h.RateHz != 30 || h.Serial != "MOS2E00000001" ||
				h.ClockOffsetS.Valid {
				t.Errorf("header = %+v", h)
			}
			if warned := len(got.Quality.Warnings) > 0; warned != strings.HasPrefix(name, "times") {
				t.Errorf("warnings = %q", got.Quality.Warnings)
			}
		})
	}
}

func TestDecimalCommasAfterHoursOfZeros(t *testing.T) {
	zeros := strings.Repeat("0,0,0\n", 30*3600)
	for _, row := range []string{`"0,5",0,"-0,75"`, "0,5,0,-0,75"} {
		got := plain.Must(t, []byte(usHeader+actiLifeNames+zeros+row+"\n"))
		gaps := got.GapsSince(start)
		if gaps != "zeros 0.0-3600.0" || len(got.Samples) != 1 || got.Samples[0] != (schema.Vector{0.5, 0, -0.75}) {
			t.Errorf("%s gives %v after %s", row, got.Samples, gaps)
		}
	}
}

func TestFillBecomesGaps(t *testing.T) {
	got := plain.Must(t, []byte(usHeader+rows(30*200, 30, func(i int, _ time.Time, v schema.Vector) string {
		switch {
		case i >= 58 && i < 30*100+4: // Measured twice, asleep from 2 s to 100 s, then measured four more times.
			v = sample(58)
		case i >= 30*110+1 && i < 30*111+20: // Still, but for no whole second of the clock.
			v = sample(0)
		case i >= 30*120 && i < 30*130:
			v = schema.Vector{}
		case i >= 30*190:
			v = sample(30*190 - 1)
		}
		return axes(v, 1, ",")
	})))
	const wantGaps = "idle_sleep 2.0-100.0, zeros 120.0-130.0, idle_sleep 190.0-200.0"
	if gaps := got.GapsSince(start); gaps != wantGaps {
		t.Errorf("gaps = %s, want %s", gaps, wantGaps)
	}
	if want := 30 * (200 - 98 - 10 - 10); len(got.Samples) != want || got.Quality.Samples != int64(want) ||
		got.Quality.Units != 6000 {
		t.Errorf("%d samples and %+v, want %d", len(got.Samples), got.Quality, want)
	}
}

func TestBadRowKeepsItsPlaceInTime(t *testing.T) {
	got := plain.Must(t, []byte(usHeader+rows(90, 30, func(i int, at time.Time, v schema.Vector) string {
		return map[int]string{30: "#DIV/0!,", 31: "1012,0,", 89: "0.1,0"}[i] +
			map[bool]string{true: untimed(i, at, v)}[i != 89]
	})))
	if len(got.Samples) != 87 || got.Samples[30] != sample(32) || got.GapsSince(start) != "damage 1.0-1.1" ||
		got.Quality.Damaged != 3 || !got.Quality.Truncated || !got.Warned("(3, the first at line 41)") {
		t.Errorf("%d samples, gaps %s, %+v", len(got.Samples), got.GapsSince(start), got.Quality)
	}
}

func TestFileCutByASpreadsheet(t *testing.T) {
	got := plain.Must(t, []byte(usHeader+"0,0,1\n"+strings.Repeat("0,0,0\n", 1<<20-11)))
	if !got.Quality.Truncated || !got.Warned("as many lines as a spreadsheet") {
		t.Errorf("quality = %+v", got.Quality)
	}
}

func TestOtherExportsAreNamed(t *testing.T) {
	counts := strings.Replace(usHeader, "(hh:mm:ss) 00:00:00", "(hh:mm:ss) 00:01:00", 1)
	epochs := rows(50, 1.0/60, func(i int, at time.Time, v schema.Vector) string {
		return geneActivRow(i, at, v) + ",12.5,0.1,0.1,0.1,30"
	})
	for _, c := range []struct{ text, words string }{
		{counts + "12,0,40,2\n", "counts in epochs of 00:01:00"},
		{
			strings.NewReplacer(" at 30 Hz", "", "Data File", "Data Table File").Replace(usHeader) +
				"Date,Time,Axis1\n",
			"counts",
		},
		{"Date,Time,Axis1,Axis2,Axis3,Steps\n3/4/2024,10:00:00,1,2,3,0\n", "ActiLife's counts"},
		{"SQLite format 3\x00" + strings.Repeat("\x00", 100), ".agd"},
		{geneActiv("100") + epochs, "GENEActiv's export of epochs"},
		{geneActiv("100") + rows(50, 1, geneActivRow), "rows are 1 s apart"},
		{"time,x,y,z\n" + rows(50, 0.2, timed(isoMs)), "rows are 5 s apart"},
		{
			`"Time","DataCount (samples)","Interval (s)","ActivityCode (0=sedentary, 1= standing, 2=stepping)"` +
				"\n43265.5,0,10.2,1\n",
			"activPAL's export of events",
		},
		{
			"sep=;\nTime;Time(approx);Data Count;Event Type;Duration (s);\n43265.5;2018-06-14 12:00:00;0;1;10;\n",
			"activPAL's export of events",
		},
	} {
		wantRefusal(t, export.Options{}, c.text, export.ErrNotRaw, c.words)
	}
}

func TestBrokenActiLifeFiles(t *testing.T) {
	body := rows(100, 30, untimed)
	for _, c := range []struct {
		text  string
		kind  error
		words string
	}{
		{usHeader[:200], refusal.ErrCut, "within ActiLife's header"},
		{usHeader + actiLifeNames, refusal.ErrNoSamples, "no row"},
		{usHeader + strings.Repeat("0,0,0\n", 100), refusal.ErrNoSamples, "all zeros"},
		{usHeader + body + usHeader + body, refusal.ErrDamaged, "second header starts at line 111"},
		{usHeader + body + strings.Repeat("0.1,-0.2,1012\n", 100), refusal.ErrDamaged, "100 of its 200 rows"},
		{strings.Replace(usHeader, "30 Hz", "30000 Hz", 1) + body, refusal.ErrLimit, "30000 Hz"},
		{strings.Replace(usHeader, "23:59:50", "", 1) + body, nil, "no start"},
		{usHeader + rows(100, 60, timed(isoMs)), nil, "times show 60"},
		{usHeader + body + strings.Repeat("1", 3<<20), refusal.ErrLimit, "line is longer"},
		{usHeader + body + strings.Repeat("\n", 2<<20), refusal.ErrLimit, "blank or unreadable"},
		{strings.Repeat("0.1,", 1<<20), refusal.ErrLimit, "line is longer"},
	} {
		t.Run(c.words, func(t *testing.T) { wantRefusal(t, export.Options{}, c.text, c.kind, c.words) })
	}
}
