package actigraph

import (
	"archive/zip"
	"bytes"
	"slices"
	"testing"

	"github.com/actibeam/actibeam/codecs/internal/decodetest"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/schema"
)

func TestRepeatedRecordsAndManyFailedChecksumsAreCounted(t *testing.T) {
	log := slices.Concat(seconds(0, 10), seconds(9, 20), seconds(15, 30), spoilt(seconds(30, 130)))
	for second := 130; second < 330; second += 2 {
		log = slices.Concat(log, seconds(second, second+1), spoilt(seconds(second+1, second+2)))
	}
	got := open.Must(t, gt3x(t, "", log))
	wantSeconds(t, got, 130)
	decodetest.Want(t, "duplicates", got.Quality.Duplicates, 6)
	decodetest.Want(t, "damaged", got.Quality.Damaged, 200)
	decodetest.Want(t, "records", got.Quality.Units, 336)
}

func TestAFailedChecksumIsNotTheEndOfTheFile(t *testing.T) {
	for i := range secondBytes {
		log := seconds(0, 12)
		log[5*secondBytes+i] ^= 0x1E
		got := open.Must(t, gt3x(t, "", log))
		wantSeconds(t, got, 11)
		if gaps := got.GapsSince(start); gaps != "damage 5.0-6.0" || got.Quality.Damaged != 1 || got.Quality.Truncated {
			t.Fatalf("byte %d: %s, %+v", i, gaps, got.Quality)
		}
	}
}

func TestADamagedLengthThatPassesTheChecksumSwallowsNothing(t *testing.T) {
	swallower := rec(77, 3, seconds(4, 20)[:15*secondBytes+50]...)
	log := slices.Concat(seconds(0, 3), swallower[:headBytes], seconds(4, 30))
	log[3*secondBytes+2] ^= swallower[len(swallower)-1] ^ log[3*secondBytes+len(swallower)-1]
	got := open.Must(t, gt3x(t, "", log))
	wantSeconds(t, got, 29)
	decodetest.Want(t, "gaps", got.GapsSince(start), "damage 3.0-4.0")
}

func TestPaddingAndUnknownRecordsAreHarmless(t *testing.T) {
	got := open.Must(t, gt3x(t, "", seconds(0, 3), make([]byte, 700), rec(200, 3, make([]byte, 60000)...),
		seconds(3, 6), make([]byte, 9)))
	wantSeconds(t, got, 6)
	decodetest.Want(t, "runs", got.Runs, 1)
	decodetest.Want(t, "warnings", len(got.Quality.Warnings), 0)
}

func TestAWrongDateCostsOnlyItsOwnRecord(t *testing.T) {
	for _, wrong := range []int{-9000 * day, -3 * day, 70, 3600, 100 * day, 9000 * day} {
		for _, at := range []int{0, 1, 30, 58} {
			got := open.Must(t, gt3x(t, "", sleepEnabled(), seconds(0, at), seconds(wrong, wrong+1), seconds(at+1, 60)))
			wantSeconds(t, got, 59)
			q := got.Quality
			if q.Damaged+q.Backdated != 1 || len(got.Gaps) != 1 || got.Gaps[0].Cause == schema.GapIdleSleep {
				t.Errorf("record %d dated %d: %s, %+v", at, wrong, got.GapsSince(start), q)
			}
		}
	}
}

func TestAClockSetBackKeepsTimeIncreasing(t *testing.T) {
	again := rec(activity2Record, 8, bytes.Repeat([]byte{7}, 180)...)
	got := open.Must(t, gt3x(t, "", seconds(0, 10), again, seconds(10, 20)))
	wantSeconds(t, got, 20)
	decodetest.Want(t, "backdated", got.Quality.Backdated, 1)
}

func TestRecordsOfTheWrongLength(t *testing.T) {
	long := rec(activity2Record, 3, bytes.Repeat([]byte{7}, 186)...)
	short := rec(activity2Record, 4, bytes.Repeat([]byte{7}, 90)...)
	got := open.Must(t, gt3x(t, "", seconds(0, 3), long, short, seconds(5, 7)))
	decodetest.Want(t, "gaps", got.GapsSince(start), "damage 3.0-4.0, unknown 4.5-5.0")
}

