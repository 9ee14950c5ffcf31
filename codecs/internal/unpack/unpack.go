// Package unpack holds the inner loops of the decoders: checksums, and stored
// samples to vectors in g.
//
// Each function lets a vector kernel take as much of its input as it can, and
// does the rest in plain Go. The two give identical results.
package unpack

import (
	"encoding/binary"

	"github.com/actibeam/actibeam/schema"
)

//go:generate go run ../../../internal/asmgen/codecs -out kernels_amd64.s -stubs kernels_amd64.go -pkg unpack

// Sum16 adds up little-endian 16-bit words, modulo 65536.
func Sum16(data []byte) uint16 {
	sum, done := sum16Vector(data)
	// Alternate words are added in the two halves of a 64-bit sum, which leaves room for their carries.
	const alternate = 0x0000FFFF0000FFFF
	for data = data[done:]; len(data) >= 16; data = data[16:] {
		a := binary.LittleEndian.Uint64(data)
		b := binary.LittleEndian.Uint64(data[8:])
		halves := a&alternate + a>>16&alternate + b&alternate + b>>16&alternate
		sum += uint16(halves) + uint16(halves>>32)
	}
	for ; len(data) >= 2; data = data[2:] {
		sum += binary.LittleEndian.Uint16(data)
	}
	return sum
}

// XOR combines all the bytes by exclusive or.
func XOR(data []byte) byte {
	x, done := xorVector(data)
	for data = data[done:]; len(data) >= 8; data = data[8:] {
		x ^= binary.LittleEndian.Uint64(data)
	}
	for _, b := range data {
		x ^= uint64(b)
	}
	x ^= x >> 32
	x ^= x >> 16
	return byte(x ^ x>>8)
}

// packed10G holds the value in g of each exponent and signed 10-bit field.
var packed10G = func() (table [4][1024]float64) {
	for exponent := range table {
		for field := range table[exponent] {
			table[exponent][field] = float64(int32(field)<<22>>22<<exponent) / 256
		}
	}
	return table
}()

// Packed10 fills dst from Axivity's 32-bit words: x, y and z in ten bits each
// from the lowest, then a two-bit exponent, at 256 units per g.
func Packed10(dst []schema.Vector, src []byte) {
	src = src[:4*len(dst)]
	done := packed10Vector(dst, src)
	dst, src = dst[done:], src[4*done:]
	for i := 0; i < len(dst) && len(src) >= 4; i, src = i+1, src[4:] {
		word := binary.LittleEndian.Uint32(src)
		g, v := &packed10G[word>>30], &dst[i]
		v[0] = g[word&1023]
		v[1] = g[word>>10&1023]
		v[2] = g[word>>20&1023]
		v[3] = 0
	}
}

// Int16 fills dst from little-endian x, y and z that start every stride bytes.
func Int16(dst []schema.Vector, src []byte, stride int, gPerUnit float64) {
	for i := int16Vector(dst, src, stride, gPerUnit); i < len(dst); i++ {
		s := (*[6]byte)(src[i*stride:])
		v := &dst[i]
		v[0] = float64(int16(binary.LittleEndian.Uint16(s[0:]))) * gPerUnit
		v[1] = float64(int16(binary.LittleEndian.Uint16(s[2:]))) * gPerUnit
		v[2] = float64(int16(binary.LittleEndian.Uint16(s[4:]))) * gPerUnit
		v[3] = 0
	}
}

// Order is the order in which the axes are stored. Its value is the place of x.
type Order int

// The orders.
const (
	XYZ Order = iota
	YXZ
)

// Bits12 fills dst from a stream of signed 12-bit values, most significant bit first.
func Bits12(dst []schema.Vector, src []byte, order Order, gPerUnit float64) {
	done := bits12Vector(dst, src, order, gPerUnit)
	dst, src = dst[done:], src[done/2*9:]
	x, y := order&1, ^order&1
	set := func(v *schema.Vector, top36 int64) {
		v[x] = float64(top36>>52) * gPerUnit
		v[y] = float64(top36<<12>>52) * gPerUnit
		v[2] = float64(top36<<24>>52) * gPerUnit
		v[3] = 0
	}
	for ; len(dst) >= 2; dst, src = dst[2:], src[9:] {
		pair := (*[9]byte)(src)
		set(&dst[0], int64(binary.BigEndian.Uint64(pair[:])))
		set(&dst[1], int64(binary.BigEndian.Uint64(pair[1:]))<<28)
	}
	if len(dst) == 1 {
		set(&dst[0], int64(binary.BigEndian.Uint32(src))<<32|int64(src[4])<<24)
	}
}

// HexDigits is the length of a GENEActiv sample.
const HexDigits = 12

// nibble holds the value of each hexadecimal digit, and -1 for other bytes.
var nibble = func() (table [256]int32) {
	for c := range table {
		table[c] = -1
	}
	for value := range int32(16) {
		table["0123456789abcdef"[value]] = value
		table["0123456789ABCDEF"[value]] = value
	}
	return table
}()

// Affine turns a stored value into g: raw × Scale + Bias. The fourth elements are 0.
type Affine struct{ Scale, Bias schema.Vector }

// Hex12 fills dst from GENEActiv's samples: three hexadecimal digits each of x,
// y, z and light. It reports whether all were digits; if not, dst is of no use.
func Hex12(dst []schema.Vector, src []byte, toG *Affine) bool {
	done, ok := hex12Vector(dst, src, toG)
	var all int32
	for i := done; i < len(dst); i++ {
		s := (*[HexDigits]byte)(src[i*HexDigits:])
		v := &dst[i]
		x := nibble[s[0]]<<8 | nibble[s[1]]<<4 | nibble[s[2]]
		y := nibble[s[3]]<<8 | nibble[s[4]]<<4 | nibble[s[5]]
		z := nibble[s[6]]<<8 | nibble[s[7]]<<4 | nibble[s[8]]
		all |= x | y | z | nibble[s[9]] | nibble[s[10]] | nibble[s[11]]
		// The conversions round each product, so that no processor fuses it with the sum.
		v[0] = float64(float64(x<<20>>20)*toG.Scale[0]) + toG.Bias[0]
		v[1] = float64(float64(y<<20>>20)*toG.Scale[1]) + toG.Bias[1]
		v[2] = float64(float64(z<<20>>20)*toG.Scale[2]) + toG.Bias[2]
		v[3] = 0
	}
	return ok && all >= 0
}
