package geneactiv

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

var (
	open  = decodetest.Opener(Open)
	start = decodetest.Start
)

// made returns a file of whole pages, and its samples.
func made(t testing.TB, rateHz float64, pages int) ([]byte, []schema.Vector) {
	samples := decodetest.Samples(300*pages, 1)
	return decodetest.Write(t, devicefile.Setup{Format: devicefile.BIN, RateHz: rateHz}, samples), samples
}

func replace(file []byte, pattern, with string) []byte {
	return regexp.MustCompile(pattern).ReplaceAll(file, []byte(with))
}

// pageAt is the offset of a page.
func pageAt(file []byte, number int) int {
	before, _, _ := bytes.Cut(file, fmt.Appendf(nil, "Sequence Number:%d\r", number))
	return bytes.LastIndex(before, []byte(pageMark))
}

func without(samples []schema.Vector, fromPage, toPage int) []schema.Vector {
	return slices.Concat(samples[:300*fromPage], samples[300*toPage:])
}

func TestRoundTrip(t *testing.T) {
	decodetest.Check(t, func(t *rapid.T) {
		offsetS := 900 * rapid.IntRange(-48, 56).Draw(t, "quarter hours")
		clock := time.UnixMilli(rapid.Int64Range(1.3e12, 3e12).Draw(t, "start")).UTC()
		setup := devicefile.Setup{
			Format: devicefile.BIN,
			Start:  clock.Add(time.Duration(-offsetS) * time.Second).In(time.FixedZone("", offsetS)),
			RateHz: rapid.SampledFrom([]float64{
				10, 20, 25, 30, 40, 50, 60, 200.0 / 3, 75, 600.0 / 7, 100,
			}).Draw(t, "rate"),
		}
		samples := decodetest.Samples(rapid.IntRange(1, 4000).Draw(t, "samples"), rapid.Uint64().Draw(t, "seed"))
		got := open.Must(t, decodetest.Write(t, setup, samples))
		decodetest.SameSamples(t, got, samples)
		worstS := got.WorstTimeS(clock, setup.RateHz)
		if worstS > 1e-6 || got.Runs != 1 || len(got.Quality.Warnings) > 0 ||
			got.Header.ClockOffsetS != schema.Known(offsetS) {
			t.Fatalf("times up to %g s off, %d runs, %+v, %+v", worstS, got.Runs, got.Quality, got.Header)
		}
	})
}

func TestLocalTimesComeWithTheHeadersOffset(t *testing.T) {
	setup := devicefile.Setup{
		Format: devicefile.BIN, RateHz: 100, Serial: 30, SubjectCode: "007", Site: schema.WristLeft,
		Start: time.Date(2024, 5, 6, 9, 0, 0, 0, time.FixedZone("", -12600)),
	}
	file := decodetest.Write(t, setup, decodetest.Samples(300, 1))
	got := open.Must(t, replace(file, "(Date of Birth:|Subject Notes:)", "${1}1961-02-03 Recorded Data \xE9"))
	decodetest.Want(t, "first time", got.TimesNs[0], start.UnixNano())
	decodetest.Want(t, "header", got.Header, schema.Header{
		Format:        "geneactiv_bin",
		Maker:         schema.GENEActiv,
		Model:         "GENEActiv 1.1",
		Serial:        "000030",
		Firmware:      "Ver4.08a date14Jul14",
		SubjectCode:   "007",
		Site:          schema.WristLeft,
		RateHz:        100,
		RangeG:        schema.Known(8.0),
		ClockOffsetS:  schema.Known(-12600),
		WearerOffsetS: schema.Known(-12600),
		ConfiguredNs:  schema.Known(start.Add(-time.Minute).UnixNano()),
	})
	decodetest.Want(t, "site of a right-handed wearer",
		open.Must(t, replace(file, "Handedness Code:", "${0}right")).Header.Site, schema.WristNondominant)
}

func TestComputersZoneAndLocaleChangeNothing(t *testing.T) {
	file, _ := made(t, 600.0/7, 4)
	want := open.Must(t, file)
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	time.Local = time.FixedZone("", 5*3600)
	decodetest.Same(t, open.Must(t, replace(file, `(Frequency|Temperature|voltage)(:\d+)\.`, "$1$2,")), want)
	decodetest.Want(t, "temperature", want.TemperaturesC[3], decodetest.TemperatureC)
}

