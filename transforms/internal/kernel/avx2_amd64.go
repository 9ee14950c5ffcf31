//go:build !purego

package kernel

// These are in avx2_amd64.s.

//go:noescape
func countsAVX2(dst, src []vector, f *CountFilter)

//go:noescape
func deviationsAVX2(src []float64, centre float64) (signed, absolute vector)

//go:noescape
func elevationsAVX2(dst []float32, x, y, z []int32)

//go:noescape
func lengthsAVX2(dst []float64, src []Single)

//go:noescape
func firstSectionsAVX2(b *Bank, src []Single, norms []float64, halfway []halfFiltered)

//go:noescape
func lastSectionsAVX2(b *Bank, halfway []halfFiltered)

//go:noescape
func interpolateAVX2(dst, src []vector, position, step uint64)

//go:noescape
func slideAVX2(dst, leaving, entering []int32, window *[64]int32)

//go:noescape
func momentsAVX2(m *Moments, src []vector)

//go:noescape
func peakAVX2(src []Single) (most Single)

//go:noescape
func polyphaseAVX2(dst, src []vector, starts []int32, taps []float64, width int, carry float64, last vector)

//go:noescape
func scaleAVX2(dst []Single, src []vector, gain, offset vector)

//go:noescape
func separateAVX2(x, y, z []int32, src []Single, stride int, scale float32)

//go:noescape
func interpolateAVX512(dst, src []vector, position, step uint64)

//go:noescape
func peakAVX512(src []Single) (most Single)

//go:noescape
func scaleAVX512(dst []Single, src []vector, gain, offset vector)

//go:noescape
func lengthsAVX512(dst []float64, src []Single)

//go:noescape
func sectionsAVX512(b *Bank, src []Single, norms []float64, filtered []halfFiltered)

//go:noescape
func sumsAVX512(b *Bank, filtered []halfFiltered)

//go:noescape
func countsAVX512(dst, src []vector, f *CountFilter, second int)

//go:noescape
func momentsAVX512(m *Moments, src []vector)

//go:noescape
func deviationsAVX512(src []float64, centre float64) (signed, absolute vector)

//go:noescape
func mediansAVX512(dst, src []int32)

//go:noescape
func groupSumsAVX2(dst []Measured, src []Single, n int, scale float32)

//go:noescape
func spreadAVX2(sums *Spread, src []Measured)

//go:noescape
func groupSumsAVX512(dst []Measured, src []Single, n int, scale float32)

//go:noescape
func fourierAVX2(dst *[Points][2]Complex, window *[Points]Measured, mean *Measured, tables *fourierTables)

//go:noescape
func layerAVX2(sums *[Lanes]float32, weights [][Lanes]float32, inputs []float32)

//go:noescape
func laggedAVX2(sums *[Lags]float32, x []float32)
