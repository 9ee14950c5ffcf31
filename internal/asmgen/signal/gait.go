package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo programs read as assembly this way.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
	"github.com/mmcloughlin/avo/reg"
)

// These loops fuse no product with a sum, so that they equal the plain ones to the bit.

func groupSums() {
	function("groupSumsAVX2")
	dst := base("dst")
	src := base("src")
	n := Load(Param("n"), GP64())
	factor := XMM()
	VBROADCASTSS(address(Param("scale")), factor)
	repeat("group", length("dst"), 1, func() {
		sum := XMM()
		VXORPS(sum, sum, sum)
		left := GP64()
		MOVQ(n, left)
		unrolled(left,
			func(i int) { VADDPS(src.Offset(i*singleBytes), sum, sum) },
			func(done int) { advance(src, done*singleBytes) })
		VMULPS(factor, sum, sum)
		squares := XMM()
		y := XMM()
		z := XMM()
		VMULPS(sum, sum, squares)
		VMOVSHDUP(squares, y)
		VMOVHLPS(squares, squares, z)
		VADDSS(y, squares, squares)
		VADDSS(z, squares, squares)
		VSQRTSS(squares, squares, squares)
		Comment("The length becomes the fourth element")
		VINSERTPS(U8(3<<4), squares, sum, sum)
		VMOVUPS(sum, dst)
		advance(dst, singleBytes)
	})
	end()
}

// wideGroupSums takes four groups at a time, and four samples of each. Each group has a quarter of the sum.
func wideGroupSums() {
	function("groupSumsAVX512")
	dst := base("dst")
	src := base("src")
	n := Load(Param("n"), GP64())
	groupBytes := GP64()
	MOVQ(n, groupBytes)
	SHLQ(U8(4), groupBytes)
	threeGroups := GP64()
	LEAQ(Mem{Base: groupBytes, Index: groupBytes, Scale: 2}, threeGroups)
	factor := broadcastWide(VBROADCASTSS, address(Param("scale")))
	fourths := mask(0b1000_1000_1000_1000)
	repeat("groups", length("dst"), 4, func() {
		sum := zeroWide()
		left := GP64()
		MOVQ(n, left)
		repeat("samples", left, 4, func() {
			first := loadWide(src)
			third := loadWide(src.Idx(groupBytes, 2))
			for _, half := range []U8{lowerHalves, upperHalves} {
				early := shuffle(first, src.Idx(groupBytes, 1), half)
				late := shuffle(third, src.Idx(threeGroups, 1), half)
				VADDPS(shuffle(early, late, evenQuarters), sum, sum)
				VADDPS(shuffle(early, late, oddQuarters), sum, sum)
			}
			advance(src, wideBytes)
		})
		ADDQ(threeGroups, src.Base)
		VMULPS(factor, sum, sum)
		squares := wide(VMULPS, sum, sum)
		everywhere := func(axis U8) reg.VecVirtual {
			v := ZMM()
			VPERMILPS(axis*0b01_01_01_01, squares, v)
			return v
		}
		VSQRTPS(wide(VADDPS, wide(VADDPS, everywhere(0), everywhere(1)), everywhere(2)), fourths, sum)
		VMOVUPS(sum, dst)
		advance(dst, wideBytes)
	})
	end()
}

func spread() {
	const nextAxes = U8(0b11_00_10_01) // y, z and x
	function("spreadAVX2")
	src := base("src")
	narrow := func(instruction func(...Op), operands ...Op) reg.VecVirtual {
		result := XMM()
		instruction(append(operands, result)...)
		return result
	}
	first := narrow(VMOVUPS, src)
	last := narrow(VMOVUPS, src.Offset(singleBytes))
	change := narrow(VSUBPS, first, last)
	sum := narrow(VMOVAPS, change)
	squares := narrow(VMULPS, change, change)
	products := narrow(VMULPS, narrow(VPERMILPS, nextAxes, change), change)
	bends := zero().AsX()
	left := length("src")
	SUBQ(U8(2), left)
	repeat("sample", left, 1, func() {
		now := narrow(VMOVUPS, src.Offset(2*singleBytes))
		difference := narrow(VSUBPS, first, now)
		VADDPS(difference, sum, sum)
		VADDPS(narrow(VMULPS, difference, difference), squares, squares)
		VADDPS(narrow(VMULPS, narrow(VPERMILPS, nextAxes, difference), difference), products, products)
		newChange := narrow(VSUBPS, last, now)
		bend := narrow(VSUBPS, change, newChange)
		VADDPS(narrow(VMULPS, bend, bend), bends, bends)
		VMOVAPS(newChange, change)
		VMOVAPS(now, last)
		advance(src, singleBytes)
	})
	sums := pointer("sums")
	nothing := zero().AsX()
	for i, field := range []Op{sum, squares, products, bends} {
		VBLENDPS(U8(0b1000), nothing, field, field)
		VMOVUPS(field, sums.Offset(i*singleBytes))
	}
	end()
}

