package metrics

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

// The band-pass of ActiGraph counts at 30 Hz, and the counts for 1 g of its output (Neishabouri 2022).
var (
	countsB = [8]float64{
		-0.009341062898525, -0.025470289659360, -0.004235264826105, 0.044152415456420,
		0.036493718347760, -0.011893961934740, -0.022917390623150, -0.006788163862310,
	}
	countsA = [8]float64{
		1, -3.63367395910957, 5.03689812757486, -3.09612247819666,
		0.50620507633883, 0.32421701566682, -0.15685485875559, 0.01949130205890,
	}
)

const (
	countsPerG    = (3.0 / 4096) / (2.6 / 256) * 237.5
	countsHz      = 10
	countsInputHz = 30
)

// CountsRateHz returns the rate from which counts are made. ActiGraph's method
// takes 30 to 100 Hz in tens, and 32, 64, 128 and 256 Hz. Samples at another
// rate are first interpolated to the nearest of the tens.
func CountsRateHz(rateHz float64) float64 {
	if isPowerOfTwoRate(rateHz) {
		return rateHz
	}
	return min(max(math.Round(rateHz/10)*10, 30), 100)
}

// Counts is the meter of ActiGraph counts (Neishabouri 2022), which it reports
// for x, y and z. The counts of an epoch that is only partly covered are scaled
// to its whole length.
type Counts struct {
	core counter
	// regrid brings a run to a rate that the method takes, if it has another.
	regrid   *dsp.Grid
	run      dsp.Run
	isDirect bool
}

// NewCounts returns the meter.
func NewCounts(epochS int64, report Report) *Counts {
	var values [3]float64
	done := func(timeS int64, mean schema.Vector) {
		for axis := range values {
			values[axis] = math.Round(mean[axis] * float64(countsHz*epochS))
		}
		report(timeS, values[:])
	}
	c := &Counts{core: counter{countVectors: new(countVectors), epochs: averager{epochS: epochS, done: done}}}
	c.regrid = dsp.NewGrid(dsp.WindowS, &c.core)
	return c
}

// Begin starts a run.
func (c *Counts) Begin(run dsp.Run) {
	c.run = run
	c.isDirect = CountsRateHz(run.RateHz) == run.RateHz
	if c.isDirect {
		c.core.Begin(run)
	}
}

// Add takes the next chunk of samples, which must not be auto-calibrated.
func (c *Counts) Add(chunk *dsp.Chunk[schema.Vector]) {
	if c.isDirect {
		c.core.Add(chunk)
		return
	}
	periodNs := 1e9 / c.run.RateHz
	c.regrid.Add(&schema.Block{
		StartNs:  c.run.StartNs + int64(math.Round(float64(chunk.First)*periodNs)),
		PeriodNs: periodNs,
		RateHz:   CountsRateHz(c.run.RateHz),
		Samples:  chunk.Samples,
	})
}

// End ends a run.
func (c *Counts) End() {
	if c.isDirect {
		c.core.End()
	}
	c.regrid.End()
}

// Close reports the last epoch.
func (c *Counts) Close() { c.core.epochs.close() }

const (
	// batchS is the most seconds that are filtered in one call. A long call can be shared between vector lanes.
	batchS = 300
	// countsMemory is a number of samples over which the band-pass's
	// slowest pole, of radius 0.963, decays to 10⁻¹⁶.
	countsMemory = 990
)

// counter makes counts at a rate that the method takes, in whole seconds.
type counter struct {
	epochs  averager
	convert *converter
	*countVectors

	// input starts convert.lead samples before the next second to convert.
	input   []schema.Vector
	samples int64
	seconds int64
	// waiting counts the samples in thirty, which have not been filtered yet.
	waiting int
}

// countVectors is allocated alone, which aligns it.
type countVectors struct {
	// thirty holds samples at 30 Hz, and last is the latest of them.
	thirty [batchS * countsInputHz]schema.Vector
	last   schema.Vector
	counts [batchS * countsHz]schema.Vector
	filter kernel.CountFilter
}

