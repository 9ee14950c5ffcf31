package report

import (
	"github.com/actibeam/actibeam/schema"
)

func recordingsSection(c *cohort) section {
	out := section{ID: "recordings", Title: "Recordings"}
	const command = "To draw someone's days and calibration, run “runlocal report FOLDER --participant ID”."
	if len(c.listed) == 0 {
		if c.read > 0 {
			out.Paragraphs = []string{"The tables recordings and summaries have a row for each " +
				choose(c.wears.anyJoined(), "recording and each wear. ", "recording. ") + command}
		}
		return out
	}
	drawn := where(c.listed, func(r schema.Recording) bool { return c.pages[pageName(r.RecordingID)] })
	out.add(c.recordingsBlock("Drawn day by day",
		"Follow a link to see each day's activity, angle, sleep and wear.", drawn))
	if len(drawn) < len(c.listed) {
		all := c.recordingsBlock("Every "+c.wears.noun(), command, c.listed)
		all.Folded = len(c.listed) > 12
		out.add(all)
	}
	return out
}

func (c *cohort) recordingsBlock(title, reading string, recordings []schema.Recording) block {
	b := block{Title: title, Reading: reading, Source: "recordings, summaries"}
	t := b.table("", "Participant", "Site", "File", "Worn (h)", "Valid days", "ENMO (mg)", "Sleep (h)", "Included")
	for _, r := range recordings {
		summary := c.summaries[r.RecordingID]
		t.row(
			c.who(r.Origin),
			named(r.Site),
			c.wears.files(r.RecordingID),
			number(schema.Known(summary.ValidHours), 1),
			count(summary.ValidDays),
			number(summary.ENMOMg, 1),
			number(summary.SleepHours, 1),
			yesNo(schema.Known(summary.Included)),
		)
	}
	return b
}
