package calorimetry

import (
	"math/rand/v2"

	"github.com/actibeam/actibeam/validate/agreement"
)

const noBootstrap = "resampling gave no interval: it needs two participants, and both classes in most draws"

// resample calls draw with the number of times that each of the people occurs
// in each bootstrap sample. Every statistic of the same people sees the same samples.
func (p Params) resample(people int, draw func(times []int)) {
	if people < 2 {
		return
	}
	random := rand.New(rand.NewPCG(p.Seed, 0))
	times := make([]int, people)
	for range p.BootstrapDraws {
		clear(times)
		for range people {
			times[random.IntN(people)]++
		}
		draw(times)
	}
}

// bootstrapInterval gives the percentile interval of draws, or the reason that there is none.
func (p Params) bootstrapInterval(draws []float64) (agreement.Interval, string) {
	interval := agreement.Percentile95(draws)
	switch {
	case interval.Lower().Valid:
		return interval, ""
	case p.BootstrapDraws == 0:
		return interval, "bootstrap_draws is 0"
	}
	return interval, noBootstrap
}
