package report

import (
	"slices"

	"github.com/actibeam/actibeam/schema"
)

func comparabilitySection(s *source) section {
	out := section{
		ID:    "comparability",
		Title: "Sites and metrics compared",
		Lead: "How far the same days look alike at different sites and by different metrics, " +
			"after Migueles et al. (2019).",
	}
	out.add(siteParticipantsBlock(read(s, schema.SiteCharacteristics)))
	out.add(siteMeansBlock(read(s, schema.SiteMeans)))
	out.add(sharedVarianceBlocks(read(s, schema.SharedVariances))...)
	out.add(spmBlocks(s)...)
	return out
}

// siteParticipantsBlock is the upper half of Table 2 of Migueles et al. 2019.
func siteParticipantsBlock(all []schema.SiteCharacteristic) block {
	b := block{
		Title:   "Participants",
		Source:  "site_characteristics",
		Reading: "Mean (SD), at each person's first visit with shared days. The results hold for people like these.",
	}
	all = where(all, func(c schema.SiteCharacteristic) bool { return c.Site == "" })
	variables := distinct(all, func(c schema.SiteCharacteristic) string { return c.Variable })
	if len(variables) < 2 {
		return b // The other tables give the number of people.
	}
	t := b.table("", "Sample", "Sex", "n")
	for _, variable := range variables[1:] {
		t.Head = append(t.Head, variableName(variable))
	}
	for _, rows := range groups(all, func(c schema.SiteCharacteristic) string { return string(c.Sample) + c.Sex }) {
		cells := []cell{named(rows[0].Sample), named(rows[0].Sex), count(rows[0].N)}
		for _, variable := range variables[1:] {
			var spread schema.Spread
			i := slices.IndexFunc(rows, func(c schema.SiteCharacteristic) bool { return c.Variable == variable })
			if i >= 0 {
				spread = rows[i].Spread
			}
			cells = append(cells, withSpread(spread.Mean, spread.SD, 1))
		}
		t.row(cells...)
	}
	return b
}

func siteMeansBlock(means []schema.SiteMean) block {
	b := block{
		Title:   "Mean acceleration",
		Source:  "site_means",
		Reading: "Mean (SD) over participants. Compare sites down a column; different metrics are on different scales.",
	}
	means = where(means, func(m schema.SiteMean) bool { return m.Mean.Valid })
	metrics := distinct(means, func(m schema.SiteMean) schema.Metric { return m.Metric })
	t := b.table("", "Period", "Site", "n")
	for _, metric := range metrics {
		t.Head = append(t.Head, inUnit(metric.Label(), metric.SiteUnit()))
	}
	for _, period := range groups(means, func(m schema.SiteMean) string { return m.Period }) {
		for _, site := range groups(period, func(m schema.SiteMean) schema.Site { return m.Site }) {
			row := []cell{named(site[0].Period), named(site[0].Site), count(site[0].Participants)}
			for _, metric := range metrics {
				var mean schema.SiteMean
				if i := slices.IndexFunc(site, func(m schema.SiteMean) bool { return m.Metric == metric }); i >= 0 {
					mean = site[i]
				}
				row = append(row, withSpread(mean.Mean, mean.SD, 1))
			}
			t.row(row...)
		}
	}
	return b
}

func sharedVarianceBlocks(all []schema.SharedVariance) []block {
	all = where(all, func(v schema.SharedVariance) bool { return v.R2.Valid })
	sites := block{
		Title:  "Shared variance between sites",
		Source: "shared_variance",
		Reading: "r² of the participants' means, with its 95% interval. Darker is closer: " +
			"near 1, two sites rank people alike.",
	}
	betweenSites := where(all, func(v schema.SharedVariance) bool { return v.Between == "sites" })
	sites.Tables = append(sites.Tables, matrix("", "Sites and period", betweenSites, true,
		func(v schema.SharedVariance) (string, string) {
			return capital(words(v.SiteA)) + " and " + words(v.SiteB) + ", " + words(v.Period), v.MetricA.Label()
		}))

	const reading = "r² of the participants' means. Darker is closer: near 1, the choice of metric hardly changes " +
		"how people rank."
	metrics := block{Title: "Shared variance between metrics", Reading: reading, Source: "shared_variance", Tiled: true}
	periods := block{
		Title:   "Shared variance between metrics, awake and asleep",
		Reading: reading,
		Source:  "shared_variance",
		Tiled:   true,
		Folded:  true,
	}
	betweenMetrics := where(all, func(v schema.SharedVariance) bool { return v.Between == "metrics" })
	bySite := groups(betweenMetrics, func(v schema.SharedVariance) string { return v.Period + string(v.SiteA) })
	for _, group := range bySite {
		into := &periods
		if group[0].Period == "24h" {
			into = &metrics
		}
		caption := capital(words(group[0].SiteA)) + ", " + words(group[0].Period) + " (n = " +
			thousands(group[0].Participants) + ")"
		into.Tables = append(into.Tables, matrix(caption, "", group, false,
			func(v schema.SharedVariance) (string, string) { return v.MetricB.Label(), v.MetricA.Label() }))
	}
	return []block{sites, metrics, periods}
}

// matrix sets each r² in the row and column that place gives it.
func matrix(
	caption, corner string, all []schema.SharedVariance, intervals bool,
	place func(schema.SharedVariance) (row, column string),
) *table {
	rowOf := func(v schema.SharedVariance) string { row, _ := place(v); return row }
	columnOf := func(v schema.SharedVariance) string { _, column := place(v); return column }
	columns := distinct(all, columnOf)
	t := &table{Caption: caption, Head: append([]string{corner}, columns...), Stacked: true}
	for _, group := range groups(all, rowOf) {
		row := make([]cell, len(t.Head))
		row[0] = label(rowOf(group[0]))
		for _, v := range group {
			c := withInterval(v.R2, v.R2Lower, v.R2Upper, 2)
			c.Tip = c.Detail + " n = " + thousands(v.Participants) + ", p " + probability(v.P).Text
			if !intervals {
				c.Detail = ""
			}
			row[1+slices.Index(columns, columnOf(v))] = shaded(c, v.R2)
		}
		t.row(row...)
	}
	return t
}
