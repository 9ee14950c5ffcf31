package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo programs read as assembly this way.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
	"github.com/mmcloughlin/avo/reg"
)

// This file has the AVX-512 version of the filters.

// sectionPair is two second-order sections in one register each: the first in the
// even elements, and the second in the odd ones. The first belongs to the band-pass.
type sectionPair struct {
	even, odd Mem
	a1, a2    reg.VecVirtual
	// b1 is nil if the second section belongs to the band-pass too.
	b1 reg.VecVirtual
	// ring holds the input of each of four samples, which becomes the state for the next two.
	// So no register is ever copied to another.
	ring [4]reg.VecVirtual
}

// interleave returns the elements of two 32-byte vectors in turn.
func interleave(even reg.VecVirtual, odd Mem, order Op) reg.VecVirtual {
	VPERMT2PD(broadcastWide(VBROADCASTF64X4, odd), order, even)
	return even
}

func loadSectionPair(even, odd Mem, oddIsBand bool, order Op) *sectionPair {
	both := func(vector int) reg.VecVirtual {
		return interleave(broadcastWide(VBROADCASTF64X4, at(even, vector)), at(odd, vector), order)
	}
	pair := &sectionPair{even: even, odd: odd, a1: both(a1), a2: both(a2)}
	pair.ring = [...]reg.VecVirtual{ZMM(), ZMM(), both(w2), both(w1)}
	if !oddIsBand {
		pair.b1 = interleave(zeroWide(), at(odd, b1), order)
	}
	return pair
}

// step is that of [section], for both sections. It filters sample i of four, which must be in the ring, into y.
func (s *sectionPair) step(i int, y reg.VecVirtual) {
	x := s.ring[i]
	last := s.ring[(i+3)%4]
	before := s.ring[(i+2)%4]
	VFNMADD231PD(s.a2, before, x)
	VFNMADD231PD(s.a1, last, x)
	if s.b1 == nil {
		VSUBPD(before, x, y)
		return
	}
	// The even elements subtract the older state, and the odd ones add it.
	VFMADDSUB231PD(s.b1, last, before)
	VADDPD(before, x, y)
}

// state returns W1 and W2, as they are between groups of four samples.
func (s *sectionPair) state() []reg.VecVirtual { return []reg.VecVirtual{s.ring[3], s.ring[2]} }

// store saves the state of the first section, of the second, or of both.
func (s *sectionPair) store(even, odd bool, separate Mem) {
	for i, state := range s.state() {
		apart := wide(VPERMPD, loadWide(separate), state)
		if even {
			VMOVUPD(apart.AsY(), at(s.even, w1+i))
		}
		if odd {
			VEXTRACTF64X4(U8(1), apart, at(s.odd, w1+i))
		}
	}
}

// sectionLine takes samples through all six sections, in three registers. The last section of the band-pass
// shares one with the section before it, and so runs four samples behind. Each result in filtered has an
// edge element and a band element in turn. The first four have no band, and the four extra ones no edge.
type sectionLine struct {
	src, norms, filtered Mem
	first, second, third *sectionPair
	// spread takes one of two samples, with each axis twice, and puts its norm last.
	spread [2]reg.VecVirtual
	// two holds two samples, passed what left the second register, and behind what left the third.
	two, passed reg.VecVirtual
	behind      [4]reg.VecVirtual
}

// enter loads a sample, which counts from the one at src.
func (l *sectionLine) enter(sample int) {
	if sample%2 == 0 {
		VCVTPS2PD(l.src.Offset(sample*singleBytes), l.two)
	}
	x := l.first.ring[sample%4]
	VBROADCASTSD(l.norms.Offset(8*sample), x)
	VPERMT2PD(l.two, l.spread[sample%2], x)
}

// leave takes a sample through the third register, and stores it. isEarly is true for the first four of all.
func (l *sectionLine) leave(sample int, isEarly bool) {
	i := sample % 4
	VUNPCKLPD(l.behind[i], l.passed, l.third.ring[i])
	l.third.step(i, l.behind[i])
	band := l.behind[i]
	if isEarly {
		band = zeroWide()
	}
	VMOVUPD(wide(VUNPCKHPD, l.passed, band), l.filtered.Offset(sample*wideBytes))
	if isEarly && i == 3 {
		Comment("The last section has had no samples yet, so it gets its state back")
		for k, state := range l.third.state() {
			VEXPANDPD(at(l.third.odd, w1+k), mask(0b10101010), state)
		}
	}
}

