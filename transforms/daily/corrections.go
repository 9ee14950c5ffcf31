package daily

import (
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/sleep"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// markCorrected says of each day, and of the summary, whether a correction changed it.
func markCorrected(
	corrections []schema.Correction, t *timeline.Timeline, slept sleep.Result,
	days []schema.Day, summary *schema.Summary,
) {
	if len(corrections) == 0 {
		return
	}
	for i, day := range t.Days {
		// A day's waking and sleeping values rest on the nights at both of its ends.
		nightCorrected := slices.ContainsFunc(slept.Nights, func(n schema.Night) bool {
			return n.Corrected && (n.Date == day.Date || n.Date+1 == day.Date)
		})
		days[i].Corrected = day.Dropped || nightCorrected || t.Marked(corrections, day.Interval)
		summary.Corrected = summary.Corrected || days[i].Corrected
		if day.Dropped {
			days[i].Reason = timeline.DroppedDay
		}
	}
}

// listCorrections gives a row for each correction and wear that it changed, and a notice for one that changed none.
func (r *Result) listCorrections(person schema.Person) {
	var rows []schema.CorrectionUse
	for _, c := range person.Corrections {
		row := schema.CorrectionUse{
			Origin:           person.Origin(),
			Action:           c.Action,
			Date:             schema.Null[schema.Date]{Value: c.Date, Valid: !c.Action.MarksWear()},
			Note:             c.Note,
			GivenSite:        c.Site,
			GivenRecordingID: c.RecordingID,
			Place:            c.Place,
		}
		before := len(rows)
		for _, t := range r.Timelines {
			if r.meets(c, t) {
				rows = append(rows, appliedTo(row, c, t))
			}
		}
		if len(rows) == before {
			rows = append(rows, row)
			r.Notices = append(r.Notices, schema.Notice{
				Origin: person.Origin(),
				Topic:  topicCorrections,
				Message: fmt.Sprintf("%s: this correction (%s) changed nothing, as no recording has its time, "+
					"or its site and recording_id", c.Place, c.Action),
			})
		}
	}
	if len(rows) > 0 {
		r.PerWear = append(r.PerWear, schema.Corrections.Frame(rows))
	}
}

func appliedTo(row schema.CorrectionUse, c schema.Correction, t *timeline.Timeline) schema.CorrectionUse {
	row.Origin = t.Origin
	row.Applied = true
	if c.Action == schema.SetNight || c.Action.MarksWear() {
		row.Start = time.Unix(t.Moment(c.Start), 0).UTC()
		row.End = time.Unix(t.Moment(c.End), 0).UTC()
	}
	return row
}

// meets reports whether a correction is meant for a wear, and the wear has its night, day or time.
func (r *Result) meets(c schema.Correction, t *timeline.Timeline) bool {
	switch {
	case !c.Covers(t.Origin):
		return false
	case c.Action.MarksWear():
		return t.Span(c.Start, c.End).Intersect(t.Series.Extent()).Seconds() > 0
	case c.Action == schema.DropDay:
		return slices.ContainsFunc(t.Days, func(day timeline.Day) bool { return day.Date == c.Date })
	}
	return slices.ContainsFunc(r.Nights, func(n schema.Night) bool { return n.Origin == t.Origin && n.Date == c.Date })
}
