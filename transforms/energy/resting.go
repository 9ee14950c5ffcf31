package energy

import (
	"fmt"
	"math"
	"strings"

	"github.com/actibeam/actibeam/schema"
)

// RestingEquation names a prediction of resting energy expenditure.
type RestingEquation string

// The equations.
const (
	// Henry 2005 takes age, sex, height and weight.
	Henry RestingEquation = "henry"
	// Schofield 1985 takes the same from 3 up to 18 years, and at other ages is
	// that paper's form without height.
	Schofield RestingEquation = "schofield"
	// Watson 2014 takes age, weight and fat mass, and was made for adults.
	Watson RestingEquation = "watson"
)

// band gives MJ/day = a × kg + b × m + c, from one age up to but excluding another.
type band struct {
	fromYears, toYears float64
	male, female       [3]float64
}

var bands = map[RestingEquation][]band{
	Henry: {
		{0, 3, [3]float64{0.118, 3.59, -1.55}, [3]float64{0.127, 2.94, -1.20}},
		{3, 10, [3]float64{0.0632, 1.31, 1.28}, [3]float64{0.0666, 0.878, 1.46}},
		{10, 18, [3]float64{0.0651, 1.11, 1.25}, [3]float64{0.0393, 1.04, 1.93}},
		{18, 30, [3]float64{0.0600, 1.31, 0.473}, [3]float64{0.0433, 2.57, -1.18}},
		{30, 60, [3]float64{0.0476, 2.26, -0.574}, [3]float64{0.0342, 2.10, -0.0486}},
		{60, math.Inf(1), [3]float64{0.0478, 2.26, -1.07}, [3]float64{0.0356, 1.76, 0.0448}},
	},
	Schofield: {
		{0, 3, [3]float64{0.249, 0, -0.127}, [3]float64{0.244, 0, -0.130}},
		{3, 10, [3]float64{0.082, 0.545, 1.736}, [3]float64{0.071, 0.677, 1.553}},
		{10, 18, [3]float64{0.068, 0.574, 2.157}, [3]float64{0.035, 1.948, 0.837}},
		{18, 30, [3]float64{0.063, 0, 2.896}, [3]float64{0.062, 0, 2.036}},
		{30, 60, [3]float64{0.048, 0, 3.653}, [3]float64{0.034, 0, 3.538}},
		{60, math.Inf(1), [3]float64{0.049, 0, 2.459}, [3]float64{0.038, 0, 2.755}},
	},
}

// MJPerDay predicts a person's resting energy expenditure. The error says what
// the equation needs and the person lacks.
func (e RestingEquation) MJPerDay(person schema.Person) (float64, error) {
	if lacks := e.lacks(person); len(lacks) > 0 {
		return 0, fmt.Errorf("resting energy (%s) needs %s in the participants table", e, strings.Join(lacks, ", "))
	}
	age := person.AgeYears.Value
	kg := person.WeightKg.Value
	if e == Watson {
		fatKg := person.FatMassKg.Value
		return (1.736 + 0.054*(kg-fatKg) + 0.016*fatKg - 0.010*age) * perMinToPerDay, nil
	}
	k, ok := e.coefficients(person)
	if !ok {
		return 0, fmt.Errorf("resting energy (%s) has no coefficients for age %g", e, age)
	}
	return k[0]*kg + k[1]*person.HeightCm.Value/100 + k[2], nil
}

func (e RestingEquation) coefficients(person schema.Person) (k [3]float64, ok bool) {
	for _, band := range bands[e] {
		if age := person.AgeYears.Or(math.NaN()); age >= band.fromYears && age < band.toYears {
			if person.Sex == schema.Male {
				return band.male, true
			}
			return band.female, true
		}
	}
	return k, false
}

func (e RestingEquation) lacks(person schema.Person) []string {
	var columns []string
	need := func(column string, known bool) {
		if !known {
			columns = append(columns, column)
		}
	}
	need("age", person.AgeYears.Valid)
	need("sex", person.Sex != "" || e == Watson)
	k, banded := e.coefficients(person)
	need("height_cm", person.HeightCm.Valid || e == Watson || banded && k[1] == 0)
	need("weight_kg", person.WeightKg.Valid)
	need("fat_mass_kg", person.FatMassKg.Valid || e != Watson)
	return columns
}
