// Package dsp puts samples on an even grid and designs filters for them.
package dsp

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

// WindowS is the length of the clock windows in which stillness is judged.
const WindowS = 10

const (
	nsPerS = 1_000_000_000
	// slack is the part of a sample period by which two times may differ and still be one.
	slack = 1e-3
)

// Run is an unbroken stretch of evenly spaced samples. Sample i is at StartNs + i / RateHz.
type Run struct {
	StartNs int64
	RateHz  float64
}

// position returns a time as a number of samples since the run's start.
func (r Run) position(timeNs int64) float64 { return float64(timeNs-r.StartNs) * r.RateHz / nsPerS }

// Index returns the first sample at or after a whole second.
func (r Run) Index(timeS int64) int64 { return int64(math.Ceil(r.position(timeS*nsPerS) - slack)) }

// Second returns the whole second in which a sample lies.
func (r Run) Second(index int64) int64 {
	timeS := schema.Floor(r.StartNs+int64(float64(index)*nsPerS/r.RateHz), nsPerS) / nsPerS
	for r.Index(timeS+1) <= index {
		timeS++
	}
	return timeS
}

// Grid resamples blocks linearly onto their nominal rate. Each run's grid starts
// at its first sample, so samples that are already even pass unchanged. How the
// samples were cut into blocks does not change the chunks.
type Grid struct {
	out    Consumer[schema.Vector]
	epochS int64

	run     Run
	running bool
	holding bool  // the run so far ends in an idle sleep
	next    int64 // the next grid point to fill
	end     int64 // the grid point after the open chunk
	endS    int64 // the second at which the open chunk ends
	chunk   Chunk[schema.Vector]

	last         schema.Vector
	lastPosition float64
	temperatureC float64
}

// NewGrid returns a grid that hands chunks to out.
func NewGrid(epochS int64, out Consumer[schema.Vector]) *Grid { return &Grid{out: out, epochS: epochS} }

// Add takes the next block.
func (g *Grid) Add(block *schema.Block) {
	wakes := g.holding && math.Abs(g.run.position(block.StartNs)-float64(g.next)) <= 1
	if !g.running || block.RateHz != g.run.RateHz || block.StartsRun && !wakes {
		g.End()
		g.run = Run{StartNs: block.StartNs, RateHz: block.RateHz}
		g.running = true
		g.next = 0
		g.end = 0
		g.out.Begin(g.run)
	}
	samples := block.Samples
	first := g.run.position(block.StartNs)
	spacing := block.PeriodNs * g.run.RateHz / nsPerS
	last := first + float64(len(samples)-1)*spacing
	g.bridge(&samples[0], first)
	g.temperatureC = block.TemperatureC
	if math.Abs(first-float64(g.next)) < slack && math.Abs(last-first-float64(len(samples)-1)) < slack {
		for rest := samples; len(rest) > 0; {
			rest = rest[copy(g.take(int64(len(rest))), rest):]
		}
	} else {
		g.interpolate(samples, first, spacing)
	}
	g.last = samples[len(samples)-1]
	g.lastPosition = last
	g.holding = false
}

// bridge fills the grid points between the last block and a sample at a position.
func (g *Grid) bridge(sample *schema.Vector, position float64) {
	for float64(g.next) < position-slack {
		share := max(float64(g.next)-g.lastPosition, 0) / (position - g.lastPosition)
		point := &g.take(1)[0]
		for axis := range 3 {
			point[axis] = g.last[axis] + float64((sample[axis]-g.last[axis])*share)
		}
		point[3] = 0
	}
}

// interpolate fills the grid points that lie before a block's last sample.
func (g *Grid) interpolate(samples []schema.Vector, first, spacing float64) {
	at := max(float64(g.next)-first, 0) / spacing
	if !(at < float64(len(samples)-1)) {
		return
	}
	position := uint64(at * kernel.One)
	step := max(uint64(kernel.One/spacing), 1)
	limit := uint64(len(samples)-1) * kernel.One
	for position < limit {
		points := g.take(int64((limit - position + step - 1) / step))
		kernel.Interpolate(points, samples, position, step)
		position += uint64(len(points)) * step
	}
}

// Hold repeats the last sample until a time, as in idle sleep. A block that
// starts then goes on with the same run. With no run open it does nothing.
func (g *Grid) Hold(untilNs int64) {
	if !g.running {
		return
	}
	end := int64(math.Ceil(g.run.position(untilNs) - slack))
	for g.next < end {
		points := g.take(end - g.next)
		for i := range points {
			points[i] = g.last
		}
		g.chunk.Held += len(points)
	}
	g.lastPosition = float64(g.next - 1)
	g.holding = true
}

// End ends the open run, if there is one.
func (g *Grid) End() {
	if !g.running {
		return
	}
	if float64(g.next) < g.lastPosition+slack {
		g.take(1)[0] = g.last
	}
	g.send()
	g.running = false
	g.holding = false
	g.out.End()
}

// take returns the next grid points to fill: at least one and at most n.
func (g *Grid) take(n int64) []schema.Vector {
	if g.next == g.end {
		g.send()
		g.openChunk()
	}
	n = min(n, g.end-g.next)
	g.next += n
	filled := len(g.chunk.Samples)
	g.chunk.Samples = g.chunk.Samples[:filled+int(n)]
	return g.chunk.Samples[filled:]
}

// openChunk starts a chunk at the next grid point. It will end with its epoch or its window, whichever is first.
func (g *Grid) openChunk() {
	timeS := g.endS
	if g.next == 0 || g.run.RateHz < 2 { // At so low a rate, the next second may have no sample.
		timeS = g.run.Second(g.next)
	}
	g.endS = min(schema.Floor(timeS, g.epochS)+g.epochS, schema.Floor(timeS, WindowS)+WindowS)
	g.end = g.run.Index(g.endS)
	g.chunk.First = g.next
	g.chunk.TimeS = timeS
	g.chunk.Samples = slices.Grow(g.chunk.Samples, int(g.end-g.next))
	g.chunk.Held = 0
	g.chunk.TemperatureC = g.temperatureC
}

func (g *Grid) send() {
	if len(g.chunk.Samples) > 0 {
		g.out.Add(&g.chunk)
		g.chunk.Samples = g.chunk.Samples[:0]
	}
}
