package mims

// spline is a natural cubic spline. It reuses its memory from one fit to the next.
type spline struct {
	xs, ys []float64
	// curves holds the second derivative at each knot, and factors is the work space of the fit.
	curves, factors []float64
}

func (s *spline) reset() {
	s.xs = s.xs[:0]
	s.ys = s.ys[:0]
}

// add takes the next knot. x must rise.
func (s *spline) add(x, y float64) {
	s.xs = append(s.xs, x)
	s.ys = append(s.ys, y)
}

// fit solves the tridiagonal system for the second derivatives. It needs at least two knots.
// gonum's splines solve a dense system, which is too slow for thousands of knots.
func (s *spline) fit() {
	s.curves = append(s.curves[:0], 0)
	s.factors = append(s.factors[:0], 0)
	for i := 1; i < len(s.xs)-1; i++ {
		before := s.xs[i] - s.xs[i-1]
		after := s.xs[i+1] - s.xs[i]
		bend := 6 * ((s.ys[i+1]-s.ys[i])/after - (s.ys[i]-s.ys[i-1])/before)
		pivot := 2*(before+after) - before*s.factors[i-1]
		s.factors = append(s.factors, after/pivot)
		s.curves = append(s.curves, (bend-before*s.curves[i-1])/pivot)
	}
	s.curves = append(s.curves, 0)
	for i := len(s.xs) - 2; i > 0; i-- {
		s.curves[i] -= s.factors[i] * s.curves[i+1]
	}
}

// at returns the value at x, which lies between the knots i and i + 1.
func (s *spline) at(i int, x float64) float64 {
	width := s.xs[i+1] - s.xs[i]
	b := (x - s.xs[i]) / width
	a := 1 - b
	return a*s.ys[i] + b*s.ys[i+1] + ((a*a*a-a)*s.curves[i]+(b*b*b-b)*s.curves[i+1])*width*width/6
}

// blocks cuts a stream into blocks of a fixed length, each with a margin of the values on either side.
// Where the blocks fall depends only on the stream, and not on how it arrived.
type blocks struct {
	margin int
	// take receives values[from:to], with their margins. first is the index of values[0] in the stream.
	take func(values []float64, from, to int, first int64)

	values []float64
	from   int
	first  int64
}

const blockLength = 4096

// drain hands on the whole blocks among the values.
func (b *blocks) drain() {
	for to := b.from + blockLength; to+b.margin <= len(b.values); to = b.from + blockLength {
		b.take(b.values[:to+b.margin], b.from, to, b.first)
		b.first += int64(to - b.margin)
		b.values = b.values[:copy(b.values, b.values[to-b.margin:])]
		b.from = b.margin
	}
}

// end hands on the rest, and makes ready for another stream.
func (b *blocks) end() {
	if len(b.values) > b.from {
		b.take(b.values, b.from, len(b.values), b.first)
	}
	*b = blocks{margin: b.margin, take: b.take, values: b.values[:0]}
}
