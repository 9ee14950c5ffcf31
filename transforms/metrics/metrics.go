// Package metrics reduces evenly spaced samples to a value for each epoch.
//
// Three meters share the work, since they need different samples: [Magnitudes]
// and [Angle] take calibrated ones, and [Counts] uncalibrated ones. Each reports
// the epochs that hold any sample, in order. An epoch may hold parts of several
// runs, so the last is reported only by Close.
package metrics

import (
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
)

// Report receives an epoch's start and a meter's values for it, which it must not keep.
type Report func(timeS int64, values []float64)

// averager takes a run's evenly spaced values and finds their mean in each epoch.
type averager struct {
	epochS int64
	done   func(timeS int64, mean schema.Vector)

	run       dsp.Run
	next, end int64 // the next value of the run, and the first of the next epoch
	timeS     int64
	sum       schema.Vector
	count     int
}

func (a *averager) begin(run dsp.Run) {
	a.run = run
	a.next = 0
	a.end = 0
}

// room opens the epoch of the next value, and returns how many of the next n values lie in it.
// The caller adds those to the sum.
func (a *averager) room(n int) int {
	if a.next == a.end {
		a.openEpoch()
	}
	n = min(n, int(a.end-a.next))
	a.next += int64(n)
	a.count += n
	return n
}

// openEpoch opens the epoch of the next value. Within a run that is the one after
// the open epoch, unless the values lie further apart than an epoch is long.
func (a *averager) openEpoch() {
	timeS := a.timeS + a.epochS
	if a.next > 0 {
		a.end = a.run.Index(timeS + a.epochS)
	}
	if a.end <= a.next {
		timeS = schema.Floor(a.run.Second(a.next), a.epochS)
		a.end = a.run.Index(timeS + a.epochS)
	}
	if timeS != a.timeS {
		a.close()
	}
	a.timeS = timeS
}

func (a *averager) close() {
	if n := float64(a.count); n > 0 {
		a.done(a.timeS, schema.Vector{a.sum[0] / n, a.sum[1] / n, a.sum[2] / n})
	}
	a.sum = schema.Vector{}
	a.count = 0
}

// resize returns a slice of length n, reusing the memory of s.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
