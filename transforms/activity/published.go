package activity

import (
	_ "embed" // for the published sets
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/actibeam/actibeam/schema"
)

// Names of published sets that protocols and other analyses ask for.
const (
	// Migueles2019 is 45/100/430 mg for the non-dominant wrist and 50/110/440 mg for the dominant.
	Migueles2019 = "migueles2019"
	// VanLooENMO, VanLooGENEA and VanLooBFEN are the three sets that van Loo 2018
	// validated, with that paper's rounding and inequalities. They have no light threshold.
	VanLooENMO  = "vanloo2018_enmo"
	VanLooGENEA = "vanloo2018_genea"
	VanLooBFEN  = "vanloo2018_bfen"
)

//go:embed cutpoints.csv
var publishedCSV string

// Published lists the cut-points that ship with the product.
func Published() []Set { return slices.Clone(published()) }

var published = sync.OnceValue(func() []Set {
	records, err := csv.NewReader(strings.NewReader(publishedCSV)).ReadAll()
	must(err)
	var sets []Set
	for _, cell := range records[1:] {
		set := Set{
			Name:              cell[0],
			Citation:          cell[1],
			Site:              schema.Site(cell[3]),
			Device:            cell[4],
			Ages:              cell[5],
			MinAgeYears:       number(cell[6]),
			MaxAgeYears:       number(cell[7]),
			EpochS:            int64(number(cell[8])),
			LightMg:           number(cell[9]),
			ModerateMg:        number(cell[10]),
			VigorousMg:        number(cell[11]),
			ModerateExclusive: strings.Contains(cell[12], "moderate"),
			VigorousExclusive: strings.Contains(cell[12], "vigorous"),
		}
		must(set.Metric.UnmarshalText([]byte(cell[2])))
		sets = append(sets, set)
	}
	return sets
})

func number(cell string) float64 {
	if cell == "" {
		return 0
	}
	value, err := strconv.ParseFloat(cell, 64)
	must(err)
	return value
}

// must stops at a fault in the built-in table, which no user's input can cause.
func must(err error) {
	if err != nil {
		panic("activity: cutpoints.csv: " + err.Error())
	}
}
