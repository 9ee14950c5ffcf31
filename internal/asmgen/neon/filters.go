package main

import "math"

// The offsets in a Section, and in a Bank.
const (
	a1, a2, b1, w1, w2, sectionBytes = 0, 32, 64, 96, 128, 160

	edgeSections, bandSections        = 0, 2 * sectionBytes
	gravity, lowSum, highSum, bandSum = 960, 992, 1024, 1056
)

// section is a second-order section of the bank at R0, with all that it needs in registers.
type section struct {
	offset int
	// The band-pass has no b1, and the same a1 and a2 in both halves.
	isBand       bool
	a1, a2, b1   [2]vec
	last, before [2]vec
}

func loadSection(r *registers, offset int, isBand bool) *section {
	line("ADD $%d, R0, R8", offset)
	s := &section{offset: offset, isBand: isBand, last: r.loaded(w1, "R8"), before: r.loaded(w2, "R8")}
	if isBand {
		first := r.one()
		second := r.one()
		load(first, a1, "R8")
		load(second, a2, "R8")
		s.a1 = [2]vec{first, first}
		s.a2 = [2]vec{second, second}
		return s
	}
	s.a1 = r.loaded(a1, "R8")
	s.a2 = r.loaded(a2, "R8")
	s.b1 = r.loaded(b1, "R8")
	return s
}

// step passes a sample through the section in place. The new state takes the registers of the older
// one, so the two swap their roles, and are back in place after an even number of steps.
func (s *section) step(sample [2]vec, spare vec) {
	for half, x := range sample {
		fmls.do(x, s.a2[half], s.before[half])
		fmls.do(x, s.a1[half], s.last[half])
		move(spare, x)
		if s.isBand {
			fsub.do(x, x, s.before[half])
		} else {
			fmla.do(s.before[half], s.b1[half], s.last[half])
			fadd.do(x, x, s.before[half])
		}
		move(s.before[half], spare)
	}
	s.last, s.before = s.before, s.last
}

func (s *section) store() {
	line("ADD $%d, R0, R8", s.offset)
	storeHalves(s.last, w1, "R8")
	storeHalves(s.before, w2, "R8")
}

// filterTwo takes the next two samples at R1 through some sections. If withNorms is true, each has its
// norm from R3 as its fourth element. It leaves their two lengths in first[0], and the second halves as they are.
func filterTwo(sections []*section, first, second [2]vec, spare vec, withNorms bool) {
	for _, sample := range [][2]vec{first, second} {
		line("VLD1.P 16(R1), [V%d.S4]", spare)
		for half := range 2 {
			widen[half].do(sample[half], spare)
		}
		if withNorms {
			line("VLD1.P 8(R3), V%d.D[1]", sample[1])
		}
		for _, s := range sections {
			s.step(sample, spare)
		}
		fmul.do(sample[0], sample[0], sample[0])
	}
	faddp.do(first[0], first[0], second[0])
	zip1.do(spare, first[1], second[1])
	fmla.do(first[0], spare, spare)
	fsqrt.do(first[0], first[0])
}

func edgeFilters() {
	r := function("edgeFiltersNEON", 56, "b+0", "src_base+8", "src_len+16", "norms_base+32")
	sections := []*section{loadSection(r, edgeSections, false), loadSection(r, edgeSections+sectionBytes, false)}
	first := r.two()
	second := r.two()
	spare := r.one()
	oneG := r.one()
	load(oneG, gravity, "R0")
	nothing := r.zero()
	low := r.zero()
	high := r.zero()
	repeat("two", "R2", 2, func() {
		filterTwo(sections, first, second, spare, true)
		fsub.do(first[0], first[0], oneG)
		fmax.do(first[0], first[0], nothing)
		fadd.do(low, low, first[0])
		zip2.do(spare, first[1], second[1])
		fabs.do(spare, spare)
		fadd.do(high, high, spare)
	})
	for _, s := range sections {
		s.store()
	}
	store(low, lowSum, "R0")
	store(high, highSum, "R0")
	line("RET")
}

