package report

var (
	wornHours   = measure{name: "wear", title: "Time worn", unit: "h", decimals: 1}
	validDays   = measure{name: "valid_days", title: "Valid days", unit: "count", whole: true}
	errorBefore = measure{title: "Error before calibration", unit: "mg", decimals: 1}
	errorAfter  = measure{name: "calibration", title: "Error after calibration", unit: "mg", decimals: 1}
)

func wearSection(s *source, c *cohort) section {
	out := section{ID: "wear", Title: "Wear and calibration"}
	wear := block{Source: "recordings, summaries"}
	c.quality.describe(&wear, &wornHours, &validDays, &errorBefore, &errorAfter)
	wear.Reading = choose(c.wears.anyJoined(), "Time and days are of every wear, and errors of every file.",
		"Every recording.") +
		" A valid day has " + plain(s.settings.Daily.Days.ValidHours) +
		" worn hours. Calibration error is how far a still sensor reads from 1 g; under " + plain(poorErrorMg) +
		" mg is good." + dotReading(wear, choose(c.wears.anyJoined(), "a wear or a file", "a recording"))
	out.add(wear)
	return out
}
