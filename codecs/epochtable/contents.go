package epochtable

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/actibeam/actibeam/codecs/internal/wording"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// contents is a table that has been read through.
type contents struct {
	in    schema.Input
	opts  Options
	rows  *rows
	store store
	// zone is that of times without an offset.
	zone *time.Location
	// scales turns each metric column into its metric's unit.
	scales []float64
	// emptyColumns has the places of the columns that are used, and have had no value so far.
	emptyColumns []int
	// anyFlagged is true if any row says whether the device was worn.
	anyFlagged bool
	// anySample is true if the sample column names a sample. badSample describes its first value that does not.
	anySample bool
	badSample string

	// warnings and notices concern the whole table, and go with its first recording.
	warnings []string
	notices  []schema.Notice
	// told has the messages of the notices about the whole table that have been given.
	told map[string]bool
}

func (t *contents) load(ctx context.Context, r io.ReaderAt, size int64) (err error) {
	if err := t.opts.Validate(); err != nil {
		return err
	}
	if t.zone, err = schema.LoadZone(cmp.Or(t.in.DeviceTimezone, t.in.Timezone, "UTC")); err != nil {
		return err
	}
	if t.rows, err = open(r, size, t.in, t.opts); t.rows != nil {
		defer t.rows.reader.Close()
	}
	if err != nil {
		return err
	}
	sizes := make([]sizes, len(t.rows.metrics))
	if err := t.shelve(ctx, sizes); err != nil {
		return err
	}
	t.warnings = t.rows.reader.Warnings()
	if b := t.rows.biobank; b != nil && b.rows != t.rows.count {
		t.warnings = append(t.warnings, fmt.Sprintf(
			"The header's times span %d epochs and the file has %d; they were counted from its start.",
			b.rows, t.rows.count))
	}
	t.noticeEmptyColumns()
	t.noticeLowScores()
	return errors.Join(t.judgeSampleColumn(), t.findScales(sizes))
}

// shelve sorts the rows by recording, and notes the sizes of their values.
func (t *contents) shelve(ctx context.Context, sizes []sizes) error {
	const contextCheckRows = 4096
	rows := t.rows
	for at, meaning := range rows.meanings {
		if meaning != "" {
			t.emptyColumns = append(t.emptyColumns, at)
		}
	}
	hasValue := func(at int) bool { return at == rows.participant || !rows.reader.Missing(at) }
	for rows.reader.Next() {
		if rows.count%contextCheckRows == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		t.emptyColumns = slices.DeleteFunc(t.emptyColumns, hasValue)
		if !rows.read() {
			continue
		}
		row := &rows.row
		t.anyFlagged = t.anyFlagged || row.flagged
		if row.state == schema.Worn || !row.flagged {
			for i := range sizes {
				sizes[i].add(row.values[i])
			}
		}
		shelf, err := t.store.add(rows.key, row)
		if err != nil {
			return err
		}
		t.noteZone(shelf)
		t.noteSample(shelf)
	}
	return rows.err()
}

// noteSample gives a recording the sample that the current row names, if any.
func (t *contents) noteSample(one *shelf) {
	rows := t.rows
	text := rows.label(rows.sample)
	if text == "" || text == string(one.sample) {
		return
	}
	sample, err := cell.Sample(text)
	switch {
	case err != nil && t.badSample == "":
		t.badSample = rows.reader.Describe(rows.sample, err.Error())
	case err != nil:
	case one.sample != "" && one.sample != sample:
		rows.reader.Problem(rows.sample, "differs from the sample of this recording's earlier rows")
	default:
		one.sample = sample
		t.anySample = true
	}
}

// judgeSampleColumn decides once for the table what its sample column is. One that
// names no sample at all holds something else, such as a count, and is not used.
func (t *contents) judgeSampleColumn() error {
	switch {
	case t.badSample == "":
	case t.anySample:
		return errors.New(t.badSample)
	default:
		heading := t.rows.heading(t.rows.sample)
		t.notices = append(t.notices, schema.Notice{
			Topic:   topicUnusedColumns,
			Message: wording.Unused([]string{heading}) + " It does not say calibration or validation.",
		})
	}
	return nil
}

// noticeEmptyColumns names the columns that have no value, and the analyses that are lost with them.
// A run's own epochs have a column for every metric, asked for or not, so there only the analyses are named.
func (t *contents) noticeEmptyColumns() {
	rows := t.rows
	var headings []string
	for _, at := range t.emptyColumns {
		headings = append(headings, rows.heading(at))
	}
	if len(headings) > 0 && !rows.hasFractions() {
		t.notices = append(t.notices, schema.Notice{
			Topic:   topicEmptyColumns,
			Message: wording.Columns(headings) + " wholly empty, and taken as absent.",
		})
	}
	hasValues := func(metric schema.Metric) bool {
		return slices.ContainsFunc(rows.metrics, func(column metricColumn) bool {
			return column.metric == metric && !slices.Contains(t.emptyColumns, column.at)
		})
	}
	if lacking := lackingAnalyses(hasValues); lacking != lackingAnalyses(rows.hasMetric) {
		t.notices = append(t.notices, schema.Notice{Topic: topicLacksColumn, Message: lacking})
	}
}

// tellOnce gives a notice about the whole table with the recording r, unless it has been given.
func (t *contents) tellOnce(r *Recording, topic, message string) {
	if t.told[message] {
		return
	}
	if t.told == nil {
		t.told = map[string]bool{}
	}
	t.told[message] = true
	if len(t.store.shelves) == 1 {
		r.notice(topic, message)
		return
	}
	r.Notices = append(r.Notices, schema.Notice{Topic: topic, Message: t.rows.name + ": " + message})
}
