//go:build !purego

package unpack

import (
	"golang.org/x/sys/cpu"

	"github.com/actibeam/actibeam/schema"
)

// Each function here gives its kernel as many whole steps as it can take without
// reading past the end of src, and returns how many bytes or samples that was.

var (
	useAVX2 = cpu.X86.HasAVX2
	// The processors that lack VBMI2 are the early ones, which slow their clocks for AVX-512.
	useAVX512 = useAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512VBMI2
)

// steps is how many loads of width bytes, stride apart, lie within src, up to most.
func steps(src []byte, width, stride, most int) int {
	switch {
	case !useAVX2 || len(src) < width:
		return 0
	case (most-1)*stride+width <= len(src):
		return most
	}
	return (len(src)-width)/stride + 1
}

func sum16Vector(data []byte) (sum uint16, done int) {
	n := steps(data, 64, 64, len(data)/64)
	if n == 0 {
		return 0, 0
	}
	return sum16AVX2(&data[0], n), 64 * n
}

func xorVector(data []byte) (x uint64, done int) {
	n := steps(data, 32, 32, len(data)/32)
	if n == 0 {
		return 0, 0
	}
	return xorAVX2(&data[0], n), 32 * n
}

func packed10Vector(dst []schema.Vector, src []byte) int {
	if n := steps(src, 32, 32, len(dst)/8); useAVX512 && n > 0 {
		packed10AVX512(&dst[0][0], &src[0], n)
		return 8 * n
	}
	n := steps(src, 16, 16, len(dst)/4)
	if n > 0 {
		packed10AVX2(&dst[0][0], &src[0], n)
	}
	return 4 * n
}

func int16Vector(dst []schema.Vector, src []byte, stride int, gPerUnit float64) int {
	n := steps(src, 8, stride, len(dst))
	if n > 0 {
		int16AVX2(&dst[0][0], &src[0], n, stride, gPerUnit)
	}
	return n
}

// bits12Shuffle moves the two bytes that hold each axis of two samples to the top
// of a 32-bit lane, and bits12Shift then drops the half byte of its neighbour.
var (
	bits12Shuffle = [2][8]uint32{
		XYZ: {0x00018080, 0x01028080, 0x03048080, 0x80808080, 0x04058080, 0x06078080, 0x07088080, 0x80808080},
		YXZ: {0x01028080, 0x00018080, 0x03048080, 0x80808080, 0x06078080, 0x04058080, 0x07088080, 0x80808080},
	}
	bits12Shift = [2][8]uint32{XYZ: {0, 4, 0, 0, 4, 0, 4, 0}, YXZ: {4, 0, 0, 0, 0, 4, 4, 0}}
)

func bits12Vector(dst []schema.Vector, src []byte, order Order, gPerUnit float64) int {
	n := steps(src, 16, 9, len(dst)/2)
	if n > 0 {
		bits12AVX2(&dst[0][0], &src[0], n, &bits12Shuffle[order], &bits12Shift[order], gPerUnit)
	}
	return 2 * n
}

func hex12Vector(dst []schema.Vector, src []byte, toG *Affine) (done int, ok bool) {
	n := steps(src, 2*HexDigits, 2*HexDigits, len(dst)/2)
	if n == 0 {
		return 0, true
	}
	return 2 * n, hex12AVX2(&dst[0][0], &src[0], n, &toG.Scale[0], &toG.Bias[0]) == 1<<32-1
}
