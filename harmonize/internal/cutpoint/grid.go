// Package cutpoint translates a reference's intensity thresholds to another
// signal, by matching each person's daily minutes in each band.
package cutpoint

import (
	"math"
	"slices"
	"sort"
)

// Band is a class of intensity.
type Band int

// The bands. Each but the first starts at a threshold.
const (
	Sedentary Band = iota
	Light
	Moderate
	Vigorous
	bandCount
)

func (b Band) String() string { return [...]string{"sedentary", "light", "moderate", "vigorous"}[b] }

// Grid is a rising list of one or more thresholds. Its edges are numbered from 0 for minus
// infinity, through the thresholds, to one more for infinity.
type Grid []float64

// Steps returns the multiples of step from step to highest.
func Steps(step, highest float64) Grid {
	grid := make(Grid, int(highest/step+1e-9))
	for i := range grid {
		grid[i] = math.Round(float64(i+1)*step*1e9) / 1e9
	}
	return grid
}

// Offsets returns every threshold plus every offset.
func Offsets(thresholds, offsets []float64) Grid {
	var grid Grid
	for _, threshold := range thresholds {
		for _, offset := range offsets {
			grid = append(grid, threshold+offset)
		}
	}
	slices.Sort(grid)
	return slices.Compact(grid)
}

func (g Grid) top() int { return len(g) + 1 }

func (g Grid) value(edge int) float64 {
	switch edge {
	case 0:
		return math.Inf(-1)
	case g.top():
		return math.Inf(1)
	}
	return g[edge-1]
}

// edge returns the highest edge that value has reached.
func (g Grid) edge(value float64) int {
	if math.IsInf(value, 1) {
		return g.top()
	}
	// On a grid of [Steps], a division nearly always finds the edge.
	if steps := value / g[0]; steps >= 0 && steps < float64(len(g)) {
		if guess := int(steps); value < g[guess] && (guess == 0 || value >= g[guess-1]) {
			return guess
		}
	}
	return sort.Search(len(g), func(i int) bool { return g[i] > value })
}
