package main

import (
	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo programs read as assembly this way.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
	"github.com/mmcloughlin/avo/reg"
)

// The vectors of a Section, and of a Bank.
const (
	a1, a2, b1, w1, w2, sectionSize = 0, 1, 2, 3, 4, 5

	edgeSections, bandSections        = 0, 2 * sectionSize
	gravity, lowSum, highSum, bandSum = 30, 31, 32, 33
)

// section is a second-order section whose state is in registers.
type section struct {
	coefficients Mem
	isBand       bool
	last, before reg.VecVirtual
}

func loadSection(address Mem, isBand bool) *section {
	return &section{coefficients: address, isBand: isBand, last: load(at(address, w1)), before: load(at(address, w2))}
}

// step passes one sample through the section, and overwrites x. The new state takes the register of
// the older one, so the two swap their roles, and are back in place after an even number of steps.
func (s *section) step(x reg.VecVirtual) reg.VecVirtual {
	VFNMADD231PD(at(s.coefficients, a2), s.before, x)
	VFNMADD231PD(at(s.coefficients, a1), s.last, x)
	var y reg.VecVirtual
	if s.isBand {
		y = do(VSUBPD, x, s.before)
	} else {
		VFMADD231PD(at(s.coefficients, b1), s.last, s.before)
		y = do(VADDPD, x, s.before)
	}
	VMOVAPD(x, s.before)
	s.last, s.before = s.before, s.last
	return y
}

func (s *section) store() {
	VMOVUPD(s.last, at(s.coefficients, w1))
	VMOVUPD(s.before, at(s.coefficients, w2))
}

func norms() {
	function("lengthsAVX2")
	dst := base("dst")
	src := base("src")
	repeat("four", length("src"), 4, func() {
		VMOVUPD(lengthsAt(src), dst)
		advance(src, 4*singleBytes)
		advance(dst, vectorBytes)
	})
	end()
}

// The filters run in two loops. In one, a sample's way through six sections and a square root
// is so long that the processor cannot look ahead to the next samples, and its vector units wait.

// firstSections runs both edge sections, and the first two of the band-pass.
func firstSections() {
	function("firstSectionsAVX2")
	bank := pointer("b")
	src := base("src")
	norms := base("norms")
	halfway := base("halfway")
	band1 := loadSection(at(bank, bandSections), true)
	band2 := loadSection(at(bank, bandSections+sectionSize), true)
	edge1 := loadSection(at(bank, edgeSections), false)
	edge2 := loadSection(at(bank, edgeSections+sectionSize), false)
	repeat("two", length("src"), 2, func() {
		for i := range 2 {
			axes := widen(src.Offset(i * singleBytes))
			withNorm := broadcast(norms.Offset(8 * i))
			VBLENDPD(U8(0b0111), axes, withNorm, withNorm)
			axes = band1.step(axes)
			withNorm = edge1.step(withNorm)
			VMOVUPD(band2.step(axes), at(halfway, 2*i))
			VMOVUPD(edge2.step(withNorm), at(halfway, 2*i+1))
		}
		advance(src, 2*singleBytes)
		advance(norms, 2*8)
		advance(halfway, 4*vectorBytes)
	})
	for _, s := range []*section{band1, band2, edge1, edge2} {
		s.store()
	}
	end()
}

// lastSections runs the other two sections of the band-pass, and sums the lengths.
func lastSections() {
	function("lastSectionsAVX2")
	bank := pointer("b")
	halfway := base("halfway")
	low := load(at(bank, lowSum))
	high := load(at(bank, highSum))
	band := load(at(bank, bandSum))
	band3 := loadSection(at(bank, bandSections+2*sectionSize), true)
	band4 := loadSection(at(bank, bandSections+3*sectionSize), true)
	repeat("four", length("halfway"), 4, func() {
		// Loading half of each sample puts the elements in order with fewer shuffles.
		halves := func(sample, half int) reg.VecVirtual {
			v := YMM()
			VMOVUPD(at(halfway, 2*sample+1).Offset(16*half), v.AsX())
			VINSERTF128(U8(1), at(halfway, 2*sample+5).Offset(16*half), v, v)
			return v
		}
		xy02 := halves(0, 0)
		xy13 := halves(1, 0)
		zn02 := halves(0, 1)
		zn13 := halves(1, 1)
		VADDPD(do(VANDPD, do(VUNPCKHPD, zn02, zn13), signless), high, high)
		lowLengths := lengths(do(VUNPCKLPD, xy02, xy13), do(VUNPCKHPD, xy02, xy13), do(VUNPCKLPD, zn02, zn13))
		VADDPD(do(VMAXPD, do(VSUBPD, lowLengths, at(bank, gravity)), zero()), low, low)
		// pair filters two samples, and returns their x and z side by side, and their y.
		pair := func(first int) (xz, y reg.VecVirtual) {
			a := band4.step(band3.step(load(at(halfway, 2*first))))
			b := band4.step(band3.step(load(at(halfway, 2*first+2))))
			return do(VUNPCKLPD, a, b), do(VUNPCKHPD, a, b)
		}
		xz01, y01 := pair(0)
		xz23, y23 := pair(2)
		VINSERTF128(U8(1), y23.AsX(), y01, y01)
		z := YMM()
		VPERM2F128(U8(0x31), xz23, xz01, z)
		VINSERTF128(U8(1), xz23.AsX(), xz01, xz01)
		VADDPD(lengths(xz01, y01, z), band, band)
		advance(halfway, 8*vectorBytes)
	})
	band3.store()
	band4.store()
	VMOVUPD(low, at(bank, lowSum))
	VMOVUPD(high, at(bank, highSum))
	VMOVUPD(band, at(bank, bandSum))
	end()
}
