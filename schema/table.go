package schema

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
)

// Kind is the type of a column.
type Kind uint8

// The kinds of column. Every column can hold nulls.
const (
	KindText Kind = iota
	KindFloat
	KindInt
	KindBool
	KindTime // a UTC timestamp in microseconds
	KindDate
)

// String is the kind's type in SQL.
func (k Kind) String() string {
	return [...]string{"VARCHAR", "DOUBLE", "BIGINT", "BOOLEAN", "TIMESTAMPTZ", "DATE"}[k]
}

// Column describes one column of an output table.
type Column struct {
	Name      string
	Kind      Kind
	Unit, Doc string
}

// Layout describes an output table.
type Layout struct {
	Name, Doc string
	Columns   []Column
}

var layouts []Layout

func register(layout Layout) Layout {
	layouts = append(layouts, layout)
	return layout
}

// Layouts lists every output table, by name.
func Layouts() []Layout {
	return slices.SortedFunc(slices.Values(layouts), func(a, b Layout) int { return cmp.Compare(a.Name, b.Name) })
}

// Frame holds rows of one table, column by column.
type Frame struct {
	Table   string
	Rows    int
	Columns []Cells
}

// Cells holds one column of a [Frame]. Null has an element for each row, and so
// has one other slice: Texts for text, Floats for floats, and Ints for the rest.
type Cells struct {
	Null   []bool
	Texts  []string
	Floats []float64
	Ints   []int64
}

// NewFrame returns a frame of the given number of rows, each cell a zero that is not null.
func (l Layout) NewFrame(rows int) Frame {
	frame := Frame{Table: l.Name, Rows: rows, Columns: make([]Cells, len(l.Columns))}
	for i, column := range l.Columns {
		cells := &frame.Columns[i]
		cells.Null = make([]bool, rows)
		switch column.Kind {
		case KindText:
			cells.Texts = make([]string, rows)
		case KindFloat:
			cells.Floats = make([]float64, rows)
		default:
			cells.Ints = make([]int64, rows)
		}
	}
	return frame
}

// Table is an output table whose rows have the struct type Row.
//
// Each field of Row is a column, described by the tags col, unit and doc. A
// field is text, a float64, an int or int64, a bool, a time.Time, a [Date], a
// [Metric], or a [Null] of one of those. Empty text, the zero time, NaN and the
// infinities are written as null. An embedded struct adds its columns.
type Table[Row any] struct {
	Layout
	fields []field
}

func newTable[Row any](name, doc string) Table[Row] {
	fields := fieldsOf(reflect.TypeFor[Row]())
	return Table[Row]{Layout: register(Layout{Name: name, Doc: doc, Columns: columnsOf(fields)}), fields: fields}
}

// Frame turns rows into columns.
func (t Table[Row]) Frame(rows []Row) Frame {
	frame := t.NewFrame(len(rows))
	for i := range rows {
		row := reflect.ValueOf(&rows[i]).Elem()
		for j, f := range t.fields {
			f.store(row.FieldByIndex(f.index), &frame.Columns[j], i)
		}
	}
	return frame
}

// Rows turns columns into rows. A null in a plain float64 field becomes NaN.
func (t Table[Row]) Rows(frame Frame) ([]Row, error) {
	rows := make([]Row, frame.Rows)
	for i := range rows {
		row := reflect.ValueOf(&rows[i]).Elem()
		for j, f := range t.fields {
			if err := f.load(row.FieldByIndex(f.index), &frame.Columns[j], i); err != nil {
				return nil, fmt.Errorf("table %s, column %s: %w", t.Name, f.Name, err)
			}
		}
	}
	return rows, nil
}
