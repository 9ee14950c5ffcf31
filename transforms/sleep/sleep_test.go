package sleep_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
	"github.com/actibeam/actibeam/transforms/sleep"
	"github.com/actibeam/actibeam/transforms/timeline"
)

func Example() {
	// An arm that moves all day, and keeps still from 23:00 to 07:00.
	series := schema.NewSeries(5, []schema.Metric{schema.AngleZ})
	noon := time.Date(2024, 5, 6, 12, 0, 0, 0, time.UTC).Unix()
	for i := range int64(24 * 720) {
		epoch := schema.Epoch{TimeS: noon + 5*i, State: schema.Worn}
		if i < 11*720 || i >= 19*720 {
			epoch.Values[schema.AngleZ] = float64(20 + i%2*30)
		}
		if err := series.Append(&epoch); err != nil {
			fmt.Println(err)
		}
	}
	wrist := timeline.New(timeline.DefaultParams(),
		schema.Track{Origin: schema.Origin{Site: schema.WristNondominant}, Series: series})
	for _, night := range sleep.Analyse(sleep.DefaultParams(), nil, []*timeline.Timeline{wrist})[0].Nights {
		fmt.Println(night.Date, night.Source, night.OnsetLocal, night.WakeLocal, night.SleepHours.Value)
	}
	// Output: 2024-05-06 hdcza 2024-05-06T22:59:55Z 2024-05-07T06:59:55Z 8
}

func analyse(
	p sleep.Params, diary []schema.DiaryNight, recordings ...wearer.Recording,
) ([]sleep.Result, []*timeline.Timeline) {
	var lines []*timeline.Timeline
	for _, recording := range recordings {
		if recording.Metrics == nil {
			recording.Metrics = []schema.Metric{schema.AngleZ}
		}
		lines = append(lines, timeline.New(timeline.DefaultParams(), recording.Track()))
	}
	return sleep.Analyse(p, diary, lines), lines
}

// expect compares nights, written as date, source, and onset and wake to the
// nearest minute, with a question mark on one that is not valid.
func expect(t *testing.T, result sleep.Result, want ...string) {
	t.Helper()
	var got []string
	for _, n := range result.Nights {
		clock := func(local string) string {
			moment, _ := time.Parse(time.RFC3339, local)
			return moment.Round(time.Minute).Format("15:04")
		}
		got = append(got, fmt.Sprintf(
			"%s %s %s-%s%s",
			n.Date.String()[5:], n.Source, clock(n.OnsetLocal), clock(n.WakeLocal),
			map[bool]string{false: "?"}[n.Valid]))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("nights (-want +got):\n%s", diff)
	}
}

// logged is a diary entry in May 2024. A negative hour is left blank.
func logged(day int, bedHour, wakeHour float64) schema.DiaryNight {
	seconds := func(hour float64) schema.Null[int] {
		return schema.Null[int]{Value: int(hour * 3600), Valid: hour >= 0}
	}
	return schema.DiaryNight{
		Date:  schema.DateOf(time.Date(2024, 5, day, 0, 0, 0, 0, time.UTC)),
		BedS:  seconds(bedHour),
		WakeS: seconds(wakeHour),
	}
}

var threeNights = wearer.Recording{From: "2024-05-06 10:00", To: "2024-05-09 10:00", BedHour: 23, WakeHour: 7}

func with(recording wearer.Recording, change func(*wearer.Recording)) wearer.Recording {
	change(&recording)
	return recording
}

func TestDurationsAcrossClockChanges(t *testing.T) {
	for _, c := range []struct {
		from, to, wake string
		hours          float64
	}{
		{"2024-03-30 10:00", "2024-03-31 15:00", "2024-03-31T06:59:55+01:00", 7},
		{"2024-10-26 10:00", "2024-10-27 15:00", "2024-10-27T06:59:55Z", 9},
	} {
		results, _ := analyse(sleep.DefaultParams(), nil,
			wearer.Recording{From: c.from, To: c.to, Zone: "Europe/London", BedHour: 23, WakeHour: 7})
		expect(t, results[0], c.from[5:10]+" hdcza 23:00-07:00")
		if n := results[0].Nights[0]; n.SleepHours.Value != c.hours || n.WakeLocal != c.wake {
			t.Errorf("slept %g h until %s, want %g h until %s", n.SleepHours.Value, n.WakeLocal, c.hours, c.wake)
		}
	}
}

