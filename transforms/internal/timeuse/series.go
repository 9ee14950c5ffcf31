package timeuse

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/average"
	"github.com/actibeam/actibeam/transforms/internal/pattern"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// flags holds the facts about an epoch that are true or false.
type flags uint8

const (
	// unworn is an epoch that was not worn, so that its values are imputed.
	unworn flags = 1 << iota
	// inPeriod lies between a night's onset and wake.
	inPeriod
	// asleep is sleep in a period, and sleepUnknown the time there that cannot show sleep or waking.
	asleep
	sleepUnknown
	// inactive is sustained inactivity, by day too.
	inactive
	napping
	flagCount = iota
)

// series is an unbroken stretch of a wear's epochs, each with its class.
type series struct {
	startS, epochS int64
	// enmoMg is imputed, and so are values, which are of the cut-points' metric. Unknown is NaN.
	enmoMg, values []float64
	flags          []flags
	levels         []level
	classes        []class
}

// indices returns the epochs that lie mostly within an interval. An epoch
// that a border cuts in half goes with the later side.
func (s *series) indices(over schema.Interval) pattern.Range {
	index := func(timeS int64) int {
		return int(min(max((timeS-s.startS+(s.epochS-1)/2)/s.epochS, 0), int64(len(s.flags))))
	}
	from := index(over.StartS)
	return pattern.Range{From: from, To: max(index(over.EndS), from)}
}

func (s *series) timeS(index int) int64 { return s.startS + int64(index)*s.epochS }

func (s *series) minutes(epochs int) float64 {
	return float64(int64(epochs)*s.epochS) / timeline.MinuteS
}

// mark sets a flag in the epochs that start within some intervals.
func (s *series) mark(flag flags, intervals ...schema.Interval) {
	for _, over := range intervals {
		over.StartS = schema.Ceil(over.StartS, s.epochS)
		over.EndS = schema.Ceil(over.EndS, s.epochS)
		r := s.indices(over)
		for i := r.From; i < r.To; i++ {
			s.flags[i] |= flag
		}
	}
}

// load reads a stretch of the wear, and marks its wear, sleep and naps.
func (a *analyser) load(over schema.Interval) *series {
	steps := a.t.Steps
	over = steps.Align(over)
	s := &series{startS: over.StartS, epochS: steps.EpochS()}
	s.enmoMg = a.t.Imputed(nil, schema.ENMO, over)
	s.values = s.enmoMg
	if a.metric != schema.ENMO {
		s.values = a.t.Imputed(nil, a.metric, over)
	}
	s.flags = make([]flags, len(s.values))
	for _, span := range steps.Spans() {
		if span.State != schema.Worn {
			s.mark(unworn, span.Interval)
		}
	}
	for _, period := range a.sleep.Periods {
		s.mark(inPeriod, period.Interval)
		s.mark(asleep, period.Asleep...)
		s.mark(sleepUnknown, period.Unworn...)
	}
	s.mark(inactive, a.sleep.Inactive.Value...)
	for _, n := range a.naps {
		s.mark(napping, n.Interval)
	}
	return s
}

// inMinutes averages the series over each minute of the clock. A minute has a flag if most of its epochs do.
func (s *series) inMinutes() *series {
	long := &series{startS: schema.Floor(s.startS, timeline.MinuteS), epochS: timeline.MinuteS}
	n := int(schema.Ceil(s.timeS(len(s.flags)-1)+1-long.startS, timeline.MinuteS) / timeline.MinuteS)
	long.enmoMg = make([]float64, n)
	long.values = make([]float64, n)
	long.flags = make([]flags, n)
	from := 0
	for i := range n {
		to := min(int(schema.Ceil(long.timeS(i+1)-s.startS, s.epochS)/s.epochS), len(s.flags))
		long.enmoMg[i] = tidy(average.OfKnown(s.enmoMg[from:to]))
		long.values[i] = tidy(average.OfKnown(s.values[from:to]))
		long.flags[i] = commonFlags(s.flags[from:to])
		from = to
	}
	return long
}

// tidy puts a mean that equals a threshold on it, whatever the error of summing.
func tidy(mean float64) float64 { return math.Round(mean*1e9) / 1e9 }

// commonFlags returns the flags that more than half of the epochs have.
func commonFlags(epochs []flags) flags {
	inAll := ^flags(0)
	var inSome flags
	for _, f := range epochs {
		inAll &= f
		inSome |= f
	}
	common := inAll & inSome
	for bit := range flagCount {
		flag := flags(1) << bit
		if inSome&^inAll&flag == 0 {
			continue
		}
		count := 0
		for _, f := range epochs {
			if f&flag != 0 {
				count++
			}
		}
		if 2*count > len(epochs) {
			common |= flag
		}
	}
	return common
}

// classify gives each epoch its level and class. Bouts are sought over the whole
// series, so that the end of a day does not cut one short.
func (s *series) classify(scheme *scheme, finder *pattern.BoutFinder) {
	s.levels = make([]level, len(s.flags))
	s.classes = make([]class, len(s.flags))
	for i, f := range s.flags {
		s.levels[i] = scheme.level(s.values[i])
		switch {
		case f&inPeriod == 0:
			s.classes[i] = unbouted + class(s.levels[i])
		case f&asleep != 0:
			s.classes[i] = sleepClass
		case f&sleepUnknown != 0:
			s.classes[i] = nightUnwornClass
		default:
			s.classes[i] = nightWaking + class(s.levels[i])
		}
	}
	qualifies := make([]bool, len(s.classes))
	for i, p := range scheme.passes {
		s.findBouts(p, firstBout+class(i), qualifies, finder)
	}
	for i, f := range s.flags {
		if f&(napping|inPeriod) == napping {
			s.classes[i] = napClass
		}
	}
}

// findBouts makes one pass. An epoch qualifies if it has the pass's behaviour and lies in no
// bout yet. The waking epochs of a bout take its class, breaks included, whatever class they had.
func (s *series) findBouts(p pass, bout class, qualifies []bool, finder *pattern.BoutFinder) {
	var wanted [math.MaxUint8 + 1]bool
	for l, b := range behaviourOf {
		wanted[unbouted+class(l)] = b == p.behaviour
	}
	for i, c := range s.classes {
		qualifies[i] = wanted[c]
	}
	rule := pattern.BoutRule{Minutes: float64(p.minutes), Fraction: p.fraction, EpochS: s.epochS}
	for _, found := range finder.Find(qualifies, rule) {
		for i := found.From; i < found.To; i++ {
			if !s.classes[i].inPeriod() {
				s.classes[i] = bout
			}
		}
	}
}

// runEnd returns the index after the run of equal elements that starts at from.
func runEnd[T comparable](elements []T, from int) int {
	to := from + 1
	for to < len(elements) && elements[to] == elements[from] {
		to++
	}
	return to
}
