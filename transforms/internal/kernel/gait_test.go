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
		var gotSpread, wantSpread Spread
		gotSpread.Set(want[:1+n])
		spreadPlain(&wantSpread, want[:1+n])
		if gotSpread != wantSpread {
			t.Fatalf("spread of %d: got %v, want %v", 1+n, gotSpread, wantSpread)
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

func TestSpreadOfFourSamplesWorkedByHand(t *testing.T) {
	var got Spread
	got.Set([]Measured{{1, 1, 1, 9}, {2, 1, 0, 9}, {4, 3, 1, 9}, {1, 2, 3, 9}})
	// The differences from the first are (1, 0, −1), (3, 2, 0) and (0, 1, 2).
	// The second differences are (1, 2, 2) and (−5, −3, 1).
	want := Spread{
		Sum:      Measured{X: 4, Y: 3, Z: 1},
		Squares:  Measured{X: 10, Y: 5, Z: 5},
		Products: Measured{X: 6, Y: 2, Z: -1},
		Bends:    Measured{X: 26, Y: 13, Z: 5},
	}
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
