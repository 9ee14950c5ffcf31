package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/validate/calorimetry"
	"github.com/actibeam/actibeam/validate/dlw"
)

func (m *methods) harmonisation() {
	if !m.done("harmonisation") {
		return
	}
	p := m.Harmonisation
	window := plain(time.Duration(p.Window).Minutes()) + "-minute"
	if time.Duration(p.Window)%time.Minute != 0 {
		window = plain(time.Duration(p.Window).Seconds()) + "-second"
	}
	m.say("Sites were joined on ", window, " windows that were worn throughout at both",
		choose(p.Join.CorrectClocks, ", after correcting the devices' clocks by their shared movement", ""),
		", and related by linear mixed models with a random intercept",
		choose(p.Regression.RandomSlope, " and slope", ""), " for each participant, fitted by ",
		strings.ToUpper(p.Regression.Method), " (White 2019).")
	m.say("Standard errors were robust to clustering by participant (CR2, with Satterthwaite's degrees of freedom), ",
		"and the error of a participant's predicted mean was estimated by leaving out each participant in turn.")
	if m.done("harmonisation_maps") {
		m.say("Epochs were also mapped between sites at equal percentiles, with each participant weighing the same, ",
			"and the maps were judged in participants who had played no part in fitting them.")
	}
	if p.Regression.MinJointHours > 0 {
		m.say("Participants needed ", plain(p.Regression.MinJointHours), " hours of joint wear.")
	}
	if p.Regression.WithoutDLW && m.DLW != "" {
		m.say("Those with doubly labelled water were left out of these models.")
	}
	if p.Join.ExcludeFlagged {
		m.say("A recording was left out of comparisons between sites if its movement correlated under ",
			plain(p.Join.MinCorrelation), " with each of the person's others.")
	}
}

func (m *methods) comparability() {
	if m.done("spm") {
		p := m.Harmonisation.Comparability
		m.say("Sites and metrics were compared by the shared variance of participants' means, ",
			"and sites by statistical parametric mapping of the sorted daily curves (",
			strings.NewReplacer("two_sample_", "two-sample, ", "_", " ").Replace(p.SPMTest),
			" t test, two-tailed α = ", plain(p.SPMAlpha), "; Migueles 2019).")
		m.say(choose(m.Harmonisation.OwnDays, "Each site contributed its own valid days",
			"Sites were compared on the dates that were valid at both"),
			", and each participant counted once.")
	}
}

func (m *methods) search() {
	if !m.done("cutpoints") {
		return
	}
	p := m.Harmonisation.Search
	numbers := func(values []float64) string {
		var texts []string
		for _, x := range values {
			texts = append(texts, plain(x))
		}
		return listed(texts)
	}
	how := "for the best concordance (Lin 1989) of daily minutes, on a grid in steps of " + plain(p.StepMg) + " mg"
	if p.Rule != "concordance" {
		how = "for the least difference in daily minutes, among offsets of " + numbers(p.Offsets) + " (Migueles 2019)"
	}
	// The reference depends on age, so the settings do not say which was used.
	var references []string
	for _, set := range m.searched {
		if set.ReferenceModerate > 0 {
			thresholds := numbers([]float64{set.ReferenceLight, set.ReferenceModerate, set.ReferenceVigorous})
			references = append(references, thresholds+" "+p.ReferenceMetric.SiteUnit()+ageGroupWords[set.AgeGroup])
		}
	}
	slices.Sort(references)
	references = slices.Compact(references)
	m.say("Thresholds of ", p.ReferenceMetric.Label(), " at the ", words(p.ReferenceSite),
		choose(len(references) > 0, " ("+strings.Join(references, "; ")+")", ""),
		" were translated by choosing the vigorous, moderate and light thresholds in turn ", how, ".")
	if m.done("cutpoint_validation") {
		m.say("The chosen sets were validated in participants who had played no part in choosing them.")
	}
}

func (m *methods) dlw() {
	if !m.done(dlw.Analysis) {
		return
	}
	p := m.Validation.DLW
	if m.isotopes {
		m.say("Where enrichments were given, total energy expenditure by doubly labelled water was worked out by the ",
			strings.ReplaceAll(string(p.Method), "_", "-"), " method (",
			choose(p.Equation == dlw.Speakman, "Speakman 2021", "Schoeller 1986"),
			"), with the diet's food quotient or else ", plain(p.FoodQuotient), ".")
	}
	m.say("Criterion activity energy, unless given, was total energy by doubly labelled water less resting energy ",
		"and diet-induced thermogenesis (from the diet, or else ", plain(100*p.ThermogenesisShare),
		"% of the total). Agreement was described by mean bias, 95% limits of agreement, ",
		"root mean squared error and Pearson's correlation (White 2019).")
	m.say("Where the measurement had dates, it was compared with the wear that ",
		choose(p.LongestGapDays > 0, "lay within "+plain(p.LongestGapDays)+" days of", "overlapped"),
		" them. Each participant counted once.")
	if m.isotopes && !p.KeepOutliers {
		m.say("A sample that lay over 5% from the line through the others, and further than chance explains, ",
			"was left out.")
	}
}

func (m *methods) calorimetry() {
	if !m.done(calorimetry.Analysis) {
		return
	}
	p := m.Validation.Calorimetry
	m.say("Breath-by-breath gases were averaged over ", fmt.Sprint(p.WindowS),
		" seconds and turned into energy (Weir 1949). Moderate activity started at ", plain(p.MeasuredModerateMET),
		" METs of measured rest (minutes ", plain(p.RestFromMin), " to ", plain(p.RestToMin), " of lying down) or ",
		plain(p.PredictedModerateMET), " METs of predicted rest (Schofield 1985), and vigorous activity at ",
		plain(p.VigorousMET), ".")
	if p.RecoveryMin > 0 {
		m.say("A rest that started within ", plain(p.RecoveryMin),
			" minutes after exercise was not taken as a resting test.")
	}
	if len(p.ClockCorrections) > 0 {
		m.say("The times of the breaths were corrected for known errors of the analyser's clock.")
	}
	m.say("Cut-points were judged by weighted kappa, sensitivity, specificity, the area under the ROC curve, ",
		"equivalence within ", plain(100*p.EquivalenceShare), "% and Bland-Altman analysis (van Loo 2018)",
		choose(p.BootstrapDraws > 0,
			", with intervals for the first four from "+counted(p.BootstrapDraws, "resample")+" of participants", ""),
		".")
}

func (m *methods) reliability() {
	if m.done("day_reliability") {
		m.say("Day-to-day reliability was the one-way intraclass correlation of valid days (Shrout 1979), ",
			"from which the Spearman-Brown formula gave the days needed for a reliability of 0.8.")
	}
	if m.done("repeatability") {
		m.say("Change between visits was tested by paired t tests. ",
			"Repeatability was the one-way intraclass correlation over all visits, ",
			"and the two-way one for absolute agreement between two visits (Shrout 1979).")
	}
}
