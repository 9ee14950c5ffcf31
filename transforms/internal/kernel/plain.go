package kernel

import (
	"math"
	"slices"
)

// The plain loops leave the fourth element of a vector alone, unless it holds a length.
var plain = set{
	interpolate: interpolatePlain,
	scale:       scalePlain,
	moments:     momentsPlain,
	peak:        peakPlain,
	deviations:  deviationsPlain,
	lengths:     lengthsPlain,
	filter:      filterPlain,
	polyphase:   polyphasePlain,
	counts:      countsPlain,
	separate:    separatePlain,
	medians:     mediansPlain,
	elevations:  elevationsPlain,
	groupSums:   groupSumsPlain,
	spread:      spreadPlain,
	fourier:     fourierPlain,
	layer:       layerPlain,
	lagged:      laggedPlain,
}

func interpolatePlain(dst, src []vector, position, step uint64) {
	for i := range dst {
		a, b, out := &src[position/One], &src[position/One+1], &dst[i]
		share := float64(uint32(position)) / One
		out[0] = a[0] + (b[0]-a[0])*share
		out[1] = a[1] + (b[1]-a[1])*share
		out[2] = a[2] + (b[2]-a[2])*share
		position += step
	}
}

func scalePlain(dst []Single, src []vector, gain, offset vector) {
	for i := range src {
		in, out := &src[i], &dst[i]
		out[0] = float32(in[0]*gain[0] + offset[0])
		out[1] = float32(in[1]*gain[1] + offset[1])
		out[2] = float32(in[2]*gain[2] + offset[2])
		out[3] = 0
	}
}

func momentsPlain(m *Moments, src []vector) {
	sumX, sumY, sumZ := m.Sum[0], m.Sum[1], m.Sum[2]
	squaresX, squaresY, squaresZ := m.Squares[0], m.Squares[1], m.Squares[2]
	for i := range src {
		x, y, z := src[i][0], src[i][1], src[i][2]
		sumX, sumY, sumZ = sumX+x, sumY+y, sumZ+z
		squaresX, squaresY, squaresZ = squaresX+x*x, squaresY+y*y, squaresZ+z*z
		if x < m.Min[0] || y < m.Min[1] || z < m.Min[2] || x > m.Max[0] || y > m.Max[1] || z > m.Max[2] {
			for axis, v := range src[i][:3] {
				m.Min[axis], m.Max[axis] = min(m.Min[axis], v), max(m.Max[axis], v)
			}
		}
	}
	m.Sum, m.Squares = vector{sumX, sumY, sumZ}, vector{squaresX, squaresY, squaresZ}
}

// peakPlain compares bits, which without the sign are in the order of the absolute values.
func peakPlain(src []Single) Single {
	var peak uint32
	for i := range src {
		v := &src[i]
		peak = max(peak, math.Float32bits(v[0])<<1, math.Float32bits(v[1])<<1, math.Float32bits(v[2])<<1)
	}
	return Single{math.Float32frombits(peak >> 1)}
}

func lengthsPlain(dst []float64, src []Single) {
	for i := range src {
		dst[i] = Length(&src[i])
	}
}

func length(v *vector) float64 { return math.Sqrt(v[0]*v[0] + v[1]*v[1] + v[2]*v[2]) }

// deviationsPlain sums every eighth value, as the lanes of two registers do.
func deviationsPlain(src []float64, centre float64) (signed, absolute vector) {
	for lane := 0; lane < 8; lane += 2 {
		var s0, s1, a0, a1 float64
		for i := lane + 1; i < len(src); i += 8 {
			d0, d1 := src[i-1]-centre, src[i]-centre
			s0, s1, a0, a1 = s0+d0, s1+d1, a0+math.Abs(d0), a1+math.Abs(d1)
		}
		i := lane % 4
		signed[i] += s0
		signed[i+1] += s1
		absolute[i] += a0
		absolute[i+1] += a1
	}
	return signed, absolute
}

