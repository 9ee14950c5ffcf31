package axivity

import (
	"encoding/binary"
	"math"
	"slices"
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
	ax3   = devicefile.Setup{Format: devicefile.CWA, RateHz: 100}
)

// made returns a file of blocks of 1.2 s, and its samples.
func made(t testing.TB, blocks int) ([]byte, []schema.Vector) {
	samples := decodetest.Samples(120*blocks, 1)
	return decodetest.Write(t, ax3, samples), samples
}

func blockAt(file []byte, i int) []byte { return file[headerBytes+i*blockBytes:][:blockBytes] }

// edit changes a block and gives it a good checksum again.
func edit(file []byte, i int, change func(block []byte)) {
	block := blockAt(file, i)
	change(block)
	var sum uint16
	for j := 0; j < 510; j += 2 {
		sum += binary.LittleEndian.Uint16(block[j:])
	}
	binary.LittleEndian.PutUint16(block[510:], -sum)
}

// Steps in a packed time.
const hour, day, year = 1 << 12, 1 << 17, 1 << 26

// redate adds to the packed times of blocks from up to to.
func redate(file []byte, from, to, step int) {
	for i := from; i < to; i++ {
		edit(file, i, func(b []byte) {
			binary.LittleEndian.PutUint32(b[14:], binary.LittleEndian.Uint32(b[14:])+uint32(step))
		})
	}
}

func without(samples []schema.Vector, fromBlock, toBlock int) []schema.Vector {
	return slices.Concat(samples[:120*fromBlock], samples[120*toBlock:])
}

func TestRoundTrip(t *testing.T) {
	decodetest.Check(t, func(t *rapid.T) {
		setup := devicefile.Setup{
			Format: devicefile.CWA,
			Layout: rapid.SampledFrom([]devicefile.Layout{
				devicefile.Usual, devicefile.Wide, devicefile.Gyroscope,
			}).Draw(t, "layout"),
			Start:        time.UnixMilli(rapid.Int64Range(1e12, 2.9e12).Draw(t, "start")).UTC(),
			RateHz:       math.Ldexp(100, rapid.IntRange(-4, 5).Draw(t, "doublings")),
			WholeSeconds: rapid.Bool().Draw(t, "old firmware"),
		}
		setup.TrueRateHz = setup.RateHz * rapid.Float64Range(0.96, 1.04).Draw(t, "rate error")
		samples := decodetest.Samples(max(int(3*setup.RateHz), 240)+rapid.IntRange(0, 2000).Draw(t, "more"),
			rapid.Uint64().Draw(t, "seed"))
		got := open.Must(t, decodetest.Write(t, setup, samples))
		decodetest.SameSamples(t, got, samples)
		toleranceS := 0.0005
		if setup.WholeSeconds {
			toleranceS = 2 / setup.RateHz // An anchor is then known only to the nearest sample.
		}
		if worstS := got.WorstTimeS(setup.Start, setup.TrueRateHz); worstS > toleranceS || got.Runs != 1 ||
			len(got.Quality.Warnings) > 0 {
			t.Fatalf("times up to %g s off, %d runs, %+v", worstS, got.Runs, got.Quality)
		}
	})
}

func TestHeader(t *testing.T) {
	setup := ax3
	setup.Serial = 6011834
	setup.SubjectCode = "Zoë & 007"
	setup.Site = schema.WristLeft
	file := decodetest.Write(t, setup, decodetest.Samples(240, 1))
	file[36] = 0x87 // Settings changed after the recording do not describe it.
	got := open.Must(t, file)
	decodetest.Want(t, "header", got.Header, schema.Header{
		Format:       "cwa",
		Maker:        schema.Axivity,
		Model:        "AX3",
		Serial:       "6011834",
		Firmware:     "51",
		SubjectCode:  "Zoë & 007",
		Site:         schema.WristLeft,
		RateHz:       100,
		RangeG:       schema.Known(8.0),
		ConfiguredNs: schema.Known(start.Add(-time.Minute).UnixNano()),
	})
	testkit.Near(t, "temperature", got.TemperaturesC[0], decodetest.TemperatureC, 0.15)

	file[40]++
	decodetest.Want(t, "set-up time later than the data", open.Must(t, file).Header.ConfiguredNs.Valid, false)

	clear(file[:headerBytes])
	got = open.Must(t, file)
	if len(got.Samples) != 240 || got.Header.RateHz != 100 || !got.Warned("header is damaged") {
		t.Errorf("with no header: %+v, %+v", got.Header, got.Quality)
	}
}

