package tables

import (
	"fmt"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

// quantity is a number that a table may give in one of several units, each with a column of its own name.
type quantity []struct {
	table.Column
	// factor turns the column's unit into that of the first.
	factor float64
}

func (q quantity) columns() []table.Column {
	columns := make([]table.Column, len(q))
	for i := range q {
		columns[i] = q[i].Column
	}
	return columns
}

// in returns the first of the quantity's columns that the table has, or -1, and
// its factor. A column with values comes before an empty one.
func (q quantity) in(t sheet) (column int, factor float64) {
	column = -1
	for _, form := range q {
		at := t.Index(form.Name)
		if at >= 0 && !t.isEmpty(at) {
			return at, form.factor
		}
		if column < 0 && at >= 0 {
			column = at
			factor = form.factor
		}
	}
	return column, factor
}

// inRow is [quantity.in] for the current row. Where centres that use different units share
// a table, each row has a value in only one of the columns, so the first with a value is returned.
func (q quantity) inRow(t sheet) (column int, factor float64) {
	for _, form := range q {
		if at := t.Index(form.Name); !t.Missing(at) {
			return at, form.factor
		}
	}
	return q.in(t)
}

// value returns the quantity in the current row, and its column. A unit in the cell wins over the column's.
func (q quantity) value(t sheet) (schema.Float, int) {
	column, factor := q.inRow(t)
	if x, stated := q.statedIn(t, column); stated {
		return x, column
	}
	x := t.Float(column)
	x.Value *= factor
	return x, column
}

// statedIn reads a cell that ends with one of the quantity's units.
func (q quantity) statedIn(t sheet, column int) (x schema.Float, stated bool) {
	for _, form := range q {
		if x, stated = t.FloatIn(column, form.Unit); stated {
			x.Value *= form.factor
			break
		}
	}
	return x, stated
}

// checkHas returns an error if the table has none of a quantity's columns.
func (t sheet) checkHas(q quantity) error {
	if at, _ := q.in(t); at >= 0 {
		return nil
	}
	if unused := t.Unused(); len(unused) > 0 {
		return fmt.Errorf("no column is called %s; the columns that are not used are %q", q[0].Name, unused)
	}
	return fmt.Errorf("no column is called %s", q[0].Name)
}

const mjPerKcal = 0.004184

// perDay is an energy in MJ a day, which a table may also give in kJ or kcal.
func perDay(name string, aliases ...string) quantity {
	in := func(unit string) table.Column {
		c := column(name+"_"+unit+"_day", unit+"/day")
		for _, stem := range append([]string{name}, aliases...) {
			c.Aliases = append(c.Aliases, stem+unit+"day", stem+unit+"d", stem+unit+"perday", stem+unit)
		}
		return c
	}
	return quantity{{in("mj"), 1}, {in("kj"), 0.001}, {in("kcal"), mjPerKcal}}
}
