package harmonize

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/harmonize/spm"
	"github.com/actibeam/actibeam/schema"
)

// sortedDays accumulates the sorted daily curves of the people who have both sites of a contrast.
type sortedDays struct{ a, b, difference spm.Curves }

func (s *sortedDays) add(a, b []float64) {
	s.a.Add(a)
	s.b.Add(b)
	s.difference.Add(floats.SubTo(make([]float64, len(a)), a, b))
}

// test maps the longest stretch in which the curves vary, and returns its first node.
func (s *sortedDays) test(test spm.Test) (m spm.Map, start int, err error) {
	groups := []spm.Curves{s.a, s.b}
	if test == spm.Paired {
		groups = []spm.Curves{s.difference}
	}
	start, end := spm.Testable(groups...)
	if end-start < 2 {
		start, end = 0, curveNodes // and the test says what is wrong
	}
	if test == spm.Paired {
		m, err = spm.PairedT(s.difference.Slice(start, end))
	} else {
		m, err = spm.TwoSampleT(s.a.Slice(start, end), s.b.Slice(start, end), test == spm.EqualVariance)
	}
	return m, start, err
}

func (s *sortedDays) report(result *Result, c contrast, params ComparabilityParams) schema.SPMTest {
	name := schema.SiteContrast{Metric: c.Metric, SiteA: c.A, SiteB: c.B, Participants: s.a.Count()}
	row := schema.SPMTest{SiteContrast: name, Test: params.SPMTest, Alpha: params.SPMAlpha}
	m, start, err := s.test(spm.Test(params.SPMTest))
	if err != nil {
		row.Reason = err.Error()
	} else {
		inference := m.Infer(params.SPMAlpha, true)
		row.DF = schema.Finite(m.DF)
		row.FWHMPercentile = schema.Finite(m.FWHM)
		row.Threshold = schema.Finite(inference.Threshold)
		row.Clusters = schema.Known(len(inference.Clusters))
		row.PSet = schema.Finite(inference.PSet)
		if len(m.T) < curveNodes {
			row.Reason = fmt.Sprintf("only percentiles %d to %d were tested, "+
				"since beyond them the curves stop varying between participants", start, start+len(m.T))
		}
		for _, cluster := range inference.Clusters {
			result.SPMClusters = append(result.SPMClusters, schema.SPMCluster{
				SiteContrast:    name,
				Sign:            cluster.Sign,
				ExtentResels:    cluster.ExtentResels,
				P:               cluster.P,
				StartPercentile: float64(start) + 0.5 + cluster.Start,
				EndPercentile:   float64(start) + 0.5 + cluster.End,
			})
		}
	}
	for i, a := range s.a.Nodes() {
		b := s.b.Nodes()[i]
		node := schema.SPMNode{
			SiteContrast: name,
			Percentile:   float64(i) + 0.5,
			Unit:         c.Metric.SiteUnit(),
			MeanA:        a.Mean(),
			SDA:          a.SD(),
			MeanB:        b.Mean(),
			SDB:          b.SD(),
			Threshold:    row.Threshold,
		}
		if i >= start && i-start < len(m.T) {
			node.T = schema.Finite(m.T[i-start])
		}
		result.SPMCurves = append(result.SPMCurves, node)
	}
	return row
}
