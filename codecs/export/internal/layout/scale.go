package layout

import (
	"cmp"
	"fmt"
	"math"
	"regexp"

	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/order"
	"github.com/actibeam/actibeam/schema"
)

// The values of [Settings.Unit].
const (
	G                      = "g"
	MilliG                 = "mg"
	MetresPerSecondSquared = "m/s2"
)

const (
	// MaxG bounds a believable value from a sensor of unknown make.
	MaxG = 500
	// standardGravity is in m/s².
	standardGravity = 9.80665
	// Gravity keeps the median length of a worn sensor's samples between these, and a wrong unit does not.
	leastTypicalG = 0.4
	mostTypicalG  = 4
)

var unitsPerG = map[string]float64{G: 1, MilliG: 1000, MetresPerSecondSquared: standardGravity}

// ParseUnit reads a unit in its usual spellings, such as "m/s^2". Empty text is no unit, and is ok.
func ParseUnit(text string) (unit string, ok bool) {
	switch cell.Key(text) {
	case "":
		return "", true
	case "g":
		return G, true
	case "mg", "millig":
		return MilliG, true
	case "ms2", "mss", "mps2":
		return MetresPerSecondSquared, true
	}
	return "", false
}

// FindScale takes the unit from the settings or the columns' names, or else as g,
// and checks it against the first samples. It is for files whose maker has not fixed the scale.
func (l *Layout) FindScale(samples []schema.Vector) error {
	stated := l.Settings.Unit
	if l.HasMaker() {
		stated = ""
	}
	l.Unit = cmp.Or(stated, unitNamed(l.Name(l.Columns.Axes[0])), G)
	l.PerG = unitsPerG[l.Unit]
	if !l.HasMaker() {
		l.Zero = l.Settings.ZeroLevel
		if l.Settings.UnitsPerG != 0 {
			l.PerG = l.Settings.UnitsPerG
			l.Unit = UnitOfScale(l.PerG)
		}
	}
	if l.PerG >= 100 && l.groupsThousands() {
		return fmt.Errorf("its values in %s have thousands separators, which cannot be told from decimal marks: "+
			"save them without", l.Unit)
	}
	if len(samples) == 0 {
		return nil
	}
	return l.CheckUnit(MedianLength(samples, l.Zero) / l.PerG)
}

// UnitOfScale names the unit of which perG make 1 g, for [Layout.Unit].
func UnitOfScale(perG float64) string { return fmt.Sprintf("units of 1/%g g", perG) }

var thousands = regexp.MustCompile(`^-?[1-9]\d?[.,]\d{3}$`)

// groupsThousands reports whether the only values with a mark are such as 1,012, among whole numbers.
func (l *Layout) groupsThousands() bool {
	grouped := false
	for _, cells := range l.First {
		for _, axis := range l.Columns.Axes {
			value := rows.Field(cells, axis)
			if thousands.MatchString(value) {
				grouped = true
			} else if x, _ := rows.Number(value); x != math.Trunc(x) {
				return false
			}
		}
	}
	return grouped && l.Header.Format != ParquetFormat
}

// MedianLength returns the median distance of samples from the value that stands for 0 g.
func MedianLength(samples []schema.Vector, zero float64) float64 {
	lengths := make([]float64, len(samples))
	for i, s := range samples {
		lengths[i] = math.Hypot(math.Hypot(s[0]-zero, s[1]-zero), s[2]-zero)
	}
	return order.UpperMedian(lengths)
}

// CheckUnit refuses values whose typical length, read in the layout's unit, is far from 1 g.
func (l *Layout) CheckUnit(typicalG float64) error {
	if typicalG >= leastTypicalG && typicalG <= mostTypicalG {
		return nil
	}
	stored := typicalG * l.PerG
	advice := "check unit and the columns " + InStudyFile + ", or give any other unit with units_per_g; " +
		"the samples must include gravity"
	for unit, perG := range unitsPerG { // At most one is so near.
		if math.Abs(stored/perG-1) < 0.3 {
			advice = fmt.Sprintf("they look like %s, so set unit to %s %s", unit, unit, InStudyFile)
		}
	}
	if l.HasMakerHeader {
		advice = "give the export as the maker's software wrote it"
	}
	return fmt.Errorf("its values do not look like %s, since a typical sample has a length of %.3g "+
		"and gravity alone gives %.4g: %s", l.Unit, stored, l.PerG, advice)
}
