package cutpoint

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/validate/agreement"
)

var wide = Options{Rule: Concordance, Reference: []float64{45, 100, 430}, Grid: Steps(5, 700), Seed: 7}

// epochs is one simulated person's values at the reference and the target.
type epochs struct{ reference, target []float64 }

func cohort(people int, target func(reference, noise float64) float64) []epochs {
	random := rand.New(rand.NewPCG(3, 4))
	all := make([]epochs, people)
	for i := range all {
		level := 3.5 + 0.4*random.NormFloat64()
		for range 1000 {
			x := math.Exp(level + 1.4*random.NormFloat64())
			all[i].reference = append(all[i].reference, x)
			all[i].target = append(all[i].target, target(x, random.NormFloat64()))
		}
	}
	return all
}

func noisy(x, noise float64) float64 { return 1.1 * x * math.Exp(0.3*noise) }

func above(grid Grid, values []float64) []float64 {
	var h Histogram
	for _, value := range values {
		h = grid.Count(h, value)
	}
	return grid.Above(nil, 1, Pack(h))
}

// search treats the last few people as the validation sample.
func search(o Options, people []epochs, validation int) Outcome {
	s := NewSearch(o, len(people)-validation, validation > 0)
	for !s.Done() {
		for i, p := range people {
			s.Add(Person{above(o.Reference, p.reference), above(o.Grid, p.target), i >= len(people)-validation})
		}
		s.EndPass()
	}
	return s.Outcome()
}

func (o Outcome) values() [3]float64 {
	return [3]float64{o.Thresholds[0].Value, o.Thresholds[1].Value, o.Thresholds[2].Value}
}

func count(values []float64, lower, upper float64) (n float64) {
	for _, value := range values {
		if value >= lower && value < upper {
			n++
		}
	}
	return n
}

// bruteForce selects from the epochs themselves, with no histogram or running sum.
func bruteForce(people []epochs) (set [3]float64) {
	upper, referenceUpper := math.Inf(1), math.Inf(1)
	for band := 2; band >= 0; band-- {
		best := 0.0
		for _, lower := range wide.Grid {
			var m agreement.Moments
			for _, p := range people {
				m.Add(count(p.reference, wide.Reference[band], referenceUpper), count(p.target, lower, upper))
			}
			if c := m.CCC().Value; c > best+1e-12 {
				best, set[band] = c, lower
			}
		}
		upper, referenceUpper = set[band], wide.Reference[band]
	}
	return set
}

func TestSelectionDrawsAndFoldsEqualBruteForce(t *testing.T) {
	people, o := cohort(12, noisy), wide
	o.Draws, o.Folds = 5, 3
	got := search(o, people, 0)
	if want := bruteForce(people); got.values() != want {
		t.Errorf("selected %v, want %v", got.values(), want)
	}

	draws := make([][]epochs, o.Draws)
	counts := make([]float64, o.Draws)
	dealer := newResampler(len(people), o.Draws, o.Seed)
	for _, p := range people {
		dealer.next(counts)
		for i, n := range counts {
			draws[i] = append(draws[i], slices.Repeat([]epochs{p}, int(n))...)
		}
	}
	var lights []float64
	for _, draw := range draws {
		lights = append(lights, bruteForce(draw)[0])
	}
	if want := agreement.Expanded95(lights, len(people)); got.Thresholds[0].Interval != want {
		t.Errorf("light interval %v, want %v", got.Thresholds[0].Interval, want)
	}

	var heldOut agreement.Moments
	for fold := range o.Folds {
		var rest []epochs
		for i, p := range people {
			if i%o.Folds != fold {
				rest = append(rest, p)
			}
		}
		set := bruteForce(rest)
		for i := fold; i < len(people); i += o.Folds {
			heldOut.Add(count(people[i].reference, 45, 100), count(people[i].target, set[0], set[1]))
		}
	}
	testkit.Near(t, "held-out concordance", got.Validated[Light].Row().Concordance.Value, heldOut.CCC().Value, 1e-12)
}

