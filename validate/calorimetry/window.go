package calorimetry

import (
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
)

// Intensity is one of van Loo's three classes.
type Intensity int8

// The intensities, in rising order.
const (
	NonMVPA Intensity = iota
	Moderate
	Vigorous
)

const intensities = 3

// String is the intensity's name in tables.
func (i Intensity) String() string { return [...]string{"non_mvpa", "moderate", "vigorous"}[i] }

// The two kinds of MET, which index arrays.
const (
	measuredBasis = iota
	predictedBasis
	bases
)

var basisNames = [bases]string{"measured", "predicted"}

// windowMetrics are the metrics whose epochs can be averaged and compared with a threshold in mg.
var windowMetrics = [...]schema.Metric{schema.ENMO, schema.ENMOa, schema.LFENMO, schema.MAD, schema.BFEN, schema.HPFVM}

// movementMetric is the place in windowMetrics of the metric by which a recording is checked
// against the breaths: the first that it has, or else ENMO.
func movementMetric(series *schema.Series) int {
	return max(0, slices.IndexFunc(windowMetrics[:], series.Has))
}

// gasWindow is the mean of the breaths in one window of the clock.
type gasWindow struct {
	startS          int64
	visit, activity string
	breaths         int
	vo2, vco2       float64
	met             [bases]schema.Float
}

func (w gasWindow) kcalMin() float64 { return weirKcal(w.vo2, w.vco2) }

// windows averages breaths over windows that start on multiples of windowS, as
// epochs do. A window that two trials share belongs to neither. Breaths with no
// activity are taken for pauses, unless none has an activity.
func (s Session) windows(windowS int64, rests []schema.CalorimetryRest) []gasWindow {
	var all []gasWindow
	trialsIn := map[int64]int{}
	for _, t := range s.trials {
		rest := rests[slices.IndexFunc(rests, func(r schema.CalorimetryRest) bool { return r.Session == t.visit })]
		for _, w := range t.windows(windowS) {
			for basis, one := range [bases]schema.Float{rest.MeasuredKcalMin, rest.PredictedKcalMin} {
				if one.Valid {
					w.met[basis] = schema.Finite(w.kcalMin() / one.Value)
				}
			}
			all = append(all, w)
			trialsIn[w.startS]++
		}
	}
	named := slices.ContainsFunc(s.trials, func(t trial) bool { return t.activity != "" })
	return slices.DeleteFunc(all, func(w gasWindow) bool { return trialsIn[w.startS] > 1 || named && w.activity == "" })
}

func (t trial) windows(windowS int64) []gasWindow {
	var all []gasWindow
	for _, b := range t.breaths {
		startS := schema.Floor(b.at.Unix(), windowS)
		if len(all) == 0 || all[len(all)-1].startS != startS {
			all = append(all, gasWindow{startS: startS, visit: t.visit, activity: t.activity})
		}
		w := &all[len(all)-1]
		w.breaths++
		w.vo2 += (b.vo2 - w.vo2) / float64(w.breaths)
		w.vco2 += (b.vco2 - w.vco2) / float64(w.breaths)
	}
	return all
}

// intensity classifies METs. Division may leave a value that is exactly on a limit a rounding below it.
func (p Params) intensity(basis int, met schema.Float) schema.Null[Intensity] {
	switch value := met.Value + 1e-9; {
	case !met.Valid:
		return schema.Null[Intensity]{}
	case value >= p.VigorousMET:
		return schema.Known(Vigorous)
	case value >= [bases]float64{p.MeasuredModerateMET, p.PredictedModerateMET}[basis]:
		return schema.Known(Moderate)
	}
	return schema.Known(NonMVPA)
}

// spellings gives each activity the spelling in which it first came, so that "Run" and "run" are one.
type spellings map[string]string

func (s spellings) of(activity string) string {
	key := strings.ToLower(activity)
	if _, seen := s[key]; !seen {
		s[key] = activity
	}
	return s[key]
}
