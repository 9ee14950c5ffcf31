package dlw

import (
	"errors"
	"fmt"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
	"github.com/actibeam/actibeam/validate/calorimetry"
)

// workIsotopes adds a row for every method and equation, and returns that of the chosen ones.
func (m *Measured) workIsotopes(params Params, person schema.Person) (schema.DLWIsotope, error) {
	data, err := m.reviewSamples(params, person.DLW.Value)
	if err != nil {
		return schema.DLWIsotope{}, err
	}
	var chosen schema.DLWIsotope
	for _, method := range []Method{MultiPoint, TwoPoint} {
		kinetics, err := Isotopes(data, method)
		for _, equation := range []Equation{Schoeller, Speakman} {
			var row schema.DLWIsotope
			if err != nil {
				row.Reason = err.Error()
			} else {
				row = kinetics.row(equation, params.foodQuotient(person.Diet))
			}
			if method == MultiPoint {
				addError(&row, data, kinetics, equation)
			}
			row.ParticipantID = person.ID
			row.Visit = person.Visit
			row.Method = string(method)
			row.Equation = string(equation)
			row.Chosen = method == params.Method && equation == params.Equation
			if row.Chosen {
				chosen = row
				m.checkQuality(row, kinetics.WaterMol(equation))
			}
			m.Isotopes = append(m.Isotopes, row)
		}
	}
	if !chosen.TEEMJDay.Valid {
		return chosen, errors.New(chosen.Reason)
	}
	return chosen, nil
}

func (k Kinetics) row(equation Equation, foodQuotient float64) schema.DLWIsotope {
	pools := k.NdMol / k.NoMol
	rates := k.KoPerH / k.KdPerH
	row := schema.DLWIsotope{
		KdPerH:       schema.Finite(k.KdPerH),
		KoPerH:       schema.Finite(k.KoPerH),
		NdMol:        schema.Finite(k.NdMol),
		NoMol:        schema.Finite(k.NoMol),
		PoolRatio:    schema.Finite(pools),
		PoolRatioOK:  schema.Known(pools >= 1 && pools <= 1.07),
		RateRatio:    schema.Finite(rates),
		RateRatioOK:  schema.Known(rates >= 1.1 && rates <= 1.7),
		FoodQuotient: schema.Known(foodQuotient),
	}
	molPerH, litresPerDay := k.CO2(equation)
	total := calorimetry.WeirMJ(litresPerDay/foodQuotient, litresPerDay)
	if molPerH <= 0 {
		row.Reason = "oxygen-18 does not fall enough faster than deuterium to give any carbon dioxide: " +
			"the two may be swapped"
	} else if err := checkTotal(total); err != nil {
		row.Reason = fmt.Sprintf(
			"the isotopes give %.4g MJ/day, which is not possible: check the sample times and the doses", total)
	} else {
		row.CO2MolH = schema.Known(molPerH)
		row.CO2LDay = schema.Known(litresPerDay)
		row.TEEMJDay = schema.Known(total)
	}
	return row
}

// checkQuality flags ratios outside the limits, and takes body fat from body water, which is 73% of fat-free mass.
func (m *Measured) checkQuality(row schema.DLWIsotope, waterMol float64) {
	if !row.TEEMJDay.Valid {
		return
	}
	if !row.PoolRatioOK.Value {
		m.notice("dlw_quality", fmt.Sprintf(
			"the ratio of the dilution spaces is %.3f, outside 1.00 to 1.07; the result was kept, but check the doses",
			row.PoolRatio.Value))
	}
	if !row.RateRatioOK.Value {
		m.notice("dlw_quality", fmt.Sprintf("the ratio of the elimination rates is %.3f, outside 1.1 to 1.7; "+
			"the result was kept, but check the samples", row.RateRatio.Value))
	}
	c := &m.Criterion
	if fat := schema.Finite(100 * (1 - waterMol*waterKgPerMol/0.73/c.WeightKg.Or(0))); fat.Or(0) > 0 {
		c.BodyFatPercent = fat
		c.BodyFatSource = "isotopes"
	}
}

// addError gives a row of the multi-point method its residuals, and the standard error and interval of its total.
func addError(row *schema.DLWIsotope, data schema.DLW, k Kinetics, equation Equation) {
	deuterium, oxygen, fitted := fitDecays(data)
	if !fitted || !row.TEEMJDay.Valid {
		return
	}
	row.DeuteriumResidualSD = schema.Finite(100 * deuterium.residualSD())
	row.Oxygen18ResidualSD = schema.Finite(100 * oxygen.residualSD())
	share, df := relativeError(data, k, equation)
	total := agreement.Student(row.TEEMJDay.Value, share*row.TEEMJDay.Value, df)
	row.TEESE = total.SE
	row.TEELower = total.CI95.Lower()
	row.TEEUpper = total.CI95.Upper()
}
