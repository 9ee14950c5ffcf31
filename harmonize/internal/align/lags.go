package align

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/schema"
)

// WornChunks yields, in order, each clock-aligned interval of lengthS seconds that holds worn time.
func WornChunks(series *schema.Series, lengthS int64) iter.Seq[schema.Interval] {
	return func(yield func(schema.Interval) bool) {
		next := int64(math.MinInt64)
		for _, span := range series.Spans() {
			if span.State != schema.Worn {
				continue
			}
			for next = max(next, schema.Floor(span.StartS, lengthS)); next < span.EndS; next += lengthS {
				if !yield(schema.Interval{StartS: next, EndS: next + lengthS}) {
					return
				}
			}
		}
	}
}

// trendS is how far the running mean reaches to each side. Removing it takes
// out the daily rhythm, which any two people share.
const trendS = 30 * 60

// signal is a metric of a series, with memory to reuse.
type signal struct {
	series *schema.Series
	metric schema.Metric
	epochs []float64
}

// bins is a stretch of a signal. Where it was not worn all three are zero.
type bins struct{ value, square, worn []float64 }

// detrended returns the log of the mean of each bin, less its running mean.
func (s *signal) detrended(startS, stepS int64, count int) bins {
	reach := int(max(trendS/stepS, 3))
	total := count + 2*reach
	over := schema.Interval{StartS: startS - int64(reach)*stepS, EndS: startS + int64(count+reach)*stepS}
	s.epochs = s.series.Worn(s.epochs, s.metric, over)
	level := make([]float64, total)
	epochs := make([]float64, total)
	sinceS := s.series.Align(over).StartS - over.StartS
	for _, value := range s.epochs {
		if !math.IsNaN(value) {
			level[sinceS/stepS] += value
			epochs[sinceS/stepS]++
		}
		sinceS += s.series.EpochS()
	}
	sums := make([]float64, total+1)
	counts := make([]float64, total+1)
	for i := range level {
		sums[i+1], counts[i+1] = sums[i], counts[i]
		if epochs[i] > 0 {
			level[i] = math.Log1p(max(level[i]/epochs[i], 0))
			sums[i+1] += level[i]
			counts[i+1]++
		}
	}
	b := bins{make([]float64, count), make([]float64, count), make([]float64, count)}
	for i := range count {
		if end := i + 2*reach + 1; epochs[i+reach] > 0 {
			value := level[i+reach] - (sums[end]-sums[i])/(counts[end]-counts[i])
			b.value[i] = value
			b.square[i] = value * value
			b.worn[i] = 1
		}
	}
	return b
}

// products are sums over the bins that were worn in both signals.
type products struct{ bins, both, first, second float64 }

func (p products) plus(other products) products {
	return products{p.bins + other.bins, p.both + other.both, p.first + other.first, p.second + other.second}
}

func (p products) correlation() schema.Float {
	if p.bins < minBins || min(p.first, p.second) < 1e-16*p.bins {
		return schema.Float{}
	}
	return schema.Finite(max(-1, min(1, p.both/math.Sqrt(p.first*p.second))))
}

// evidence weighs the correlation by the overlap, so that a chance match of two ends does not win.
func (p products) evidence() float64 { return p.correlation().Value * math.Sqrt(p.bins) }

// lags holds the products at evenly spaced lags of the second signal.
type lags struct {
	stepS, firstS int64
	sums          []products
}

// newLags covers the lags within reachS of centreS. With a reach, it has one
// more on each side, so that a peak at the limit has neighbours.
func newLags(stepS, centreS, reachS int64) lags {
	side := schema.Ceil(reachS, stepS)/stepS + min(reachS, 1)
	return lags{stepS, centreS - side*stepS, make([]products, 2*side+1)}
}

func (l lags) bestIndex() int {
	best := len(l.sums) / 2
	for i, sums := range l.sums {
		if sums.evidence() > l.sums[best].evidence() {
			best = i
		}
	}
	return best
}

func (l lags) best() products { return l.sums[l.bestIndex()] }

// peak returns the best lag, refined by a parabola. There is none at either end of the range.
func (l lags) peak() (lagS float64, found bool) {
	i := l.bestIndex()
	if i == 0 || i == len(l.sums)-1 || l.sums[i].evidence() <= 0 {
		return 0, false
	}
	before := l.sums[i-1].evidence()
	at := l.sums[i].evidence()
	after := l.sums[i+1].evidence()
	position := float64(i)
	if curvature := before - 2*at + after; curvature < 0 {
		position += (before - after) / (2 * curvature)
	}
	return float64(l.firstS) + position*float64(l.stepS), true
}

type pair struct{ first, second signal }

// add adds the products of a stretch of the first signal at every lag.
func (p *pair) add(l lags, over schema.Interval) {
	n := int(over.Seconds() / l.stepS)
	a := p.first.detrended(over.StartS, l.stepS, n)
	b := p.second.detrended(over.StartS+l.firstS, l.stepS, n+len(l.sums)-1)
	for i, sums := range l.sums {
		l.sums[i] = sums.plus(products{
			bins:   floats.Dot(a.worn, b.worn[i:i+n]),
			both:   floats.Dot(a.value, b.value[i:i+n]),
			first:  floats.Dot(a.square, b.worn[i:i+n]),
			second: floats.Dot(a.worn, b.square[i:i+n]),
		})
	}
}
