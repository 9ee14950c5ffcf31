package steps

import (
	"math"

	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

const (
	// The time of a stride, which is two steps, is sought between these lags in samples:
	// from 214 steps a minute down to 50.
	shortestRunningLag, longestLag = 7, kernel.Lags - 2
	// shortestWalkingLag, about 158 steps a minute, holds for movement that is too gentle for running.
	shortestWalkingLag = 10
	// runningG is the SD of the samples' length from which the wearer may be running.
	runningG = 0.45
	// restingG is the SD of the length under which a thigh makes no step.
	restingG = 0.03
	// leastLikeness is the correlation between one stride and the next under which there is no rhythm.
	leastLikeness = 0.25
	// shorterLikeness is the share of the best correlation at which a shorter lag is preferred,
	// since two strides are as alike as one.
	shorterLikeness = 0.7
)

// Thigh is a [coarse.Listener] that reports the steps that each second holds if the wearer is on foot.
// A thigh moves in the same way once in each stride, so the time of a stride is the lag at which the three
// axes are most like themselves. Pedalling has a rhythm too: the caller must keep only the seconds
// whose posture is walking, running or stairs.
type Thigh struct {
	report Report
	// hz is the last frequency of steps that was found in this stretch of movement, at the time foundS.
	hz     float32
	foundS int64
	// triedFrame is the last frame in which a rhythm was sought.
	triedFrame int64

	// smooth holds each axis, followed by zeros.
	smooth   [3][smoothSamples + kernel.Lags - 1]float32
	likeness [kernel.Lags]float32
}

// NewThigh returns the counter for a thigh.
func NewThigh(report Report) *Thigh { return &Thigh{report: report, triedFrame: -1} }

// keepS is how long a frequency stands when no other is found, as in a turn.
const keepS = 6

// Second takes the next second. In a run that is shorter than one window, its steps are NaN.
func (t *Thigh) Second(second *coarse.Second) {
	window := second.Around(points)
	if len(window) < points {
		t.report(second.TimeS, math.NaN())
		return
	}
	if lengthVariance(second.Own()) < restingG*restingG {
		t.report(second.TimeS, 0)
		return
	}
	if frame := second.TimeS / frameS; frame != t.triedFrame {
		t.triedFrame = frame
		if lag := t.strideLag((*[points]coarse.Sample)(window)); lag > 0 {
			t.hz = 2 * coarse.RateHz / lag
			t.foundS = second.TimeS
		}
	}
	if second.TimeS-t.foundS > keepS {
		t.hz = 0
	}
	t.report(second.TimeS, second.Share*float64(t.hz))
}

// End ends a run.
func (t *Thigh) End() { *t = *NewThigh(t.report) }

// strideLag returns the time of a stride in samples, or 0 if the window has no rhythm.
func (t *Thigh) strideLag(window *[points]coarse.Sample) float32 {
	shortest := shortestWalkingLag
	if lengthVariance(window[:]) >= runningG*runningG {
		shortest = shortestRunningLag
	}
	t.correlate(window)
	likeness := &t.likeness
	isPeak := func(lag int) bool { return likeness[lag] > likeness[lag-1] && likeness[lag] >= likeness[lag+1] }
	var best float32
	for lag := shortest; lag <= longestLag; lag++ {
		if isPeak(lag) {
			best = max(best, likeness[lag])
		}
	}
	for lag := shortest; lag <= longestLag; lag++ {
		if isPeak(lag) && likeness[lag] >= max(shorterLikeness*best, leastLikeness) {
			before := likeness[lag-1]
			after := likeness[lag+1]
			return float32(lag) + (after-before)/(2*(2*likeness[lag]-before-after)) // the top of a parabola
		}
	}
	return 0
}

// smoothSamples is how many samples are left of a window when it has been smoothed.
const smoothSamples = points - 2

// correlate sets the likeness: the correlation of the three axes with themselves at each lag.
// The axes are smoothed, which rounds the peaks enough for a parabola to fit them.
func (t *Thigh) correlate(window *[points]coarse.Sample) {
	mean := meanOf(window)
	var energy [smoothSamples + 1]float32 // of the samples before each
	for i := range smoothSamples {
		a := &window[i]
		b := &window[i+1]
		c := &window[i+2]
		x := a.X + 2*b.X + c.X - 4*mean.X
		y := a.Y + 2*b.Y + c.Y - 4*mean.Y
		z := a.Z + 2*b.Z + c.Z - 4*mean.Z
		t.smooth[0][i] = x
		t.smooth[1][i] = y
		t.smooth[2][i] = z
		energy[i+1] = energy[i] + (x*x + y*y + z*z)
	}
	clear(t.likeness[:])
	for axis := range t.smooth {
		kernel.Lagged(&t.likeness, t.smooth[axis][:])
	}
	for lag := range t.likeness {
		t.likeness[lag] *= 2 / (energy[smoothSamples-lag] + energy[smoothSamples] - energy[lag] + faintPower)
	}
}
