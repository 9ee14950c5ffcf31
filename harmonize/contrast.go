package harmonize

import (
	"cmp"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// contrastPortion holds a person's part in the equations, maps and SPM of one contrast.
type contrastPortion struct {
	HasDLW bool
	// Windows and Steps pool the visits. Reason is the first that a visit had for giving no windows.
	Windows agreement.Moments
	Steps   stepCounts
	Reason  string
	EpochS  [2]epochLength

	// Means, Hours and Group are of the first visit that has them. A prediction is
	// made for one visit, and a mean over several would make its error look small.
	Means [allWorn + 1]schema.Null[[2]float64]
	Hours float64
	Group schema.AgeGroup

	// SortedA and SortedB are the sorted days for SPM, or nil.
	SortedA, SortedB []float64
}

// fitted reports whether the person takes part in the table of equations.
func (p *contrastPortion) fitted(params Params) bool {
	return p.Windows.N > 0 && (!p.HasDLW || !params.Regression.WithoutDLW)
}

func (v visits) contrastPortion(params Params, c contrast) *contrastPortion {
	p := &contrastPortion{HasDLW: v.hasDLW()}
	for i := range v {
		at := slices.IndexFunc(v[i].Joins, func(join joinSums) bool { return join.Contrast == c })
		if at >= 0 {
			p.addVisit(params, &v[i], &v[i].Joins[at])
		}
	}
	if p.Windows.N == 0 && p.Reason == "" {
		return nil
	}
	if !c.betweenMakes() && (!v.validation() || !params.Comparability.WithoutValidation) {
		if a, b := v.pair(signal{c.A, c.Metric}, signal{c.B, c.Metric}, nil); a != nil {
			p.SortedA = a.Sorted
			p.SortedB = b.Sorted
		}
	}
	return p
}

func (p *contrastPortion) addVisit(params Params, visit *Sums, join *joinSums) {
	p.Reason = cmp.Or(p.Reason, join.Reason)
	if join.Windows.N == 0 {
		return
	}
	if p.Windows.N == 0 {
		p.Windows = join.Windows
		p.Means[allWorn] = schema.Known([2]float64{join.Windows.MeanX, join.Windows.MeanY})
		p.Hours = join.Windows.N * params.Window.hours()
		p.Group = params.Search.groupOf(visit.Body.AgeYears)
	} else {
		p.Windows.Merge(join.Windows)
	}
	for i, length := range join.EpochS {
		p.EpochS[i] = p.EpochS[i].and(length)
	}
	switch {
	case join.Steps == nil:
	case p.Steps.EpochS == 0:
		p.Steps = *join.Steps
	case p.Steps.EpochS == join.Steps.EpochS:
		p.Steps.A = p.Steps.A.Plus(join.Steps.A)
		p.Steps.B = p.Steps.B.Plus(join.Steps.B)
	}
	c := join.Contrast
	a, b, shared := visit.pair(signal{c.A, c.Metric}, signal{c.B, c.Metric})
	if !shared || c.betweenMakes() {
		return
	}
	for period := range periodCount {
		if !p.Means[period].Valid && a.Means[period].Valid && b.Means[period].Valid {
			p.Means[period] = schema.Known([2]float64{a.Means[period].Value, b.Means[period].Value})
		}
	}
}

// contrastWorker fits a contrast's equations and maps, and tests its sorted days.
// All that needs one pass. Further passes judge the fits on people left out of them.
type contrastWorker struct {
	params   Params
	contrast contrast

	regressions regressions
	pools       mapPools
	sorted      sortedDays

	// lines holds the equation in each direction, once the first pass has ended.
	lines []fittedLine
	// trials holds the directions that can be judged.
	trials []*trial
	// place counts the people of the equations that this pass has met.
	place int
}

func newContrastWorker(c Cohort, of contrast) *contrastWorker {
	return &contrastWorker{
		params:      c.Params,
		contrast:    of,
		regressions: regressions{params: c.Params, contrast: of, anyDLW: c.Census.WithDLW > 0},
		pools:       mapPools{},
	}
}

func (w *contrastWorker) add(portion Portion) {
	p := portion.Contrast
	if w.lines == nil {
		w.regressions.add(p)
		if p.SortedA != nil {
			w.sorted.add(p.SortedA, p.SortedB)
		}
	}
	if !p.fitted(w.params) {
		return
	}
	if w.lines == nil {
		w.pools.add(w.place%trialFolds, p)
	}
	for _, t := range w.trials {
		t.add(w.place%trialFolds, p)
	}
	w.place++
}

func (w *contrastWorker) endPass() bool {
	w.place = 0
	if w.lines == nil {
		w.lines = w.regressions.fitBothWays()
		if pool := w.pools.largest(); pool != nil && pool.people >= fewestForTrial {
			for _, line := range w.lines {
				w.trials = append(w.trials, newTrial(w.params, line, pool))
			}
		}
		return w.trials == nil
	}
	done := true
	for _, t := range w.trials {
		done = t.endPass() && done
	}
	return done
}

func (w *contrastWorker) report(result *Result) {
	w.regressions.report(result, w.lines)
	if hasMaps(w.contrast.Metric) {
		w.pools.report(result, w.lines)
		for _, t := range w.trials {
			t.report(result)
		}
		for i := 0; i < len(w.lines) && w.trials == nil; i++ {
			result.Methods = append(result.Methods, untried(w.lines[i].row.Conversion(), w.pools.largest()))
		}
	}
	if w.sorted.a.Count() > 0 {
		result.SPM = append(result.SPM, w.sorted.report(result, w.contrast, w.params.Comparability))
	}
}
