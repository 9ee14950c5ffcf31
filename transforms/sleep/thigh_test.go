package sleep_test

import (
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
	"github.com/actibeam/actibeam/transforms/sleep"
	"github.com/actibeam/actibeam/transforms/timeline"
)

func TestAThighAloneGetsItsTimeInBedFromPostures(t *testing.T) {
	recording := wearer.Recording{From: "2024-05-06 12:00", To: "2024-05-10 12:00", BedHour: 23, WakeHour: 7}
	wrist := timeline.New(timeline.DefaultParams(), recording.Track())
	recording.Site = schema.Thigh
	recording.Edit = func(local time.Time, epoch *schema.Epoch) {
		epoch.Values[schema.Posture] = float64(schema.Stand)
		if hour := wearer.Hour(local); (hour >= 22.5 || hour < 7.5) && local.Add(-12*time.Hour).Day() != 9 {
			epoch.Values[schema.Posture] = float64(schema.Lie)
		}
	}
	thigh := timeline.New(timeline.DefaultParams(), recording.Track())
	diary := []schema.DiaryNight{
		{Date: thigh.Days[1].Date, BedS: schema.Known(24 * 3600), WakeS: schema.Known(30 * 3600)},
	}

	nights := sleep.Analyse(sleep.DefaultParams(), diary, []*timeline.Timeline{thigh})[0].Nights
	if len(nights) != 4 {
		t.Fatalf("%d nights, want 4", len(nights))
	}
	for _, night := range []schema.Night{nights[0], nights[2]} {
		if !night.Valid || night.Source != schema.SleepLying || !night.ArithmeticOnly || night.SleepHours.Valid {
			t.Errorf("a night from postures: %+v", night)
		}
		testkit.Near(t, "going to bed", night.OnsetHour.Value, 22.5, 0)
		testkit.Near(t, "time in bed", night.InBedHours.Value, 9, 0)
	}
	if nights[1].Source != schema.SleepDiary || nights[3].Valid || !strings.Contains(nights[3].Reason, "lying") {
		t.Errorf("the diary's night is from %s, and the night with no lying has the reason %q",
			nights[1].Source, nights[3].Reason)
	}

	for _, night := range sleep.Analyse(sleep.DefaultParams(), nil, []*timeline.Timeline{wrist, thigh})[1].Nights {
		if night.FromSite != schema.WristNondominant {
			t.Errorf("beside a wrist, a night is from %s", night.FromSite)
		}
	}
}

func TestNoPartOfADayLongRestIsAValidNight(t *testing.T) {
	from := time.Date(2024, time.May, 7, 22, 0, 0, 0, time.UTC)
	until := time.Date(2024, time.May, 9, 0, 23, 0, 0, time.UTC)
	recording := wearer.Recording{From: "2024-05-06 12:00", To: "2024-05-10 12:00", Site: schema.Thigh}
	recording.Edit = func(local time.Time, epoch *schema.Epoch) {
		epoch.Values[schema.Posture] = float64(schema.Stand)
		if !local.Before(from) && local.Before(until) {
			epoch.Values[schema.Posture] = float64(schema.Lie)
		}
	}
	nights := nightsOf(sleep.DefaultParams(), nil, recording.Track())
	for _, night := range nights[1:3] {
		if night.Valid || !strings.Contains(night.Reason, "over 16 hours") {
			t.Errorf("the night of %s lasts %v hours, with the reason %q", night.Date, night.PeriodHours, night.Reason)
		}
	}
}
