package tables

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

const (
	cmPerInch = 2.54
	kgPerLb   = 0.45359237
)

var (
	age = quantity{
		{column("age", "years", "age_y", "age_yr", "age_yrs", "age_in_years", "age_at_visit"), 1},
		{column("age_months", "months", "age_in_months"), 1.0 / 12},
	}
	height = quantity{
		{column("height_cm", "cm", spellings(heightStems, "", "cm", "centimetres", "centimeters")...), 1},
		{column("height_m", "m", spellings(heightStems, "m", "metres", "meters")...), 100},
		{column("height_in", "in", spellings(heightStems, "in", "inches")...), cmPerInch},
		{column("height_mm", "mm", spellings(heightStems, "mm")...), 0.1},
	}
	weight = quantity{
		{column("weight_kg", "kg", spellings(weightStems, "", "kg", "kgs", "kilograms")...), 1},
		{column("weight_lb", "lb", spellings(weightStems, "lb", "lbs", "pounds")...), kgPerLb},
	}
	fatMass = quantity{
		{column("fat_mass_kg", "kg", "fat_mass"), 1},
		{column("fat_mass_lb", "lb", "fat_mass_lbs"), kgPerLb},
	}

	heightStems = []string{"height", "stature", "body_height", "standing_height"}
	weightStems = []string{"weight", "body_weight", "body_mass", "mass"}
)

// spellings lists the names made of a stem and a unit, such as height_cm and height_in_cm. A unit may be "".
func spellings(stems []string, units ...string) []string {
	var names []string
	for _, stem := range stems {
		for _, unit := range units {
			names = append(names, stem+"_"+unit)
			if unit != "" {
				names = append(names, stem+"_in_"+unit)
			}
		}
	}
	return names
}

// twoUnits is a measure written in a large and a small unit, such as 5 ft 7 in.
type twoUnits struct {
	pattern *regexp.Regexp
	// smallPerLarge counts the small units in a large one, and factor turns the small one into cm or kg.
	smallPerLarge, factor float64
}

var (
	feetAndInches = twoUnits{
		regexp.MustCompile(`(?i)^(\d) ?(?:'|’|ft|feet|foot) ?(?:(\d\d?(?:[.,]\d)?) ?(?:"|”|''|in|inches)?)?$`),
		12, cmPerInch}
	stonesAndPounds = twoUnits{
		regexp.MustCompile(`(?i)^(\d\d?) ?(?:st|stones?) ?(?:(\d\d?(?:[.,]\d)?) ?(?:lbs?|pounds)?)?$`), 14, kgPerLb}
)

// read returns the measure in cm or kg, or null if the text has another form.
func (u twoUnits) read(text string) schema.Float {
	part := u.pattern.FindStringSubmatch(text)
	if part == nil {
		return schema.Float{}
	}
	large, _ := cell.Number(part[1], cell.Point)
	small, _ := cell.Number(part[2], cell.Point) // 0 when absent
	return schema.Known((large*u.smallPerLarge + small) * u.factor)
}

// measure reads heights or weights. The unit of a number that has none is decided once for the table.
type measure struct {
	quantity
	twoUnits
	column int
	// bareFactor turns a number with no unit into cm or kg. It is 0 if the unit cannot be told.
	bareFactor float64
}

// forRow returns the measure with the column that has the current row's value.
func (m measure) forRow(t sheet) measure {
	if column, factor := m.inRow(t); column != m.column {
		m.column = column
		m.bareFactor = factor
	}
	return m
}

// read returns the current row's measure, if it lies in a plausible range, which what describes.
func (m measure) read(t sheet, id string, least, most float64, what string) schema.Float {
	x, stated := m.stated(t)
	if !stated {
		x = t.Float(m.column)
		if x.Valid && m.bareFactor == 0 {
			t.implausible(id, m.column, "has no unit, in a column where some weights are in pounds")
			return schema.Float{}
		}
		x.Value *= m.bareFactor
	}
	return t.plausible(id, x, m.column, least, most, what)
}

// stated reads a cell that has its own unit.
func (m measure) stated(t sheet) (schema.Float, bool) {
	if x := m.twoUnits.read(t.Text(m.column)); x.Valid {
		return x, true
	}
	return m.statedIn(t, m.column)
}

// namesUnit reports whether a column's name, the row of units or the setting columns gives its unit.
func (t sheet) namesUnit(column int, stems []string) bool {
	name := cell.Key(t.Header()[column])
	isBare := slices.ContainsFunc(stems, func(stem string) bool { return cell.Key(stem) == name })
	return t.Unit(column) != "" || !isBare ||
		slices.Contains(slices.Collect(maps.Values(t.study.Conventions.Columns.Participants)), t.Header()[column])
}