func (c *counter) Begin(run dsp.Run) {
	c.convert = converterFor(int(run.RateHz))
	c.input = resize(c.input, c.convert.lead)
	c.samples = 0
	c.seconds = 0
	clear(c.input)
	c.epochs.begin(dsp.Run{StartNs: run.StartNs, RateHz: countsHz})
}

// Add converts straight from the chunk, apart from the seconds that reach back before it.
func (c *counter) Add(chunk *dsp.Chunk[schema.Vector]) {
	c.samples += int64(len(chunk.Samples))
	head := min(c.convert.span, len(chunk.Samples))
	c.input = append(c.input, chunk.Samples[:head]...)
	rest := c.takeSeconds(c.input)
	if head < len(chunk.Samples) {
		rest = c.takeSeconds(chunk.Samples[head-len(rest):])
	}
	c.input = append(c.input[:0], rest...)
}

// takeSeconds converts every second whose samples are all in input, and returns those still needed.
func (c *counter) takeSeconds(input []schema.Vector) []schema.Vector {
	for len(input) >= c.convert.span {
		c.convertSecond(input)
		input = input[c.convert.rateHz:]
	}
	return input
}

// convertSecond adds the next second, at 30 Hz, to those that are waiting. The first of a run also starts the filter.
func (c *counter) convertSecond(input []schema.Vector) {
	if c.waiting == len(c.thirty) {
		c.countWaiting()
	}
	second := c.thirty[c.waiting:][:countsInputHz]
	c.convert.second(second, input, c.last, c.seconds == 0)
	if c.seconds == 0 {
		c.filter = steadyCountFilter(second[0])
	}
	c.seconds++
	c.waiting += countsInputHz
	c.last = second[countsInputHz-1]
}

func (c *counter) End() {
	rateHz := c.convert.rateHz
	rest := append(c.input, make([]schema.Vector, c.convert.span)...) //nolint:gocritic // The padding is not kept.
	left := int(c.samples*countsInputHz/int64(rateHz) - c.seconds*countsInputHz)
	for ; left > 0; left -= countsInputHz {
		c.convertSecond(rest)
		rest = rest[rateHz:]
		if left > countsInputHz {
			continue
		}
		c.waiting -= countsInputHz - left
		if isPowerOfTwoRate(float64(rateHz)) {
			c.thirty[c.waiting-1] = schema.Vector{} // as ActiGraph's own program does
		}
	}
	c.countWaiting()
}

// countWaiting turns the waiting samples into counts.
func (c *counter) countWaiting() {
	counts := c.counts[:c.waiting/3]
	kernel.Counts(counts, c.thirty[:c.waiting], &c.filter)
	c.waiting = 0
	for len(counts) > 0 {
		n := c.epochs.room(len(counts))
		sum := &c.epochs.sum
		x, y, z := sum[0], sum[1], sum[2]
		for i := range counts[:n] {
			x += counts[i][0]
			y += counts[i][1]
			z += counts[i][2]
		}
		sum[0], sum[1], sum[2] = x, y, z
		counts = counts[n:]
	}
}

// steadyCountFilter returns the band-pass as it would be after a long time at one sample.
func steadyCountFilter(sample schema.Vector) (f kernel.CountFilter) {
	f.Memory = countsMemory
	var sumB, sumA float64
	for k := range countsB {
		b := countsB[k] * countsPerG / mgPerG
		a := countsA[k]
		f.B[k] = schema.Vector{b, b, b}
		f.A[k] = schema.Vector{a, a, a}
		sumB, sumA = sumB+b, sumA+a
	}
	for axis := range 3 {
		x := math.RoundToEven(sample[axis] * mgPerG)
		y, state := x*sumB/sumA, 0.0
		for k := len(f.State); k > 0; k-- {
			state += f.B[k][axis]*x - f.A[k][axis]*y
			f.State[k-1][axis] = state
		}
	}
	return f
}
