package report

import (
	"slices"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

// laboratory holds the cohort's calorimetry tables.
type laboratory struct {
	kappas     []schema.CalorimetryKappa
	accuracies []schema.CalorimetryAccuracy
	cells      []schema.CalorimetryCell
	agreements []schema.CalorimetryAgreement
	// mvpa holds each participant's difference in minutes against the mean of the two.
	mvpa map[schema.Classifier][]chart.XY
}

func calorimetrySection(s *source) section {
	out := section{
		ID:    "calorimetry",
		Title: "Indirect calorimetry",
		Lead: "Intensity by cut-points against intensity by breath, after van Loo et al. (2018). " +
			"MVPA is moderate-to-vigorous activity.",
	}
	lab := laboratory{kappas: read(s, schema.CalorimetryKappas), mvpa: map[schema.Classifier][]chart.XY{}}
	if len(lab.kappas) == 0 {
		return out
	}
	lab.accuracies = read(s, schema.CalorimetryAccuracies)
	lab.agreements = read(s, schema.CalorimetryAgreements)
	scan(s, schema.CalorimetryContingency, func(c schema.CalorimetryCell) {
		if c.Overall {
			lab.cells = append(lab.cells, c)
		}
	})
	scan(s, schema.CalorimetryMinutes, func(t schema.CalorimetryTime) {
		if t.Intensity == "mvpa" {
			lab.mvpa[t.Classifier] = append(lab.mvpa[t.Classifier],
				chart.XY{X: (t.EstimateMin + t.CriterionMin) / 2, Y: t.EstimateMin - t.CriterionMin})
		}
	})
	classifiers := distinct(where(lab.kappas, func(k schema.CalorimetryKappa) bool { return k.Windows > 0 }),
		func(k schema.CalorimetryKappa) schema.Classifier { return k.Classifier })
	isOwn := func(c schema.Classifier) bool { return c.Cutpoints == "study_roc" }
	given := where(classifiers, func(c schema.Classifier) bool { return !isOwn(c) })
	for i, basis := range groups(given, func(c schema.Classifier) string { return c.METBasis }) {
		rest := ", by " + basis[0].METBasis + " rest"
		blocks := []block{
			lab.accuracyBlock(basis), lab.contingencyBlock(basis), lab.equivalenceBlock(basis), lab.minutesBlock(basis),
		}
		for _, b := range blocks {
			b.Title += rest
			b.Folded = b.Folded || i > 0
			out.add(b)
		}
	}
	for _, basis := range groups(where(classifiers, isOwn), func(c schema.Classifier) string { return c.METBasis }) {
		b := lab.accuracyBlock(basis)
		b.Title = "Classification by this study's own thresholds, by " + basis[0].METBasis + " rest"
		b.Folded = len(given) > 0
		out.add(b)
	}
	out.add(thresholdsBlock(read(s, schema.CalorimetryThresholds)),
		activitiesBlock(read(s, schema.CalorimetryActivities)),
		lagBlock(s), characteristicsBlock(s, "calorimetry"))
	return out
}

func (lab laboratory) accuracyBlock(classifiers []schema.Classifier) block {
	b := block{
		Title:  "Classification",
		Source: "calorimetry_kappa, calorimetry_accuracy",
		Reading: "Kappa is agreement beyond chance over the three intensities; the other figures are for telling " +
			"MVPA from the rest. 1 is perfect. The 95% intervals come from resampling participants.",
	}
	t := b.table("", "Cut-points", "Site", "Linear kappa", "Quadratic kappa", "Sensitivity", "Specificity", "AUC", "n")
	t.Stacked = true
	for _, classifier := range classifiers {
		found := map[string]schema.Classified{}
		kappas := where(lab.kappas, func(k schema.CalorimetryKappa) bool { return k.Classifier == classifier })
		for _, k := range kappas {
			found[k.Weights] = k.Classified
		}
		accuracies := where(lab.accuracies, func(a schema.CalorimetryAccuracy) bool {
			return a.Classifier == classifier
		})
		for _, a := range accuracies {
			found[a.Statistic] = a.Classified
		}
		row := []cell{label(classifierName(classifier)), named(classifier.Site)}
		for _, statistic := range []string{"linear", "quadratic", "sensitivity", "specificity", "auc"} {
			c := withInterval(found[statistic].Estimate, found[statistic].BootstrapLower,
				found[statistic].BootstrapUpper, 2)
			c.Tip = found[statistic].Rating
			row = append(row, c)
		}
		t.row(append(row, count(found["linear"].Participants), label(found["linear"].Reason))...)
	}
	t.explained()
	return b
}

func (lab laboratory) contingencyBlock(classifiers []schema.Classifier) block {
	b := block{
		Title:  "Contingency tables",
		Source: "calorimetry_contingency",
		Tiled:  true,
		Reading: "Windows by calorimetry (rows) and by the cut-points (columns), with each row's percentages. " +
			"Agreement lies on the diagonal.",
	}
	intensities := []string{"non_mvpa", "moderate", "vigorous"}
	for _, classifier := range thinned(classifiers, maxPanels) {
		t := b.table(classifierName(classifier)+"\n"+capital(words(classifier.Site)), "", "Below MVPA",
			"Moderate", "Vigorous")
		t.Stacked = true
		for _, actual := range intensities {
			row := []cell{named(actual), {}, {}, {}}
			cells := where(lab.cells, func(c schema.CalorimetryCell) bool {
				return c.Classifier == classifier && c.Actual == actual
			})
			for _, c := range cells {
				windows := shaded(count(c.Count), schema.Finite(value(c.RowPercent)/100))
				if c.RowPercent.Valid {
					windows.Detail = decimal(c.RowPercent.Value, 0) + "%"
				}
				row[1+slices.Index(intensities, c.Predicted)] = windows
			}
			t.row(row...)
		}
	}
	return b
}

func (lab laboratory) equivalenceBlock(classifiers []schema.Classifier) block {
	b := block{
		Title:  "Equivalence of time in each intensity",
		Source: "calorimetry_agreement",
		Reading: "The mean difference in minutes, as a percentage of the criterion, with its 90% interval. " +
			"A set is equivalent to calorimetry when its whole interval lies in the shaded zone.",
	}
	rows := where(lab.agreements, func(a schema.CalorimetryAgreement) bool {
		return slices.Contains(classifiers, a.Classifier) && a.Intensity != "non_mvpa" &&
			a.CriterionMin.Value > 0 && a.BiasMin.Valid
	})
	for _, site := range groups(rows, func(a schema.CalorimetryAgreement) schema.Site { return a.Site }) {
		for _, group := range groups(site, func(a schema.CalorimetryAgreement) string { return a.Intensity }) {
			b.draw(equivalenceChart(group), "equivalence", group[0].METBasis, string(group[0].Site), group[0].Intensity)
		}
	}
	return b
}

func equivalenceChart(rows []schema.CalorimetryAgreement) *chart.Chart {
	c := chart.New(capital(words(rows[0].Intensity))+", "+words(rows[0].Site), "Difference (%)", "")
	c.Height = 48 + 24*float64(len(rows))
	var names []string
	for i, a := range rows {
		names = append(names, classifierName(a.Classifier))
		percent := func(minutes schema.Float) chart.XY {
			return chart.XY{X: 100 * value(minutes) / a.CriterionMin.Value, Y: -float64(i)}
		}
		if i == 0 {
			margin := percent(a.MarginMin).X
			c.Boxes(chart.Style{Colour: chart.Green}.Pale(0.18), chart.Column(-margin, margin))
			c.Vertical(chart.Style{Colour: chart.Grey, Thin: true}, 0)
		}
		style := chart.Style{Name: "Not shown equivalent", Colour: chart.Vermilion, Pattern: 2}
		if a.Equivalent.Value {
			style = chart.Style{Name: "Equivalent", Colour: chart.Blue}
		}
		c.Line(chart.Style{Colour: style.Colour}, percent(a.BiasLower90Min), percent(a.BiasUpper90Min))
		c.Points(style, percent(a.BiasMin))
	}
	c.Y.Rows(names)
	return c
}

func (lab laboratory) minutesBlock(classifiers []schema.Classifier) block {
	b := block{
		Title:  "Bland-Altman analysis of minutes",
		Source: "calorimetry_minutes, calorimetry_agreement",
		Folded: true,
		Reading: "A point for each participant's MVPA. Above zero, the cut-points overestimate. " +
			"Each limit of agreement has its 95% interval. " +
			"A trend with a small p means that the error grows with the time.",
	}
	t := b.table("", "Cut-points", "Site", "Intensity", "Criterion (min)", "Bias (min)",
		"Lower limit", "Upper limit", "Trend p", "Equivalent", "n")
	t.Stacked = true
	agreements := where(lab.agreements, func(a schema.CalorimetryAgreement) bool {
		return slices.Contains(classifiers, a.Classifier)
	})
	for _, a := range agreements {
		t.row(
			label(classifierName(a.Classifier)),
			named(a.Site),
			named(a.Intensity),
			number(a.CriterionMin, 1),
			number(a.BiasMin, 1),
			withInterval(a.LoALowerMin, a.LowerLimitLower, a.LowerLimitUpper, 1),
			withInterval(a.LoAUpperMin, a.UpperLimitLower, a.UpperLimitUpper, 1),
			probability(a.TrendP),
			yesNo(a.Equivalent),
			count(a.N),
			label(a.Reason),
		)
		if a.Intensity == "mvpa" && a.N > 0 {
			c := chart.New(classifierName(a.Classifier)+", "+words(a.Site), "Mean MVPA of the two (min)",
				"Estimate − criterion (min)")
			blandAltman(c, lab.mvpa[a.Classifier], a.BiasMin, a.LoALowerMin, a.LoAUpperMin)
			b.draw(c, "mvpa", a.METBasis, string(a.Site), a.Cutpoints, a.Metric.String())
		}
	}
	t.explained()
	return b
}

func thresholdsBlock(thresholds []schema.CalorimetryThreshold) block {
	b := block{
		Title:  "This study's own thresholds",
		Source: "calorimetry_thresholds",
		Folded: len(thresholds) > 12,
		Reading: "The best thresholds by ROC analysis, with 95% intervals. " +
			"Sensitivity and specificity are for participants left out of the search.",
	}
	t := b.table("", "Site", "Metric", "Rest", "Intensity", "Threshold (mg)", "AUC", "Sensitivity", "Specificity", "n")
	for _, r := range thresholds {
		t.row(
			named(r.Site),
			label(r.Metric.Label()),
			named(r.METBasis),
			named(r.Intensity),
			withInterval(r.ThresholdMg, r.ThresholdLowerMg, r.ThresholdUpperMg, 0),
			number(r.AUC, 2),
			number(r.HeldOutSensitivity, 2),
			number(r.HeldOutSpecificity, 2),
			count(r.Participants),
			label(r.Reason),
		)
	}
	t.explained()
	return b
}

func activitiesBlock(all []schema.CalorimetryActivity) block {
	b := block{
		Title:   "The energy cost of each activity",
		Source:  "calorimetry_activities",
		Folded:  true,
		Reading: "Mean (SD) over participants.",
	}
	all = where(all, func(a schema.CalorimetryActivity) bool { return a.Ages == "all" })
	variables := distinct(all, func(a schema.CalorimetryActivity) string { return a.Variable })
	t := b.table("", "Activity", "n")
	for _, variable := range variables {
		t.Head = append(t.Head, variableName(variable))
	}
	for _, activity := range groups(all, func(a schema.CalorimetryActivity) string { return a.Activity }) {
		row := append([]cell{label(activity[0].Activity), count(activity[0].N)}, make([]cell, len(variables))...)
		for _, a := range activity {
			row[2+slices.Index(variables, a.Variable)] = withSpread(a.Mean, a.SD, 2)
		}
		t.row(row...)
	}
	return b
}

func lagBlock(s *source) block {
	b := block{
		Title:  "The lag of oxygen uptake behind movement",
		Source: "calorimetry_lags",
		Folded: true,
		Reading: "The body's own delay is up to 50 s. A lag that is clearly longer, or clearly negative, " +
			"points to a wrong clock, and that visit is named under What needs attention.",
	}
	figures := ranges{}
	scan(s, schema.CalorimetryLags, func(lag schema.CalorimetryLag) {
		figures.add(choose(lag.Usual.Value, "Usual lags (s)", "Unusual lags (s)"), lag.LagS)
	})
	figures.addTo(&b, "Visits and devices", 0)
	return b
}
