package tables

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// The columns of a diary of activities that has a row for each segment.
var (
	segmentColumn      = column("segment", "", "activity", "label", "name")
	segmentStartColumn = column("start", "", "start_time", "from")
	segmentEndColumn   = column("end", "", "end_time", "to")
)

// openEnd stands for an end that the next start, or midnight, will give.
const openEnd = -1

// ReadActivities reads a diary of activities, such as school or work, and returns its identifiers.
//
// The diary has a row for each segment: its date, name, start and perhaps end. Or it has
// GGIR's layout, in which each date is followed by columns of the times at which activities start.
func (s *Study) ReadActivities(ctx context.Context, path string) ([]string, error) {
	spec := table.Spec{Name: "activity diary", Columns: []table.Column{table.ParticipantColumn}}
	return s.read(ctx, path, spec, func(t sheet) error {
		readRow := t.readActivityColumns
		dates := len(slices.DeleteFunc(slices.Clone(t.Header()), func(name string) bool { return !isDateName(name) }))
		hasStart := t.find(segmentStartColumn) >= 0
		switch {
		case hasStart && t.find(segmentColumn) >= 0:
			readRow = t.readActivityRow
		case hasStart && t.find(segmentEndColumn) >= 0 && dates == 1:
			// In GGIR's layout these would be two activities, called start and end.
			return errors.New("no column is called segment: give that name to the column that says what each row was")
		case dates == 0:
			return errors.New("a diary of activities needs the columns date, segment, start and end; " +
				"or, as in GGIR, a column of dates before each day's columns of start times")
		}
		for t.Next() {
			person, _ := t.person()
			person.Activities = append(person.Activities, readRow(person.Activities)...)
		}
		for _, a := range t.accounts {
			finishSegments(a.Activities)
		}
		return nil
	})
}

// find returns the place of the first column that has one of a column's names, or -1.
func (t sheet) find(c table.Column) int {
	for _, name := range append([]string{c.Name}, c.Aliases...) {
		same := func(given string) bool { return cell.Key(given) == cell.Key(name) }
		if at := slices.IndexFunc(t.Header(), same); at >= 0 {
			t.Use(at)
			return at
		}
	}
	return -1
}

// readActivityRow reads a row that is one segment.
func (t sheet) readActivityRow([]schema.DiarySegment) []schema.DiarySegment {
	nameAt := t.find(segmentColumn)
	startAt := t.find(segmentStartColumn)
	endAt := t.find(segmentEndColumn)
	dateAt := t.find(column("date", "", "day"))
	if t.Missing(startAt) && t.Missing(endAt) || !t.Require(nameAt) || !t.Require(startAt) {
		return nil // A day without the activity may have a row with no times.
	}
	start := t.plainClock(startAt)
	end := t.plainClock(endAt)
	date := cmp.Or(start.Value.Date, t.Date(dateAt))
	if !date.Valid && t.Missing(dateAt) {
		t.Problem(-1, "has no date")
	}
	if !start.Valid || !date.Valid {
		return nil
	}
	segment := schema.DiarySegment{
		Date:   date.Value,
		Name:   t.optionalText(nameAt),
		StartS: clockS(start.Value),
		EndS:   openEnd,
	}
	if end.Valid {
		segment.EndS = clockS(end.Value) + dayS*int(end.Value.Date.Or(date.Value)-date.Value)
		if segment.EndS == 0 && !end.Value.Date.Valid {
			segment.EndS = dayS
		}
	}
	if segment.StartS >= dayS || end.Valid && (segment.EndS <= segment.StartS || segment.EndS > dayS) {
		t.Problem(max(endAt, startAt), "does not end after its start (%s) on the same date: "+
			"divide a segment that crosses midnight into two rows", t.Text(startAt))
		return nil
	}
	return []schema.DiarySegment{segment}
}

func clockS(clock table.Clock) int { return int(clock.SinceMidnight / time.Second) }

