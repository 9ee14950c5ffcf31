package report

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

type dayMean = schema.TimeUseMean

func perDay(name, title string) *measure { return &measure{name: name, title: title, unit: "min/day"} }

// compositionColumns are the four parts of the day, and compositionStyles their colours.
var (
	compositionColumns = []column[dayMean]{
		{perDay("", "Sleep period and naps"), func(m *dayMean) schema.Float { return m.SleepPartMin }},
		{perDay("", "Sedentary"), func(m *dayMean) schema.Float { return m.SedentaryPartMin }},
		{perDay("", "Light"), func(m *dayMean) schema.Float { return m.LightPartMin }},
		{perDay("", "MVPA"), func(m *dayMean) schema.Float { return m.MVPAPartMin }},
	}
	compositionStyles = []chart.Style{
		classKinds[0].namedStyle(), classKinds[3].namedStyle(), classKinds[4].namedStyle(), classKinds[5].namedStyle(),
	}
)

var patternColumns = []column[dayMean]{
	{
		perDay("sedentary_bouts", "Sedentary bouts of 30 minutes"),
		func(m *dayMean) schema.Float { return m.SedentaryBouts30Min },
	},
	{perDay("mvpa_bouts", "MVPA bouts of 10 minutes"), func(m *dayMean) schema.Float { return m.MVPABouts10Min }},
	{
		&measure{title: "Mean sedentary fragment", unit: "min", decimals: 1},
		func(m *dayMean) schema.Float { return m.SedentaryFragmentMin },
	},
	{
		&measure{title: "Change from active to sedentary", unit: "chance per minute", decimals: 2},
		func(m *dayMean) schema.Float { return m.ActiveToSedentary },
	},
}

var dayTypeWords = map[schema.DayType]string{
	schema.WakeToWake:         "from waking to waking",
	schema.MidnightToMidnight: "from midnight to midnight",
	schema.OnsetToOnset:       "from one sleep onset to the next",
}

// timeUseSection describes the first type of day in the settings.
func timeUseSection(s *source, c *cohort) section {
	out := section{ID: "time-use", Title: "Time use"}
	dayTypes := s.settings.Daily.TimeUse.DayTypes
	if len(dayTypes) == 0 {
		return out
	}
	values, who := c.described()
	scan(s, schema.TimeUseMeans, func(m schema.TimeUseMean) {
		c.day.timeUse = c.day.timeUse || m.ValidDays > 0
		c.day.naps = c.day.naps || m.NapMin.Value > 0
		if m.DayType == dayTypes[0] && m.Mean == schema.PlainMean && m.Included == (c.included > 0) {
			addColumns(values, m.Origin, &m, compositionColumns)
			addColumns(values, m.Origin, &m, patternColumns)
		}
	})
	parts := block{Title: "The 24-hour day", Source: "time_use_means"}
	values.describe(&parts, measuresOf(compositionColumns)...)
	parts.Reading = who + " Days run " + dayTypeWords[dayTypes[0]] + ", and are scaled to 24 hours. " +
		"Someone with no such valid day is left out. A bar is the mean of a site's people."
	if len(values[compositionColumns[0].measure]) > 0 {
		parts.draw(compositionChart(values), "composition")
	}
	pattern := block{Title: "Bouts and fragments", Source: "time_use_means"}
	values.describe(&pattern, measuresOf(patternColumns)...)
	pattern.Reading = "A bout lasts at least its length, and may hold short breaks. " +
		"A fragment is an unbroken run of minutes." + spreadReading(pattern)
	out.add(parts, pattern, segmentsBlock(s, c))
	return out
}

func compositionChart(values distributions) *chart.Chart {
	sites := slices.SortedFunc(maps.Keys(values[compositionColumns[0].measure]), schema.Site.Compare)
	c := chart.New("The mean day", "Time (h)", "")
	c.Height = 65 + 30*float64(len(sites))
	var names []string
	for row, site := range sites {
		names = append(names, siteStyle(site).Name)
		var left float64
		for i, part := range compositionColumns {
			hours := stat.Mean(values.sorted(part.measure)[site], nil) / 60
			c.Boxes(compositionStyles[i], rowBox(row, left, left+hours))
			left += hours
		}
	}
	c.Y.Rows(names)
	return c
}

var segmentColumns = []column[schema.SegmentMean]{
	{perDay("", "Sedentary"), func(m *schema.SegmentMean) schema.Float { return m.WholeSedentaryMin }},
	{perDay("", "Light"), func(m *schema.SegmentMean) schema.Float { return m.WholeLightMin }},
	{perDay("", "MVPA"), func(m *schema.SegmentMean) schema.Float { return m.WholeMVPAMin }},
	{perDay("", "MVPA bouts of 10 minutes"), func(m *schema.SegmentMean) schema.Float { return m.WholeMVPABout10Min }},
}

// segmentsBlock gives each segment's median over the people.
func segmentsBlock(s *source, c *cohort) block {
	type key struct {
		site            schema.Site
		source, segment string
	}
	minutes := map[key]distributions{}
	scan(s, schema.SegmentMeans, func(m schema.SegmentMean) {
		c.day.segments = true
		if m.Mean != schema.PlainMean || m.WholeDays == 0 || m.Included != (c.included > 0) {
			return
		}
		k := key{m.Site, m.Source, m.Segment}
		if minutes[k] == nil {
			minutes[k] = distributions{}
		}
		addColumns(minutes[k], m.Origin, &m, segmentColumns)
	})
	b := block{
		Title:  "Segments of the day",
		Source: "segment_means",
		Reading: "Median (quartiles) of people's means over valid days, in minutes. " +
			"Sedentary time here includes any sleep.",
	}
	t := b.table("", "Site", "Segment")
	for _, part := range segmentColumns {
		t.Head = append(t.Head, part.title)
	}
	for _, k := range slices.SortedFunc(maps.Keys(minutes), func(a, b key) int {
		return cmp.Or(a.site.Compare(b.site), cmp.Compare(a.source, b.source), cmp.Compare(a.segment, b.segment))
	}) {
		row := []cell{named(k.site), label(k.segment)}
		for _, part := range segmentColumns {
			row = append(row, part.quartiles(minutes[k].sorted(part.measure)[k.site], c.wears.count() > 1))
		}
		t.row(row...)
	}
	return b
}

// timeUseTable lists a wear's days of one type.
func timeUseTable(days []schema.TimeUseDay, dayType schema.DayType) *table {
	t := &table{
		Caption: "Days " + dayTypeWords[dayType] + ", in minutes",
		Head:    []string{"Date", "Valid", "Sleep period", "Naps", "Sedentary", "Light", "MVPA", "Not worn (%)"},
	}
	for _, d := range where(days, func(d schema.TimeUseDay) bool { return d.DayType == dayType && d.AwakeMin.Valid }) {
		t.row(
			label(dayName(d.Date)),
			yesNo(schema.Known(d.Valid)),
			number(d.SleepPeriodMin, 0),
			number(d.NapMin, 0),
			number(d.SedentaryMin, 0),
			number(d.LightMin, 0),
			number(d.MVPAMin, 0),
			number(d.UnwornPct, 0),
			label(capital(d.Reason)),
		)
	}
	t.explained()
	return t
}
