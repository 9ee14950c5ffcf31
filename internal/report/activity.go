package report

import (
	"cmp"
	"slices"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

var (
	activityEnergy = measure{name: "activity_energy", title: "Activity energy", unit: "kJ/day/kg", decimals: 1}
	totalEnergy    = measure{name: "total_energy", title: "Total energy", unit: "MJ/day", decimals: 1}
)

var activityMeasures = []*measure{
	{
		name: "enmo", title: "Mean ENMO", unit: "mg", decimals: 1,
		of: func(s *schema.Summary) schema.Float { return s.ENMOMg },
	},
	{
		name: "mims", title: "Mean MIMS", unit: "MIMS/min", decimals: 1,
		of: func(s *schema.Summary) schema.Float { return s.MIMSPerMin },
	},
	{
		name: "sedentary", title: "Sedentary while awake", unit: "min/day",
		of: func(s *schema.Summary) schema.Float { return s.SedentaryAwakeMin },
	},
	{
		name: "light", title: "Light", unit: "min/day",
		of: func(s *schema.Summary) schema.Float { return s.LightMin },
	},
	{
		name: "mvpa", title: "Moderate or vigorous", unit: "min/day",
		of: func(s *schema.Summary) schema.Float { return s.MVPAMin },
	},
	{
		title: "Vigorous", unit: "min/day",
		of: func(s *schema.Summary) schema.Float { return s.VigorousMin },
	},
	{
		title: "Intensity gradient", unit: "log-log slope", decimals: 2,
		of: func(s *schema.Summary) schema.Float { return s.Gradient },
	},
}

func activitySection(s *source, c *cohort) section {
	out := section{ID: "activity", Title: "Activity"}
	values, who := c.described()
	scan(s, schema.Energy, func(e schema.EnergyEstimate) {
		if e.Metric == schema.ENMO && e.Model == schema.QuadraticModel && e.Equations != schema.StudyEquations &&
			e.Included == (c.included > 0) {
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

// daysOfEachWear sorts days, and divides them by wear.
func daysOfEachWear(days []schema.Day) [][]schema.Day {
	slices.SortFunc(days, func(a, b schema.Day) int {
		return cmp.Or(a.Compare(b.Origin), cmp.Compare(a.Date, b.Date))
	})
	return groups(days, func(d schema.Day) string { return d.RecordingID })
}

func daysBlock(c *cohort, days []schema.Day) block {
	b := block{
		Title:   "Day by day",
		Source:  "days",
		Reading: "Only valid days go into the means. Their values include imputed time.",
	}
	days = where(days, func(d schema.Day) bool { return d.ValidHours > 0 })
	for _, own := range daysOfEachWear(days) {
		t := b.table(c.wears.caption(own[0].Origin),
			"Date", "Valid", "Worn (h)", "Imputed (h)", "ENMO (mg)", "Light (min)", "Moderate (min)", "Vigorous (min)")
		for _, d := range own {
			t.row(
				label(dayName(d.Date)),
				yesNo(schema.Known(d.Valid)),
				number(schema.Known(d.ValidHours), 1),
				number(schema.Known(d.ImputedHours), 1),
				number(d.ENMOMg, 1),
				number(d.LightMin, 0),
				number(d.ModerateMin, 0),
				number(d.VigorousMin, 0),
			)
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

// profileBlocks draws the mean day: the first metric as it is and as z-scores, and the others folded.
func profileBlocks(points []schema.ProfilePoint) []block {
	slices.SortStableFunc(points, func(a, b schema.ProfilePoint) int {
		return cmp.Or(cmp.Compare(a.Metric, b.Metric), a.Site.Compare(b.Site), cmp.Compare(a.StartHour, b.StartHour))
	})
	first := block{
		Title:   "The average day",
		Source:  "profiles",
		Reading: "Mean acceleration in each half hour of the local clock, over valid days.",
	}
	rest := block{
		Title:   "The average day by the other metrics",
		Source:  "profiles",
		Folded:  true,
		Reading: first.Reading,
	}
	for i, group := range groups(points, func(p schema.ProfilePoint) schema.Metric { return p.Metric }) {
		metric := group[0].Metric
		raw := chart.New(metric.Label(), "Local time", inUnit(metric.Label(), group[0].Unit))
		scores := chart.New(metric.Label()+" as z-scores", "Local time", "z-score (SD)")
		raw.X.Fix(0, 24)
		raw.X.Hours = true
		scores.X = raw.X
		raw.Y.Include(0)
		sites := groups(group, func(p schema.ProfilePoint) schema.Site { return p.Site })
		for _, site := range sites {
			style := siteStyle(site[0].Site)
			if len(sites) == 1 {
				style.Pattern = 0
			}
			mean := func(p schema.ProfilePoint) (x, y float64) { return p.StartHour + 0.25, value(p.Mean) }
			score := func(p schema.ProfilePoint) (x, y float64) { return p.StartHour + 0.25, value(p.Z) }
			raw.Line(style, plotted(site, mean)...)
			scores.Line(style, plotted(site, score)...)
		}
		into := &rest
		if i == 0 {
			into = &first
		}
		into.draw(raw, "profile", metric.String())
		if len(sites) > 1 {
			into.draw(scores, "profile", metric.String(), "z")
			into.Reading = "Mean acceleration in each half hour of the local clock, over valid days. " +
				"Where the z-scores coincide, sites differ in scale but show the same pattern."
		}
	}
	return []block{first, rest}
}