// repeatSuffix is what R and pandas add to the name of a column that is repeated.
var repeatSuffix = regexp.MustCompile(`\.+\d+$`)

var dateName = regexp.MustCompile(`(?i)(^|[^a-z])date([^a-z]|$)`)

func isDateName(name string) bool { return dateName.MatchString(name) }

// readActivityColumns reads a row in GGIR's layout. earlier holds the person's segments from other rows.
func (t sheet) readActivityColumns(earlier []schema.DiarySegment) []schema.DiarySegment {
	var segments []schema.DiarySegment
	header := t.Header()
	for dateAt, name := range header {
		if !isDateName(name) {
			continue
		}
		t.Use(dateAt)
		date := t.Date(dateAt)
		starts := t.activityStarts(dateAt + 1)
		onDate := func(s schema.DiarySegment) bool { return s.Date == date.Value }
		switch {
		case len(starts) == 0 || !t.Require(dateAt) || !date.Valid:
		case slices.ContainsFunc(segments, onDate) || slices.ContainsFunc(earlier, onDate):
			t.Problem(dateAt, "is given twice for this participant")
		default:
			segments = append(segments, between(date.Value, starts)...)
		}
	}
	return segments
}

// activityStarts reads the start times from a column up to the next date, in order of time. Their ends are not set.
func (t sheet) activityStarts(from int) []schema.DiarySegment {
	var starts []schema.DiarySegment
	header := t.Header()
	for at := from; at < len(header) && !isDateName(header[at]); at++ {
		if at == t.Index(table.ParticipantColumn.Name) || at == t.Index(table.VisitColumn.Name) {
			continue
		}
		t.Use(at)
		if start := t.plainClock(at); start.Valid {
			name := repeatSuffix.ReplaceAllString(header[at], "")
			starts = append(starts, schema.DiarySegment{Name: name, StartS: min(clockS(start.Value), dayS)})
		}
	}
	slices.SortStableFunc(starts, func(a, b schema.DiarySegment) int { return cmp.Compare(a.StartS, b.StartS) })
	return starts
}

// between divides a date at some start times. As in GGIR, a segment is named after its two ends.
func between(date schema.Date, starts []schema.DiarySegment) []schema.DiarySegment {
	borders := append([]schema.DiarySegment{{Name: "daystart"}}, starts...)
	borders = append(borders, schema.DiarySegment{Name: "dayend", StartS: dayS})
	var segments []schema.DiarySegment
	for i, next := range borders[1:] {
		if first := borders[i]; next.StartS > first.StartS {
			name := first.Name + "-" + next.Name
			segments = append(segments,
				schema.DiarySegment{Date: date, Name: name, StartS: first.StartS, EndS: next.StartS})
		}
	}
	return segments
}

// finishSegments puts a person's segments in order, and ends each open one at the next start or at
// midnight. A name that comes again on one date gets a number, so that a mean counts each date once.
func finishSegments(segments []schema.DiarySegment) {
	slices.SortStableFunc(segments, compareSegments)
	var names map[string]int
	for i := range segments {
		segment := &segments[i]
		if i == 0 || segments[i-1].Date != segment.Date {
			names = map[string]int{}
		}
		key := strings.ToLower(segment.Name)
		if names[key]++; names[key] > 1 {
			segment.Name = fmt.Sprintf("%s (%d)", segment.Name, names[key])
		}
		if segment.EndS != openEnd {
			continue
		}
		segment.EndS = dayS
		later := func(s schema.DiarySegment) bool { return s.Date == segment.Date && s.StartS > segment.StartS }
		if next := slices.IndexFunc(segments[i:], later); next >= 0 {
			segment.EndS = segments[i+next].StartS
		}
	}
}

// compareSegments orders segments by their starts.
func compareSegments(a, b schema.DiarySegment) int {
	return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.StartS, b.StartS))
}
