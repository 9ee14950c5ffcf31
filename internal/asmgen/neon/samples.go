package main

import (
	"math"
	"slices"
)

const vectorBytes, singleBytes = 32, 16

func interpolate() {
	r := function("interpolateNEON", 64, "dst_base+0", "dst_len+8", "src_base+24", "position+48", "step+56")
	share := r.one()
	left := r.two()
	right := r.two()
	perOne := r.constant(math.Float64bits(1.0 / (1 << 32)))
	repeat("sample", "R1", 1, func() {
		line("LSR $32, R3, R5")
		line("ADD R5<<5, R2, R5")
		loadHalves(left, 0, "R5")
		loadHalves(right, vectorBytes, "R5")
		line("UCVTFWD R3, F%d", share)
		line("FMULD F%d, F%d", perOne, share)
		for half := range 2 {
			fsub.do(right[half], right[half], left[half])
			fmlaBy.do(left[half], right[half], share)
		}
		storeHalves(left, 0, "R0")
		advance("R0", vectorBytes)
		line("ADD R4, R3")
	})
	line("RET")
}

func scale() {
	r := function("scaleNEON", 112, "dst_base+0", "src_base+24", "src_len+32")
	line("MOVD $gain+48(FP), R3")
	gain := r.loaded(0, "R3")
	offset := r.loaded(vectorBytes, "R3")
	raw := r.two()
	scaled := r.one()
	single := r.one()
	repeat("sample", "R2", 1, func() {
		loadHalves(raw, 0, "R1")
		for half := range 2 {
			move(scaled, offset[half])
			fmla.do(scaled, raw[half], gain[half])
			narrow[half].do(single, scaled)
		}
		store(single, 0, "R0")
		advance("R0", singleBytes)
		advance("R1", vectorBytes)
	})
	line("RET")
}

func moments() {
	r := function("momentsNEON", 32, "m+0", "src_base+8", "src_len+16")
	var fields [4][2]vec
	for i := range fields {
		fields[i] = r.loaded(i*vectorBytes, "R0")
	}
	sum := fields[0]
	squares := fields[1]
	low := fields[2]
	high := fields[3]
	sample := r.two()
	repeat("sample", "R2", 1, func() {
		loadHalves(sample, 0, "R1")
		for half, x := range sample {
			fadd.do(sum[half], sum[half], x)
			fmla.do(squares[half], x, x)
			fmin.do(low[half], low[half], x)
			fmax.do(high[half], high[half], x)
		}
		advance("R1", vectorBytes)
	})
	for i, field := range fields {
		storeHalves(field, i*vectorBytes, "R0")
	}
	line("RET")
}

func deviations() {
	r := function("deviationsNEON", 96, "src_base+0", "src_len+8", "centre+24")
	centre := r.one()
	line("VDUP R2, V%d.D2", centre)
	signed := [2]vec{r.zero(), r.zero()}
	absolute := [2]vec{r.zero(), r.zero()}
	values := r.two()
	repeat("four", "R1", 4, func() {
		loadHalves(values, 0, "R0")
		for half, x := range values {
			fsub.do(x, x, centre)
			fadd.do(signed[half], signed[half], x)
			fabs.do(x, x)
			fadd.do(absolute[half], absolute[half], x)
		}
		advance("R0", vectorBytes)
	})
	line("MOVD $signed+32(FP), R3")
	storeHalves(signed, 0, "R3")
	storeHalves(absolute, vectorBytes, "R3")
	line("RET")
}

func lengths() {
	r := function("lengthsNEON", 48, "dst_base+0", "src_base+24", "src_len+32")
	x := r.one()
	y := r.one()
	z := r.one()
	unused := r.one()
	doubles := r.two()
	repeat("four", "R2", 4, func() {
		line("VLD4.P 64(R1), [V%d.S4, V%d.S4, V%d.S4, V%d.S4]", x, y, z, unused)
		for _, axis := range []vec{x, y, z} {
			fmulSingle.do(axis, axis, axis)
		}
		faddSingle.do(x, x, y)
		faddSingle.do(x, x, z)
		fsqrtSingle.do(x, x)
		for half := range 2 {
			widen[half].do(doubles[half], x)
		}
		storeHalves(doubles, 0, "R0")
		advance("R0", vectorBytes)
	})
	line("RET")
}

// medians updates a sorted window s without a branch:
//
//	t[i] = s[i] if s[i] < leaving, else s[i+1]
//	s[i] = max(t[i−1], min(t[i], entering))
//
// Place i is lane i/16 of register i%16, so that its neighbours are in the same lane of the next registers.
func medians() {
	const middle = 32
	r := function("slideNEON", 80, "dst_base+0", "dst_len+8", "leaving_base+24", "entering_base+48", "window+72")
	var window [16]vec
	for i := range window {
		window[i] = r.one()
		load(window[i], 16*i, "R4")
	}
	lowest := r.constant(0x80000000_80000000)
	highest := r.constant(0x7fffffff_7fffffff)
	leaving := r.one()
	entering := r.one()
	wrapped := r.one()
	stays := r.one()
	repeat("step", "R1", 1, func() {
		line("VLD1R.P 4(R2), [V%d.S4]", leaving)
		line("VLD1R.P 4(R3), [V%d.S4]", entering)
		line("VEXT $4, V%d.B16, V%d.B16, V%d.B16", highest, window[0], wrapped)
		for i, above := range append(window[1:], wrapped) {
			cmgt.do(stays, leaving, window[i])
			bif.do(window[i], above, stays)
		}
		line("VEXT $12, V%d.B16, V%d.B16, V%d.B16", window[len(window)-1], lowest, wrapped)
		for i, below := range slices.Backward(append([]vec{wrapped}, window[:len(window)-1]...)) {
			smin.do(window[i], window[i], entering)
			smax.do(window[i], window[i], below)
		}
		line("VST1.P V%d.S[%d], 4(R0)", window[middle%len(window)], middle/len(window))
	})
	for i, v := range window {
		store(v, 16*i, "R4")
	}
	line("RET")
}
