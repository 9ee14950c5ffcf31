package tables

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

var (
	elapsedStart = quantity{{column("start_s", "s"), 1}, {column("start_min", "min"), 60}}
	elapsedEnd   = quantity{{column("end_s", "s"), 1}, {column("end_min", "min"), 60}}
)

// activityTimes holds, by participant, when each activity was done in a cart's
// export. The rows that name no participant, which are a protocol for everyone, are under "".
type activityTimes struct {
	byID map[string][]*timedActivity
}

// timedActivity is one row of the table of times.
type timedActivity struct {
	row                   int
	visit, path, activity string
	// end is unknown for an activity that lasts until the next one starts.
	start, end schema.Null[testTime]
	used       bool
}

// testTime is a time of day or, if it has none, the time since the start of a test.
type testTime struct {
	clock   schema.Null[table.Clock]
	elapsed time.Duration
}

// since gives the time from the start of a test. A time of day with no date lies within 12 hours of that start.
func (t testTime) since(wallStartNs int64) time.Duration {
	const day = 24 * time.Hour
	switch c := t.clock.Value; {
	case !t.clock.Valid:
		return t.elapsed
	case c.Date.Valid:
		return c.Date.Value.UTC().Add(c.SinceMidnight).Sub(time.Unix(0, wallStartNs))
	}
	after := t.clock.Value.SinceMidnight - time.Duration(wallStartNs)%day
	return (after+day+day/2)%day - day/2
}

// readActivityTimes gives a table with no rows for an empty path.
func (s *Study) readActivityTimes(ctx context.Context, path string) (*activityTimes, error) {
	times := &activityTimes{byID: map[string][]*timedActivity{}}
	if path == "" {
		return times, nil
	}
	columns := slices.Concat([]table.Column{
		required("activity", "task"),
		table.ParticipantColumn.Optional(),
		table.PathColumn.Optional(),
		column("date", ""),
		column("start", "", "start_time", "from"), column("end", "", "end_time", "stop", "to"),
	}, elapsedStart.columns(), elapsedEnd.columns())
	_, err := s.read(ctx, path, table.Spec{Name: "activity_times", Columns: columns}, func(t sheet) error {
		if at, _ := elapsedStart.in(t); at < 0 && t.Index("start") < 0 {
			return errors.New("no column is called start (a time of day), " +
				"start_min or start_s (the time since the test started)")
		}
		for t.Next() {
			row := &timedActivity{
				row:      t.Row(),
				visit:    strings.Clone(t.visit()),
				path:     strings.Clone(t.Text(t.Index("path"))),
				activity: strings.Clone(t.ID(t.Index("activity"))),
				start:    t.testTime("start", elapsedStart),
				end:      t.testTime("end", elapsedEnd),
			}
			if at, _ := elapsedStart.inRow(t); t.Missing(at) && t.Missing(t.Index("start")) {
				t.Problem(-1, "has no start")
			}
			id := strings.Clone(t.Text(t.Index(table.ParticipantColumn.Name)))
			times.byID[id] = append(times.byID[id], row)
		}
		return nil
	})
	return times, err
}

// testTime reads a time of day or, if the row has none, an elapsed time in seconds.
func (t sheet) testTime(clockName string, elapsed quantity) schema.Null[testTime] {
	if clock := t.Clock(t.Index(clockName)); clock.Valid {
		if !clock.Value.Date.Valid {
			clock.Value.Date = t.Date(t.Index("date"))
		}
		return schema.Known(testTime{clock: clock})
	}
	const longestS = 30 * 24 * hourS
	seconds, at := elapsed.value(t)
	if seconds.Value < 0 || seconds.Value > longestS {
		t.Problem(at, "is not a time since the start of a test")
	}
	return schema.Null[testTime]{
		Value: testTime{elapsed: time.Duration(seconds.Value * float64(time.Second))},
		Valid: seconds.Valid,
	}
}

// placed is an activity in one test.
type placed struct {
	*timedActivity
	from, to time.Duration
}

// place lists, in order of time, the activities of a test: the participant's own rows if any fit, or else everyone's.
func (a *activityTimes) place(test cartTest) ([]placed, error) {
	var all []placed
	for _, id := range []string{test.id, ""} {
		for _, row := range a.byID[id] {
			if (row.visit != "" && row.visit != test.visit) || (row.path != "" && row.path != test.path) {
				continue
			}
			p := placed{row, row.start.Value.since(test.wallStartNs), math.MaxInt64}
			if row.end.Valid {
				p.to = row.end.Value.since(test.wallStartNs)
			}
			all = append(all, p)
		}
		if len(all) > 0 {
			break
		}
	}
	slices.SortStableFunc(all, func(a, b placed) int { return cmp.Compare(a.from, b.from) })
	for i, p := range all {
		switch last := i+1 == len(all); {
		case p.to <= p.from:
			return nil, fmt.Errorf("has an activity that does not end after it starts, "+
				"in row %d of the activities' times", p.row)
		case !last && !p.end.Valid && all[i+1].from > p.from:
			all[i].to = all[i+1].from
		case !last && p.to > all[i+1].from:
			return nil, fmt.Errorf("has two activities at once, in rows %d and %d of the activities' times: "+
				"give each row its visit, date or path", p.row, all[i+1].row)
		}
	}
	return all, nil
}

// apply names the activity of each breath of a test. It leaves the export's own markers if no row meets a breath.
func (a *activityTimes) apply(test cartTest) error {
	activities, err := a.place(test)
	names := make([]string, len(test.Breaths))
	met := false
	for i, b := range test.Breaths {
		for len(activities) > 0 && activities[0].to <= b.Elapsed {
			activities = activities[1:]
		}
		if len(activities) > 0 && activities[0].from <= b.Elapsed {
			names[i] = activities[0].activity
			activities[0].used = true
			met = true
		}
	}
	for i := 0; met && i < len(names); i++ {
		test.Breaths[i].Activity = names[i]
	}
	return err
}

// unused lists the rows that met no breath.
func (a *activityTimes) unused() []int {
	var rows []int
	for _, own := range a.byID {
		for _, row := range own {
			if !row.used {
				rows = append(rows, row.row)
			}
		}
	}
	slices.Sort(rows)
	return rows
}