func TestWakingInTheRepeatedHour(t *testing.T) {
	wake := time.Date(2024, 10, 27, 1, 30, 0, 0, time.UTC) // the second 01:30
	results, _ := analyse(sleep.DefaultParams(), nil, wearer.Recording{
		From:     "2024-10-26 10:00",
		To:       "2024-10-27 15:00",
		Zone:     "Europe/London",
		BedHour:  21,
		WakeHour: 2,
		Edit: func(local time.Time, epoch *schema.Epoch) {
			if !local.Before(wake) {
				epoch.Values[schema.AngleZ] = float64(30 + epoch.TimeS%10*8)
			}
		},
	})
	if n := results[0].Nights[0]; n.SleepHours.Value != 5.5 || n.WakeLocal != "2024-10-27T01:29:55Z" ||
		n.OnsetLocal != "2024-10-26T20:59:55+01:00" {
		t.Errorf("slept %g h from %s until %s", n.SleepHours.Value, n.OnsetLocal, n.WakeLocal)
	}
}

func TestDiaryIsJoinedByDate(t *testing.T) {
	// The recording starts exactly at midnight, in the night of the 5th. Two entries are half filled.
	diary := []schema.DiaryNight{logged(6, 22.5, 31.5), logged(7, 23, -1), logged(8, -1, 31), logged(20, 23, 31)}
	results, lines := analyse(sleep.DefaultParams(), diary,
		with(threeNights, func(r *wearer.Recording) { r.From = "2024-05-06 00:00" }))
	expect(t, results[0], "05-05 hdcza 00:20-07:00?", "05-06 diary 23:00-07:00", "05-07 hdcza 23:00-07:00",
		"05-08 hdcza 23:00-07:00")
	if !lines[0].Asleep(nil, lines[0].Days[0].Interval)[0] {
		t.Error("the wearer is not asleep as the recording starts")
	}
}

func TestWakeAfterOnset(t *testing.T) {
	restless := with(threeNights, func(r *wearer.Recording) {
		r.To = "2024-05-07 12:00"
		r.Edit = func(local time.Time, epoch *schema.Epoch) {
			if hour := wearer.Hour(local); hour >= 3 && hour < 3.5 {
				epoch.Values[schema.AngleZ] = float64(30 + epoch.TimeS%10*8)
			}
		}
	})
	results, _ := analyse(sleep.DefaultParams(), nil, restless)
	n := results[0].Nights[0]
	testkit.Near(t, "WASO", n.WASOMin.Value, 30, 1e-9)
	testkit.Near(t, "efficiency", n.EfficiencyPct.Value, 100*7.5/8, 1e-9)
	testkit.Near(t, "midpoint", n.MidpointHour.Value, 27, 0.002)

	params := sleep.DefaultParams()
	params.DiaryGives = sleep.TimeInBed
	results, _ = analyse(params, []schema.DiaryNight{logged(6, 22, 30)}, restless)
	expect(t, results[0], "05-06 diary 23:00-03:00")
	testkit.Near(t, "efficiency in bed", results[0].Nights[0].EfficiencyPct.Value, 50, 1e-9)
}

func TestDaySleepers(t *testing.T) {
	for _, c := range [][2]float64{{8, 15}, {10, 17}} {
		recording := wearer.Recording{From: "2024-05-06 09:00", To: "2024-05-08 20:00", BedHour: c[0], WakeHour: c[1]}
		times := fmt.Sprintf("%02g:00-%02g:00", c[0], c[1])
		results, _ := analyse(sleep.DefaultParams(), nil, recording)
		expect(t, results[0], "05-06 hdcza "+times, "05-07 hdcza "+times)
		if !results[0].Nights[0].DaySleeper {
			t.Error("the night is not marked as a day sleeper's")
		}
		results, _ = analyse(sleep.DefaultParams(), []schema.DiaryNight{logged(6, 24+c[0], 24+c[1])}, recording)
		expect(t, results[0], "05-06 diary "+times, "05-07 hdcza "+times)
	}
}

