package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/transforms/wear"
)

// methods words what a run did. It describes a step only if the tables show that it was taken.
type methods struct {
	study.Settings
	*cohort
	// searched holds the sets of cut-points that the search chose.
	searched  []schema.Cutpoint
	sentences []string
}

func (m *methods) say(sentence ...string) {
	m.sentences = append(m.sentences, strings.Join(sentence, ""))
}

func methodsSection(s *source, c *cohort) section {
	out := section{
		ID:    "methods",
		Title: "Methods",
		Lead:  "Written from the settings of this run, for you to adapt in a manuscript.",
	}
	if c.read == 0 {
		return out
	}
	m := methods{Settings: s.settings, cohort: c, searched: read(s, schema.Cutpoints)}
	m.say("Accelerometer data were processed with actibeam ", s.version,
		choose(m.Protocol == "", "", " under its "+string(m.Protocol)+" protocol"), ".")
	for _, paragraph := range [][]func(){
		{m.signal, m.metrics, m.wear, m.visits, m.wearPeriod, m.days},
		{m.sleep, m.sleepOptions, m.corrections, m.intensity, m.energy},
		{m.stepsAndPostures},
		{m.timeUse, m.rhythms},
		{m.reliability},
		{m.harmonisation, m.comparability, m.search},
		{m.dlw, m.calorimetry},
	} {
		for _, step := range paragraph {
			step()
		}
		if len(m.sentences) > 0 {
			out.Paragraphs = append(out.Paragraphs, strings.Join(m.sentences, " "))
		}
		m.sentences = nil
	}
	out.References = cited(strings.Join(out.Paragraphs, " "))
	return out
}

// span writes the values that were met: all of a few, or the range of many.
func span(met map[float64]int) string {
	var values []string
	for _, x := range slices.Sorted(maps.Keys(met)) {
		values = append(values, plain(x))
	}
	if len(values) > 4 {
		return values[0] + " to " + values[len(values)-1]
	}
	return listed(values)
}

func (m *methods) signal() {
	devices := thinned(slices.Sorted(maps.Keys(m.devices)), 8)
	m.say("The data were ", counted(m.read, "recording"), " from ", counted(len(m.participants), "participant"), " (",
		listed(m.siteNames()), ")", choose(len(devices) > 0, ", made with "+listed(devices)+" devices", ""),
		choose(len(m.rates) > 0, " at "+span(m.rates)+" Hz", ""), ".")
	if slices.ContainsFunc(slices.Collect(maps.Keys(m.sites)), schema.Site.Assumed) {
		m.say("Where the site or a wrist's dominance was unknown, a non-dominant wrist was assumed.")
	}
	raw := m.read - m.calibration[""]
	if raw < m.read {
		m.say(choose(raw == 0, "They", "Of these, "+thousands(m.read-raw)),
			" came as tables of epochs, which were used as given.")
	}
	if raw == 0 {
		return
	}
	p := m.Recording
	fitted := m.calibration[schema.CalibrationOK]
	supplied := m.calibration[schema.CalibrationSupplied]
	if p.Calibration.Enabled {
		m.say("Signals were calibrated to local gravity from still periods (van Hees 2014)",
			choose(p.Calibration.Temperature, ", with a temperature term where the device measured it", ""), ".")
	} else {
		m.say("Signals were not auto-calibrated.")
	}
	if p.Calibration.Enabled && fitted < raw {
		m.say("This succeeded in ", thousands(fitted), " of ", counted(raw, "recording"),
			choose(supplied > 0, "; "+thousands(supplied)+" took supplied coefficients", ""),
			choose(fitted+supplied < raw, ", and any other was left as recorded", ""), ".")
	}
}

func (m *methods) metrics() {
	if m.calibration[""] == m.read {
		return
	}
	p := m.Recording
	cutoffs := strings.NewReplacer(
		"{lfenmo_hz}", plain(p.Filters.LFENMOHz),
		"{bfen_low_hz}", plain(p.Filters.BFENLowHz),
		"{bfen_high_hz}", plain(p.Filters.BFENHighHz),
		"{hpfvm_hz}", plain(p.Filters.HPFVMHz),
	)
	var metrics []string
	for _, metric := range schema.AllMetrics() {
		if metric.Method() != "" && slices.Contains(p.Metrics, metric) {
			metrics = append(metrics, cutoffs.Replace(metric.Method()))
		}
	}
	m.say("Signals were resampled linearly to an even rate and summarised in ", fmt.Sprint(p.EpochS), "-second epochs",
		choose(len(metrics) > 0, " as "+listed(metrics), ""), ".")
	if m.lowered > 0 {
		m.say("Upper cut-offs were lowered to suit the sample rate in ", counted(m.lowered, "recording"), ".")
	}
}

