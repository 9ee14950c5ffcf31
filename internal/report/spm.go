package report

import (
	"strings"

	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/schema"
)

func spmBlocks(s *source) []block {
	tests := read(s, schema.SPMTests)
	if len(tests) == 0 {
		return nil
	}
	nodes := read(s, schema.SPMCurves)
	clusters := read(s, schema.SPMClusters)
	curves := block{
		Title:  "The day sorted by intensity",
		Source: "spm_curves",
		Reading: "Each participant's day is sorted from its stillest to its most active moment. " +
			"The gap between two curves is what SPM tests.",
	}
	first := block{
		Title:  "Where sites differ (SPM)",
		Source: "spm_curves",
		Reading: "Statistical parametric mapping of the sorted day. The sites differ, beyond chance, " +
			"wherever t passes a dashed line; above zero, the first site is higher.",
	}
	rest := block{Title: "SPM for the other metrics", Source: first.Source, Reading: first.Reading, Folded: true}
	summary := block{
		Title:   "Every SPM test",
		Source:  "spm, spm_clusters",
		Folded:  true,
		Reading: "Each cluster is a stretch of the sorted day, in percentiles, with the chance of one so long.",
	}
	t := summary.table("", "Metric", "Sites", "n", "Critical t", "Clusters")
	for _, test := range tests {
		own := where(clusters, func(c schema.SPMCluster) bool { return c.SiteContrast == test.SiteContrast })
		pair := capital(words(test.SiteA)) + " − " + words(test.SiteB)
		t.row(
			label(test.Metric.Label()),
			label(pair),
			count(test.Participants),
			number(test.Threshold, 2),
			clusterCell(test, own),
			label(test.Reason),
		)
		if !test.Threshold.Valid {
			continue
		}
		curve := where(nodes, func(n schema.SPMNode) bool { return n.SiteContrast == test.SiteContrast })
		into := &rest
		if test.Metric == tests[0].Metric {
			into = &first
			curves.draw(sortedDayChart(test, curve), "sorted_day", test.Metric.String(), string(test.SiteA),
				string(test.SiteB))
		}
		into.draw(spmChart(test.Metric.Label()+": "+strings.ToLower(pair), test, curve, own), "spm",
			test.Metric.String(), string(test.SiteA), string(test.SiteB))
	}
	t.explained()
	return []block{curves, first, rest, summary}
}

func clusterCell(test schema.SPMTest, clusters []schema.SPMCluster) cell {
	if !test.Threshold.Valid {
		return label(unknown)
	}
	if len(clusters) == 0 {
		return label("none")
	}
	var parts []string
	for _, c := range clusters {
		direction := "higher"
		if c.Sign < 0 {
			direction = "lower"
		}
		parts = append(parts, direction+" from "+decimal(c.StartPercentile, 0)+" to "+
			decimal(c.EndPercentile, 0)+" (p "+probability(schema.Known(c.P)).Text+")")
	}
	return label(strings.Join(parts, "; "))
}

const sortedDayAxis = "Day sorted by intensity (percentile)"

func sortedDayChart(test schema.SPMTest, curve []schema.SPMNode) *chart.Chart {
	c := chart.New(test.Metric.Label()+" (n = "+thousands(test.Participants)+")", sortedDayAxis,
		inUnit(test.Metric.Label(), test.Metric.SiteUnit()))
	c.X.Fix(0, 100)
	c.Y.Include(0)
	c.Line(siteStyle(test.SiteA),
		plotted(curve, func(n schema.SPMNode) (x, y float64) { return n.Percentile, value(n.MeanA) })...)
	c.Line(siteStyle(test.SiteB),
		plotted(curve, func(n schema.SPMNode) (x, y float64) { return n.Percentile, value(n.MeanB) })...)
	return c
}

func spmChart(title string, test schema.SPMTest, curve []schema.SPMNode, clusters []schema.SPMCluster) *chart.Chart {
	c := chart.New(title, sortedDayAxis, "t (standard errors)")
	c.X.Fix(0, 100)
	for _, cluster := range clusters {
		c.Boxes(chart.Style{Name: "Sites differ", Colour: chart.Orange}.Pale(0.25),
			chart.Column(cluster.StartPercentile, cluster.EndPercentile))
	}
	c.Horizontal(chart.Style{Colour: chart.Grey, Thin: true}, 0)
	c.Horizontal(guide("Critical t"), test.Threshold.Value)
	c.Horizontal(guide(""), -test.Threshold.Value)
	c.Line(chart.Style{Name: "t", Colour: chart.Blue},
		plotted(curve, func(n schema.SPMNode) (x, y float64) { return n.Percentile, value(n.T) })...)
	return c
}
