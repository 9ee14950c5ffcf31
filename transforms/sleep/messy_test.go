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

// during returns an edit that acts between two hours, counted from the midnight that starts 7 May.
func during(fromHour, toHour float64, change func(*schema.Epoch)) func(time.Time, *schema.Epoch) {
	return func(local time.Time, epoch *schema.Epoch) {
		if hour := float64(local.Day()-7)*24 + wearer.Hour(local); hour >= fromHour && hour < toHour {
			change(epoch)
		}
	}
}

func takeOff(epoch *schema.Epoch) { epoch.State = schema.Nonwear }

func lieStill(epoch *schema.Epoch) { epoch.Values[schema.AngleZ] = -60 }

// toss moves the arm for 6 minutes in every 20, so that no rest lasts 30 minutes.
func toss(epoch *schema.Epoch) {
	if epoch.TimeS%1200 < 360 {
		epoch.Values[schema.AngleZ] = float64(epoch.TimeS / 5 % 2 * 40)
	}
}

// secondNight analyses three nights, and returns that of 7 May.
func secondNight(t *testing.T, edit func(time.Time, *schema.Epoch)) schema.Night {
	t.Helper()
	results, _ := analyse(sleep.DefaultParams(), nil, with(threeNights, func(r *wearer.Recording) { r.Edit = edit }))
	if nights := results[0].Nights; len(nights) != 3 || nights[0].Doubtful || nights[2].Doubtful {
		t.Fatalf("got %+v, want three nights with no doubt of the first or the last", nights)
	}
	return results[0].Nights[1]
}

func TestUnwornTimeInANightIsNotWaking(t *testing.T) {
	n := secondNight(t, during(25, 26.5, takeOff))
	testkit.Near(t, "unworn", n.UnwornMin.Value, 90, 0)
	testkit.Near(t, "sleep", n.SleepHours.Value, 6.5, 0.002)
	testkit.Near(t, "waking", n.WASOMin.Value, 0, 0.1)
	testkit.Near(t, "efficiency", n.EfficiencyPct.Value, 100, 0.03)
}

func TestANightThatIsLikelyWrongIsDoubted(t *testing.T) {
	for name, c := range map[string]struct {
		edit func(time.Time, *schema.Epoch)
		want string
	}{
		"restless until morning":   {during(29, 31, toss), "after waking"},
		"restless at first":        {during(23, 25, toss), "before onset"},
		"a rest on the sofa":       {during(21.25, 22.25, lieStill), "follows the first rest"},
		"back to bed":              {during(31.75, 32.5, lieStill), "before the last rest"},
		"put on at bed time":       {during(21, 23, takeOff), "close to onset"},
		"taken off before waking":  {during(30, 33, takeOff), "close to waking"},
		"off in the night":         {during(25, 26.5, takeOff), "for 90 minutes of the sleep period"},
		"still for half of a day":  {during(31, 35, lieStill), "is usually 8.0 hours"},
		"an ordinary night":        {nil, ""},
		"off in the afternoon":     {during(14, 17, takeOff), ""},
		"a nap, long before night": {during(15, 16, lieStill), ""},
	} {
		t.Run(name, func(t *testing.T) {
			n := secondNight(t, c.edit)
			if n.Doubtful != (c.want != "") || !strings.Contains(n.Doubt, c.want) || !n.Valid {
				t.Errorf("valid is %v and the doubt %q, want a valid night and %q", n.Valid, n.Doubt, c.want)
			}
		})
	}
}

func TestNoNightOfOverSixteenHoursIsValid(t *testing.T) {
	for hours, valid := range map[float64]bool{15.9: true, 16.1: false} {
		recording := with(threeNights, func(r *wearer.Recording) { r.Edit = during(31-hours, 23, lieStill) })
		results, lines := analyse(sleep.DefaultParams(), nil, recording)
		if n := results[0].Nights[1]; n.Valid != valid || (results[0].Periods[1].Fault == "") != valid {
			t.Errorf("a night of %g hours is valid: %v (%s)", hours, n.Valid, n.Reason)
		}
		if got := timeline.Hours(lines[0].Sleep[2].Seconds()); !valid && got != 8 {
			t.Errorf("the day's sleeping time is %g hours, want the usual 8", got)
		}
	}
}

func TestTimeInBedGivesLatencyAndEfficiency(t *testing.T) {
	p := sleep.DefaultParams()
	p.DiaryGives = sleep.TimeInBed
	results, _ := analyse(p, []schema.DiaryNight{logged(7, 22.5, 31.5)}, threeNights)
	n := results[0].Nights[1]
	testkit.Near(t, "time in bed", n.InBedHours.Value, 9, 0)
	testkit.Near(t, "latency", n.LatencyMin.Value, 30, 0.1)
	testkit.Near(t, "efficiency", n.EfficiencyPct.Value, 100*8.0/9, 0.01)
	if other := results[0].Nights[0]; other.LatencyMin.Valid || other.InBedHours.Valid {
		t.Errorf("a night with no time in bed has %+v", other.NightMeasures)
	}
}

