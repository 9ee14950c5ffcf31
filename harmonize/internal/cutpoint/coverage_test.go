package cutpoint

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// simulatedWearer has 16 waking hours of log-normal movement, with a level and a spread of their own. Each site
// adds its own error to both. The target reads 1.1 times as much, so its true thresholds are that much higher.
func simulatedWearer(random *rand.Rand, o Options) Person {
	level := 3.2 + 0.35*random.NormFloat64()
	spread := 1.2 * math.Exp(0.12*random.NormFloat64())
	minutesAbove := func(grid Grid, gain float64) []float64 {
		movement := distuv.LogNormal{
			Mu:    level + math.Log(gain) + 0.08*random.NormFloat64(),
			Sigma: spread * math.Exp(0.02*random.NormFloat64()),
		}
		minutes := []float64{960}
		for _, threshold := range grid {
			minutes = append(minutes, 960*movement.Survival(threshold))
		}
		return append(minutes, 0)
	}
	return Person{Reference: minutesAbove(o.Reference, 1), Target: minutesAbove(o.Grid, 1.1)}
}

// BenchmarkCoverage reports how often the bootstrap's 95% intervals hold the true thresholds, in
// 600 simulated studies of each size. From 12 people on, each must cover 92 to 98%. With 6 people an interval
// already runs from the least draw to the greatest, and falls a little short; the manual gives the figures.
func BenchmarkCoverage(b *testing.B) {
	// The grid is fine near each threshold, since a coarse one would widen the intervals.
	grid := slices.Concat(Steps(0.25, 135)[160:], Steps(1, 600)[300:])
	o := Options{Rule: Concordance, Reference: []float64{50, 100, 400}, Grid: grid, Draws: 200}
	for _, size := range []int{6, 12, 44} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				for i, percent := range coverage(o, size) {
					b.ReportMetric(percent, "%-"+Band(i+1).String())
					if size >= 12 && math.Abs(percent-95) > 3 {
						b.Errorf("the %s interval covers %.1f%%", Band(i+1), percent)
					}
				}
			}
		})
	}
}

func coverage(o Options, size int) (percents [3]float64) {
	const studies = 600
	truths := [3]float64{55, 110, 440}
	random := rand.New(rand.NewPCG(1, uint64(size)))
	people := make([]Person, size)
	for o.Seed = range uint64(studies) {
		for i := range people {
			people[i] = simulatedWearer(random, o)
		}
		s := NewSearch(o, size, false)
		for ; !s.Done(); s.EndPass() {
			for _, person := range people {
				s.Add(person)
			}
		}
		for i, threshold := range s.Outcome().Thresholds {
			if threshold.Interval.Lower().Value <= truths[i] && truths[i] <= threshold.Interval.Upper().Value {
				percents[i] += 100.0 / studies
			}
		}
	}
	return percents
}
