// Package sequence turns the dated blocks, records or pages of a device file
// into what a [schema.Sink] is promised: blocks in order of time, the gaps between
// them, and an account of what was left out.
//
// A good checksum does not make a date right. A unit dated before earlier samples
// is simply dropped. One dated ahead is worse, since it would make all that follows
// look late, so each step forward is first checked against dates further on in the file.
package sequence

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/schema"
)

const (
	secondNs = int64(time.Second)
	dayNs    = int64(24 * time.Hour)
)

// File describes where a file's units lie and how to find their dates.
type File struct {
	// Unit names what the file is made of, such as "block".
	Unit string
	// StartByte and EndByte bound the units.
	StartByte, EndByte int64
	// Probe returns the time of the first good unit with samples that starts
	// at or soon after an offset, if there is one.
	Probe func(offset int64) (schema.Null[int64], error)
	// HintNs is about when the header says that the recording began.
	HintNs schema.Null[int64]
	// Explain may give a gap another cause, divide it or remove it.
	Explain func(schema.Gap) []schema.Gap
	// LeadIn makes the time from HintNs to the first sample a gap.
	LeadIn bool
}

// Sequence is one pass through a file.
type Sequence struct {
	// Quality is added to by the decoder too.
	Quality schema.Quality

	ctx      context.Context
	sink     schema.Sink
	file     File
	centreNs schema.Null[int64]

	firstNs, lastNs, dueNs int64
	rateHz                 float64
	// broken is set when the next block cannot follow on, and cause says why.
	broken bool
	cause  schema.GapCause
	recent []mark

	passed, misdated, unexplained int64
	readS, unexplainedS           float64
}

// mark is enough of a unit to know it again.
type mark struct {
	startNs int64
	// fingerprint mixes the first and the last sample.
	fingerprint float64
}

func markOf(b *schema.Block) mark {
	first := &b.Samples[0]
	last := &b.Samples[len(b.Samples)-1]
	return mark{b.StartNs, first[0] + 17*first[1] + 293*first[2] + 4999*last[0] + 85009*last[1] + 1445177*last[2]}
}

// New starts a pass.
func New(ctx context.Context, sink schema.Sink, file File) (*Sequence, error) {
	s := &Sequence{ctx: ctx, sink: sink, file: file, cause: schema.GapUnknown}
	var err error
	s.centreNs, err = file.centre()
	return s, cmp.Or(ctx.Err(), err)
}

// DueNs is when the next sample is due. It is unknown before the first block.
func (s *Sequence) DueNs() schema.Null[int64] {
	return schema.Null[int64]{Value: s.dueNs, Valid: s.passed > 0}
}

// Count counts a unit of any kind. Now and then it returns the context's error.
func (s *Sequence) Count() error {
	s.Quality.Units++
	if s.Quality.Units%256 == 0 {
		return s.ctx.Err()
	}
	return nil
}

// Damaged records that n units were skipped, which explains a gap at this point.
func (s *Sequence) Damaged(n int64) {
	s.Quality.Damaged += n
	s.cause = schema.GapDamage
}

// Restarted records that the device began logging afresh, which explains a gap at this point.
func (s *Sequence) Restarted() { s.cause = schema.GapRestart }

// Block passes on or drops the samples of the unit that lies in the given bytes of the file.
func (s *Sequence) Block(b *schema.Block, offset int64, bytes int) error {
	lengthNs := b.TimeNs(len(b.Samples)) - b.StartNs
	started := s.passed > 0
	lateNs := b.StartNs - s.dueNs
	switch {
	case !s.Plausible(b.StartNs):
		s.dropMisdated()
		return nil
	case started && b.StartNs <= s.lastNs && -lateNs > min(lengthNs/4, secondNs/2):
		return s.early(b)
	case started && b.StartNs <= s.lastNs:
		// Two estimates of the same moment differ a little. The block keeps its end.
		b.StartNs = s.dueNs
		b.PeriodNs = float64(lengthNs+lateNs) / float64(len(b.Samples))
	case !started || lateNs >= secondNs:
		wrong, err := s.contradicted(b.StartNs, lengthNs, offset, int64(bytes))
		if err != nil {
			return err
		}
		if wrong {
			s.dropMisdated()
			return nil
		}
	}
	return s.pass(b)
}

