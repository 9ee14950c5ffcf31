package dlw

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/internal/anova"
	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// grouping divides people by one trait.
type grouping struct {
	name   string
	groups []string
	// of returns a person's place in groups, or -1 if it is not known.
	of func(Sums) int
}

var groupings = []grouping{
	{"sex", []string{"female", "male"}, func(p Sums) int {
		return slices.Index([]schema.Sex{schema.Female, schema.Male}, p.Sex)
	}},
	{"age", []string{"under_18", "18_to_39", "40_to_49", "50_to_59", "60_and_over"}, func(p Sums) int {
		return band(p.AgeYears, 18, 40, 50, 60)
	}},
	// These classes of body mass index do not apply to children.
	{"bmi", []string{"under_18.5", "18.5_to_25", "25_to_30", "30_and_over"}, func(p Sums) int {
		if schema.AgeGroupOf(p.AgeYears) != schema.Adult {
			return -1
		}
		return band(p.BMIKgM2, 18.5, 25, 30)
	}},
}

// band counts the rising limits that a value reaches, or is -1 if the value is unknown.
func band(value schema.Float, limits ...float64) int {
	if !value.Valid {
		return -1
	}
	return len(slices.DeleteFunc(limits, func(limit float64) bool { return value.Value < limit }))
}

// byComparison divides the pairs of [Compare], in which those of one comparison stand together.
func byComparison(pairs []schema.DLWPair) [][]schema.DLWPair {
	return gather.Runs(pairs, func(pair schema.DLWPair) schema.DLWComparison { return pair.DLWComparison })
}

// Subgroups repeats each row of [Compare] within each sex, band of age and
// class of body mass index that has anyone. It takes the people and the pairs
// of that call. A one-way analysis of variance tests whether the groups have one bias.
func Subgroups(people []Sums, pairs []schema.DLWPair) []schema.DLWSubgroup {
	byID := map[string]Sums{}
	for _, person := range people {
		byID[person.Criterion.ParticipantID] = person
	}
	var rows []schema.DLWSubgroup
	for _, compared := range byComparison(pairs) {
		for _, g := range groupings {
			rows = append(rows, g.compare(byID, compared)...)
		}
	}
	return rows
}

func (g grouping) compare(people map[string]Sums, pairs []schema.DLWPair) []schema.DLWSubgroup {
	members := make([][]schema.DLWPair, len(g.groups))
	errors := make([]agreement.Sample, len(g.groups))
	confirmed := true
	for _, pair := range pairs {
		person := people[pair.ParticipantID]
		confirmed = confirmed && person.confirmed(pair.DLWComparison)
		if i := g.of(person); i >= 0 {
			members[i] = append(members[i], pair)
			errors[i].Add(pair.Error)
		}
	}
	var biases anova.OneWay
	for _, group := range errors {
		biases.Add(group)
	}
	var rows []schema.DLWSubgroup
	for i, group := range members {
		if len(group) == 0 {
			continue
		}
		row := schema.DLWSubgroup{
			Grouping:     g.name,
			Group:        g.groups[i],
			DifferenceP:  biases.P(),
			DLWAgreement: agreementOf(group),
		}
		row.DLWComparison = group[0].DLWComparison
		row.Confirmed = confirmed
		if !row.DifferenceP.Valid {
			row.Reason = agreement.Reasons(row.Reason,
				"a test between groups needs two groups, and errors that vary within them")
		}
		rows = append(rows, row)
	}
	return rows
}

// Contrasts tests the differences between two estimates in the people who have
// both: between any two models at one site, and between any two sites with one
// metric and form of model. It takes the pairs of [Compare].
func Contrasts(pairs []schema.DLWPair) []schema.DLWContrast {
	compared := byComparison(pairs)
	var rows []schema.DLWContrast
	for i, first := range compared {
		errors := map[string]float64{}
		for _, pair := range first {
			errors[pair.ParticipantID] = pair.Error
		}
		for _, second := range compared[i+1:] {
			a := first[0].DLWComparison
			b := second[0].DLWComparison
			if a.Outcome == b.Outcome && (a.Site == b.Site || a.Metric == b.Metric && a.Model == b.Model) {
				rows = append(rows, contrast(a, errors, second))
			}
		}
	}
	return rows
}

func contrast(first schema.DLWComparison, firstErrors map[string]float64, second []schema.DLWPair) schema.DLWContrast {
	var signed, absolute agreement.Sample
	for _, pair := range second {
		if firstError, hasBoth := firstErrors[pair.ParticipantID]; hasBoth {
			signed.Add(firstError - pair.Error)
			absolute.Add(math.Abs(firstError) - math.Abs(pair.Error))
		}
	}
	other := second[0].DLWComparison
	bias := signed.TTest()
	size := absolute.TTest()
	return schema.DLWContrast{
		DLWComparison:  first,
		N:              int(signed.N),
		OtherSite:      other.Site,
		OtherMetric:    other.Metric,
		OtherModel:     other.Model,
		OtherEquations: other.Equations,
		Bias:           bias.Estimate,
		BiasLower:      bias.CI95.Lower(),
		BiasUpper:      bias.CI95.Upper(),
		BiasP:          bias.P,
		Error:          size.Estimate,
		ErrorLower:     size.CI95.Lower(),
		ErrorUpper:     size.CI95.Upper(),
		ErrorP:         size.P,
		Reason:         agreement.Reasons(bias.Reason, size.Reason),
	}
}
