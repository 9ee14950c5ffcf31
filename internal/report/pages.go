package report

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// ErrNoRecording marks a request for the pages of someone who has no recording.
var ErrNoRecording = errors.New("no recording was read")

func pageName(recordingID string) string { return fileName([]string{recordingID}) + ".html" }

// WritePages draws a page for each wear of the participants, in the
// folder's pages. Follow it with [Write], which links to them.
func WritePages(ctx context.Context, dir string, participantIDs []string) error {
	s, err := openSource(ctx, dir)
	if err != nil || len(participantIDs) == 0 {
		return err
	}
	shards, err := findShards(s, participantIDs)
	if err != nil {
		return err
	}
	for i := range shards {
		if err := shards[i].writePages(s); err != nil {
			return err
		}
		shards[i] = shard{}
	}
	return nil
}

func (in *shard) writePages(s *source) error {
	if err := in.gather(s); err != nil {
		return err
	}
	for _, subject := range in.subjects {
		doc, err := subject.page(s)
		if err == nil {
			err = writePage(s.ctx, s.folder.Path(output.PagesDir, pageName(subject.RecordingID)), doc)
		}
		if err != nil {
			return fmt.Errorf("drawing %s: %w", subject.Path, err)
		}
	}
	return nil
}

func (r *subject) page(s *source) (document, error) {
	track, err := s.folder.Wear(s.ctx, r.files, r.marks()...)
	if err != nil {
		return document{}, err
	}
	files := withLaterFiles(fileCell(r.Recording).Text, len(r.files)-1)
	doc := document{
		Title: recordingName(r.Origin), Home: "../" + output.ReportFile, Version: s.version,
		Subtitle: files + " · times in " + track.Zone.String(),
		Tiles: []tile{
			{decimal(r.summary.ValidHours, 1), "hours worn"},
			{thousands(r.summary.ValidDays), phrase.Plural(r.summary.ValidDays, "valid day")},
			{decimal(value(r.summary.ENMOMg), 1), "mg mean ENMO"},
			{decimal(value(r.summary.SleepHours), 1), "hours of sleep a night"},
		},
	}
	days := section{ID: "days", Title: "Days"}
	if r.summary.Reason != "" {
		days.Lead = "Not included: " + clip(r.summary.Reason) + "."
	}
	t := timeline.New(s.settings.Daily.Days, track)
	for i, day := range t.Days {
		t.Days[i].Valid = day.Valid && r.days[day.Date].Reason != timeline.DroppedDay
	}
	doc.Review = r.review(t)
	days.add(r.strips(t),
		block{Title: "Nights", Tables: []*table{nightsTable("", r.nights)}})
	if dayTypes := s.settings.Daily.TimeUse.DayTypes; len(dayTypes) > 0 {
		days.add(block{Title: "Time use", Tables: []*table{timeUseTable(r.timeUse, dayTypes[0])}})
	}
	doc.Sections = []section{days}
	if movement := r.movementSection(t); len(movement.Blocks) > 0 {
		doc.Sections = append(doc.Sections, movement)
	}
	doc.Sections = append(doc.Sections, r.calibrationSection())
	return doc, nil
}

// Flagged lists everyone who has a doubtful night or a fault of a recording in
// the report's first section, and who has a recording to draw.
func Flagged(ctx context.Context, dir string) (participantIDs []string, err error) {
	s, err := openSource(ctx, dir)
	if err != nil {
		return nil, err
	}
	c := survey(s)
	flagged := map[string]bool{}
	for _, f := range attentionSection(s, c).Findings {
		if !f.needsNoPage {
			maps.Copy(flagged, f.participants)
		}
	}
	maps.DeleteFunc(flagged, func(id string, _ bool) bool {
		_, read := c.participants[id]
		return !read
	})
	return slices.Sorted(maps.Keys(flagged)), s.err
}
