package cutpoint

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/validate/agreement"
)

// set holds the edge at which each band starts. Beyond sedentary, 0 means not found.
type set [bandCount]int

// limits is a band of the target, with the reference band at which it ends.
// That is the next one, unless the next one's threshold was not found.
type limits struct {
	band, end    Band
	lower, upper int
}

func (s set) limits(band Band, grid Grid) limits {
	l := limits{band, bandCount, s[band], grid.top()}
	for next := Vigorous; next > band; next-- {
		if s[next] > 0 {
			l.end, l.upper = next, s[next]
		}
	}
	return l
}

func (s set) has(band Band) bool { return band == Sedentary || s[band] > 0 }

// replicate is one run of the selection: on everybody, on a bootstrap draw, or without a fold.
type replicate struct {
	chosen set
	// sums are the weighted sums of its tally over the groups.
	sums  []float64
	tally *tally
}

// tally sums the people of the group in hand. The replicates that have chosen
// alike so far need the same sums, and share one tally.
type tally struct {
	limits limits
	sums   []float64
}

// Under the rule of concordance, sums hold those of 1, x and x², where x is the
// reference's minutes in the band in hand. Then, for each edge, they hold those
// of y, y² and xy, where y is the minutes in the band that starts at that edge.
const sumsPerEdge = 3

func (t *tally) addBand(p Person) {
	l := t.limits
	if t.sums == nil {
		t.sums = make([]float64, sumsPerEdge*(1+l.upper))
	}
	x := p.Reference[l.band] - p.Reference[l.end]
	t.sums[0]++
	t.sums[1] += x
	t.sums[2] += x * x
	beyond := p.Target[l.upper]
	sums := t.sums
	for _, above := range p.Target[:l.upper] {
		y := above - beyond
		if y == 0 {
			break
		}
		sums = sums[sumsPerEdge:]
		edge := (*[sumsPerEdge]float64)(sums)
		edge[0] += y
		edge[1] += y * y
		edge[2] += y * x
	}
}

// chooseBand takes the start with the best concordance, if any is above zero.
// Among equals, as when no epoch lies between them, it takes the nearest to the
// reference's threshold. It leaves an edge for each band below.
func (r *replicate) chooseBand(band Band, o Options) {
	best := 1e-12
	distance := math.Inf(1)
	for edge := int(band); edge < len(r.sums)/sumsPerEdge-1; edge++ {
		x := r.sums
		y := r.sums[sumsPerEdge*(1+edge):]
		concordance := agreement.FromSums(x[0], x[1], y[0], x[2], y[1], y[2]).CCC().Value
		away := math.Abs(o.Grid.value(edge) - o.Reference[band-1])
		if concordance > best || concordance == best && away < distance {
			r.chosen[band] = edge
			best = concordance
			distance = away
		}
	}
}

// Under the rules on offsets, sums hold the number of people, then the sums of
// Person.Reference, and from targetAt those of Person.Target.
const targetAt = 2 + bandCount

func (t *tally) addTotals(p Person) {
	if t.sums == nil {
		t.sums = make([]float64, int(targetAt)+len(p.Target))
	}
	t.sums[0]++
	floats.Add(t.sums[1:targetAt], p.Reference)
	floats.Add(t.sums[targetAt:], p.Target)
}

func (r *replicate) chooseClosest(o Options) {
	people := r.sums[0]
	reference := r.sums[1:targetAt]
	target := r.sums[targetAt:]
	light, moderate, vigorous := o.closest(func(band Band, s span) float64 {
		minutes := target[o.Grid.edge(s.lower)] - target[o.Grid.edge(s.upper)]
		return math.Abs(minutes-(reference[band]-reference[band+1])) / people
	})
	r.chosen = set{0, o.Grid.edge(light), o.Grid.edge(moderate), o.Grid.edge(vigorous)}
}

// resampler deals out bootstrap draws one person at a time. Each person's count
// is binomial in the places that a draw has left, which gives exactly the
// ordinary bootstrap without holding the people.
type resampler struct {
	random *rand.Rand
	people int
	places []int
}

func newResampler(people, draws int, seed uint64) *resampler {
	r := &resampler{rand.New(rand.NewPCG(seed, 0)), people, make([]int, draws)}
	for i := range r.places {
		r.places[i] = people
	}
	return r
}

// next fills counts with the times that the next person occurs in each draw.
func (r *resampler) next(counts []float64) {
	chance := 1 / float64(r.people)
	logMiss := math.Log1p(-chance)
	odds := chance / (1 - chance)
	for draw, places := range r.places {
		count := places
		if r.people > 1 {
			mass := math.Exp(float64(places) * logMiss)
			rest := r.random.Float64() - mass
			for count = 0; rest > 0 && count < places; count++ {
				mass *= odds * float64(places-count) / float64(count+1)
				rest -= mass
			}
		}
		counts[draw] = float64(count)
		r.places[draw] -= count
	}
	r.people--
}
