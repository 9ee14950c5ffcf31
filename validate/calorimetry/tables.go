package calorimetry

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
	"github.com/actibeam/actibeam/validate/classification"
)

const (
	nobody      = "no participant has this kind of MET: the exclusions table says why"
	noBootstrap = "resampling gave no interval: it needs two participants, and both classes in most draws"
)

// total sums the participants' tables, each the given number of times, or once if times is nil.
func (g group) total(times []int) classification.Table {
	sum := classification.NewTable(intensities)
	for i, t := range g {
		if times == nil {
			sum.Add(t.overall, 1)
		} else {
			sum.Add(t.overall, times[i])
		}
	}
	return sum
}

func (g group) contingency(classifier schema.Classifier) []schema.CalorimetryCell {
	if len(g) == 0 {
		return nil
	}
	rows := cells(schema.CalorimetryCell{Classifier: classifier, Overall: true, Participants: len(g)}, g.total(nil))
	byActivity := map[string]group{}
	for _, t := range g {
		for activity, table := range t.byActivity {
			byActivity[activity] = append(byActivity[activity], tally{overall: table})
		}
	}
	for _, activity := range slices.Sorted(maps.Keys(byActivity)) {
		part := byActivity[activity]
		rows = append(rows, cells(schema.CalorimetryCell{Classifier: classifier, Activity: activity, Participants: len(part)}, part.total(nil))...)
	}
	return rows
}

func cells(cell schema.CalorimetryCell, table classification.Table) []schema.CalorimetryCell {
	var rows []schema.CalorimetryCell
	for i, percents := range table.RowPercent() {
		for j, percent := range percents {
			cell.Actual, cell.Predicted, cell.Count, cell.RowPercent = Intensity(i).String(), Intensity(j).String(), table[i][j], percent
			rows = append(rows, cell)
		}
	}
	return rows
}

// resample calls draw with the number of times that each of the people occurs
// in each bootstrap sample. Every statistic of the same people sees the same samples.
func (p Params) resample(people int, draw func(times []int)) {
	if people < 2 {
		return
	}
	random, times := rand.New(rand.NewPCG(p.Seed, 0)), make([]int, people)
	for range p.BootstrapDraws {
		clear(times)
		for range people {
			times[random.IntN(people)]++
		}
		draw(times)
	}
}

// bootstrapInterval gives the percentile interval of draws, or the reason that there is none.
func (p Params) bootstrapInterval(draws []float64) (agreement.Interval, string) {
	interval := agreement.Percentile95(draws)
	switch {
	case interval.Lower().Valid:
		return interval, ""
	case p.BootstrapDraws == 0:
		return interval, "bootstrap_draws is 0"
	}
	return interval, noBootstrap
}

// statistics resamples the group's classifications or, for the study's own thresholds, takes the tables of the repeated search.
func (g group) statistics(
	params Params, classifier schema.Classifier, searched redrawn,
) ([]schema.CalorimetryKappa, []schema.CalorimetryAccuracy) {
	total := g.total(nil)
	samples := searched
	if searched == nil {
		params.resample(len(g), func(times []int) { samples = append(samples, g.total(times)) })
	}
	// least is the lowest value that the statistic can have.
	row := func(r classification.Rated, least float64, of func(classification.Table) schema.Float) schema.Classified {
		if len(g) == 0 {
			return schema.Classified{Reason: nobody}
		}
		draws := make([]float64, len(samples))
		for i, sample := range samples {
			draws[i] = of(sample).Or(math.NaN())
		}
		interval, reason := params.bootstrapInterval(draws)
		if searched != nil && reason == "" {
			interval = aroundHeldOut(r.Estimate.Or(math.NaN()), draws, len(g), least)
			if !interval.Lower().Valid {
				reason = noBootstrap
			}
		}
		if !r.Estimate.Valid {
			reason = ""
		}
		return schema.Classified{
			Estimate: r.Estimate, Lower: r.CI95.Lower(), Upper: r.CI95.Upper(), BootstrapLower: interval.Lower(), BootstrapUpper: interval.Upper(),
			Rating: r.Rating, Windows: total.Total(), Participants: len(g), Reason: agreement.Reasons(r.Reason, reason),
		}
	}
	var kappas []schema.CalorimetryKappa
	for _, weights := range []classification.Weights{classification.Unweighted, classification.Linear, classification.Quadratic} {
		kappas = append(kappas, schema.CalorimetryKappa{Classifier: classifier, Weights: string(weights),
			Classified: row(total.Kappa(weights), -1, func(t classification.Table) schema.Float { return t.Kappa(weights).Estimate })})
	}
	binary := total.Binary()
	wilson := func(p classification.Proportion) classification.Rated {
		return classification.Rated{Estimate: p.Estimate, CI95: p.Wilson, Reason: p.Reason}
	}
	return kappas, []schema.CalorimetryAccuracy{
		{Classifier: classifier, Statistic: "sensitivity",
			Classified: row(wilson(binary.Sensitivity), 0, func(t classification.Table) schema.Float { return t.Confusion().Sensitivity() })},
		{Classifier: classifier, Statistic: "specificity",
			Classified: row(wilson(binary.Specificity), 0, func(t classification.Table) schema.Float { return t.Confusion().Specificity() })},
		{Classifier: classifier, Statistic: "auc",
			Classified: row(binary.AUC.Rated, 0, func(t classification.Table) schema.Float { return t.Confusion().AUC().Estimate })},
	}
}
