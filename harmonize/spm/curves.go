// Package spm compares two sets of curves by one-dimensional statistical
// parametric mapping: a t test at every node, with a threshold and cluster
// probabilities from random field theory. It follows spm1d (Pataky 2012).
//
// Curves are added one at a time, in memory that does not grow with their number.
package spm

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/validate/agreement"
)

// Curves accumulates curves of one length. The zero value holds none.
type Curves struct {
	// At each node: the value, the step to the next node, and the central difference.
	value, step, central []agreement.Sample
}

// Add adds a curve of finite numbers, as long as those before it.
func (c *Curves) Add(curve []float64) {
	if c.value == nil {
		n := len(curve)
		c.value = make([]agreement.Sample, n)
		c.step = make([]agreement.Sample, n)
		c.central = make([]agreement.Sample, n)
	}
	for i, y := range curve {
		c.value[i].Add(y)
		if i+1 < len(curve) {
			c.step[i].Add(curve[i+1] - y)
			if i > 0 {
				c.central[i].Add((curve[i+1] - curve[i-1]) / 2)
			}
		}
	}
}

// Count is the number of curves.
func (c Curves) Count() int {
	if len(c.value) == 0 {
		return 0
	}
	return int(c.value[0].N)
}

// Nodes summarises the curves at each node. The caller must not change it.
func (c Curves) Nodes() []agreement.Sample { return c.value }

// Slice returns the curves cut to the nodes from start up to but excluding end.
func (c Curves) Slice(start, end int) Curves {
	return Curves{c.value[start:end], c.step[start:end], c.central[start:end]}
}

// gradientSquares is the sum of squares of the residual curves' gradient at a node.
func (c Curves) gradientSquares(node int) float64 {
	switch node {
	case 0:
		return c.step[0].SS
	case len(c.value) - 1:
		return c.step[node-1].SS
	}
	return c.central[node].SS
}

// Test names a kind of t test.
type Test string

// The tests. Both two-sample tests use the pooled variance for t; the second
// lowers the degrees of freedom when the groups' variances differ.
const (
	Paired          Test = "paired"
	EqualVariance   Test = "two_sample_equal_variance"
	UnequalVariance Test = "two_sample_unequal_variance"
)

// The reasons for which curves allow no test.
var (
	ErrTooFewCurves = errors.New("SPM needs at least three pairs of curves, or two curves in each group")
	ErrTooFewNodes  = errors.New("SPM needs curves of one length, with at least two nodes")
	ErrNoVariance   = errors.New("the curves do not vary between participants")
)

// Map is a t curve and its smoothness.
type Map struct {
	Test Test    `json:"test"`
	DF   float64 `json:"df"`
	// FWHM is the width, in nodes, of the Gaussian kernel that would make white noise as smooth as the residuals.
	FWHM   float64    `json:"fwhm"`
	Resels [2]float64 `json:"resels"`
	T      []float64  `json:"t"`
}

// PairedT tests whether the differences between paired curves have a mean of zero.
func PairedT(differences Curves) (Map, error) {
	n := float64(differences.Count())
	if n < 3 {
		return Map{}, ErrTooFewCurves
	}
	m := Map{Test: Paired, DF: n - 1}
	for _, d := range differences.value {
		m.T = append(m.T, d.Centre/math.Sqrt(d.SS/m.DF/n))
	}
	return m.withSmoothness(differences)
}

// TwoSampleT tests a minus b.
func TwoSampleT(a, b Curves, equalVariance bool) (Map, error) {
	na := float64(a.Count())
	nb := float64(b.Count())
	switch {
	case min(na, nb) < 2:
		return Map{}, ErrTooFewCurves
	case len(a.value) != len(b.value):
		return Map{}, ErrTooFewNodes
	}
	m := Map{Test: EqualVariance, DF: na + nb - 2}
	relative := make([]float64, 2) // each group's variance over the pooled one, averaged over nodes
	for i := range a.value {
		pooled := (a.value[i].SS + b.value[i].SS) / m.DF
		m.T = append(m.T, (a.value[i].Centre-b.value[i].Centre)/math.Sqrt(pooled*(1/na+1/nb)))
		relative[0] += a.value[i].SS / (na - 1) / pooled / float64(len(a.value))
		relative[1] += b.value[i].SS / (nb - 1) / pooled / float64(len(a.value))
	}
	m, err := m.withSmoothness(a, b)
	if err == nil && !equalVariance {
		m.Test = UnequalVariance
		m.DF = effectiveDF([]float64{na - 1, nb - 1}, relative)
	}
	return m, err
}

// effectiveDF is Satterthwaite's, from spm1d's damped estimate of the variance components.
func effectiveDF(df, variances []float64) float64 {
	h := []float64{1, 1}
	for j, gain := 0.0, 1.0; gain >= 0.1 && j < 128; j++ {
		damping := math.Log(j + 3)
		gain = 0
		for g, variance := range variances {
			step := variance - h[g]
			gain += df[g] * step * step / (2 * h[g] * h[g] * damping)
			h[g] += step / damping
		}
	}
	sum := floats.Dot(df, h)
	return sum * sum / (df[0]*h[0]*h[0] + df[1]*h[1]*h[1])
}

func (m Map) withSmoothness(groups ...Curves) (Map, error) {
	if len(m.T) < 2 {
		return Map{}, ErrTooFewNodes
	}
	var roughness float64
	for node := range m.T {
		if !varies(node, groups) {
			return Map{}, fmt.Errorf("%w at node %d, counting from 0", ErrNoVariance, node)
		}
		var gradient, residual float64
		for _, group := range groups {
			gradient += group.gradientSquares(node)
			residual += group.value[node].SS
		}
		roughness += math.Sqrt(gradient/residual/(4*math.Ln2)) / float64(len(m.T))
	}
	if !(roughness > 1e-12) {
		return Map{}, fmt.Errorf("%w in shape, so their smoothness has no estimate", ErrNoVariance)
	}
	m.FWHM = 1 / roughness
	m.Resels = [2]float64{1, float64(len(m.T)-1) * roughness}
	return m, nil
}

func varies(node int, groups []Curves) bool {
	for _, group := range groups {
		if sample := group.value[node]; sample.SD().Value > 1e-10*math.Abs(sample.Centre) {
			return true
		}
	}
	return false
}

// Testable returns the longest run of nodes at which the curves of at least one
// group vary, for [Curves.Slice]. Sorted days often start with a run of zeros.
func Testable(groups ...Curves) (start, end int) {
	from := 0
	for node := range groups[0].value {
		if !varies(node, groups) {
			from = node + 1
		} else if node+1-from > end-start {
			start, end = from, node+1
		}
	}
	return start, end
}
