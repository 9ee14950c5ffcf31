package stage

import (
	"context"
	"slices"

	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/reliability"
	"github.com/actibeam/actibeam/internal/traits"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/validate"
)

// personSums is what the cohort stage needs of one visit, but for its sites. The visits of a person follow one another.
type personSums struct {
	Daily       daily.Sums
	Reliability reliability.Sums
	Profile     traits.Profile
}

func sumsStash(f output.Folder, shard int) output.Stash[personSums] {
	return output.NewStash[personSums](f, shardName("sums", shard))
}

// criterionStash holds the members who have DLW or calorimetry.
func criterionStash(f output.Folder, shard int) output.Stash[Member] {
	return output.NewStash[Member](f, shardName("criterion", shard))
}

// Participants is the per-participant stage.
type Participants struct {
	Folder    output.Folder
	Daily     daily.Params
	Harmonize harmonize.Params
}

// Run analyses a shard's people, given in any order. It writes their rows, marks in
// their epochs the time that is left out, and stashes their sums for the cohort stage.
func (s Participants) Run(ctx context.Context, shard int, recorded []schema.Recorded, people []schema.Person) error {
	slices.SortFunc(recorded, func(a, b schema.Recorded) int {
		return a.Recording.Compare(b.Recording.Origin)
	})
	visits, err := members(recorded, people)
	if err != nil {
		return err
	}
	part := s.Folder.NewPart(shardName("part", shard))
	defer part.Abort()
	sums := sumsStash(s.Folder, shard).NewWriter()
	defer sums.Abort()
	criterion := criterionStash(s.Folder, shard).NewWriter()
	defer criterion.Abort()
	sites := s.newSitesWriter(shard)
	defer sites.abort()
	for _, member := range visits {
		if validate.Applies(member.Person) {
			if err := criterion.Add(ctx, member); err != nil {
				return err
			}
		}
		if len(member.Recordings) == 0 {
			continue
		}
		err := member.attempt(ctx, part, "days", func() error {
			reduced, err := s.analyseVisit(ctx, &member)
			if err != nil {
				return err
			}
			if err := part.Add(ctx, reduced.frames...); err != nil {
				return err
			}
			if err := sites.add(ctx, member, reduced.sites); err != nil {
				return err
			}
			return sums.Add(ctx, reduced.sums)
		})
		if err != nil {
			return err
		}
	}
	// These rows come last, since the analysis tells which wear each belongs to and what was used of it.
	if err := part.Add(ctx, recordedFrames(recorded)...); err != nil {
		return err
	}
	if err := part.Commit(); err != nil {
		return err
	}
	if err := sums.Commit(ctx); err != nil {
		return err
	}
	if err := sites.commit(ctx); err != nil {
		return err
	}
	if err := criterion.Commit(ctx); err != nil {
		return err
	}
	return listEpochs(ctx, s.Folder, shard, recorded)
}

// reducedVisit holds the rows and the sums of one visit.
type reducedVisit struct {
	frames []schema.Frame
	sums   personSums
	sites  siteSums
}

// analyseVisit reduces one visit, and marks its epochs.
func (s Participants) analyseVisit(ctx context.Context, member *Member) (reducedVisit, error) {
	visit, err := member.analyse(ctx, s.Folder, s.Daily)
	if err != nil {
		return reducedVisit{}, err
	}
	if err := visit.markLeftOut(ctx, s.Folder); err != nil {
		return reducedVisit{}, err
	}
	frames, sites := s.reduceSites(member.Person, visit.days.Timelines)
	return reducedVisit{
		frames: append(visit.days.Frames(), frames...),
		sums:   reducePerson(member.Person, visit.days),
		sites:  sites,
	}, nil
}

// recordedFrames returns the rows that the per-recording stage made.
func recordedFrames(recorded []schema.Recorded) []schema.Frame {
	var rows []schema.Recording
	var windows []schema.StillWindow
	var notices []schema.Notice
	for _, r := range recorded {
		rows = append(rows, r.Recording)
		notices = append(notices, r.Notices...)
		for _, point := range r.StillPoints {
			windows = append(windows, schema.StillWindow{Origin: r.Recording.Origin, StillPoint: point})
		}
	}
	return []schema.Frame{schema.Recordings.Frame(rows), schema.StillWindows.Frame(windows), schema.Notices.Frame(notices)}
}
