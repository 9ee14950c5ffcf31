package codecs_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/schema"
)

// exportRows returns the fields of a vendor's export, after its header lines.
func exportRows(t *testing.T, name string, headerLines int) (rows [][]string) {
	t.Helper()
	data := decodetest.Real(t, name)
	if r, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		data, _ = io.ReadAll(r)
	}
	for line := range strings.Lines(string(data)) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), ","))
	}
	return rows[headerLines:]
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// OmGui prints six decimals. Its times ignore the clock's fractions, and so stay
// within about 20 ms of the anchored ones.
func TestAxivityAgreesWithOmGuiSampleBySample(t *testing.T) {
	for _, name := range []string{"ax3", "ax6"} {
		got := open.Must(t, decodetest.Real(t, name+".cwa"))
		rows := exportRows(t, name+".export.csv", 0)
		if name == "ax3" { // This copy of the export lacks its 23rd row: its times step from .21 to .23.
			got.Samples = slices.Delete(got.Samples, 22, 23)
			got.TimesNs = slices.Delete(got.TimesNs, 22, 23)
		}
		if len(rows) != len(got.Samples) {
			t.Fatalf("%s: %d samples, %d rows", name, len(got.Samples), len(rows))
		}
		for i, row := range rows {
			var lateS float64
			if name == "ax6" {
				lateS = secondsAfter(t, got.TimesNs[i], "2006-01-02 15:04:05", row[0])
			} else {
				lateS = float64(got.TimesNs[i])/1e9 - number(t, row[0])
			}
			for axis := range 3 {
				if math.Abs(got.Samples[i][axis]-number(t, row[1+axis])) > 0.51e-6 || math.Abs(lateS) > 0.02 {
					t.Fatalf("%s, sample %d: %v, %g s late, want %v", name, i, got.Samples[i], lateS, row)
				}
			}
		}
	}
}

// filled lays out a recording as ActiLife does: the last sample through idle sleep, and zeros through other gaps.
func filled(r *decodetest.Recording) (rows []schema.Vector) {
	next := 0
	for _, gap := range r.Gaps {
		for ; next < len(r.Samples) && r.TimesNs[next] < gap.StartNs; next++ {
			rows = append(rows, r.Samples[next])
		}
		var fill schema.Vector
		if gap.Cause == schema.GapIdleSleep {
			fill = rows[len(rows)-1]
		}
		for range (gap.EndNs - gap.StartNs) * int64(r.Header.RateHz) / 1e9 {
			rows = append(rows, fill)
		}
	}
	return append(rows, r.Samples[next:]...)
}

func TestActiGraphAndItsFillAgreeWithActiLifeSampleBySample(t *testing.T) {
	for name, c := range map[string]struct {
		export   string
		decimals int
	}{
		"link-idle.gt3x":     {"link-idle.export.csv.gz", 3},
		"nhanes-layout.gt3x": {"nhanes-layout.export.csv", 3},
		"insight.agdc":       {"insight.export.csv", 18},
	} {
		got := filled(open.Must(t, decodetest.Real(t, name)))
		rows := exportRows(t, c.export, 11)
		if len(rows) != len(got) {
			t.Fatalf("%s: %d samples, %d rows", name, len(got), len(rows))
		}
		scale := math.Pow10(c.decimals)
		for i, row := range rows {
			for axis := range 3 {
				if math.Abs(math.Round(got[i][axis]*scale)/scale-number(t, row[axis])) > 1e-14 {
					t.Fatalf("%s, sample %d: %v, want %v", name, i, got[i], row)
				}
			}
		}
	}
}

func TestEveryGapInTheRealIdleFilesIsSleep(t *testing.T) {
	for name, want := range map[string]int{"wgt3x-idle.gt3x": 23, "wgt3x-silent-gap.gt3x": 1} {
		gaps := open.Must(t, decodetest.Real(t, name)).Gaps
		for _, gap := range gaps[:want] {
			decodetest.Want(t, name, gap.Cause, schema.GapIdleSleep)
		}
		decodetest.Want(t, name+" ends on", gaps[len(gaps)-1].Cause, schema.GapUSB)
	}
}
