package calorimetry

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// checkVisits judges each visit on its own, since each is usually a separate export.
func checkVisits(breaths []schema.Breath) error {
	var visits []string
	byVisit := map[string][]schema.Breath{}
	for _, b := range breaths {
		if byVisit[b.Visit] == nil {
			visits = append(visits, b.Visit)
		}
		byVisit[b.Visit] = append(byVisit[b.Visit], b)
	}
	for _, visit := range visits {
		if fault := cmp.Or(unitFault(byVisit[visit]), timeFault(byVisit[visit])); fault != "" {
			return fmt.Errorf("in visit %s %s", visit, fault)
		}
	}
	return nil
}

func unitFault(breaths []schema.Breath) string {
	var highest, ratios []float64
	for _, b := range breaths {
		if min(b.VO2LMin, b.VCO2LMin) > 0 {
			highest = append(highest, max(b.VO2LMin, b.VCO2LMin))
			ratios = append(ratios, b.VCO2LMin/b.VO2LMin)
		}
	}
	if len(highest) == 0 {
		return ""
	}
	slices.Sort(highest)
	high := highest[len(highest)*9/10]
	ratio := median(ratios)
	switch {
	case high > 100:
		return fmt.Sprintf("the gases reach %.0f, which looks like mL/min: divide by 1000 to give L/min", high)
	case high > mostLMin:
		return fmt.Sprintf("the gases reach %.3g, which looks like mL/kg/min: give L/min", high)
	case high < 0.02:
		return fmt.Sprintf("the gases reach only %.2g, which is too little for L/min: check their unit", high)
	case ratio < 0.5 || ratio > 2:
		return fmt.Sprintf(
			"VCO2 is typically %.2g times VO2, where 0.7 to 1.2 is usual: the two may be in different units", ratio)
	}
	return ""
}

// timeFault finds times that have lost their seconds, so that many breaths share each.
func timeFault(breaths []schema.Breath) string {
	minutes := map[int64]bool{}
	for _, b := range breaths {
		if b.Time.Ns%int64(time.Minute) != 0 {
			return ""
		}
		minutes[b.Time.Ns] = true
	}
	if len(breaths) > 2*len(minutes) {
		return "the times have no seconds: a spreadsheet may have dropped them when it saved the table"
	}
	return ""
}
