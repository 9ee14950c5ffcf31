package tables

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// Limits on a corrected night. Its onset is counted from the midnight that starts its date.
const (
	longestCorrectedNight = 16 * time.Hour
	earliestOnset         = 9 * time.Hour
	latestOnset           = 42 * time.Hour
)

var correctionsSpec = table.Spec{Name: "corrections", Columns: []table.Column{
	table.ParticipantColumn,
	table.SiteColumn.Optional(),
	{Name: "recording_id", Label: true},
	required("action", "correction"),
	column("date", "", "night", "day"),
	column("start", "", "start_time", "onset", "from"),
	column("end", "", "end_time", "wake", "to"),
	column("note", "", "notes", "comment", "reason"),
}}

// ReadCorrections reads a reviewer's table of corrections, or every table in a
// folder in the order of their names. It returns their identifiers.
func (s *Study) ReadCorrections(ctx context.Context, path string) ([]string, error) {
	paths := []string{path}
	info, _, err := storage.Look(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the corrections: %w", err)
	}
	if info.IsDir {
		if paths, err = tablesIn(ctx, path); err != nil {
			return nil, fmt.Errorf("cannot read the folder of corrections: %w", err)
		}
		if len(paths) == 0 {
			s.notice(topicTable, path+": the folder of corrections has no files")
		}
	}
	nights := map[correctedNight]schema.Correction{}
	var ids []string
	var errs []error
	for _, path := range paths {
		met, err := s.read(ctx, path, correctionsSpec, func(t sheet) error {
			for t.Next() {
				correctionReader{t, nights}.readRow()
			}
			return nil
		})
		ids = append(ids, met...)
		errs = append(errs, err)
	}
	slices.Sort(ids)
	return slices.Compact(ids), errors.Join(errs...)
}

// correctedNight is a night to which only one onset and wake may be given.
type correctedNight struct {
	wear schema.Origin
	date schema.Date
}

type correctionReader struct {
	sheet
	nights map[correctedNight]schema.Correction
}

func (r correctionReader) readRow() {
	person, _ := r.person()
	c := schema.Correction{
		Site:        r.Site(r.Index("site")),
		RecordingID: r.optionalText(r.Index("recording_id")),
		Action:      r.action(),
		Note:        r.optionalText(r.Index("note")),
		Place:       fmt.Sprintf("%s, row %d", storage.Base(r.path), r.Row()),
	}
	date := r.Date(r.Index("date"))
	c.Date = date.Value
	sound := false
	switch c.Action {
	case schema.DropNight, schema.DropDay:
		sound = r.needs("date", c.Action) && date.Valid
	case schema.MarkWorn, schema.MarkNotWorn:
		sound = r.readMark(&c, date)
	case schema.SetNight:
		sound = r.readNight(&c, date) && r.isNew(person, c)
	}
	if sound {
		person.Corrections = append(person.Corrections, c)
		r.study.correctionRanks[c] = len(r.study.correctionRanks)
	}
}

func (r correctionReader) action() schema.Action {
	at := r.Index("action")
	if !r.Require(at) {
		return ""
	}
	given := cell.Key(r.Text(at))
	if given == "nonwear" || given == "unworn" {
		return schema.MarkNotWorn
	}
	for _, action := range schema.AllActions() {
		if given == cell.Key(string(action)) {
			return action
		}
	}
	r.Problem(at, "is not an action: use set_night, drop_night, drop_day, worn or not_worn")
	return ""
}

// needs reports whether the row has a value in a column, and otherwise records a problem.
func (r correctionReader) needs(name string, action schema.Action) bool {
	if r.Missing(r.Index(name)) {
		r.Problem(-1, "has no %s, which %s needs", name, action)
		return false
	}
	return true
}

