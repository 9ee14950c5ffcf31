package reliability

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/internal/anova"
	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// Result holds the cohort's tables.
type Result struct {
	Days          []schema.DayReliability
	Repeatability []schema.Repeatability
	Changes       []schema.VisitChange
	Analyses      []schema.Analysis
	Notices       []schema.Notice
}

// Frames gives the rows of each table.
func (r Result) Frames() []schema.Frame {
	return []schema.Frame{
		schema.DayReliabilities.Frame(r.Days),
		schema.Repeatabilities.Frame(r.Repeatability),
		schema.VisitChanges.Frame(r.Changes),
		schema.Analyses.Frame(r.Analyses),
		schema.Notices.Frame(r.Notices),
	}
}

// key names a row of the tables.
type key struct {
	site     schema.Site
	variable string
}

func (k key) compare(other key) int {
	return cmp.Or(
		k.site.Compare(other.site),
		cmp.Compare(slices.Index(variables, k.variable), slices.Index(variables, other.variable)))
}

// cohort gathers the participants.
type cohort struct {
	days map[key]*repeats
	// withDays counts the people who have two valid days or nights.
	withDays int
	// visited holds the wears of the people who have two named visits at a site.
	visited []history
}

// Analyse gives the day-to-day reliability and, where people have two or more
// visits, the change and the repeatability. The visits of a participant must
// come one after another. The only errors are those that visits yields.
func Analyse(visits iter.Seq2[Sums, error]) (Result, error) {
	c := cohort{days: map[key]*repeats{}}
	for person, err := range gather.StreamRuns(visits, func(s Sums) string { return s.ParticipantID }) {
		if err != nil {
			return Result{}, err
		}
		c.add(person)
	}

	var r Result
	for _, k := range slices.SortedFunc(maps.Keys(c.days), key.compare) {
		r.Days = append(r.Days, dayRow(k, c.days[k]))
	}
	r.Analyses = []schema.Analysis{analysis.DayReliability.Row(c.withDays, ""), analysis.Visits.Row(len(c.visited), "")}
	r.Repeatability = repeatability(c.visited)
	r.Changes, r.Notices = changes(c.visited)
	return r, nil
}

// add takes the days of a person's first wear at each site, so that change between visits is not taken for noise.
func (c *cohort) add(visits []Sums) {
	var named history
	hasDays := false
	for _, wears := range historyOf(visits) {
		for _, value := range wears[0].Values {
			if value.Days.N >= 2 {
				gather.Entry(c.days, key{wears[0].Site, value.Variable}).add(value.Days)
				hasDays = true
			}
		}
		wears = slices.DeleteFunc(wears, func(w visitWear) bool { return w.visit == "" })
		if len(wears) >= 2 {
			named = append(named, wears)
		}
	}
	if hasDays {
		c.withDays++
	}
	if named != nil {
		c.visited = append(c.visited, named)
	}
}

// repeats gathers the repeated values of one variable.
type repeats struct {
	anova.OneWay
	means agreement.Sample
}

func (r *repeats) add(person agreement.Sample) {
	r.Add(person)
	r.means.Add(person.Centre)
}

// row also returns the reason that the ICC or its interval is unknown.
func (r *repeats) row(k key) (schema.Repeated, string) {
	icc := r.ICC()
	return schema.Repeated{
		Site:         k.site,
		Variable:     k.variable,
		Participants: r.Groups(),
		Mean:         r.means.Mean(),
		BetweenSD:    r.BetweenSD(),
		WithinSD:     r.WithinSD(),
		Intraclass:   intraclass(icc),
	}, icc.Reason
}

func intraclass(icc anova.ICC) schema.Intraclass {
	return schema.Intraclass{ICC: icc.Estimate, ICCLower: icc.CI95.Lower(), ICCUpper: icc.CI95.Upper()}
}

// wantedReliability is the usual aim for a mean of several days.
const wantedReliability = 0.8

// daysNeeded is the Spearman-Brown formula, solved for the number of days. No number is enough for an ICC of 0 or less.
func daysNeeded(icc schema.Float) schema.Float {
	if icc.Or(0) <= 0 {
		return schema.Float{}
	}
	return schema.Finite(wantedReliability / (1 - wantedReliability) * (1 - icc.Value) / icc.Value)
}

func dayRow(k key, days *repeats) schema.DayReliability {
	row := schema.DayReliability{Days: days.Values()}
	row.Repeated, row.Reason = days.row(k)
	row.DaysNeeded = daysNeeded(row.ICC)
	row.DaysNeededLower = daysNeeded(row.ICCUpper)
	row.DaysNeededUpper = daysNeeded(row.ICCLower)
	if icc := row.ICC.Or(0); icc > 0 {
		each := float64(row.Days) / float64(row.Participants)
		row.MeanICC = schema.Finite(each * icc / (1 + (each-1)*icc))
	}
	if row.ICC.Valid && !row.DaysNeededUpper.Valid {
		row.Reason = "the ICC's interval reaches 0, so no number of days is known to be enough"
	}
	return row
}
