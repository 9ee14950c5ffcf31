package actigraph

import (
	"archive/zip"
	"bytes"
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

func TestRoundTrip(t *testing.T) {
	decodetest.Check(t, func(t *rapid.T) {
		layouts := []devicefile.Layout{devicefile.Usual, devicefile.Wide, devicefile.Insight}
		setup := devicefile.Setup{
			Format:  devicefile.GT3X,
			Layout:  rapid.SampledFrom(layouts).Draw(t, "layout"),
			Start:   time.Unix(rapid.Int64Range(1e9, 4e9).Draw(t, "start"), 0).UTC(),
			RateHz:  float64(rapid.IntRange(30, 256).Draw(t, "rate")),
			Site:    rapid.SampledFrom(schema.AllSites()[:7]).Draw(t, "site"),
			Deflate: rapid.Bool().Draw(t, "deflate"),
		}
		samples := decodetest.Samples(rapid.IntRange(1, 3000).Draw(t, "samples"), rapid.Uint64().Draw(t, "seed"))
		got := open.Must(t, decodetest.Write(t, setup, samples))
		decodetest.SameSamples(t, got, samples)
		worstS := got.WorstTimeS(setup.Start, setup.RateHz)
		if worstS > 1e-6 || got.Runs != 1 || len(got.Gaps)+len(got.Quality.Warnings) > 0 ||
			got.Header.Site != setup.Site {
			t.Fatalf("times up to %g s off, %d runs, %v, %+v, %+v", worstS, got.Runs, got.Gaps, got.Quality, got.Header)
		}
	})
}

func TestUnwornDeviceNeedsNoOtherRecordsAndKeepsNoName(t *testing.T) {
	got := open.Must(t, gt3x(t,
		"Firmware: 1.7.2\nLimb: Wrist\nSide: Left\nDominance: Non-Dominant\nUnexpected Resets: 2", seconds(0, 3)))
	wantSeconds(t, got, 3)
	decodetest.Want(t, "header", got.Header, schema.Header{
		Format:        "gt3x",
		Maker:         schema.ActiGraph,
		Model:         "GT9X Link",
		Serial:        "TAS1H30182785",
		Firmware:      "1.7.2",
		Site:          schema.WristNondominant,
		RateHz:        30,
		RangeG:        schema.Known(8.0),
		ClockOffsetS:  schema.Known(-4 * 3600),
		WearerOffsetS: schema.Known(-4 * 3600),
	})
	decodetest.Want(t, "temperatures", len(got.TemperaturesC), 0)
	decodetest.Want(t, "resets reported", got.Warned("unexpected resets: 2"), true)
}

func TestTimesAreLocalUnlessTheFileDeclaresUTC(t *testing.T) {
	const subject = `{"MetadataType":"SubjectTimeLog","UtcOffset":"05:30:00"}`
	for metadata, wantHours := range map[string][2]float64{
		`{"MetadataType":"LocalTimeLog","UtcOffset":"-04:00:00","JSON":null}`:                    {-4, -4},
		`{"MetadataType":"LocalTimeLog","UtcOffset":"-05:00:00","UsedUtc":true}   `:              {0, -5},
		`{"MetadataType":"LocalTimeLog","JSON":"{\"UsedUtc\":true}"}`:                            {0, -4},
		`{"MetadataType":"LocalTimeLog","UtcOffset":"-05:00:00","UsedUtc":true}` + "|" + subject: {0, 5.5},
	} {
		var log []byte
		for object := range strings.SplitSeq(metadata, "|") {
			log = append(log, rec(metadataRecord, -60, []byte(object)...)...)
		}
		h := open.Must(t, gt3x(t, "", log, seconds(0, 1))).Header
		decodetest.Want(t, metadata,
			[2]float64{float64(h.ClockOffsetS.Or(1)) / 3600, float64(h.WearerOffsetS.Value) / 3600}, wantHours)
	}
}

func TestScaleAndRangeComeFromTheFirstSourceThatHasThem(t *testing.T) {
	scale512 := rec(parametersRecord, -60, 0, 0, 55, 0, 0, 0, 0x40, 0x0A)
	for _, c := range []struct {
		info              string
		first             []byte
		unitsPerG, rangeG float64
	}{
		{"Acceleration Scale: 128", scale512, 512, 8},
		{"Acceleration Scale: 128,0\nAcceleration Max: 16,0", nil, 128, 16},
		{"Serial Number: CLE1", nil, 341, 6},
	} {
		got := open.Must(t, gt3x(t, c.info, c.first, seconds(0, 1)))
		testkit.Near(t, c.info, got.Samples[0][2], 256/c.unitsPerG, 1e-15)
		decodetest.Want(t, "range", got.Header.RangeG.Value, c.rangeG)
	}
}

func TestRotatedAxesOfOneFirmwareAreTurnedBack(t *testing.T) {
	got := open.Must(t, gt3x(t, "Serial Number: MOS2\nFirmware: 1.6.0", seconds(4, 5)))
	decodetest.Want(t, "sample", got.Samples[8], schema.Vector{8.0 / 256, -4.0 / 256, 1})
}

// insightCalibration has the coefficients of a real watch.
const insightCalibration = `{"isCalibrated": false, "calibrationMethod": 2,
	"offsetX_30": 37, "offsetY_30": 13, "offsetZ_30": 46,
"sensitivityXX_30": 24804, "sensitivityYY_30": 26621, "sensitivityZZ_30": 24304,
"sensitivityXY_30": -615, "sensitivityXZ_30": -222, "sensitivityYZ_30": -28}`

func TestCalibrationIsAppliedOnlyIfTheDeviceHasNot(t *testing.T) {
	with := func(from, to string) []byte {
		return zipped(t, zip.Deflate, map[string][]byte{
			infoName: []byte(usualInfo), logName: rec(activity2Record, 0, 0x56, 1, 47, 0, 84, 0),
			calibrationName: []byte(strings.Replace(insightCalibration, from, to, 1)),
		})
	}
	for axis, want := range []float64{1.234432211, 0.158658065, 0.167436019} { // ActiGraph's own values
		testkit.Near(t, "calibrated", open.Must(t, with("", "")).Samples[0][axis], want, 1e-9)
	}
	decodetest.Want(t, "already calibrated", open.Must(t, with("false", "true")).Samples[0][0], 342.0/256)
	open.Refuses(t, "another method", with(`Method": 2`, `Method": 1`), refusal.ErrForeign)
	open.Refuses(t, "another rate", with("XX_30", "XX_32"), refusal.ErrDamaged)
}

func TestTemperature(t *testing.T) {
	got := open.Must(t, zipped(t, zip.Store, map[string][]byte{
		"unzipped/" + infoName: []byte(usualInfo),
		"unzipped/" + logName: slices.Concat(seconds(0, 1), rec(temperatureRecord, 1, 0, 150, 0, 1, 0xF6, 0xFF),
			seconds(1, 2), rec(temperatureRecord, 2, 0, 150, 0), seconds(2, 3)),
		"unzipped/" + thermometerName: []byte(
			`{"isCalibrated": false, "calibrationMethod": 1, "tempLow": 20, "tempHigh": 40,
			"adxlTempLow": -20, "adxlTempHigh": 20, "mcuTempLow": 100, "mcuTempHigh": 200}`),
	}))
	if want := []float64{25, 25, 30}; !slices.Equal(got.TemperaturesC, want) {
		t.Errorf("got %v, want %v", got.TemperaturesC, want)
	}
}

func TestOldLayoutTurnsRepeatsAndZerosIntoGaps(t *testing.T) {
	second := bytes.Repeat([]byte{0x00, 0x0F, 0xFE, 0xF0, 0xCF, 0xFD, 0xFF, 0xDF, 0x0C}, testRate/2)
	repeats := bytes.Repeat([]byte{0xFF, 0xDF, 0xFD, 0xF0, 0xCF, 0xFD, 0xFF, 0xDF, 0x0C}, 10*testRate/2)
	file := zipped(t, zip.Store, map[string][]byte{
		infoName:   []byte(usualInfo + "Serial Number: NEO1"),
		streamName: slices.Concat(second, repeats, second, make([]byte, 5*len(second))),
	})
	got := open.Must(t, file)
	decodetest.Want(t, "gaps", got.GapsSince(start), "idle_sleep 1.0-11.0, zeros 12.0-17.0")
	decodetest.Want(t, "samples", got.Quality.Samples, 2*testRate)
	testkit.Near(t, "x", got.Samples[0][0], -2.0/341, 1e-15)
	open.InAnyChunks(t, file, func(d schema.Decoder, n int) { d.(*decoder).chunkBytes = n })
	open.Refuses(t, "a changed sample", bytes.Replace(file, second[:9], repeats[:9], 1), refusal.ErrDamaged)
}
