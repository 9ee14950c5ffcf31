package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build" //nolint:revive // avo programs read as assembly this way.
	"github.com/mmcloughlin/avo/gotypes"
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
	"github.com/mmcloughlin/avo/reg"
)

func broadcast(from Op) reg.VecVirtual {
	v := YMM()
	VPBROADCASTQ(from, v)
	return v
}

// address returns where a number among the arguments or results lies.
func address(number gotypes.Component) Mem {
	resolved, err := number.Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

// vectorAt returns where a vector among the arguments or results lies.
func vectorAt(vector gotypes.Component) Mem {
	first := Mem{Base: GP64()}
	LEAQ(address(vector.Index(0)), first.Base)
	return first
}

// unrolled runs body count times: four to a turn of the loop, and then singly.
// It calls next after each turn, with the number done.
func unrolled(count reg.Register, body func(i int), next func(n int)) {
	rest := GP64()
	MOVQ(count, rest)
	ANDQ(U8(3), rest)
	SUBQ(rest, count)
	turn := func(n int) func() {
		return func() {
			for i := range n {
				body(i)
			}
			next(n)
		}
	}
	repeat("four", count, 4, turn(4))
	repeat("one", rest, 1, turn(1))
}

var (
	// whole is 2^20. As a float64, its low half is its fraction, so a position's fraction can wrap around there.
	whole   = number("whole", 1<<20)
	lowHalf = constant("lowHalf", math.MaxUint32)
)

func interpolate() {
	function("interpolateAVX2")
	dst := base("dst")
	src := base("src")
	position := Load(Param("position"), GP64())
	step := Load(Param("step"), GP64())
	wholes := load(whole)
	fraction := do(VORPD, do(VANDPD, broadcast(address(Param("position"))), lowHalf), wholes)
	stride := do(VANDPD, broadcast(address(Param("step"))), lowHalf)
	toBytes := GP64()
	MOVQ(U32(32-5), toBytes)
	unrolled(length("dst"), func(i int) {
		offset := GP64()
		SHRXQ(toBytes, position, offset)
		ANDQ(I8(-vectorBytes), offset)
		left := src.Idx(offset, 1)
		a := load(left)
		VFNMADD231PD(do(VSUBPD, a, at(left, 1)), do(VSUBPD, fraction, wholes), a)
		VMOVUPD(a, at(dst, i))
		VPADDD(stride, fraction, fraction)
		ADDQ(step, position)
	}, func(n int) { advance(dst, n*vectorBytes) })
	end()
}

func scale() {
	function("scaleAVX2")
	dst := base("dst")
	src := base("src")
	gain := load(vectorAt(Param("gain")))
	offset := load(vectorAt(Param("offset")))
	unrolled(length("src"), func(i int) {
		x := load(at(src, i))
		VFMADD213PD(offset, gain, x)
		VCVTPD2PSY(x, x.AsX())
		VMOVUPS(x.AsX(), dst.Offset(i*singleBytes))
	}, func(n int) {
		advance(src, n*vectorBytes)
		advance(dst, n*singleBytes)
	})
	end()
}

func moments() {
	function("momentsAVX2")
	m := pointer("m")
	src := base("src")
	// The squares and extremes are kept in several parts, so that a sample need not wait for the one before
	// it. The sum is not: it gives the means that calibration stores, which must be the same on every processor.
	sum := load(at(m, 0))
	squares := [4]reg.VecVirtual{load(at(m, 1)), zero(), zero(), zero()}
	lows := [2]reg.VecVirtual{load(at(m, 2)), load(at(m, 2))}
	highs := [2]reg.VecVirtual{load(at(m, 3)), load(at(m, 3))}
	unrolled(length("src"), func(i int) {
		x := load(at(src, i))
		VADDPD(x, sum, sum)
		VFMADD231PD(x, x, squares[i])
		VMINPD(lows[i%2], x, lows[i%2])
		VMAXPD(highs[i%2], x, highs[i%2])
	}, func(n int) { advance(src, n*vectorBytes) })
	VMOVUPD(sum, at(m, 0))
	VMOVUPD(do(VADDPD, do(VADDPD, squares[0], squares[1]), do(VADDPD, squares[2], squares[3])), at(m, 1))
	VMOVUPD(do(VMINPD, lows[0], lows[1]), at(m, 2))
	VMOVUPD(do(VMAXPD, highs[0], highs[1]), at(m, 3))
	end()
}

// singlesSignless is the mask that takes the signs off numbers in single precision.
var singlesSignless = constant("singlesSignless", 0x7fffffff_7fffffff)

func peak() {
	function("peakAVX2")
	src := base("src")
	mask := load(singlesSignless)
	most := zero()
	// Without their signs, the bits are in the order of the values.
	size := func(i int) Op { return do(VANDPS, mask, at(src, i)) }
	repeat("four", length("src"), 4, func() {
		VPMAXSD(do(VPMAXSD, size(0), size(1)), most, most)
		advance(src, 4*singleBytes)
	})
	VPMAXSD(upperHalf(most), most.AsX(), most.AsX())
	VMOVUPS(most.AsX(), vectorAt(Return("most")))
	end()
}

func upperHalf(v reg.VecVirtual) reg.VecVirtual {
	half := XMM()
	VEXTRACTF128(U8(1), v, half)
	return half
}

// widen turns four float32 into four float64.
func widen(from Op) reg.VecVirtual {
	v := YMM()
	VCVTPS2PD(from, v)
	return v
}

// lengths returns the lengths of four samples from their x, y and z.
func lengths(x, y, z Op) reg.VecVirtual {
	sum := do(VMULPD, x, x)
	VFMADD231PD(y, y, sum)
	VFMADD231PD(z, z, sum)
	VSQRTPD(sum, sum)
	return sum
}

// lengthsAt returns the lengths of the four single-precision samples at an address.
func lengthsAt(src Mem) reg.VecVirtual {
	a := load(src)
	b := load(at(src, 1))
	sums := do(VMULPS, a, a)
	VHADDPS(do(VMULPS, b, b), sums, sums)
	VHADDPS(sums, sums, sums) // of samples 0 and 2 in the lower half, and 1 and 3 in the upper
	VUNPCKLPS(upperHalf(sums), sums.AsX(), sums.AsX())
	VSQRTPS(sums.AsX(), sums.AsX())
	return widen(sums.AsX())
}

func deviations() {
	function("deviationsAVX2")
	src := base("src")
	centre := broadcast(address(Param("centre")))
	mask := load(signless)
	sums := [2][2]reg.VecVirtual{{zero(), zero()}, {zero(), zero()}}
	repeat("eight", length("src"), 8, func() {
		for i, sum := range sums {
			d := do(VSUBPD, load(at(src, i)), centre)
			VADDPD(d, sum[0], sum[0])
			VADDPD(do(VANDPD, d, mask), sum[1], sum[1])
		}
		advance(src, 2*vectorBytes)
	})
	signed := do(VADDPD, sums[0][0], sums[1][0])
	absolute := do(VADDPD, sums[0][1], sums[1][1])
	VMOVUPD(signed, vectorAt(Return("signed")))
	VMOVUPD(absolute, vectorAt(Return("absolute")))
	end()
}
