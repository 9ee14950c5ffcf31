package activity_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
	"github.com/actibeam/actibeam/transforms/timeline"
)

func Example() {
	set, _ := activity.DefaultParams().Find(activity.Migueles2019, schema.WristDominant, "")
	fmt.Println(set.LightMg, set.ModerateMg, set.VigorousMg)
	fmt.Println(set.Thresholds(5).Classify(110) == activity.Moderate)
	// Output:
	// 50 110 440
	// true
}

func TestPublishedSetsAreWellFormed(t *testing.T) {
	seen := map[string]bool{}
	for _, set := range activity.Published() {
		key := set.Name + " " + string(set.Site)
		if err := set.Validate(); err != nil || seen[key] || set.Citation == "" || set.Ages == "" || set.Site == "" {
			t.Errorf("%s is repeated or incomplete: %v", key, err)
		}
		seen[key] = true
	}
}

// The inequalities are those in the text of van Loo 2018.
func TestVanLoosInequalities(t *testing.T) {
	for _, c := range []struct {
		name  string
		side  schema.Side
		value float64
		want  activity.Intensity
	}{
		{activity.VanLooENMO, "", 191.9, activity.Sedentary},
		{activity.VanLooENMO, "", 192, activity.Moderate},
		{activity.VanLooENMO, "", 696, activity.Vigorous},
		{activity.VanLooBFEN, "", 314, activity.Moderate}, {activity.VanLooBFEN, "", 998, activity.Vigorous},
		{activity.VanLooGENEA, schema.Left, 250, activity.Sedentary},
		{activity.VanLooGENEA, schema.Left, 250.01, activity.Moderate},
		{activity.VanLooGENEA, schema.Left, 750, activity.Moderate},
		{activity.VanLooGENEA, schema.Right, 700.01, activity.Vigorous},
	} {
		set, ok := activity.DefaultParams().Find(c.name, schema.WristNondominant, c.side)
		if got := set.Thresholds(1).Classify(c.value); !ok || got != c.want {
			t.Errorf("%s %s makes %g mg intensity %d, want %d", c.name, c.side, c.value, got, c.want)
		}
	}
}

func TestChoose(t *testing.T) {
	own := []activity.Set{
		{Name: "mine", ModerateMg: 80},
		{Name: "counts", Metric: schema.CountsY, Site: schema.Hip, ModerateMg: 1952, EpochS: 60},
	}
	migueles := []string{activity.Migueles2019}
	for _, c := range []struct {
		params       activity.Params
		site         schema.Site
		side         schema.Side
		age          float64
		want, remark string
	}{
		{site: schema.WristNondominant, want: "hildebrand2014_adult_actigraph 100.6"},
		{site: schema.UnknownSite, age: 65.9, want: "hildebrand2014_adult_actigraph 100.6"},
		{
			site:   schema.WristLeft,
			side:   schema.Left,
			age:    75,
			want:   "hildebrand2014_adult_actigraph 100.6",
			remark: "at age 75",
		},
		{site: schema.WristDominant, age: 30, want: "migueles2019 110"},
		{site: schema.Hip, age: 9, want: "hildebrand2014_child_actigraph 142.6"},
		{site: schema.WristDominant, side: schema.Right, age: 9, want: "phillips2013 275"},
		{site: schema.WristDominant, age: 4, want: "roscoe2017 108.5"},
		{
			site:   schema.WristDominant,
			age:    9,
			want:   " 0",
			remark: "no cut-point set fits the site wrist_dominant at age 9",
		},
		{site: schema.Thigh, want: " 0", remark: "no cut-point set fits the site thigh"},
		{params: activity.Params{Cutpoints: migueles}, site: schema.WristNondominant, want: "migueles2019 100"},
		{
			params: activity.Params{Cutpoints: migueles},
			site:   schema.Hip,
			want:   "hildebrand2014_adult_actigraph 69.1",
			remark: "no set in cutpoints",
		},
		{
			params: activity.Params{Cutpoints: []string{"schaefer2014"}},
			site:   schema.WristNondominant,
			want:   " 0",
			remark: "needs bfen_mg",
		},
		{
			params: activity.Params{Cutpoints: migueles, SavedCutpoints: own},
			site:   schema.WristDominant,
			want:   "mine 80",
		},
		{
			params: activity.Params{Cutpoints: []string{"counts"}, OwnCutpoints: own},
			site:   schema.Hip,
			want:   "counts 1952",
		},
	} {
		track := schema.Track{
			Origin: schema.Origin{Site: c.site},
			Side:   c.side,
			Series: schema.NewSeries(5, []schema.Metric{schema.ENMO, schema.ENMOa, schema.CountsY}),
		}
		choice := c.params.Choose(track, schema.Float{Value: c.age, Valid: c.age > 0})
		got := fmt.Sprint(choice.Set.Value.Name, " ", choice.Set.Value.ModerateMg)
		remark := choice.Reason + strings.Join(choice.Warnings, "")
		if got != c.want || !strings.Contains(remark, c.remark) || (remark == "") != (c.remark == "") {
			t.Errorf("%s at %g: got %q (%s), want %q (%s)", c.site, c.age, got, remark, c.want, c.remark)
		}
	}
	testkit.Near(t, "a threshold of counts in 15 s", own[1].Thresholds(15)[1], 488, 0)
}

