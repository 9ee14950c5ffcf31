package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/actibeam/actibeam/codecs"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study/internal/files"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

// span is the time that a recording covers. The zero value is unknown.
type span struct {
	first, last time.Time
	// unfinished is true if the recording was not read to its end, which may lie after last.
	unfinished bool
}

// with returns the span, grown to hold a moment.
func (s span) with(moment time.Time) span {
	if s.first.IsZero() || moment.Before(s.first) {
		s.first = moment
	}
	if s.last.IsZero() || moment.After(s.last) {
		s.last = moment
	}
	return s
}

// longestRecording is longer than any device's battery lasts.
const longestRecording = 180 * 24 * time.Hour

// misses reports whether the span is known to share no time with some dates.
func (s span) misses(d dates) bool {
	if s.first.IsZero() {
		return false
	}
	last := s.last
	if s.unfinished {
		last = last.Add(longestRecording)
	}
	zone := s.first.Location()
	return d.to.Valid && !d.to.Value.In(zone).After(s.first) || d.from.Valid && d.from.Value.In(zone).After(last)
}

// String completes the words "the recording".
func (s span) String() string {
	const layout = "2006-01-02 15:04"
	if s.unfinished {
		return "starts at " + s.first.Format(layout)
	}
	return fmt.Sprintf("runs from %s to %s", s.first.Format(layout), s.last.Format(layout))
}

// zoneOf returns the zone in which a table of epochs was worn, as far as the study says.
func zoneOf(input schema.Input) *time.Location {
	zone, err := schema.LoadZone(cmp.Or(input.Timezone, input.DeviceTimezone))
	if err != nil {
		return time.UTC
	}
	return zone
}

// A file does not say when it ends. So that a large study still starts at once, only local files of
// mostFollowedBytes in all are read on towards their dates. Of the others only the first samples are read.
const mostFollowedBytes = 1 << 30

// spanRequest asks how an input lies to some dates.
type spanRequest struct {
	input schema.Input
	dates dates
	// span is the answer.
	span span
}

// findSpans answers requests about files of raw samples. A file that cannot be read gets no span; the run says why.
func (p *planner) findSpans(ctx context.Context, requests []spanRequest) error {
	follow := make([]bool, len(requests))
	var bytes int64
	for i, request := range requests {
		bytes += request.input.SizeBytes
		follow[i] = bytes <= mostFollowedBytes && !storage.IsRemote(request.input.Path)
	}
	return files.ForEach(ctx, len(requests), func(ctx context.Context, i int) error {
		request := &requests[i]
		// Any other file may have to be read whole before its first sample is known.
		if request.input.EpochTable || !follow[i] && !files.IsDeviceFile(request.input.Path) {
			return nil
		}
		sink := spanSink{input: request.input}
		if follow[i] {
			sink.until = request.dates.from
		}
		err := sink.read(ctx, codecs.Options{Export: p.Settings.Samples})
		if storage.IsFault(err) {
			return err
		}
		if err == nil {
			request.span = sink.span
		}
		return nil
	})
}

// spanSink follows a recording's times until they pass a moment, or for one block if there is none.
type spanSink struct {
	span
	input  schema.Input
	until  schema.Null[schema.Stamp]
	header schema.Header
	clock  recording.Clock
	zone   *time.Location
}

var errFarEnough = errors.New("the recording has been read far enough")

func (s *spanSink) read(ctx context.Context, options codecs.Options) error {
	file, err := storage.Open(ctx, s.input.Path)
	if err != nil {
		return err
	}
	defer file.Close()
	decoder, err := codecs.Open(file, file.Size(), options)
	if err != nil {
		return cmp.Or(file.Fault(), err)
	}
	defer decoder.Close()
	s.header = decoder.Header()
	if _, err = decoder.Decode(ctx, s); s.unfinished {
		return nil
	}
	return cmp.Or(file.Fault(), err)
}

// Block takes a block's times.
func (s *spanSink) Block(block *schema.Block) error {
	return s.cover(block.StartNs, block.TimeNs(len(block.Samples)))
}

// Gap takes the times of idle sleep, which is part of a recording.
func (s *spanSink) Gap(gap schema.Gap) error {
	if gap.Cause != schema.GapIdleSleep {
		return nil
	}
	return s.cover(gap.StartNs, gap.EndNs)
}

func (s *spanSink) cover(startNs, endNs int64) (err error) {
	if s.zone == nil {
		if s.clock, err = recording.FindClock(s.header, s.input, startNs); err != nil {
			return err
		}
		if s.zone, err = schema.LoadZone(s.clock.Timezone); err != nil {
			return err
		}
		s.first = time.Unix(0, s.clock.UTCNs(startNs)).Round(time.Second).In(s.zone)
	}
	s.last = time.Unix(0, s.clock.UTCNs(endNs)).Round(time.Second).In(s.zone)
	if s.unfinished = !s.until.Valid || s.last.After(s.until.Value.In(s.zone)); s.unfinished {
		return errFarEnough
	}
	return nil
}
