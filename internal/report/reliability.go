package report

import (
	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

// mainVariables holds the title of each variable whose reliability is given, and the decimals that suit it.
var mainVariables = map[string]struct {
	title    string
	decimals int
}{
	"enmo_mg":                  {"ENMO (mg)", 1},
	"sedentary_awake_min":      {"Sedentary time awake (min)", 0},
	"light_awake_min":          {"Light activity awake (min)", 0},
	"mvpa_min":                 {"MVPA (min)", 1},
	"vigorous_min":             {"Vigorous activity (min)", 1},
	"intensity_gradient":       {"Intensity gradient", 2},
	"m10_mg":                   {"M10 (mg)", 1},
	"steps":                    {"Steps", 0},
	"aee_kj_day_kg":            {"Activity energy (kJ/day/kg)", 1},
	"sleep_hours":              {"Sleep (h)", 2},
	"sleep_efficiency_percent": {"Sleep efficiency (%)", 1},
	"sleep_midpoint_hour":      {"Sleep midpoint (h)", 2},
}

func iccCell(icc schema.Intraclass) cell { return withInterval(icc.ICC, icc.ICCLower, icc.ICCUpper, 2) }

func reliabilitySection(s *source) section {
	out := section{
		ID:    "reliability",
		Title: "Day-to-day reliability",
		Lead:  "How well a few days stand for a person's usual day.",
	}
	rows := where(read(s, schema.DayReliabilities), func(r schema.DayReliability) bool { return r.ICC.Valid })
	for i, site := range groups(rows, func(r schema.DayReliability) schema.Site { return r.Site }) {
		b := block{
			Title:  "Days needed, " + words(site[0].Site),
			Source: "day_reliability",
			Folded: i > 0,
			Reading: "The intraclass correlation (ICC) is the share of a single day's variance that lies between " +
				"people. The days needed give their mean a reliability of 0.8. Both have 95% intervals.",
		}
		t := b.table("", "Variable", "People", "SD between people", "SD between days", "ICC of one day", "Days needed")
		for _, r := range site {
			v := mainVariables[r.Variable]
			t.row(
				label(v.title),
				count(r.Participants),
				number(r.BetweenSD, v.decimals),
				number(r.WithinSD, v.decimals),
				iccCell(r.Intraclass),
				withInterval(r.DaysNeeded, r.DaysNeededLower, r.DaysNeededUpper, 1),
				label(r.Reason),
			)
		}
		t.explained()
		out.add(b)
	}
	return out
}

func visitsSection(s *source) section {
	out := section{
		ID:    "visits",
		Title: "Change and repeatability",
		Lead:  "The main variables in the people who have two or more visits. A sleep midpoint of 26 h is 02:00.",
	}
	changes := read(s, schema.VisitChanges)
	sites := groups(read(s, schema.Repeatabilities), func(r schema.Repeatability) schema.Site { return r.Site })
	for i, site := range sites {
		overall := repeatabilityBlock(site)
		change := changeBlock(where(changes, func(c schema.VisitChange) bool { return c.Site == site[0].Site }))
		change.Title = "Change between visits, " + words(site[0].Site)
		overall.Folded = i > 0
		change.Folded = i > 0
		out.add(change, overall)
	}
	return out
}

func changeBlock(changes []schema.VisitChange) block {
	b := block{
		Source: "visit_change",
		Reading: "The later visit minus the earlier, in the people who have both, with 95% intervals. " +
			"The ICC is for absolute agreement, so a change in everyone lowers it.",
	}
	t := b.table("", "Variable", "Visits", "People", "Earlier", "Later", "Change", "p", "ICC")
	t.Stacked = true
	for _, c := range changes {
		v := mainVariables[c.Variable]
		t.row(
			label(v.title),
			label(c.FromVisit+" to "+c.ToVisit),
			count(c.Participants),
			number(c.FromMean, v.decimals),
			number(c.ToMean, v.decimals),
			withInterval(c.Change, c.ChangeLower, c.ChangeUpper, v.decimals),
			probability(c.ChangeP),
			iccCell(c.Intraclass),
			label(c.Reason),
		)
	}
	t.explained()
	return b
}

func repeatabilityBlock(rows []schema.Repeatability) block {
	site := rows[0].Site
	b := block{
		Title:  "Repeatability over all visits, " + words(site),
		Source: "repeatability",
		Reading: "The intraclass correlation (ICC) is the share of a single visit's variance that lies between " +
			"people, with its 95% interval. Two visits of one person differ by less than the repeatability " +
			"coefficient 95% of the time.",
	}
	t := b.table("", "Variable", "People", "Visits", "Mean", "SD between visits", "Repeatability coefficient", "ICC")
	for _, r := range rows {
		v := mainVariables[r.Variable]
		t.row(
			label(v.title),
			count(r.Participants),
			count(r.Visits),
			number(r.Mean, v.decimals),
			number(r.WithinSD, v.decimals),
			number(r.Coefficient, v.decimals),
			iccCell(r.Intraclass),
			label(r.Reason),
		)
	}
	t.explained()
	if known := where(rows, func(r schema.Repeatability) bool { return r.ICCLower.Valid }); len(known) > 0 {
		b.draw(iccChart(known), "repeatability", string(site))
	}
	return b
}

func iccChart(rows []schema.Repeatability) *chart.Chart {
	c := chart.New(capital(words(rows[0].Site)), "ICC between visits", "")
	c.Height = 48 + 20*float64(len(rows))
	style := chart.Style{Colour: chart.Blue}
	c.Vertical(chart.Style{Colour: chart.Grey, Thin: true}, 0)
	var names []string
	for i, r := range rows {
		names = append(names, mainVariables[r.Variable].title)
		at := func(icc schema.Float) chart.XY { return chart.XY{X: value(icc), Y: -float64(i)} }
		c.Line(style, at(r.ICCLower), at(r.ICCUpper))
		c.Points(style, at(r.ICC))
	}
	c.Y.Rows(names)
	return c
}
