package timeuse

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/pattern"
	"github.com/actibeam/actibeam/transforms/sleep"
)

// longWakingMin is the least length of a long waking in the night.
const longWakingMin = 5

// total adds up some epochs.
type total struct {
	epochs, unworn, runs int
	// known counts the epochs that have an ENMO, and sumMg adds it up.
	known int
	sumMg float64
}

func (t *total) add(other total) {
	t.epochs += other.epochs
	t.unworn += other.unworn
	t.known += other.known
	t.sumMg += other.sumMg
}

func (t total) meanMg() schema.Float { return schema.Finite(t.sumMg / float64(t.known)) }

func (t total) unwornPct() schema.Float {
	return schema.Finite(100 * float64(t.unworn) / float64(t.epochs))
}

// mostlyWorn reports whether there are epochs, and at least two thirds of them were worn.
func (t total) mostlyWorn() bool { return t.epochs > 0 && 3*t.unworn <= t.epochs }

// tally adds up a day or a segment.
type tally struct {
	classes              []total
	whole, awake, period total
	// awakeLevels counts the waking epochs outside naps by their own level.
	awakeLevels [levels]int
}

func (s *series) tally(r pattern.Range, scheme *scheme) tally {
	t := tally{classes: make([]total, len(scheme.names))}
	for from := r.From; from < r.To; {
		to := runEnd(s.classes[:r.To], from)
		c := s.classes[from]
		t.classes[c].add(s.total(from, to))
		t.classes[c].runs++
		if !c.inPeriod() && c != napClass {
			for _, l := range s.levels[from:to] {
				t.awakeLevels[l]++
			}
		}
		from = to
	}
	for c, sum := range t.classes {
		t.whole.add(sum)
		if class(c).inPeriod() {
			t.period.add(sum)
		} else {
			t.awake.add(sum)
		}
	}
	return t
}

func (s *series) total(from, to int) total {
	sum := total{epochs: to - from}
	for i := from; i < to; i++ {
		sum.unworn += int(s.flags[i] & unworn)
		if value := s.enmoMg[i]; !math.IsNaN(value) {
			sum.known++
			sum.sumMg += value
		}
	}
	return sum
}

// measure describes a day or a segment. If sleep is unknown, it gives only what does not depend on that.
func (a *analyser) measure(p piece, over schema.Interval) (schema.TimeUseMeasures, tally) {
	s := p.main
	r := s.indices(over)
	t := s.tally(r, a.scheme)
	m := schema.TimeUseMeasures{
		LengthMin: schema.Known(s.minutes(r.Len())),
		UnwornPct: t.whole.unwornPct(),
		ENMOMg:    t.whole.meanMg(),
	}
	a.setDistribution(&m, s, r)
	if !a.knowsSleep() {
		return m, t
	}
	m.AwakeMin = schema.Known(s.minutes(t.awake.epochs))
	m.SleepPeriodMin = schema.Known(s.minutes(t.period.epochs))
	m.UnwornAwakePct = t.awake.unwornPct()
	m.UnwornSleepPeriodPct = t.period.unwornPct()
	m.ENMOAwakeMg = t.awake.meanMg()
	m.ENMOAsleepMg = t.period.meanMg()
	m.NapMin = schema.Known(s.minutes(t.classes[napClass].epochs))
	m.Naps = schema.Known(float64(t.classes[napClass].runs))
	takenOff := slices.ContainsFunc(a.sleep.Periods, func(period sleep.Period) bool {
		return period.TakenOff && period.Intersect(over).Seconds() > 0
	})
	m.NightUnwornMin = schema.Known(s.minutes(t.classes[nightUnwornClass].epochs))
	if !takenOff {
		setSleep(&m, s, r, t)
	}
	a.setIntensities(&m, s, t)
	a.setBouts(&m, s, t)
	if a.scheme.givesAll() {
		m.Fragmentation = fragmentation(p.minutes.behaviours(p.minutes.indices(over), a.scheme))
	}
	return m, t
}

func setSleep(m *schema.TimeUseMeasures, s *series, r pattern.Range, t tally) {
	sleepEpochs := t.classes[sleepClass].epochs
	wornEpochs := t.period.epochs - t.classes[nightUnwornClass].epochs
	m.SleepMin = schema.Known(s.minutes(sleepEpochs))
	m.NightWakingMin = schema.Known(s.minutes(wornEpochs - sleepEpochs))
	m.SleepEfficiencyPct = schema.Finite(100 * float64(sleepEpochs) / float64(wornEpochs))
	var longWakings, waking int
	for _, c := range s.classes[r.From:r.To] {
		if !c.isNightWaking() {
			waking = 0
			continue
		}
		if waking++; s.minutes(waking) >= longWakingMin && s.minutes(waking-1) < longWakingMin {
			longWakings++
		}
	}
	m.LongWakings = schema.Known(float64(longWakings))
}

