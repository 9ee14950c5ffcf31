package report

import (
	"cmp"
	"slices"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

var sleepMeasures = []*measure{
	{
		name: "sleep", title: "Sleep", unit: "h/night", decimals: 1,
		of: func(s *schema.Summary) schema.Float { return s.SleepHours },
	},
	{
		name: "sleep_onset", title: "Onset", unit: "local time", clock: true,
		of: func(s *schema.Summary) schema.Float { return s.OnsetHour },
	},
	{
		name: "sleep_wake", title: "Waking", unit: "local time", clock: true,
		of: func(s *schema.Summary) schema.Float { return s.WakeHour },
	},
	{
		title: "Efficiency", unit: "%",
		of: func(s *schema.Summary) schema.Float { return s.EfficiencyPct },
	},
}

func sleepSection(s *source, c *cohort) section {
	out := section{ID: "sleep", Title: "Sleep"}
	values, who := c.described()
	spread := block{Source: "summaries"}
	values.describe(&spread, sleepMeasures...)
	spread.Reading = who + choose(len(c.sites) > 1, " A person's other sites take the sleep found at the wrist.", "") +
		spreadReading(spread)
	out.add(spread)
	if c.wears.count() <= maxDaily {
		out.add(nightsBlock(c, read(s, schema.Nights)))
	}
	diary := block{
		Title:   "Diary against detected sleep",
		Source:  "diary_agreement",
		Reading: "Diary minus detected time, with its 95% interval: negative if the diary is earlier.",
	}
	t := diary.table("", "Event", "Difference (min)", "SD (min)", "Nights", "n")
	differences := where(read(s, schema.DiaryAgreement), func(d schema.DiaryDifference) bool { return d.Nights > 0 })
	for _, d := range differences {
		t.row(
			named(d.Event),
			withInterval(d.MeanMin, d.LowerMin, d.UpperMin, 1),
			number(d.SDMin, 1),
			count(d.Nights),
			count(d.Participants),
		)
	}
	out.add(diary)
	return out
}

func nightsBlock(c *cohort, nights []schema.Night) block {
	b := block{
		Title:   "Night by night",
		Source:  "nights",
		Reading: "A night has the date of its evening. Only valid nights go into the means.",
	}
	slices.SortFunc(nights, func(a, b schema.Night) int {
		return cmp.Or(a.Compare(b.Origin), cmp.Compare(a.Date, b.Date))
	})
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

func nightsTable(caption string, nights []schema.Night) *table {
	t := &table{Caption: caption, Head: []string{"Evening", "Valid", "Onset", "Waking", "Sleep (h)", "Guided by"}}
	for _, n := range nights {
		note := capital(n.Reason)
		if n.Valid && n.Doubtful {
			note = "Doubtful: " + n.Doubt
		}
		t.row(
			label(dayName(n.Date)),
			yesNo(schema.Known(n.Valid)),
			clockCell(n.OnsetHour),
			clockCell(n.WakeHour),
			number(n.SleepHours, 1),
			named(n.Source),
			label(note),
		)
	}
	t.explained()
	return t
}
