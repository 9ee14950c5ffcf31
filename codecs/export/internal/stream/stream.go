// Package stream turns a file's rows into the blocks and gaps of a recording.
// Each row is checked and scaled, put in order of time, and gathered into a block.
package stream

import (
	"cmp"
	"context"
	"math"

	"github.com/actibeam/actibeam/codecs/export/internal/layout"
	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/internal/fill"
	"github.com/actibeam/actibeam/schema"
)

const (
	// contextCheckRows is how often the context is asked whether to stop.
	contextCheckRows = 256
	// maxLengths bounds the lengths kept for judging the unit.
	maxLengths = 1 << 14
	// maxRepeatNs is the longest stretch of a compressed export that is written out; a longer one is idle sleep.
	maxRepeatNs = 10e9
)

// Decode streams all of a file's rows into sink. The quality record is filled
// as far as the file was read, even when there is an error.
func Decode(ctx context.Context, l *layout.Layout, sink schema.Sink) (schema.Quality, error) {
	s := newStream(ctx, l, sink)
	err := l.Source.Scan(&l.Spec, s.add)
	if err == nil {
		err = s.flush()
	}
	if err == nil {
		err = s.judge()
	}
	return s.quality(), err
}

// stream is one decoding of a file. It checks and scales each row, and passes it
// through [order] and [blocks] to the sink.
type stream struct {
	ctx    context.Context
	layout *layout.Layout
	order  orderer
	blocks blocks
	fill   *fill.Sink

	periodNs float64
	// mostG bounds a believable value.
	mostG              float64
	rowCount, lastLine int64
	empty, damaged     tally
	lastDamaged        bool
	// lost is the cause of the rows skipped since the last good one.
	lost schema.GapCause
	// previous is kept only if the rows have an index.
	previous rows.Row
	// lengthsG has the length of the sample in one of every lengthStride rows, which is a power of 2.
	lengthsG     []float64
	lengthStride int64
}

func newStream(ctx context.Context, l *layout.Layout, sink schema.Sink) *stream {
	s := &stream{
		ctx:          ctx,
		layout:       l,
		fill:         fill.New(sink, l.FillsIdleSleep),
		periodNs:     l.PeriodNs(),
		mostG:        layout.MaxG,
		lengthStride: 1,
	}
	if l.HasMaker() {
		s.mostG = rows.MaxMakerG
	}
	s.blocks = newBlocks(l, s.fill)
	s.order = newOrderer(l, &s.blocks)
	return s
}

func (s *stream) add(r *rows.Row) error {
	l := s.layout
	position := s.rowCount
	s.rowCount++
	s.lastLine = r.Line
	if position%contextCheckRows == 0 {
		if err := s.ctx.Err(); err != nil {
			return err
		}
	}
	if r.Status == rows.Good {
		s.scale(r, position)
	}
	s.lastDamaged = r.Status == rows.Damaged
	if r.Status != rows.Good {
		s.skip(r)
		return nil
	}
	r.Lost = s.lost
	s.lost = ""
	if l.Columns.Time == rows.Absent {
		r.TimeNs = l.StartNs.Value + int64(float64(position)*s.periodNs+0.5)
		return s.blocks.add(r)
	}
	if l.Columns.Index != rows.Absent {
		if err := s.restoreRepeats(r); err != nil {
			return err
		}
	}
	return s.order.add(r)
}

// scale turns a row's values into g. A row of zeros is no measurement on any scale.
func (s *stream) scale(r *rows.Row, position int64) {
	l := s.layout
	v := &r.Sample
	if (l.PerG != 1 || l.Zero != 0) && *v != (schema.Vector{}) {
		v[0] = (v[0] - l.Zero) / l.PerG
		v[1] = (v[1] - l.Zero) / l.PerG
		v[2] = (v[2] - l.Zero) / l.PerG
	}
	if !(math.Abs(v[0]) <= s.mostG && math.Abs(v[1]) <= s.mostG && math.Abs(v[2]) <= s.mostG) {
		r.Status = rows.Damaged
	}
	if l.Unit != "" && position&(s.lengthStride-1) == 0 && *v != (schema.Vector{}) {
		s.keepLength(v)
	}
}

// keepLength notes a sample's length. When the list is full, it drops every second one.
func (s *stream) keepLength(v *schema.Vector) {
	s.lengthsG = append(s.lengthsG, math.Sqrt(v[0]*v[0]+v[1]*v[1]+v[2]*v[2]))
	if len(s.lengthsG) < maxLengths {
		return
	}
	for i := range maxLengths / 2 {
		s.lengthsG[i] = s.lengthsG[2*i]
	}
	s.lengthsG = s.lengthsG[:maxLengths/2]
	s.lengthStride *= 2
}

func (s *stream) skip(r *rows.Row) {
	if r.Status == rows.Damaged {
		s.damaged.add(r.Line)
		s.lost = schema.GapDamage
		return
	}
	s.empty.add(r.Line)
	s.lost = cmp.Or(s.lost, schema.GapUnknown)
}

// restoreRepeats puts back the repeats that a compressed export left out before a row.
func (s *stream) restoreRepeats(r *rows.Row) error {
	repeat := s.previous
	s.previous = *r
	steps := r.Index - repeat.Index
	spanNs := float64(r.TimeNs - repeat.TimeNs)
	indexFitsTime := math.Abs(spanNs/steps/s.periodNs-1) < layout.RateTolerance
	if repeat.Line == 0 || r.Lost != "" || steps < 2 || !indexFitsTime {
		return nil
	}
	if spanNs > maxRepeatNs {
		if repeat.Sample != (schema.Vector{}) {
			r.Lost = schema.GapIdleSleep
		}
		return nil
	}
	fromNs := repeat.TimeNs
	for step := 1.0; step < steps; step++ {
		repeat.TimeNs = fromNs + int64(spanNs*step/steps)
		repeat.Lost = ""
		if err := s.order.add(&repeat); err != nil {
			return err
		}
	}
	return nil
}

// flush passes on what each step has held back.
func (s *stream) flush() error {
	if err := s.order.flush(); err != nil {
		return err
	}
	if err := s.blocks.flush(); err != nil {
		return err
	}
	return s.fill.Flush()
}
