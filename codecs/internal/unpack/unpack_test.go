package unpack

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/schema"
)

// The bytes and values below are from real files, repeated so that the vector kernels take part.

func TestPacked10(t *testing.T) {
	got := make([]schema.Vector, 9)
	Packed10(got, bytes.Repeat([]byte{0x15, 0xFC, 0xD0, 0x80}, 9))
	if want := slices.Repeat([]schema.Vector{{0.328125, 0.984375, 0.203125}}, 9); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBits12(t *testing.T) {
	got := make([]schema.Vector, 7)
	Bits12(got, bytes.Repeat([]byte{0x00, 0x0F, 0xFE, 0xF0, 0xCF, 0xFD, 0xFF, 0xDF, 0x0C}, 4)[:32], YXZ, 1)
	if want := slices.Repeat([]schema.Vector{{-2, 0, -244}, {-3, -3, -244}}, 4)[:7]; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestHex12ReadsTheLowestCodeAsNegative(t *testing.T) {
	got := make([]schema.Vector, 3)
	ok := Hex12(got, []byte("FFBEFE00F03C8007ff000000800800800000"), &Affine{Scale: schema.Vector{1, 1, 1}})
	if want := []schema.Vector{{-5, -258, 15}, {-2048, 2047, 0}, {-2048, -2048, -2048}}; !ok ||
		!slices.Equal(got, want) {
		t.Errorf("got %v, %v, want %v", got, ok, want)
	}
}

func TestHex12RefusesEveryOtherByteAtEveryPlace(t *testing.T) {
	dst := make([]schema.Vector, 5)
	for place := range len(dst) * HexDigits {
		for c := range 256 {
			src := bytes.Repeat([]byte("7"), len(dst)*HexDigits)
			src[place] = byte(c)
			if want := strings.IndexByte("0123456789abcdefABCDEF", byte(c)) >= 0; Hex12(dst, src, &Affine{}) != want {
				t.Fatalf("byte %#x at %d: want %v", c, place, want)
			}
		}
	}
}
