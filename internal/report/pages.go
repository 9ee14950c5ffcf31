package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/report/chart"
	"github.com/actibeam/actibeam/internal/wears"
	"github.com/actibeam/actibeam/schema"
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
			{thousands(r.summary.ValidDays), plural(r.summary.ValidDays, "valid day")},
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

func (r *subject) calibrationSection() section {
	out := section{ID: "calibration", Title: "Calibration", Lead: calibrationInWords(r.Recording)}
	b := block{Source: "still_windows, recordings",
		Reading: "A still sensor should read 1 g whichever way up it is. After a good calibration the points lie flat along zero, from −1 to 1 g on every axis."}
	t := b.table("", "Axis", "Gain", "Offset (mg)", "Temperature slope (mg/°C)")
	gains := [3]schema.Float{r.CalGainX, r.CalGainY, r.CalGainZ}
	offsets := [3]schema.Float{r.CalOffsetXG, r.CalOffsetYG, r.CalOffsetZG}
	slopes := [3]schema.Float{r.CalSlopeXGPerC, r.CalSlopeYGPerC, r.CalSlopeZGPerC}
	calibrated := r.CalStatus == schema.CalibrationOK || r.CalStatus == schema.CalibrationSupplied
	for i, axis := range []string{"x", "y", "z"} {
		if calibrated {
			t.row(label(axis), number(gains[i], 4), number(schema.Finite(1000*value(offsets[i])), 1), number(schema.Finite(1000*value(slopes[i])), 2))
		}
		if len(r.windows) == 0 {
			continue
		}
		c := chart.New("Along "+axis, inUnit("Mean of "+axis, "g"), "Distance from 1 g (mg)")
		c.X.Include(-1, 1)
		c.Horizontal(chart.Style{Colour: chart.Grey, Thin: true}, 0)
		along := func(w schema.StillWindow) float64 { return [3]float64{w.XG, w.YG, w.ZG}[i] }
		c.Points(chart.Style{Name: "Before", Colour: chart.Vermilion, Pattern: 1, Thin: true},
			plotted(r.windows, func(w schema.StillWindow) (x, y float64) { return along(w), 1000 * (w.NormBeforeG - 1) })...)
		if calibrated {
			c.Points(chart.Style{Name: "After", Colour: chart.Blue, Thin: true},
				plotted(r.windows, func(w schema.StillWindow) (x, y float64) { return along(w), 1000 * (w.NormAfterG - 1) })...)
		}
		b.draw(c)
	}
	out.add(b)
	if len(r.files) > 1 {
		out.Lead = "Each file is calibrated alone, and this is the first. " + out.Lead
		out.add(r.filesBlock())
	}
	return out
}

// calibrationInWords says how a file was calibrated and how well, or why it was not.
func calibrationInWords(r schema.Recording) string {
	gain := " The error went from " + decimal(value(r.CalErrorBeforeMg), 1) + " to " + decimal(value(r.CalErrorAfterMg), 1) + " mg."
	switch r.CalStatus {
	case schema.CalibrationOK:
		return "Fitted to " + counted(r.CalWindows.Value, "still window") + "." + gain
	case schema.CalibrationSupplied:
		return "Supplied for this device." + gain
	case "":
		return "Not calibrated: " + cmp.Or(clip(r.CalReason), "the input was a table of epochs") + "."
	default:
		return "Not calibrated: " + cmp.Or(clip(r.CalReason), "calibration was off") + "."
	}
}

// filesBlock lists the files of a wear that has several.
func (r *subject) filesBlock() block {
	b := block{Title: "The files of this wear", Source: "recordings", Reading: "In the order in which they start."}
	t := b.table("", "File", "Device", "Calibration", "Error before (mg)", "Error after (mg)")
	for _, file := range slices.SortedFunc(slices.Values(r.files), wears.CompareStarts) {
		t.row(fileCell(file), label(cmp.Or(file.Serial, unknown)), label(cmp.Or(words(file.CalStatus), unknown)),
			number(file.CalErrorBeforeMg, 1), number(file.CalErrorAfterMg, 1))
	}
	return b
}
