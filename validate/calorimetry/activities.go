package calorimetry

import (
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

var activityVariables = [...]string{"energy_kcal_min", "vo2_l_min", "vo2_ml_kg_min", "measured_met", "predicted_met"}

// ActivityMeans is one participant's means over the windows of an activity.
type ActivityMeans struct {
	Activity string
	// Means holds kcal/min, oxygen in L/min and in mL/kg/min, and measured and predicted METs.
	Means [len(activityVariables)]agreement.Sample
}

func activityMeans(windows []gasWindow, weightKg schema.Float) []ActivityMeans {
	var all []ActivityMeans
	for _, w := range windows {
		i := slices.IndexFunc(all, func(a ActivityMeans) bool { return strings.EqualFold(a.Activity, w.activity) })
		if i < 0 {
			i = len(all)
			all = append(all, ActivityMeans{Activity: w.activity})
		}
		for j, value := range [...]schema.Float{
			schema.Known(w.kcalMin()), schema.Known(w.vo2), schema.Finite(1000 * w.vo2 / weightKg.Or(0)),
			w.met[measuredBasis], w.met[predictedBasis],
		} {
			if value.Valid {
				all[i].Means[j].Add(value.Value)
			}
		}
	}
	return all
}

// describeActivities splits the ages where van Loo et al. and Schofield do.
func describeActivities(people []Sums, names spellings) []schema.CalorimetryActivity {
	type key struct{ activity, ages, variable string }
	var order []key
	values := map[key][]float64{}
	for _, person := range people {
		groups := []string{"all"}
		if age := person.AgeYears; age.Valid && age.Value < 10 {
			groups = append(groups, "under_10")
		} else if age.Valid {
			groups = append(groups, "10_and_over")
		}
		for _, a := range person.Activities {
			for _, ages := range groups {
				for i, mean := range a.Means {
					if mean.N == 0 {
						continue
					}
					k := key{names.of(a.Activity), ages, activityVariables[i]}
					if values[k] == nil {
						order = append(order, k)
					}
					values[k] = append(values[k], mean.Centre)
				}
			}
		}
	}
	rows := make([]schema.CalorimetryActivity, len(order))
	for i, k := range order {
		rows[i] = schema.CalorimetryActivity{
			Activity: k.activity,
			Ages:     k.ages,
			Spread:   agreement.Describe(k.variable, values[k]),
		}
	}
	return rows
}
