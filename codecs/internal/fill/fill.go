// Package fill finds the samples that a file holds in place of measurements,
// and turns them back into gaps.
//
// Rows of zeros stand for time without data. ActiGraph's software also writes
// out idle sleep, which takes whole seconds of the clock, by repeating the last
// sample from before it.
package fill

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

const secondNs = int64(1e9)

type kind uint8

const (
	measured kind = iota
	zeros
	repeats
)

// Sink passes blocks on without their fill. Call [Sink.Flush] after the last one.
type Sink struct {
	// Measured counts the samples passed on.
	Measured int64

	next      schema.Sink
	idleSleep bool
	kind      kind          // of the stretch in hand
	sinceNs   int64         // when a stretch of fill began
	dueNs     int64         // when the sample after the last block was due
	last      schema.Vector // the last measured sample, or zero after a gap
	out       schema.Block
	held      []schema.Vector
}

// New returns a sink that writes to next. Repeats are taken for idle sleep only if idleSleep is set.
func New(next schema.Sink, idleSleep bool) *Sink { return &Sink{next: next, idleSleep: idleSleep} }

// Block takes the next block.
func (s *Sink) Block(block *schema.Block) error {
	if block.StartsRun {
		if err := s.Flush(); err != nil {
			return err
		}
	}
	s.out.PeriodNs = block.PeriodNs
	s.out.RateHz = block.RateHz
	s.out.TemperatureC = block.TemperatureC
	for from := 0; ; {
		to, following := s.stretch(block, from)
		if s.kind == measured {
			if err := s.emit(block.TimeNs(from), block.Samples[from:to]); err != nil {
				return err
			}
		}
		if to == len(block.Samples) {
			s.dueNs = block.TimeNs(to)
			return nil
		}
		if err := s.endStretch(block.TimeNs(to)); err != nil {
			return err
		}
		s.kind = following
		s.sinceNs = block.TimeNs(to)
		from = to
	}
}

// stretch returns where the stretch in hand ends within a block, and the kind of the next.
func (s *Sink) stretch(block *schema.Block, from int) (int, kind) {
	last := &s.last
	for i := from; i < len(block.Samples); i++ {
		sample := &block.Samples[i]
		found := measured
		switch {
		case same(sample, &schema.Vector{}):
			found = zeros
		case s.idleSleep && s.kind != zeros && same(sample, last) && (s.kind == repeats || startsSecond(block, i)):
			found = repeats
		}
		if found != s.kind {
			s.last = *last
			return i, found
		}
		last = sample
	}
	s.last = *last
	return len(block.Samples), s.kind
}

// same compares bits, so that it needs one branch; the shift makes -0 equal 0.
func same(a, b *schema.Vector) bool {
	differ := func(axis int) uint64 { return math.Float64bits(a[axis] - b[axis]) }
	return (differ(0)|differ(1)|differ(2))<<1 == 0
}

func startsSecond(block *schema.Block, i int) bool {
	t := block.TimeNs(i) + int64(block.PeriodNs/2)
	return float64(t-schema.Floor(t, secondNs)) < block.PeriodNs
}

// endStretch reports the stretch of fill that ends at endNs. Repeats that do not
// make up a whole second were measured.
func (s *Sink) endStretch(endNs int64) error {
	switch s.kind {
	case zeros:
		s.last = schema.Vector{}
		return s.gap(endNs, schema.GapZeros)
	case repeats:
		wakeNs := s.sinceNs + schema.Floor(endNs-s.sinceNs+int64(s.out.PeriodNs/2), secondNs)
		left := max(int(float64(endNs-wakeNs)/s.out.PeriodNs+0.25), 0)
		if left == 0 {
			wakeNs = endNs
		}
		if err := s.gap(wakeNs, schema.GapIdleSleep); err != nil {
			return err
		}
		s.held = slices.Grow(s.held[:0], left)[:left]
		for i := range s.held {
			s.held[i] = s.last
		}
		return s.emit(wakeNs, s.held)
	}
	return nil
}

func (s *Sink) gap(endNs int64, cause schema.GapCause) error {
	if endNs <= s.sinceNs {
		return nil
	}
	s.out.StartsRun = true
	return s.next.Gap(schema.Gap{StartNs: s.sinceNs, EndNs: endNs, Cause: cause})
}

func (s *Sink) emit(startNs int64, samples []schema.Vector) error {
	if len(samples) == 0 {
		return nil
	}
	s.out.StartNs = startNs
	s.out.Samples = samples
	s.Measured += int64(len(samples))
	err := s.next.Block(&s.out)
	s.out.StartsRun = false
	return err
}

// Gap takes the next gap.
func (s *Sink) Gap(gap schema.Gap) error {
	s.dueNs = gap.StartNs
	if err := s.Flush(); err != nil {
		return err
	}
	return s.next.Gap(gap)
}

// Flush ends the run, and reports any fill that it ends with.
func (s *Sink) Flush() error {
	err := s.endStretch(s.dueNs)
	s.kind = measured
	s.last = schema.Vector{}
	s.out.StartsRun = true
	return err
}
