package rows

import (
	"errors"
	"io"
	"math"

	"github.com/parquet-go/parquet-go"
)

const batchRows = 1024

// columnBatch reads one column of a row group, a batch of rows at a time.
// The values of an absent column stay null.
type columnBatch struct {
	place  int
	reader parquet.ColumnChunkValueReader
	values []parquet.Value
}

func newColumnBatch(place int) *columnBatch {
	return &columnBatch{place: place, values: make([]parquet.Value, batchRows)}
}

// read fills the first count values.
func (b *columnBatch) read(group parquet.RowGroup, count int) error {
	if b.place == Absent {
		return nil
	}
	if b.reader == nil {
		b.reader = parquet.NewColumnChunkValueReader(group.ColumnChunks()[b.place])
	}
	for have := 0; have < count; {
		n, err := b.reader.ReadValues(b.values[have:count])
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if n == 0 {
			return errors.New("it has fewer rows than it declares")
		}
		have += n
	}
	return nil
}

func (b *columnBatch) close() {
	if b.reader != nil {
		_ = b.reader.Close() // It was only read.
	}
}

// number returns the i-th value, or NaN if it is null.
func (b *columnBatch) number(i int) float64 {
	switch v := &b.values[i]; v.Kind() {
	case parquet.Double:
		return v.Double()
	case parquet.Float:
		return float64(v.Float())
	case parquet.Int32:
		return float64(v.Int32())
	case parquet.Int64:
		return float64(v.Int64())
	}
	return math.NaN()
}

// checkOwners refuses a row group in which one of [Columns.Owners] differs from its first value in the file.
func checkOwners(group parquet.RowGroup, spec *Spec, first owners) error {
	for _, place := range spec.Columns.Owners {
		var changed bool
		err := recovering(func() (err error) {
			changed, err = ownerChanges(group, place, first)
			return err
		})
		if err != nil {
			return err
		}
		if changed {
			return SeveralOwners(spec.Name(place))
		}
	}
	return nil
}

// ownerChanges compares each batch of values as soon as it is read, since text lasts only as long as its page.
func ownerChanges(group parquet.RowGroup, place int, first owners) (bool, error) {
	reader := parquet.NewColumnChunkValueReader(group.ColumnChunks()[place])
	defer reader.Close()
	values := make([]parquet.Value, batchRows)
	var stored []byte
	for {
		n, err := reader.ReadValues(values)
		if err != nil && !errors.Is(err, io.EOF) {
			return false, err
		}
		if n == 0 {
			return false, nil
		}
		for _, v := range values[:n] {
			stored = v.AppendBytes(stored[:0])
			if first.changes(place, stored) {
				return true, nil
			}
		}
	}
}

// scanGroup visits the rows of one row group. r carries the line from one group to the next.
func (p *Parquet) scanGroup(group parquet.RowGroup, spec *Spec, r *Row, visit func(*Row) error) error {
	c := spec.Columns
	x := newColumnBatch(c.Axes[0])
	y := newColumnBatch(c.Axes[1])
	z := newColumnBatch(c.Axes[2])
	times := newColumnBatch(c.Time)
	temperatures := newColumnBatch(c.Temperature)
	indexes := newColumnBatch(c.Index)
	batches := []*columnBatch{x, y, z, times, temperatures, indexes}
	for _, batch := range batches {
		defer batch.close()
	}
	for left := group.NumRows(); left > 0; left -= batchRows {
		count := int(min(left, batchRows))
		for _, batch := range batches {
			if err := recovering(func() error { return batch.read(group, count) }); err != nil {
				return err
			}
		}
		for i := range count {
			r.Line++
			r.Status = Good
			r.Sample[0] = x.number(i)
			r.Sample[1] = y.number(i)
			r.Sample[2] = z.number(i)
			r.TemperatureC = temperatures.number(i)
			r.Index = indexes.number(i)
			if c.Time != Absent {
				p.setTime(r, &spec.Times, times, i)
			}
			markFaults(r)
			if err := visit(r); err != nil {
				return err
			}
		}
	}
	return nil
}

// setTime gives a row the i-th time of a batch.
func (p *Parquet) setTime(r *Row, times *Times, batch *columnBatch, i int) {
	v := &batch.values[i]
	stampUnitNs := p.columns[batch.place].stampUnitNs
	switch {
	case v.IsNull():
		r.Status = Empty
	case stampUnitNs != 0:
		stamps := Times{UnitNs: float64(stampUnitNs)}
		r.TimeNs = stamps.fromNumber(v.Int64(), 0)
	case v.Kind() == parquet.Int64:
		r.TimeNs = times.fromNumber(v.Int64(), 0)
	default:
		r.TimeNs = times.fromFloat(batch.number(i))
	}
}
