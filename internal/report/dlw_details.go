package report

import (
	"strings"

	"github.com/actibeam/actibeam/schema"
)

func modelCell(metric schema.Metric, form schema.EnergyForm, equations schema.EquationSource) cell {
	return cell{Text: metric.Label() + " " + words(form), Detail: words(equations)}
}

// isSingleActivity picks the comparisons of activity energy at one site. The tables have the rest.
func isSingleActivity(c schema.DLWComparison) bool {
	return c.Outcome == "aee" && !strings.Contains(c.Site, "+")
}

func measurementErrorBlock(all []schema.DLWAgreement) block {
	b := block{
		Title:  "Limits of agreement and regression calibration",
		Source: "dlw_agreement",
		Reading: "Each figure has its 95% interval. The calibration factor is the slope of the criterion on the " +
			"estimate. To correct an association with the estimate for measurement error, divide it by that factor.",
	}
	t := b.table("Activity energy, in kJ/day/kg", "Site", "Model", "n", "Lower limit", "Upper limit",
		"Calibration factor")
	t.Stacked = true
	for _, a := range all {
		if isSingleActivity(a.DLWComparison) && a.LoALower.Valid {
			t.row(
				named(a.Site),
				modelCell(a.Metric, a.Model, a.Equations),
				count(a.N),
				withInterval(a.LoALower, a.LowerLimitLower, a.LowerLimitUpper, 1),
				withInterval(a.LoAUpper, a.UpperLimitLower, a.UpperLimitUpper, 1),
				withInterval(a.CalibrationFactor, a.CalibrationLower, a.CalibrationUpper, 2),
			)
		}
	}
	return b
}

func subgroupBlock(s *source, isHeadline func(schema.DLWComparison) bool) block {
	b := block{
		Title:  "Agreement by sex, age and body mass index",
		Source: "dlw_subgroups",
		Folded: true,
		Reading: "For the model that is plotted above. " + agreementReading +
			" A small p means that the bias differs between the groups.",
	}
	t := b.table("Activity energy, in kJ/day/kg", "Site", "By", "Group", "n", "Bias", "95% limits", "RMSE", "p")
	for _, g := range read(s, schema.DLWSubgroups) {
		if isSingleActivity(g.DLWComparison) && isHeadline(g.DLWComparison) {
			t.row(
				named(g.Site),
				named(g.Grouping),
				named(g.Group),
				count(g.N),
				withInterval(g.Bias, g.BiasLower, g.BiasUpper, 1),
				interval(g.LoALower, g.LoAUpper, 1),
				number(g.RMSE, 1),
				probability(g.DifferenceP),
			)
		}
	}
	return b
}

func contrastBlock(s *source) block {
	b := block{
		Title:  "Models and sites compared in the same people",
		Source: "dlw_model_comparisons",
		Folded: true,
		Reading: "The first estimate minus the second, with 95% intervals. A negative difference in absolute error " +
			"means that the first is closer to the criterion. No p is corrected for the number of comparisons.",
	}
	t := b.table("Activity energy, in kJ/day/kg", "Site", "Model", "Against", "Model", "n", "Bias",
		"Absolute error", "p")
	t.Stacked = true
	for _, c := range read(s, schema.DLWContrasts) {
		if isSingleActivity(c.DLWComparison) && !strings.Contains(c.OtherSite, "+") && c.N > 1 {
			t.row(
				named(c.Site),
				modelCell(c.Metric, c.Model, c.Equations),
				named(c.OtherSite),
				modelCell(c.OtherMetric, c.OtherModel, c.OtherEquations),
				count(c.N),
				withInterval(c.Bias, c.BiasLower, c.BiasUpper, 1),
				withInterval(c.Error, c.ErrorLower, c.ErrorUpper, 1),
				probability(c.ErrorP),
			)
		}
	}
	return b
}

func overlapBlock(s *source) block {
	b := block{
		Title:  "Which wears were paired",
		Source: "dlw_overlap",
		Reading: "A wear is compared only if it overlaps the dates of the measurement. " +
			"Without dates that cannot be checked.",
	}
	kinds := []string{
		"Paired, with at least half of the worn time within the dates",
		"Paired, with less than half within the dates",
		"Paired, with no dates to check",
		"Not paired",
	}
	wears := make([]int, len(kinds))
	scan(s, schema.DLWOverlaps, func(o schema.DLWOverlap) {
		switch {
		case !o.Paired:
			wears[3]++
		case !o.OverlapHours.Valid:
			wears[2]++
		case o.ShareOfWear.Value < 0.5:
			wears[1]++
		default:
			wears[0]++
		}
	})
	t := b.table("", "Pairing", "Wears")
	for i, kind := range kinds {
		if wears[i] > 0 {
			t.row(label(kind), count(wears[i]))
		}
	}
	return b
}

func isotopeFitBlock(s *source) block {
	b := block{
		Title:  "How well the isotopes fit",
		Source: "dlw_isotopes, dlw_samples",
		Folded: true,
		Reading: "The scatter of the samples about each isotope's line, and the error in total energy that " +
			"follows from it.",
	}
	figures := ranges{}
	scan(s, schema.DLWIsotopes, func(fit schema.DLWIsotope) {
		if fit.Chosen {
			figures.add("Scatter of deuterium (%)", fit.DeuteriumResidualSD)
			figures.add("Scatter of oxygen-18 (%)", fit.Oxygen18ResidualSD)
			figures.add("Standard error of total energy (MJ/day)", fit.TEESE)
		}
	})
	figures.addTo(&b, "Doses", 2)
	return b
}
