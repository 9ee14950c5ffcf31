package sleep_test

import (
	"math"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
	"github.com/actibeam/actibeam/transforms/sleep"
	"github.com/actibeam/actibeam/transforms/timeline"
)

func nightsOf(p sleep.Params, diary []schema.DiaryNight, track schema.Track) []schema.Night {
	return sleep.Analyse(p, diary, []*timeline.Timeline{timeline.New(timeline.DefaultParams(), track)})[0].Nights
}

// labels reads the sleep periods that the author of the program Actigraphy_APP gave to a child's recording.
func labels(t *testing.T) map[schema.Date]schema.DiaryNight {
	columns := testkit.Columns(t, testkit.Shared(t, "real", "hbn_labels.csv"))
	clock := func(text string) schema.Null[int] {
		moment, err := time.Parse("15:04", text)
		if err != nil {
			t.Fatal(err)
		}
		return schema.Known(((moment.Hour()+12)%24+12)*3600 + moment.Minute()*60)
	}
	nights := map[schema.Date]schema.DiaryNight{}
	for i, text := range columns["date"] {
		var date schema.Date
		if err := date.UnmarshalText([]byte(text)); err != nil {
			t.Fatal(err)
		}
		nights[date] = schema.DiaryNight{
			Date:  date,
			BedS:  clock(columns["bed_time"][i]),
			WakeS: clock(columns["wake_time"][i]),
		}
	}
	return nights
}

// misses holds the mean errors of the valid labelled nights, in minutes, and how many of them were doubted.
type misses struct {
	nights, wrong, wrongDoubted, rightDoubted int
	onsetMin, wakeMin, periodMin              float64
}

func missesOf(nights []schema.Night, labelled map[schema.Date]schema.DiaryNight) misses {
	var e misses
	for _, n := range nights {
		label, ok := labelled[n.Date]
		if !ok || !n.Valid {
			continue
		}
		onsetMin := 60*n.OnsetHour.Value - float64(label.BedS.Value)/60
		wakeMin := 60*n.WakeHour.Value - float64(label.WakeS.Value)/60
		e.nights++
		e.onsetMin += math.Abs(onsetMin)
		e.wakeMin += math.Abs(wakeMin)
		e.periodMin += wakeMin - onsetMin
		wrong := max(math.Abs(onsetMin), math.Abs(wakeMin)) > 60
		switch {
		case wrong && n.Doubtful:
			e.wrong++
			e.wrongDoubted++
		case wrong:
			e.wrong++
		case n.Doubtful:
			e.rightDoubted++
		}
	}
	e.onsetMin /= float64(e.nights)
	e.wakeMin /= float64(e.nights)
	e.periodMin /= float64(e.nights)
	return e
}

func TestAChildsLabelledNights(t *testing.T) {
	labelled := labels(t)
	track := wearer.Recorded(t, testkit.Shared(t, "time-use", "hbn_epochs.csv.gz"), "America/New_York")
	nights := nightsOf(sleep.DefaultParams(), nil, track)
	e := missesOf(nights, labelled)
	testkit.Near(t, "onset", e.onsetMin, 21, 0.5)
	testkit.Near(t, "waking", e.wakeMin, 60, 0.5)
	testkit.Near(t, "period", e.periodMin, -76, 0.5)
	if e.nights != 16 || e.wrong != 6 || e.wrongDoubted != 6 || e.rightDoubted != 2 {
		t.Errorf("got %+v, want 16 nights, 6 of them an hour out and doubted, and 2 others doubted", e)
	}

	fixed := sleep.DefaultParams()
	fixed.HDCZAThresholdDeg = 0.2
	e = missesOf(nightsOf(fixed, nil, track), labelled)
	testkit.Near(t, "period with a fixed threshold", e.periodMin, -19, 0.5)

	t.Run("as a diary they give GGIR's nights", func(t *testing.T) {
		var diary []schema.DiaryNight
		for _, night := range labelled {
			diary = append(diary, night)
		}
		got := map[string]schema.Night{}
		for _, n := range nightsOf(sleep.DefaultParams(), diary, track) {
			got[n.Date.String()] = n
		}
		want := testkit.Columns(t, testkit.Shared(t, "real", "hbn_ggir_nights_with_diary.csv"))
		for i, date := range want["calendar_date"] {
			if want["guider"][i] != "sleeplog" {
				continue
			}
			night := got[date]
			if date == "2018-01-19" {
				// The angle goes from 70.59 to 65.59 degrees at 06:06:45, which is 40 seconds into a bout.
				// GGIR's sleep is shorter by that much, as it would be if the step were just over 5 degrees.
				night.SleepHours.Value -= 40.0 / 3600
			}
			for column, value := range map[string]schema.Float{
				"sleeponset":         night.OnsetHour,
				"wakeup":             night.WakeHour,
				"SleepDurationInSpt": night.SleepHours,
			} {
				testkit.Near(t, date+" "+column, value.Value, testkit.Numbers(t, want[column][i:i+1])[0], 0.00051)
			}
		}
	})
}

// The stages were scored by the sleep clinic of van Hees 2015.
func TestANightOfPolysomnography(t *testing.T) {
	stages := testkit.Columns(t, testkit.Shared(t, "real", "newcastle01_psg.csv"))
	track := wearer.Recorded(t, testkit.Shared(t, "real", "newcastle01_epochs.csv.gz"), "Europe/London")
	var onset time.Time
	var sleepHours float64
	for i, stage := range stages["stage"] {
		scored, _ := time.Parse(time.RFC3339, stages["time"][i])
		if stage == "W" || scored.Unix() >= track.Series.Extent().EndS { // The clinic went on after the device stopped.
			continue
		}
		sleepHours += 30.0 / 3600
		if onset.IsZero() {
			onset = scored
		}
	}
	nights := nightsOf(sleep.DefaultParams(), nil, track)
	if len(nights) != 1 {
		t.Fatalf("%d nights, want 1", len(nights))
	}
	testkit.Near(t, "the clinic's sleep", sleepHours, 7.375, 1e-9)
	testkit.Near(t, "sleep", nights[0].SleepHours.Value, 8.15, 0.005)
	testkit.Near(t, "minutes by which onset is early", onset.Sub(nights[0].Onset).Minutes(), 27, 0.5)
}

func TestNoSimulatedNightIsDoubted(t *testing.T) {
	track := wearer.Recorded(t, testkit.Reference("time-use/week_epochs.csv.gz"), "Europe/London")
	for _, n := range nightsOf(sleep.DefaultParams(), nil, track) {
		if n.Doubtful || !n.Valid {
			t.Errorf("%s: %s%s", n.Date, n.Doubt, n.Reason)
		}
	}
}
