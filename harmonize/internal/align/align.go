// Package align compares the clocks of two devices on one person, by finding
// the lag at which their movements agree best.
package align

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/schema"
)

const (
	dayS = 86400
	// A lag is found in each chunk, within wanderS of the lag of the whole recording.
	chunkS  = 3 * 3600
	wanderS = 15 * 60
	// A chunk's lag is used if its correlation and overlap reach these.
	minChunkCorrelation = 0.3
	minBins             = 20
	// Drift needs this many chunks, over this long.
	minDriftChunks = 4
	minDriftSpanS  = 12 * 3600
	maxDriftChunks = 500
)

// Clock says how far one clock is ahead of another.
type Clock struct {
	// OffsetS is the lead at the time AtS, and DriftSDay its growth in a day.
	AtS                int64
	OffsetS, DriftSDay float64
}

// LeadS returns the lead at a time.
func (c Clock) LeadS(timeS int64) float64 { return c.OffsetS + c.DriftSDay*float64(timeS-c.AtS)/dayS }

// Plus returns the lead of a clock that is ahead of c by other.
func (c Clock) Plus(other Clock) Clock {
	return Clock{other.AtS, c.LeadS(other.AtS) + other.OffsetS, c.DriftSDay + other.DriftSDay}
}

// Reverse returns the other clock's lead.
func (c Clock) Reverse() Clock { return Clock{c.AtS, -c.OffsetS, -c.DriftSDay} }

// Shift returns over as the leading clock shows it, to the nearest epoch.
func (c Clock) Shift(over schema.Interval, epochS int64) schema.Interval {
	by := epochS * int64(math.Round(c.LeadS((over.StartS+over.EndS)/2)/float64(epochS)))
	return schema.Interval{StartS: over.StartS + by, EndS: over.EndS + by}
}

// Match is how a second recording relates to a first.
type Match struct {
	// Clock is the second's lead. It is zero unless HasOffset, and its drift is zero unless HasDrift.
	Clock               Clock
	HasOffset, HasDrift bool
	// Correlation is that of the detrended minutes, once aligned. It is unknown
	// if they overlap too little or either is constant.
	Correlation schema.Float
	JointHours  float64
}

// Compare matches two series that both have a metric, looking for offsets up to maxOffsetS.
func Compare(first, second *schema.Series, metric schema.Metric, maxOffsetS int64) Match {
	p := pair{first: signal{first, metric, nil}, second: signal{second, metric, nil}}
	epochS := max(first.EpochS(), second.EpochS())
	coarseS := schema.Ceil(60, epochS)
	fineS := schema.Ceil(5, epochS)

	whole := newLags(coarseS, 0, maxOffsetS)
	for day := range WornChunks(first, schema.Ceil(dayS, coarseS)) {
		p.add(whole, day)
	}
	lagS, found := whole.peak()
	var points []point
	chunks := WornChunks(first, schema.Ceil(chunkS, coarseS))
	for chunk := range chunks {
		if at, ok := p.refine(chunk, lagS, coarseS, fineS); found && ok {
			points = append(points, at)
		}
	}
	match := fitClock(points)
	startS := max(first.Extent().StartS, second.Extent().StartS-int64(match.Clock.LeadS(first.Extent().StartS)))
	match.Clock = match.Clock.Plus(Clock{AtS: startS})

	var aligned products
	for chunk := range chunks {
		at := newLags(coarseS, match.Clock.Shift(chunk, second.EpochS()).StartS-chunk.StartS, 0)
		p.add(at, chunk)
		aligned = aligned.plus(at.sums[0])
	}
	match.JointHours = aligned.bins * float64(coarseS) / 3600
	match.Correlation = aligned.correlation()
	return match
}

// point is the lag found in one chunk. Its weight grows with the correlation and the overlap.
type point struct{ timeS, lagS, weight float64 }

// refine finds a chunk's lag near that of the whole: to a minute, and then to a part of an epoch.
func (p *pair) refine(chunk schema.Interval, lagS float64, coarseS, fineS int64) (point, bool) {
	epochS := p.second.series.EpochS()
	evidence := 0.0
	for _, stage := range [][2]int64{{coarseS, max(wanderS, 2*coarseS)}, {fineS, 2 * coarseS}} {
		near := newLags(stage[0], epochS*int64(math.Round(lagS/float64(epochS))), stage[1])
		p.add(near, chunk)
		var found bool
		lagS, found = near.peak()
		if !found || near.best().correlation().Value < minChunkCorrelation {
			return point{}, false
		}
		evidence = near.best().evidence()
	}
	worn := chunk.Intersect(p.first.series.Extent())
	return point{float64(worn.StartS+worn.EndS) / 2, lagS, evidence * evidence}, true
}

// fitClock is a weighted Theil-Sen line through the lags, which a few wrong ones do not move.
func fitClock(points []point) Match {
	if len(points) == 0 {
		return Match{}
	}
	origin := points[0].timeS
	match := Match{Clock: Clock{AtS: int64(origin)}, HasOffset: true}
	if len(points) >= minDriftChunks && points[len(points)-1].timeS-origin >= minDriftSpanS {
		var slopes, weights []float64
		stride := 1 + len(points)/maxDriftChunks
		for i := 0; i < len(points); i += stride {
			for j := i + stride; j < len(points); j += stride {
				slopes = append(slopes, (points[j].lagS-points[i].lagS)/(points[j].timeS-points[i].timeS)*dayS)
				weights = append(weights, min(points[i].weight, points[j].weight))
			}
		}
		match.Clock.DriftSDay = weightedMedian(slopes, weights)
		match.HasDrift = true
	}
	offsets := make([]float64, len(points))
	weights := make([]float64, len(points))
	for i, at := range points {
		offsets[i] = at.lagS - match.Clock.DriftSDay*(at.timeS-origin)/dayS
		weights[i] = at.weight
	}
	match.Clock.OffsetS = weightedMedian(offsets, weights)
	return match
}

func weightedMedian(values, weights []float64) float64 {
	stat.SortWeighted(values, weights)
	return stat.Quantile(0.5, stat.Empirical, values, weights)
}
