package epochtable

import (
	"errors"
	"fmt"
)

const (
	// mostG is the most that an epoch's mean can be in g: a sensor of ±16 g saturated on every axis.
	mostG = 28
	// A worn sensor's epochs are mostly under typicalBound in g, and its noise alone is above that in mg.
	typicalBound = 0.5
	// judgedEpochs is how many epochs it takes to doubt a column's own name: an hour's, at 5 s.
	judgedEpochs = 720
)

// sizes counts a column's worn values by size.
type sizes struct{ positive, aboveTypical, aboveG int64 }

// add counts a value, unless it may be a code for a missing one. A few of those would make g look like mg.
func (s *sizes) add(value float64) {
	if value == 99 || value == 999 || value == 9999 || value == 99999 {
		return
	}
	if value > 0 {
		s.positive++
	}
	if value > typicalBound {
		s.aboveTypical++
	}
	if value > mostG {
		s.aboveG++
	}
}

func (s sizes) likeG() bool        { return s.positive > 0 && s.aboveG == 0 && s.aboveTypical < s.positive/4 }
func (s sizes) tooLargeForG() bool { return s.aboveG > s.positive/1000 }
func (s sizes) likeMg() bool       { return s.tooLargeForG() || s.aboveTypical > s.positive*3/4 }

// findScales works out what turns each column into its metric's unit.
func (t *contents) findScales(sizes []sizes) error {
	var problems []error
	for i, column := range t.rows.metrics {
		t.scales = append(t.scales, 1)
		if !column.metric.IsAcceleration() {
			continue
		}
		unit, err := t.unitOf(column, sizes[i])
		if err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", t.rows.name, err))
		}
		if unit == unitG {
			t.scales[i] = 1000
		}
	}
	return errors.Join(problems...)
}

// trustsMg reports whether values are known to be in mg, however small they are.
func (t *contents) trustsMg() bool {
	return t.rows.hasFractions() || t.rows.biobank != nil || t.opts.Unit == unitMg
}

// unitOf finds a column's unit from its name, the options or its values, and refuses one that the values belie.
func (t *contents) unitOf(column metricColumn, size sizes) (string, error) {
	unit := column.unit
	if t.opts.Unit != "" && (unit == "" || column.foreign) {
		unit = t.opts.Unit
	}
	switch {
	case unit == "" && size.likeG():
		t.warnings = append(t.warnings, fmt.Sprintf(
			"The column %q has no unit in its name, and was read as g from the size of its values.", column.heading))
		return unitG, nil
	case unit == "" && size.positive > 0 && !size.likeMg():
		return "", fmt.Errorf("the column %q could be in g or mg: call it %[2]s_g or %[2]s_mg, or set unit %s",
			column.heading, column.metric, inStudyFile)
	case unit == unitMg && size.likeG() && size.positive >= judgedEpochs && !t.trustsMg():
		return "", fmt.Errorf("the column %q looks like g, since most of its values are under %g: call it %s_g, "+
			"or if it is in mg set unit to mg %s", column.heading, typicalBound, column.metric, inStudyFile)
	case unit == unitG && size.tooLargeForG():
		return "", fmt.Errorf("the column %q looks like mg, since it has values over %d: call it %s",
			column.heading, mostG, column.metric.Column())
	case unit == unitG && column.metricAssumed && size.likeMg() && size.positive >= judgedEpochs:
		return "", fmt.Errorf("the column %q does not look like %s in g: call it by its metric and unit, "+
			"such as mad_mg", column.heading, column.metric.Label())
	}
	return unit, nil
}
