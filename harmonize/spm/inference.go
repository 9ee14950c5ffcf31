package spm

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// Inference is the outcome of a test on a whole curve.
type Inference struct {
	Alpha     float64 `json:"alpha"`
	TwoTailed bool    `json:"two_tailed"`
	// Threshold is the height that a smooth random t curve passes with chance Alpha.
	Threshold float64 `json:"threshold"`
	Reject    bool    `json:"reject"`
	// PSet is the chance of as many clusters, none shorter than the shortest found.
	PSet     float64   `json:"p_set"`
	Clusters []Cluster `json:"clusters"`
}

// Cluster is a stretch in which the t curve lies beyond the threshold.
type Cluster struct {
	Sign int `json:"sign"`
	// Start and End are the interpolated crossings, in nodes counted from 0.
	Start        float64 `json:"start"`
	End          float64 `json:"end"`
	Extent       float64 `json:"extent"`
	ExtentResels float64 `json:"extent_resels"`
	// Height is the threshold, or the least |t| of a cluster that covers every node.
	Height float64 `json:"height"`
	P      float64 `json:"p"`
}

// Infer finds the threshold and the clusters at a significance level between 0
// and 0.5. A one-tailed test looks for positive t.
func (m Map) Infer(alpha float64, twoTailed bool) Inference {
	signs := []int{1}
	if twoTailed {
		signs = append(signs, -1)
	}
	tails := float64(len(signs))
	result := Inference{
		Alpha:     alpha,
		TwoTailed: twoTailed,
		Threshold: m.threshold(alpha / tails),
		PSet:      1,
		Clusters:  []Cluster{},
	}
	for _, sign := range signs {
		result.Clusters = append(result.Clusters, m.clusters(result.Threshold, sign)...)
	}
	slices.SortFunc(result.Clusters, func(a, b Cluster) int { return cmp.Compare(a.Start, b.Start) })
	for i, cluster := range result.Clusters {
		result.Clusters[i].P = min(1, -tails*math.Expm1(-m.expectedClusters(cluster)))
	}
	result.Reject = len(result.Clusters) > 0
	if result.Reject {
		shortest := slices.MinFunc(result.Clusters, func(a, b Cluster) int { return cmp.Compare(a.Extent, b.Extent) })
		// The regularised gamma function is the upper tail of the Poisson distribution.
		result.PSet = min(1, tails*mathext.GammaIncReg(float64(len(result.Clusters)), m.expectedClusters(shortest)))
	}
	return result
}

// densities are the Euler characteristic densities of a t field in 0 and 1 dimensions.
func (m Map) densities(height float64) (rho0, rho1 float64) {
	return distuv.StudentsT{Sigma: 1, Nu: m.DF}.CDF(-height),
		math.Sqrt(4*math.Ln2) / (2 * math.Pi) * math.Exp(-(m.DF-1)/2*math.Log1p(height*height/m.DF))
}

// threshold bisects the chance of passing a height, which is held between that
// of one node and Bonferroni's bound.
func (m Map) threshold(alpha float64) float64 {
	tooLikely := func(height float64) bool {
		rho0, rho1 := m.densities(height)
		return max(rho0, min(-math.Expm1(-rho0-m.Resels[1]*rho1), float64(len(m.T))*rho0)) > alpha
	}
	low, high := 0.0, 1.0
	for tooLikely(high) {
		low, high = high, 2*high
	}
	for range 60 {
		if middle := (low + high) / 2; tooLikely(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// expectedClusters is the number of clusters at least as long that chance gives on average.
func (m Map) expectedClusters(c Cluster) float64 {
	rho0, rho1 := m.densities(c.Height)
	if rho0 == 0 {
		return 0
	}
	length := c.ExtentResels * rho1 / rho0
	return (rho0 + m.Resels[1]*rho1) * math.Exp(-math.Pi/4*length*length)
}

func (m Map) clusters(threshold float64, sign int) []Cluster {
	t := func(node int) float64 { return float64(sign) * m.T[node] }
	crossing := func(before int) float64 { return float64(before) + (threshold-t(before))/(t(before+1)-t(before)) }
	last := len(m.T) - 1
	var found []Cluster
	for node := 0; node <= last; node++ {
		if t(node) < threshold {
			continue
		}
		first := node
		lowest := t(node)
		for ; node < last && t(node+1) >= threshold; node++ {
			lowest = min(lowest, t(node+1))
		}
		c := Cluster{Sign: sign, End: float64(last), Height: lowest}
		if first > 0 {
			c.Start = crossing(first - 1)
			c.Height = threshold
		}
		if node < last {
			c.End = crossing(node)
			c.Height = threshold
		}
		c.Extent = c.End - c.Start
		c.ExtentResels = c.Extent / m.FWHM
		found = append(found, c)
	}
	return found
}