func TestValidationSampleOnlyJudges(t *testing.T) {
	people, o := cohort(12, noisy), wide
	o.Folds = 3
	got, want := search(o, people, 4), bruteForce(people[:8])
	if got.values() != want || got.Folds != 0 || got.Tried[0].Minutes.N != 8 {
		t.Fatalf("selected %v with %d folds, want %v", got.values(), got.Folds, want)
	}
	var mape float64
	for _, p := range people[8:] {
		mape += 25 * math.Abs(count(p.target, want[1], want[2])/count(p.reference, 100, 430)-1)
	}
	testkit.Near(t, "MAPE", got.Validated[Moderate].Row().MAPE.Value, mape, 1e-9)
}

func TestResamplerIsMultinomial(t *testing.T) {
	const people, draws = 5, 20_000
	dealer := newResampler(people, draws, 1)
	counts := make([]float64, draws)
	totals := make([]float64, draws)
	for range people {
		dealer.next(counts)
		sample := agreement.SampleOf(counts)
		testkit.Near(t, "mean", sample.Centre, 1, 0.03)
		testkit.Near(t, "SD", sample.SD().Value, math.Sqrt(0.8), 0.03)
		for i, n := range counts {
			totals[i] += n
		}
	}
	if slices.Min(totals) != people || slices.Max(totals) != people {
		t.Error("a draw does not have as many people as the sample")
	}
}

func TestPapersRuleTriesTheBandsOfItsTable(t *testing.T) {
	o := Options{Rule: Migueles2019, Reference: wide.Reference, Offsets: []float64{0, 5, 10}, TieMin: 0.5, Draws: 20}
	o.Grid = Offsets(o.Reference, o.Offsets)
	got := search(o, cohort(10, func(x, _ float64) float64 { return x + 5 + 5*min(1, max(0, x-60)) }), 0)
	selected := slices.DeleteFunc(slices.Clone(got.Tried), func(a Agreement) bool { return !a.Selected })
	if got.values() != [3]float64{50, 110, 440} || len(got.Tried) != 24 || len(selected) != 4 {
		t.Errorf("selected %v, and %d of %d bands", got.values(), len(selected), len(got.Tried))
	}
}

func TestBestBeyondTheGridIsOnItsEdge(t *testing.T) {
	got := search(wide, cohort(10, func(x, _ float64) float64 { return 2 * x }), 0)
	if light, vigorous := got.Thresholds[0], got.Thresholds[2]; light.OnEdge || !vigorous.OnEdge ||
		vigorous.Value != 700 {
		t.Errorf("got %+v", got.Thresholds)
	}
}

func TestNoVigorousActivityLeavesThatThresholdAloneUnknown(t *testing.T) {
	people := cohort(10, func(x, _ float64) float64 { return 2 * min(x, 300) })
	for _, p := range people {
		for i, x := range p.reference {
			p.reference[i] = min(x, 300)
		}
	}
	if got := search(wide, people, 0).values(); got[0] != 90 || got[1] != 200 || !math.IsNaN(got[2]) {
		t.Errorf("got %v", got)
	}
}

