package report

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

var (
	wornHours   = measure{name: "wear", title: "Time worn", unit: "h", decimals: 1}
	validDays   = measure{name: "valid_days", title: "Valid days", unit: "count", whole: true}
	errorBefore = measure{title: "Error before calibration", unit: "mg", decimals: 1}
	errorAfter  = measure{name: "calibration", title: "Error after calibration", unit: "mg", decimals: 1}

	activityEnergy = measure{name: "activity_energy", title: "Activity energy", unit: "kJ/day/kg", decimals: 1}
	totalEnergy    = measure{name: "total_energy", title: "Total energy", unit: "MJ/day", decimals: 1}
)

var (
	activityMeasures = []*measure{
		{name: "enmo", title: "Mean ENMO", unit: "mg", decimals: 1, of: func(s *schema.Summary) schema.Float { return s.ENMOMg }},
		{name: "mims", title: "Mean MIMS", unit: "MIMS/min", decimals: 1, of: func(s *schema.Summary) schema.Float { return s.MIMSPerMin }},
		{name: "sedentary", title: "Sedentary while awake", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.SedentaryAwakeMin }},
		{name: "light", title: "Light", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.LightMin }},
		{name: "mvpa", title: "Moderate or vigorous", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.MVPAMin }},
		{title: "Vigorous", unit: "min/day", of: func(s *schema.Summary) schema.Float { return s.VigorousMin }},
		{title: "Intensity gradient", unit: "log-log slope", decimals: 2, of: func(s *schema.Summary) schema.Float { return s.Gradient }},
	}
	sleepMeasures = []*measure{
		{name: "sleep", title: "Sleep", unit: "h/night", decimals: 1, of: func(s *schema.Summary) schema.Float { return s.SleepHours }},
		{name: "sleep_onset", title: "Onset", unit: "local time", clock: true, of: func(s *schema.Summary) schema.Float { return s.OnsetHour }},
		{name: "sleep_wake", title: "Waking", unit: "local time", clock: true, of: func(s *schema.Summary) schema.Float { return s.WakeHour }},
		{title: "Efficiency", unit: "%", of: func(s *schema.Summary) schema.Float { return s.EfficiencyPct }},
	}
	summaryMeasures = slices.Concat(activityMeasures, stepMeasures, postureMeasures, sleepMeasures)
)

// spreadReading says how to read the charts that [distributions.describe] has drawn of people.
func spreadReading(b block) string { return dotReading(b, "a person") }

func dotReading(b block, dot string) string {
	switch {
	case len(b.Panels) == 0:
		return ""
	case b.hasHistogram:
		return " The end bars of a histogram include any values beyond them."
	}
	return " A dot is " + dot + ", and a bar the median."
}

const countsPeople = " Each person counts once at a site, by the mean of their wears."

// described picks the included recordings or, if there are none, the others, with words that say so.
func (c *cohort) described() (distributions, string) {
	if c.included == 0 {
		return c.leftOut, "No recording has enough wear to be included, so read these with care. One with no valid day gives means over its worn time." +
			countsPeople
	}
	return c.kept, "Means over the valid days or nights of recordings with enough wear." + countsPeople
}

func wearSection(s *source, c *cohort) section {
	out := section{ID: "wear", Title: "Wear and calibration"}
	wear := block{Source: "recordings, summaries"}
	c.quality.describe(&wear, &wornHours, &validDays, &errorBefore, &errorAfter)
	wear.Reading = choose(c.wears.anyJoined(), "Time and days are of every wear, and errors of every file.", "Every recording.") +
		" A valid day has " + plain(s.settings.Daily.Days.ValidHours) + " worn hours. Calibration error is how far a still sensor " +
		"reads from 1 g; under " + plain(poorErrorMg) + " mg is good." + dotReading(wear, choose(c.wears.anyJoined(), "a wear or a file", "a recording"))
	out.add(wear)
	return out
}

func activitySection(s *source, c *cohort) section {
	out := section{ID: "activity", Title: "Activity"}
	values, who := c.described()
	scan(s, schema.Energy, func(e schema.EnergyEstimate) {
		if e.Metric == schema.ENMO && e.Model == schema.QuadraticModel && e.Equations != schema.StudyEquations && e.Included == (c.included > 0) {
			values.add(&activityEnergy, e.Origin, e.AEEKJDayKg)
			c.adjusted = c.adjusted || e.DiurnalAdjusted
			values.add(&totalEnergy, e.Origin, e.TEEMJDay)
		}
	})
	spread := block{Source: "summaries, energy"}
	values.describe(&spread, slices.Concat(activityMeasures, []*measure{&activityEnergy, &totalEnergy})...)
	spread.Reading = who + " Energy is by the quadratic model of ENMO." + spreadReading(spread)
	out.add(spread)
	if c.wears.count() <= maxDaily {
		out.add(daysBlock(c, read(s, schema.Days)))
	}
	out.add(profileBlocks(read(s, schema.Profiles))...)
	return out
}

func sleepSection(s *source, c *cohort) section {
	out := section{ID: "sleep", Title: "Sleep"}
	values, who := c.described()
	spread := block{Source: "summaries"}
	values.describe(&spread, sleepMeasures...)
	spread.Reading = who + choose(len(c.sites) > 1, " A person's other sites take the sleep found at the wrist.", "") + spreadReading(spread)
	out.add(spread)
	if c.wears.count() <= maxDaily {
		out.add(nightsBlock(c, read(s, schema.Nights)))
	}
	diary := block{Title: "Diary against detected sleep", Source: "diary_agreement",
		Reading: "Diary minus detected time, with its 95% interval: negative if the diary is earlier."}
	t := diary.table("", "Event", "Difference (min)", "SD (min)", "Nights", "n")
	for _, d := range where(read(s, schema.DiaryAgreement), func(d schema.DiaryDifference) bool { return d.Nights > 0 }) {
		t.row(named(d.Event), withInterval(d.MeanMin, d.LowerMin, d.UpperMin, 1), number(d.SDMin, 1), count(d.Nights), count(d.Participants))
	}
	out.add(diary)
	return out
}

