package metrics

import (
	"math"
	"sync"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

func isPowerOfTwoRate(rateHz float64) bool {
	return rateHz == 32 || rateHz == 64 || rateHz == 128 || rateHz == 256
}

// to30Hz brings one axis to 30 Hz step by step, as Neishabouri (2022) describes.
// It is slow, and serves to find the taps of a converter.
func to30Hz(signal []float64, rateHz int) []float64 {
	out := make([]float64, len(signal)*countsInputHz/rateHz)
	switch {
	case rateHz%countsInputHz == 0:
		for j := range out {
			out[j] = signal[j*rateHz/countsInputHz]
		}
	case isPowerOfTwoRate(float64(rateHz)):
		smooth := smoothAt256Hz(signal, rateHz)
		for j := range out[:len(out)-1] {
			whole, share := math.Modf(256*float64(j+1)/countsInputHz - 1)
			out[j] = smooth[int(whole)]*(1-share) + smooth[int(whole)+1]*share
		}
	default:
		lowPassTripled(out, signal, rateHz/10)
	}
	return out
}

// tripledPole is the share of its last value that lowPassTripled keeps at each step.
const tripledPole = (6 - math.Pi) / (6 + math.Pi)

// lowPassTripled puts two zeros after each sample, smooths the result, and fills out with every stride-th value.
func lowPassTripled(out, signal []float64, stride int) {
	const a = math.Pi / (math.Pi + 6)
	var v float64
	n := 0
	for j := range out {
		for ; n <= j*stride; n++ {
			v *= tripledPole
			if n%3 != 2 { // one of u[n] and u[n−1] is the sample
				v += 3 * a * signal[n/3]
			}
		}
		out[j] = v
	}
}

// smoothAt256Hz raises the rate to 256 Hz and smooths the result with one pole.
func smoothAt256Hz(signal []float64, rateHz int) []float64 {
	const g = 0.307990357416655
	factor := 256 / rateHz
	out := make([]float64, factor*len(signal))
	for i, x := range signal {
		if factor == 1 || x == 0 {
			out[i*factor] += x
			continue
		}
		reach := len(upsamplingTapsPPM) - 1
		for n := max(i*factor-reach, 0); n <= min(i*factor+reach, len(out)-1); n++ {
			out[n] += float64(factor) * x * float64(upsamplingTapsPPM[max(n-i*factor, i*factor-n)]) / 1e6
		}
	}
	v := out[0]
	for n, u := range out {
		v = g*u + (1-g)*v
		out[n] = v
	}
	return out
}

// converter brings samples to 30 Hz. Each step of to30Hz is linear, repeats every
// second and forgets within a second. So each of a second's 30 results is a short
// weighted sum of samples and the result before, with other weights only in a run's first second.
type converter struct {
	rateHz int
	// lead is the number of samples needed before a second's first, and span the number needed in all.
	lead, span     int
	width          int
	starts         []int32
	opening, later []float64
	carry          float64 // the weight of the result before
}

// second converts the second that starts at input[c.lead]. Unless it is the first, last must be the result before it.
func (c *converter) second(dst, input []schema.Vector, last schema.Vector, isFirst bool) {
	taps := c.later
	if isFirst {
		taps = c.opening
		last = schema.Vector{}
	}
	kernel.Polyphase(dst, input, c.starts, taps, c.width, c.carry, last)
}

var converters struct {
	sync.Mutex
	byRate [257]*converter
}

func converterFor(rateHz int) *converter {
	converters.Lock()
	defer converters.Unlock()
	if converters.byRate[rateHz] == nil {
		converters.byRate[rateHz] = newConverter(rateHz)
	}
	return converters.byRate[rateHz]
}

// negligibleTap is a weight lost in the rounding of the others.
const negligibleTap = 1e-15

// newConverter reads the weights off the responses of to30Hz to an impulse at each sample of three seconds.
func newConverter(rateHz int) *converter {
	responses := make([][]float64, 3*rateHz)
	impulse := make([]float64, len(responses))
	for i := range responses {
		impulse[i] = 1
		responses[i] = to30Hz(impulse, rateHz)
		impulse[i] = 0
	}
	c := &converter{rateHz: rateHz}
	if rateHz%countsInputHz != 0 && !isPowerOfTwoRate(float64(rateHz)) {
		c.carry = math.Pow(tripledPole, float64(rateHz/10))
	}
	// weight is that of sample i of a second in its result j, less what the result before brings.
	weight := func(second, j, i int) float64 {
		i += second * rateHz
		j += second * countsInputHz
		if i < 0 || i >= len(responses) {
			return 0
		}
		if j == 0 {
			return responses[i][0]
		}
		return responses[i][j] - c.carry*responses[i][j-1]
	}
	// The sum for result j reaches as far back and ahead of its own time as any other does.
	var back, ahead int
	for j := range countsInputHz {
		own := j * rateHz / countsInputHz
		for i := -rateHz; i < 2*rateHz; i++ {
			if max(math.Abs(weight(0, j, i)), math.Abs(weight(1, j, i))) > negligibleTap {
				back = max(back, own-i)
				ahead = max(ahead, i-own)
			}
		}
	}
	c.lead = back
	c.width = (back + ahead + 4) &^ 3
	// The span also reaches past the next result, so that a run's last one is left for its end.
	c.span = rateHz + c.width + rateHz/countsInputHz + 1
	for j := range countsInputHz {
		own := j * rateHz / countsInputHz
		c.starts = append(c.starts, int32(own))
		for k := range c.width {
			c.opening = append(c.opening, weight(0, j, own-back+k))
			c.later = append(c.later, weight(1, j, own-back+k))
		}
	}
	return c
}

// upsamplingTapsPPM is ActiGraph's symmetric 16 Hz low-pass at 256 Hz, from its
// centre outwards, in millionths (agcounts 0.2.6).
var upsamplingTapsPPM = [128]int32{
	125000, 121780, 112422, 97796, 79245, 58432, 37161, 17180, 0, -13250, -21926, -25900, -25543, -21640, -15271, -7655,
	0, 6641, 11483, 14075, 14325, 12468, 9005, 4606, 0, -4131, -7240, -8981, -9237, -8115, -5909, -3045,
	0, 2763, 4866, 6061, 6257, 5513, 4025, 2078, 0, -1892, -3335, -4158, -4293, -3783, -2762, -1425,
	0, 1295, 2280, 2839, 2926, 2574, 1875, 966, 0, -873, -1534, -1903, -1956, -1715, -1246, -639,
	0, 574, 1003, 1240, 1269, 1108, 801, 409, 0, -363, -632, -777, -791, -687, -493, -250,
	0, 220, 380, 464, 469, 404, 288, 145, 0, -125, -214, -259, -260, -222, -156, -78,
	0, 66, 112, 133, 132, 111, 77, 38, 0, -31, -52, -61, -59, -49, -33, -16,
	0, 13, 20, 23, 22, 17, 11, 5, 0, -4, -6, -6, -5, -4, -2, -1,
}
