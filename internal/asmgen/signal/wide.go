package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo programs read as assembly this way.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
	"github.com/mmcloughlin/avo/reg"
)

// This file has the AVX-512 versions of the loops that gain from 64-byte vectors.

const wideBytes = 64

// wide applies a three-operand instruction as result = a op b; b may be in memory.
func wide(instruction func(...Op), a, b Op) reg.VecVirtual {
	result := ZMM()
	instruction(b, a, result)
	return result
}

func loadWide(from Op) reg.VecVirtual {
	v := ZMM()
	VMOVUPD(from, v)
	return v
}

func zeroWide() reg.VecVirtual {
	v := ZMM()
	VPXORQ(v, v, v)
	return v
}

// broadcastWide fills a register with copies of a number or a vector.
func broadcastWide(instruction func(...Op), from Op) reg.VecVirtual {
	v := ZMM()
	instruction(from, v)
	return v
}

// doubleLanes declares the indices of a permutation of 64-bit elements.
func doubleLanes(name string, indices ...int) Mem {
	address := GLOBL(name, RODATA|NOPTR)
	for i, index := range indices {
		DATA(8*i, U64(index))
	}
	return address
}

// mask returns a mask register with the given bits.
func mask(bits uint32) reg.OpmaskVirtual {
	general := GP32()
	MOVL(U32(bits), general)
	k := K()
	KMOVW(general, k)
	return k
}

// shuffle picks two 16-byte quarters of a, and then two of b.
func shuffle(a, b Op, quarters U8) reg.VecVirtual {
	result := ZMM()
	VSHUFF64X2(quarters, b, a, result)
	return result
}

// The choices of quarters for shuffle.
const (
	evenQuarters = U8(0b10_00_10_00)
	oddQuarters  = U8(0b11_01_11_01)
	lowerHalves  = U8(0b01_00_01_00)
	upperHalves  = U8(0b11_10_11_10)
)

func wideNorms() {
	xAndY := lanes("xAndY", 0, 4, 8, 12, 16, 20, 24, 28, 1, 5, 9, 13, 17, 21, 25, 29)
	onlyZ := lanes("onlyZ", 2, 6, 10, 14, 18, 22, 26, 30, 2, 6, 10, 14, 18, 22, 26, 30)
	function("lengthsAVX512")
	dst := base("dst")
	src := base("src")
	xyOrder := loadWide(xAndY)
	zOrder := loadWide(onlyZ)
	repeat("eight", length("src"), 8, func() {
		first := loadWide(src)
		second := loadWide(src.Offset(wideBytes))
		VMULPS(first, first, first)
		VMULPS(second, second, second)
		z := loadWide(first)
		VPERMT2PS(second, zOrder, z)
		VPERMT2PS(second, xyOrder, first)
		sum := YMM()
		VEXTRACTF32X8(U8(1), first, sum)
		VADDPS(first.AsY(), sum, sum)
		VADDPS(z.AsY(), sum, sum)
		VSQRTPS(sum, sum)
		VCVTPS2PD(sum, z)
		VMOVUPD(z, dst)
		advance(src, 2*wideBytes)
		advance(dst, wideBytes)
	})
	end()
}

func wideScale() {
	function("scaleAVX512")
	dst := base("dst")
	src := base("src")
	gain := broadcastWide(VBROADCASTF64X4, vectorAt(Param("gain")))
	offset := broadcastWide(VBROADCASTF64X4, vectorAt(Param("offset")))
	repeat("four", length("src"), 4, func() {
		for i := range 2 {
			x := loadWide(src.Offset(i * wideBytes))
			VFMADD213PD(offset, gain, x)
			VCVTPD2PS(x, x.AsY())
			VMOVUPS(x.AsY(), at(dst, i))
		}
		advance(src, 2*wideBytes)
		advance(dst, 4*singleBytes)
	})
	end()
}

func widePeak() {
	function("peakAVX512")
	src := base("src")
	noSigns := broadcastWide(VPBROADCASTQ, singlesSignless)
	parts := [4]reg.VecVirtual{zeroWide(), zeroWide(), zeroWide(), zeroWide()}
	vectors := length("src")
	SHRQ(U8(2), vectors)
	unrolled(vectors,
		func(i int) { VPMAXSD(wide(VPANDQ, noSigns, src.Offset(i*wideBytes)), parts[i], parts[i]) },
		func(n int) { advance(src, n*wideBytes) })
	half := halves(VPMAXSD, gathered(VPMAXSD, parts))
	VPMAXSD(upperHalf(half), half.AsX(), half.AsX())
	VMOVUPS(half.AsX(), vectorAt(Return("most")))
	end()
}

// halves combines the two halves of a register.
func halves(instruction func(...Op), v reg.VecVirtual) reg.VecVirtual {
	upper := YMM()
	VEXTRACTF64X4(U8(1), v, upper)
	return do(instruction, v.AsY(), upper)
}

// wideMoments adds the samples to their sum one by one, as moments does, and does the rest for two at a time.
func wideMoments() {
	function("momentsAVX512")
	m := pointer("m")
	src := base("src")
	sum := load(at(m, 0))
	squares := [2]reg.VecVirtual{zeroWide(), zeroWide()}
	low := broadcastWide(VBROADCASTF64X4, at(m, 2))
	high := broadcastWide(VBROADCASTF64X4, at(m, 3))
	repeat("four", length("src"), 4, func() {
		for i, square := range squares {
			x := loadWide(src.Offset(i * wideBytes))
			VADDPD(x.AsY(), sum, sum)
			VADDPD(at(src, 2*i+1), sum, sum)
			VFMADD231PD(x, x, square)
			VMINPD(low, x, low)
			VMAXPD(high, x, high)
		}
		advance(src, 2*wideBytes)
	})
	VMOVUPD(sum, at(m, 0))
	VMOVUPD(do(VADDPD, halves(VADDPD, wide(VADDPD, squares[0], squares[1])), at(m, 1)), at(m, 1))
	VMOVUPD(halves(VMINPD, low), at(m, 2))
	VMOVUPD(halves(VMAXPD, high), at(m, 3))
	end()
}

// gathered combines four registers. A loop keeps its result in four parts so that no step waits for the one before.
func gathered(instruction func(...Op), parts [4]reg.VecVirtual) reg.VecVirtual {
	return wide(instruction, wide(instruction, parts[0], parts[1]), wide(instruction, parts[2], parts[3]))
}

func wideDeviations() {
	function("deviationsAVX512")
	src := base("src")
	centre := broadcastWide(VBROADCASTSD, address(Param("centre")))
	noSign := broadcastWide(VPBROADCASTQ, signless)
	var signed, absolute [4]reg.VecVirtual
	for i := range signed {
		signed[i] = zeroWide()
		absolute[i] = zeroWide()
	}
	vectors := length("src")
	SHRQ(U8(3), vectors)
	unrolled(vectors, func(i int) {
		negated := wide(VSUBPD, centre, src.Offset(i*wideBytes))
		VSUBPD(negated, signed[i], signed[i])
		VADDPD(wide(VANDPD, negated, noSign), absolute[i], absolute[i])
	}, func(n int) { advance(src, n*wideBytes) })
	VMOVUPD(halves(VADDPD, gathered(VADDPD, signed)), vectorAt(Return("signed")))
	VMOVUPD(halves(VADDPD, gathered(VADDPD, absolute)), vectorAt(Return("absolute")))
	end()
}
