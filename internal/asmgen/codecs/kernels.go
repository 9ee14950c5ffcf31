package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// fold combines the two halves of v, and so on down to the low width bytes, which it returns.
func fold(v reg.VecVirtual, width uint8, combine func(a, b, to operand.Op)) reg.GPVirtual {
	upper := build.XMM()
	result := build.GP64()
	build.VEXTRACTI128(operand.U8(1), v, upper)
	combine(upper, v.AsX(), v.AsX())
	for bytes := uint8(8); bytes >= width; bytes /= 2 {
		build.VPSRLDQ(operand.U8(bytes), v.AsX(), upper)
		combine(upper, v.AsX(), v.AsX())
	}
	build.VMOVQ(v.AsX(), result)
	return result
}

func sum16() {
	begin("sum16AVX2", "func(src *byte, n int) uint16", "adds up the words of 64 bytes a step.")
	src := pointer("src")
	a := zero()
	b := zero()
	loop(func() {
		build.VPADDW(src, a, a)
		build.VPADDW(src.Offset(32), b, b)
		advance(src, 64)
	})
	build.VPADDW(b, a, a)
	build.Store(fold(a, 2, func(a, b, to operand.Op) { build.VPADDW(a, b, to) }).As16(), build.ReturnIndex(0))
	end()
}

func xor() {
	begin("xorAVX2", "func(src *byte, n int) uint64", "combines 32 bytes a step into eight.")
	src := pointer("src")
	x := zero()
	loop(func() {
		build.VPXOR(src, x, x)
		advance(src, 32)
	})
	build.Store(fold(x, 8, build.VPXOR), build.ReturnIndex(0))
	end()
}

// packed10 needs no shift, conversion or product. Each field stays where it is, in the
// mantissa of a float64 whose exponent gives the field's lowest bit its worth in g.
// Flipping the field's sign bit and subtracting the same constant leaves its signed value.
func packed10() {
	begin("packed10AVX2", "func(dst *float64, src *byte, n int)", "unpacks four samples a step.")
	dst := pointer("dst")
	src := pointer("src")
	fields := lanes("fields", 0x3FF, 0, 0x3FF<<10, 0, 0x3FF<<20, 0, 0, 0)
	constants := build.GLOBL("byExponent", build.RODATA|build.NOPTR)
	for exponent := range 4 {
		for axis := range 3 {
			build.DATA(32*exponent+8*axis, operand.U64(fieldConstant(axis, exponent)))
		}
		build.DATA(32*exponent+24, operand.U64(0))
	}
	table := build.GP64()
	build.LEAQ(constants, table)
	exponents := lanes("exponents", 3<<30)
	smallest := load(constants)
	sample := func(i int, constant reg.VecVirtual) {
		v := build.YMM()
		build.VPBROADCASTD(src.Offset(4*i), v)
		build.VPAND(fields, v, v)
		build.VPXOR(constant, v, v)
		build.VSUBPD(constant, v, v)
		build.VMOVUPD(v, dst.Offset(32*i))
	}
	loop(func() {
		build.Comment("Nearly all samples are within 2 g, and so have an exponent of 0")
		build.VPTEST(src, exponents.AsX())
		build.JZ(operand.LabelRef("small"))
		for i := range 4 {
			row := build.GP64()
			build.MOVL(src.Offset(4*i), row.As32())
			build.SHRL(operand.U8(30), row.As32())
			build.SHLL(operand.U8(5), row.As32())
			sample(i, load(operand.Mem{Base: table, Index: row, Scale: 1}))
		}
		build.JMP(operand.LabelRef("next"))
		build.Label("small")
		for i := range 4 {
			sample(i, smallest)
		}
		build.Label("next")
		advance(src, 16)
		advance(dst, 128)
	})
	end()
}

// fieldConstant is the float64 that [packed10] joins to the field of an axis, and then subtracts.
func fieldConstant(axis, exponent int) uint64 {
	lowestBit := 10 * axis
	return math.Float64bits(math.Ldexp(1, 52-lowestBit+exponent-8)) | 0x200<<lowestBit
}

