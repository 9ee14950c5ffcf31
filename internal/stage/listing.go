package stage

import (
	"context"
	"iter"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/internal/version"
	"github.com/actibeam/actibeam/schema"
)

// Listing is a run's inputs and tables. It waits in the output folder for the
// pipeline to read, so that the job's graph stays small and holds no participant's data.
type Listing struct {
	Inputs  []schema.Input
	People  []schema.Person
	Lookups schema.Lookups
	Notices []schema.Notice
}

func inputsStash(f output.Folder) output.Stash[schema.Input] {
	return output.NewStash[schema.Input](f, "plan-inputs")
}

func peopleStash(f output.Folder) output.Stash[schema.Person] {
	return output.NewStash[schema.Person](f, "plan-people")
}

func lookupsStash(f output.Folder) output.Stash[schema.Lookups] {
	return output.NewStash[schema.Lookups](f, "plan-lookups")
}

func noticesStash(f output.Folder) output.Stash[schema.Notice] {
	return output.NewStash[schema.Notice](f, "plan-notices")
}

// runStash holds what run.json will say of the run.
func runStash(f output.Folder) output.Stash[output.Run] {
	return output.NewStash[output.Run](f, "plan-run")
}

// NewLookups returns what the per-recording stage looks up once a file is open.
func NewLookups(calibrations map[string]schema.Calibration, people []schema.Person) schema.Lookups {
	lookups := schema.Lookups{
		Calibrations:  calibrations,
		DominantHands: map[string]schema.Side{},
		VisitHands:    map[schema.Origin]schema.Side{},
	}
	for _, person := range people {
		if person.Visit == "" {
			lookups.DominantHands[person.ID] = person.DominantHand
		} else {
			lookups.VisitHands[person.Origin()] = person.DominantHand
		}
	}
	return lookups
}

// WritePlan leaves a run's description and listing in a claimed folder. It changes
// no finished result, and leaves any other run in the folder at work.
func WritePlan(ctx context.Context, folder output.Folder, run output.Run, listing Listing) error {
	for _, input := range listing.Inputs {
		listed := output.RunInput{Path: input.Path, SizeBytes: input.SizeBytes, Version: input.Version}
		run.Inputs = append(run.Inputs, listed)
	}
	run.Version = version.String()
	run.Counts.Found = len(listing.Inputs)
	if err := folder.Announce(ctx, run); err != nil {
		return err
	}
	// The permit comes first, so that no other run takes what follows for the remains of one that has ended.
	if err := folder.Permit(folder.RunID).Put(ctx, run.Version); err != nil {
		return err
	}
	if err := runStash(folder).Put(ctx, run); err != nil {
		return err
	}
	if err := inputsStash(folder).Put(ctx, listing.Inputs...); err != nil {
		return err
	}
	if err := peopleStash(folder).Put(ctx, listing.People...); err != nil {
		return err
	}
	if err := lookupsStash(folder).Put(ctx, listing.Lookups); err != nil {
		return err
	}
	return noticesStash(folder).Put(ctx, listing.Notices...)
}

// RemoveRemains removes what runs that have ended left half done. Call it before the run has written anything.
func RemoveRemains(ctx context.Context, folder output.Folder) error {
	if err := storage.Sweep(ctx, folder.Dir); err != nil {
		return err
	}
	return folder.RemoveEndedRuns(ctx)
}

// ListedInputs streams the listing's inputs.
func ListedInputs(ctx context.Context, folder output.Folder) iter.Seq2[schema.Input, error] {
	return output.ReadStashes(ctx, inputsStash(folder))
}

// ListedPeople streams the listing's people.
func ListedPeople(ctx context.Context, folder output.Folder) iter.Seq2[schema.Person, error] {
	return output.ReadStashes(ctx, peopleStash(folder))
}

// ListedLookups streams the listing's one set of lookups.
func ListedLookups(ctx context.Context, folder output.Folder) iter.Seq2[schema.Lookups, error] {
	return output.ReadStashes(ctx, lookupsStash(folder))
}
