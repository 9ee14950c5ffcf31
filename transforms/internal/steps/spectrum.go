package steps

import (
	"math"

	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

const (
	points = coarse.WindowSamples
	// bins counts the frequencies of a spectrum, from 0 to half the rate.
	bins  = points/2 + 1
	binHz = coarse.RateHz / points
	// faintPower is added to every power, so that each has a logarithm. It is that of a wave of 0.3 mg.
	faintPower = 1e-7
)

// spectrum holds the power at each frequency, scaled so that a sine wave of amplitude a peaks at a².
type spectrum [bins]float32

// at returns the power at a frequency in bins, by linear interpolation. A frequency above half
// the rate is folded back to where sampling has put it.
func (s *spectrum) at(bin float32) float32 {
	if bin > points/2 {
		bin = points - bin
	}
	below := min(int(bin), bins-2)
	return s[below] + (s[below+1]-s[below])*(bin-float32(below))
}

// sum adds the bins in [from, to).
func (s *spectrum) sum(from, to int) (total float32) {
	for _, power := range s[from:to] {
		total += power
	}
	return total
}

func (s *spectrum) isPeak(bin int) bool { return s[bin] > s[bin-1] && s[bin] >= s[bin+1] }

// peak returns the frequency of a peak in bins. Grandke's (1983) ratio of the two highest
// amplitudes is exact for one sine wave under a Hann window.
func (s *spectrum) peak(bin int) float32 {
	side := 1
	if s[bin-1] > s[bin+1] {
		side = -1
	}
	ratio := root(s[bin+side] / s[bin])
	return float32(bin) + float32(side)*max((2*ratio-1)/(ratio+1), 0)
}

// spectra holds those of one window. Neither depends on how the device is turned.
type spectra struct {
	// length is the spectrum of the samples' length, and axes the sum of the three axes' spectra.
	length, axes spectrum

	mean       coarse.Sample
	transforms [points][2]kernel.Complex
}

// take works out the spectra. Each signal loses its mean, and is tapered by a Hann window.
func (s *spectra) take(window *[points]coarse.Sample) {
	s.mean = meanOf(window)
	kernel.Fourier(&s.transforms, window, &s.mean)
	// Each complex transform holds two real ones, which its symmetry tells apart.
	for k := range bins {
		here := &s.transforms[k]
		mirror := &s.transforms[(points-k)%points]
		z := kernel.Complex{Re: here[1].Re + mirror[1].Re, Im: here[1].Im - mirror[1].Im}
		length := kernel.Complex{Re: here[1].Re - mirror[1].Re, Im: here[1].Im + mirror[1].Im}
		s.length[k] = length.Power() + faintPower
		s.axes[k] = 2*(here[0].Power()+mirror[0].Power()) + z.Power() + faintPower
	}
}

func root(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// log2 is within 0.005 of the logarithm to base 2 of a positive number, at a tenth of its cost.
func log2(x float32) float32 {
	bits := math.Float32bits(x)
	exponent := float32(int32(bits>>23) - 127)
	fraction := float32(bits&(1<<23-1)) / (1 << 23)
	return exponent + fraction + fraction*(1-fraction)*(0.4228-0.1563*fraction)
}
