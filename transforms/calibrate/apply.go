package calibrate

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

// Identity returns the calibration that changes nothing.
func Identity() schema.Calibration { return schema.Calibration{Gain: [3]float64{1, 1, 1}} }

// Applied returns a consumer that calibrates samples and hands them to next.
// An unknown temperature adds no term.
func Applied(c schema.Calibration, next dsp.Consumer[dsp.Calibrated]) dsp.Consumer[schema.Vector] {
	return &applier{calibration: c, next: next}
}

type applier struct {
	calibration schema.Calibration
	next        dsp.Consumer[dsp.Calibrated]
	out         dsp.Chunk[dsp.Calibrated]
}

func (a *applier) Begin(run dsp.Run) { a.next.Begin(run) }
func (a *applier) End()              { a.next.End() }

func (a *applier) Add(in *dsp.Chunk[schema.Vector]) {
	c, out := &a.calibration, &a.out
	var gain, offset schema.Vector
	warmer := excessC(c, in.TemperatureC)
	for axis := range 3 {
		gain[axis] = c.Gain[axis]
		offset[axis] = c.OffsetG[axis] + float64(c.SlopeGPerC[axis]*warmer)
	}
	out.First = in.First
	out.TimeS = in.TimeS
	out.Held = in.Held
	out.TemperatureC = in.TemperatureC
	out.Samples = slices.Grow(out.Samples[:0], len(in.Samples))[:len(in.Samples)]
	kernel.Scale(out.Samples, in.Samples, gain, offset)
	a.next.Add(out)
}

func excessC(c *schema.Calibration, temperatureC float64) float64 {
	if math.IsNaN(measured(temperatureC)) {
		return 0
	}
	return temperatureC - c.ReferenceC
}

func (w *Window) calibrated(c *schema.Calibration) (v [3]float64) {
	warmer := excessC(c, w.TemperatureC)
	for axis, x := range &w.MeanG {
		v[axis] = c.Gain[axis]*x + c.OffsetG[axis] + c.SlopeGPerC[axis]*warmer
	}
	return v
}

// NormG returns the length of the window's mean under a calibration. It should be 1 g.
func (w *Window) NormG(c *schema.Calibration) float64 { return norm(w.calibrated(c)) }

// errorMg is the windows' mean distance from 1 g under a calibration.
func errorMg(windows []Window, c schema.Calibration) schema.Float {
	var sum float64
	for i := range windows {
		sum += math.Abs(windows[i].NormG(&c) - 1)
	}
	return schema.Finite(1000 * sum / float64(len(windows)))
}