// swapped exchanges the real and imaginary parts of each complex number.
func swapped(v Op) reg.VecVirtual {
	result := YMM()
	VPERMILPS(U8(0b10_11_00_01), v, result)
	return result
}

// butterflies does the Fourier transform of four points, on the four complex numbers of each vector at once.
func butterflies(x [4]Op, imaginarySigns Op) [4]reg.VecVirtual {
	evenSum := do(VADDPS, x[0], x[2])
	evenDifference := do(VSUBPS, x[0], x[2])
	oddSum := do(VADDPS, x[1], x[3])
	turned := do(VXORPS, swapped(do(VSUBPS, x[1], x[3])), imaginarySigns)
	return [4]reg.VecVirtual{
		do(VADDPS, evenSum, oddSum), do(VADDPS, evenDifference, turned),
		do(VSUBPS, evenSum, oddSum), do(VSUBPS, evenDifference, turned),
	}
}

// fourier has two points in each vector, and two complex numbers in each point.
func fourier() {
	signs := constant("imaginarySigns", 1<<63)
	function("fourierAVX2")
	dst := pointer("dst")
	window := pointer("window")
	tables := pointer("tables")
	imaginarySigns := load(signs)
	mean := YMM()
	VBROADCASTF128(pointer("mean"), mean)
	point := func(array Mem, i int) Mem { return array.Offset(i * singleBytes) }

	Comment("The first stage tapers, and puts the points in the order of their reversed digits")
	for i := 0; i < 16; i += 2 {
		var x [4]Op
		for j := range x {
			x[j] = do(VMULPS, do(VSUBPS, load(point(window, i+16*j)), mean), point(tables, i+16*j))
		}
		to := i%4*16 + i/4*4
		for j, y := range butterflies(x, imaginarySigns) {
			VMOVUPS(y.AsX(), point(dst, to+j))
			VEXTRACTF128(U8(1), y, point(dst, to+16+j))
		}
	}
	// turn does the butterflies of two places in a stage whose inputs lie stride points apart.
	turn := func(points, factors Mem, stride int) {
		x := [4]Op{load(points)}
		for j := 1; j < 4; j++ {
			input := load(point(points, j*stride))
			re := point(factors, (j-1)*2*stride)
			product := do(VMULPS, input, re)
			VADDSUBPS(do(VMULPS, swapped(input), point(re, stride)), product, product)
			x[j] = product
		}
		for j, y := range butterflies(x, imaginarySigns) {
			VMOVUPS(y, point(points, j*stride))
		}
	}
	second := point(tables, 64)
	third := point(second, 3*2*4)
	quarter := pointer("dst")
	repeat("second", counter(4), 1, func() {
		turn(quarter, second, 4)
		turn(point(quarter, 2), point(second, 2), 4)
		advance(quarter, 16*singleBytes)
	})
	repeat("third", counter(8), 1, func() {
		turn(dst, third, 16)
		advance(dst, vectorBytes)
		advance(tables, vectorBytes)
	})
	end()
}

func counter(n uint32) reg.Register {
	count := GP64()
	MOVQ(U32(n), count)
	return count
}

func layer() {
	function("layerAVX2")
	sums := pointer("sums")
	weights := base("weights")
	inputs := base("inputs")
	halves := []reg.VecVirtual{load(sums), load(at(sums, 1))}
	repeat("input", length("inputs"), 1, func() {
		input := YMM()
		VBROADCASTSS(inputs, input)
		for i, half := range halves {
			VADDPS(do(VMULPS, input, at(weights, i)), half, half)
		}
		advance(inputs, 4)
		advance(weights, 2*vectorBytes)
	})
	for i, half := range halves {
		VMOVUPS(half, at(sums, i))
	}
	end()
}

func lagged() {
	function("laggedAVX2")
	sums := pointer("sums")
	x := base("x")
	var parts [4]reg.VecVirtual
	for i := range parts {
		parts[i] = load(at(sums, i))
	}
	repeat("value", length("x"), 1, func() {
		value := YMM()
		VBROADCASTSS(x, value)
		for i, part := range parts {
			VADDPS(do(VMULPS, value, at(x, i)), part, part)
		}
		advance(x, 4)
	})
	for i, part := range parts {
		VMOVUPS(part, at(sums, i))
	}
	end()
}
