package stream

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/codecs/export/internal/layout"
	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/internal/order"
	"github.com/actibeam/actibeam/schema"
)

// spreadsheetRows is the height of an Excel sheet, which drops the rest of a longer file.
const spreadsheetRows = 1 << 20

// tally counts rows with one kind of fault.
type tally struct{ count, firstLine int64 }

func (t *tally) add(line int64) {
	t.count++
	t.firstLine = cmp.Or(t.firstLine, line)
}

// judge refuses a file that, once it has all been read, cannot be trusted as a whole.
func (s *stream) judge() error {
	if len(s.lengthsG) > 0 {
		if err := s.layout.CheckUnit(order.UpperMedian(s.lengthsG)); err != nil {
			return err
		}
	}
	switch backdated := s.order.backdated; {
	case s.damaged.count > max(s.rowCount/4, 2):
		return layout.Unreadable(s.damaged.count, s.rowCount, s.damaged.firstLine)
	case backdated.count > s.rowCount/3:
		return fmt.Errorf("%w: %d of its %d rows, from line %d on, are dated before earlier ones; "+
			"sort them by time, and give each device a file of its own",
			refusal.ErrDamaged, backdated.count, s.rowCount, backdated.firstLine)
	case s.fill.Measured == 0:
		return fmt.Errorf("%w: its %d rows are all zeros or empty", refusal.ErrNoSamples, s.rowCount)
	}
	return limits.Span(s.blocks.firstNs, s.blocks.lastNs)
}

func (s *stream) quality() schema.Quality {
	o := &s.order
	q := schema.Quality{
		Samples:    s.fill.Measured,
		Units:      s.rowCount,
		Damaged:    s.damaged.count + o.misdated.count,
		Duplicates: o.duplicates.count,
		Backdated:  o.backdated.count,
		Truncated:  s.lastDamaged,
		Warnings:   slices.Clone(s.layout.Warnings),
	}
	warn := func(fault tally, what string) {
		if fault.count > 0 {
			sentence := fmt.Sprintf("%s (%d, the first at line %d).", what, fault.count, fault.firstLine)
			q.Warnings = append(q.Warnings, sentence)
		}
	}
	unreadable := "Rows that could not be read, or held impossible values, were skipped"
	if s.layout.Columns.Time == rows.Absent {
		unreadable += ", and each was taken to stand for one sample"
	}
	warn(s.damaged, unreadable)
	warn(s.empty, "Rows without values were taken as missing samples")
	warn(o.misdated, "Rows dated far ahead of those around them were skipped")
	warn(o.duplicates, "Rows that repeat the one before were skipped")
	warn(o.backdated, "Rows not dated after earlier ones were skipped")
	warn(o.clockChanges, "The times jump by exactly an hour; "+
		"if that is a daylight-saving change, write them in UTC or with their offset")
	if s.lastLine == spreadsheetRows && s.layout.Header.Format != layout.ParquetFormat {
		q.Truncated = true
		q.Warnings = append(q.Warnings,
			"It has exactly as many lines as a spreadsheet holds, so one probably cut it short; export it again.")
	}
	return q
}
