package tables

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"
	"unique"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/internal/cart"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/pipelines/study/internal/files"
	"github.com/actibeam/actibeam/schema"
)

// cartColumns are those of a list of metabolic carts' exports.
var cartColumns = []table.Column{
	table.PathColumn, table.ParticipantColumn,
	column("start", "", "start_time", "test_start"),
	column("date", "", "start_date", "test_date"),
	column("activity", "", "task"),
}

// ReadLaboratory reads a table of breaths or a list of carts' exports, and
// returns the identifiers. timesPath is a table of the activities' times in those exports, or empty.
func (s *Study) ReadLaboratory(ctx context.Context, path, timesPath string) ([]string, error) {
	if s.listsCarts(ctx, path) {
		return s.readCarts(ctx, path, timesPath)
	}
	ids, err := s.ReadCalorimetry(ctx, path)
	switch {
	case errors.Is(err, table.ErrNoHeader):
		if _, cartErr := s.readCart(ctx, path); cartErr == nil {
			return nil, fmt.Errorf("%s: this is a cart's own export, which does not say whose it is. "+
				"List it in a table with the columns path, participant_id and start, and give that as the calorimetry",
				path)
		}
	case err == nil && timesPath != "":
		s.notice(topicTable, timesPath+": this table is not used, since the table of breaths has its own activities")
	}
	return ids, err
}

// listsCarts reports whether a table names files, and has neither gases nor
// their times. One that cannot be read does not.
func (s *Study) listsCarts(ctx context.Context, path string) bool {
	file, err := storage.Fetch(ctx, path)
	if err != nil {
		return false
	}
	defer file.Close()
	spec := table.Spec{
		Name:    calorimetryTable,
		Columns: append(oxygen.columns(), table.PathColumn, table.TimeColumn.Optional()),
	}
	r, err := table.Open(path, file, file.Size(), spec, s.options)
	if err != nil {
		return false
	}
	defer r.Close()
	hasOxygen := slices.ContainsFunc(oxygen.columns(), func(c table.Column) bool { return r.Index(c.Name) >= 0 })
	return !hasOxygen && r.Index("time") < 0
}

func (s *Study) readCart(ctx context.Context, path string) (cart.Test, error) {
	file, err := storage.Fetch(ctx, path)
	if errors.Is(err, fs.ErrNotExist) {
		return cart.Test{}, errors.New("there is no such file")
	} else if err != nil {
		return cart.Test{}, err
	}
	defer file.Close()
	test, err := cart.Read(file, file.Size(), s.options)
	return test, cmp.Or(file.Fault(), err)
}

// cartTest is one row of the list, with its export.
type cartTest struct {
	cart.Test
	personKey
	row int
	// path is as the list has it.
	path string
	// start is when the elapsed time is zero, and wallStartNs what the laboratory's clock then showed.
	start       schema.Stamp
	wallStartNs int64
}

// during is the time from the test's first breath to its last, on the laboratory's clock.
func (c cartTest) during() (fromNs, toNs int64) {
	return c.wallStartNs + int64(c.Breaths[0].Elapsed), c.wallStartNs + int64(c.Breaths[len(c.Breaths)-1].Elapsed)
}

// cartList is a list of exports in the reading.
type cartList struct {
	sheet
	times *activityTimes
	// rowOf holds the row that names each file, and earlier each participant's
	// tests without their breaths between the ends.
	rowOf   map[string]int
	earlier map[string][]cartTest
	// remarks holds the rows of which each thing is to be said. An export is
	// named by its row, since the name of its file may hold the person's.
	remarks     map[string][]int
	remarkOrder []string
}

func (s *Study) readCarts(ctx context.Context, path, timesPath string) ([]string, error) {
	times, err := s.readActivityTimes(ctx, timesPath)
	if err != nil {
		return nil, err
	}
	spec := table.Spec{Name: calorimetryTable, Columns: append(slices.Clone(cartColumns), sessionColumn())}
	return s.read(ctx, path, spec, func(t sheet) error {
		list := cartList{
			sheet:   t,
			times:   times,
			rowOf:   map[string]int{},
			earlier: map[string][]cartTest{},
			remarks: map[string][]int{},
		}
		for t.Next() {
			if err := list.readRow(ctx); err != nil {
				return err
			}
		}
		for _, remark := range list.remarkOrder {
			t.note("in the export of %s: %s", someRows(list.remarks[remark]), remark)
		}
		if unused := times.unused(); len(unused) > 0 && t.Err() == nil {
			s.notice(topicTable, fmt.Sprintf("%s: no breath lies within %s. Check the participant, visit and path. "+
				"start and end are times of day: for times since the start of the test use start_min and end_min",
				timesPath, someRows(unused)))
		}
		return nil
	})
}

