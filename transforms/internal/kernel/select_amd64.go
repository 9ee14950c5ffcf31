//go:build !purego

package kernel

import (
	"math"
	"slices"

	"golang.org/x/sys/cpu"
)

func init() {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA || !cpu.X86.HasBMI2 {
		return
	}
	use(set{
		interpolate: interpolateAVX2,
		scale:       scaleAVX2,
		moments:     momentsAVX2,
		peak:        peakAVX2,
		deviations:  deviationsAVX2,
		lengths:     lengthsAVX2,
		filter:      filterAVX2,
		polyphase:   polyphaseAVX2,
		counts:      countsAVX2,
		separate:    separateAVX2,
		medians:     mediansAVX2,
		elevations:  elevationsAVX2,
		groupSums:   groupSumsAVX2,
		spread:      spreadAVX2,
		fourier:     fourierAVX2,
		layer:       layerAVX2,
		lagged:      laggedAVX2,
	})
	// The processors that lack VBMI2 are the early ones, which slow their clocks for AVX-512.
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512VBMI2 {
		use(widened(active))
	}
}

// filterAVX2 takes a multiple of four samples through the filters, few enough at a time to stay in cache.
func filterAVX2(b *Bank, src []Single, norms []float64) {
	for len(src) > 0 {
		n := min(len(src), len(b.halfway))
		firstSectionsAVX2(b, src[:n], norms[:n], b.halfway[:n])
		lastSectionsAVX2(b, b.halfway[:n])
		src = src[n:]
		norms = norms[n:]
	}
}

// mediansAVX2 keeps the window in eight registers, between extremes that put its
// median at place 31. Place i is lane i/8 of register i%8, so that its neighbours
// are in the same lane of the next registers.
func mediansAVX2(dst, src []int32, width int) {
	const places, middle = 64, 31
	if width >= places {
		mediansPlain(dst, src, width)
		return
	}
	sorted := sortedWindow(src[:width], middle)
	var window [places]int32
	for place, x := range sorted {
		window[place%8*8+place/8] = x
	}
	dst[0] = sorted[middle]
	slideAVX2(dst[1:], src, src[width:], &window)
}

// sortedWindow sorts under 64 values so that their median is at a given place, with extremes around them.
func sortedWindow(values []int32, middle int) (sorted [64]int32) {
	first := middle - len(values)/2
	for place := range sorted {
		sorted[place] = math.MaxInt32
		if place < first {
			sorted[place] = math.MinInt32
		}
	}
	copy(sorted[first:], values)
	slices.Sort(sorted[first:][:len(values)])
	return sorted
}
