package harmonize

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// Task names a piece of the cohort's analysis that needs no other: the means,
// the fits of one contrast, or one cut-point search. Like [Portion] and [Census]
// it travels by gob within one run, and its fields are exported for that alone.
//
// The zero Task is not run. Its portions are for [Cohort.Finish].
type Task struct {
	Kind     taskKind
	Contrast contrast
	Target   signal
	Group    schema.AgeGroup
}

type taskKind uint8

const (
	finishTask taskKind = iota
	meansTask
	contrastTask
	searchTask
)

func (t Task) compare(other Task) int {
	return cmp.Or(
		cmp.Compare(t.Kind, other.Kind),
		t.Contrast.compare(other.Contrast),
		cmp.Compare(t.Group, other.Group),
		t.Target.compare(other.Target),
	)
}

// String says what the task does.
func (t Task) String() string {
	switch t.Kind {
	case meansTask:
		return "the means by site"
	case contrastTask:
		return "the fits of " + inWords(t.Contrast.conversion(false))
	case searchTask:
		return fmt.Sprintf("the cut-point search for %s at %s", t.Target.Metric, t.Target.Site)
	}
	return "the harmonised means"
}

// Portion is what one [Task] needs of one person, over all of their visits. It has one of its fields.
type Portion struct {
	Finish   *finishPortion
	Means    *meansPortion
	Contrast *contrastPortion
	Search   *searchPortion
}

// portion returns the person's portion of a task, and whether they have one.
func (v visits) portion(params Params, task Task) (Portion, bool) {
	var p Portion
	switch task.Kind {
	case finishTask:
		p.Finish = v.finishPortion(params)
	case meansTask:
		p.Means = v.meansPortion(params)
	case contrastTask:
		p.Contrast = v.contrastPortion(params, task.Contrast)
	case searchTask:
		p.Search = v.searchPortion(params.Search, task)
	}
	return p, p != Portion{}
}

// tasks lists those that the person may have a portion of.
func (v visits) tasks(params Params) []Task {
	tasks := []Task{{Kind: finishTask}, {Kind: meansTask}}
	for i := range v {
		for _, join := range v[i].Joins {
			tasks = append(tasks, Task{Kind: contrastTask, Contrast: join.Contrast})
		}
		for _, target := range v[i].described() {
			if params.Search.isTarget(target) {
				tasks = append(tasks, Task{Kind: searchTask, Target: target, Group: params.Search.groupOf(v[i].Body.AgeYears)})
			}
		}
	}
	slices.SortFunc(tasks, Task.compare)
	return slices.Compact(tasks)
}

// Deal reads the sums of some people once, and gives each task its portion of each
// person. The people must come as for [Analyse]. A cohort may be dealt in
// parts, if a person's visits stay together and the censuses are added.
func Deal(params Params, people iter.Seq2[Sums, error], give func(Task, Portion) error) (Census, error) {
	var census Census
	for person, err := range byPerson(people) {
		if err != nil {
			return Census{}, fmt.Errorf("reading the sums for the analyses between sites: %w", err)
		}
		var own Census
		for _, task := range person.tasks(params) {
			portion, has := person.portion(params, task)
			if !has {
				continue
			}
			own.count(params, task, portion)
			if err := give(task, portion); err != nil {
				return Census{}, err
			}
		}
		own.countVisits(params.Search, person)
		census.Add(own)
	}
	return census, nil
}

// Census counts people, never visits. It holds what each task must know of the whole cohort.
type Census struct {
	// Tasks has the people of each search, and an empty count for every other task.
	Tasks map[Task]headcount
	// Sites lists those that were worn in visits with more than one.
	Sites []schema.Site
	// These count the people who have doubly labelled water, and those with rows from saved equations.
	WithDLW, Saved int
	// These count the people in any equation, mean, sorted curve and search.
	Joined, Compared, Curves int
	Searched                 headcount
	// Children and Ageless count the searched people who were under 18, or of unknown age, at some visit.
	Children, Ageless int
	// WithoutThresholds counts the people with valid days at an age that has no reference thresholds.
	WithoutThresholds int
}

// headcount counts people by the period that their minutes can cover, and by sample.
type headcount struct{ Calibration, Validation [waking + 1]int }

func (h headcount) plus(other headcount) headcount {
	for period := range h.Calibration {
		h.Calibration[period] += other.Calibration[period]
		h.Validation[period] += other.Validation[period]
	}
	return h
}

// mark notes that the one person who is being counted covers a period.
func (h *headcount) mark(period int, validation bool) {
	if validation {
		h.Validation[period] = 1
	} else {
		h.Calibration[period] = 1
	}
}

// count notes a portion in the census of one person.
func (c *Census) count(params Params, task Task, portion Portion) {
	var searched headcount
	switch {
	case portion.Means != nil && portion.Means.compared(params):
		c.Compared = 1
	case portion.Contrast != nil:
		if portion.Contrast.fitted(params) {
			c.Joined = 1
		}
		if portion.Contrast.SortedA != nil {
			c.Curves = 1
		}
	case portion.Search != nil:
		for period, days := range portion.Search.Periods {
			if days.Reference.Days > 0 {
				searched.mark(period, portion.Search.Validation)
				c.Searched.mark(period, portion.Search.Validation)
			}
		}
		if youngest := portion.Search.Periods[wholeDay].Ages.Min; !youngest.Valid {
			c.Ageless = 1
		} else if schema.AgeGroupOf(youngest) != schema.Adult {
			c.Children = 1
		}
	}
	if c.Tasks == nil {
		c.Tasks = map[Task]headcount{}
	}
	c.Tasks[task] = searched
}

func (c *Census) countVisits(params SearchParams, person visits) {
	if person.hasDLW() {
		c.WithDLW = 1
	}
	for i := range person {
		if person[i].Harmonised {
			c.Saved = 1
		}
		if len(person[i].Signals) > 0 && params.thresholds(params.groupOf(person[i].Body.AgeYears)) == nil {
			c.WithoutThresholds = 1
		}
		if len(person[i].Sites) > 1 {
			c.Sites = append(c.Sites, person[i].Sites...)
		}
	}
}

// Add adds the census of other people.
func (c *Census) Add(other Census) {
	if c.Tasks == nil {
		c.Tasks = map[Task]headcount{}
	}
	for task, count := range other.Tasks {
		c.Tasks[task] = c.Tasks[task].plus(count)
	}
	c.Sites = append(c.Sites, other.Sites...)
	slices.SortFunc(c.Sites, schema.Site.Compare)
	c.Sites = slices.Compact(c.Sites)
	c.WithDLW += other.WithDLW
	c.Saved += other.Saved
	c.Joined += other.Joined
	c.Compared += other.Compared
	c.Curves += other.Curves
	c.Searched = c.Searched.plus(other.Searched)
	c.Children += other.Children
	c.Ageless += other.Ageless
	c.WithoutThresholds += other.WithoutThresholds
}
