package stage

import (
	"cmp"
	"context"
	"slices"

	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
)

// Cohort is the stage that compares sites. Its steps follow one another in the order of its methods:
//
//	Deal (each shard) ─ Plan ─ Run (each task) ─ Combine ─ Finish (each shard) ─ Close
//
// The calls of one step need nothing of each other, and may run on different machines.
type Cohort Participants

// Dealt stands for a shard whose sums have been divided among the tasks.
type Dealt struct {
	Shard    int
	Census   harmonize.Census
	Sections map[harmonize.Task]output.Section
	// Mapped lists the people to whom a saved map gave a value.
	Mapped []string
}

// Deal reads a shard's sums, which no other step does, and stashes each task's portion of them.
func (s Cohort) Deal(ctx context.Context, shard int) (Dealt, error) {
	dealt := Dealt{Shard: shard}
	visits := func(yield func(harmonize.Sums, error) bool) {
		for visit, err := range output.ReadStashes(ctx, sitesStash(s.Folder, shard)) {
			if visit.Mapped {
				dealt.Mapped = append(dealt.Mapped, visit.Sums.ParticipantID)
			}
			if !yield(visit.Sums, err) {
				return
			}
		}
	}
	var portions output.SectionWriter[harmonize.Task, harmonize.Portion]
	var err error
	if dealt.Census, err = harmonize.Deal(s.Harmonize, visits, portions.Add); err != nil {
		return Dealt{}, err
	}
	if dealt.Sections, err = portions.Commit(ctx, s.Folder, shardName("portions", shard)); err != nil {
		return Dealt{}, err
	}
	notifyCohort(ctx, "groups of participants read", 0)
	return dealt, nil
}

// CohortTask is one of the cohort's fits or searches, with the places of its portions.
type CohortTask struct {
	// Number is the task's place among Count, from 0.
	Number, Count int
	Task          harmonize.Task
	Census        harmonize.Census
	Sections      []output.Section
}

// Plan lists the tasks, given every shard in any order. There is always at least one.
func (s Cohort) Plan(shards []Dealt) []CohortTask {
	cohort := harmonize.Cohort{Params: s.Harmonize}
	shards = inOrderOfShard(shards)
	for _, shard := range shards {
		cohort.Census.Add(shard.Census)
	}
	tasks := cohort.Tasks()
	planned := make([]CohortTask, len(tasks))
	for i, task := range tasks {
		planned[i] = CohortTask{Number: i, Count: len(tasks), Task: task, Census: cohort.Census}
		for _, shard := range shards {
			if section, has := shard.Sections[task]; has {
				planned[i].Sections = append(planned[i].Sections, section)
			}
		}
	}
	return planned
}

func inOrderOfShard(shards []Dealt) []Dealt {
	shards = slices.SortedFunc(slices.Values(shards), func(a, b Dealt) int { return cmp.Compare(a.Shard, b.Shard) })
	return slices.CompactFunc(shards, func(a, b Dealt) bool { return a.Shard == b.Shard })
}

// TaskResult holds the rows of a task.
type TaskResult struct {
	Number int
	Census harmonize.Census
	Result harmonize.Result
}

// Run does one task.
func (s Cohort) Run(ctx context.Context, task CohortTask) (TaskResult, error) {
	portions, err := output.FetchSections[harmonize.Portion](ctx, s.Folder, task.Sections)
	if err != nil {
		return TaskResult{}, err
	}
	defer portions.Close()
	result, err := harmonize.Cohort{Params: s.Harmonize, Census: task.Census}.Run(task.Task, portions.All())
	if err != nil {
		return TaskResult{}, err
	}
	notifyCohort(ctx, "fits and searches done", task.Count)
	return TaskResult{Number: task.Number, Census: task.Census, Result: result}, nil
}

// Fits is what the steps after [Cohort.Combine] need of the cohort's results.
type Fits struct {
	Shards int
	Census harmonize.Census
	// Equations has the tables of equations and of their errors, and no others.
	Equations harmonize.Result
	// Maps is empty unless they are to be applied.
	Maps []harmonize.Map
}

// Combine writes the cohort's tables of diaries and sites, given the results of all tasks and the shards, in any order.
func (s Cohort) Combine(ctx context.Context, results []TaskResult, shards []int) (Fits, error) {
	slices.SortFunc(results, func(a, b TaskResult) int { return cmp.Compare(a.Number, b.Number) })
	var inOrder []harmonize.Result
	for _, one := range results {
		inOrder = append(inOrder, one.Result)
	}
	cohort := harmonize.Cohort{Params: s.Harmonize, Census: results[0].Census}
	sites := cohort.Combine(inOrder)

	diaries, err := daily.Summarise(s.Daily, inShards(ctx, s.Folder, shards, diariesStash))
	if err != nil {
		return Fits{}, err
	}
	fits := Fits{
		Shards: len(shards),
		Census: cohort.Census,
		Equations: harmonize.Result{
			Harmonisation: sites.Harmonisation,
			WithoutDLW:    sites.WithoutDLW,
			Errors:        sites.Errors,
		},
	}
	if s.Harmonize.ApplyOwnMaps {
		fits.Maps = harmonize.MapsOf(sites.Maps)
	}
	return fits, writePart(ctx, s.Folder, "cohort", append(diaries.Frames(), sites.Frames()...)...)
}