// heights decides that a column with no unit is in metres if most of its numbers are below 3.
func (t sheet) heights() measure {
	m := measure{quantity: height, twoUnits: feetAndInches}
	m.column, m.bareFactor = height.in(t)
	if m.column < 0 || t.namesUnit(m.column, heightStems) {
		return m
	}
	var bare, small int
	t.survey(func(row sheet) bool {
		if x, err := cell.Number(strings.Replace(row.Text(m.column), ",", ".", 1), cell.Point); err == nil && x > 0 {
			bare++
			if x < 3 {
				small++
			}
		}
		return true
	})
	if 2*small > bare {
		m.bareFactor = 100
		t.note("column %s is taken to be in metres, since its values are below 3", t.Header()[m.column])
	}
	return m
}

// weights takes a column with no unit to be in kg, unless some of its cells say pounds.
func (t sheet) weights() measure {
	m := measure{quantity: weight, twoUnits: stonesAndPounds}
	m.column, m.bareFactor = weight.in(t)
	if m.column < 0 || t.namesUnit(m.column, weightStems) {
		return m
	}
	var anyBare, anyPounds bool
	t.survey(func(row sheet) bool {
		_, stated := m.stated(row)
		_, inKg := row.FloatIn(m.column, "kg")
		anyPounds = anyPounds || stated && !inKg
		anyBare = anyBare || !stated && !row.Missing(m.column)
		return true
	})
	if anyPounds {
		m.bareFactor = 0
	} else if anyBare {
		t.note("column %s is taken to be in kg; if it is in pounds, call it weight_lb", t.Header()[m.column])
	}
	return m
}

// checkBodyColumns lets a table lack a measurement, unless it seems to have it under a wrong name.
// An empty column counts as an absent one.
func (t sheet) checkBodyColumns() error {
	const withoutEnergy = "resting and total energy will be null"
	var errs []error
	for _, need := range []struct {
		quantity
		effect string
	}{
		{age, withoutEnergy + ", and cut-points cannot be chosen by age"},
		{quantity{{column("sex", ""), 1}}, withoutEnergy},
		{height, withoutEnergy},
		{weight, withoutEnergy},
	} {
		at, _ := need.in(t)
		name := need.quantity[0].Name
		near := cell.Nearest(name, t.Unused())
		switch {
		case t.isEmpty(at):
			t.columns.explained[at] = true
			t.note("column %s is empty in every row, so %s; if it holds formulas, open the workbook and save it again",
				t.Header()[at], need.effect)
		case at >= 0:
		case near != "" && len(name) > len("age"): // Short names are near to too many others.
			errs = append(errs, fmt.Errorf("no column is called %s: if it is %q, rename it or give it in the setting "+
				"columns.participants, and mind the unit", name, near))
		default:
			t.note("no column is called %s, so %s", name, need.effect)
		}
	}
	return errors.Join(errs...)
}

// inRange returns a quantity if it is plausible. what describes the range, given its two ends.
func (t sheet) inRange(id string, q quantity, least, most float64, what string) schema.Float {
	x, at := q.value(t)
	return t.plausible(id, x, at, least, most, what)
}

func (t sheet) plausible(id string, x schema.Float, column int, least, most float64, what string) schema.Float {
	if x.Valid && !(x.Value >= least && x.Value <= most) {
		t.implausible(id, column, "is not "+fmt.Sprintf(what, least, most))
		return schema.Float{}
	}
	return x
}

func (t sheet) readBody(p *schema.Person, heights, weights measure) {
	const leastBMI, mostBMI = 9, 90
	heights = heights.forRow(t)
	weights = weights.forRow(t)
	p.AgeYears = t.inRange(p.ID, age, 0, 120, "an age from %g to %g years")
	p.HeightCm = heights.read(t, p.ID, 40, 250, "a height from %g to %g cm")
	p.WeightKg = weights.read(t, p.ID, 2, 400, "a weight from %g to %g kg")
	bmi := 1e4 * p.WeightKg.Value / (p.HeightCm.Value * p.HeightCm.Value)
	if p.HeightCm.Valid && p.WeightKg.Valid && (bmi < leastBMI || bmi > mostBMI) {
		why := fmt.Sprintf("gives a body mass index of %.0f, outside %d to %d", bmi, leastBMI, mostBMI)
		t.implausible(p.ID, heights.column, why)
		t.implausible(p.ID, weights.column, why)
		p.HeightCm = schema.Float{}
		p.WeightKg = schema.Float{}
	}
	p.FatMassKg = t.inRange(p.ID, fatMass, 0.1, math.Round(0.75*p.WeightKg.Or(400)), "a fat mass from %g to %g kg")
}