func TestDoubtfulNights(t *testing.T) {
	t.Run("cut by the recording's end", func(t *testing.T) {
		results, _ := analyse(sleep.DefaultParams(), nil,
			with(threeNights, func(r *wearer.Recording) { r.To = "2024-05-07 05:10" }))
		expect(t, results[0], "05-06 hdcza 23:00-05:00?")
	})
	t.Run("no rest on one night", func(t *testing.T) {
		results, _ := analyse(sleep.DefaultParams(), nil,
			with(threeNights, func(r *wearer.Recording) { r.To = "2024-05-08 00:10"; r.BedHour = 1 }))
		expect(t, results[0], "05-06 hdcza 01:00-07:00", "05-07 usual 01:00-07:00?")
		if n := results[0].Nights[1]; n.Detected || n.SleepHours.Valid {
			t.Errorf("sleep was made up: %+v", n)
		}
	})
	t.Run("no rest at all", func(t *testing.T) {
		results, lines := analyse(sleep.DefaultParams(), nil,
			wearer.Recording{From: "2024-05-06 10:00", To: "2024-05-07 10:00"})
		if n := results[0].Nights[0]; n.Valid || !n.Onset.IsZero() || n.SleepHours.Valid || len(lines[0].Sleep) > 0 {
			t.Errorf("sleep was made up: %+v", n)
		}
	})
	t.Run("too little wear", func(t *testing.T) {
		results, _ := analyse(sleep.DefaultParams(), nil,
			with(threeNights, func(r *wearer.Recording) { r.Edit = wearer.Off(7, 12, 21) }))
		expect(t, results[0], "05-06 hdcza 23:00-07:00", "05-07 hdcza 23:00-07:00?", "05-08 hdcza 23:00-07:00")
	})
}

func TestOtherSitesFallBack(t *testing.T) {
	at := func(site schema.Site, to string, bedHour float64) wearer.Recording {
		return wearer.Recording{Site: site, From: "2024-05-06 10:00", To: to, BedHour: bedHour, WakeHour: 7}
	}
	recordings := []wearer.Recording{
		at(schema.Hip, "2024-05-10 10:00", 20),
		at(schema.WristDominant, "2024-05-08 10:00", 22),
		at(schema.WristNondominant, "2024-05-07 10:00", 23),
	}
	diary := []schema.DiaryNight{logged(8, 23.5, 30)}
	results, lines := analyse(sleep.DefaultParams(), diary, recordings...)
	expect(t, results[0], "05-06 hdcza 23:00-07:00", "05-07 hdcza 22:00-07:00", "05-08 diary 23:30-06:00")
	expect(t, results[1], "05-06 hdcza 23:00-07:00", "05-07 hdcza 22:00-07:00")
	var from []schema.Site
	for _, n := range results[0].Nights {
		from = append(from, n.FromSite)
	}
	if want := []schema.Site{schema.WristNondominant, schema.WristDominant, ""}; !slices.Equal(from, want) {
		t.Errorf("the hip's nights come from %q, want %q", from, want)
	}
	if last := lines[0].Days[4]; !lines[0].Asleep(nil, last.Interval)[3*720] {
		t.Error("the night that nothing describes did not take the usual times")
	}

	params := sleep.DefaultParams()
	params.ShareWrist = false
	results, _ = analyse(params, diary, recordings...)
	expect(t, results[1], "05-06 hdcza 22:00-07:00", "05-07 hdcza 22:00-07:00")
}

func TestNoNightsHasAReason(t *testing.T) {
	for want, change := range map[string]func(*wearer.Recording){
		"is for the wrist":   func(r *wearer.Recording) { r.Site = schema.Thigh },
		"these are 30 s":     func(r *wearer.Recording) { r.EpochS = 30 },
		"has no angle_z_deg": func(r *wearer.Recording) { r.Metrics = []schema.Metric{schema.ENMO} },
		"no time was worn":   func(r *wearer.Recording) { r.Edit = wearer.Off(0, 0, 24) },
		"covers no night":    func(r *wearer.Recording) { r.To = "2024-05-06 11:00" },
	} {
		results, lines := analyse(sleep.DefaultParams(), nil, with(threeNights, change))
		if got := results[0]; len(got.Nights) > 0 || len(lines[0].Sleep) > 0 || !strings.Contains(got.Reason, want) {
			t.Errorf("%d nights because %q, want none and %q", len(got.Nights), got.Reason, want)
		}
	}
}

func TestOneSecondEpochsGiveTheSameNights(t *testing.T) {
	results, _ := analyse(sleep.DefaultParams(), nil,
		with(threeNights, func(r *wearer.Recording) { r.To = "2024-05-07 10:00"; r.EpochS = 1 }))
	expect(t, results[0], "05-06 hdcza 23:00-07:00")
}