func TestLineEndsAndPaddingChangeNothing(t *testing.T) {
	file, _ := made(t, 100, 4)
	for _, end := range []string{"\n", "\x00\x00 \r\n", "\r\n\r\n"} {
		decodetest.Same(t, open.Must(t, append([]byte("\xEF\xBB\xBF"), replace(file, "\r\n", end)...)),
			open.Must(t, file))
	}
}

func TestFlatBatteryResetIsFlaggedAndPagesKeepTheirTimes(t *testing.T) {
	file, _ := made(t, 100, 5)
	got := open.Must(t, replace(file, `(Config|Start) Time:[^\r]*`, "$1 Time:2010-09-16 09:08:54:000"))
	testkit.Near(t, "times", got.WorstTimeS(start, 100), 0, 1e-6)
	decodetest.Want(t, "flagged", got.Warned("battery ran flat") && !got.Header.ConfiguredNs.Valid, true)
}

func TestRateLabelled85Point7DoesNotSlip(t *testing.T) {
	file, _ := made(t, 600.0/7, 200)
	got := open.Must(t, file)
	testkit.Near(t, "rate", got.Header.RateHz, 600.0/7, 1e-12)
	testkit.Near(t, "times", got.WorstTimeS(start, 600.0/7), 0, 1e-6)
}

func TestWholeSecondStampsGiveWayToTheCount(t *testing.T) {
	file, _ := made(t, 200.0/3, 9)
	got := open.Must(t, replace(file, ":500\r", ":000\r"))
	testkit.Near(t, "times", got.WorstTimeS(start, 200.0/3), 0, 1e-6)
	decodetest.Want(t, "runs", got.Runs, 1)
}

func TestAStampHalfASecondAheadIsUsedWithinTheRun(t *testing.T) {
	file, _ := made(t, 50, 3)
	got := open.Must(t, replace(file, `(Page Time:.*(06|12)):000`, "$1:500"))
	decodetest.Want(t, "second page", got.TimesNs[300]-got.TimesNs[0], 6.5e9)
	decodetest.Want(t, "runs", got.Runs, 1)
}

// The values are those of a real device.
func TestFactoryCalibrationAndDrift(t *testing.T) {
	file, _ := made(t, 100, 1)
	text := strings.NewReplacer(
		"x gain:25600", "x gain:25448", "y gain:25600", "y gain:25438", "z gain:25600", "z gain:25060",
		"x offset:0", "x offset:-4", "y offset:0", "y offset:-134", "z offset:0", "z offset:463",
		"Extract Notes:", "Extract Notes:(device clock drift -1,459s) returned by Ann").Replace(string(file))
	got := open.Must(t, replace([]byte(text), `\n[0-9A-F]{12}`, "\nFFBEFE00F03C"))
	for axis, want := range []float64{-0.0195, -1.0090, 0.0414} {
		testkit.Near(t, "value", got.Samples[0][axis], want, 0.00005)
	}
	decodetest.Want(t, "drift and no more of the notes", got.Warned("was -1.459 s") && !got.Warned("Ann"), true)
}

func TestDamagedPagesAreSkippedAndCounted(t *testing.T) {
	file, samples := made(t, 100, 12)
	at := pageAt(file, 4)
	next := pageAt(file, 5)
	for name, c := range map[string]struct {
		file []byte
		lost int
	}{
		"not a digit":        {slices.Concat(file[:at+999], []byte("G"), file[at+1000:]), 1},
		"digits lost":        {slices.Concat(file[:at+999], file[at+1011:]), 1},
		"digits added":       {slices.Concat(file[:at+999], file[at+987:]), 1},
		"cut, then the next": {slices.Concat(file[:at+999], file[next:]), 1},
		"no mark":            {slices.Concat(file[:at], []byte("r"), file[at+1:]), 1},
		"day 0":              {replace(file, "06 09:00:12", "00 09:00:12"), 1},
		"decades ahead":      {replace(file, "2024(-05-06 09:00:12)", "2064$1"), 1},
		"hours ahead":        {replace(file, "09:00:12", "19:00:12"), 1},
		"zeros over three":   {slices.Concat(file[:at+999], make([]byte, 2*(next-at)), file[pageAt(file, 6)+999:]), 3},
	} {
		t.Run(name, func(t *testing.T) {
			got := open.Must(t, c.file)
			decodetest.SameSamples(t, got, without(samples, 4, 4+c.lost))
			decodetest.Want(t, "damaged", got.Quality.Damaged, int64(c.lost))
			decodetest.Want(t, "pages", got.Quality.Units, 12)
			decodetest.Want(t, "gaps", got.GapsSince(start), fmt.Sprintf("damage 12.0-%d.0", 12+3*c.lost))
			open.InAnyChunks(t, c.file, func(d schema.Decoder, n int) { d.(*decoder).chunkBytes = n })
		})
	}
}

