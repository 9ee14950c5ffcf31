package text_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/actibeam/actibeam/codecs/table/text"
)

func Example() {
	decoded, err := io.ReadAll(text.NewReader(strings.NewReader("Zo\xeb\rJos\xe9\r"), ""))
	fmt.Printf("%q %v\n", decoded, err)
	// Output: "Zoë\nJosé\n" <nil>
}

func TestEncodings(t *testing.T) {
	for _, c := range []struct{ name, codePage, saved, want string }{
		{"UTF-8 with a mark", "", "\xef\xbb\xbfZoë\r\n", "Zoë\r\n"},
		{"UTF-16LE", "", "\xff\xfeZ\x00o\x00\xeb\x00", "Zoë"},
		{"UTF-16BE", "", "\xfe\xff\x00Z\x00o\x00\xeb", "Zoë"},
		{"UTF-16 with no mark", "", "Z\x00o\x00\xeb\x00\n\x00", "Zoë\n"},
		{"UTF-32", "", "\xff\xfe\x00\x00Z\x00\x00\x00", "Z"},
		{"two encodings in one file", "", "Zoë,Zo\xeb", "Zoë,Zoë"},
		{"a named code page", "windows-1251", "\xc8\xe2\xe0\xed", "Иван"},
		{"UTF-8 despite a named code page", "windows-1251", "Иван", "Иван"},
	} {
		got, err := io.ReadAll(text.NewReader(iotest.OneByteReader(strings.NewReader(c.saved)), c.codePage))
		if string(got) != c.want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

func TestBlocksSplitNeitherLettersNorLineEnds(t *testing.T) {
	for shift := range 8 {
		saved := strings.Repeat("x", shift) + strings.Repeat("Zoë\r\n", 30_000)
		if got, err := io.ReadAll(text.NewReader(strings.NewReader(saved), "")); string(got) != saved || err != nil {
			t.Fatalf("shifted by %d, the text changed (error %v)", shift, err)
		}
	}
}

type endless struct{ given int }

func (e *endless) Read(p []byte) (int, error) {
	e.given += len(p)
	return copy(p, bytes.Repeat([]byte("x"), len(p))), nil
}

func TestALineWithNoEndIsRefusedEarly(t *testing.T) {
	var source endless
	_, err := io.ReadAll(text.NewReader(&source, ""))
	if !errors.Is(err, text.ErrLongLine) || source.given > 2*text.MaxLineBytes {
		t.Errorf("got %v after %d bytes", err, source.given)
	}
}

func TestAFailedReadIsNotTheEndOfTheFile(t *testing.T) {
	fault := errors.New("disk")
	_, err := io.ReadAll(text.NewReader(io.MultiReader(strings.NewReader("a\nb"), iotest.ErrReader(fault)), ""))
	if !errors.Is(err, fault) {
		t.Errorf("got %v", err)
	}
}

func FuzzReader(f *testing.F) {
	for _, seed := range []string{"a\r\nb\rc", "\xff\xfea\x00\x00\xd8", "Zo\xeb", "\xff\xfe\x00\x00a"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, saved []byte) {
		got, _ := io.ReadAll(text.NewReader(bytes.NewReader(saved), ""))
		if !utf8.Valid(got) || bytes.Count(got, []byte("\r")) != bytes.Count(got, []byte("\r\n")) {
			t.Errorf("%q was read as %q", saved, got)
		}
	})
}
