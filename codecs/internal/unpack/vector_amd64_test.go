//go:build !purego

package unpack

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/actibeam/actibeam/schema"
)

// everyWay requires the same result and the same bits in n samples from plain Go, from AVX2
// and, if the processor has it, from AVX-512.
func everyWay[T comparable](t *rapid.T, name string, n int, run func(dst []schema.Vector) T) {
	hasAVX512 := useAVX512
	outcome := func(avx2, avx512 bool) (result T, bits []uint64) {
		useAVX2 = avx2
		useAVX512 = avx512
		defer func() { useAVX2, useAVX512 = true, hasAVX512 }()
		dst := slices.Repeat([]schema.Vector{{9, 9, 9, 9}}, n+1)
		result = run(dst[:n])
		for _, v := range dst {
			for _, x := range v {
				bits = append(bits, math.Float64bits(x))
			}
		}
		return result, bits
	}
	want, wantBits := outcome(false, false)
	for _, avx512 := range []bool{false, hasAVX512} {
		if got, bits := outcome(true, avx512); got != want || !slices.Equal(bits, wantBits) {
			t.Fatalf("%s (AVX-512: %t) gives %v %x, plain Go %v %x", name, avx512, got, bits, want, wantBits)
		}
	}
}

// withoutExponents returns Axivity's words as they are while every sample is within 2 g.
func withoutExponents(words []byte) []byte {
	words = slices.Clone(words)
	for i := 3; i < len(words); i += 4 {
		words[i] &= 0x3F
	}
	return words
}

func TestKernelsMatchPlainGo(t *testing.T) {
	if !useAVX2 {
		t.Skip("AVX2 is not in use")
	}
	toG := &Affine{
		Scale: schema.Vector{100.0 / 25448, 100.0 / 25438, 100.0 / 25060},
		Bias:  schema.Vector{0.01, -0.02, 0.03},
	}
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 40).Draw(t, "samples")
		src := rapid.SliceOfN(rapid.Byte(), 18*n+1, 18*n+20).Draw(t, "bytes")
		digits := rapid.SliceOfN(rapid.SampledFrom([]byte("0123456789ABCDEFabcdef")), 12*n, 12*n).Draw(t, "digits")
		stride := 6 * rapid.IntRange(1, 3).Draw(t, "sensors")
		order := Order(rapid.IntRange(0, 1).Draw(t, "order"))
		everyWay(t, "Sum16", 0, func([]schema.Vector) uint16 { return Sum16(src) })
		everyWay(t, "XOR", 0, func([]schema.Vector) byte { return XOR(src) })
		everyWay(t, "Hex12", n, func(dst []schema.Vector) bool { return Hex12(dst, digits, toG) })
		for name, unpack := range map[string]func(dst []schema.Vector){
			"Packed10":            func(dst []schema.Vector) { Packed10(dst, src) },
			"Packed10 within 2 g": func(dst []schema.Vector) { Packed10(dst, withoutExponents(src)) },
			"Int16":               func(dst []schema.Vector) { Int16(dst, src[:n*stride], stride, 1.0/341) },
			"Bits12":              func(dst []schema.Vector) { Bits12(dst, src[:(9*n+1)/2], order, 1.0/341) },
		} {
			everyWay(t, name, n, func(dst []schema.Vector) bool {
				unpack(dst)
				return true
			})
		}
	})
}