func TestSleepFromAHip(t *testing.T) {
	for _, long := range []schema.Metric{schema.AngleX, schema.AngleY} {
		hip := with(threeNights, func(r *wearer.Recording) {
			r.Site = schema.Hip
			r.Metrics = []schema.Metric{schema.AngleX, schema.AngleY, schema.AngleZ}
			r.Edit = func(local time.Time, epoch *schema.Epoch) {
				// The wearer lies from 22:40 to 07:10. The other axis sways with no daily pattern.
				epoch.Values[schema.AngleX+schema.AngleY-long] = float64(epoch.TimeS / 4001 % 3 * 10)
				epoch.Values[long] = -80
				if hour := wearer.Hour(local); hour >= 22+40.0/60 || hour < 7+10.0/60 {
					epoch.Values[long] = 10
				}
			}
		})
		p := sleep.DefaultParams()
		results, _ := analyse(p, nil, hip)
		expect(t, results[0])

		p.FromHip = true
		results, _ = analyse(p, nil, hip)
		expect(t, results[0], "05-06 lying 23:00-07:00", "05-07 lying 23:00-07:00", "05-08 lying 23:00-07:00")
		n := results[0].Nights[1]
		testkit.Near(t, "latency", n.LatencyMin.Value, 20, 0.1)
		testkit.Near(t, "efficiency", n.EfficiencyPct.Value, 100*8/8.5, 0.02)
		if !n.ArithmeticOnly {
			t.Error("the night is not marked as checked for arithmetic only")
		}

		results, _ = analyse(p, nil, hip, with(threeNights, func(r *wearer.Recording) { r.BedHour = 22 }))
		expect(t, results[0], "05-06 hdcza 22:00-07:00", "05-07 hdcza 22:00-07:00", "05-08 hdcza 22:00-07:00")
	}
}

func TestADeviceThatIsTakenOffAtNight(t *testing.T) {
	hip := wearer.Recording{
		From:    "2024-05-06 10:00",
		To:      "2024-05-09 10:00",
		Site:    schema.Hip,
		Metrics: []schema.Metric{schema.ENMO},
	}
	// It lies on a table from 21:00 to 07:00, of which 22:00 to 06:00 is judged unworn.
	hip.Edit = func(local time.Time, epoch *schema.Epoch) {
		hour := wearer.Hour(local)
		if hour >= 21 || hour < 7 {
			epoch.Values[schema.ENMO] = 0
		}
		if hour >= 22 || hour < 6 {
			takeOff(epoch)
		}
	}
	p := sleep.DefaultParams()
	p.TakenOff = sleep.NotWristsTakenOff
	results, _ := analyse(p, nil, hip)
	// The mean of 5 minutes reaches the threshold some 2.5 minutes inside each end.
	expect(t, results[0], "05-06 taken_off 21:02-06:58", "05-07 taken_off 21:02-06:58", "05-08 taken_off 21:02-06:58")
	if n := results[0].Nights[1]; n.SleepHours.Valid || n.WASOMin.Valid || !n.ArithmeticOnly || n.Doubtful {
		t.Errorf("got %+v, want a period with no sleep, checked for arithmetic only", n)
	}
}

func TestCorrectionsSetAndDropNights(t *testing.T) {
	stamp := func(day, hour int) schema.Stamp {
		return schema.Stamp{Ns: time.Date(2024, 5, day, hour, 0, 0, 0, time.UTC).UnixNano()}
	}
	person := schema.Person{Corrections: []schema.Correction{
		{
			Action: schema.SetNight,
			Date:   logged(7, 0, 0).Date,
			Start:  stamp(7, 22),
			End:    stamp(8, 6),
			Site:   schema.WristNondominant,
		},
		{Action: schema.DropNight, Date: logged(8, 0, 0).Date},
		{Action: schema.DropNight, Date: logged(6, 0, 0).Date, Site: schema.Thigh},
	}}
	wrist := with(threeNights, func(r *wearer.Recording) { r.Zone = "Europe/Madrid" })
	hip := with(wrist, func(r *wearer.Recording) { r.Site = schema.Hip })
	lines := []*timeline.Timeline{
		timeline.New(timeline.DefaultParams(), wrist.Track()), timeline.New(timeline.DefaultParams(), hip.Track()),
	}
	for _, result := range sleep.AnalysePerson(sleep.DefaultParams(), person, lines) {
		expect(t, result, "05-06 hdcza 23:00-07:00", "05-07 correction 22:00-06:00", "05-08 hdcza 23:00-07:00?")
		nights := result.Nights
		testkit.Near(t, "sleep", nights[1].SleepHours.Value, 7, 0.002)
		testkit.Near(t, "waking", nights[1].WASOMin.Value, 60, 0.1)
		if nights[0].Corrected || !nights[1].Corrected || !nights[2].Corrected {
			t.Errorf("the wrong nights say that they were corrected: %+v", nights)
		}
	}
}

// A hip has no sleep of its own, but a night that is set there must still have been recorded.
func TestASetNightThatOutlastsTheWearIsNotValid(t *testing.T) {
	hip := with(threeNights, func(r *wearer.Recording) { r.Site = schema.Hip })
	line := timeline.New(timeline.DefaultParams(), hip.Track())
	last := line.Days[len(line.Days)-1].Date - 1
	endS := line.Steps.Extent().EndS
	for _, c := range []struct {
		wakeS int64
		valid bool
	}{{endS, true}, {endS + timeline.HourS, false}} {
		person := schema.Person{Corrections: []schema.Correction{{
			Action: schema.SetNight,
			Date:   last,
			Start:  schema.Stamp{Ns: time.Unix(endS-8*timeline.HourS, 0).UnixNano(), Absolute: true},
			End:    schema.Stamp{Ns: time.Unix(c.wakeS, 0).UnixNano(), Absolute: true},
		}}}
		nights := sleep.AnalysePerson(sleep.DefaultParams(), person, []*timeline.Timeline{line})[0].Nights
		if len(nights) != 1 || nights[0].Valid != c.valid {
			t.Errorf("waking %d s after the end gave %+v, want one night with valid %v", c.wakeS-endS, nights, c.valid)
		}
	}
}
