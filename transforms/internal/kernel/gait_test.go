package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGaitLoopsAreEqualToTheBit(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	src := make([]Single, 9*Points)
	for i := range src {
		src[i] = Single{float32(random.NormFloat64()), float32(random.NormFloat64()), float32(random.NormFloat64())}
	}
	for n := 1; n <= 9; n++ {
		var got, want [Points]Measured
		GroupSums(got[:], src, n, 0.3)
		groupSumsPlain(want[:], src, n, 0.3)
		if got != want {
			t.Fatalf("sums of %d: got %v, want %v", n, got, want)
		}
		var gotSpectrum, wantSpectrum [Points][2]Complex
		Fourier(&gotSpectrum, &want, &want[n])
		fourierPlain(&wantSpectrum, &want, &want[n], fourierConstants)
		if gotSpectrum != wantSpectrum {
			t.Fatalf("transform: got %v, want %v", gotSpectrum, wantSpectrum)
		}
		weights := make([][Lanes]float32, n)
		for i := range weights {
			copy(weights[i][:],
				slices.Concat(src[i][:3], src[i+1][:3], src[i+2][:3], src[i+3][:3], src[i+4][:3], src[i+5][:1]))
		}
		inputs := weights[0][Lanes-n:]
		gotSums, wantSums := weights[n-1], weights[n-1]
		Layer(&gotSums, weights, inputs)
		layerPlain(&wantSums, weights, inputs)
		if gotSums != wantSums {
			t.Fatalf("layer of %d: got %v, want %v", n, gotSums, wantSums)
		}
		x := make([]float32, Lags-1+7*n)
		for i := range x {
			x[i] = src[i][0]
		}
		var gotLags, wantLags [Lags]float32
		Lagged(&gotLags, x)
		for lag := range wantLags {
			for i := range 7 * n {
				wantLags[lag] += x[i] * x[i+lag]
			}
		}
		var plainLags [Lags]float32
		laggedPlain(&plainLags, x[:7*n])
		if gotLags != wantLags || plainLags != wantLags {
			t.Fatalf("lags of %d: got %v and %v, want %v", 7*n, gotLags, plainLags, wantLags)
		}
	}
}