// maxCharted is the most days or nights in one chart.
const maxCharted = 14

// drawInParts draws all of some days or nights, in as many charts as they need. Charts after the first are numbered.
func drawInParts[Row any](b *block, rows []Row, draw func([]Row) *chart.Chart, name ...string) {
	number := 0
	for part := range slices.Chunk(rows, maxCharted) {
		if number++; number == 1 {
			b.draw(draw(part), name...)
		} else {
			b.draw(draw(part), append(slices.Clip(name), strconv.Itoa(number))...)
		}
	}
}

func dayName(date schema.Date) string { return date.UTC().Format("Mon\u00a02\u00a0Jan") }

func longDayName(date schema.Date) string { return date.UTC().Format("Monday 2 January 2006") }

// daysOfEachWear sorts days, and divides them by wear.
func daysOfEachWear(days []schema.Day) [][]schema.Day {
	slices.SortFunc(days, func(a, b schema.Day) int { return cmp.Or(a.Origin.Compare(b.Origin), cmp.Compare(a.Date, b.Date)) })
	return groups(days, func(d schema.Day) string { return d.RecordingID })
}

func daysBlock(c *cohort, days []schema.Day) block {
	b := block{Title: "Day by day", Source: "days", Reading: "Only valid days go into the means. Their values include imputed time."}
	days = where(days, func(d schema.Day) bool { return d.ValidHours > 0 })
	for _, own := range daysOfEachWear(days) {
		t := b.table(c.wears.caption(own[0].Origin),
			"Date", "Valid", "Worn (h)", "Imputed (h)", "ENMO (mg)", "Light (min)", "Moderate (min)", "Vigorous (min)")
		for _, d := range own {
			t.row(label(dayName(d.Date)), yesNo(schema.Known(d.Valid)), number(schema.Known(d.ValidHours), 1), number(schema.Known(d.ImputedHours), 1),
				number(d.ENMOMg, 1), number(d.LightMin, 0), number(d.ModerateMin, 0), number(d.VigorousMin, 0))
		}
		if valid := where(own, func(d schema.Day) bool { return d.Valid && d.ModerateMin.Valid }); len(valid) > 0 {
			drawInParts(&b, valid, minutesChart, "days", own[0].RecordingID)
		}
	}
	return b
}

func minutesChart(days []schema.Day) *chart.Chart {
	c := chart.New("Valid days: "+recordingName(days[0].Origin), "Time (min)", "")
	c.Height = 45 + 20*float64(len(days))
	var names []string
	for row, d := range days {
		names = append(names, dayName(d.Date))
		var left float64
		for i, minutes := range slices.Backward([]float64{d.LightMin.Value, d.ModerateMin.Value, d.VigorousMin.Value}) {
			c.Boxes(intensityStyles[i], rowBox(row, left, left+minutes))
			left += minutes
		}
	}
	c.Y.Rows(names)
	return c
}

func rowBox(row int, left, right float64) chart.Box {
	return chart.Box{Left: left, Right: right, Bottom: -0.33 - float64(row), Top: 0.33 - float64(row)}
}

func nightsBlock(c *cohort, nights []schema.Night) block {
	b := block{Title: "Night by night", Source: "nights", Reading: "A night has the date of its evening. Only valid nights go into the means."}
	slices.SortFunc(nights, func(a, b schema.Night) int { return cmp.Or(a.Origin.Compare(b.Origin), cmp.Compare(a.Date, b.Date)) })
	for _, own := range groups(nights, func(n schema.Night) string { return n.RecordingID }) {
		b.Tables = append(b.Tables, nightsTable(c.wears.caption(own[0].Origin), own))
		valid := where(own, func(n schema.Night) bool { return n.Valid && n.OnsetHour.Valid })
		drawInParts(&b, valid, periodsChart, "nights", own[0].RecordingID)
	}
	return b
}

func periodsChart(nights []schema.Night) *chart.Chart {
	c := chart.New("Valid nights: "+recordingName(nights[0].Origin), "Local time", "")
	c.Height = 45 + 20*float64(len(nights))
	c.X.Hours = true
	var names []string
	for row, n := range nights {
		names = append(names, dayName(n.Date))
		c.Boxes(chart.Style{Colour: chart.Blue}, rowBox(row, value(n.OnsetHour), value(n.WakeHour)))
	}
	c.Y.Rows(names)
	return c
}

func clockCell(hour schema.Float) cell {
	return cell{Text: choose(hour.Valid, chart.Clock(hour.Value), unknown), Numeric: true}
}

func nightsTable(caption string, nights []schema.Night) *table {
	t := &table{Caption: caption, Head: []string{"Evening", "Valid", "Onset", "Waking", "Sleep (h)", "Guided by"}}
	for _, n := range nights {
		note := capital(n.Reason)
		if n.Valid && n.Doubtful {
			note = "Doubtful: " + n.Doubt
		}
		t.row(label(dayName(n.Date)), yesNo(schema.Known(n.Valid)), clockCell(n.OnsetHour), clockCell(n.WakeHour),
			number(n.SleepHours, 1), named(n.Source), label(note))
	}
	t.explained()
	return t
}
