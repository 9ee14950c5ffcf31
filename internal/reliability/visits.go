package reliability

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/anova"
	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// visitWear is a wear with the name of its visit.
type visitWear struct {
	Wear
	visit string
}

func (w visitWear) value(variable string) (float64, bool) {
	i := slices.IndexFunc(w.Values, func(v Value) bool { return v.Variable == variable })
	if i < 0 {
		return 0, false
	}
	return w.Values[i].Whole, true
}

// history holds a person's wears, site by site, each site's in order of time.
type history [][]visitWear

func historyOf(visits []Sums) history {
	bySite := map[schema.Site][]visitWear{}
	for _, visit := range visits {
		for _, wear := range visit.Wears {
			bySite[wear.Site] = append(bySite[wear.Site], visitWear{wear, visit.Visit})
		}
	}
	var h history
	for _, site := range slices.SortedFunc(maps.Keys(bySite), schema.Site.Compare) {
		h = append(h, slices.SortedFunc(slices.Values(bySite[site]), func(a, b visitWear) int {
			return cmp.Or(cmp.Compare(a.StartS, b.StartS), schema.CompareVisits(a.visit, b.visit))
		}))
	}
	return h
}

// otherCutpoints warns of minutes in an intensity that were not counted alike at each visit.
func otherCutpoints(variable string, people int) string {
	if people == 0 || !strings.HasSuffix(variable, "_min") {
		return ""
	}
	return fmt.Sprintf("the cut-points differ between the visits of %d of these participants, "+
		"which changes their minutes: name one set in activity.cutpoints", people)
}

func repeatability(people []history) []schema.Repeatability {
	all := map[key]*repeats{}
	recut := map[key]int{}
	for _, wears := range slices.Concat(people...) {
		for _, variable := range variables {
			var person agreement.Sample
			sets := map[string]bool{}
			for _, wear := range wears {
				if x, known := wear.value(variable); known {
					person.Add(x)
					sets[wear.Cutpoints] = true
				}
			}
			k := key{wears[0].Site, variable}
			if person.N >= 2 {
				gather.Entry(all, k).add(person)
			}
			if len(sets) > 1 {
				recut[k]++
			}
		}
	}
	var rows []schema.Repeatability
	for _, k := range slices.SortedFunc(maps.Keys(all), key.compare) {
		repeated, reason := all[k].row(k)
		rows = append(rows, schema.Repeatability{
			Repeated:    repeated,
			Visits:      all[k].Values(),
			Coefficient: schema.Finite(1.96 * math.Sqrt2 * repeated.WithinSD.Value),
			Reason:      agreement.Reasons(reason, otherCutpoints(k.variable, recut[k])),
		})
	}
	return rows
}

// mostVisits bounds the table of changes in a study that gives every visit a name of its own, such as its date.
const mostVisits = 50

// visitOrder lists the names of the commonest visits from the earliest to the
// latest, and counts all the names. It goes by the visits' mean place in each
// person's own sequence, since a long study's first visits overlap its second in time.
func visitOrder(people []history) (order []string, names int) {
	places := map[string]*agreement.Sample{}
	for _, wears := range slices.Concat(people...) {
		for i, wear := range wears {
			gather.Entry(places, wear.visit).Add(float64(i) / float64(len(wears)-1))
		}
	}
	order = slices.SortedFunc(maps.Keys(places), func(a, b string) int {
		return cmp.Or(cmp.Compare(places[b].N, places[a].N), schema.CompareVisits(a, b))
	})
	order = order[:min(len(order), mostVisits)]
	slices.SortFunc(order, func(a, b string) int {
		return cmp.Or(cmp.Compare(places[a].Centre, places[b].Centre), schema.CompareVisits(a, b))
	})
	return order, len(places)
}

// step names a row of the table of changes. from and to are places in the order of the visits.
type step struct {
	key
	from, to int
}

func (s step) compare(other step) int {
	return cmp.Or(s.key.compare(other.key), cmp.Compare(s.to, other.to), cmp.Compare(s.from, other.from))
}

// paired gathers the people who have both visits of a step.
type paired struct {
	agreement.Moments
	// recut counts those whose cut-points differ between the two.
	recut int
}

func changes(people []history) (rows []schema.VisitChange, notices []schema.Notice) {
	order, names := visitOrder(people)
	if names > len(order) {
		notices = append(notices, schema.Notice{Topic: "visit_names", Message: fmt.Sprintf(
			"the visits have %d names, and visit_change has only the %d commonest: "+
				"give everyone's first visit one name, everyone's second another, and so on", names, len(order))})
	}
	steps := map[step]*paired{}
	for _, wears := range slices.Concat(people...) {
		inOrder := make([]visitWear, len(order))
		for _, wear := range wears {
			if place := slices.Index(order, wear.visit); place >= 0 {
				inOrder[place] = wear
			}
		}
		for to := 1; to < len(order); to++ {
			for _, from := range slices.Compact([]int{0, to - 1}) {
				addStep(steps, inOrder, from, to)
			}
		}
	}
	for _, s := range slices.SortedFunc(maps.Keys(steps), step.compare) {
		row := steps[s].row(s.key)
		row.FromVisit = order[s.from]
		row.ToVisit = order[s.to]
		rows = append(rows, row)
	}
	return rows, notices
}

func addStep(steps map[step]*paired, wears []visitWear, from, to int) {
	for _, earlier := range wears[from].Values {
		later, known := wears[to].value(earlier.Variable)
		if !known {
			continue
		}
		pairs := gather.Entry(steps, step{key{wears[from].Site, earlier.Variable}, from, to})
		pairs.Add(earlier.Whole, later)
		if wears[from].Cutpoints != wears[to].Cutpoints {
			pairs.recut++
		}
	}
}

func (p *paired) row(k key) schema.VisitChange {
	change := p.Paired()
	icc := anova.AgreementICC(p.Moments)
	return schema.VisitChange{
		Site:         k.site,
		Variable:     k.variable,
		Participants: int(p.N),
		FromMean:     p.X().Mean(),
		ToMean:       p.Y().Mean(),
		Change:       change.Estimate,
		ChangeLower:  change.CI95.Lower(),
		ChangeUpper:  change.CI95.Upper(),
		ChangeP:      change.P,
		ChangeSD:     p.Difference().SD(),
		Intraclass:   intraclass(icc),
		Reason:       agreement.Reasons(change.Reason, icc.Reason, otherCutpoints(k.variable, p.recut)),
	}
}
