package calorimetry

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
	"github.com/actibeam/actibeam/validate/classification"
)

// nobody is the reason of a row that rests on no participant.
const nobody = "no participant has this kind of MET: the exclusions table says why"

// statistics resamples the group's classifications or, for the study's own
// thresholds, takes the tables of the repeated search.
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
			Estimate:       r.Estimate,
			Lower:          r.CI95.Lower(),
			Upper:          r.CI95.Upper(),
			BootstrapLower: interval.Lower(),
			BootstrapUpper: interval.Upper(),
			Rating:         r.Rating,
			Windows:        total.Total(),
			Participants:   len(g),
			Reason:         agreement.Reasons(r.Reason, reason),
		}
	}
	var kappas []schema.CalorimetryKappa
	for _, weights := range weightings {
		kappa := func(t classification.Table) schema.Float { return t.Kappa(weights).Estimate }
		kappas = append(kappas, schema.CalorimetryKappa{
			Classifier: classifier,
			Weights:    string(weights),
			Classified: row(total.Kappa(weights), -1, kappa),
		})
	}
	binary := total.Binary()
	return kappas, []schema.CalorimetryAccuracy{
		{Classifier: classifier, Statistic: "sensitivity", Classified: row(wilson(binary.Sensitivity), 0, sensitivity)},
		{Classifier: classifier, Statistic: "specificity", Classified: row(wilson(binary.Specificity), 0, specificity)},
		{Classifier: classifier, Statistic: "auc", Classified: row(binary.AUC.Rated, 0, auc)},
	}
}

var weightings = []classification.Weights{classification.Unweighted, classification.Linear, classification.Quadratic}

func sensitivity(t classification.Table) schema.Float { return t.Confusion().Sensitivity() }
func specificity(t classification.Table) schema.Float { return t.Confusion().Specificity() }
func auc(t classification.Table) schema.Float         { return t.Confusion().AUC().Estimate }

// wilson gives a proportion with Wilson's interval.
func wilson(p classification.Proportion) classification.Rated {
	return classification.Rated{Estimate: p.Estimate, CI95: p.Wilson, Reason: p.Reason}
}