func (m *methods) wear() {
	if m.calibration[""] == m.read {
		return
	}
	p := m.Recording.Wear
	const quiet = "at least two axes had a standard deviation under 13 mg "
	m.say(map[wear.Rule]string{
		wear.GGIR2023: "Non-wear was any 60-minute window, taken in steps of 15 minutes, in which " + quiet +
			"and a range under 150 mg (GGIR's 2023 rule).",
		wear.GGIR2013: "Non-wear was any 15-minute block for which, in the surrounding 60 minutes, " + quiet +
			"and a range under 150 mg (GGIR's 2013 rule).",
		wear.Migueles2019: "Non-wear was any 15-minute block for which, in the surrounding 60 minutes, " + quiet +
			"or a range under 50 mg (Migueles 2019).",
		wear.White2019: "Non-wear was an hour or more in which no axis had a standard deviation " +
			"over 10 mg (White 2019).",
		wear.NoRule: "Devices were taken to be worn throughout.",
	}[p.Rule])
	if p.DiscardDoubtful && p.Rule != wear.NoRule {
		m.say("Short wear between long periods of non-wear was also discarded.")
	}
	if p.ClippedShare < 1 {
		m.say("A 15-minute block was discarded as clipped if over ", plain(100*p.ClippedShare),
			"% of an axis's samples lay ",
			choose(p.ClipG > 0, "beyond "+plain(p.ClipG)+" g", "within 0.5 g of the end of the sensor's range"), ".")
	}
}

func (m *methods) days() {
	p := m.Daily.Days
	m.say("Days ran between local midnights and were valid with ", plain(p.ValidHours), " hours of wear.")
	if p.Impute {
		m.say("Invalid time was imputed from the same clock time on the other days.")
	}
	var needs []string
	if p.MinValidDays > 0 {
		needs = append(needs, counted(p.MinValidDays, "valid day"))
	}
	if p.MinWornHours > 0 {
		needs = append(needs, plain(p.MinWornHours)+" hours of wear")
	}
	if len(needs) > 0 {
		m.say(capital(m.wears.noun()), "s needed ", listed(needs), " to be included; ", thousands(m.included), " of ",
			thousands(m.wears.count()), " met this.")
	}
}

func (m *methods) has(what *measure) bool { return len(m.kept[what])+len(m.leftOut[what]) > 0 }

func (m *methods) sleep() {
	if !m.detectedSleep {
		if m.has(sleepMeasures[0]) {
			m.say("Sleep periods were taken from diaries.")
		}
		return
	}
	p := m.Daily.Sleep
	m.say("Sleep was sustained inactivity at the wrist, with no change in the arm's angle of over ", plain(p.AngleDeg),
		"° for ", plain(p.InactiveMin), " minutes (van Hees 2015), within a window found from ",
		choose(m.Diary != "", "the diary or, where that had no whole night, from ", ""),
		"the distribution of changes in that angle (van Hees 2018).")
	if len(m.sites) > 1 {
		m.say(choose(p.ShareWrist, "The non-dominant wrist's sleep was applied to a person's other sites.",
			"Each wrist kept its own sleep, and other sites took a wrist's."))
	}
}

func (m *methods) intensity() {
	var uses []string
	published := activity.Published()
	for use := range m.cutpoints {
		origin := "the set " + clip(use.name)
		if i := slices.IndexFunc(published, func(set activity.Set) bool { return set.Name == use.name }); i >= 0 {
			origin = published[i].Citation
		}
		thresholds := plain(value(use.light)) + ", " + plain(value(use.moderate)) + " and " + plain(value(use.vigorous))
		uses = append(uses,
			thresholds+" "+use.metric.Unit()+" of "+use.metric.Label()+" at the "+words(use.site)+" ("+origin+")")
	}
	slices.Sort(uses)
	if len(uses) > 0 {
		m.say("Light, moderate and vigorous activity started at ", strings.Join(uses, "; "), ".")
	}
}

func (m *methods) energy() {
	if !m.has(&activityEnergy) {
		return
	}
	p := m.Daily.Energy
	m.say("Activity energy expenditure was estimated in each 5-second epoch by linear and quadratic models (White ",
		"2016; White 2019)",
		choose(len(p.Models)+len(p.Harmonisations) > 0, ", with coefficients of the study's own where given", ""),
		choose(p.ZeroNegative, ", with negative values set to zero", ""),
		choose(p.HoldPeak, ", holding a quadratic at its peak", ""), ", and averaged",
		choose(m.adjusted, " with a diurnal adjustment (Brage 2013)", ""), ".")
	if m.has(&totalEnergy) {
		m.say("Total energy expenditure was the sum of activity and predicted resting energy (",
			choose(p.Resting == energy.Schofield, "Schofield 1985", "Henry 2005"), "), divided by 0.9.")
	}
}
