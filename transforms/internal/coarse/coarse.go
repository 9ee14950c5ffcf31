// Package coarse brings samples of any rate to 12.5 Hz, and hands them on a second at a time.
//
// Steps and postures are found at this one rate, so they need one set of constants for every device,
// and their cost does not grow with the sample rate.
package coarse

import (
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

const (
	// RateHz is the rate of the coarse samples.
	RateHz = 12.5
	// LowestRateHz is the lowest rate that is accepted. It is a little under [RateHz], because
	// the rate of a table of samples is measured from its times, and a device's clock may be slow.
	LowestRateHz = 12
	// WindowSamples is the longest window that [Second.Around] gives: 5.12 seconds.
	WindowSamples = kernel.Points
)

// Sample is the mean acceleration over 80 ms in g, and its length.
type Sample = kernel.Measured

// Second is the part of a run that lies in one second of the clock.
type Second struct {
	// TimeS is its start, in seconds since 1970 UTC.
	TimeS int64
	// Share is the part of the second that the run covers. It is 1 except at the run's ends.
	Share float64

	buffer   []Sample
	from, to int
}

// Own returns the samples that lie in the second. There is at least one.
func (s *Second) Own() []Sample { return s.buffer[s.from:s.to] }

// Around returns the n samples of the run that are nearest to the middle of the second. It returns
// fewer only if the whole run is shorter. n must not exceed [WindowSamples].
func (s *Second) Around(n int) []Sample {
	end := min(max((s.from+s.to+n)/2, n), len(s.buffer))
	return s.buffer[max(end-n, 0):end]
}

// Listener receives each run as a Second for each of its seconds, in order, and then an End.
// If a gap is shorter than a second, two runs may each have a part of the same second.
type Listener interface {
	// Second must not keep its argument, or the samples.
	Second(*Second)
	End()
}

// Reducer is a [dsp.Consumer] that makes coarse samples. Each is the mean of the samples in its 80 ms,
// and a sample that lies on a boundary is shared between both sides. How a run is cut into chunks
// changes nothing. Runs at under [LowestRateHz] are passed over.
type Reducer struct {
	listeners []Listener

	run   dsp.Run // of the coarse samples
	ratio float64 // samples for each coarse sample; 0 if the run is passed over
	taken int64   // samples that have been used up
	sum   dsp.Calibrated
	made  int64 // coarse samples so far

	// buffer ends with the newest coarse sample.
	buffer []Sample
	// next is the first coarse sample of the second that is handed on next.
	next   int64
	second Second
}

// NewReducer returns a reducer that hands each second to all the listeners.
func NewReducer(listeners ...Listener) *Reducer { return &Reducer{listeners: listeners} }

// Begin starts a run.
func (r *Reducer) Begin(run dsp.Run) {
	*r = Reducer{listeners: r.listeners, buffer: r.buffer[:0]}
	if run.RateHz < LowestRateHz {
		return
	}
	r.run = dsp.Run{StartNs: run.StartNs, RateHz: RateHz}
	r.ratio = run.RateHz / RateHz
	r.second.TimeS = r.run.Second(0)
}

// batchSamples is how many coarse samples are gathered before their seconds are handed on.
const batchSamples = 16 * WindowSamples

// Add takes the next chunk.
func (r *Reducer) Add(chunk *dsp.Chunk[dsp.Calibrated]) {
	if r.ratio == 0 {
		return
	}
	r.average(r.averageGroups(chunk.Samples))
	if len(r.buffer) < batchSamples {
		return
	}
	r.handOn(r.made - WindowSamples)
	keep := int(r.made-r.next) + WindowSamples
	r.buffer = r.buffer[:copy(r.buffer, r.buffer[len(r.buffer)-keep:])]
}

// averageGroups is a quicker way to do most of what average does, if a whole number of samples makes each
// coarse one. It gives the same result, and returns the samples that it has left.
func (r *Reducer) averageGroups(samples []dsp.Calibrated) []dsp.Calibrated {
	n := int(r.ratio)
	if float64(n) != r.ratio {
		return samples
	}
	if head := min(int(schema.Ceil(r.taken, int64(n))-r.taken), len(samples)); head > 0 {
		r.average(samples[:head])
		samples = samples[head:]
	}
	groups := len(samples) / n
	have := len(r.buffer)
	r.buffer = slices.Grow(r.buffer, groups)[:have+groups]
	kernel.GroupSums(r.buffer[have:], samples, n, float32(1/r.ratio))
	r.made += int64(groups)
	r.taken += int64(groups * n)
	return samples[groups*n:]
}

// average appends the coarse samples that the given ones complete.
func (r *Reducer) average(samples []dsp.Calibrated) {
	x, y, z := r.sum[0], r.sum[1], r.sum[2]
	scale := float32(1 / r.ratio)
	buffer := r.buffer
	made := r.made
	used := 0
	for {
		// The boundary lies in the sample of index whole, of which a part comes before it.
		boundary := float64(made+1) * r.ratio
		whole := int64(boundary)
		part := float32(boundary - float64(whole))
		stop := int(whole - r.taken)
		inside := samples[used:min(stop, len(samples))]
		for i := range inside {
			x += inside[i][0]
			y += inside[i][1]
			z += inside[i][2]
		}
		if stop > len(samples) || stop == len(samples) && part > 0 {
			break
		}
		var early dsp.Calibrated
		if part > 0 {
			shared := &samples[stop]
			early = dsp.Calibrated{part * shared[0], part * shared[1], part * shared[2]}
		}
		buffer = append(buffer, kernel.Measure((x+early[0])*scale, (y+early[1])*scale, (z+early[2])*scale))
		x, y, z = -early[0], -early[1], -early[2]
		made++
		used = stop
	}
	r.sum = dsp.Calibrated{x, y, z}
	r.buffer = buffer
	r.made = made
	r.taken += int64(len(samples))
}

// handOn gives the listeners every second that starts before a coarse sample.
func (r *Reducer) handOn(limit int64) {
	first := r.made - int64(len(r.buffer))
	second := &r.second
	second.buffer = r.buffer
	for r.next < limit {
		end := r.run.Index(second.TimeS + 1)
		second.Share = 1
		if r.next == 0 || end > r.made {
			length := end - r.run.Index(second.TimeS)
			end = min(end, r.made)
			second.Share = float64(end-r.next) / float64(length)
		}
		second.from = int(r.next - first)
		second.to = int(end - first)
		for _, listener := range r.listeners {
			listener.Second(second)
		}
		r.next = end
		second.TimeS++
	}
}

// End ends a run.
func (r *Reducer) End() {
	if r.made == 0 {
		return
	}
	r.handOn(r.made)
	for _, listener := range r.listeners {
		listener.End()
	}
}
