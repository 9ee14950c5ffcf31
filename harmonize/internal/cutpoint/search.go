package cutpoint

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/validate/agreement"
)

// MinPeople is the fewest people that a set can be selected on.
const MinPeople = 2

// Person is one participant's minutes per day at or above each edge, as [Grid.Above] gives them.
type Person struct {
	// Reference is on the grid of the three reference thresholds, and Target on the search's grid.
	Reference, Target []float64
	// Validation marks someone who only judges the selected set.
	Validation bool
}

// A bootstrap of single people costs as much for each of them as it has draws.
// So a cohort of more than mostSingly is dealt in turn into about groupsWanted
// groups, and the groups are resampled. People are independent, so the groups
// are too, and the intervals estimate the same thing.
const (
	mostSingly   = 1000
	groupsWanted = 500
)

// Search selects a set of thresholds while people stream past, so that its
// memory does not depend on their number. Until it is [Search.Done], give
// every person to [Search.Add], always in one order, and call [Search.EndPass].
type Search struct {
	options Options
	people  int
	folds   int
	// band is the one whose start is being chosen; at Sedentary the choice is made, and is being judged.
	band Band
	done bool

	// replicates has everybody, then the bootstrap draws, then the folds.
	replicates []replicate
	// weights holds, for each group, the times that it counts in each replicate.
	weights [][]float64
	// tallies hold the people added since the group in hand became group.
	tallies []*tally
	group   int
	seen    int

	tried     [bandCount][]Agreement
	validated []Agreement
	reference [bandCount]agreement.Sample
	// targetAbove is the sum of everybody's Person.Target, under the rules on offsets.
	targetAbove []float64
}

// NewSearch starts a search on a number of people, at least [MinPeople], who are
// not in the validation sample. Without such a sample it validates by folds.
func NewSearch(options Options, people int, hasValidation bool) *Search {
	s := &Search{options: options, people: people, band: Vigorous}
	folds := min(options.Folds, people)
	if !hasValidation && folds > 1 && people-(people+folds-1)/folds >= MinPeople {
		s.folds = folds
	}
	s.replicates = make([]replicate, 1+options.Draws+s.folds)
	groups := people
	if people > mostSingly {
		whole := max(s.folds, 1) // a group must lie within one fold
		groups = min(people, (groupsWanted+whole-1)/whole*whole)
	}
	draws := newResampler(groups, options.Draws, options.Seed)
	for group := range groups {
		weights := slices.Repeat([]float64{1}, len(s.replicates))
		draws.next(weights[1:])
		if s.folds > 0 {
			weights[s.without(group)] = 0
		}
		s.weights = append(s.weights, weights)
	}
	s.beginPass()
	return s
}

// Bytes is the most memory that a search needs.
func (o Options) Bytes() int {
	return (1 + o.Draws + o.Folds) * (2*sumsPerEdge*o.Grid.top() + mostSingly) * 8
}

// Groups is the number of groups that people are dealt into, in turn. A search is
// fastest when [Search.AddAt] is given people of one group one after another.
func (s *Search) Groups() int { return len(s.weights) }

func (s *Search) beginPass() {
	s.seen = 0
	s.group = -1
	s.tallies = nil
	if s.band == Sedentary {
		s.listBands()
		return
	}
	for i := range s.replicates {
		r := &s.replicates[i]
		l := r.chosen.limits(s.band, s.options.Grid)
		at := slices.IndexFunc(s.tallies, func(t *tally) bool { return t.limits == l })
		if at < 0 {
			at = len(s.tallies)
			s.tallies = append(s.tallies, &tally{limits: l})
		}
		r.tally = s.tallies[at]
	}
}

// Done reports whether the search needs no more passes.
func (s *Search) Done() bool { return s.done }

// Add takes the next person. It keeps no reference to their slices.
func (s *Search) Add(p Person) {
	s.AddAt(s.seen, p)
	if !p.Validation {
		s.seen++
	}
}

// AddAt is [Search.Add] for people who come out of order. The place is the
// number of people before this one who are not in the validation sample.
func (s *Search) AddAt(place int, p Person) {
	switch {
	case s.band == Sedentary:
		s.judge(place, p)
	case !p.Validation:
		s.learn(place%s.Groups(), p)
	}
}

// without is the replicate that leaves out the person at a place. People are dealt to the folds in turn.
func (s *Search) without(place int) int { return 1 + s.options.Draws + place%s.folds }

func (s *Search) learn(group int, p Person) {
	if group != s.group {
		s.endGroup()
		s.group = group
	}
	for _, t := range s.tallies {
		if s.options.Rule == Concordance {
			t.addBand(p)
		} else {
			t.addTotals(p)
		}
	}
}

// endGroup moves the tallies into the replicates.
func (s *Search) endGroup() {
	if s.group < 0 {
		return
	}
	for i, weight := range s.weights[s.group] {
		r := &s.replicates[i]
		if r.sums == nil {
			r.sums = make([]float64, len(r.tally.sums))
		}
		if weight > 0 {
			floats.AddScaled(r.sums, weight, r.tally.sums)
		}
	}
	for _, t := range s.tallies {
		clear(t.sums)
	}
}

// EndPass draws the conclusions of a pass over the people.
func (s *Search) EndPass() {
	if s.band == Sedentary {
		s.done = true
		return
	}
	s.endGroup()
	if s.options.Rule == Concordance {
		for i := range s.replicates {
			s.replicates[i].chooseBand(s.band, s.options)
		}
		s.band--
	} else {
		for i := range s.replicates {
			s.replicates[i].chooseClosest(s.options)
		}
		s.targetAbove = s.replicates[0].sums[targetAt:]
		s.band = Sedentary
	}
	for i := range s.replicates {
		s.replicates[i].sums = nil
	}
	s.beginPass()
}

// Threshold is where a selected band starts.
type Threshold struct {
	// Value is NaN if no threshold had a concordance above zero.
	Value    float64
	Interval agreement.Interval
	// OnEdge is true if a better threshold may lie beyond those that were tried.
	OnEdge bool
}

// Outcome is the result of a search.
type Outcome struct {
	// Thresholds are those of light, moderate and vigorous activity.
	Thresholds [3]Threshold
	// Reference holds the reference's minutes in each band.
	Reference        [bandCount]agreement.Sample
	Tried, Validated []Agreement
	// Folds is 0 unless folds were used.
	Folds int
}

// Outcome returns the result of a search that is done.
func (s *Search) Outcome() Outcome {
	outcome := Outcome{Reference: s.reference, Tried: slices.Concat(s.tried[:]...), Folds: s.folds}
	for _, band := range s.validated {
		if band.Minutes.N > 0 {
			outcome.Validated = append(outcome.Validated, band)
		}
	}
	for band := Light; band < bandCount; band++ {
		values := make([]float64, 1+s.options.Draws)
		for i := range values {
			values[i] = math.NaN()
			if s.replicates[i].chosen.has(band) {
				values[i] = s.options.Grid.value(s.replicates[i].chosen[band])
			}
		}
		threshold := Threshold{Value: values[0]}
		if chosen := s.replicates[0].chosen; chosen.has(band) {
			threshold.Interval = agreement.Expanded95(values[1:], s.Groups())
			threshold.OnEdge = s.onEdge(band)
		}
		outcome.Thresholds[band-1] = threshold
	}
	return outcome
}
