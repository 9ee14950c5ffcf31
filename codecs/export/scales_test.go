package export_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/schema"
)

// simulated decodes one of the simulated files in testdata.
func simulated(t *testing.T, name string, opts export.Options) *decodetest.Recording {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return mustDecode(t, opts, string(data))
}

func mustDecode(t *testing.T, opts export.Options, text string) *decodetest.Recording {
	t.Helper()
	got, err := with(opts).Try([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestActivPALWithAnUncompressedIndex(t *testing.T) {
	for name, first := range map[string]schema.Vector{
		"activpal_g.csv":        {0.36, -0.48, -0.8},
		"activpal_integers.csv": {23.0 / 63, -30.0 / 63, -50.0 / 63},
	} {
		got := simulated(t, name, export.Options{})
		h := got.Header
		if h.Site != schema.Thigh || h.Maker != schema.ActivPAL || h.RateHz != 20 || got.Samples[0] != first {
			t.Errorf("%s starts with %v, and has the header %+v", name, got.Samples[0], h)
		}
		// The index jumps over two minutes without a change.
		if len(got.Gaps) != 1 || got.Gaps[0].Cause != schema.GapIdleSleep {
			t.Errorf("%s has the gaps %+v", name, got.Gaps)
		}
	}
}

func TestActivPALColumnsAreFoundByName(t *testing.T) {
	text := "Z;Y;X;Uncompressed sample index;Time;Note\n" + rows(20, 20,
		func(i int, at time.Time, _ schema.Vector) string {
			return fmt.Sprintf("190;127;%d;%d;%.10f;a", 127+i, i, excelDays(at))
		})
	got := mustDecode(t, export.Options{}, text)
	if got.Header.Site != schema.Thigh || got.Samples[1] != (schema.Vector{1.0 / 63, 0, 1}) {
		t.Errorf("the second sample is %v, with the header %+v", got.Samples[1], got.Header)
	}
}

const empaticaTop = "1714986000.000000, 1714986000.000000, 1714986000.000000\n32.000000, 32.000000, 32.000000\n"

func TestEmpatica(t *testing.T) {
	// The settings are for the study's other files.
	got := simulated(t, "empatica_acc.csv", export.Options{Unit: export.MilliG, RateHz: 50, Clock: export.LocalClock})
	h := got.Header
	if h.Maker != "empatica" || h.RateHz != 32 || h.RangeG.Value != 2 || h.ClockOffsetS != schema.Known(0) {
		t.Errorf("header = %+v", h)
	}
	if len(got.Samples) != 1920 || got.Samples[0] != (schema.Vector{23.0 / 64, -31.0 / 64, -51.0 / 64}) ||
		got.TimesNs[0] != 1714986000e9 || got.TimesNs[32] != 1714986001e9 {
		t.Errorf("%d samples, starting with %v at %d", len(got.Samples), got.Samples[0], got.TimesNs[0])
	}
	inWords := strings.ReplaceAll(empaticaTop, " 1714986000.000000", "2024-05-06 09:00:00")
	inWords = strings.Replace(inWords, "1714986000.000000", "2024-05-06 09:00:00", 1)
	if got := mustDecode(t, export.Options{}, inWords+"0,0,64\n0,1,64\n"); got.TimesNs[0] != 1714986000e9 {
		t.Errorf("with its start in words, it starts at %d", got.TimesNs[0])
	}
	resaved := "sep=;\nParticipant 1\n1714986000,0;1714986000,0;1714986000,0\n32;32;32\n0;0;64\n0;1;64\n"
	if got := mustDecode(t, export.Options{}, resaved); got.TimesNs[0] != 1714986000e9 || len(got.Samples) != 2 {
		t.Errorf("saved by a spreadsheet, it has %d samples from %d", len(got.Samples), got.TimesNs[0])
	}
	wantRefusal(t, export.Options{}, strings.ReplaceAll(resaved, "1714986000,0", "1,71E+09"), nil, "rounded its start")
	wantRefusal(t, export.Options{}, empaticaTop+rows(40, 32, untimed), nil, "do not look like units of 1/64 g")
}

func TestAScaleForAnyUnit(t *testing.T) {
	stored := func(perG, zero float64) string {
		return rows(200, 100, func(_ int, at time.Time, v schema.Vector) string {
			shifted := schema.Vector{v[0] + zero/perG, v[1] + zero/perG, v[2] + zero/perG}
			return at.Format(isoMs) + "," + axes(shifted, perG, ",")
		})
	}
	for _, opts := range []export.Options{{UnitsPerG: 64}, {UnitsPerG: 2000, ZeroLevel: 8000}, {ZeroLevel: 2}} {
		text := stored(max(opts.UnitsPerG, 1), opts.ZeroLevel)
		wantSignal(t, mustDecode(t, opts, "time,x,y,z\n"+text), 200, 100, exactly)
		if opts.UnitsPerG != 0 { // With no names it would be taken for Axivity's export.
			wantSignal(t, mustDecode(t, opts, text), 200, 100, exactly)
		}
	}
	wantRefusal(t, export.Options{}, "time,x,y,z\n"+stored(64, 0), nil, "units_per_g")
	wantRefusal(t, export.Options{UnitsPerG: 4096}, "time,x,y,z\n"+stored(64, 0), nil,
		"do not look like units of 1/4096 g")
	for _, opts := range []export.Options{{UnitsPerG: -1}, {UnitsPerG: 64, Unit: export.G}} {
		if err := opts.Validate(); err == nil || !strings.Contains(err.Error(), "units_per_g") {
			t.Errorf("%+v: error = %v", opts, err)
		}
	}
}

func TestALocalClockOverridesZ(t *testing.T) {
	local := export.Options{Clock: export.LocalClock}
	if got := simulated(t, "local_times_with_z.csv", export.Options{}); got.Header.ClockOffsetS != schema.Known(0) {
		t.Errorf("with no setting, the header is %+v", got.Header)
	}
	got := simulated(t, "local_times_with_z.csv", local)
	if got.Header.ClockOffsetS.Valid || got.TimesNs[0] != time.Date(2000, 1, 8, 12, 30, 0, 0, time.UTC).UnixNano() {
		t.Errorf("it starts at %d, with the header %+v", got.TimesNs[0], got.Header)
	}
	got = mustDecode(t, local, "time,x,y,z\n"+rows(20, 50, func(i int, at time.Time, v schema.Vector) string {
		return timed(isoMs+"-07:00")(i, at.In(time.FixedZone("", 7200)), v)
	}))
	if got.Header.ClockOffsetS != schema.Known(7200) {
		t.Errorf("a real offset gives the header %+v", got.Header)
	}
}

func TestActiwatchCountsAreNamed(t *testing.T) {
	for _, text := range []string{
		"\"Actiware Export File  (Version 05.00 )\"\r\n\r\n\"Line\",\"Date\",\"Time\",\"Activity\",\"White Light\"\r\n",
		"P01\r\n06-May-2024\r\n10:00\r\n 4 \r\n35\r\nV664055\r\nX\r\n12\r\n0\r\n340 M\r\n",
	} {
		wantRefusal(t, export.Options{}, text, export.ErrNotRaw, "Actiwatch's file of activity counts")
	}
}

func TestColumnNotices(t *testing.T) {
	more := func(cells string) string {
		return rows(20, 50, func(i int, at time.Time, v schema.Vector) string { return timed(isoMs)(i, at, v) + cells })
	}
	for _, c := range []struct {
		text string
		opts export.Options
		want []string
	}{
		{text: "time,x,y,z,temp\n" + more(",20")},
		{text: "time,x,y,z,temp\n" + more(",20"), opts: export.Options{TimeColumn: "none", TemperatureColumn: "none"}},
		{text: geneActiv("50") + rows(20, 50, geneActivRow)},
		{text: more(",1,2"), want: []string{`The columns "5", "6" are not used.`}},
		{
			text: "time,x,y,z,temp,subject\n" + more(",,a"),
			want: []string{`The column "subject" is not used.`, `The column "temp" is empty`},
		},
	} {
		got := export.ColumnNotices(strings.NewReader(c.text), int64(len(c.text)), c.opts)
		if len(got) != len(c.want) {
			t.Fatalf("%.40q gives %q, want %q", c.text, got, c.want)
		}
		for i, notice := range got {
			if !strings.HasPrefix(notice.Message, c.want[i]) {
				t.Errorf("%.40q gives %q, want %q", c.text, notice.Message, c.want[i])
			}
		}
	}
}

func FuzzEmpatica(f *testing.F) {
	samples := rows(8, 32, func(i int, _ time.Time, _ schema.Vector) string { return fmt.Sprintf("%d,-3,62", i) })
	fuzz(f, empaticaTop+samples, strings.NewReplacer(",", ";", ".", ",").Replace(empaticaTop+samples))
}
