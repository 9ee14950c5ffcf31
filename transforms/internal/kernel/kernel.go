// Package kernel holds the loops that touch every sample.
//
// Each has a plain Go version, and on amd64 an AVX2 version. The hottest also have one in
// AVX-512, and one in NEON for arm64. The best that the processor can run is chosen at run
// time. Their results differ only in rounding, as where one fuses a product with a sum.
// GODEBUG=cpu.avx2=off or the purego build tag selects plain Go, and cpu.avx512f=off AVX2.
package kernel

import (
	"math"

	"github.com/actibeam/actibeam/schema"
)

//go:generate go run ../../../internal/asmgen/signal -out avx2_amd64.s

// vector is one sample, or any four numbers that are worked on side by side.
type vector = schema.Vector

// Single is a sample in single precision. Its fourth element must be 0.
type Single = [4]float32

// set is one version of every loop. The exported functions check the lengths
// that the loops rely on.
type set struct {
	interpolate func(dst, src []vector, position, step uint64)
	scale       func(dst []Single, src []vector, gain, offset vector)
	moments     func(m *Moments, src []vector)
	deviations  func(src []float64, centre float64) (signed, absolute vector)
	peak        func(src []Single) Single
	lengths     func(dst []float64, src []Single)
	filter      func(b *Bank, src []Single, norms []float64)
	polyphase   func(dst, src []vector, starts []int32, taps []float64, width int, carry float64, last vector)
	counts      func(dst, src []vector, f *CountFilter)
	separate    func(x, y, z []int32, src []Single, stride int, scale float32)
	medians     func(dst, src []int32, width int)
	elevations  func(dst []float32, x, y, z []int32)
	groupSums   func(dst []Measured, src []Single, n int, scale float32)
	spread      func(sums *Spread, src []Measured)
	fourier     func(dst *[Points][2]Complex, window *[Points]Measured, mean *Measured, tables *fourierTables)
	layer       func(sums *[Lanes]float32, weights [][Lanes]float32, inputs []float32)
	lagged      func(sums *[Lags]float32, x []float32)
}

// active is the version in use, which is the last of those that this processor can run.
var (
	active    = plain
	available = []set{plain}
)

// use makes a version of the loops the active one.
func use(loops set) {
	active = loops
	available = append(available, loops)
}

// One is a position of one sample, in the fixed point of [Interpolate].
const One = 1 << 32

// Interpolate sets dst[i] to src at position + i × step, linearly. Every
// position must lie before the last sample.
func Interpolate(dst, src []vector, position, step uint64) {
	if len(dst) > 0 {
		_ = src[(position+uint64(len(dst)-1)*step)/One+1]
		active.interpolate(dst, src, position, step)
	}
}

// Scale sets dst to gain × src + offset.
func Scale(dst []Single, src []vector, gain, offset vector) {
	active.scale(dst[:len(src)], src, gain, offset)
}

// Moments sums up samples, axis by axis.
type Moments struct {
	Sum, Squares, Min, Max vector
}

// Accumulate adds samples to m.
func Accumulate(m *Moments, src []vector) { active.moments(m, src) }

// Peak returns the largest absolute value on any axis.
func Peak(src []Single) float32 {
	n := len(src) &^ 3
	most := active.peak(src[:n])
	rest := peakPlain(src[n:])
	return max(most[0], most[1], most[2], rest[0])
}

// Length returns a sample's length, to single precision.
func Length(v *Single) float64 {
	// The conversions keep the compiler from fusing, so that all processors give the same length.
	return float64(float32(math.Sqrt(float64(float32(v[0]*v[0]) + float32(v[1]*v[1]) + float32(v[2]*v[2])))))
}

// Lengths sets dst to the [Length] of each sample.
func Lengths(dst []float64, src []Single) {
	n := len(src) &^ 3
	active.lengths(dst[:n], src[:n])
	lengthsPlain(dst[n:], src[n:])
}

// Deviations returns the sums of x − centre and of its absolute value.
func Deviations(src []float64, centre float64) (signed, absolute float64) {
	n := len(src) &^ 7
	s, a := active.deviations(src[:n], centre)
	signed = total(&s)
	absolute = total(&a)
	for _, x := range src[n:] {
		signed += x - centre
		absolute += math.Abs(x - centre)
	}
	return signed, absolute
}

func total(v *vector) float64 { return v[0] + v[1] + v[2] + v[3] }

// Section is a second-order section in direct form II, on four signals at once:
//
//	w = x − A2·W2 − A1·W1
//	y = w + (B1·W1 + W2)    in a low-pass (B1 = 2) or a high-pass (B1 = −2)
//	y = w − W2              in a band-pass
type Section struct {
	A1, A2, B1, W1, W2 vector
}

