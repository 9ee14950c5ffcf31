package kernel

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkLoops gives each loop's share of one 5-second epoch at 100 Hz.
func BenchmarkLoops(b *testing.B) {
	const n = 500
	random := rand.New(rand.NewPCG(1, 2))
	src := randomVectors(random, n+20)
	dst := make([]vector, n)
	norms := make([]float64, n)
	singles := make([]Single, n)
	scale := func() { Scale(singles, src[:n], vector{1, 1, 1}, vector{}) }
	scale()
	section := Section{A1: splat(-1.1), A2: splat(0.4), B1: splat(2)}
	bank := &Bank{Edge: [2]Section{section, section}, Band: [4]Section{section, section, section, section}}
	counts := CountFilter{B: [8]vector(src), A: [8]vector{1: splat(0.5)}}
	starts := make([]int32, 150)
	taps := axes(randomVectors(random, 600)...)
	for i := range starts {
		starts[i] = int32(i * 10 / 3)
	}
	thinned := make([]int32, 50+100*150)
	medians := make([]int32, 100*150)
	for i := range thinned {
		thinned[i] = random.Int32()
	}
	for _, loop := range []struct {
		name string
		run  func()
	}{
		{"interpolate", func() { Interpolate(dst, src, 12345, One-One/64) }},
		{"scale", scale},
		{"moments", func() { Accumulate(&Moments{}, src[:n]) }},
		{"peak", func() { Peak(singles) }},
		{"deviations", func() { Deviations(norms, 1) }},
		{"lengths", func() { Lengths(norms, singles) }},
		{"filter", func() { Filter(bank, singles, norms) }},
		{"polyphase", func() { Polyphase(dst, src, starts, taps, 4, 0.1, src[0]) }},
		{"counts", func() { Counts(dst, src[:150], &counts) }},
		{"medians of 100 epochs", func() { Medians(medians, thinned, 51) }},
	} {
		b.Run(loop.name, func(b *testing.B) {
			for b.Loop() {
				loop.run()
			}
		})
	}
}