// beats moves the line on, from one beat up to another. In a beat, one sample enters, and each of the three
// before it passes one register. No step then waits for another of its beat, and the processor need not
// look far ahead for work. Only the samples from 0 up to end exist.
func (l *sectionLine) beats(from, to, end int, isEarly bool) {
	for beat := from; beat < to; beat++ {
		exists := func(sample int) bool { return sample >= 0 && sample < end }
		if sample := beat - 3; exists(sample) {
			l.leave(sample, isEarly)
		}
		if sample := beat - 2; exists(sample) {
			l.second.step(sample%4, l.passed)
		}
		if sample := beat - 1; exists(sample) {
			l.first.step(sample%4, l.second.ring[sample%4])
		}
		if exists(beat) {
			l.enter(beat)
		}
	}
}

// advance makes the samples count from four further on.
func (l *sectionLine) advance() {
	advance(l.src, 4*singleBytes)
	advance(l.norms, 4*8)
	advance(l.filtered, 4*wideBytes)
}

// wideSections runs a [sectionLine] on at least eight samples.
func wideSections() {
	inTurn := doubleLanes("inTurn", 0, 8, 1, 9, 2, 10, 3, 11)
	apart := doubleLanes("apart", 0, 2, 4, 6, 1, 3, 5, 7)
	firstTwice := doubleLanes("firstTwice", 8, 8, 9, 9, 10, 10, 11, 0)
	secondTwice := doubleLanes("secondTwice", 12, 12, 13, 13, 14, 14, 15, 0)
	function("sectionsAVX512")
	bank := pointer("b")
	band := func(i int) Mem { return at(bank, bandSections+i*sectionSize) }
	order := loadWide(inTurn)
	line := sectionLine{
		src:      base("src"),
		norms:    base("norms"),
		filtered: base("filtered"),
		first:    loadSectionPair(band(0), at(bank, edgeSections), false, order),
		second:   loadSectionPair(band(1), at(bank, edgeSections+sectionSize), false, order),
		third:    loadSectionPair(band(2), band(3), true, order),
		spread:   [2]reg.VecVirtual{loadWide(firstTwice), loadWide(secondTwice)},
		two:      ZMM(),
		passed:   ZMM(),
		behind:   [4]reg.VecVirtual{zeroWide(), zeroWide(), zeroWide(), zeroWide()},
	}
	line.beats(0, 7, 8, true)
	line.advance()
	left := length("src")
	SUBQ(U8(8), left)
	repeat("four", left, 4, func() {
		line.beats(3, 7, 8, false)
		line.advance()
	})
	line.beats(3, 7, 4, false)
	line.advance()
	line.first.store(true, true, apart)
	line.second.store(true, true, apart)
	line.third.store(true, false, apart)

	Comment("The last section catches up")
	line.passed = zeroWide()
	for sample := range 4 {
		line.leave(sample, false)
	}
	line.third.store(false, true, apart)
	end()
}

// wideSums sums the lengths of what wideSections filtered. The even elements of the
// sums are the low-passed excess and the high-passed length, and the odd ones the band's length.
func wideSums() {
	function("sumsAVX512")
	bank := pointer("b")
	filtered := base("filtered")
	nothing := zeroWide()
	noSign := broadcastWide(VPBROADCASTQ, signless)
	oneG := ZMM()
	VBROADCASTSD_Z(at(bank, gravity), mask(0b01010101), oneG)
	lengthSums := zeroWide()
	highSums := zeroWide()
	repeat("four", length("filtered"), 4, func() {
		s0 := loadWide(filtered)
		s2 := loadWide(filtered.Offset(2 * wideBytes))
		s1 := filtered.Offset(wideBytes)
		s3 := filtered.Offset(3 * wideBytes)
		xz01 := shuffle(s0, s1, evenQuarters)
		xz23 := shuffle(s2, s3, evenQuarters)
		yn01 := shuffle(s0, s1, oddQuarters)
		yn23 := shuffle(s2, s3, oddQuarters)
		x := shuffle(xz01, xz23, evenQuarters)
		y := shuffle(yn01, yn23, evenQuarters)
		z := shuffle(xz01, xz23, oddQuarters)
		VADDPD(wide(VANDPD, shuffle(yn01, yn23, oddQuarters), noSign), highSums, highSums)
		VMULPD(x, x, x)
		VFMADD231PD(y, y, x)
		VFMADD231PD(z, z, x)
		VSQRTPD(x, x)
		VADDPD(wide(VMAXPD, wide(VSUBPD, x, oneG), nothing), lengthSums, lengthSums)
		advance(filtered, 4*wideBytes)
	})
	// addTo adds every second element of sums to a vector of the bank.
	addTo := func(vector int, unpack func(...Op), sums reg.VecVirtual) {
		upper := YMM()
		VEXTRACTF64X4(U8(1), sums, upper)
		VMOVUPD(do(VADDPD, do(unpack, sums.AsY(), upper), at(bank, vector)), at(bank, vector))
	}
	addTo(lowSum, VUNPCKLPD, lengthSums)
	addTo(bandSum, VUNPCKHPD, lengthSums)
	addTo(highSum, VUNPCKLPD, highSums)
	end()
}
