package dsp

import "github.com/actibeam/actibeam/schema"

// Calibrated is a calibrated sample: x, y and z in g, and a fourth element that must be 0.
// Single precision is a thousand times finer than any sensor, and takes half as much of the cache.
type Calibrated = [4]float32

// Sample is a sample before or after calibration.
type Sample interface{ schema.Vector | Calibrated }

// Chunk is the part of a run that lies in one epoch and one window.
type Chunk[S Sample] struct {
	// First is the index of Samples[0] in the run, and TimeS the second in which it lies.
	First, TimeS int64
	// Samples is reused once the consumer has returned.
	Samples []S
	// Held counts the samples that repeat the last one before an idle sleep.
	Held int
	// TemperatureC is that of the first sample, or NaN.
	TemperatureC float64
}

// Every finds the samples whose index in the run is a multiple of stride. They are
// samples[0], samples[stride] and so on, n in all.
func (c *Chunk[S]) Every(stride int) (samples []S, n int) {
	samples = c.Samples[min(int(schema.Ceil(c.First, int64(stride))-c.First), len(c.Samples)):]
	return samples, (len(samples) + stride - 1) / stride
}

// Consumer receives each run as a Begin, an Add for each of its chunks, and an End.
type Consumer[S Sample] interface {
	Begin(Run)
	Add(*Chunk[S])
	End()
}

// Consumers hands the same samples to each of several consumers.
type Consumers[S Sample] []Consumer[S]

// Begin starts a run.
func (all Consumers[S]) Begin(run Run) {
	for _, consumer := range all {
		consumer.Begin(run)
	}
}

// Add takes the next chunk.
func (all Consumers[S]) Add(chunk *Chunk[S]) {
	for _, consumer := range all {
		consumer.Add(chunk)
	}
}

// End ends a run.
func (all Consumers[S]) End() {
	for _, consumer := range all {
		consumer.End()
	}
}