func (s *Sequence) pass(b *schema.Block) error {
	lateNs := b.StartNs - s.dueNs
	missed := float64(lateNs) > b.PeriodNs/2
	b.StartsRun = b.StartsRun || b.RateHz != s.rateHz || missed && (s.broken || lateNs >= secondNs)
	if s.passed == 0 {
		s.firstNs = b.StartNs
	}
	if err := limits.Span(s.firstNs, b.StartNs); err != nil {
		return err
	}
	var err error
	if s.passed == 0 {
		err = s.leadIn()
	} else if b.StartsRun && missed {
		err = s.Gap(b.StartNs)
	}
	if err != nil {
		return err
	}
	const remembered = 4096
	if len(s.recent) == 2*remembered {
		s.recent = append(s.recent[:0], s.recent[remembered:]...)
	}
	s.recent = append(s.recent, markOf(b))
	s.lastNs = b.TimeNs(len(b.Samples) - 1)
	s.dueNs = b.TimeNs(len(b.Samples))
	s.rateHz = b.RateHz
	s.broken = false
	s.cause = schema.GapUnknown
	s.passed++
	s.readS += float64(s.dueNs-b.StartNs) * 1e-9
	s.Quality.Samples += int64(len(b.Samples))
	return s.sink.Block(b)
}

func (s *Sequence) leadIn() error {
	startNs := s.file.HintNs.Value
	switch {
	case !s.file.LeadIn || !s.file.HintNs.Valid || startNs >= s.firstNs:
		return nil
	case s.firstNs-startNs > limits.MaxLeadInNs:
		s.Warn("The first sample comes more than a day after the header's start date; " +
			"the recording starts at that sample.")
		return nil
	}
	return s.sink.Gap(schema.Gap{StartNs: startNs, EndNs: s.firstNs, Cause: schema.GapLeadIn})
}

// Gap reports the time from when the next sample was due up to endNs. Block calls
// it as needed; a decoder calls it only for a gap that ends the recording.
func (s *Sequence) Gap(endNs int64) error {
	for _, gap := range s.gapsUpTo(endNs) {
		if gap.Cause == schema.GapUnknown && gap.EndNs-gap.StartNs >= secondNs {
			s.unexplained++
			s.unexplainedS += float64(gap.EndNs-gap.StartNs) * 1e-9
		}
		if err := s.sink.Gap(gap); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sequence) gapsUpTo(endNs int64) []schema.Gap {
	gap := schema.Gap{StartNs: s.dueNs, EndNs: endNs, Cause: s.cause}
	if s.file.Explain == nil {
		return []schema.Gap{gap}
	}
	return s.file.Explain(gap)
}

func (s *Sequence) dropMisdated() {
	s.misdated++
	s.Damaged(1)
	s.broken = true
}

// early takes a unit dated before the last sample. It is a repeat if it matches a
// recent one. Of any other, the samples that lie in new time are kept.
func (s *Sequence) early(b *schema.Block) error {
	s.broken = true
	m := markOf(b)
	byStart := func(m mark, ns int64) int { return cmp.Compare(m.startNs, ns) }
	i, _ := slices.BinarySearchFunc(s.recent, m.startNs-secondNs/2, byStart)
	for ; i < len(s.recent) && s.recent[i].startNs < m.startNs+secondNs/2; i++ {
		if s.recent[i].fingerprint == m.fingerprint {
			s.Quality.Duplicates++
			return nil
		}
	}
	s.Quality.Backdated++
	s.cause = schema.GapDamage
	overlap := math.Ceil(float64(s.dueNs-b.StartNs)/b.PeriodNs - 0.25)
	if overlap >= float64(len(b.Samples)) {
		return nil
	}
	rest := *b
	rest.StartNs = max(b.TimeNs(int(overlap)), s.dueNs)
	rest.StartsRun = true
	rest.Samples = b.Samples[int(overlap):]
	return s.pass(&rest)
}
