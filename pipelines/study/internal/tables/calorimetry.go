package tables

import (
	"context"
	"errors"
	"slices"
	"unique"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

var (
	oxygen        = quantity{{column("vo2_l_min", "L/min", "vo2"), 1}, {column("vo2_ml_min", "mL/min"), 0.001}}
	carbonDioxide = quantity{{column("vco2_l_min", "L/min", "vco2"), 1}, {column("vco2_ml_min", "mL/min"), 0.001}}
)

// sessionColumn is the column of visits, which a laboratory may call sessions.
func sessionColumn() table.Column {
	visit := table.VisitColumn
	visit.Aliases = append([]string{"session"}, visit.Aliases...)
	return visit
}

// ReadCalorimetry reads a row for each breath, and returns the identifiers. It
// does not judge the values: the validation leaves out a person whose gases are wrong.
func (s *Study) ReadCalorimetry(ctx context.Context, path string) ([]string, error) {
	columns := slices.Concat([]table.Column{
		table.ParticipantColumn, table.TimeColumn, column("date", ""), required("activity", "task"), sessionColumn(),
	}, oxygen.columns(), carbonDioxide.columns())
	return s.read(ctx, path, table.Spec{Name: calorimetryTable, Columns: columns}, func(t sheet) error {
		if err := errors.Join(t.checkHas(oxygen), t.checkHas(carbonDioxide)); err != nil {
			return err
		}
		incomplete := 0
		timeAt := t.Index("time")
		dateAt := t.Index("date")
		activity := t.Index("activity")
		visit := t.Index("visit")
		for t.Next() {
			person, _ := t.person()
			vo2, _ := oxygen.value(t)
			vco2, _ := carbonDioxide.value(t)
			if !vo2.Valid || !vco2.Valid {
				incomplete++
			} else if t.Require(timeAt) {
				person.Breaths = append(person.Breaths, schema.Breath{
					Time: t.moment(dateAt, timeAt).Value, VO2LMin: vo2.Value, VCO2LMin: vco2.Value,
					Activity: unique.Make(t.Text(activity)).Value(), Visit: unique.Make(t.Text(visit)).Value(),
				})
			}
		}
		if incomplete > 0 {
			t.note("breaths that lack a gas are not used: %d", incomplete)
		}
		return nil
	})
}