// Bank holds the filters of the magnitude metrics, without their gains.
type Bank struct {
	// Edge low-passes the three axes and, as a fourth signal, high-passes their length.
	Edge [2]Section
	// Band band-passes the three axes, with the same coefficients for each.
	Band [4]Section
	// Gravity is, in each element, the length of 1 g after the low-pass.
	Gravity vector
	// The elements of [Filtered], each in up to four parts.
	low, high, band vector
	// halfway is work space for samples that have passed some of the sections.
	halfway [256]halfFiltered
}

// halfFiltered is room for a sample's way through the band-pass and through the edge sections.
type halfFiltered [2]vector

// Filtered holds sums over samples: of the low-passed length's excess over gravity,
// if any; of the absolute high-passed length; and of the band-passed length.
type Filtered struct {
	Low, High, Band float64
}

// Filter runs the bank on samples, and sets norms to their lengths.
func Filter(b *Bank, src []Single, norms []float64) Filtered {
	b.low = vector{}
	b.high = vector{}
	b.band = vector{}
	Lengths(norms, src)
	n := len(src) &^ 3
	if n > 0 {
		active.filter(b, src[:n], norms[:n])
	}
	if n < len(src) {
		filterPlain(b, src[n:], norms[n:])
	}
	for _, sections := range [][]Section{b.Edge[:], b.Band[:]} {
		for i := range sections {
			flush(&sections[i].W1)
			flush(&sections[i].W2)
		}
	}
	return Filtered{total(&b.low), total(&b.high), total(&b.band)}
}

const negligible = 1e-40

// flush zeroes a state that is decaying towards the subnormal numbers, which
// are very slow on some processors.
func flush(state *vector) {
	for i, x := range state {
		if x*x < negligible*negligible {
			state[i] = 0
		}
	}
}

// Polyphase sets dst[i] to carry × dst[i − 1] plus the sum of taps[i × width + k] × src[starts[i] + k].
// The result before dst[0] is last. The starts must not fall, and width must be a multiple of four.
func Polyphase(dst, src []vector, starts []int32, taps []float64, width int, carry float64, last vector) {
	_ = src[starts[0]]
	_ = src[int(starts[len(starts)-1])+width-1]
	_ = taps[len(starts)*width-1]
	active.polyphase(dst[:len(starts)], src, starts, taps, width, carry, last)
}

// CountFilter is the band-pass of ActiGraph counts in transposed direct form II,
// from mg to counts. The coefficients are the same for the three axes.
type CountFilter struct {
	B, A  [8]vector
	State [7]vector
	// Memory is the number of samples after which less is left of a state than rounding loses, or 0 if it is not known.
	Memory int
}

// Counts turns each three samples at 30 Hz into one count at 10 Hz: it rounds
// to 1 mg, filters, drops values under 4, caps them at 128, and averages.
func Counts(dst, src []vector, f *CountFilter) {
	active.counts(dst[:len(src)/3], src, f)
	if s := &f.State[0]; min(math.Abs(s[0]), math.Abs(s[1]), math.Abs(s[2])) < negligible {
		for i := range f.State {
			flush(&f.State[i])
		}
	}
}

// Separate sets x[i], y[i] and z[i] to the axes of src[i × stride], multiplied by scale and rounded towards 0.
func Separate(x, y, z []int32, src []Single, stride int, scale float32) {
	const step = 8
	n := len(x)
	if n < step {
		separatePlain(x, y, z, src, stride, scale)
		return
	}
	_ = src[(n-1)*stride]
	whole := n &^ (step - 1)
	active.separate(x[:whole], y[:whole], z[:whole], src, stride, scale)
	if last := n - step; whole < n { // Doing some twice is quicker than doing the rest singly.
		active.separate(x[last:n], y[last:n], z[last:n], src[last*stride:], stride, scale)
	}
}

// Medians sets dst[i] to the median of src[i : i+width]. The width must be odd, unless it is all of src.
func Medians(dst, src []int32, width int) { active.medians(dst[:len(src)-width+1], src, width) }

// Elevations sets dst to atan(z / √(x² + y²)) in degrees, to within 0.0001. It is 0 for a zero vector.
func Elevations(dst []float32, x, y, z []int32) {
	n := len(dst) &^ 7
	active.elevations(dst[:n], x[:n], y[:n], z[:n])
	elevationsPlain(dst[n:], x[n:], y[n:], z[n:])
}