func TestPackedExponents(t *testing.T) {
	want := []schema.Vector{{1.5, -2, 0}, {3.5, -0.5, 1}, {-8, 7.75, 0.25}}
	decodetest.SameSamples(t, open.Must(t, decodetest.Write(t, ax3, want)), want)
}

func TestAX6GyroscopeLayoutAndScaleComeFromEachBlock(t *testing.T) {
	ax6 := devicefile.Setup{
		Format: devicefile.CWA, Layout: devicefile.Gyroscope, RateHz: 50, Start: start.Add(time.Hour),
	}
	file, first := made(t, 3)
	second := decodetest.Samples(200, 2)
	got := open.Must(t, append(file, decodetest.Write(t, ax6, second)[headerBytes:]...))
	decodetest.SameSamples(t, got, append(first, second...))
	decodetest.Want(t, "gaps", got.GapsSince(start), "restart 3.6-3600.0")
}

func TestMagnetometerLayout(t *testing.T) {
	file, _ := made(t, 1)
	edit(file, 0, func(b []byte) {
		b[19], b[25], b[28] = 3<<5, 0x92, 2
		copy(b[30+6:], []byte{0, 8, 0, 0xFC, 0, 0})
		copy(b[30+18+6:], []byte{0, 0, 0, 0, 0, 2})
	})
	decodetest.SameSamples(t, open.Must(t, file), []schema.Vector{{1, -0.5, 0}, {0, 0, 0.25}})
}

func TestPrototypeBlocksHaveARateAndNoChecksum(t *testing.T) {
	setup := ax3
	setup.RateHz, setup.TrueRateHz = 50, 60 // So that each block starts on a whole second.
	samples := decodetest.Samples(600, 1)
	file := decodetest.Write(t, setup, samples)
	for i := range 5 {
		b := blockAt(file, i)
		b[24], b[26], b[27] = 0, 60, 0
	}
	got := open.Must(t, file)
	decodetest.SameSamples(t, got, samples)
	testkit.Near(t, "times", got.WorstTimeS(start.Add(2*time.Second), 60), 0, 1e-6)
}

func TestBlocksDatedDayZeroAreDroppedWithOneSummary(t *testing.T) {
	file, samples := made(t, 100)
	redate(file, 20, 30, -6*day)
	got := open.Must(t, file)
	decodetest.SameSamples(t, got, without(samples, 20, 30))
	decodetest.Want(t, "gaps", got.GapsSince(start), "damage 24.0-36.0")
	if want := []string{
		"Skipped 10 of 100 blocks as damaged: about 12.0 seconds lost, 1.8 minutes read.",
	}; !slices.Equal(
		got.Quality.Warnings,
		want,
	) {
		t.Errorf("warnings %q, want %q", got.Quality.Warnings, want)
	}
}

func TestPluggingInDuringWearStartsANewRun(t *testing.T) {
	before := decodetest.Samples(1000, 1)
	after := decodetest.Samples(1200, 2)
	got := open.Must(t, decodetest.Write(t, ax3, before, after))
	decodetest.SameSamples(t, got, append(before, after...))
	decodetest.Want(t, "runs", got.Runs, 2)
	decodetest.Want(t, "gaps", got.GapsSince(start), "restart 10.0-110.0")
}

func TestUnreadableStretchIsSkippedAndTheRestIsRead(t *testing.T) {
	for name, spoil := range map[string]func(file []byte, i int){
		"checksum":       func(file []byte, i int) { blockAt(file, i)[100]++ },
		"zeros":          func(file []byte, i int) { clear(blockAt(file, i)) },
		"too many":       func(file []byte, i int) { edit(file, i, func(b []byte) { b[28] = 121 }) },
		"unknown layout": func(file []byte, i int) { edit(file, i, func(b []byte) { b[25] = 0x31 }) },
		"no rate":        func(file []byte, i int) { edit(file, i, func(b []byte) { b[24] = 0 }) },
		"hour 25":        func(file []byte, i int) { redate(file, i, i+1, 16*hour) },
	} {
		t.Run(name, func(t *testing.T) {
			file, samples := made(t, 400)
			for i := 50; i < 350; i++ {
				spoil(file, i)
			}
			got := open.Must(t, file)
			decodetest.SameSamples(t, got, without(samples, 50, 350))
			decodetest.Want(t, "gaps", got.GapsSince(start), "damage 60.0-420.0")
			decodetest.Want(t, "time lost and read",
				got.Warned("300 of 400 blocks as damaged: about 6.0 minutes lost, 2.0 minutes read"), true)
		})
	}
}

