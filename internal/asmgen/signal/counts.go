package main

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo programs read as assembly this way.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
	"github.com/mmcloughlin/avo/reg"
)

// This file has the loops of ActiGraph counts.

func polyphase() {
	function("polyphaseAVX2")
	dst := base("dst")
	src := base("src")
	starts := base("starts")
	taps := base("taps")
	carry := broadcast(address(Param("carry")))
	width := Load(Param("width"), GP64())
	last := load(vectorAt(Param("last")))
	outputs := length("starts")
	// output stores result i, which is the sum that addTaps gives for its window, with the carry.
	output := func(i int, addTaps func(window Mem) reg.VecVirtual) {
		window := Mem{Base: GP64()}
		MOVLQSX(starts.Offset(4*i), window.Base)
		SHLQ(U8(5), window.Base)
		ADDQ(src.Base, window.Base)
		VFMADD213PD(addTaps(window), carry, last)
		VMOVUPD(last, at(dst, i))
	}
	next := func(n int) {
		advance(starts, 4*n)
		advance(dst, n*vectorBytes)
	}

	Comment("Four taps are enough at every rate from 30 to 100 Hz but 32 and 64")
	CMPQ(width, U8(4))
	JNE(LabelRef("many"))
	unrolled(outputs, func(i int) {
		output(i, func(window Mem) reg.VecVirtual {
			sum := do(VMULPD, broadcast(taps.Offset(4*8*i)), window)
			for k := 1; k < 4; k++ {
				VFMADD231PD(at(window, k), broadcast(taps.Offset(8*(4*i+k))), sum)
			}
			return sum
		})
	}, func(n int) {
		advance(taps, n*4*8)
		next(n)
	})
	end()

	Label("many")
	repeat("output", outputs, 1, func() {
		output(0, func(window Mem) reg.VecVirtual {
			sum := zero()
			left := GP64()
			MOVQ(width, left)
			repeat("taps", left, 4, func() {
				for k := range 4 {
					VFMADD231PD(at(window, k), broadcast(taps.Offset(8*k)), sum)
				}
				advance(window, 4*vectorBytes)
				advance(taps, 4*8)
			})
			return sum
		})
		next(1)
	})
	end()
}

// The vectors of a CountFilter.
const (
	countTaps   = 8
	countsB     = 0
	countsA     = countTaps
	countsState = 2 * countTaps
)

var (
	thousand = number("thousand", 1000)
	deadBand = number("deadBand", 4)
	ceiling  = number("ceiling", 128)
	// third is a little over a third, so that a multiple of three is not rounded down.
	third = number("third", 1.0/3+1e-9)
)

// countFilter is the band-pass, with its state in registers.
type countFilter struct {
	b, a [countTaps]Op
	// home has the registers of the state between turns of the loop, and state those within a turn.
	home, state []reg.VecVirtual
	// product returns a new register with a × b.
	product func(a, b Op) reg.VecVirtual
}

// loadCountFilter loads the state with loadState. fetch may load a coefficient too, or leave it in memory.
func loadCountFilter(address Mem, fetch func(Mem) Op, loadState func(Op) reg.VecVirtual) *countFilter {
	f := &countFilter{}
	for k := range countTaps {
		f.b[k] = fetch(at(address, countsB+k))
		if k > 0 {
			f.a[k] = fetch(at(address, countsA+k))
			f.home = append(f.home, loadState(at(address, countsState+k-1)))
		}
	}
	f.state = f.home
	return f
}

// step filters one sample. Each state is updated where it lies, and so becomes the one before it.
func (f *countFilter) step(x reg.VecVirtual) reg.VecVirtual {
	y := f.state[0]
	VFMADD231PD(f.b[0], x, y)
	f.state = append(slices.Clone(f.state[1:]), f.product(x, f.b[countTaps-1]))
	for k, state := range f.state {
		if k+1 < len(f.state) {
			VFMADD231PD(f.b[k+1], x, state)
		}
		VFNMADD231PD(f.a[k+1], y, state)
	}
	return y
}