// readMark reads the time that is marked. A date with no times marks that whole day.
func (r correctionReader) readMark(c *schema.Correction, date schema.Null[schema.Date]) bool {
	if date.Valid && r.Missing(r.Index("start")) && r.Missing(r.Index("end")) {
		c.Start = wallStamp(date.Value, 0)
		c.End = wallStamp(date.Value+1, 0)
		return true
	}
	_, ok := r.readTimes(c, date, 0)
	return ok
}

// readNight reads onset and wake. As in a diary, a time of day before noon lies on the morning after the date.
func (r correctionReader) readNight(c *schema.Correction, date schema.Null[schema.Date]) bool {
	onset, ok := r.readTimes(c, date, 12*time.Hour)
	if !ok {
		return false
	}
	c.Date = date.Or(schema.DateOf(onset.Add(-12 * time.Hour)))
	if sinceMidnight := onset.Sub(c.Date.UTC()); sinceMidnight < earliestOnset || sinceMidnight > latestOnset {
		r.Problem(r.Index("start"), "is not in the night of %s: a night has the date of its evening", c.Date)
		return false
	}
	if length := time.Duration(c.End.Ns - c.Start.Ns); length > longestCorrectedNight {
		r.Problem(r.Index("end"), "makes a night of %.1f hours, and the longest is %g",
			length.Hours(), longestCorrectedNight.Hours())
		return false
	}
	return true
}

// readTimes sets a correction's start and end, and returns the start as its clock shows it. A start that is only a
// time of day is the first such time from dayStart on the date. Such an end is the first after the start.
func (r correctionReader) readTimes(
	c *schema.Correction, date schema.Null[schema.Date], dayStart time.Duration,
) (start time.Time, ok bool) {
	if !r.needs("start", c.Action) || !r.needs("end", c.Action) {
		return start, false
	}
	startAt := r.Index("start")
	endAt := r.Index("end")
	from := r.plainClock(startAt)
	to := r.plainClock(endAt)
	if !from.Valid || !to.Valid {
		return start, false
	}
	if !from.Value.Date.Valid && (!r.needs("date", c.Action) || !date.Valid) {
		return start, false
	}
	c.Start, start = r.placed(startAt, from.Value, date.Value.UTC().Add(dayStart))
	var end time.Time
	c.End, end = r.placed(endAt, to.Value, start.Add(time.Second))
	switch {
	case c.Start.Absolute != c.End.Absolute:
		r.Problem(endAt, "is not written like the start (%s): give both a UTC offset, or neither", r.Text(startAt))
	case c.End.Ns <= c.Start.Ns ||
		end.Sub(start) == 24*time.Hour && !to.Value.Date.Valid && to.Value.SinceMidnight%(24*time.Hour) != 0:
		r.Problem(endAt, "is not after the start (%s)", r.Text(startAt))
	default:
		return start, true
	}
	return start, false
}

// placed returns a column's moment, and what its clock shows then.
// A time of day is the first such time from notBefore on.
func (r correctionReader) placed(
	column int, clock table.Clock, notBefore time.Time,
) (stamp schema.Stamp, wall time.Time) {
	if clock.Date.Valid {
		return r.Stamp(column).Value, clock.Date.Value.UTC().Add(clock.SinceMidnight)
	}
	wall = schema.DateOf(notBefore).UTC().Add(clock.SinceMidnight)
	if wall.Before(notBefore) {
		wall = wall.Add(24 * time.Hour)
	}
	return schema.Stamp{Ns: wall.UnixNano()}, wall
}

// isNew reports whether no earlier row sets the same night. One that gives it other times is a problem.
func (r correctionReader) isNew(person *schema.Person, c schema.Correction) bool {
	night := correctedNight{person.Origin(), c.Date}
	night.wear.Site = c.Site
	night.wear.RecordingID = c.RecordingID
	earlier, met := r.nights[night]
	if met && (earlier.Start != c.Start || earlier.End != c.End) {
		r.Problem(-1, "gives the night of %s other times than %s does: keep one of them", c.Date, earlier.Place)
	}
	if !met {
		r.nights[night] = c
	}
	return !met
}