// Finished counts the people of a shard who got values from the cohort's own equations, and from any map.
type Finished struct{ Harmonised, Mapped int }

// Finish writes those rows of a shard's people that depend on the cohort.
func (s Cohort) Finish(ctx context.Context, shard Dealt, fits Fits) (Finished, error) {
	part := s.Folder.NewPart(shardName("cohort", shard.Shard))
	defer part.Abort()
	harmonised, err := s.harmonise(ctx, part, shard, fits)
	if err != nil {
		return Finished{}, err
	}
	mapped, err := s.applyOwnMaps(ctx, part, shard.Shard, fits.Maps)
	if err != nil {
		return Finished{}, err
	}
	if err := part.Commit(); err != nil {
		return Finished{}, err
	}
	mapped = append(mapped, shard.Mapped...)
	slices.Sort(mapped)
	notifyCohort(ctx, "groups of participants finished", fits.Shards)
	return Finished{Harmonised: harmonised, Mapped: len(slices.Compact(mapped))}, nil
}

// harmonise applies the cohort's own equations, names those who were left out, and counts the people who got values.
func (s Cohort) harmonise(ctx context.Context, part *output.Part, shard Dealt, fits Fits) (people int, err error) {
	section, has := shard.Sections[harmonize.Task{}]
	if !has {
		return 0, nil
	}
	portions, err := output.FetchSections[harmonize.Portion](ctx, s.Folder, []output.Section{section})
	if err != nil {
		return 0, err
	}
	defer portions.Close()
	cohort := harmonize.Cohort{Params: s.Harmonize, Census: fits.Census}
	for rows, err := range cohort.Finish(fits.Equations, portions.All()) {
		if err != nil {
			return 0, err
		}
		if len(rows.Harmonised) > 0 {
			people++
		}
		if err := part.Add(ctx, rows.Frames()...); err != nil {
			return 0, err
		}
	}
	return people, nil
}

// applyOwnMaps reads again the epochs of the members who lack a site that a map leads to.
// It lists those who got values.
func (s Cohort) applyOwnMaps(
	ctx context.Context, part *output.Part, shard int, maps []harmonize.Map,
) ([]string, error) {
	if len(maps) == 0 {
		return nil, nil
	}
	var mapped []string
	for member, err := range output.ReadStashes(ctx, membersStash(s.Folder, shard)) {
		if err != nil {
			return nil, err
		}
		var worn []harmonize.Worn
		for _, row := range member.Recordings {
			worn = append(worn, harmonize.Worn{Site: row.Site, Maker: row.Maker})
		}
		if len(harmonize.MapsWanted(maps, worn)) == 0 {
			continue
		}
		err = member.attempt(ctx, part, analysis.Mapped.Name, func() error {
			visit, err := member.analyse(ctx, s.Folder, s.Daily)
			if err != nil {
				return err
			}
			rows := Participants(s).mapper().ApplyOwn(maps, member.Person, visit.days.Timelines)
			if hasMappedValue(rows) {
				mapped = append(mapped, member.Person.ID)
			}
			return part.Add(ctx, rows.Frames()...)
		})
		if err != nil {
			return nil, err
		}
	}
	return mapped, nil
}

// Close says in the table of analyses how many people got values, once every shard is finished.
func (s Cohort) Close(ctx context.Context, fits Fits, shards []Finished) error {
	var total Finished
	for _, shard := range shards {
		total.Harmonised += shard.Harmonised
		total.Mapped += shard.Mapped
	}
	var rows []schema.Analysis
	if len(fits.Equations.Harmonisation) > 0 {
		rows = append(rows, analysis.OwnEquations.Row(total.Harmonised, ""))
	}
	if len(s.Harmonize.SavedMaps) > 0 || s.Harmonize.ApplyOwnMaps {
		rows = append(rows, analysis.Mapped.Row(total.Mapped, ""))
	}
	// The number is beyond that of any shard.
	return writePart(ctx, s.Folder, "cohort-9999999", schema.Analyses.Frame(rows))
}

func notifyCohort(ctx context.Context, what string, total int) {
	notify(ctx, func(observer Observer) { observer.CohortStep(what, total) })
}
