package validate

import (
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/transforms/timeline"
	"github.com/actibeam/actibeam/validate/agreement"
	"github.com/actibeam/actibeam/validate/dlw"
)

// weightedMean averages several recordings of one site by their worn time.
type weightedMean struct{ agreement.Moments }

func (m *weightedMean) add(value schema.Float, t *timeline.Timeline) {
	if value.Valid {
		m.AddWeighted(value.Value, 0, float64(t.WornS()))
	}
}

func (m weightedMean) mean() schema.Float { return m.X().Mean() }

// bySite gives one estimate for each site and model, from the rows of the usable wears.
func bySite(usable []*timeline.Timeline, rows []schema.EnergyEstimate) []dlw.Estimate {
	var estimates []dlw.Estimate
	var activity, total []weightedMean
	for _, t := range usable {
		for _, row := range rows {
			if row.Origin != t.Origin || !row.AEEKJDayKg.Valid {
				continue
			}
			model := dlw.Model{Metric: row.Metric, Form: row.Model, Equations: row.Equations}
			i := slices.IndexFunc(estimates, func(e dlw.Estimate) bool { return e.Site == t.Site && e.Model == model })
			if i < 0 {
				i = len(estimates)
				estimates = append(estimates, dlw.Estimate{Site: t.Site, Model: model, Confirmed: row.Confirmed})
				activity = append(activity, weightedMean{})
				total = append(total, weightedMean{})
			}
			activity[i].add(row.AEEKJDayKg, t)
			total[i].add(row.TEEMJDay, t)
			estimates[i].AEEKJDayKg = activity[i].mean()
			estimates[i].TEEMJDay = total[i].mean()
		}
	}
	return estimates
}

// withNondominantWrist lets that wrist, whose models need no harmonisation, be
// combined with the study's equations for other sites.
func withNondominantWrist(estimates []dlw.Estimate) []dlw.Estimate {
	for _, e := range estimates {
		e.Equations = schema.StudyEquations
		if e.Site == schema.WristNondominant &&
			slices.ContainsFunc(estimates, func(other dlw.Estimate) bool { return other.Model == e.Model }) {
			estimates = append(estimates, e)
		}
	}
	return estimates
}

// accelerations gives the mean ENMO and HPFVM at each site, for the regressions.
func accelerations(models energy.Params, usable []*timeline.Timeline) []dlw.Acceleration {
	var all []dlw.Acceleration
	for _, site := range schema.AllSites() {
		for _, metric := range []schema.Metric{schema.ENMO, schema.HPFVM} {
			var mg weightedMean
			for _, t := range usable {
				if t.Site == site {
					mg.add(energy.MeanMg(models, t, metric), t)
				}
			}
			if mean := mg.mean(); mean.Valid {
				all = append(all, dlw.Acceleration{Site: site, Metric: metric, Mg: mean.Value})
			}
		}
	}
	return all
}