func TestAValueOnAThresholdIsInTheBandAbove(t *testing.T) {
	got := above(Grid{45, 100, 430}, []float64{0, 44.9, 45, 100, 430, 9000})
	if !slices.Equal(got, []float64{6, 4, 3, 2, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestOffsetsAreOnEdgeWhenTheBestLiesBeyondThem(t *testing.T) {
	o := Options{Rule: Migueles2019, Reference: wide.Reference, Offsets: []float64{0, 5, 10}, TieMin: 0.5}
	o.Grid = Offsets(o.Reference, o.Offsets)
	for name, c := range map[string]struct {
		gain, shift float64
		want        [3]bool
	}{
		"equal wrists, at the first offset": {1, 0, [3]bool{}},
		"exactly the last offset":           {1, 10, [3]bool{}},
		"49.5, 110 and 473":                 {1.1, 0, [3]bool{false, false, true}},
		"all far above":                     {1.5, 0, [3]bool{true, true, true}},
		"all below":                         {0.9, 0, [3]bool{true, true, true}},
	} {
		people := cohort(20, func(x, _ float64) float64 { return c.gain*x + c.shift })
		for i, threshold := range search(o, people, 0).Thresholds {
			if threshold.OnEdge != c.want[i] {
				t.Errorf("%s: %s is %+v", name, Band(i+1), threshold)
			}
		}
	}
}

// A bootstrap of the groups must be as wide as one of the people.
func TestALargeCohortIsResampledInGroups(t *testing.T) {
	o := wide
	o.Grid, o.Draws, o.Folds = Steps(0.5, 800), 200, 10
	var people []Person
	for _, p := range cohort(mostSingly, func(x, noise float64) float64 { return noisy(x, 3*noise) }) {
		people = append(people, Person{Reference: above(o.Reference, p.reference), Target: above(o.Grid, p.target)})
	}
	run := func(people []Person) (Outcome, int) {
		s := NewSearch(o, len(people), false)
		for ; !s.Done(); s.EndPass() {
			for group := range s.Groups() {
				for place := group; place < len(people); place += s.Groups() {
					s.AddAt(place, people[place])
				}
			}
		}
		return s.Outcome(), s.Groups()
	}
	singly, _ := run(people)
	// Two more people hardly change the cohort, but put it over the limit.
	grouped, groups := run(append(people, people[:2]...))
	if groups != groupsWanted || grouped.Validated[0].Minutes.N != mostSingly+2 {
		t.Fatalf("got %d groups and %+v", groups, grouped.Validated[0])
	}
	for i, want := range singly.Thresholds {
		got := grouped.Thresholds[i]
		width := func(t Threshold) float64 { return t.Interval.Upper().Value - t.Interval.Lower().Value }
		testkit.Near(t, "threshold", got.Value, want.Value, 0.5)
		testkit.Near(t, "width of the interval", width(got), width(want), 0.3*width(want)+0.5)
	}
}

// The values are those of t.test in R 4.2.2.
func TestBandsHaveThePValuesOfBothTTests(t *testing.T) {
	row := Agreement{Minutes: agreement.Of([]float64{30, 42, 55, 61, 80}, []float64{33, 41, 62, 70, 84})}.Row()
	testkit.NearRelative(t, "paired", row.PairedP.Value, 0.0628076110007, 1e-9)
	testkit.NearRelative(t, "Welch", row.TwoSampleP.Value, 0.736818947297, 1e-9)
}

func TestAnEdgeIsFoundOnAnyGrid(t *testing.T) {
	for _, grid := range []Grid{Steps(0.01, 25), Steps(2, 5000), Offsets(wide.Reference, []float64{0, 5, 10})} {
		for i, threshold := range grid {
			if below := math.Nextafter(threshold, 0); grid.edge(below) != i || grid.edge(threshold) != i+1 {
				t.Fatalf("%g is at edge %d, and %g at %d", below, grid.edge(below), threshold, grid.edge(threshold))
			}
		}
		if grid.edge(-1) != 0 || grid.edge(math.Inf(-1)) != 0 || grid.edge(1e30) != len(grid) {
			t.Errorf("the ends of the grid from %g are wrong", grid[0])
		}
	}
}

func TestLargeCountsSurvivePacking(t *testing.T) {
	h := Histogram{127, 128, 0, 1 << 31}
	if got := Pack(h).Plus(Pack(h[:2])).Unpack(nil); !slices.Equal(got, Histogram{254, 256, 0, 1 << 31}) {
		t.Errorf("got %v", got)
	}
	want := []float64{1<<31 + 255, 1<<31 + 128, 1 << 31, 1 << 31, 0}
	if got := Grid(wide.Reference).Above(nil, 1, Pack(h)); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
