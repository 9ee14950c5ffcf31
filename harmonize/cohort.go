package harmonize

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/schema"
)

// Cohort does the work of [Analyse] in pieces that may run on different
// machines. After [Deal], call [Cohort.Run] for each of [Cohort.Tasks], then
// [Cohort.Combine], and last [Cohort.Finish] for the rows of each person.
type Cohort struct {
	// Params must be valid, and those that the people were reduced and dealt with.
	Params Params
	Census Census
}

// Tasks lists the tasks to run, in the order of their rows. There is always at least one.
func (c Cohort) Tasks() []Task {
	tasks := append(slices.Collect(maps.Keys(c.Census.Tasks)), Task{Kind: meansTask})
	tasks = slices.DeleteFunc(tasks, func(task Task) bool { return task.Kind == finishTask })
	slices.SortFunc(tasks, Task.compare)
	return slices.Compact(tasks)
}

// worker does a task while its people stream past, as many times as it needs.
type worker interface {
	add(Portion)
	// endPass reports whether the work is done.
	endPass() bool
	report(*Result)
}

func (c Cohort) newWorker(task Task) worker {
	switch task.Kind {
	case contrastTask:
		return newContrastWorker(c, task.Contrast)
	case searchTask:
		return newSearchWorker(c, task)
	}
	return newComparability(c.Params)
}

// Run does one task. Its portions must come in the order in which they were
// dealt. They are ranged over up to five times, and are not changed.
func (c Cohort) Run(task Task, portions iter.Seq2[Portion, error]) (Result, error) {
	w := c.newWorker(task)
	for done := false; !done; done = w.endPass() {
		for portion, err := range portions {
			if err != nil {
				return Result{}, fmt.Errorf("reading the sums for %s: %w", task, err)
			}
			w.add(portion)
		}
	}
	var result Result
	w.report(&result)
	return result, nil
}

// Combine joins the results of the tasks, given in the order of [Cohort.Tasks],
// and says which analyses were done.
func (c Cohort) Combine(results []Result) Result {
	var all Result
	for _, result := range results {
		all.append(result)
	}
	c.summariseEquations(&all)
	all.addAnalysis(analysis.Comparability, c.Census.Compared, c.Params.needsSharedDays())
	c.summariseSPM(&all)
	c.summariseSearches(&all)
	c.summariseMaps(&all)
	if len(c.Census.Sites) == 0 {
		c.explainOneSite(&all)
	}
	if len(c.Params.Saved) > 0 {
		all.addAnalysis(analysis.SavedEquations, c.Census.Saved,
			"no saved equation starts from a site and metric that the recordings have")
	}
	return all
}

// explainOneSite gives one reason for all that a study of one site lacks. If it
// has two makes of device there, their equations and maps keep their own reasons.
func (c Cohort) explainOneSite(result *Result) {
	for i, row := range result.Analyses {
		converts := row.Name == analysisHarmonisation || row.Name == analysis.Maps.Name
		ofMakes := converts && len(result.Harmonisation) > 0
		if !row.Done && !ofMakes {
			result.Analyses[i].Reason = needsTwoSites
		}
	}
}

func (c Cohort) summariseEquations(result *Result) {
	people := c.Census.Joined
	reason := "no two sites can be compared; the exclusions table says why"
	if !slices.ContainsFunc(result.Harmonisation, func(row schema.Harmonisation) bool { return row.Slope.Valid }) {
		people = 0
		if len(result.Harmonisation) > 0 {
			reason = result.Harmonisation[0].Reason
		}
	}
	result.addAnalysis(analysis.Harmonisation, people, reason)
}

func (c Cohort) summariseSPM(result *Result) {
	people := 0
	reason := c.Params.needsSharedDays()
	for _, row := range result.SPM {
		reason = row.Reason
		if row.Threshold.Valid {
			people = c.Census.Curves
		}
	}
	result.addAnalysis(analysis.SPM, people, reason)
}

func (c Cohort) summariseMaps(result *Result) {
	people := 0
	reason := ""
	for _, point := range result.Maps {
		reason = cmp.Or(reason, point.Reason)
		if point.Percentile.Valid {
			people = max(people, point.Participants)
		}
	}
	result.addAnalysis(analysis.Maps, people, reason)
}