// sumOfThree sums the counts of three samples, and then moves the state back to where the next turn expects it.
func (f *countFilter) sumOfThree(countOf func(sample int) reg.VecVirtual) reg.VecVirtual {
	sum := countOf(0)
	VADDPD(countOf(1), sum, sum)
	VADDPD(countOf(2), sum, sum)
	for k, home := range f.home {
		VMOVAPD(f.state[k], home)
	}
	f.state = f.home
	return sum
}

// notLess is the predicate of VCMPPD for "greater than or equal".
const notLess = U8(0x1d)

func counts() {
	function("countsAVX2")
	dst := base("dst")
	src := base("src")
	address := pointer("f")
	filter := loadCountFilter(address, func(coefficient Mem) Op { return coefficient }, load)
	filter.product = func(a, b Op) reg.VecVirtual { return do(VMULPD, a, b) }
	repeat("three", length("dst"), 1, func() {
		sum := filter.sumOfThree(func(sample int) reg.VecVirtual {
			x := do(VMULPD, load(at(src, sample)), thousand)
			VROUNDPD(toNearest, x, x)
			size := do(VANDPD, filter.step(x), signless)
			kept := YMM()
			VCMPPD(notLess, deadBand, size, kept)
			VMINPD(ceiling, size, size)
			VROUNDPD(toFloor, size, size)
			return do(VANDPD, size, kept)
		})
		VMULPD(third, sum, sum)
		VROUNDPD(toFloor, sum, sum)
		VMOVUPD(sum, dst)
		advance(src, 3*vectorBytes)
		advance(dst, vectorBytes)
	})
	for k, state := range filter.home {
		VMOVUPD(state, at(address, countsState+k))
	}
	end()
}

// wideCounts does what counts does in the lower half of each register. In the upper half it
// does the same from a later count, which is called second. It keeps the state of the upper half.
func wideCounts() {
	const lesserSize = U8(0b10_10) // the choice of VRANGEPD for the lesser absolute value, without its sign
	function("countsAVX512")
	dst := base("dst")
	src := base("src")
	address := pointer("f")
	dstApart := Load(Param("second"), GP64())
	SHLQ(U8(5), dstApart)
	srcApart := GP64()
	LEAQ(Mem{Base: dstApart, Index: dstApart, Scale: 2}, srcApart)
	twice := func(from Op) reg.VecVirtual { return broadcastWide(VBROADCASTF64X4, from) }
	filter := loadCountFilter(address, func(coefficient Mem) Op { return twice(coefficient) }, twice)
	filter.product = func(a, b Op) reg.VecVirtual { return wide(VMULPD, a, b) }
	repeat("three", length("dst"), 1, func() {
		sum := filter.sumOfThree(func(sample int) reg.VecVirtual {
			x := twice(at(src, sample))
			VINSERTF64X4(U8(1), at(src, sample).Idx(srcApart, 1), x, x)
			VMULPD_BCST(thousand, x, x)
			VRNDSCALEPD(toNearest, x, x)
			size := ZMM()
			VRANGEPD_BCST(lesserSize, ceiling, filter.step(x), size)
			kept := K()
			VCMPPD_BCST(notLess, deadBand, size, kept)
			VRNDSCALEPD_Z(toFloor, size, kept, size)
			return size
		})
		VMULPD_BCST(third, sum, sum)
		VRNDSCALEPD(toFloor, sum, sum)
		VEXTRACTF64X4(U8(1), sum, dst.Idx(dstApart, 1))
		VEXTRACTF64X4(U8(0), sum, dst)
		advance(src, 3*vectorBytes)
		advance(dst, vectorBytes)
	})
	for k, state := range filter.home {
		VEXTRACTF64X4(U8(1), state, at(address, countsState+k))
	}
	end()
}