// intensityMinutes is the time at each intensity. One that the cut-points do not bound is unknown.
type intensityMinutes struct {
	sedentary, light, moderate, vigorous, mvpa schema.Float
}

func (sc *scheme) intensityMinutes(s *series, epochs [levels]int) intensityMinutes {
	given := func(epochs int, bounded bool) schema.Float {
		if !bounded {
			return schema.Float{}
		}
		return schema.Known(s.minutes(epochs))
	}
	return intensityMinutes{
		sedentary: given(epochs[sedentary], sc.bounded[sedentary]),
		light:     given(epochs[light], sc.bounded[light]),
		moderate:  given(epochs[moderate], sc.bounded[moderate]),
		vigorous:  given(epochs[vigorous], sc.bounded[vigorous]),
		mvpa:      given(epochs[moderate]+epochs[vigorous], sc.hasMVPA),
	}
}

func (a *analyser) setIntensities(m *schema.TimeUseMeasures, s *series, t tally) {
	own := a.scheme.intensityMinutes(s, t.awakeLevels)
	m.SedentaryMin = own.sedentary
	m.LightMin = own.light
	m.ModerateMin = own.moderate
	m.VigorousMin = own.vigorous
	m.MVPAMin = own.mvpa
	m.UnclassifiedMin = schema.Known(s.minutes(t.awakeLevels[unclassified]))

	var epochs [levels]int
	for l := range epochs {
		epochs[l] = t.classes[unbouted+class(l)].epochs
	}
	left := a.scheme.intensityMinutes(s, epochs)
	m.SedentaryUnboutedMin = left.sedentary
	m.LightUnboutedMin = left.light
	m.ModerateUnboutedMin = left.moderate
	m.VigorousUnboutedMin = left.vigorous
}

// setBouts fills the columns of those classes of bouts that have one. The other columns stay unknown.
func (a *analyser) setBouts(m *schema.TimeUseMeasures, s *series, t tally) {
	for _, column := range []struct {
		class          string
		minutes, count *schema.Float
	}{
		{"sedentary_bouts_30", &m.SedentaryBouts30Min, &m.SedentaryBouts30},
		{"sedentary_bouts_20_30", &m.SedentaryBouts20To30Min, &m.SedentaryBouts20To30},
		{"sedentary_bouts_10_20", &m.SedentaryBouts10To20Min, &m.SedentaryBouts10To20},
		{"light_bouts_10", &m.LightBouts10Min, &m.LightBouts10},
		{"light_bouts_5_10", &m.LightBouts5To10Min, &m.LightBouts5To10},
		{"light_bouts_1_5", &m.LightBouts1To5Min, &m.LightBouts1To5},
		{"mvpa_bouts_10", &m.MVPABouts10Min, &m.MVPABouts10},
		{"mvpa_bouts_5_10", &m.MVPABouts5To10Min, &m.MVPABouts5To10},
		{"mvpa_bouts_1_5", &m.MVPABouts1To5Min, &m.MVPABouts1To5},
	} {
		if c := slices.Index(a.scheme.names, column.class); c >= 0 {
			*column.minutes = schema.Known(s.minutes(t.classes[c].epochs))
			*column.count = schema.Known(float64(t.classes[c].runs))
		}
	}
}

// setDistribution sets the measures that ignore the order of the ENMO values.
func (a *analyser) setDistribution(m *schema.TimeUseMeasures, s *series, r pattern.Range) {
	var whole, awake pattern.Histogram
	a.known = slices.Grow(a.known[:0], r.Len())
	for i := r.From; i < r.To; i++ {
		value := s.enmoMg[i]
		if math.IsNaN(value) {
			continue
		}
		a.known = append(a.known, value)
		whole.Add(value)
		if !s.classes[i].inPeriod() {
			awake.Add(value)
		}
	}
	gradient := whole.Gradient(s.epochS)
	m.Gradient = gradient.Slope
	m.GradientIntercept = gradient.Intercept
	if a.knowsSleep() {
		gradient = awake.Gradient(s.epochS)
		m.GradientAwake = gradient.Slope
		m.GradientAwakeIntercept = gradient.Intercept
	}
	m.MX60Mg = pattern.MX(a.known, s.epochS, 60)
	m.MX30Mg = pattern.MX(a.known, s.epochS, 30)
}
