package rows

import (
	"fmt"
	"io"
	"math"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/actibeam/actibeam/codecs/internal/parquetfile"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

// Parquet is a Parquet file. Columns of plain numbers and timestamps are read
// a page at a time, and any others through the reader of users' tables.
type Parquet struct {
	// Names has the columns' names, and First has the first rows as text.
	Names []string
	First [][]string
	// Flaw is the damage, if any, that was met in reading First.
	Flaw error

	file    *io.SectionReader
	opened  *parquet.File
	columns []parquetColumn
}

type parquetColumn struct {
	// plain is true if the stored value is the number meant, or a timestamp's count.
	plain bool
	// stampUnitNs is a timestamp's unit, and 0 for any other column.
	stampUnitNs int64
	utc         bool
}

// OpenParquet reads a file's footer, and up to firstRows of its rows.
func OpenParquet(file *io.SectionReader, firstRows int) (*Parquet, error) {
	p := &Parquet{file: file}
	reader, err := p.openTable()
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	if err := recovering(p.readSchema); err != nil {
		return nil, err
	}
	p.Names = reader.Header()
	for len(p.First) < firstRows && reader.Next() {
		cells := make([]string, len(p.columns))
		for i, column := range p.columns {
			cells[i] = reader.Text(i)
			if column.utc && cells[i] != "" {
				cells[i] += "Z"
			}
		}
		p.First = append(p.First, cells)
	}
	p.Flaw = asDamage(reader.Err())
	return p, nil
}

// Width is the number of columns.
func (p *Parquet) Width() int { return len(p.columns) }

func (p *Parquet) openTable() (*table.Reader, error) {
	reader, err := table.Open("Parquet", p.file, p.file.Size(), table.Spec{MaxRows: math.MaxInt}, table.Options{})
	return reader, asDamage(err)
}

func asDamage(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", refusal.ErrDamaged, err)
}

// recovering calls the Parquet library, which may panic on a damaged file.
func recovering(call func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%w: it is not valid Parquet (%v)", refusal.ErrDamaged, fault)
		}
	}()
	return asDamage(call())
}

func (p *Parquet) readSchema() error {
	file, err := parquetfile.Open(p.file)
	if err != nil {
		return err
	}
	p.opened = file
	for _, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		p.columns = append(p.columns, describeColumn(leaf))
	}
	return nil
}

func describeColumn(leaf parquet.LeafColumn) parquetColumn {
	var column parquetColumn
	stored := leaf.Node.Type()
	switch stored.Kind() {
	case parquet.Int32, parquet.Int64, parquet.Float, parquet.Double:
		column.plain = leaf.MaxRepetitionLevel == 0
	case parquet.Int96:
		column.utc = true
	}
	if stored.LogicalType() == nil {
		return column
	}
	switch logical := stored.LogicalType().Value.(type) {
	case *format.IntType:
	case *format.TimestampType:
		column.stampUnitNs = int64(logical.Unit.Value.Duration())
		column.utc = logical.IsAdjustedToUTC
	default:
		column.plain = false
	}
	return column
}

// Scan implements [Source].
func (p *Parquet) Scan(spec *Spec, visit func(*Row) error) error {
	if !p.allPlain(spec.Columns) {
		return p.scanCells(spec, visit)
	}
	var r Row
	first := make(owners, p.Width())
	for i, group := range p.opened.RowGroups() {
		if err := recovering(func() error { return parquetfile.CheckGroup(p.opened, i) }); err != nil {
			return err
		}
		if err := checkOwners(group, spec, first); err != nil {
			return err
		}
		if err := p.scanGroup(group, spec, &r, visit); err != nil {
			return err
		}
	}
	return nil
}

// allPlain reports whether every column that is needed can be read a page at a time.
func (p *Parquet) allPlain(c Columns) bool {
	for _, place := range []int{c.Axes[0], c.Axes[1], c.Axes[2], c.Time, c.Temperature, c.Index} {
		if place != Absent && !p.columns[place].plain {
			return false
		}
	}
	return c.Date == Absent
}

// markFaults marks a row that lacks a value, or whose time could not be read.
func markFaults(r *Row) {
	switch {
	case math.IsNaN(r.Sample[0] + r.Sample[1] + r.Sample[2]):
		r.markEmpty()
	case r.Status == Good && r.TimeNs < 0:
		r.Status = Damaged
	}
}

// scanCells scans through the reader of users' tables, which is slower and reads any type.
func (p *Parquet) scanCells(spec *Spec, visit func(*Row) error) error {
	reader, err := p.openTable()
	if err != nil {
		return err
	}
	defer reader.Close()
	c := spec.Columns
	stamps := stampParser{Times: spec.Times}
	value := func(column int) float64 { return reader.Float(column).Or(math.NaN()) }
	var r Row
	first := make(owners, p.Width())
	for reader.Next() {
		for _, place := range c.Owners {
			if first.changes(place, []byte(reader.Text(place))) {
				return SeveralOwners(spec.Name(place))
			}
		}
		// The table's reader passes over a row of nulls, which holds a place in time.
		for r.Line++; r.Line < int64(reader.Row()); r.Line++ {
			if c.Time != Absent {
				continue
			}
			r.Status = Empty
			if err := visit(&r); err != nil {
				return err
			}
		}
		r.Status = Good
		r.Sample = schema.Vector{value(c.Axes[0]), value(c.Axes[1]), value(c.Axes[2])}
		r.TemperatureC = value(c.Temperature)
		r.Index = value(c.Index)
		if c.Time != Absent {
			stamps.setDate([]byte(reader.Text(c.Date)))
			r.TimeNs = stamps.read([]byte(reader.Text(c.Time)))
		}
		markFaults(&r)
		if err := visit(&r); err != nil {
			return err
		}
	}
	return asDamage(reader.Err())
}