func (l *cartList) remark(text string) {
	if l.remarks[text] == nil {
		l.remarkOrder = append(l.remarkOrder, text)
	}
	l.remarks[text] = append(l.remarks[text], l.Row())
}

// readRow returns only an error of the storage, or the end of the context.
// The row's own faults are the table's problems.
func (l *cartList) readRow(ctx context.Context) error {
	person, _ := l.person()
	pathAt := l.Index("path")
	test := cartTest{personKey: personKey{person.ID, person.Visit}, row: l.Row(), path: l.ID(pathAt)}
	if test.path == "" {
		return nil
	}
	path, err := files.Resolve(storage.Dir(l.path), test.path)
	if first, repeated := l.rowOf[path]; repeated && err == nil {
		l.Problem(pathAt, "is also in row %d: list each export once", first)
		return nil
	}
	l.rowOf[path] = l.Row()
	if err == nil {
		test.Test, err = l.study.readCart(ctx, path)
	}
	switch {
	case storage.IsFault(err), ctx.Err() != nil:
		return cmp.Or(ctx.Err(), err)
	case err != nil:
		l.Problem(pathAt, "cannot be read as a cart's export: %v", err)
	case l.findStart(&test) && l.checkApart(test):
		for _, warning := range test.Warnings {
			l.remark(warning)
		}
		l.nameActivities(test)
		for _, b := range test.Breaths {
			person.Breaths = append(person.Breaths, schema.Breath{
				Time:     schema.Stamp{Ns: test.start.Ns + int64(b.Elapsed), Absolute: test.start.Absolute},
				VO2LMin:  b.VO2LMin,
				VCO2LMin: b.VCO2LMin,
				Activity: unique.Make(b.Activity).Value(),
				Visit:    person.Visit,
			})
		}
	}
	return nil
}

// findStart takes the start from the row, or else from the export, and reports whether there is one.
func (l *cartList) findStart(test *cartTest) bool {
	at := l.Index("start")
	if l.Missing(at) {
		if !test.Start.Valid {
			l.Problem(l.Index("path"),
				"does not say beyond doubt when its test started: give the date and time in a column start")
			return false
		}
		l.remark("the start was taken from the export, which may give it only to the minute; " +
			"calorimetry_lags checks it")
		test.start = test.Start.Value
		test.wallStartNs = test.start.Ns
		return true
	}
	start := l.moment(l.Index("date"), at)
	test.start = start.Value
	test.wallStartNs = start.Value.Ns
	if start.Value.Absolute {
		written := l.Clock(at).Value
		test.wallStartNs = wallStamp(written.Date.Value, written.SinceMidnight).Ns
	}
	if start.Valid && test.wallStartNs%int64(24*time.Hour) == 0 {
		l.Problem(at, "has no time of day: give the moment at which the export's time is 0")
		return false
	}
	return start.Valid
}

// checkApart reports whether a test shares no time with the participant's earlier ones.
func (l *cartList) checkApart(test cartTest) bool {
	from, to := test.during()
	for _, other := range l.earlier[test.id] {
		if otherFrom, otherTo := other.during(); from < otherTo && otherFrom < to {
			l.Problem(l.Index("path"), "overlaps in time the same participant's test in row %d: check both starts",
				other.row)
			return false
		}
	}
	test.Breaths = []cart.Breath{test.Breaths[0], test.Breaths[len(test.Breaths)-1]}
	l.earlier[test.id] = append(l.earlier[test.id], test)
	return true
}

// nameActivities prefers the row's own activity, then the table of times, and then the export's markers.
func (l *cartList) nameActivities(test cartTest) {
	if at := l.Index("activity"); !l.Missing(at) {
		for i := range test.Breaths {
			test.Breaths[i].Activity = l.Text(at)
		}
		return
	}
	if err := l.times.apply(test); err != nil {
		l.Problem(l.Index("path"), "%v", err)
	}
	if !slices.ContainsFunc(test.Breaths, func(b cart.Breath) bool { return b.Activity != "" }) {
		l.remark("no breath has an activity, so there is no resting test: " +
			"give the activities' times (--activity-times)")
	}
}