func TestWrongDatesCostOnlyTheirOwnBlocks(t *testing.T) {
	for name, c := range map[string]struct{ from, to, step int }{
		"one block decades ahead":       {100, 101, 30 * year},
		"first block decades ahead":     {0, 1, 30 * year},
		"first block decades behind":    {0, 1, -24 * year},
		"last block decades ahead":      {299, 300, 30 * year},
		"most blocks decades ahead":     {60, 300, 30 * year},
		"clock reset for most of it":    {60, 300, -24 * year},
		"clock set back for most of it": {20, 300, -5 * day},
		"clock set only after a while":  {0, 60, -24 * year},
		"one block an hour ahead":       {100, 101, hour},
		"one block an hour behind":      {100, 101, -hour},
		"a stretch days ahead":          {50, 110, 20 * day},
		"first block an hour ahead":     {0, 1, hour},
		"first block days behind":       {0, 1, -5 * day},
		"second block days behind":      {1, 2, -5 * day},
		"second block days ahead":       {1, 2, 5 * day},
		"last block days ahead":         {299, 300, 20 * day},
		"last block but one days ahead": {298, 299, 20 * day},
	} {
		t.Run(name, func(t *testing.T) {
			file, samples := made(t, 300)
			redate(file, c.from, c.to, c.step)
			got := open.Must(t, file)
			decodetest.SameSamples(t, got, without(samples, c.from, c.to))
			decodetest.Want(t, "blocks counted", got.Quality.Damaged+got.Quality.Backdated, int64(c.to-c.from))
			decodetest.Want(t, "warned", got.Warned("dated"), true)
		})
	}
}

func TestARealJumpIsKept(t *testing.T) {
	file, samples := made(t, 100)
	redate(file, 90, 100, 20*day)
	got := open.Must(t, file)
	decodetest.SameSamples(t, got, samples)
	decodetest.Want(t, "gaps", got.GapsSince(start), "unknown 108.0-1728108.0")
}

func TestRepeatedBlocksAreKeptOnce(t *testing.T) {
	file, samples := made(t, 40)
	at := func(i int) int { return headerBytes + i*blockBytes }
	got := open.Must(t, slices.Concat(file[:at(10)], file[at(9):at(30)], file[at(20):]))
	decodetest.SameSamples(t, got, samples)
	decodetest.Want(t, "duplicates", got.Quality.Duplicates, 11)
	decodetest.Want(t, "gaps", got.GapsSince(start), "")
}

func TestACutFileKeepsItsWholeBlocks(t *testing.T) {
	file, samples := made(t, 10)
	got := open.Must(t, file[:len(file)-100])
	decodetest.SameSamples(t, got, samples[:9*120])
	decodetest.Want(t, "truncated", got.Quality.Truncated && got.Warned("ends before it should"), true)
}

func TestRefusals(t *testing.T) {
	file, _ := made(t, 2)
	open.Refuses(t, "text", []byte("MD thesis notes"), refusal.ErrForeign)
	open.Refuses(t, "half a header", file[:600], refusal.ErrCut)
	open.Refuses(t, "only a header", file[:headerBytes], refusal.ErrNoSamples)
	clear(file[headerBytes:])
	open.Refuses(t, "no good block", file, refusal.ErrDamaged)
}

func TestReadSizeChangesNothing(t *testing.T) {
	file, _ := made(t, 60)
	blockAt(file, 7)[40]++
	open.InAnyChunks(t, file[:len(file)-3], func(d schema.Decoder, n int) { d.(*decoder).chunkBytes = n })
}

func FuzzDecode(f *testing.F) {
	file, _ := made(f, 6)
	f.Add(file, true)
	f.Add(decodetest.Write(f,
		devicefile.Setup{Format: devicefile.CWA, Layout: devicefile.Gyroscope, RateHz: 800, WholeSeconds: true},
		decodetest.Samples(100, 1), decodetest.Samples(100, 2)), false)
	f.Fuzz(func(t *testing.T, data []byte, mendChecksums bool) {
		data = slices.Clone(data)
		for i := 0; mendChecksums && headerBytes+(i+1)*blockBytes <= len(data); i++ {
			edit(data, i, func([]byte) {})
		}
		open.Survives(t, data)
	})
}
