package calorimetry

import (
	"cmp"
	"maps"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// Result holds the cohort's tables.
type Result struct {
	Activities  []schema.CalorimetryActivity
	Contingency []schema.CalorimetryCell
	Kappas      []schema.CalorimetryKappa
	Accuracies  []schema.CalorimetryAccuracy
	Minutes     []schema.CalorimetryTime
	Agreements  []schema.CalorimetryAgreement
	Thresholds  []schema.CalorimetryThreshold
	Exclusions  []schema.Exclusion
	Notices     []schema.Notice
}

// Analyse gives the tables of van Loo et al. 2018 for each site, set of
// cut-points and kind of MET, and finds the study's own thresholds. The order
// of visits does not matter. Those of one participant are taken together.
func Analyse(params Params, visits []Sums) Result {
	people := mergeVisits(visits)
	names := spellings{}
	result := Result{
		Activities: describeActivities(people, names),
		Notices: slices.Concat(cohortNotices(params, people), adultNotices(params, visits),
			unusedCorrections(params, people)),
	}
	for _, person := range people {
		result.Notices = append(result.Notices, unlikeRests(person)...)
		result.Exclusions = append(result.Exclusions, unrecordedSessions(person)...)
	}
	searched := map[schema.Classifier]redrawn{}
	groups := tallySets(people, names)
	for _, site := range schema.AllSites() {
		for metric := range windowMetrics {
			for basis := range bases {
				s := newSearch(people, site, metric, basis)
				searched[s.classifier()] = result.searchThresholds(params, s, groups, names)
			}
		}
	}
	for _, classifier := range slices.SortedFunc(maps.Keys(groups), compareClassifiers) {
		g := groups[classifier]
		result.Contingency = append(result.Contingency, g.contingency(classifier)...)
		kappas, accuracies := g.statistics(params, classifier, searched[classifier])
		result.Kappas = append(result.Kappas, kappas...)
		result.Accuracies = append(result.Accuracies, accuracies...)
		minutes, agreements := g.times(params, classifier)
		result.Minutes = append(result.Minutes, minutes...)
		result.Agreements = append(result.Agreements, agreements...)
	}
	return result
}

func compareClassifiers(a, b schema.Classifier) int {
	return cmp.Or(cmp.Compare(a.Site, b.Site), cmp.Compare(a.METBasis, b.METBasis),
		cmp.Compare(a.Cutpoints, b.Cutpoints), cmp.Compare(a.Metric, b.Metric))
}
