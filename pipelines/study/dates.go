package study

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/internal/diary"
	"github.com/actibeam/actibeam/schema"
)

// mostDatedFiles is how many files a run opens before it starts, to compare them with their wear dates.
const mostDatedFiles = 2000

// noticeMissedWearDates names each row of the manifest whose wear dates miss its recording. That does
// not stop the run, since a battery may have run flat in the post. Of a wear in several files, one must meet the dates.
func (p *planner) noticeMissedWearDates(ctx context.Context) error {
	var requests []spanRequest
	for _, input := range p.Inputs {
		if (input.WearStart.Valid || input.WearEnd.Valid) && len(requests) < mostDatedFiles {
			request := spanRequest{input: input, dates: dates{input.WearStart, input.WearEnd}}
			for _, part := range p.tableSpans[input.StudyPath] {
				request.span = request.span.with(part.first).with(part.last)
			}
			requests = append(requests, request)
		}
	}
	if err := p.findSpans(ctx, requests); err != nil {
		return err
	}
	type wear struct {
		schema.Origin
		dates
	}
	// unmet counts a wear's files that are not known to miss its dates.
	unmet := map[wear]int{}
	for _, input := range p.Inputs {
		unmet[wear{originOf(input), dates{input.WearStart, input.WearEnd}}]++
	}
	for _, r := range requests {
		if !r.span.misses(r.dates) {
			continue
		}
		key := wear{originOf(r.input), r.dates}
		if unmet[key]--; unmet[key] == 0 || key.Visit == "" {
			p.Notices = append(p.Notices, schema.Notice{
				Origin: key.OfVisit(),
				Topic:  "wear_dates",
				Message: fmt.Sprintf("%s: the wear dates (%s) miss the recording %s, which %s, "+
					"so none of it is analysed", p.placeOf(r.input), r.dates, r.input.StudyPath, r.span),
			})
		}
	}
	return nil
}

// dates is a time that a user's table gives. Either end may be unknown, and to is excluded.
type dates struct {
	from, to schema.Null[schema.Stamp]
}

// String gives the dates as they were written, with a last date in place of the midnight that ends it.
func (d dates) String() string {
	show := func(stamp schema.Stamp, backIfMidnight time.Duration) string {
		at := time.Unix(0, stamp.Ns).UTC()
		switch {
		case stamp.Absolute:
			return at.Format("2006-01-02 15:04 UTC")
		case at.Equal(schema.DateOf(at).UTC()):
			return at.Add(-backIfMidnight).Format(time.DateOnly)
		}
		return at.Format("2006-01-02 15:04")
	}
	switch {
	case !d.to.Valid:
		return "from " + show(d.from.Value, 0)
	case !d.from.Valid:
		return "until " + show(d.to.Value, time.Hour)
	}
	return show(d.from.Value, 0) + " to " + show(d.to.Value, time.Hour)
}

// noticeMissedDiaries names, for a dry run, each diary that meets none of its person's recordings.
// A run finds the same once it has the epochs.
func (p *planner) noticeMissedDiaries(ctx context.Context) error {
	var requests []spanRequest
	var keys []schema.Origin
	ask := func(input schema.Input, key schema.Origin, known span) {
		person := p.personAt(key.ParticipantID, key.Visit)
		if len(person.Diary) > 0 && !person.DiaryUndated {
			from, to := diary.Extent(person.Diary)
			requests = append(requests, spanRequest{input, dates{schema.Known(from), schema.Known(to)}, known})
			keys = append(keys, key)
		}
	}
	for _, input := range p.Inputs {
		if !input.EpochTable {
			ask(input, originOf(input).OfVisit(), span{})
		}
		for key, known := range p.tableSpans[input.StudyPath] {
			ask(input, key, known)
		}
	}
	if err := p.findSpans(ctx, requests); err != nil {
		return err
	}
	met := map[schema.Origin]bool{}
	starts := map[schema.Origin]span{}
	for i, request := range requests {
		met[keys[i]] = met[keys[i]] || !request.span.misses(request.dates)
		starts[keys[i]] = starts[keys[i]].with(request.span.first)
	}
	slices.SortFunc(keys, schema.Origin.Compare)
	for _, key := range slices.Compact(keys) {
		if !met[key] {
			nights := p.personAt(key.ParticipantID, key.Visit).Diary
			p.Notices = append(p.Notices, diary.Missed(key, nights, schema.DateOf(starts[key].first)))
		}
	}
	return nil
}
