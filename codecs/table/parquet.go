package table

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/actibeam/actibeam/codecs/internal/parquetfile"
	"github.com/actibeam/actibeam/codecs/table/cell"
)

func parquetGrids(file *io.SectionReader) ([]grid, error) {
	opened, err := parquetfile.Open(file)
	if err != nil {
		return nil, fmt.Errorf("the Parquet file is damaged: %w", err)
	}
	var header []value
	var converters []func(parquet.Value) value
	for _, path := range opened.Schema().Columns() {
		leaf, _ := opened.Schema().Lookup(path...)
		header = append(header, value{text: cell.Clean(strings.Join(path, "."))})
		converters = append(converters, parquetConverter(leaf.Node.Type()))
	}
	return []grid{{typed: true, open: func() (rows, error) {
		return &parquetRows{
			header:     header,
			converters: converters,
			file:       opened,
			batch:      make([]parquet.Row, 256),
			values:     make([]value, len(header)),
		}, nil
	}}}, nil
}

type parquetRows struct {
	header, values []value
	converters     []func(parquet.Value) value
	file           *parquet.File
	opened         int // row groups so far
	group          parquet.Rows
	groupRows      int64 // still expected of group
	batch, unread  []parquet.Row
	row            int
}

func (p *parquetRows) next() ([]value, int, error) {
	p.row++
	if p.row == 1 {
		return p.header, 0, nil
	}
	for len(p.unread) == 0 {
		if err := p.fill(); err != nil {
			return nil, 0, err
		}
	}
	return p.convert()
}

func (p *parquetRows) convert() (_ []value, _ int, err error) {
	defer recoverDamage(&err)
	clear(p.values)
	for _, v := range p.unread[0] {
		if !v.IsNull() {
			p.values[v.Column()] = p.converters[v.Column()](v)
		}
	}
	p.unread = p.unread[1:]
	return p.values, p.row - 1, nil
}

func (p *parquetRows) fill() (err error) {
	defer recoverDamage(&err)
	if p.groupRows <= 0 {
		p.close()
		if p.opened == len(p.file.RowGroups()) {
			return io.EOF
		}
		if err := parquetfile.CheckGroup(p.file, p.opened); err != nil {
			return fmt.Errorf("the Parquet file is damaged: %w", err)
		}
		group := p.file.RowGroups()[p.opened]
		p.group = group.Rows()
		p.groupRows = group.NumRows()
		p.opened++
		return nil
	}
	n, err := p.group.ReadRows(p.batch)
	p.unread = p.batch[:n]
	p.groupRows -= int64(n)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return fmt.Errorf("the Parquet file is damaged: %w", err)
	case n == 0:
		return errors.New("the Parquet file is damaged: it has fewer rows than it declares")
	}
	return nil
}

func (p *parquetRows) close() {
	if p.group != nil {
		_ = p.group.Close() // It was only read.
		p.group = nil
	}
}

func parquetConverter(of parquet.Type) func(parquet.Value) value {
	if of.LogicalType() == nil {
		return physicalValue
	}
	switch logical := of.LogicalType().Value.(type) {
	case *format.TimestampType:
		unit := parquetUnit(logical.Unit)
		return func(v parquet.Value) value { return stampValue(v.Int64(), unit, logical.IsAdjustedToUTC) }
	case *format.DateType:
		return func(v parquet.Value) value { return stampValue(int64(v.Int32()), 24*time.Hour, false) }
	case *format.TimeType:
		unit := parquetUnit(logical.Unit)
		return func(v parquet.Value) value { return clockValue(v.Int64(), unit) }
	case *format.DecimalType:
		return func(v parquet.Value) value { return numberValue(unscaled(v) / math.Pow10(int(logical.Scale))) }
	}
	return physicalValue
}

func parquetUnit(unit format.TimeUnit) time.Duration {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.Millisecond
	case *format.MicroSeconds:
		return time.Microsecond
	}
	return time.Nanosecond
}

// unscaled reads the integer of a decimal, which bytes hold in big-endian two's complement.
func unscaled(v parquet.Value) float64 {
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		return float64(v.Int64())
	}
	data := v.ByteArray()
	n := new(big.Int).SetBytes(data)
	if len(data) > 0 && data[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(data))))
	}
	x, _ := n.Float64()
	return x
}

func physicalValue(v parquet.Value) value {
	switch v.Kind() {
	case parquet.Boolean:
		return value{text: strconv.FormatBool(v.Boolean())}
	case parquet.Int32:
		return integerValue(int64(v.Int32()))
	case parquet.Int64:
		return integerValue(v.Int64())
	case parquet.Int96: // Spark's timestamp: nanoseconds of the day, then the Julian day.
		const julian1970 = 2440588
		parts := v.Int96()
		days := int64(parts[2]) - julian1970
		sinceMidnightNs := int64(parts[1])<<32 | int64(parts[0])
		return stampValue(days*86400e6+sinceMidnightNs/1000, time.Microsecond, true)
	case parquet.Float:
		return numberValue(float64(v.Float()))
	case parquet.Double:
		return numberValue(v.Double())
	}
	return value{text: cell.Clean(string(v.ByteArray()))}
}
