package actigraph

import (
	"bytes"
	"context"
	"fmt"

	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/sequence"
	"github.com/actibeam/actibeam/codecs/internal/source"
	"github.com/actibeam/actibeam/codecs/internal/unpack"
	"github.com/actibeam/actibeam/schema"
)

// logPass is one pass through log.bin.
type logPass struct {
	*settings
	out    *sequence.Sequence
	hints  hints
	block  schema.Block
	buffer []schema.Vector
	// recordBytes is the size of a second's record, by which damage is counted.
	recordBytes int64
	// short counts the records with less than a second of samples, and epochs those of counts.
	short, epochs int64
}

func (d *decoder) decodeLog(ctx context.Context, log source.File, sink schema.Sink) (schema.Quality, error) {
	p := &logPass{
		settings:    &d.settings,
		hints:       hints{silentSleep: d.idleSleep},
		block:       schema.Block{PeriodNs: 1e9 / d.header.RateHz, RateHz: d.header.RateHz, TemperatureC: d.firstC},
		buffer:      make([]schema.Vector, d.rate),
		recordBytes: int64(overheadBytes + d.rate*9/2),
	}
	var err error
	p.out, err = sequence.New(ctx, sink, sequence.File{
		Unit:    "record",
		EndByte: log.Size(),
		Probe:   d.probe(log),
		HintNs:  d.startNs,
		LeadIn:  true,
		Explain: p.hints.explain,
	})
	if err != nil {
		return schema.Quality{}, err
	}
	p.out.Warn(d.warnings...)
	records := scanner{window: log.Window(d.chunkBytes), end: log.Size(), rate: d.rate, plausible: p.out.Plausible}
	for records.next() {
		p.skipped(records.skippedBytes)
		if err := p.take(&records.record); err != nil {
			return p.out.Quality, err
		}
	}
	if records.err != nil {
		return p.out.Quality, records.err
	}
	if !records.cut {
		p.skipped(records.skippedBytes)
	}
	if records.cut || uint64(log.Size()) < d.samples.UncompressedSize64 {
		p.out.Quality.Truncated = true
		p.hints.noteLoss()
	}
	return p.finish()
}

// probe returns a function that dates the first record with samples soon after an offset.
func (d *decoder) probe(log source.File) func(int64) (schema.Null[int64], error) {
	window := log.Window(source.PeekBytes)
	return func(offset int64) (schema.Null[int64], error) {
		end := min(offset+2*mostSoughtBytes, log.Size())
		records := scanner{window: window, at: offset, end: end, lost: true, rate: d.rate}
		for records.next() {
			if samplesIn(records.kind, len(records.payload)) > 0 {
				return schema.Known(records.timeNs), nil
			}
		}
		return schema.Null[int64]{}, records.err
	}
}

func (p *logPass) skipped(bytes int64) {
	if bytes == 0 {
		return
	}
	records := max((bytes+p.recordBytes/2)/p.recordBytes, 1)
	p.out.Quality.Units += records
	p.out.Damaged(records)
	if bytes >= p.recordBytes || !p.hints.sleepNs.Valid {
		p.hints.noteLoss() // In sleep, less than a record's worth cannot have been samples.
	}
}

func (p *logPass) take(r *record) error {
	if err := p.out.Count(); err != nil {
		return err
	}
	if n := samplesIn(r.kind, len(r.payload)); n > 0 {
		return p.activity(r, n)
	}
	if !p.out.Plausible(r.timeNs) {
		return nil
	}
	p.hints.note(r)
	switch r.kind {
	case temperatureRecord:
		p.block.TemperatureC = p.thermometers.celsius(r.payload, p.block.TemperatureC)
	case epochRecord:
		p.epochs++
	}
	return nil
}

func (p *logPass) activity(r *record, n int) error {
	if n > p.rate {
		p.out.Damaged(1)
		p.hints.noteLoss()
		return nil
	}
	if r.payload[0]|r.payload[len(r.payload)-1] == 0 && len(bytes.TrimLeft(r.payload, "\x00")) == 0 {
		p.hints.noteStop(r.timeNs, schema.GapZeros)
		return nil
	}
	b := &p.block
	b.StartNs = r.timeNs
	b.StartsRun = len(b.Samples) < p.rate // These are still the samples of the record before.
	b.Samples = p.buffer[:n]
	switch r.kind {
	case activityRecord:
		unpack.Bits12(b.Samples, r.payload, unpack.YXZ, p.gPerUnit)
	case activity2Record:
		unpack.Int16(b.Samples, r.payload, 6, p.gPerUnit)
	case activity3Record:
		unpack.Bits12(b.Samples, r.payload, unpack.XYZ, p.gPerUnit)
	}
	if p.matrix != nil {
		p.matrix.apply(b.Samples)
	}
	if n < p.rate {
		p.short++
	} else {
		p.recordBytes = int64(r.size())
	}
	samples := p.out.Quality.Samples
	duplicates := p.out.Quality.Duplicates
	err := p.out.Block(b, r.offset, r.size())
	if p.out.Quality.Samples > samples {
		p.hints.reset(r.timeNs)
	} else if p.out.Quality.Duplicates == duplicates {
		p.hints.noteLoss()
	}
	return err
}

func (p *logPass) finish() (schema.Quality, error) {
	if p.short > 1 {
		p.out.Warn(fmt.Sprintf("%d records hold less than a second of samples at %d Hz.", p.short, p.rate))
	}
	dueNs := p.out.DueNs()
	if !dueNs.Valid && p.epochs > 0 {
		return p.out.Quality, errEpochsOnly
	}
	p.hints.ending = true
	if dueNs.Valid {
		if err := p.out.Gap(p.endNs(dueNs.Value)); err != nil {
			return p.out.Quality, err
		}
	}
	return p.out.Finish()
}

// endNs is when the recording stopped: at the download, or at the requested stop if that came first.
func (p *logPass) endNs(dueNs int64) int64 {
	endNs := p.finalNs.Or(p.hints.latestNs)
	if p.stopNs.Valid && p.stopNs.Value >= dueNs-1e9 {
		endNs = min(endNs, p.stopNs.Value)
	}
	if endNs-dueNs <= limits.MaxTrailingNs {
		return endNs
	}
	if len(p.hints.explain(schema.Gap{StartNs: dueNs, EndNs: endNs})) > 0 {
		p.out.Warn("The header's end date is months after the last sample; the recording ends with its last record.")
	}
	return min(p.hints.latestNs, dueNs+limits.MaxTrailingNs)
}
