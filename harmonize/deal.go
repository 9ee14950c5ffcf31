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
				tasks = append(tasks, Task{
					Kind:   searchTask,
					Target: target,
					Group:  params.Search.groupOf(v[i].Body.AgeYears),
				})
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