func TestArchiveTooDamagedToOpenIsRefusedByName(t *testing.T) {
	file := gt3x(t, "", seconds(0, 10))
	with := func(entries map[string][]byte) []byte { return zipped(t, zip.Deflate, entries) }
	info := []byte(usualInfo)
	open.Refuses(t, "a cut download", file[:len(file)-200], refusal.ErrCut)
	open.Refuses(t, "a changed info.txt", bytes.Replace(file, []byte("Rate: 30"), []byte("Rate: 80"), 1),
		refusal.ErrDamaged)
	open.Refuses(t, "no info.txt", with(map[string][]byte{logName: seconds(0, 1)}), refusal.ErrDamaged)
	open.Refuses(t, "no rate", gt3x(t, "Sample Rate: 0", seconds(0, 1)), refusal.ErrDamaged)
	open.Refuses(t, "no scale", gt3x(t, "Serial Number: CPW1\nAcceleration Scale: 1", seconds(0, 1)),
		refusal.ErrDamaged)
	open.Refuses(t, "no good record", gt3x(t, "", spoilt(seconds(0, 5))), refusal.ErrDamaged)
	open.Refuses(t, "no samples", gt3x(t, "", battery(0), usb(1)), refusal.ErrNoSamples)
	open.Refuses(t, "no log", with(map[string][]byte{infoName: info}), refusal.ErrNoSamples)
	open.Refuses(t, "only epochs", gt3x(t, "", rec(epochRecord, 0, 1, 2)), refusal.ErrNotRaw)
	open.Refuses(t, "a workbook", with(map[string][]byte{"xl/workbook.xml": info}), refusal.ErrForeign)
	open.Refuses(t, "two recordings", with(map[string][]byte{"a/info.txt": info, "a/log.bin": nil, "b/log.bin": nil}),
		refusal.ErrForeign)
}

func TestLimits(t *testing.T) {
	open.Refuses(t, "rate", gt3x(t, "Sample Rate: 2000000000", seconds(0, 1)), refusal.ErrLimit)
	var years []byte
	for second := 0; second < 900*day; second += 30 * day {
		years = append(years, seconds(second, second+9)...)
	}
	open.Refuses(t, "span", gt3x(t, "", years), refusal.ErrLimit)

	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	info, _ := archive.Create(infoName)
	_, _ = info.Write([]byte(usualInfo))
	_, _ = archive.CreateRaw(&zip.FileHeader{Name: logName, Method: zip.Deflate, UncompressedSize64: 1 << 40})
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	open.Refuses(t, "zip bomb", bomb.Bytes(), refusal.ErrLimit)
}

func TestReadSizeChangesNothing(t *testing.T) {
	file := gt3x(t, "", seconds(0, 30), make([]byte, 300), spoilt(seconds(30, 33)), seconds(33, 50), asleep(50),
		seconds(90, 99)[:999])
	open.InAnyChunks(t, file, func(d schema.Decoder, n int) { d.(*decoder).chunkBytes = n })
}

func FuzzArchive(f *testing.F) {
	f.Add(gt3x(f, "", seconds(0, 2)))
	f.Add(zipped(f, zip.Deflate,
		map[string][]byte{infoName: []byte(usualInfo), streamName: bytes.Repeat([]byte{1, 2, 3, 4}, 99)}))
	f.Fuzz(func(t *testing.T, data []byte) { open.Survives(t, data) })
}

// FuzzEntries gets past the archive's checksums, and with its last argument past those of the records.
func FuzzEntries(f *testing.F) {
	log := slices.Concat(sleepEnabled(),
		rec(metadataRecord, 0, []byte(`{"MetadataType":"LocalTimeLog","UsedUtc":true}`)...),
		seconds(1, 3), asleep(3), awake(9), rec(temperatureRecord, 9, 1, 9, 0), seconds(9, 11), usb(12))
	f.Add([]byte(usualInfo+dated("Last Sample Time", 99)), log, []byte("{}"), true)
	f.Add([]byte(usualInfo), log, []byte(insightCalibration), false)
	f.Fuzz(func(t *testing.T, info, log, calibration []byte, mendChecksums bool) {
		log = slices.Clone(log)
		for rest := log; mendChecksums && len(rest) >= overheadBytes; {
			size := min(overheadBytes+int(rest[6])+int(rest[7])<<8, len(rest))
			rest[size-1] = 0xFF
			for _, b := range rest[:size-1] {
				rest[size-1] ^= b
			}
			rest = rest[size:]
		}
		for _, name := range []string{logName, streamName} {
			open.Survives(t, zipped(t, zip.Store, map[string][]byte{
				infoName:        info,
				name:            log,
				calibrationName: calibration,
				thermometerName: calibration,
			}))
		}
	})
}
