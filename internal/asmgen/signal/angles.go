package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo programs read as assembly this way.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
	"github.com/mmcloughlin/avo/reg"
)

// lanes declares the indices of a permutation of eight lanes.
func lanes(name string, indices ...int) Mem {
	address := GLOBL(name, RODATA|NOPTR)
	for i, index := range indices {
		DATA(4*i, U32(index))
	}
	return address
}

// separate takes eight samples at a time. Samples i and i + 4 share a register, so that no element changes its half.
func separate() {
	function("separateAVX2")
	x := base("x")
	y := base("y")
	z := base("z")
	src := base("src")
	strideBytes := Load(Param("stride"), GP64())
	SHLQ(U8(4), strideBytes)
	factor := YMM()
	VBROADCASTSS(address(Param("scale")), factor)
	repeat("eight", length("x"), 8, func() {
		var pairs [4]reg.VecVirtual
		for i := range pairs {
			pairs[i] = YMM()
			VMOVUPS(src, pairs[i].AsX())
			VINSERTF128(U8(1), src.Idx(strideBytes, 4), pairs[i], pairs[i])
			ADDQ(strideBytes, src.Base)
		}
		LEAQ(src.Idx(strideBytes, 4), src.Base)
		store := func(axis reg.VecVirtual, to Mem) {
			VMULPS(factor, axis, axis)
			VCVTTPS2DQ(axis, axis)
			VMOVDQU(axis, to)
			advance(to, vectorBytes)
		}
		firstXY := do(VUNPCKLPS, pairs[0], pairs[1])
		secondXY := do(VUNPCKLPS, pairs[2], pairs[3])
		store(do(VUNPCKLPD, firstXY, secondXY), x)
		store(do(VUNPCKHPD, firstXY, secondXY), y)
		store(do(VUNPCKLPD, do(VUNPCKHPS, pairs[0], pairs[1]), do(VUNPCKHPS, pairs[2], pairs[3])), z)
	})
	end()
}

// medians updates a sorted window s without a branch:
//
//	t[i] = s[i] if s[i] < leaving, else s[i+1]
//	s[i] = max(t[i−1], min(t[i], entering))
func medians() {
	const registers, middle = 8, 31
	laneDown := lanes("laneDown", 1, 2, 3, 4, 5, 6, 7, 7)
	laneUp := lanes("laneUp", 0, 0, 1, 2, 3, 4, 5, 6)
	lowest := constant("lowest", 0x80000000_80000000)
	function("slideAVX2")
	dst := base("dst")
	old := base("leaving")
	next := base("entering")
	window := pointer("window")
	down := load(laneDown)
	up := load(laneUp)
	var s [registers]reg.VecVirtual
	for r := range s {
		s[r] = load(at(window, r))
	}
	repeat("step", length("dst"), 1, func() {
		leaving := YMM()
		entering := YMM()
		wrapped := YMM()
		VPBROADCASTD(old, leaving)
		VPBROADCASTD(next, entering)
		VPERMD(s[0], down, wrapped)
		for r, above := range append(s[1:], wrapped) {
			VPBLENDVB(do(VPCMPGTD, leaving, s[r]), s[r], above, s[r])
		}
		VPERMD(s[registers-1], up, wrapped)
		VPBLENDD(U8(1), lowest, wrapped, wrapped)
		for r := registers - 1; r >= 0; r-- {
			previous := wrapped
			if r > 0 {
				previous = s[r-1]
			}
			VPMAXSD(do(VPMINSD, s[r], entering), previous, s[r])
		}
		VPEXTRD(U8(middle/registers), s[middle%registers].AsX(), dst)
		advance(old, 4)
		advance(next, 4)
		advance(dst, 4)
	})
	end()
}

func number32(name string, x float32) Mem {
	return constant(name, uint64(math.Float32bits(x))*(1<<32+1))
}

func elevations() {
	tiny := number32("tiny", 1e-18)
	degrees := number32("degrees", 4*180/math.Pi)
	var terms []Mem
	for odd := 15; odd > 0; odd -= 2 {
		terms = append(terms, number32(fmt.Sprint("over", odd), 1/float32(odd)))
	}
	function("elevationsAVX2")
	dst := base("dst")
	x := base("x")
	y := base("y")
	z := base("z")
	float := func(from Mem) Op {
		v := YMM()
		VCVTDQ2PS(from, v)
		return v
	}
	square := func(v Op) Op { return do(VMULPS, v, v) }
	root := func(a, b Op) Op {
		sum := do(VADDPS, a, b)
		VSQRTPS(sum, sum)
		return sum
	}
	repeat("eight", length("dst"), 8, func() {
		up := float(z)
		height := square(up)
		side := do(VADDPS, root(square(float(x)), square(float(y))), tiny)
		for range 2 {
			side = do(VADDPS, side, root(square(side), height))
		}
		t := do(VDIVPS, up, side)
		squared := square(t)
		series := load(terms[0])
		for _, term := range terms[1:] {
			series = do(VSUBPS, load(term), do(VMULPS, series, squared))
		}
		VMOVUPS(do(VMULPS, do(VMULPS, series, t), degrees), dst)
		for _, address := range []Mem{dst, x, y, z} {
			advance(address, vectorBytes)
		}
	})
	end()
}