func bandFilter() {
	r := function("bandFilterNEON", 32, "b+0", "src_base+8", "src_len+16")
	var sections []*section
	for i := range 4 {
		sections = append(sections, loadSection(r, bandSections+i*sectionBytes, true))
	}
	first := r.two()
	second := r.two()
	spare := r.one()
	sum := r.zero()
	repeat("two", "R2", 2, func() {
		filterTwo(sections, first, second, spare, false)
		fadd.do(sum, sum, first[0])
	})
	for _, s := range sections {
		s.store()
	}
	store(sum, bandSum, "R0")
	line("RET")
}

func polyphase() {
	r := function("polyphaseNEON", 144,
		"dst_base+0", "src_base+24", "starts_base+48", "starts_len+56", "taps_base+72", "width+96")
	carry := r.one()
	line("FMOVD carry+104(FP), F%d", carry)
	line("MOVD $last+112(FP), R6")
	last := r.loaded(0, "R6")
	sum := r.two()
	sample := r.two()
	taps := r.one()
	repeat("output", "R3", 1, func() {
		line("MOVW.P 4(R2), R6")
		line("ADD R6<<5, R1, R6")
		line("MOVD R5, R7")
		for _, half := range sum {
			eor.do(half, half, half)
		}
		repeat("taps", "R7", 2, func() {
			line("VLD1.P 16(R4), [V%d.D2]", taps)
			for tap := range 2 {
				loadHalves(sample, tap*vectorBytes, "R6")
				for half := range 2 {
					fmlaBy.ofElement(tap).do(sum[half], sample[half], taps)
				}
			}
			advance("R6", 2*vectorBytes)
		})
		for half := range 2 {
			fmlaBy.do(sum[half], last[half], carry)
			move(last[half], sum[half])
		}
		storeHalves(last, 0, "R0")
		advance("R0", vectorBytes)
	})
	line("RET")
}

func counts() {
	const bAt, aAt, stateAt = 0, 8 * vectorBytes, 16 * vectorBytes // the fields of a CountFilter
	r := function("countsNEON", 56, "dst_base+0", "dst_len+8", "src_base+24", "f+48")
	// Each of these has b[k] as its first element, and a[k] as its second.
	var coefficients [8]vec
	for k := range coefficients {
		coefficients[k] = r.one()
		line("FMOVD %d(R3), F%d", bAt+k*vectorBytes, coefficients[k])
		line("MOVD %d(R3), R9", aAt+k*vectorBytes)
		line("VMOV R9, V%d.D[1]", coefficients[k])
	}
	var state [7][2]vec
	for k := range state {
		state[k] = r.loaded(stateAt+k*vectorBytes, "R3")
	}
	thousand := r.constant(math.Float64bits(1000))
	deadBand := r.constant(math.Float64bits(4))
	ceiling := r.constant(math.Float64bits(128))
	// A little over a third, so that a multiple of three is not rounded down.
	third := r.constant(math.Float64bits(1.0/3 + 1e-9))
	sum := r.two()
	sample := r.two()
	y := r.one()
	// count filters one half of a sample, and adds its count to the sum.
	count := func(half int) {
		x := sample[half]
		fmul.do(x, x, thousand)
		frintn.do(x, x)
		move(y, state[0][half])
		fmlaBy.do(y, x, coefficients[0])
		for k := range state {
			if k+1 < len(state) {
				move(state[k][half], state[k+1][half])
				fmlaBy.do(state[k][half], x, coefficients[k+1])
			} else {
				fmulBy.do(state[k][half], x, coefficients[k+1])
			}
			fmlsBy.ofElement(1).do(state[k][half], y, coefficients[k+1])
		}
		fabs.do(y, y)
		fcmge.do(x, y, deadBand)
		fmin.do(y, y, ceiling)
		frintm.do(y, y)
		and.do(y, y, x)
		fadd.do(sum[half], sum[half], y)
	}
	repeat("three", "R1", 1, func() {
		for _, half := range sum {
			eor.do(half, half, half)
		}
		line("MOVD $3, R4")
		repeat("sample", "R4", 1, func() {
			loadHalves(sample, 0, "R2")
			count(0)
			count(1)
			advance("R2", vectorBytes)
		})
		for _, half := range sum {
			fmul.do(half, half, third)
			frintm.do(half, half)
		}
		storeHalves(sum, 0, "R0")
		advance("R0", vectorBytes)
	})
	for k := range state {
		storeHalves(state[k], stateAt+k*vectorBytes, "R3")
	}
	line("RET")
}
