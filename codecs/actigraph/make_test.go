package actigraph

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/actibeam/actibeam/codecs/internal/decodetest"
)

var (
	open  = decodetest.Opener(Open)
	start = decodetest.Start
)

const (
	testRate = 30
	// secondBytes is the size of a record made by seconds.
	secondBytes = overheadBytes + 6*testRate
	day         = 86400
)

// rec makes a record dated some seconds after the start.
func rec(kind byte, second int, payload ...byte) []byte {
	r := binary.LittleEndian.AppendUint32([]byte{separator, kind}, uint32(start.Unix()+int64(second)))
	r = append(binary.LittleEndian.AppendUint16(r, uint16(len(payload))), payload...)
	check := byte(0xFF)
	for _, b := range r {
		check ^= b
	}
	return append(r, check)
}

// seconds makes records of samples, in which x counts the seconds and y the samples within one.
func seconds(from, to int) []byte {
	var records []byte
	for second := from; second < to; second++ {
		var payload []byte
		for i := range testRate {
			payload = append(payload, byte(second), byte(second>>8), byte(i), 0, 0, 1)
		}
		records = append(records, rec(activity2Record, second, payload...)...)
	}
	return records
}

func spoilt(records []byte) []byte {
	for i := 20; i < len(records); i += secondBytes {
		records[i] ^= 0x55
	}
	return records
}

func asleep(second int) []byte  { return rec(eventRecord, second, 8) }
func awake(second int) []byte   { return rec(eventRecord, second, 9) }
func usb(second int) []byte     { return rec(activity2Record, second, 0x5A) }
func battery(second int) []byte { return rec(2, second, 0, 16) }
func sleepEnabled() []byte      { return rec(parametersRecord, -60, 1, 0, 2, 0, 4, 0, 0, 0) }

// dated makes a line of info.txt.
func dated(key string, second int) string {
	return fmt.Sprintf("%s: %d\r\n", key, (start.Unix()+int64(second))*1e7+621355968000000000)
}

// usualInfo is the start of an info.txt. A later line overrides an earlier one.
var usualInfo = "Serial Number: TAS1H30182785\r\nSample Rate: 30\r\nTimeZone: -04:00:00\r\n" +
	"Subject Name: Ann Example\r\n" + dated("Start Date", 0)

func zipped(t testing.TB, method uint16, entries map[string][]byte) []byte {
	t.Helper()
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		if err == nil {
			_, err = w.Write(entries[name])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func gt3x(t testing.TB, moreInfo string, records ...[]byte) []byte {
	t.Helper()
	return zipped(t, zip.Store,
		map[string][]byte{infoName: []byte(usualInfo + moreInfo), logName: slices.Concat(records...)})
}

// wantSeconds requires the samples of some seconds made by seconds, each at its own time.
func wantSeconds(t *testing.T, got *decodetest.Recording, count int) {
	t.Helper()
	decodetest.Want(t, "samples", len(got.Samples), count*testRate)
	for i, v := range got.Samples {
		elapsedNs := got.TimesNs[i] - start.UnixNano()
		if int16(elapsedNs/1e9) != int16(v[0]*256) || (elapsedNs%1e9+1)*testRate/1e9 != int64(v[1]*256) {
			t.Fatalf("sample %v is at %d ns", v, elapsedNs)
		}
	}
}
