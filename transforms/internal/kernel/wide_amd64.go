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
	loops.counts = countsWide
	loops.groupSums = groupSumsWide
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

func groupSumsWide(dst []Measured, src []Single, n int, scale float32) {
	done := 0
	if n%4 == 0 {
		done = len(dst) &^ 3
		groupSumsAVX512(dst[:done], src, n, scale)
	}
	groupSumsAVX2(dst[done:], src[done*n:], n, scale)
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

// mediansWide has a network for the usual width. It leaves the last few medians, and other widths, to AVX2.
func mediansWide(dst, src []int32, width int) {
	const (
		usualWidth = 51
		atOnce     = 256
		// readAhead is how many more samples are loaded than medians are made.
		readAhead = 64
	)
	n := 0
	if width == usualWidth && len(src) > readAhead {
		n = (len(src) - readAhead) / atOnce * atOnce
		mediansAVX512(dst[:n], src)
	}
	mediansAVX2(dst[n:], src[n:], width)
}

// countsWide filters the two halves of a long stretch side by side. The second starts
// early, from a state that is wrong, and the filter has forgotten that by the time that it counts.
func countsWide(dst, src []vector, f *CountFilter) {
	earlyCounts := (f.Memory + 2) / 3
	if f.Memory == 0 || len(dst) < 2*earlyCounts {
		countsAVX2(dst, src, f)
		return
	}
	// The first half ends last, and so overwrites the early counts of the second.
	each := (len(dst) + earlyCounts + 1) / 2
	countsAVX512(dst[:each], src, f, len(dst)-each)
}
