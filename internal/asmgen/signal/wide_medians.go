package main

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"   //nolint:revive // avo programs read as assembly this way.
	. "github.com/mmcloughlin/avo/operand" //nolint:revive // As above.
)

// This file finds rolling medians with a network of minima and maxima. Neighbouring windows share most
// of their samples, so those are sorted once for all of them (Adams 2021). Each of the 16 lanes of a
// vector has 16 windows in a row, and so the samples are transposed first, and the medians afterwards.

const (
	medianWidth = 51
	laneCount   = 16
)

// merge merges two sorted lists by Batcher's (1968) odd-even method.
func (g *graph) merge(a, b []*value) []*value {
	switch {
	case len(a) == 0 || len(b) == 0:
		return slices.Concat(a, b)
	case len(a) == 1 && len(b) == 1:
		return []*value{g.apply(VPMINSD, a[0], b[0]), g.apply(VPMAXSD, a[0], b[0])}
	}
	evens := g.merge(everySecond(a), everySecond(b))
	odds := g.merge(everySecond(a[1:]), everySecond(b[1:]))
	merged := []*value{evens[0]}
	evens = evens[1:]
	pairs := min(len(evens), len(odds))
	for i := range pairs {
		merged = append(merged, g.merge(evens[i:i+1], odds[i:i+1])...)
	}
	return slices.Concat(merged, evens[pairs:], odds[pairs:])
}

func everySecond(values []*value) (chosen []*value) {
	for i := 0; i < len(values); i += 2 {
		chosen = append(chosen, values[i])
	}
	return chosen
}

func (g *graph) sort(values []*value) []*value {
	if len(values) == 1 {
		return values
	}
	half := len(values) / 2
	return g.merge(g.sort(values[:half]), g.sort(values[half:]))
}

// medians returns that of each window of samples, of which there must be a power of two.
// shared holds, in order, at least the middle ones of the samples that lie in all of the windows.
func (g *graph) medians(samples, shared []*value) []*value {
	windows := len(samples) - medianWidth + 1
	// Each window has only windows − 1 other samples, so its median is none of the shared ones further out.
	beyond := (len(shared) - windows) / 2
	middle := shared[beyond : beyond+windows]
	if windows == 1 {
		return middle
	}
	half := windows / 2
	first := g.medians(samples[:len(samples)-half], g.merge(middle, g.sort(samples[half-1:windows-1])))
	second := g.medians(samples[half:], g.merge(middle, g.sort(samples[medianWidth:medianWidth+half])))
	return slices.Concat(first, second)
}

// transposed takes 16 vectors of 32-bit elements, and returns a vector of each of their elements.
func (g *graph) transposed(rows []*value) []*value {
	stages := []struct {
		low, high func(...Op)
		apart     int
	}{
		{VPUNPCKLDQ, VPUNPCKHDQ, 1},
		{VPUNPCKLQDQ, VPUNPCKHQDQ, 2},
		{withByte(VSHUFI32X4, evenQuarters), withByte(VSHUFI32X4, oddQuarters), 4},
		{withByte(VSHUFI32X4, evenQuarters), withByte(VSHUFI32X4, oddQuarters), 8},
	}
	rows = slices.Clone(rows)
	for _, stage := range stages {
		for i := range rows {
			if i&stage.apart == 0 {
				a := rows[i]
				b := rows[i+stage.apart]
				rows[i] = g.apply(stage.low, a, b)
				rows[i+stage.apart] = g.apply(stage.high, a, b)
			}
		}
	}
	// The first two stages leave the middle two of every four vectors in each other's places.
	for i := 0; i < len(rows); i += 4 {
		rows[i+1], rows[i+2] = rows[i+2], rows[i+1]
	}
	return rows
}

// wideMedians makes 256 medians at a time, from 320 samples.
func wideMedians() {
	const scratchVectors = 96
	Implement("mediansAVX512")
	dst := base("dst")
	src := base("src")
	scratch := Mem{Base: GP64()}
	LEAQ(AllocLocal((scratchVectors+1)*wideBytes).Offset(wideBytes-1), scratch.Base)
	ANDQ(I8(-wideBytes), scratch.Base)

	// Sample i of each lane's windows is sample i − 16 of the next lane's. The last lanes need some more.
	const moreLanes = (laneCount + medianWidth - 2) / laneCount
	var g graph
	var own, more []*value
	for lane := range laneCount {
		own = append(own, g.load(src.Offset(lane*wideBytes)))
		more = append(more, g.load(src.Offset((laneCount+lane%moreLanes)*wideBytes)))
	}
	samples := g.transposed(own)
	more = g.transposed(more)
	for i := laneCount; i < laneCount+medianWidth-1; i++ {
		shift := withByte(VALIGND, U8(i/laneCount))
		samples = append(samples, g.apply(shift, more[i%laneCount], samples[i%laneCount]))
	}
	for lane, result := range g.transposed(g.medians(samples, g.sort(samples[laneCount-1:medianWidth]))) {
		destination := dst.Offset(lane * wideBytes)
		result.destination = &destination
	}

	groups := length("dst")
	SHRQ(U8(8), groups)
	repeat("group", groups, 1, func() {
		g.emit(scratch, scratchVectors)
		advance(src, laneCount*wideBytes)
		advance(dst, laneCount*wideBytes)
	})
	end()
}
