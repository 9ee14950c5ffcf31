package harmonize

import (
	"fmt"
	"iter"
	"maps"

	"github.com/actibeam/actibeam/internal/analysis"
)

// The analyses, as the analyses and exclusions tables name them.
var (
	analysisHarmonisation = analysis.Harmonisation.Name
	analysisComparability = analysis.Comparability.Name
	analysisSPM           = analysis.SPM.Name
	analysisCutpoints     = analysis.Cutpoints.Name
	analysisValidation    = analysis.CutpointValidation.Name
	analysisSaved         = analysis.SavedEquations.Name
)

var siteAnalyses = []string{analysisHarmonisation, analysisComparability, analysisCutpoints}

var needsTwoSites = analysis.Harmonisation.Lacking()

// Analyse does every analysis between sites that the people allow, and says in
// [Result.Analyses] why it skipped the others. People must come in rising order
// of identifier, reduced with the same Params. A person's visits come one after
// another, the earliest first, and count as one person. The sums are ranged over
// several times, and only a few numbers of each person are held.
//
// The error is one of the settings or of the sequence. Data that allow no
// answer give rows with a reason instead. [Cohort] does the same work in pieces,
// and also applies the equations to each recording.
func Analyse(params Params, people iter.Seq2[Sums, error]) (Result, error) {
	if err := params.Validate(); err != nil {
		return Result{}, err
	}
	census, err := Deal(params, people, func(Task, Portion) error { return nil })
	if err != nil {
		return Result{}, err
	}
	cohort := Cohort{Params: params, Census: census}
	var results []Result
	for tasks := cohort.Tasks(); len(tasks) > 0; {
		count := 0
		for bytes := 0; count < len(tasks) && bytes < batchBytes; count++ {
			bytes += cohort.searchBytes(tasks[count])
		}
		batch, err := cohort.runTogether(tasks[:count], people)
		if err != nil {
			return Result{}, fmt.Errorf("reading the sums for %s: %w", tasks[0], err)
		}
		results = append(results, batch)
		tasks = tasks[count:]
	}
	result := cohort.Combine(results)
	for person, err := range byPerson(people) {
		if err != nil {
			return Result{}, fmt.Errorf("reading the sums for the exclusions: %w", err)
		}
		result.Exclusions = append(result.Exclusions, cohort.exclusions(person.finishPortion(params))...)
	}
	return result, nil
}

// batchBytes bounds the memory of the searches that share passes over the people.
const batchBytes = 256 << 20

// runTogether streams the people past several tasks until all are done.
func (c Cohort) runTogether(tasks []Task, people iter.Seq2[Sums, error]) (Result, error) {
	workers := map[Task]worker{}
	for _, task := range tasks {
		workers[task] = c.newWorker(task)
	}
	for busy := maps.Clone(workers); len(busy) > 0; {
		for person, err := range byPerson(people) {
			if err != nil {
				return Result{}, err
			}
			for task, w := range busy {
				if portion, has := person.portion(c.Params, task); has {
					w.add(portion)
				}
			}
		}
		maps.DeleteFunc(busy, func(_ Task, w worker) bool { return w.endPass() })
	}
	var result Result
	for _, task := range tasks {
		workers[task].report(&result)
	}
	return result, nil
}