func int16s() {
	begin("int16AVX2", "func(dst *float64, src *byte, n, stride int, gPerUnit float64)",
		"unpacks one sample a step, reading eight bytes.")
	dst := pointer("dst")
	src := pointer("src")
	scale := broadcast("gPerUnit")
	stride := build.Load(build.Param("stride"), build.GP64())
	axes := lanes("threeAxes", math.MaxUint32, math.MaxUint32, math.MaxUint32, 0)
	loop(func() {
		v := build.XMM()
		build.VPMOVSXWD(src, v)
		build.VPAND(axes.AsX(), v, v)
		store(dst, v, scale, nil)
		build.ADDQ(stride, src.Base)
		advance(dst, 32)
	})
	end()
}

func bits12() {
	begin("bits12AVX2", "func(dst *float64, src *byte, n int, shuffle, shift *[8]uint32, gPerUnit float64)",
		"unpacks two samples a step, reading 16 bytes.")
	dst := pointer("dst")
	src := pointer("src")
	scale := broadcast("gPerUnit")
	shuffle := load(pointer("shuffle"))
	shift := load(pointer("shift"))
	loop(func() {
		v := build.YMM()
		build.VBROADCASTI128(src, v)
		build.VPSHUFB(shuffle, v, v)
		build.VPSLLVD(shift, v, v)
		build.VPSRAD(operand.U8(20), v, v)
		storePair(dst, v, scale, nil)
		advance(src, 9)
		advance(dst, 64)
	})
	end()
}

func hex12() {
	begin("hex12AVX2", "func(dst *float64, src *byte, n int, scale, bias *float64) uint32",
		"unpacks two samples a step. Every bit of the result is set if it met only hexadecimal digits.")
	dst := pointer("dst")
	src := pointer("src")
	scale := load(pointer("scale"))
	bias := load(pointer("bias"))
	// The second sample is loaded from byte 8, so it starts at byte 4 of its half.
	digitsOfAxes := lanes("digitsOfAxes",
		0x80000102, 0x80030405, 0x80060708, 0x80808080,
		0x80040506, 0x80070809, 0x800A0B0C, 0x80808080)
	pairWeights := lanes("pairWeights", 0x00101001)
	wordWeights := lanes("wordWeights", 0x10000100)
	// A byte is a digit if its halves share a class: bit 0 for 0 to 9, bit 1 for A to F and a to f.
	classOfLow := lanes("classOfLow", 0x03030301, 0x01030303, 0x00000101, 0)
	classOfHigh := lanes("classOfHigh", 0x01000000, 0x00020002, 0, 0)
	letterValue := lanes("letterValue", 0, 0x00090009, 0, 0)
	halfByte := lanes("halfByte", 0x0F0F0F0F)
	leastClass := lanes("anyClass", 0x03030303)
	loop(func() {
		v := build.YMM()
		high := build.YMM()
		class := build.YMM()
		build.VMOVDQU(src, v.AsX())
		build.VINSERTI128(operand.U8(1), src.Offset(8), v, v)
		build.VPSRLW(operand.U8(4), v, high)
		build.VPAND(halfByte, high, high)
		build.VPAND(halfByte, v, v)
		build.VPSHUFB(v, classOfLow, class)
		other := build.YMM()
		build.VPSHUFB(high, classOfHigh, other)
		build.VPAND(other, class, class)
		build.VPMINUB(class, leastClass, leastClass)
		build.VPSHUFB(high, letterValue, high)
		build.VPADDB(high, v, v)
		build.VPSHUFB(digitsOfAxes, v, v)
		build.VPMADDUBSW(pairWeights, v, v)
		build.VPMADDWD(wordWeights, v, v) // The 12-bit value, times 256.
		build.VPSLLD(operand.U8(12), v, v)
		build.VPSRAD(operand.U8(20), v, v)
		storePair(dst, v, scale, bias)
		advance(src, 24)
		advance(dst, 64)
	})
	digits := build.GP32()
	build.VPCMPGTB(zero(), leastClass, leastClass)
	build.VPMOVMSKB(leastClass, digits)
	build.Store(digits, build.ReturnIndex(0))
	end()
}
