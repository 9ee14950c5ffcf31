package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/actibeam/actibeam/internal/testkit"
)

func randomVectors(random *rand.Rand, n int) []vector {
	vectors := make([]vector, n)
	for i := range vectors {
		vectors[i] = vector{random.NormFloat64(), random.NormFloat64(), 3 * random.NormFloat64(), random.Float64()}
	}
	return vectors
}

func splat(x float64) vector { return vector{x, x, x, x} }

// axes drops the fourth element, which not every loop works on.
func axes(vectors ...vector) (flat []float64) {
	for _, v := range vectors {
		flat = append(flat, v[:3]...)
	}
	return flat
}

// everyLoop runs each loop on n samples drawn from seed.
func everyLoop(seed uint64, n int) map[string][]float64 {
	random := rand.New(rand.NewPCG(seed, 0))
	src := randomVectors(random, 2*n+20)
	dst := make([]vector, n)
	results := map[string][]float64{}

	Interpolate(dst, src, random.Uint64N(One), One/2+random.Uint64N(One))
	results["interpolate"] = axes(dst...)
	Interpolate(dst, src, random.Uint64N(One), One-One/16+random.Uint64N(One/8))
	results["interpolate near the rate"] = axes(dst...)
	singles := make([]Single, n)
	Scale(singles, src[:n], vector{0.9, 1, 1.1}, vector{0.1, -0.2, 0.3})
	for _, v := range singles {
		results["scale"] = append(results["scale"], float64(v[0]), float64(v[1]), float64(v[2]), float64(v[3]))
	}
	results["peak"] = []float64{float64(Peak(singles))}
	x := make([]int32, n/3)
	y := make([]int32, n/3)
	z := make([]int32, n/3)
	Separate(x, y, z, singles, 3, 1<<22)
	for _, whole := range slices.Concat(x, y, z) {
		results["separate"] = append(results["separate"], float64(whole))
	}
	var m Moments
	Accumulate(&m, src[:n])
	results["moments"] = axes(m.Sum, m.Squares, m.Min, m.Max)

	section := Section{A1: splat(-1.1), A2: splat(0.4), B1: vector{2, 2, 2, -2}, W1: src[0], W2: src[1]}
	bank := Bank{
		Edge: [2]Section{section, section}, Band: [4]Section{section, section, section, section}, Gravity: splat(90),
	}
	bank.Edge[1].A2[3], bank.Band[2].A1 = 0.7, splat(0.3)
	norms := make([]float64, n)
	for range 2 {
		f := Filter(&bank, singles, norms)
		results["filter"] = append(results["filter"], f.Low, f.High, f.Band)
	}
	signed, absolute := Deviations(norms, 1.5)
	results["norms"] = norms
	results["deviations"] = []float64{signed, absolute}
	sums := make([]vector, 6)
	Polyphase(sums, src, []int32{0, 3, 9}, axes(src[:8]...), 8, 0.3, src[9])
	results["polyphase"] = axes(sums...)
	Polyphase(sums, src, []int32{0, 3, 6, 10, 13, 16}, axes(src[:8]...), 4, 0.3, src[9])
	results["polyphase of four taps"] = axes(sums...)

	f := CountFilter{Memory: 150}
	for k := range f.B {
		f.B[k] = splat(random.NormFloat64() / 75)
		f.A[k] = splat(random.NormFloat64() / 20)
	}
	Counts(dst, src[:n], &f)
	results["counts"] = append(axes(dst[:n/3]...), axes(f.State[:]...)...)
	return results
}

func TestChosenLoopsEqualPlainGoButForRounding(t *testing.T) {
	chosen := active
	t.Cleanup(func() { active = chosen })
	for version, loops := range available[1:] {
		for n := 0; n < 700; n += 1 + n/200*20 {
			active = loops
			got := everyLoop(uint64(n), n)
			active = plain
			if diff := cmp.Diff(everyLoop(uint64(n), n), got, cmpopts.EquateApprox(1e-13, 1e-13)); diff != "" {
				t.Fatalf("version %d, %d samples (-plain +chosen):\n%s", version+1, n, diff)
			}
		}
	}
}

func TestMediansEqualThoseOfSortedWindows(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, loops := range available {
		for _, size := range []struct{ width, samples int }{
			{1, 2000}, {5, 2000}, {63, 2000}, {75, 2000}, {51, 2000}, {51, 1087}, {51, 1088}, {51, 1089},
		} {
			width := size.width
			src := make([]int32, size.samples)
			for i := range src {
				src[i] = int32(math.Round(8*math.Sin(float64(i)/90) + 4*random.NormFloat64())) // many ties
				if size.samples < 2000 {
					src[i] = int32(random.Uint32())
				}
			}
			src[100] = math.MaxInt32
			src[900] = math.MinInt32
			src[901] = math.MaxInt32
			dst := make([]int32, len(src)-width+1)
			loops.medians(dst, src, width)
			for i, got := range dst {
				if want := slices.Sorted(slices.Values(src[i : i+width]))[width/2]; got != want {
					t.Fatalf("width %d, window %d: got %d, want %d", width, i, got, want)
				}
			}
		}
	}
}

func TestElevationsMatchTheStandardLibrary(t *testing.T) {
	var x, y, z []int32
	for _, v := range append([]vector{{}, {0, 0, 1}, {0, 0, -8}, {1}},
		randomVectors(rand.New(rand.NewPCG(3, 4)), 4092)...) {
		x = append(x, int32(v[0]*1e7))
		y = append(y, int32(v[1]*1e7))
		z = append(z, int32(v[2]*1e7))
	}
	for _, loops := range available {
		got := make([]float32, len(x))
		loops.elevations(got, x, y, z)
		for i := range got {
			want := math.Atan2(float64(z[i]), math.Hypot(float64(x[i]), float64(y[i]))) * 180 / math.Pi
			testkit.Near(t, "angle", float64(got[i]), want, 1e-4)
		}
	}
}
