package energy_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// linearModel applies 5.01 + ENMO to days from 1 May, of which enmo gives the value and whether it was worn.
func linearModel(
	days int, zeroNeverWorn bool, enmo func(day, hour int) (float64, bool),
) (schema.EnergyEstimate, []schema.EnergyDay) {
	recording := wearer.Recording{
		From: "2024-05-01 00:00", To: fmt.Sprintf("2024-05-%02d 00:00", 1+days), Metrics: []schema.Metric{schema.ENMO},
		Edit: func(local time.Time, epoch *schema.Epoch) {
			mg, worn := enmo(local.Day(), local.Hour())
			epoch.Values[schema.ENMO] = mg
			if !worn {
				epoch.State = schema.Nonwear
			}
		},
	}
	dayParams := timeline.DefaultParams()
	dayParams.ZeroNeverWorn = zeroNeverWorn
	p := energy.DefaultParams()
	rows, daily := energy.EstimateWithDays(p, schema.Person{}, timeline.New(dayParams, recording.Track()),
		p.Equations(schema.WristNondominant)[:1])
	return rows[0], daily
}

func TestEnergyNeedsWearInEachQuarterOfTheDay(t *testing.T) {
	// The wearer moves at 42 mg from 07:00 to 23:00, and at 3 mg in the night.
	const always, zeroAtNight = 1.44 * (5.01 + 29), 1.44 * (5.01 + 28)
	for _, c := range []struct {
		days, from, to, wholeDays int
		zero                      bool
		want                      float64 // 0 for null
		reason                    string
	}{
		{days: 9, to: 24, want: always},
		{days: 9, to: 24, zero: true, want: always},
		{days: 1, to: 24, want: always},
		{days: 9, from: 7, to: 23, reason: "needs 9 worn hours in each quarter of the day, but 00:00 to 06:00 has 0"},
		{days: 9, from: 7, to: 23, wholeDays: 1, reason: "00:00 to 06:00 has 6"},
		{days: 9, from: 8, to: 20, reason: "00:00 to 06:00 has 0"},
		{days: 1, from: 10, to: 11, reason: "needs 3 worn hours"},
		{days: 9, from: 7, to: 23, zero: true, want: zeroAtNight, reason: "8.0 hours of the day were never worn"},
		{days: 9, from: 7, to: 23, wholeDays: 1, zero: true, want: always},
		{days: 9, from: 8, to: 20, zero: true, reason: "12.0 hours of the day were never worn"},
	} {
		row, days := linearModel(c.days, c.zero, func(day, hour int) (float64, bool) {
			worn := day <= c.wholeDays || hour >= c.from && hour < c.to
			if hour >= 7 && hour < 23 {
				return 42, worn
			}
			return 3, worn
		})
		testkit.Near(t, fmt.Sprintf("%+v", c), row.AEEKJDayKg.Or(0), c.want, 1e-9)
		testkit.Near(t, fmt.Sprintf("the first day of %+v", c),
			days[0].AEEKJDayKg.Or(0), max(c.want, always*float64(c.wholeDays)), 1e-9)
		if !strings.Contains(row.Reason, c.reason) || row.MeanMg.Valid != row.AEEKJDayKg.Valid {
			t.Errorf("%+v gave %+v", c, row)
		}
	}
}

func TestEnergyByDayAndByIntensity(t *testing.T) {
	// The model gives 1.5, 3 and 6 METs at 30.6, 137.4 and 351.1 mg. Day 3 is worn only in the morning.
	row, days := linearModel(3, false, func(day, hour int) (float64, bool) {
		mg := map[int]float64{9: 31, 10: 137, 11: 138, 12: 351, 13: 352 * float64(day)}[hour]
		return mg, day < 3 || hour < 12
	})
	for i, day := range days[:2] {
		want := [4]float64{19 * 5.01, 36.01 + 142.01, 143.01 + 356.01, 5.01 + 352*float64(i+1)}
		for j, got := range []schema.Float{
			day.SedentaryKJDayKg, day.LightKJDayKg, day.ModerateKJDayKg, day.VigorousKJDayKg,
		} {
			testkit.Near(t, fmt.Sprint("intensity ", j, " on ", day.Date), got.Value, 1.44*want[j]/24, 1e-9)
		}
		testkit.Near(t, "the day", day.AEEKJDayKg.Value, 1.44*(want[0]+want[1]+want[2]+want[3])/24, 1e-9)
	}
	if last := days[2]; last.AEEKJDayKg.Valid || last.ValidHours != 12 ||
		!strings.Contains(last.Reason, "12:00 to 18:00 has 0") {
		t.Errorf("the half day is %+v", last)
	}
	parts := row.SedentaryKJDayKg.Value + row.LightKJDayKg.Value + row.ModerateKJDayKg.Value + row.VigorousKJDayKg.Value
	testkit.Near(t, "the sum of the wear's parts", parts, row.AEEKJDayKg.Value, 1e-9)
}