func TestRepeatedAndAbsentPages(t *testing.T) {
	file, samples := made(t, 100, 12)
	got := open.Must(t,
		slices.Concat(file[:pageAt(file, 4)], file[pageAt(file, 2):pageAt(file, 8)], file[pageAt(file, 9):]))
	decodetest.SameSamples(t, got, without(samples, 8, 9))
	decodetest.Want(t, "duplicates", got.Quality.Duplicates, 2)
	decodetest.Want(t, "gaps", got.GapsSince(start), "unknown 24.0-27.0")
	decodetest.Want(t, "warned", got.Warned("Gaps with no known cause: 1, lasting 3.0 seconds"), true)
}

func TestAClockSetBackWithinAPageCostsOnlyTheOverlap(t *testing.T) {
	file, samples := made(t, 10, 3)
	got := open.Must(t, replace(replace(file, "09:00:30", "09:00:28"), "09:01:00", "09:00:58"))
	decodetest.SameSamples(t, got, slices.Concat(samples[:300], samples[320:]))
	testkit.Near(t, "times", got.WorstTimeS(start, 10), 0, 1e-6)
	decodetest.Want(t, "reported", got.Runs == 2 && got.Quality.Backdated == 1, true)
}

func TestAFileCutAnywhereKeepsItsWholeSamples(t *testing.T) {
	file, samples := made(t, 100, 2)
	file = replace(file, "Number of Pages:", "${0}2")
	digitsAt := len(file) - pageDigits - 2
	for end := pageAt(file, 1) - 2; end < digitsAt+pageDigits; end += 1 + max(end-digitsAt, 0)/8 {
		got := open.Must(t, file[:end])
		decodetest.SameSamples(t, got, samples[:300+max(end-digitsAt, 0)/12])
		if !got.Quality.Truncated || got.Quality.Damaged > 0 {
			t.Fatalf("cut at %d: %+v", end, got.Quality)
		}
	}
}

func TestRefusals(t *testing.T) {
	file, _ := made(t, 100, 2)
	header := file[:pageAt(file, 0)]
	open.Refuses(t, "another maker's", []byte("MDTC\x00\x01"), refusal.ErrForeign)
	open.Refuses(t, "half a header", header[:500], refusal.ErrCut)
	open.Refuses(t, "only a header", header, refusal.ErrNoSamples)
	open.Refuses(t, "a header that promises pages", replace(header, "Pages:", "${0}9"), refusal.ErrCut)
	open.Refuses(t, "no gain", replace(file, "y gain:25600", "y gain:0"), refusal.ErrDamaged)
	open.Refuses(t, "absurd rate", replace(file, "Frequency:100", "Frequency:1e9"), refusal.ErrLimit)
	endless := bytes.Repeat([]byte("7"), 1<<20)
	open.Refuses(t, "a header line with no end", slices.Concat(header[:500], endless), refusal.ErrLimit)
	open.Refuses(t, "a page line with no end", slices.Concat(file[:pageAt(file, 1)-2], endless), refusal.ErrDamaged)
	open.Refuses(t, "a real file with no pages", decodetest.Real(t, "geneactiv-empty.bin"), refusal.ErrNoSamples)
}

func FuzzDecode(f *testing.F) {
	file, _ := made(f, 200.0/3, 3)
	f.Add(file)
	f.Add(file[:len(file)/2])
	f.Fuzz(func(t *testing.T, data []byte) { open.Survives(t, data) })
}