func measure(recording wearer.Recording, set activity.Set) (*activity.Meter, schema.DayMeasures) {
	line := timeline.New(timeline.DefaultParams(), recording.Track())
	meter := activity.NewMeter(activity.DefaultParams(), line, schema.Known(set))
	day, _ := meter.Day(line.Days[0])
	return meter, day
}

func TestBouts(t *testing.T) {
	on := func(n int) string { return strings.Repeat("1", n) }
	off := func(n int) string { return strings.Repeat("0", n) }
	for _, c := range []struct {
		name, epochs  string
		one, five, at int
	}{
		{"too short", on(9), 0, 0, 100},
		{"a break of a minute is kept", on(60) + off(12) + on(60), 120, 132, 100},
		{"a longer break is not", on(60) + off(13) + on(60), 120, 120, 100},
		{"too broken", strings.Repeat("110", 100), 0, 0, 100},
		{"at the start of the day", on(60), 60, 60, 0},
		{"cut at midnight", on(80), 40, 0, 17240},
	} {
		_, day := measure(wearer.Recording{
			From:    "2024-05-06 00:00",
			To:      "2024-05-07 01:00",
			Metrics: []schema.Metric{schema.ENMO},
			Edit: func(_ time.Time, epoch *schema.Epoch) {
				if i := int(epoch.TimeS-1714953600)/5 - c.at; i >= 0 && i < len(c.epochs) && c.epochs[i] == '1' {
					epoch.Values[schema.ENMO] = 100
				}
			},
		}, activity.Set{ModerateMg: 100})
		testkit.Near(t, c.name+": 1 minute", day.MVPABout1Min.Or(-1)*12, float64(c.one), 1e-9)
		testkit.Near(t, c.name+": 5 minutes", day.MVPABout5Min.Or(-1)*12, float64(c.five), 1e-9)
		if day.SedentaryMin.Valid || day.ModerateMin.Valid || !day.MVPAMin.Valid {
			t.Errorf("one threshold gave %v sedentary, %v moderate and %v MVPA",
				day.SedentaryMin, day.ModerateMin, day.MVPAMin)
		}
	}
}

func TestWindowsAreTimedByTheLocalClock(t *testing.T) {
	_, day := measure(wearer.Recording{
		From:     "2024-03-31 00:00",
		To:       "2024-04-01 00:00",
		Zone:     "Europe/London",
		BedHour:  3,
		WakeHour: 8,
		Edit: func(local time.Time, epoch *schema.Epoch) {
			if hour := wearer.Hour(local); hour >= 9.5 && hour < 19.5 {
				epoch.Values[schema.ENMO] = 90
			}
		},
	}, activity.Set{})
	got := fmt.Sprint(day.L5Mg.Value, day.L5StartHour.Value, day.M10Mg.Value, day.M10StartHour.Value, day.MX480Mg.Value)
	if got != "2 27 90 9.5 90" {
		t.Errorf("L5, its start, M10, its start and M480 are %s", got)
	}
}

func TestRhythmOfARegularWearer(t *testing.T) {
	// Days that are alike on the local clock have a stability of 1, though the clocks change.
	meter, _ := measure(wearer.Recording{
		From:     "2024-03-29 12:00",
		To:       "2024-04-02 13:00",
		Zone:     "Europe/London",
		EpochS:   60,
		BedHour:  4,
		WakeHour: 10,
	}, activity.Set{})
	stability, variability := meter.Rhythm()
	testkit.Near(t, "IS", stability.Value, 1, 1e-12)
	testkit.Near(t, "IV", variability.Value, 96*8/(95*96*0.25*0.75), 1e-12)

	meter, _ = measure(wearer.Recording{
		From:     "2024-05-06 12:00",
		To:       "2024-05-07 13:00",
		EpochS:   60,
		BedHour:  4,
		WakeHour: 10,
	}, activity.Set{})
	if stability, variability = meter.Rhythm(); stability.Valid || math.IsNaN(variability.Or(math.NaN())) {
		t.Errorf("one day gives IS %v and IV %v", stability, variability)
	}
}