// filterPlain takes a few samples through one section at a time, so that its state stays in registers.
func filterPlain(b *Bank, src []Single, norms []float64) {
	var edgeBuffer, bandBuffer [64]vector
	for from := 0; from < len(src); from += len(edgeBuffer) {
		part := src[from:min(from+len(edgeBuffer), len(src))]
		edge, band, norms := edgeBuffer[:len(part)], bandBuffer[:len(part)], norms[from:][:len(part)]
		for i := range part {
			in := &part[i]
			edge[i][0], edge[i][1], edge[i][2], edge[i][3] = float64(in[0]), float64(in[1]), float64(in[2]), norms[i]
		}
		in := edge
		for i := range b.Band {
			b.Band[i].band(band, in)
			in = band
		}
		b.Edge[0].edge(edge)
		b.Edge[1].edge(edge)
		var low, high, passed float64
		for i := range edge {
			excess := length(&edge[i]) - b.Gravity[0]
			low, high, passed = low+(excess+math.Abs(excess)), high+math.Abs(edge[i][3]), passed+length(&band[i])
		}
		b.low[0], b.high[0], b.band[0] = b.low[0]+low/2, b.high[0]+high, b.band[0]+passed
	}
}

func (s *Section) edge(samples []vector) {
	x1, y1, z1, n1, x2, y2, z2, n2 := s.W1[0], s.W1[1], s.W1[2], s.W1[3], s.W2[0], s.W2[1], s.W2[2], s.W2[3]
	for i := range samples {
		v := &samples[i]
		x, y := v[0]-s.A2[0]*x2-s.A1[0]*x1, v[1]-s.A2[1]*y2-s.A1[1]*y1
		z, n := v[2]-s.A2[2]*z2-s.A1[2]*z1, v[3]-s.A2[3]*n2-s.A1[3]*n1
		v[0], v[1], v[2], v[3] = x+(s.B1[0]*x1+x2), y+(s.B1[1]*y1+y2), z+(s.B1[2]*z1+z2), n+(s.B1[3]*n1+n2)
		x1, y1, z1, n1, x2, y2, z2, n2 = x, y, z, n, x1, y1, z1, n1
	}
	s.W1, s.W2 = vector{x1, y1, z1, n1}, vector{x2, y2, z2, n2}
}

func (s *Section) band(dst, src []vector) {
	a1, a2, x1, y1, z1, x2, y2, z2 := s.A1[0], s.A2[0], s.W1[0], s.W1[1], s.W1[2], s.W2[0], s.W2[1], s.W2[2]
	src = src[:len(dst)]
	for i := range dst {
		in, out := &src[i], &dst[i]
		x, y, z := in[0]-a2*x2-a1*x1, in[1]-a2*y2-a1*y1, in[2]-a2*z2-a1*z1
		out[0], out[1], out[2] = x-x2, y-y2, z-z2
		x1, y1, z1, x2, y2, z2 = x, y, z, x1, y1, z1
	}
	s.W1, s.W2 = vector{x1, y1, z1}, vector{x2, y2, z2}
}

func polyphasePlain(dst, src []vector, starts []int32, taps []float64, width int, carry float64, last vector) {
	for i, start := range starts {
		var x, y, z float64
		window := src[start:][:width]
		for k, tap := range taps[i*width:][:width] {
			v := &window[k]
			x, y, z = x+v[0]*tap, y+v[1]*tap, z+v[2]*tap
		}
		last[0], last[1], last[2] = x+carry*last[0], y+carry*last[1], z+carry*last[2]
		dst[i][0], dst[i][1], dst[i][2] = last[0], last[1], last[2]
	}
}

