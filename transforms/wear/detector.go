// Package wear finds the time when a device was not worn or its signal was clipped.
package wear

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

const (
	hourS = 3600
	// blockS is the length of the clock blocks that GGIR's rules judge.
	blockS = 900
	// halfS is the step of their windows, since one is centred on a block's middle.
	halfS = blockS / 2

	clipMarginG   = 0.5
	assumedRangeG = 8
	whiteStillSDG = 0.010
)

// half sums up the samples in half a block.
type half struct {
	startS  int64
	seconds float64
	moments dsp.Moments
}

// Detector is a [dsp.Consumer] of calibrated samples. It keeps a small summary
// of each half block that has any, and judges them at the end.
type Detector struct {
	params Params
	// A sample beyond clipG is clipped, and none can be beyond impossibleG.
	clipG, impossibleG float64

	run     dsp.Run
	halves  []half
	thinned []schema.Vector

	clipping clipping
	clipped  []schema.Interval

	windowS int64
	window  dsp.Moments
	// periods holds the runs of still and of moving windows, for White's rule.
	periods []period
}

// clipping counts the clipped samples of each axis in one block.
type clipping struct {
	startS     int64
	samples    int
	beyond     [3]int
	impossible bool
}

// NewDetector returns a detector for a sensor of the given range; 8 g is assumed if it is unknown.
func NewDetector(params Params, rangeG schema.Float) *Detector {
	nearRangeG := rangeG.Or(assumedRangeG) - clipMarginG
	clipG := cmp.Or(params.ClipG, nearRangeG)
	return &Detector{params: params, clipG: clipG, impossibleG: 1.5 * max(clipG, nearRangeG)}
}

// Begin starts a run.
func (d *Detector) Begin(run dsp.Run) { d.run = run }

// End ends a run.
func (d *Detector) End() {}

// Add takes the next chunk.
func (d *Detector) Add(chunk *dsp.Chunk[dsp.Calibrated]) {
	d.countClipped(chunk)
	switch d.params.Rule {
	case White2019:
		if startS := schema.Floor(chunk.TimeS, dsp.WindowS); startS != d.windowS {
			d.closeWindow()
			d.windowS = startS
		}
		d.window.Add(d.thin(chunk, 1))
	case GGIR2023:
		d.halfOf(chunk).moments.Add(d.thin(chunk, int(math.Ceil(d.run.RateHz/5))))
	case GGIR2013, Migueles2019:
		d.halfOf(chunk).moments.Add(d.thin(chunk, 1))
	}
}

// thin returns those of a chunk's samples whose index in the run is a multiple of stride.
func (d *Detector) thin(chunk *dsp.Chunk[dsp.Calibrated], stride int) []schema.Vector {
	samples, n := chunk.Every(stride)
	d.thinned = slices.Grow(d.thinned[:0], n)
	thinned := d.thinned[:n]
	for i := range thinned {
		from, to := &samples[i*stride], &thinned[i]
		to[0] = float64(from[0])
		to[1] = float64(from[1])
		to[2] = float64(from[2])
	}
	return thinned
}

// halfOf returns a chunk's half block, having counted the chunk's time in it.
func (d *Detector) halfOf(chunk *dsp.Chunk[dsp.Calibrated]) *half {
	if startS := schema.Floor(chunk.TimeS, halfS); len(d.halves) == 0 || d.halves[len(d.halves)-1].startS != startS {
		d.halves = append(d.halves, half{startS: startS})
	}
	last := &d.halves[len(d.halves)-1]
	last.seconds += float64(len(chunk.Samples)) / d.run.RateHz
	return last
}

func (d *Detector) countClipped(chunk *dsp.Chunk[dsp.Calibrated]) {
	if startS := schema.Floor(chunk.TimeS, blockS); startS != d.clipping.startS {
		d.closeBlock()
		d.clipping.startS = startS
	}
	d.clipping.samples += len(chunk.Samples)
	peakG := float64(kernel.Peak(chunk.Samples))
	if peakG <= d.clipG {
		return
	}
	d.clipping.impossible = d.clipping.impossible || peakG > d.impossibleG
	for i := range chunk.Samples {
		for axis, x := range chunk.Samples[i][:3] {
			if math.Abs(float64(x)) > d.clipG {
				d.clipping.beyond[axis]++
			}
		}
	}
}

func (d *Detector) closeBlock() {
	c := d.clipping
	share := float64(max(c.beyond[0], c.beyond[1], c.beyond[2])) / float64(c.samples)
	if c.impossible {
		share = 1
	}
	if share > d.params.ClippedShare {
		d.clipped = append(d.clipped, schema.Interval{StartS: c.startS, EndS: c.startS + blockS})
	}
	d.clipping = clipping{}
}

// closeWindow judges a 10-second window by White's rule. A window that follows
// a gap starts a period of its own, since the hour must be unbroken.
func (d *Detector) closeWindow() {
	w := &d.window
	if w.Count == 0 {
		return
	}
	// pampro, which White used, divides by n.
	sdG := max(w.SD(0), w.SD(1), w.SD(2)) * math.Sqrt(1-1/float64(w.Count))
	next := period{
		Interval: schema.Interval{StartS: d.windowS, EndS: d.windowS + dsp.WindowS},
		seconds:  dsp.WindowS,
		nonwear:  !(sdG > whiteStillSDG),
	}
	if n := len(d.periods); n > 0 && d.periods[n-1].EndS == next.StartS {
		d.periods = extend(d.periods, next)
	} else {
		d.periods = append(d.periods, next)
	}
	*w = dsp.Moments{}
}

// Verdict says which time is invalid. Each list is in order.
type Verdict struct {
	Nonwear, Clipped []schema.Interval
}

// Verdict judges the whole recording, once its last chunk is in.
func (d *Detector) Verdict() Verdict {
	d.closeBlock()
	d.closeWindow()
	periods := judgeBlocks(d.params.Rule, d.halves)
	for _, p := range d.periods {
		p.nonwear = p.nonwear && p.seconds >= hourS
		periods = extend(periods, p)
	}
	if d.params.DiscardDoubtful {
		periods = discardDoubtful(periods)
	}
	verdict := Verdict{Clipped: d.clipped}
	for _, p := range periods {
		if p.nonwear {
			verdict.Nonwear = append(verdict.Nonwear, p.Interval)
		}
	}
	return verdict
}

// State returns the state at a time that has samples.
func (v Verdict) State(timeS int64) schema.State {
	switch {
	case contains(v.Clipped, timeS):
		return schema.Clipped
	case contains(v.Nonwear, timeS):
		return schema.Nonwear
	}
	return schema.Worn
}

func contains(intervals []schema.Interval, timeS int64) bool {
	i := sort.Search(len(intervals), func(i int) bool { return intervals[i].EndS > timeS })
	return i < len(intervals) && intervals[i].StartS <= timeS
}
