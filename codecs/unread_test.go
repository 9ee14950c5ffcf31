package codecs_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/codecs"
)

// unreadFiles has made-up files with the marks of other makes, under the words that should name each.
func unreadFiles() map[string][]byte {
	noise := make([]byte, 4096)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	after := func(start string) []byte { return append([]byte(start), noise...) }
	var bare []byte
	for i := range 1000 {
		for _, value := range []int16{int16(i % 50), -1200, 1650} {
			bare = binary.LittleEndian.AppendUint16(bare, uint16(value))
		}
	}
	return map[string][]byte{
		"binary WAV file, such as Axivity's": after("RIFF\x24\x10\x00\x00WAVEfmt "),
		"binary file of a GENEA": after("GENEA\r\nSerial-Number:1\r\n" +
			"Accel-Gains:8192 8192 8192\r\n\r\n"),
		"binary file of a Parmay Matrix":          after(strings.Repeat("\x00", 512) + "MDTC"),
		"binary .xls workbook":                    after("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"),
		"GGIR's .RData":                           after("RDX3\nX\n"),
		"as a Movisens acc.bin":                   bare,
		"description of a Movisens recording":     []byte(`<?xml version="1.0"?><unisens version="2.0"></unisens>`),
		"binary file of a kind that is not read;": noise,
	}
}

func TestAFileOfAnotherMakeIsCalledWhatItIs(t *testing.T) {
	for words, data := range unreadFiles() {
		_, err := codecs.Open(bytes.NewReader(data), int64(len(data)), codecs.Options{})
		if !errors.Is(err, codecs.ErrForeign) || !strings.Contains(err.Error(), words) ||
			strings.Contains(err.Error(), `\x`) {
			t.Errorf("error = %v, want %q", err, words)
		}
	}
}

func FuzzUnreadFiles(f *testing.F) {
	for _, data := range unreadFiles() {
		f.Add(data[:min(len(data), 700)])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		codecs.ColumnNotices(bytes.NewReader(data), int64(len(data)), codecs.Options{})
		decoder, err := codecs.Open(bytes.NewReader(data), int64(len(data)), codecs.Options{})
		if err == nil {
			decoder.Close()
		} else if strings.ContainsRune(err.Error(), 0) {
			t.Errorf("the error repeats the file's bytes: %q", err)
		}
	})
}
