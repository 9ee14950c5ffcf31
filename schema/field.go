package schema

import (
	"math"
	"reflect"
	"time"
)

// field ties a column to a field of a row type.
type field struct {
	Column
	index    []int
	optional bool // the field is a Null
	metric   bool // the value is a Metric, stored by name
}

func columnsOf(fields []field) []Column {
	columns := make([]Column, len(fields))
	for i, f := range fields {
		columns[i] = f.Column
	}
	return columns
}

// fieldsOf returns the columns of a row type, with those of an embedded struct in its place.
func fieldsOf(row reflect.Type) []field {
	fields := make([]field, 0, row.NumField())
	for _, member := range reflect.VisibleFields(row) {
		name := member.Tag.Get("col")
		if member.Anonymous || name == "-" {
			continue
		}
		f := field{index: member.Index, optional: member.Type.Implements(reflect.TypeFor[interface{ nullable() }]())}
		value := member.Type
		if f.optional {
			value = value.Field(0).Type
		}
		f.metric = value == reflect.TypeFor[Metric]()
		f.Column = Column{Name: name, Kind: kindOf(value), Unit: member.Tag.Get("unit"), Doc: member.Tag.Get("doc")}
		fields = append(fields, f)
	}
	return fields
}

func kindOf(value reflect.Type) Kind {
	switch kind := value.Kind(); {
	case value == reflect.TypeFor[time.Time]():
		return KindTime
	case value == reflect.TypeFor[Date]():
		return KindDate
	case value == reflect.TypeFor[Metric]() || kind == reflect.String:
		return KindText
	case kind == reflect.Float64:
		return KindFloat
	case kind == reflect.Bool:
		return KindBool
	case kind == reflect.Int || kind == reflect.Int64:
		return KindInt
	}
	panic("schema: no kind of column holds a " + value.String())
}

func (f field) store(value reflect.Value, cells *Cells, row int) {
	if f.optional {
		if cells.Null[row] = !value.Field(1).Bool(); cells.Null[row] {
			return
		}
		value = value.Field(0)
	}
	switch {
	case f.metric:
		cells.Texts[row] = Metric(value.Uint()).String()
	case f.Kind == KindText:
		cells.Texts[row] = value.String()
		cells.Null[row] = value.Len() == 0
	case f.Kind == KindFloat:
		number := Finite(value.Float())
		cells.Floats[row] = number.Value
		cells.Null[row] = !number.Valid
	case f.Kind == KindTime:
		t, _ := reflect.TypeAssert[time.Time](value)
		if cells.Null[row] = t.IsZero(); !t.IsZero() {
			cells.Ints[row] = t.UnixMicro()
		}
	case f.Kind == KindBool:
		if value.Bool() {
			cells.Ints[row] = 1
		}
	default:
		cells.Ints[row] = value.Int()
	}
}

func (f field) load(value reflect.Value, cells *Cells, row int) error {
	if cells.Null[row] {
		if f.Kind == KindFloat && !f.optional {
			value.SetFloat(math.NaN())
		}
		return nil
	}
	if f.optional {
		value.Field(1).SetBool(true)
		value = value.Field(0)
	}
	switch {
	case f.metric:
		metric, _ := reflect.TypeAssert[*Metric](value.Addr())
		return metric.UnmarshalText([]byte(cells.Texts[row]))
	case f.Kind == KindText:
		value.SetString(cells.Texts[row])
	case f.Kind == KindFloat:
		value.SetFloat(cells.Floats[row])
	case f.Kind == KindTime:
		value.Set(reflect.ValueOf(time.UnixMicro(cells.Ints[row]).UTC()))
	case f.Kind == KindBool:
		value.SetBool(cells.Ints[row] != 0)
	default:
		value.SetInt(cells.Ints[row])
	}
	return nil
}
