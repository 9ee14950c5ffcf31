package report

import (
	"context"
	"maps"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// doubtfulNights lists the nights that a person should look at, the valid ones first since they
// go into the means. A night that a person's other sites share is listed once, for the site that gave it.
func doubtfulNights(s *source, who func(schema.Origin) cell) *finding {
	f := &finding{
		Title:  "Doubtful nights",
		Source: "nights",
		Advice: "Onset or waking may be an hour or more out. A valid night stays in the results until you mend or drop it on its " +
			"recording's page. To draw every such page, run “runlocal report FOLDER --flagged”.",
		head: []string{"Participant", "Site", "Evening", "Valid", "Onset", "Waking", "Why"},
		most: maxRows,
	}
	scan(s, schema.Nights, func(n schema.Night) {
		if !n.Doubtful || n.FromRecordingID != "" && n.FromRecordingID != n.RecordingID {
			return
		}
		var severity float64
		if n.Valid {
			severity = 1
		}
		f.add(severity, who(n.Origin), named(n.Site), label(n.Date.String()), label(choose(n.Valid, "Valid", "Not valid")),
			clockCell(n.OnsetHour), clockCell(n.WakeHour), label(capital(n.Doubt)))
	})
	return f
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

// WriteAfterRun makes the report of a run that has just finished. It first draws the pages
// of the first few participants in its list of doubtful nights, so that the list has links.
func WriteAfterRun(ctx context.Context, dir string) error {
	s, err := openSource(ctx, dir)
	if err != nil {
		return err
	}
	var ids []string
	unlinked := &cohort{}
	for _, row := range doubtfulNights(s, unlinked.who).worst {
		if id := row.cells[0].participantID; len(ids) < maxCases && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	if s.err != nil {
		return s.err
	}
	if err := WritePages(ctx, dir, ids); err != nil {
		return err
	}
	return Write(ctx, dir)
}
