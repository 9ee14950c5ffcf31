package dsp

import (
	"fmt"
	"math"
	"math/cmplx"
)

// order is that of every filter here; a band-pass has twice as many poles.
const order = 4

// Design is a fourth-order Butterworth filter, made digital by the bilinear
// transform with pre-warping, as second-order sections.
type Design struct {
	Sections []Section
	Gain     float64
}

// Section is (1 + B1/z + B2/z²) / (1 + A1/z + A2/z²).
type Section struct{ A1, A2, B1, B2 float64 }

// The numerators: both zeros at half the rate, both at 0 Hz, or one at each.
var (
	passLow  = Section{B1: 2, B2: 1}
	passHigh = Section{B1: -2, B2: 1}
	passBand = Section{B2: -1}
)

// LowPass designs a low-pass filter. The cut-off must be below half the rate.
func LowPass(cutoffHz, rateHz float64) (Design, error) { return oneEdge(cutoffHz, rateHz, passLow, 0) }

// HighPass designs a high-pass filter. The cut-off must be below half the rate.
func HighPass(cutoffHz, rateHz float64) (Design, error) {
	return oneEdge(cutoffHz, rateHz, passHigh, 0.5)
}

func oneEdge(cutoffHz, rateHz float64, zeros Section, passedCycles float64) (Design, error) {
	if !(0 < cutoffHz && cutoffHz < rateHz/2) {
		return Design{}, fmt.Errorf("a cut-off of %g Hz does not suit a rate of %g Hz", cutoffHz, rateHz)
	}
	var design Design
	for _, pole := range prototype() {
		design.Sections = append(design.Sections, bilinear(pole*complex(warp(cutoffHz, rateHz), 0), zeros))
	}
	return design.normalised(passedCycles), nil
}

// BandPass designs a band-pass filter. The band must lie below half the rate.
func BandPass(lowHz, highHz, rateHz float64) (Design, error) {
	if !(0 < lowHz && lowHz < highHz && highHz < rateHz/2) {
		return Design{}, fmt.Errorf("a band of %g to %g Hz does not suit a rate of %g Hz", lowHz, highHz, rateHz)
	}
	low := warp(lowHz, rateHz)
	high := warp(highHz, rateHz)
	var design Design
	for _, pole := range prototype() {
		half := pole * complex((high-low)/2, 0)
		root := cmplx.Sqrt(half*half - complex(low*high, 0))
		design.Sections = append(design.Sections, bilinear(half+root, passBand), bilinear(half-root, passBand))
	}
	return design.normalised(math.Atan(math.Sqrt(low*high)) / math.Pi), nil
}

// prototype returns one of each conjugate pair of the analogue low-pass's poles.
func prototype() (poles [order / 2]complex128) {
	for k := range poles {
		poles[k] = cmplx.Rect(1, math.Pi*float64(2*k+order+1)/(2*order))
	}
	return poles
}

func warp(hz, rateHz float64) float64 { return math.Tan(math.Pi * hz / rateHz) }

// bilinear gives a section the digital form of a pair of analogue poles.
func bilinear(pole complex128, s Section) Section {
	z := (1 + pole) / (1 - pole)
	s.A1 = -2 * real(z)
	s.A2 = real(z * cmplx.Conj(z))
	return s
}

// normalised sets the gain to 1 at a frequency in cycles per sample.
func (d Design) normalised(cycles float64) Design {
	d.Gain = 1
	d.Gain = 1 / cmplx.Abs(d.Response(cycles))
	return d
}

// Response returns the frequency response at a frequency in cycles per sample.
func (d Design) Response(cycles float64) complex128 {
	delay := cmplx.Rect(1, -2*math.Pi*cycles)
	response := complex(d.Gain, 0)
	for _, s := range d.Sections {
		numerator := 1 + delay*(complex(s.B1, 0)+delay*complex(s.B2, 0))
		denominator := 1 + delay*(complex(s.A1, 0)+delay*complex(s.A2, 0))
		response *= numerator / denominator
	}
	return response
}
