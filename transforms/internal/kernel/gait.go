package kernel

import "math"

// The loops of this file feed decisions, where a difference in rounding could change a step or a posture.
// Their two versions therefore do the same operations in the same order, and are equal to the bit on amd64.

// Measured is a sample with its length.
type Measured struct{ X, Y, Z, Length float32 }

// Measure returns the sample with the given axes.
func Measure(x, y, z float32) Measured {
	squares := float32(x*x) + float32(y*y) + float32(z*z) // The conversions keep the compiler from fusing.
	return Measured{X: x, Y: y, Z: z, Length: float32(math.Sqrt(float64(squares)))}
}

// GroupSums sets dst[i] to scale times the sum of src[i × n : (i + 1) × n]. n must be at least 1.
func GroupSums(dst []Measured, src []Single, n int, scale float32) {
	active.groupSums(dst, src[:len(dst)*n], n, scale)
}

func groupSumsPlain(dst []Measured, src []Single, n int, scale float32) {
	for i := range dst {
		var x, y, z float32
		group := src[i*n:][:n]
		for j := range group {
			x += group[j][0]
			y += group[j][1]
			z += group[j][2]
		}
		dst[i] = Measure(x*scale, y*scale, z*scale)
	}
}

// Spread holds sums over samples, axis by axis. The lengths are not used.
type Spread struct {
	// Sum, Squares and Products are of the differences from the first sample, which keeps their
	// precision. Products has those of X with Y, of Y with Z, and of Z with X.
	Sum, Squares, Products Measured
	// Bends is the sum of the squared second differences.
	Bends Measured
}

// Set sets the sums to those of some samples, of which there must be at least two.
func (s *Spread) Set(src []Measured) {
	_ = src[1]
	active.spread(s, src)
}

func spreadPlain(sums *Spread, src []Measured) {
	*sums = Spread{}
	add := func(sum *Measured, x, y, z float32) {
		sum.X += x
		sum.Y += y
		sum.Z += z
	}
	first := &src[0]
	for i := 1; i < len(src); i++ {
		now := &src[i]
		x, y, z := now.X-first.X, now.Y-first.Y, now.Z-first.Z
		add(&sums.Sum, x, y, z)
		add(&sums.Squares, x*x, y*y, z*z)
		add(&sums.Products, x*y, y*z, z*x)
		if i > 1 {
			last, before := &src[i-1], &src[i-2]
			x = (now.X - last.X) - (last.X - before.X)
			y = (now.Y - last.Y) - (last.Y - before.Y)
			z = (now.Z - last.Z) - (last.Z - before.Z)
			add(&sums.Bends, x*x, y*y, z*z)
		}
	}
}

// Points is the length of a [Fourier] transform.
const Points = 64

// Complex is a complex number. Go multiplies its own complex64 in double precision, which is slower.
type Complex struct{ Re, Im float32 }

// Power is the square of the number's size.
func (c Complex) Power() float32 { return c.Re*c.Re + c.Im*c.Im }

func (c Complex) plus(d Complex) Complex  { return Complex{c.Re + d.Re, c.Im + d.Im} }
func (c Complex) minus(d Complex) Complex { return Complex{c.Re - d.Re, c.Im - d.Im} }
func (c Complex) times(d Complex) Complex {
	return Complex{c.Re*d.Re - c.Im*d.Im, c.Im*d.Re + c.Re*d.Im}
}

// Fourier takes the mean from a window, tapers it by (1 − cos(2πi/64))/64, which is a Hann window, and sets
// dst[k] to the Fourier transforms of X + iY and of Z + i Length at k cycles. It is a fast transform of
// radix 4, written for one length because a general one would take most of the step counter's time.
func Fourier(dst *[Points][2]Complex, window *[Points]Measured, mean *Measured) {
	active.fourier(dst, window, mean, fourierConstants)
}

// fourierTables has each number four times over, as the vector loop needs it.
type fourierTables struct {
	taper [Points][4]float32
	// The factors of the second and third stages, by the butterfly's input after the first, and by its place.
	second [3]struct{ re, im [4][4]float32 }
	third  [3]struct{ re, im [16][4]float32 }
}