func countsPlain(dst, src []vector, f *CountFilter) {
	// Adding this and taking it away rounds to a whole number, halves to even.
	const rounder = 3 << 51
	b, a, s := &f.B, &f.A, &f.State
	for axis := range 3 {
		s0, s1, s2, s3, s4, s5, s6 := s[0][axis], s[1][axis], s[2][axis], s[3][axis], s[4][axis], s[5][axis], s[6][axis]
		for i := range dst {
			var sum uint64
			for j := 3 * i; j < 3*i+3; j++ {
				x := float64(src[j][axis]*1000) + rounder - rounder
				y := b[0][0]*x + s0
				s0 = b[1][0]*x + s1 - a[1][0]*y
				s1 = b[2][0]*x + s2 - a[2][0]*y
				s2 = b[3][0]*x + s3 - a[3][0]*y
				s3 = b[4][0]*x + s4 - a[4][0]*y
				s4 = b[5][0]*x + s5 - a[5][0]*y
				s5 = b[6][0]*x + s6 - a[6][0]*y
				s6 = b[7][0]*x - a[7][0]*y
				if count := uint64(int64(math.Abs(y))); count >= 4 {
					sum += min(count, 128)
				}
			}
			dst[i][axis] = float64(int64(sum / 3))
		}
		s[0][axis], s[1][axis], s[2][axis], s[3][axis], s[4][axis], s[5][axis], s[6][axis] = s0, s1, s2, s3, s4, s5, s6
	}
}

func separatePlain(x, y, z []int32, src []Single, stride int, scale float32) {
	for i := range x {
		sample := &src[i*stride]
		x[i] = int32(sample[0] * scale)
		y[i] = int32(sample[1] * scale)
		z[i] = int32(sample[2] * scale)
	}
}

// mediansPlain follows the median alone. It moves only when a value leaves on one side
// of it and one enters on the other, and then to its nearest neighbour on that side.
func mediansPlain(dst, src []int32, width int) {
	// Each value is joined to its index, so that no two are equal.
	key := func(i int) int64 { return int64(src[i])<<31 + int64(i) }
	window := make([]int64, width)
	for i := range window {
		window[i] = key(i)
	}
	median, oldest := slices.Sorted(slices.Values(window))[len(window)/2], 0
	dst[0] = int32(median >> 31)
	for i := 1; i < len(dst); i++ {
		leaving, entering := window[oldest], key(i+width-1)
		window[oldest] = entering
		if oldest++; oldest == len(window) {
			oldest = 0
		}
		if leaving <= median && entering > median {
			median += 1 + int64(nearest(window, median+1, 0))
		} else if leaving >= median && entering < median {
			median -= 1 + int64(nearest(window, median, -1))
		}
		dst[i] = int32(median >> 31)
	}
}

// nearest returns the least distance of a key from a start: upwards or, if flip is −1, downwards
// from the number before it. Keys on the other side wrap round to large distances.
func nearest(keys []int64, start, flip int64) uint64 {
	even, odd := uint64((keys[0]-start)^flip), uint64(math.MaxUint64)
	for i := 2; i < len(keys); i += 2 {
		odd, even = min(odd, uint64((keys[i-1]-start)^flip)), min(even, uint64((keys[i]-start)^flip))
	}
	return min(even, odd)
}

// elevationsPlain halves the angle twice, by adding the hypotenuse to the base.
// The tangent is then at most 0.42, where eight terms of atan's series suffice.
func elevationsPlain(dst []float32, x, y, z []int32) {
	sqrt := func(v float32) float32 { return float32(math.Sqrt(float64(v))) }
	for i := range dst {
		x, y, z := float32(x[i]), float32(y[i]), float32(z[i])
		base := sqrt(x*x+y*y) + 1e-18
		base += sqrt(base*base + z*z)
		base += sqrt(base*base + z*z)
		t := z / base
		square, series := t*t, float32(1)/15
		for _, term := range [...]float32{1. / 13, 1. / 11, 1. / 9, 1. / 7, 1. / 5, 1. / 3, 1} {
			series = term - series*square
		}
		dst[i] = series * t * (4 * 180 / math.Pi)
	}
}
