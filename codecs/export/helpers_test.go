package export_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/schema"
)

// start is a few seconds before midnight, on a date whose day could be its month.
var start = time.Date(2024, 3, 4, 23, 59, 50, 0, time.UTC)

func with(opts export.Options) decodetest.Opener {
	return func(r io.ReaderAt, size int64) (schema.Decoder, error) { return export.Open(r, size, opts) }
}

var plain = with(export.Options{})

// sample is the i-th sample of the test signal, to three decimals. Some of its values are whole.
func sample(i int) schema.Vector {
	round := func(x float64) float64 { return math.Round(x*32) * 32 / 1000 }
	v := schema.Vector{
		round(0.4 * math.Sin(float64(i)/9)), round(0.3 * math.Cos(float64(i)/5)), float64(990+i%21) / 1000,
	}
	return schema.Vector{v[0] + 0, v[1] + 0, v[2]}
}

// axes writes a sample in a unit of which perG make 1 g, without trailing zeros.
func axes(v schema.Vector, perG float64, delimiter string) string {
	parts := make([]string, 3)
	for i := range parts {
		parts[i] = strconv.FormatFloat(math.Round(v[i]*perG*1e9)/1e9, 'f', -1, 64)
	}
	return strings.Join(parts, delimiter)
}

// rows writes n rows of the test signal at a rate.
func rows(n int, rateHz float64, row func(i int, at time.Time, v schema.Vector) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(row(i, start.Add(time.Duration(math.Round(float64(i)*1e9/rateHz))), sample(i)) + "\n")
	}
	return text.String()
}

func untimed(_ int, _ time.Time, v schema.Vector) string { return axes(v, 1, ",") }

func timed(layout string) func(int, time.Time, schema.Vector) string {
	return func(_ int, at time.Time, v schema.Vector) string { return at.Format(layout) + "," + axes(v, 1, ",") }
}

const isoMs = "2006-01-02 15:04:05.000"

func excelDays(at time.Time) float64 { return float64(at.UnixNano())/86400e9 + 25569 }

// wantSignal checks that a recording is n samples of the test signal in one run, each within toleranceNs of its time.
func wantSignal(t *testing.T, got *decodetest.Recording, n int, rateHz, toleranceNs float64) {
	t.Helper()
	if len(got.Samples) != n || got.Runs != 1 || len(got.Gaps) != 0 {
		t.Fatalf("%d samples in %d runs, with gaps %q and warnings %q; want %d in one",
			len(got.Samples), got.Runs, got.GapsSince(start), got.Quality.Warnings, n)
	}
	for i, v := range got.Samples {
		want := sample(i)
		lateNs := float64(got.TimesNs[i]-start.UnixNano()) - float64(i)*1e9/rateHz
		if math.Abs(v[0]-want[0])+math.Abs(v[1]-want[1])+math.Abs(v[2]-want[2]) > 1e-6 ||
			math.Abs(lateNs) > toleranceNs {
			t.Fatalf("sample %d is %v and %.0f ns late, want %v", i, v, lateNs, want)
		}
	}
}

// exactly allows only for times being whole nanoseconds.
const exactly = 2

func wantRefusal(t *testing.T, opts export.Options, text string, kind error, words string) {
	t.Helper()
	_, err := with(opts).Try([]byte(text))
	if err == nil || kind != nil && !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("error = %v, want %v with %q", err, kind, words)
	}
	detected := export.Detect(bytes.NewReader([]byte(text)), int64(len(text)), opts)
	if detected == errors.Is(err, export.ErrUnrecognised) {
		t.Errorf("Detect = %t, with the error %v", detected, err)
	}
}

const actiLifeNames = "Accelerometer X,Accelerometer Y,Accelerometer Z\n"

// actiLife writes ActiLife's header for a recording at 30 Hz.
func actiLife(pattern, date string) string {
	if pattern != "" {
		pattern = "date format " + pattern + " "
	}
	return fmt.Sprintf(`------------ Data File Created By ActiGraph GT3X+ ActiLife v6.13.4 Firmware v1.9.2 `+
		`%sat 30 Hz  Filter Normal -----------
Serial Number: MOS2E00000001
Start Time 23:59:50
Start Date %[2]s
Epoch Period (hh:mm:ss) 00:00:00
Download Time 23:59:59
Download Date %[2]s
Current Memory Address: 0
Current Battery Voltage: 4,07     Mode = 12
--------------------------------------------------
`, pattern, date)
}

var usHeader = actiLife("M/d/yyyy", "3/4/2024")

// geneActiv writes GENEActiv's header of 100 lines.
func geneActiv(rate string) string {
	top := "Device Type,GENEActiv   \nDevice Model,1.2\nDevice Unique Serial Code,12345\n\n" +
		"Measurement Frequency," + rate + " Hz\n" +
		"Start Time,2024-03-04 23:59:45:000\nDevice Location Code,left wrist\nTime Zone,GMT -04\n\nSubject Code,007\n" +
		"Date of Birth,1970-1-1\n" +
		"Config Time,2024-03-04 09:00:00:000:\n"
	return top + strings.Repeat("\n", 100-strings.Count(top, "\n"))
}

func geneActivRow(i int, at time.Time, v schema.Vector) string {
	return fmt.Sprintf("%s:%03d,%.4f,%.4f,%.4f,0,0,%.1f",
		at.Format(time.DateTime), at.Nanosecond()/1e6, v[0], v[1], v[2], 25+float64(i/300))
}