var fourierConstants = func() *fourierTables {
	var tables fourierTables
	four := func(x float64) [4]float32 { return [4]float32{float32(x), float32(x), float32(x), float32(x)} }
	root := func(turns int) (re, im [4]float32) {
		sin, cos := math.Sincos(2 * math.Pi * float64(turns) / Points)
		return four(cos), four(-sin)
	}
	for i := range Points {
		tables.taper[i] = four((1 - math.Cos(2*math.Pi*float64(i)/Points)) / Points)
	}
	for input := range 3 {
		for k := range 4 {
			tables.second[input].re[k], tables.second[input].im[k] = root(4 * k * (input + 1))
		}
		for k := range 16 {
			tables.third[input].re[k], tables.third[input].im[k] = root(k * (input + 1))
		}
	}
	return &tables
}()

func fourierPlain(dst *[Points][2]Complex, window *[Points]Measured, mean *Measured, tables *fourierTables) {
	for i := range window {
		sample := &window[i]
		weight := tables.taper[i][0]
		to := &dst[i%4*16+i/4%4*4+i/16] // the index with its three digits in base 4 reversed
		to[0] = Complex{weight * (sample.X - mean.X), weight * (sample.Y - mean.Y)}
		to[1] = Complex{weight * (sample.Z - mean.Z), weight * (sample.Length - mean.Length)}
	}
	for j := range 2 {
		for i := 0; i < Points; i += 4 {
			a, b, c, d := &dst[i][j], &dst[i+1][j], &dst[i+2][j], &dst[i+3][j]
			*a, *b, *c, *d = butterfly(*a, *b, *c, *d)
		}
		for k := range 4 {
			w := func(input int) Complex {
				return Complex{tables.second[input].re[k][0], tables.second[input].im[k][0]}
			}
			for i := k; i < Points-12; i += 16 {
				a, b, c, d := &dst[i][j], &dst[i+4][j], &dst[i+8][j], &dst[i+12][j]
				*a, *b, *c, *d = butterfly(*a, b.times(w(0)), c.times(w(1)), d.times(w(2)))
			}
		}
		for k := range 16 {
			w := func(input int) Complex { return Complex{tables.third[input].re[k][0], tables.third[input].im[k][0]} }
			a, b, c, d := &dst[k][j], &dst[k+16][j], &dst[k+32][j], &dst[k+48][j]
			*a, *b, *c, *d = butterfly(*a, b.times(w(0)), c.times(w(1)), d.times(w(2)))
		}
	}
}

// butterfly is the Fourier transform of four points.
func butterfly(a, b, c, d Complex) (Complex, Complex, Complex, Complex) {
	evenSum := a.plus(c)
	evenDifference := a.minus(c)
	oddSum := b.plus(d)
	turned := Complex{b.Im - d.Im, d.Re - b.Re}
	return evenSum.plus(oddSum), evenDifference.plus(turned), evenSum.minus(oddSum), evenDifference.minus(turned)
}

// Lanes is the number of units in a [Layer].
const Lanes = 16

// Layer adds, to each of the sums, the inputs times that lane of their weights.
func Layer(sums *[Lanes]float32, weights [][Lanes]float32, inputs []float32) {
	active.layer(sums, weights[:len(inputs)], inputs)
}

func layerPlain(sums *[Lanes]float32, weights [][Lanes]float32, inputs []float32) {
	for lane := 0; lane < Lanes; lane += 4 {
		part := (*[4]float32)(sums[lane:])
		a, b, c, d := part[0], part[1], part[2], part[3]
		for i, input := range inputs {
			row := (*[4]float32)(weights[i][lane:])
			a += row[0] * input
			b += row[1] * input
			c += row[2] * input
			d += row[3] * input
		}
		*part = [4]float32{a, b, c, d}
	}
}

// Lags is the number of sums that [Lagged] gives.
const Lags = 32

// Lagged adds x[i] × x[i + lag] to sums[lag], for every i up to the last Lags − 1. Those are only partners,
// and are zeros if the sums are to be an autocorrelation.
func Lagged(sums *[Lags]float32, x []float32) {
	if len(x) >= Lags {
		active.lagged(sums, x[:len(x)-Lags+1:len(x)])
	}
}

func laggedPlain(sums *[Lags]float32, x []float32) {
	for lag := 0; lag < Lags; lag += 4 {
		part := (*[4]float32)(sums[lag:])
		a, b, c, d := part[0], part[1], part[2], part[3]
		later := x[lag : lag+len(x)+3]
		for i, value := range x {
			partners := (*[4]float32)(later[i:])
			a += partners[0] * value
			b += partners[1] * value
			c += partners[2] * value
			d += partners[3] * value
		}
		*part = [4]float32{a, b, c, d}
	}
}
