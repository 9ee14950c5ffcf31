package table

import (
	"slices"
	"strings"

	"github.com/actibeam/actibeam/codecs/table/cell"
)

// spelledUnits gives the symbol of each unit that people also write as a word.
var spelledUnits = []struct{ word, symbol string }{
	{"kilograms", "kg"}, {"kilogram", "kg"}, {"kilos", "kg"}, {"kgs", "kg"},
	{"pounds", "lb"}, {"lbs", "lb"},
	{"centimetres", "cm"}, {"centimeters", "cm"},
	{"millimetres", "mm"}, {"millimeters", "mm"},
	{"metres", "m"}, {"meters", "m"},
	{"inches", "in"}, {"inch", "in"},
}

// withSymbol writes the unit that ends a key as its symbol: weightpounds becomes weightlb.
func withSymbol(key string) string {
	for _, unit := range spelledUnits {
		if rest, found := strings.CutSuffix(key, unit.word); found {
			return rest + unit.symbol
		}
	}
	return key
}

var shortenUnit = strings.NewReplacer(
	"years", "y", "year", "y", "yrs", "y", "yr", "y", "hours", "h", "hrs", "h", "day", "d",
	"percent", "", "pct", "", "permille", "", "permil", "")

// sameUnit reports whether two spellings are of one unit.
func sameUnit(given, unit string) bool {
	return shortenUnit.Replace(withSymbol(cell.Key(given))) == shortenUnit.Replace(withSymbol(cell.Key(unit)))
}

// withoutUnit takes a unit off the end of a number. It leaves any other text as it is.
func withoutUnit(s, unit string) string {
	if end := strings.LastIndexAny(s, "0123456789") + 1; end > 0 && sameUnit(s[end:], unit) {
		return s[:end]
	}
	return s
}

var unitKeys = strings.Fields(`mg g kg lb lbs st cm m mm in ft y yr yrs years months s sec ms min h hours deg hz counts
	l ml lmin mlmin mlkgmin mj kj kcal mjday kjday kcalday mjd kjdaykg kjkgday kgm2 ppm permil permille pct percent
	unit units text date time hhmm hhmmss yyyymmdd ddmmyyyy mmddyyyy`)

// isUnitsRow reports whether a row has nothing but units, dashes, or words in brackets.
func isUnitsRow(texts []string) bool {
	units := 0
	for _, s := range texts {
		bracketed := len(s) > 2 && (s[0] == '(' && s[len(s)-1] == ')' || s[0] == '[' && s[len(s)-1] == ']')
		dashes := s != "" && strings.Trim(s, "-") == ""
		switch key := cell.Key(s); {
		case bracketed, dashes, s == "%", s == "‰", slices.Contains(unitKeys, withSymbol(key)):
			units++
		case key != "":
			return false
		}
	}
	return units > 0
}
