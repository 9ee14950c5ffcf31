package harmonize

import (
	"fmt"

	"github.com/actibeam/actibeam/harmonize/internal/cutpoint"
)

// searchPortion holds a person's minutes for each period that a search may turn out to be on.
type searchPortion struct {
	Validation bool
	Periods    [waking + 1]searchDays
}

// searchDays holds the days that the reference and the target share. It has none if they cannot cover its period.
type searchDays struct {
	Reference, Target packedMinutes
	Ages              valueRange
}

// searchPortion pools the visits at which the person was in the task's age group.
func (v visits) searchPortion(params SearchParams, task Task) *searchPortion {
	if params.thresholds(task.Group) == nil {
		return nil
	}
	p := &searchPortion{Validation: v.validation()}
	for period := range p.Periods {
		days := &p.Periods[period]
		reference, target := v.pair(params.reference(), task.Target, func(visit *Sums, a, b *signalSums) bool {
			covered := a.Minutes.covers(period) && b.Minutes.covers(period)
			usable := covered && params.groupOf(visit.Body.AgeYears) == task.Group
			if usable {
				days.Ages.add(visit.Body.AgeYears)
			}
			return usable
		})
		if reference != nil {
			days.Reference = reference.Minutes.packed(period)
			days.Target = target.Minutes.packed(period)
		}
	}
	if p.Periods[wholeDay].Reference.Days == 0 {
		return nil
	}
	return p
}

// whyNotSearched is empty for a visit that takes part in a search over the
// period, and for one with no valid day, which is named elsewhere.
func (p SearchParams) whyNotSearched(visit *Sums, period int) string {
	described := visit.described()
	if len(described) == 0 {
		return ""
	}
	if p.thresholds(p.groupOf(visit.Body.AgeYears)) == nil {
		return p.noThresholdsFor(fmt.Sprintf("age %g", visit.Body.AgeYears.Value))
	}
	var hasReference, hasTarget, sharesDays bool
	for _, name := range described {
		hasReference = hasReference || name == p.reference()
		if !p.isTarget(name) {
			continue
		}
		hasTarget = true
		if reference, target, shared := visit.pair(p.reference(), name); shared {
			if reference.Minutes.covers(period) && target.Minutes.covers(period) {
				return ""
			}
			sharesDays = true
		}
	}
	switch {
	case !hasReference:
		return fmt.Sprintf("the person has no valid day of %s at the reference site, %s",
			p.ReferenceMetric, p.ReferenceSite)
	case !hasTarget:
		return "the person has no valid day at a site that thresholds are sought for"
	case !sharesDays:
		return "no date is valid both at the reference site and at a site that thresholds are sought for"
	}
	return "the search is on waking time, and the person's sleep is not known"
}

func (p SearchParams) noThresholdsFor(whom string) string {
	return fmt.Sprintf("no published set gives three thresholds of %s at %s for %s: "+
		"give harmonisation.search.reference_thresholds", p.ReferenceMetric, p.ReferenceSite, whom)
}

// searchPeriod is one for everybody, since mixing the two would make people differ by a night of sedentary time.
func (c Cohort) searchPeriod() int {
	people := func(period int) int {
		return c.Census.Searched.Calibration[period] + c.Census.Searched.Validation[period]
	}
	wanted := c.Params.Search.Period
	if wanted == periodWaking || wanted == periodAuto && 2*people(waking) >= people(wholeDay) {
		return waking
	}
	return wholeDay
}

// searchWorker runs the search for one target in one age group.
type searchWorker struct {
	params  SearchParams
	task    Task
	options cutpoint.Options
	period  int
	count   headcount
	// search is nil if there are too few people.
	search *cutpoint.Search
	ages   valueRange

	// waiting holds people of the calibration sample, of whom the first has the place placed.
	waiting []searchDays
	placed  int
	person  cutpoint.Person
}

// waitingRounds is how many people of each of a search's groups are gathered, and then given to it together.
const waitingRounds = 32

func newSearchWorker(c Cohort, task Task) *searchWorker {
	w := &searchWorker{
		params:  c.Params.Search,
		task:    task,
		options: c.Params.Search.options(task.Target, task.Group),
		period:  c.searchPeriod(),
		count:   c.Census.Tasks[task],
	}
	if people := w.count.Calibration[w.period]; people >= cutpoint.MinPeople {
		w.search = cutpoint.NewSearch(w.options, people, w.count.Validation[w.period] > 0)
	}
	return w
}

// searchBytes is about the most memory that a task needs if it is a search, and otherwise 0.
func (c Cohort) searchBytes(task Task) int {
	if task.Kind != searchTask {
		return 0
	}
	const mostWaiting = 500 * waitingRounds
	options := c.Params.Search.options(task.Target, task.Group)
	return options.Bytes() + min(c.Census.Tasks[task].Calibration[wholeDay], mostWaiting)*2*len(options.Grid)
}

func (w *searchWorker) add(portion Portion) {
	days := portion.Search.Periods[w.period]
	switch {
	case days.Reference.Days == 0:
	case portion.Search.Validation:
		w.give(0, days, true)
	default:
		w.ages.add(days.Ages.Min, days.Ages.Max)
		w.waiting = append(w.waiting, days)
		if w.search != nil && len(w.waiting) == waitingRounds*w.search.Groups() {
			w.giveWaiting()
		}
	}
}

func (w *searchWorker) give(place int, days searchDays, validation bool) {
	if w.search == nil {
		return
	}
	w.person.Reference = days.Reference.above(w.person.Reference, w.options.Reference)
	w.person.Target = days.Target.above(w.person.Target, w.options.Grid)
	w.person.Validation = validation
	w.search.AddAt(place, w.person)
}

// giveWaiting gives the search those who wait, group by group.
func (w *searchWorker) giveWaiting() {
	groups := w.search.Groups()
	for group := range groups {
		for i := group; i < len(w.waiting); i += groups {
			w.give(w.placed+i, w.waiting[i], false)
		}
	}
	w.placed += len(w.waiting)
	w.waiting = w.waiting[:0]
}

func (w *searchWorker) endPass() bool {
	if w.search == nil {
		return true
	}
	w.giveWaiting()
	w.placed = 0
	w.search.EndPass()
	return w.search.Done()
}
