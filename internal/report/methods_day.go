package report

import (
	"slices"
	"strconv"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/sleep"
)

// dayMethods says which methods for the 24-hour day were used on anyone.
type dayMethods struct {
	timeUse, naps, segments     bool
	cosinor, regularity, jetLag bool
	// corrections counts the reviewer's corrections that were applied, by action.
	corrections map[schema.Action]int
}

// countCorrections counts each row of the reviewer's tables once, however many wears it changed.
func (d *dayMethods) countCorrections(s *source) {
	d.corrections = map[schema.Action]int{}
	counted := map[string]bool{}
	scan(s, schema.Corrections, func(c schema.CorrectionUse) {
		if c.Applied && !counted[c.Place] {
			counted[c.Place] = true
			d.corrections[c.Action]++
		}
	})
}

// sleepOptions words the choices that depart from the wrist's default method.
func (m *methods) sleepOptions() {
	p := m.Daily.Sleep
	if p.HDCZAThresholdDeg > 0 && m.detectedSleep {
		m.say("The threshold for rest was fixed at ", plain(p.HDCZAThresholdDeg), "°.")
	}
	if p.FromHip && m.sites[schema.Hip] > 0 {
		m.say("At a hip without a wrist's sleep, time in bed was the longest time with the trunk within 60° of the ",
			"horizontal.")
	}
	if p.TakenOff == sleep.AllTakenOff || p.TakenOff == sleep.NotWristsTakenOff {
		m.say("For devices that were taken off at night, the longest time off or at rest stood for the night.")
	}
}

func (m *methods) corrections() {
	n := m.day.corrections
	var done []string
	for _, part := range []struct {
		count               int
		before, noun, after string
	}{
		{n[schema.SetNight], "set the onset and waking of ", "night", ""},
		{n[schema.DropNight], "left out ", "night", ""},
		{n[schema.DropDay], "left out ", "day", ""},
		{n[schema.MarkWorn] + n[schema.MarkNotWorn], "marked ", "period", " as worn or not worn"},
	} {
		if part.count > 0 {
			done = append(done, part.before+counted(part.count, part.noun)+part.after)
		}
	}
	if len(done) > 0 {
		m.say("Manual corrections ", listed(done), ".")
	}
}

func (m *methods) timeUse() {
	p := m.Daily.TimeUse
	if m.day.timeUse {
		var days []string
		for _, dayType := range p.DayTypes {
			days = append(days, dayTypeWords[dayType])
		}
		m.say("Time use was described for days ", listed(days), choose(p.MinuteEpochs, ", in 1-minute epochs", ""),
			". Such a day was valid if it had a sleep period and two thirds of its waking time were worn",
			choose(p.TrustedOnly, ", and its nights were valid and not doubtful", ""), ".")
		m.bouts()
		m.say("Fragmentation was measured on minutes (Chastin 2010; Danilevicz 2024). ",
			"The composition of sleep period, sedentary time, light activity and MVPA was expressed as isometric ",
			"log-ratios, with 65% of one epoch in place of a zero.")
	}
	switch {
	case p.DetectNaps && m.day.timeUse:
		m.say("Naps were ", choose(m.Diary != "", "those of the diary, and ", ""), "sustained inactivity of ",
			plain(p.NapShortestMin), " to ", plain(p.NapLongestMin), " minutes between ",
			clockCell(schema.Known(p.NapFromHour)).Text, " and ", clockCell(schema.Known(p.NapToHour)).Text, ".")
	case m.day.naps:
		m.say("Naps were taken from diaries.")
	}
	if m.day.segments {
		var by []string
		if len(p.SegmentHours) > 0 {
			by = append(by, "by clock times")
		}
		if m.ActivityDiary != "" {
			by = append(by, "by a diary of activities")
		}
		m.say("Days were also divided into segments ", listed(by), ".")
	}
}

func (m *methods) bouts() {
	p := m.Daily.TimeUse
	var kinds []string
	add := func(name string, lengthsMin []int, fraction float64) {
		var lengths []string
		for _, minutes := range slices.Sorted(slices.Values(lengthsMin)) {
			lengths = append(lengths, strconv.Itoa(minutes))
		}
		if len(lengths) > 0 {
			kinds = append(kinds,
				name+" ("+listed(lengths)+" minutes, with "+plain(100*fraction)+"% of epochs at that intensity)")
		}
	}
	add("MVPA", p.MVPABoutsMin, p.MVPABoutFraction)
	add("sedentary time", p.SedentaryBoutsMin, p.SedentaryBoutFraction)
	add("light activity", p.LightBoutsMin, p.LightBoutFraction)
	if len(kinds) > 0 {
		m.say("Bouts were sought in waking time, the longest first, for ", listed(kinds),
			", with no break of over a minute.")
	}
}

func (m *methods) rhythms() {
	if m.day.cosinor {
		m.say("A cosinor and an extended cosinor (Marler 2006) were fitted to ln(1 + ENMO) in worn minutes, ",
			"and relative amplitude was taken from the average day.")
	}
	if m.day.regularity {
		m.say("The Sleep Regularity Index (Phillips 2017) and detrended fluctuation (Danilevicz 2024) used days ",
			"from waking to waking in which two thirds of both the waking time and the sleep period were worn.")
	}
	if m.day.jetLag {
		m.say("Social jet lag was the midpoint of sleep before days of the weekend, less that before other days.")
	}
}

// stepCounters says where and how each method counts steps.
var stepCounters = []struct {
	method schema.StepMethod
	words  string
}{
	{
		schema.StepsByVerisense,
		"at the wrist by the Verisense algorithm with its revised constants (Maylor 2022; Rowlands 2022)",
	},
	{schema.StepsAtWrist, "at the wrist from steady rhythms in the acceleration's spectrum"},
	{schema.StepsAtHip, "at the hip from steady rhythms in the acceleration's spectrum"},
	{schema.StepsAtThigh, "at the thigh from the time of a stride during walking, running and stairs"},
}

// stepsAndPostures words the counters that were used, and the finding of postures.
func (m *methods) stepsAndPostures() {
	var counters []string
	for _, counter := range stepCounters {
		if m.movement.stepMethods[counter.method] > 0 {
			counters = append(counters, counter.words)
		}
	}
	if len(counters) > 0 {
		m.say("Steps were counted ", listed(counters), ".")
		if m.movement.usedOwnCounter() {
			m.say("actibeam's own counters are unpublished, and have not been validated against free-living ",
				"daily totals", choose(m.movement.stepMethods[schema.StepsAtHip] > 0, " or at the hip", ""), ".")
		}
		m.say(choose(m.Daily.Days.Impute, "Steps in invalid time were imputed by the median of the other days. ", ""),
			"Peak cadence was the mean of a day's highest clock minutes (Tudor-Locke 2012).")
	}
	if len(m.movement.orientations) > 0 && slices.Contains(m.Recording.Metrics, schema.Posture) {
		m.say("Postures at the thigh were classified each second by a decision tree adapted from Acti4 ",
			"(Skotte 2014), ", "with the sensor's orientation found from the wearer's walking, and were not imputed.")
		if m.movement.nightsFromPostures {
			m.say("For a thigh with no wrist or diary, time in bed was taken from the postures, ",
				"by a rule that has not been checked against real nights.")
		}
	}
}
