package agreement

import (
	"math"

	"github.com/actibeam/actibeam/schema"
)

// Moments accumulates pairs in constant space. The zero value holds none.
// Its fields are exported so that it can be encoded.
type Moments struct {
	// N is the number of pairs, each counted by its weight.
	N            float64
	MeanX, MeanY float64
	// XX, YY and XY are sums of squares and products about the means, and DD
	// is the sum of squares of y − x about its mean.
	XX, YY, XY, DD float64
}

// Of returns the moments of the pairs (x[i], y[i]).
func Of(x, y []float64) Moments {
	var m Moments
	for i := range x {
		m.Add(x[i], y[i])
	}
	return m
}

// FromSums returns the moments of pairs whose weighted sums of 1, x, y, x², y²
// and xy are given. It suits resampling by matrix products, but is less exact
// than [Moments.Add] when the means are many times the spread.
func FromSums(n, x, y, xx, yy, xy float64) Moments {
	if n <= 0 {
		return Moments{}
	}
	aboveRounding := func(centred, raw float64) float64 {
		if centred <= 1e-12*raw {
			return 0
		}
		return centred
	}
	m := Moments{N: n, MeanX: x / n, MeanY: y / n, XY: xy - x*y/n}
	m.XX = aboveRounding(xx-x*x/n, xx)
	m.YY = aboveRounding(yy-y*y/n, yy)
	if m.XX == 0 || m.YY == 0 {
		m.XY = 0
	}
	m.DD = aboveRounding(m.XX+m.YY-2*m.XY, xx+yy)
	return m
}

// Add adds one pair of finite numbers.
func (m *Moments) Add(x, y float64) { m.AddWeighted(x, y, 1) }

// AddWeighted adds a pair as if it occurred weight times, as in a bootstrap
// draw. A weight of zero adds nothing.
func (m *Moments) AddWeighted(x, y, weight float64) {
	m.Merge(Moments{N: weight, MeanX: x, MeanY: y})
}

// Merge adds all the pairs of other.
func (m *Moments) Merge(other Moments) {
	if other.N <= 0 {
		return
	}
	dx := other.MeanX - m.MeanX
	dy := other.MeanY - m.MeanY
	share := other.N / (m.N + other.N)
	cross := m.N * share
	m.N += other.N
	m.MeanX += dx * share
	m.MeanY += dy * share
	m.XX += other.XX + cross*dx*dx
	m.YY += other.YY + cross*dy*dy
	m.XY += other.XY + cross*dx*dy
	m.DD += other.DD + cross*(dy-dx)*(dy-dx)
}

// X summarises the reference.
func (m Moments) X() Sample { return Sample{m.N, m.MeanX, withoutRounding(m.XX, m.N, m.MeanX)} }

// Y summarises the test.
func (m Moments) Y() Sample { return Sample{m.N, m.MeanY, withoutRounding(m.YY, m.N, m.MeanY)} }

// Difference summarises y − x.
func (m Moments) Difference() Sample {
	scale := math.Abs(m.MeanX) + math.Abs(m.MeanY) + math.Sqrt(m.XX/max(m.N, 1))
	return Sample{m.N, m.MeanY - m.MeanX, withoutRounding(m.DD, m.N, scale)}
}

// RMSE is the root of the mean squared difference.
func (m Moments) RMSE() schema.Float {
	d := m.Difference()
	return schema.Finite(math.Sqrt(d.SS/d.N + d.Centre*d.Centre))
}

// PercentErrorOfMeans is 100 |mean difference| / mean x, which Migueles et al.
// 2019 call MAPE. It is unknown when the reference's mean is zero.
func (m Moments) PercentErrorOfMeans() schema.Float {
	return schema.Finite(100 * math.Abs((m.MeanY-m.MeanX)/m.MeanX))
}

// withoutRounding returns zero for a sum of squares that is only the rounding of n numbers of the given size.
func withoutRounding(squares, n, size float64) float64 {
	if squares <= n*1e-26*size*size {
		return 0
	}
	return squares
}
