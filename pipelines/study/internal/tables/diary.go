package tables

import (
	"context"
	"maps"
	"slices"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

// entry is one sleep as a row gives it.
type entry struct {
	bed, wake             clock
	bedColumn, wakeColumn int
	dateColumn            int
}

type diaryReader struct {
	*clockReader
	layout diaryLayout
	nights *nightBook
}

// ReadDiary reads a long or wide diary, and returns its identifiers.
func (s *Study) ReadDiary(ctx context.Context, path string) ([]string, error) {
	spec := table.Spec{Name: diaryTable, Columns: []table.Column{table.ParticipantColumn}, Knows: isDiaryName}
	return s.read(ctx, path, spec, func(t sheet) error {
		layout, err := layoutOfDiary(t)
		if err != nil {
			return err
		}
		clocks, err := newClockReader(t, layout)
		if err != nil {
			return err
		}
		decideDateOrder(t, layout)
		d := diaryReader{clocks, layout, newNightBook(t)}
		for t.Next() {
			d.readRow()
		}
		d.nights.close()
		return clocks.checkHalves()
	})
}

func (d diaryReader) readRow() {
	person, _ := d.person()
	entries := map[schema.Date]*entry{}
	night := func(date schema.Date, dateColumn int) *entry {
		if entries[date] == nil {
			entries[date] = &entry{dateColumn: dateColumn}
		}
		return entries[date]
	}
	for _, g := range d.layout.groups {
		bed, wake := d.night(person.ID, g.columns[bedRole], g.columns[wakeRole])
		d.giveOwnDates(g, &bed, &wake)
		evening, dateColumn := d.evening(person, g, bed, wake)
		d.readNaps(person, g, evening)
		if !evening.Valid {
			continue
		}
		if bed.Valid {
			e := night(evening.Value, dateColumn)
			if e.bed.Valid {
				d.Problem(dateColumn, "is the date of two nights in this row")
			}
			e.bed = bed
			e.bedColumn = g.columns[bedRole]
		}
		if d.isByDay(g) {
			evening.Value--
		}
		if wake.Valid {
			e := night(evening.Value, dateColumn)
			e.wake = wake
			e.wakeColumn = g.columns[wakeRole]
		}
	}
	for _, date := range slices.Sorted(maps.Keys(entries)) {
		d.nights.add(person, date, *entries[date])
	}
}

// isByDay reports whether a group's two times belong to different nights: one day's waking, and its going to bed.
func (d diaryReader) isByDay(g diaryGroup) bool {
	return d.layout.wide() && g.wakeIsOfDay() && g.columns[wakeDateRole] < 0
}

// giveOwnDates gives a group's times their dates on the calendar, where its columns have those and not the evening's.
func (d diaryReader) giveOwnDates(g diaryGroup, bed, wake *clock) {
	if d.isByDay(g) || !bed.Valid && !wake.Valid {
		return
	}
	dateAt := g.columns[dateRole]
	wakeDateAt := g.columns[wakeDateRole]
	dateIs := d.study.Conventions.Diary.DateIs
	if g.namings[dateRole].isBedDate() {
		dateIs = bedTimeDate
	} else if dateIs == morningDate && wakeDateAt < 0 {
		wakeDateAt = dateAt
		dateAt = -1
	}
	morning := d.Date(wakeDateAt)
	if wake.Valid && !wake.Value.Date.Valid {
		wake.Value.Date = morning
	}
	switch {
	case !bed.Valid || bed.Value.Date.Valid:
	case dateIs == bedTimeDate && !d.Missing(dateAt):
		bed.Value.Date = d.Date(dateAt)
	case morning.Valid && d.Missing(dateAt):
		// It is the last such time before waking, or before noon if the waking has no time.
		wakeAt := noon
		if wake.Valid {
			wakeAt = wake.Value.SinceMidnight
		}
		bed.Value.Date = morning
		if bed.Value.SinceMidnight >= wakeAt {
			bed.Value.Date.Value--
		}
	}
}

// evening returns the date of a group's night, and the column that gives it.
func (d diaryReader) evening(person *schema.Person, g diaryGroup, bed, wake clock) (schema.Null[schema.Date], int) {
	column := d.dateColumn(g)
	switch {
	case !bed.Valid && !wake.Valid:
		d.Date(g.columns[dateRole]) // A wrong date is still reported.
		return schema.Null[schema.Date]{}, column
	case bed.Value.Date.Valid && !d.isByDay(g):
		evening := bed.Value.Date
		if bed.Value.SinceMidnight < noon {
			evening.Value--
		}
		return evening, g.columns[bedRole]
	case !bed.Valid && wake.Value.Date.Valid && !d.hasEvening(g):
		return schema.Known(wake.Value.Date.Value - 1), g.columns[wakeRole]
	}
	return d.writtenDate(person, g), column
}

// hasEvening reports whether the current row has a date for a group that is its evening, or its day.
func (d diaryReader) hasEvening(g diaryGroup) bool {
	column := d.dateColumn(g)
	isMorning := column == g.columns[wakeDateRole] || d.study.Conventions.Diary.DateIs == morningDate
	return !d.Missing(column) && (d.isByDay(g) || !isMorning)
}

// dateColumn returns the column from which a group's date comes, or -1.
func (d diaryReader) dateColumn(g diaryGroup) int {
	for _, column := range []int{g.columns[dateRole], g.columns[wakeDateRole]} {
		if column >= 0 {
			return column
		}
	}
	return d.layout.firstDate
}

// writtenDate returns the date that stands beside a group, or follows from its number.
func (d diaryReader) writtenDate(person *schema.Person, g diaryGroup) schema.Null[schema.Date] {
	column := d.dateColumn(g)
	var nightsOn schema.Date
	if g.columns[dateRole] < 0 && g.columns[wakeDateRole] < 0 {
		nightsOn = schema.Date(g.number - d.layout.groups[0].number)
	}
	switch {
	case column < 0 && d.layout.wide():
		person.DiaryUndated = true
		return schema.Known(nightsOn)
	case column < 0:
		d.Problem(-1, "has no date: add a column called date, with the evening on which each night began")
	case d.Require(column):
		date := d.Date(column)
		date.Value += nightsOn
		return date
	}
	return schema.Null[schema.Date]{}
}

// readNaps reads a group's naps. One with no date of its own is on the date beside it, or else on that of the evening.
func (d diaryReader) readNaps(person *schema.Person, g diaryGroup, evening schema.Null[schema.Date]) {
	for _, columns := range g.naps {
		e := entry{bedColumn: columns[0], wakeColumn: columns[1]}
		e.bed = d.nap(person.ID, e.bedColumn)
		e.wake = d.nap(person.ID, e.wakeColumn)
		if !e.bed.Valid && !e.wake.Valid {
			continue
		}
		date := e.bed.Value.Date
		if !date.Valid && d.dateColumn(g) < 0 {
			date = evening
		}
		if !date.Valid {
			date = d.writtenDate(person, g)
		}
		if date.Valid {
			d.nights.addNap(person, date.Value, e)
		}
	}
}
