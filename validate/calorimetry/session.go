package calorimetry

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/actibeam/actibeam/schema"
)

const (
	// mostLMin is above any human's uptake or output of gas.
	mostLMin = 9.0
	// longestPause is the longest gap between the breaths of one trial.
	longestPause = 3 * time.Minute
	mjPerKcal    = 0.004184
)

// WeirMJ is the energy that goes with the given litres of gas (Weir 1949).
func WeirMJ(o2L, co2L float64) float64 { return weirKcal(o2L, co2L) * mjPerKcal }

func weirKcal(o2L, co2L float64) float64 { return 3.94*o2L + 1.106*co2L }

func mjDay(kcalMin float64) float64 { return kcalMin * mjPerKcal * 1440 }

// Session is one person's breaths, checked and divided into trials.
type Session struct {
	trials []trial
	// Dropped counts the breaths left out because a gas was not positive, or impossibly high.
	Dropped int
}

// trial is an unbroken run of one activity in one visit.
type trial struct {
	visit, activity string
	// rest is true for a resting test, and isBreak for a trial that is called rest but is not one.
	rest, isBreak bool
	breaths       []breath
}

type breath struct {
	at        time.Time
	vo2, vco2 float64
}

func (b breath) kcalMin() float64 { return weirKcal(b.vo2, b.vco2) }

func (t trial) start() time.Time { return t.breaths[0].at }
func (t trial) end() time.Time   { return t.breaths[len(t.breaths)-1].at }

func (t trial) length() time.Duration { return t.end().Sub(t.start()) }

// lasts reports whether the trial is so many minutes long, but for the slack of its first and last breaths.
func (t trial) lasts(minutes float64) bool { return (t.length() + slack).Minutes() >= minutes }

// Read checks breaths and divides them into trials. A time with no offset is
// read on the wall clock of zone, and a visit with no name is named by its
// date. An error gives the likely cause in the user's terms.
func Read(params Params, breaths []schema.Breath, zone *time.Location) (Session, error) {
	breaths = slices.Clone(breaths)
	for i := range breaths {
		b := &breaths[i]
		at := b.Time.In(zone)
		b.Time = schema.Stamp{Ns: at.UnixNano(), Absolute: true}
		b.Activity = strings.TrimSpace(b.Activity)
		b.Visit = cmp.Or(strings.TrimSpace(b.Visit), at.Format(time.DateOnly))
	}
	slices.SortFunc(breaths, func(a, b schema.Breath) int {
		return cmp.Or(
			cmp.Compare(a.Time.Ns, b.Time.Ns),
			cmp.Compare(a.Visit, b.Visit),
			cmp.Compare(a.Activity, b.Activity),
			cmp.Compare(a.VO2LMin, b.VO2LMin),
			cmp.Compare(a.VCO2LMin, b.VCO2LMin),
		)
	})
	if err := checkVisits(breaths); err != nil {
		return Session{}, err
	}
	var s Session
	for _, b := range breaths {
		if min(b.VO2LMin, b.VCO2LMin) > 0 && max(b.VO2LMin, b.VCO2LMin) <= mostLMin {
			s.add(params, b, breath{b.Time.In(zone), b.VO2LMin, b.VCO2LMin})
		} else {
			s.Dropped++
		}
	}
	if len(s.trials) == 0 {
		return Session{}, errors.New("no breath has both gases above zero")
	}
	s.markBreaks(params)
	return s, nil
}

func (s *Session) add(params Params, row schema.Breath, b breath) {
	if n := len(s.trials); n > 0 {
		last := &s.trials[n-1]
		if last.visit == row.Visit && strings.EqualFold(last.activity, row.Activity) &&
			b.at.Sub(last.end()) <= longestPause {
			last.breaths = append(last.breaths, b)
			return
		}
	}
	s.trials = append(s.trials, trial{
		visit:    row.Visit,
		activity: row.Activity,
		rest:     params.isRest(row.Activity),
		breaths:  []breath{b},
	})
}

// sameName compares the letters of two names, or the whole of one that has none, such as a code.
func sameName(a, b string) bool {
	letters := func(name string) string {
		return cmp.Or(strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) {
				return unicode.ToLower(r)
			}
			return -1
		}, name), name)
	}
	return letters(a) == letters(b)
}

// usualGapS is the median time between the breaths of a trial, or 0 if none has two.
func (s Session) usualGapS() float64 {
	var gaps []float64
	for _, t := range s.trials {
		for i, b := range t.breaths[1:] {
			gaps = append(gaps, b.at.Sub(t.breaths[i].at).Seconds())
		}
	}
	if len(gaps) == 0 {
		return 0
	}
	return median(gaps)
}

// median sorts its argument, which must not be empty.
func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}

// RestOnly reports whether breaths hold resting tests and no other named
// activity, as in a study of doubly labelled water.
func RestOnly(params Params, breaths []schema.Breath) bool {
	rest := false
	for i, b := range breaths {
		if name := strings.TrimSpace(b.Activity); name != "" && (i == 0 || b.Activity != breaths[i-1].Activity) {
			rest = params.isRest(name)
			if !rest {
				return false
			}
		}
	}
	return rest
}

func (p Params) isRest(activity string) bool {
	return slices.ContainsFunc(p.RestActivities, func(name string) bool { return sameName(name, activity) })
}

// visits lists the visits in order of time.
func (s Session) visits() []string {
	var visits []string
	for _, t := range s.trials {
		if !slices.Contains(visits, t.visit) {
			visits = append(visits, t.visit)
		}
	}
	return visits
}
