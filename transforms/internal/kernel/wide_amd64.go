//go:build !purego

package kernel

// widened returns the AVX2 loops, with AVX-512 in place of those that gain from it.
func widened(loops set) set {
	loops.interpolate = interpolateWide
	loops.scale = scaleWide
	loops.peak = peakAVX512
	loops.lengths = lengthsWide
	loops.filter = filterWide
	loops.moments = momentsWide
	loops.deviations = deviationsAVX512
	loops.counts = countsAVX512
	loops.medians = mediansWide
	return loops
}

func interpolateWide(dst, src []vector, position, step uint64) {
	const atOnce = 4
	if len(dst) < atOnce {
		interpolateAVX2(dst, src, position, step)
		return
	}
	interpolateAVX512(dst, src, position, step)
}

func scaleWide(dst []Single, src []vector, gain, offset vector) {
	n := len(src) &^ 3
	scaleAVX512(dst[:n], src[:n], gain, offset)
	if n < len(src) {
		scaleAVX2(dst[n:], src[n:], gain, offset)
	}
}

func momentsWide(m *Moments, src []vector) {
	n := len(src) &^ 3
	momentsAVX512(m, src[:n])
	if n < len(src) {
		momentsAVX2(m, src[n:])
	}
}

func lengthsWide(dst []float64, src []Single) {
	n := len(src) &^ 7
	lengthsAVX512(dst[:n], src[:n])
	lengthsAVX2(dst[n:], src[n:])
}

// filterWide takes a multiple of four samples through the filters, few enough at a time to stay in cache.
func filterWide(b *Bank, src []Single, norms []float64) {
	const (
		leastSamples = 8
		extraResults = 4
	)
	for len(src) >= leastSamples {
		n := min(len(src), len(b.halfway)-extraResults)
		filtered := b.halfway[:n+extraResults]
		sectionsAVX512(b, src[:n], norms[:n], filtered)
		sumsAVX512(b, filtered)
		src = src[n:]
		norms = norms[n:]
	}
	filterAVX2(b, src, norms)
}

// mediansWide slides four windows at once, each along a quarter of src. A window is kept in four
// registers, between extremes that put its median at place 32. Place i is lane i/4 of register i%4.
func mediansWide(dst, src []int32, width int) {
	const places, middle = 64, 32
	var starts [4]int
	var windows [len(starts)][places]int32
	if width >= places || len(dst) < len(starts)*width {
		mediansAVX2(dst, src, width)
		return
	}
	count := (len(dst) + len(starts) - 1) / len(starts)
	for i := range starts {
		starts[i] = min(i*count, len(dst)-count) // The last quarter may overlap the one before.
		sorted := sortedWindow(src[starts[i]:][:width], middle)
		for place, x := range sorted {
			windows[i][place%4*16+place/4] = x
		}
		dst[starts[i]] = sorted[middle]
	}
	slideAVX512(dst[1:count], src, src[width:], starts, &windows)
}
