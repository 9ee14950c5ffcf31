package metrics

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

// unitsPerG scales samples to whole numbers, which are quicker to compare. They reach 512 g.
const unitsPerG = 1 << 22

// Angle is the meter of the z angle (van Hees 2015): the epoch's mean of
// atan(z / √(x² + y²)) in degrees, from each axis's rolling median. As in GGIR,
// the median is of 51 samples thinned to about 10 Hz, or of 5 seconds of samples
// below 20 Hz. The first and last whole windows stand for the ends of a run.
type Angle struct {
	epochs averager
	// axes lists those whose angles are measured: 0, 1 or 2 for x, y or z.
	axes []int

	stride, width int
	// recent holds the samples of each axis from the start of the next window.
	recent, medians [3][]int32
	started         bool // the run has had a whole window
	// angles has a slice for each of axes, with the angle of each window that was last worked out.
	angles [][]float32
}

// NewAngle returns the meter, which reports one value.
func NewAngle(epochS int64, report Report) *Angle { return NewAngles([]int{2}, epochS, report) }

// NewAngles returns a meter that reports a value for each of up to three axes, which are
// 0, 1 or 2 for x, y or z. The angles of x and y are defined as that of z is.
func NewAngles(axes []int, epochS int64, report Report) *Angle {
	values := make([]float64, len(axes))
	done := func(timeS int64, mean schema.Vector) {
		copy(values, mean[:])
		report(timeS, values)
	}
	return &Angle{axes: axes, angles: make([][]float32, len(axes)), epochs: averager{epochS: epochS, done: done}}
}

// Begin starts a run.
func (a *Angle) Begin(run dsp.Run) {
	a.stride = int(run.RateHz / 10)
	a.width = 51
	if a.stride < 2 {
		a.stride = 1
		a.width = int(math.Round(5*run.RateHz)) | 1
	}
	for axis := range 3 {
		a.recent[axis] = a.recent[axis][:0]
	}
	a.started = false
	a.epochs.begin(dsp.Run{StartNs: run.StartNs, RateHz: run.RateHz / float64(a.stride)})
}

// Add takes the next chunk of calibrated samples.
func (a *Angle) Add(chunk *dsp.Chunk[dsp.Calibrated]) {
	have := len(a.recent[0])
	samples, n := chunk.Every(a.stride)
	for axis := range a.recent {
		a.recent[axis] = slices.Grow(a.recent[axis], n)[:have+n]
	}
	kernel.Separate(a.recent[0][have:], a.recent[1][have:], a.recent[2][have:], samples, a.stride, unitsPerG)
	// Finding medians has a cost to start, so many windows' worth is gathered first.
	if have+n >= 256*a.width {
		a.slide()
	}
}

// slide averages the angles of every whole window so far.
func (a *Angle) slide() {
	a.findAngles(a.width)
	if !a.started {
		a.started = true
		a.repeat(0, a.width/2)
	}
	a.average(a.angles)
}

// findAngles sets angles from the whole windows of the recent samples, and drops those that it has done with.
func (a *Angle) findAngles(width int) {
	n := len(a.recent[0]) - width + 1
	for axis, recent := range a.recent {
		a.medians[axis] = resize(a.medians[axis], n)
		kernel.Medians(a.medians[axis], recent, width)
		a.recent[axis] = recent[:copy(recent, recent[n:])]
	}
	for i, axis := range a.axes {
		a.angles[i] = resize(a.angles[i], n)
		kernel.Elevations(a.angles[i], a.medians[(axis+1)%3], a.medians[(axis+2)%3], a.medians[axis])
	}
}

// repeat lets the angles of one window stand for the next n samples.
func (a *Angle) repeat(window, n int) {
	repeated := make([][]float32, len(a.angles))
	for i, angles := range a.angles {
		repeated[i] = slices.Repeat(angles[window:window+1], n)
	}
	a.average(repeated)
}

// average adds the next angles of each axis to their epochs.
func (a *Angle) average(angles [][]float32) {
	for from := 0; from < len(angles[0]); {
		to := from + a.epochs.room(len(angles[0])-from)
		for i, ofAxis := range angles {
			sum := a.epochs.sum[i]
			for _, angle := range ofAxis[from:to] {
				sum += float64(angle)
			}
			a.epochs.sum[i] = sum
		}
		from = to
	}
}

// End ends a run. One shorter than a window has a single angle, from all its samples.
func (a *Angle) End() {
	n := len(a.recent[0])
	if n >= a.width {
		a.slide()
	}
	if a.started {
		a.repeat(len(a.angles[0])-1, a.width/2)
	} else if n > 0 {
		a.findAngles(n)
		a.repeat(0, n)
	}
}

// Close reports the last epoch.
func (a *Angle) Close() { a.epochs.close() }
