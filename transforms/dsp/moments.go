package dsp

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

// Moments gives the mean, spread and range of each axis. The zero value is empty.
type Moments struct {
	Count int
	sums  kernel.Moments
}

// Add takes in samples.
func (m *Moments) Add(samples []schema.Vector) {
	if m.Count == 0 && len(samples) > 0 {
		m.sums.Min = samples[0]
		m.sums.Max = samples[0]
	}
	m.Count += len(samples)
	kernel.Accumulate(&m.sums, samples)
}

// Merge takes in the samples of other.
func (m *Moments) Merge(other *Moments) {
	if m.Count == 0 {
		*m = *other
	} else if other.Count > 0 {
		m.Count += other.Count
		for axis := range 3 {
			m.sums.Sum[axis] += other.sums.Sum[axis]
			m.sums.Squares[axis] += other.sums.Squares[axis]
			m.sums.Min[axis] = min(m.sums.Min[axis], other.sums.Min[axis])
			m.sums.Max[axis] = max(m.sums.Max[axis], other.sums.Max[axis])
		}
	}
}

// Mean is an axis's mean, or NaN with no samples.
func (m *Moments) Mean(axis int) float64 { return m.sums.Sum[axis] / float64(m.Count) }

// scatter is an axis's sum of squared distances from its mean.
func (m *Moments) scatter(axis int) float64 {
	return m.sums.Squares[axis] - m.sums.Sum[axis]*m.Mean(axis)
}

// ScatterOver reports whether some axis's sum of squared distances from its mean is over a limit.
func (m *Moments) ScatterOver(limit float64) bool {
	n := float64(m.Count)
	for axis, sum := range m.sums.Sum[:3] {
		if (m.sums.Squares[axis]-limit)*n > sum*sum { // This needs no division.
			return true
		}
	}
	return false
}

// SD is an axis's standard deviation, dividing by n − 1; NaN with under two samples.
func (m *Moments) SD(axis int) float64 {
	return math.Sqrt(max(m.scatter(axis), 0) / float64(m.Count-1))
}

// Range is an axis's largest value less its smallest.
func (m *Moments) Range(axis int) float64 { return m.sums.Max[axis] - m.sums.Min[axis] }
