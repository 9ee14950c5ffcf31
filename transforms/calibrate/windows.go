// Package calibrate corrects a sensor's gains and offsets from the moments when
// it was still and so measured gravity alone (van Hees 2014).
package calibrate

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
)

const windowNs = dsp.WindowS * 1_000_000_000

// Window is the mean of a still 10-second window.
type Window struct {
	MeanG [3]float64
	// TemperatureC is NaN if it is unknown.
	TemperatureC float64
}

// Finder is a [schema.Sink] that finds the still windows among measured samples.
// A gap adds nothing, so held and missing samples stay out of the fit.
type Finder struct {
	stillSDG float64
	windows  []Window

	endNs           int64
	moments         dsp.Moments
	rateHz, degrees float64 // degrees sums the temperature over the samples
	moving          bool    // the window is already known not to be still
}

// NewFinder returns a finder of windows in which every axis has an SD under params.StillSDMg.
func NewFinder(params Params) *Finder {
	return &Finder{stillSDG: params.StillSDMg / 1000, endNs: math.MinInt64}
}

// Block takes the next samples.
func (f *Finder) Block(block *schema.Block) error {
	for from := 0; from < len(block.Samples); {
		if timeNs := block.TimeNs(from); timeNs >= f.endNs {
			f.close()
			f.endNs = schema.Floor(timeNs, windowNs) + windowNs
		}
		to := len(block.Samples)
		if block.TimeNs(to-1) >= f.endNs {
			to = min(max(int(math.Ceil((float64(f.endNs-block.StartNs)-0.5)/block.PeriodNs)), from+1), to)
		}
		if !f.moving {
			f.add(block, block.Samples[from:to])
		}
		from = to
	}
	return nil
}

func (f *Finder) add(block *schema.Block, samples []schema.Vector) {
	m := &f.moments
	m.Add(samples)
	f.rateHz = block.RateHz
	f.degrees += float64(float64(len(samples)) * measured(block.TemperatureC))
	// No later samples can lower the sum of squares, and a window never holds twice its nominal number.
	f.moving = m.ScatterOver(f.stillSDG * f.stillSDG * 2 * f.rateHz * dsp.WindowS)
}

// Gap does nothing.
func (f *Finder) Gap(schema.Gap) error { return nil }

// Windows returns the still windows, once the last block is in.
func (f *Finder) Windows() []Window {
	f.close()
	return f.windows
}

func (f *Finder) close() {
	m := &f.moments
	window := Window{MeanG: [3]float64{m.Mean(0), m.Mean(1), m.Mean(2)}, TemperatureC: f.degrees / float64(m.Count)}
	if f.isStill(window) {
		if len(f.windows) == cap(f.windows) { // append alone would copy so long a list far more often.
			f.windows = slices.Grow(f.windows, len(f.windows))
		}
		f.windows = append(f.windows, window)
	}
	f.moments = dsp.Moments{}
	f.degrees = 0
	f.moving = false
}

// isStill takes half a window as enough, since a device with idle sleep stops
// after ten still seconds. A window with no noise at all was filled in, not
// measured; one far from 1 g is free fall, zeros or a stuck sensor.
func (f *Finder) isStill(window Window) bool {
	m := &f.moments
	length := norm(window.MeanG)
	return !f.moving && float64(m.Count) >= f.rateHz*dsp.WindowS/2 &&
		max(m.SD(0), m.SD(1), m.SD(2)) < f.stillSDG &&
		max(m.Range(0), m.Range(1), m.Range(2)) > 0 &&
		length > 0.5 && length < 1.5
}

func norm(v [3]float64) float64 { return math.Sqrt(v[0]*v[0] + v[1]*v[1] + v[2]*v[2]) }

// measured makes NaN of a temperature that no worn device meets, which comes from a broken thermometer.
func measured(temperatureC float64) float64 {
	if temperatureC < -40 || temperatureC > 85 {
		return math.NaN()
	}
	return temperatureC
}
