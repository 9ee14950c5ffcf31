package stage

import (
	"context"
	"slices"

	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/validate"
)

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
	writer := s.newShardWriter(shard)
	defer writer.abort()
	for _, member := range visits {
		if validate.Applies(member.Person) {
			if err := writer.criterion.Add(ctx, member); err != nil {
				return err
			}
		}
		if len(member.Recordings) == 0 {
			continue
		}
		err := member.attempt(ctx, writer.part, analysis.Days.Name, func() error {
			return s.analyseVisit(ctx, member, writer)
		})
		if err != nil {
			return err
		}
	}
	// These rows come last, since the analysis tells which wear each belongs to and what was used of it.
	if err := writer.part.Add(ctx, recordedFrames(recorded)...); err != nil {
		return err
	}
	if err := writer.commit(ctx); err != nil {
		return err
	}
	return listEpochs(ctx, s.Folder, shard, recorded)
}

// analyseVisit works out one visit's days, marks its epochs, and writes its rows and its sums.
func (s Participants) analyseVisit(ctx context.Context, member Member, writer shardWriter) error {
	visit, err := member.analyse(ctx, s.Folder, s.Daily)
	if err != nil {
		return err
	}
	if err := visit.markLeftOut(ctx, s.Folder); err != nil {
		return err
	}
	siteFrames, sites := s.reduceSites(member.Person, visit.days.Timelines)
	if err := writer.part.Add(ctx, append(visit.days.Frames(), siteFrames...)...); err != nil {
		return err
	}
	if err := writer.diaries.Add(ctx, visit.days.Sums); err != nil {
		return err
	}
	if err := writer.sites.Add(ctx, sites); err != nil {
		return err
	}
	if writer.members != nil {
		if err := writer.members.Add(ctx, member); err != nil {
			return err
		}
	}
	for _, sums := range writer.sums {
		add := func() error { return sums.add(ctx, member.Person, visit.days) }
		if err := member.attempt(ctx, writer.part, sums.analysis, add); err != nil {
			return err
		}
	}
	return nil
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
	return []schema.Frame{
		schema.Recordings.Frame(rows),
		schema.StillWindows.Frame(windows),
		schema.Notices.Frame(notices),
	}
}
