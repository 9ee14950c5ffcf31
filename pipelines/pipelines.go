// Package pipelines builds the one Beam graph that runs a study, on any runner:
//
//	plan ─ ProcessRecordings ─ AnalyseParticipants ─ CompareSites ─ ValidateEnergy ─ finish
//
// The graph starts by reading the plan from the output folder and ends by
// publishing its tables there, so it needs nothing more of the process that sent it.
// Until that last step, the tables of an earlier run stay as they are.
package pipelines

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/stage"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/transforms"
)

// ErrRefused matches, with [errors.Is], every refusal of an output folder: one that holds other
// files or the run's own inputs, is from a newer release, or is being written to by another run.
var ErrRefused = output.ErrRefused

// Job is one run of a study.
type Job struct {
	Plan   study.Plan
	Output transforms.Output
	// Workers is the number of files in flight in one process. The default, 1, suits a cluster.
	Workers int
	// OnCluster is true if the workers are other machines.
	OnCluster bool
	// Prune deletes the epochs that earlier runs made of recordings that the plan does
	// not have. They are otherwise kept, out of the tables, for a later run to reuse.
	Prune bool
	// TrustReceipts and CopyInputs are as in [transforms.RecordingParams].
	TrustReceipts, CopyInputs bool
}

// NewJob returns the job that runs a plan into a folder, local or gs://. It checks
// that the folder may be written to, and changes nothing. The job bills the project of [study.WithBillingProject].
func NewJob(ctx context.Context, plan study.Plan, dir string) (Job, error) {
	dir, err := storage.Abs(dir)
	if err != nil {
		return Job{}, err
	}
	job := Job{Plan: plan, Output: transforms.Output{Dir: dir, Format: plan.Settings.Format, RunID: rand.Text()}}
	job.Output.BillingProject = storage.BillingProject(ctx)
	job.Output.Patience = time.Duration(plan.Settings.Patience)
	for _, input := range plan.Inputs {
		if folderOf(job.Output).Overwrites(input.Path) {
			return job, fmt.Errorf("%w %s: the run would replace its own input, %s; choose another folder",
				output.ErrRefused, dir, input.Path)
		}
	}
	return job, output.Check(ctx, dir)
}

// folderOf returns the output folder as the run sees it, with its own tables until they are published.
func folderOf(o transforms.Output) output.Folder {
	return output.Folder{Dir: o.Dir, Format: o.Format, RunID: o.RunID}
}

// withStorage returns a context with an output's options for storage.
func withStorage(ctx context.Context, o transforms.Output) context.Context {
	return storage.WithOptions(ctx, storage.Options{BillingProject: o.BillingProject, Patience: o.Patience})
}

// Begin is [Job.Offer] and then [Job.TakeOver], for a job that is about to run.
func (j Job) Begin(ctx context.Context) (release func(), err error) {
	if release, err = j.Offer(ctx); err != nil {
		return nil, err
	}
	if err := j.TakeOver(ctx); err != nil {
		release()
		return nil, err
	}
	return release, nil
}

// Offer claims the output folder, and leaves the plan there for the graph to read. It changes
// no finished result and stops no other job. Follow it with [Job.TakeOver] if a runner accepts
// the job, or [Job.Discard] if not. Call release when the run has ended; until then other local runs are kept out.
func (j Job) Offer(ctx context.Context) (release func(), err error) {
	ctx = withStorage(ctx, j.Output)
	run := output.Run{
		StartedAt: time.Now().UTC().Truncate(time.Second),
		Counts:    output.Counts{PassedOver: j.Plan.PassedOver},
	}
	if run.Settings, err = json.Marshal(j.Plan.Settings); err != nil {
		return nil, err
	}
	folder := folderOf(j.Output)
	if release, err = folder.Claim(ctx); err != nil {
		return nil, err
	}
	listing := stage.Listing{
		Inputs:  j.Plan.Inputs,
		People:  j.Plan.People,
		Notices: j.Plan.Notices,
		Lookups: stage.NewLookups(j.Plan.Settings.Recording.Calibration.Supplied, j.Plan.People),
	}
	if err := stage.WritePlan(ctx, folder, run, listing); err != nil {
		_ = j.Discard(ctx) // The next run removes whatever this cannot.
		release()
		return nil, err
	}
	return release, nil
}

// TakeOver stops every other job in the output folder at its next piece of work.
func (j Job) TakeOver(ctx context.Context) error {
	return folderOf(j.Output).TakeOver(withStorage(ctx, j.Output))
}

// Discard removes the plan of a job that no runner accepted.
func (j Job) Discard(ctx context.Context) error {
	return folderOf(j.Output).Discard(withStorage(ctx, j.Output))
}

// Withdraw stops a job that has begun, even on a cluster that cannot be told to
// cancel it: each worker refuses its next piece of work.
func (j Job) Withdraw(ctx context.Context) error {
	return stage.Withdraw(withStorage(ctx, j.Output), folderOf(j.Output), j.Output.RunID)
}

// Build adds the job's graph to a pipeline. The graph holds the settings, and
// no file's name or participant's data. Call [Job.Begin] before running it.
func Build(s beam.Scope, job Job) error {
	job.Output.Unpublished = true
	settings := job.Plan.Settings
	settings.Recording.Calibration.Supplied = nil // it travels with the plan
	start := &readListingFn{Output: job.Output, OnCluster: job.OnCluster, TryInputs: !job.TrustReceipts}
	inputs, people, lookups := beam.ParDo3(s.Scope("actibeam.ReadPlan"), start, beam.Impulse(s))
	recorded, err := transforms.ProcessRecordings(s, transforms.RecordingParams{
		Output:        job.Output,
		Recording:     settings.Recording,
		Samples:       settings.Samples,
		EpochTables:   settings.EpochTables,
		Workers:       job.Workers,
		OnCluster:     job.OnCluster,
		TrustReceipts: job.TrustReceipts,
		CopyInputs:    job.CopyInputs,
	}, inputs, lookups)
	if err != nil {
		return err
	}
	participants := transforms.ParticipantParams{
		Output:    job.Output,
		Daily:     settings.Daily,
		Harmonize: settings.Harmonisation,
		Workers:   job.Workers,
	}
	shards, err := transforms.AnalyseParticipants(s, participants, recorded, people)
	if err != nil {
		return err
	}
	equations, err := transforms.CompareSites(s, participants, shards)
	if err != nil {
		return err
	}
	validated, err := transforms.ValidateEnergy(s, transforms.ValidationParams{
		Output: job.Output, Daily: settings.Daily, Criteria: settings.Validation, Workers: job.Workers,
	}, shards, equations)
	if err != nil {
		return err
	}
	beam.ParDo0(s.Scope("actibeam.Finish"), &finishFn{Output: job.Output, Prune: job.Prune},
		validated, beam.SideInput{Input: shards})
	return nil
}
