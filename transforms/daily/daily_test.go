package daily_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
)

var man = schema.Person{
	ID:       "p",
	AgeYears: schema.Known(50.0),
	Sex:      schema.Male,
	HeightCm: schema.Known(178.0),
	WeightKg: schema.Known(80.0),
}

func Example() {
	// A day at 30 mg, with half an hour's brisk walk.
	series := schema.NewSeries(5, []schema.Metric{schema.ENMO})
	for i := range int64(24 * 720) {
		epoch := schema.Epoch{TimeS: time.Date(2024, 5, 6, 0, 0, 5*int(i), 0, time.UTC).Unix(), State: schema.Worn}
		if epoch.Values[schema.ENMO] = 30; i/360 == 20 {
			epoch.Values[schema.ENMO] = 222
		}
		if err := series.Append(&epoch); err != nil {
			fmt.Println(err)
		}
	}
	track := schema.Track{
		Origin: schema.NewOrigin("p01", schema.WristDominant, "p01.cwa"),
		Zone:   time.UTC,
		Series: series,
	}
	result := daily.Analyse(daily.DefaultParams(), schema.Person{ID: "p01"}, []schema.Track{track})
	day := result.Days[0]
	fmt.Println(day.Date, day.ENMOMg.Value, "mg;", day.ModerateMin.Value, "moderate minutes by", day.Cutpoints)
	fmt.Printf("%.1f kJ/day/kg\n", result.Energy[0].AEEKJDayKg.Value)
	// Output:
	// 2024-05-06 34 mg; 30 moderate minutes by migueles2019
	// 51.1 kJ/day/kg
}

func analyse(person schema.Person, recordings ...wearer.Recording) daily.Result {
	var tracks []schema.Track
	for _, recording := range recordings {
		tracks = append(tracks, recording.Track())
	}
	return daily.Analyse(daily.DefaultParams(), person, tracks)
}

func TestWeekAcrossAClockChange(t *testing.T) {
	// From a Wednesday at 06:00; the Sunday has 25 hours. The device is off for three hours on the Friday.
	result := analyse(man, wearer.Recording{
		From:     "2024-10-23 06:00",
		To:       "2024-10-28 10:00",
		Zone:     "Europe/London",
		BedHour:  23,
		WakeHour: 7,
		Edit:     wearer.Off(25, 13, 16),
	})
	var got []string
	for _, d := range result.Days {
		got = append(got, fmt.Sprintf("%s %v: %g %g %g; %g %g; %.0f %.0f",
			d.Date, d.Valid, d.Hours, d.ValidHours, d.ImputedHours,
			d.SedentaryMin.Value, d.LightMin.Value, d.SedentaryAwakeMin.Value, d.LightAwakeMin.Value))
	}
	if diff := cmp.Diff([]string{
		"2024-10-23 true: 18 18 6; 480 960; 0 960",
		"2024-10-24 true: 24 24 0; 480 960; 0 960",
		"2024-10-25 true: 24 21 3; 480 960; 0 960",
		"2024-10-26 true: 24 24 0; 480 960; 0 960",
		"2024-10-27 true: 25 25 0; 540 960; 0 960",
		"2024-10-28 false: 10 10 0; 420 180; 0 180",
	}, got); diff != "" {
		t.Errorf("days (-want +got):\n%s", diff)
	}
	s := result.Summaries[0]
	if !s.Included || s.ValidDays != 5 || s.ValidWeekendDays != 2 || s.ValidNights != 5 || s.ImputedHours != 9 ||
		s.Reason+s.ActivityReason+s.SleepReason+s.EnergyReason != "" {
		t.Errorf("the summary is %+v", s)
	}
	const usualDay, longDay = (8*2 + 16*60) / 24.0, (9*2 + 16*60) / 25.0
	near(t, "ENMO", s.ENMOMg, (4*usualDay+longDay)/5, 1e-9)
	near(t, "weekday ENMO", s.WeekdayENMOMg, usualDay, 1e-9)
	near(t, "weekend ENMO", s.WeekendENMOMg, (usualDay+longDay)/2, 1e-9)
	near(t, "waking MAD", s.MADAwakeMg, wearer.AwakeMg, 0.02)
	near(t, "sleeping counts", s.CountsVMAsleepPerMin, 12*wearer.AsleepMg, 0.2)
	near(t, "sleep", s.SleepHours, 8.2, 1e-9)
	near(t, "sleep on Friday and Saturday nights", result.WeekParts[1].SleepHours, 8.5, 1e-9)
	near(t, "resting energy", s.REEMJDay, 7.2568, 1e-9)
}

func TestShortRecording(t *testing.T) {
	result := analyse(schema.Person{},
		wearer.Recording{From: "2024-05-06 10:00", To: "2024-05-06 11:00", Site: schema.UnknownSite})
	day := result.Days[0]
	s := result.Summaries[0]
	if len(result.Days) != 1 || day.Valid || day.Hours != 1 || day.LightMin.Value != 60 || day.L5Mg.Valid ||
		day.MX120Mg.Valid || !day.MX30Mg.Valid || day.LightAwakeMin.Valid {
		t.Errorf("the day is %+v", day)
	}
	if s.Included || s.Reason == "" || s.LightMin.Valid || s.REEMJDay.Valid || !s.SiteAssumed ||
		s.AnalysedAs != schema.WristNondominant || len(result.Nights) > 0 {
		t.Errorf("the summary is %+v", s)
	}
	near(t, "ENMO", s.ENMOMg, wearer.AwakeMg, 1e-9)
	if e := result.Energy[0]; e.AEEKJDayKg.Valid || !strings.Contains(s.EnergyReason, "each quarter of the day") {
		t.Errorf("one hour gave the energy %+v, and the reason %q", e, s.EnergyReason)
	}
	if len(result.Notices) != 1 || result.Notices[0].Topic != daily.TopicSiteAssumed {
		t.Errorf("the notices are %v", result.Notices)
	}
}

func TestNeverWornIsNullNotZero(t *testing.T) {
	result := analyse(man, wearer.Recording{
		From: "2024-05-06 00:00",
		To:   "2024-05-08 00:00",
		Edit: wearer.Off(0, 0, 24),
	})
	s := result.Summaries[0]
	if len(result.Days) != 2 || len(result.Nights) != 0 || s.Included || s.Reason != "no time was worn" ||
		s.DayMeasures != (schema.DayMeasures{}) || s.IntradailyVariability.Valid {
		t.Errorf("%d days and %d nights, with the summary %+v", len(result.Days), len(result.Nights), s)
	}
	for _, day := range result.Days {
		if day.Valid || day.Hours != 24 || day.ValidHours != 0 || day.DayMeasures != (schema.DayMeasures{}) {
			t.Errorf("the day is %+v", day)
		}
	}
	for _, row := range result.Energy {
		if row.AEEKJDayKg.Valid || row.TEEMJDay.Valid || row.Reason == "" {
			t.Errorf("the energy is %+v", row)
		}
	}
}

func TestClockTimesThatWereNeverWorn(t *testing.T) {
	tracks := []schema.Track{
		wearer.Recording{
			From:   "2024-05-06 00:00",
			To:     "2024-05-08 00:00",
			EpochS: 60,
			Edit:   wearer.Off(0, 0, 6),
		}.Track(),
	}
	params := daily.DefaultParams()
	result := daily.Analyse(params, man, tracks)
	near(t, "ENMO", result.Summaries[0].ENMOMg, wearer.AwakeMg, 1e-9)
	near(t, "hours analysed", result.Summaries[0].AnalysedHours, 18, 0)
	if !slices.ContainsFunc(result.Notices, func(n schema.Notice) bool { return n.Topic == daily.TopicPartDays }) {
		t.Errorf("the notices are %v", result.Notices)
	}
	params.Days.ZeroNeverWorn = true
	near(t, "ENMO with zeros", daily.Analyse(params, man, tracks).Summaries[0].ENMOMg, wearer.AwakeMg*18/24, 1e-9)
}

func TestSitesWithoutMethodsSayWhy(t *testing.T) {
	day := wearer.Recording{From: "2024-05-06 00:00", To: "2024-05-07 00:00", Site: schema.Thigh}
	if s := analyse(man, day).Summaries[0]; s.ModerateMin.Valid || !s.ENMOMg.Valid ||
		!strings.Contains(s.ActivityReason, "no cut-point set fits") || s.SleepReason == "" {
		t.Errorf("the thigh's summary is %+v", s)
	}
	day.Site = schema.Hip
	if r := analyse(man, day); len(r.Energy) > 0 || !strings.Contains(r.Summaries[0].EnergyReason, "no energy model") {
		t.Errorf("the hip has %d estimates: %s", len(r.Energy), r.Summaries[0].EnergyReason)
	}
	params := daily.DefaultParams()
	params.Energy.SavedHarmonisations = []energy.Harmonisation{
		{Site: schema.Hip, Metric: schema.ENMO, Intercept: 10, Slope: 1.5},
	}
	rows := daily.Analyse(params, man, []schema.Track{day.Track()}).Energy
	if len(rows) != 2 || rows[0].Equations != schema.StudyEquations {
		t.Fatalf("saved equations give %+v", rows)
	}
	near(t, "AEE", rows[0].AEEKJDayKg, 105.01*1.44, 1e-9)
}

func TestOrderOfRecordingsChangesNothing(t *testing.T) {
	var recordings []wearer.Recording
	for i, site := range []schema.Site{schema.Hip, schema.WristNondominant, schema.WristNondominant} {
		recordings = append(recordings, wearer.Recording{
			From:     fmt.Sprintf("2024-05-06 1%d:00", i),
			To:       "2024-05-07 12:00",
			Site:     site,
			BedHour:  21 + float64(i),
			WakeHour: 7,
		})
	}
	want := analyse(man, recordings...)
	slices.Reverse(recordings)
	if got := analyse(man, recordings...); len(got.Summaries) != 3 || !reflect.DeepEqual(got.Frames(), want.Frames()) {
		t.Error("the rows depend on the order of the recordings")
	}
}

func TestMemoryDoesNotGrowWithAGap(t *testing.T) {
	allocated := func(gapDays int) uint64 {
		track := wearer.Recording{From: "2023-05-06 10:00", To: "2023-05-07 10:00", BedHour: 23, WakeHour: 7}.Track()
		afterGap := schema.Epoch{TimeS: track.Series.Extent().EndS + int64(gapDays)*86400, State: schema.Worn}
		if err := track.Series.Append(&afterGap); err != nil {
			t.Fatal(err)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		result := daily.Analyse(daily.DefaultParams(), man, []schema.Track{track})
		runtime.ReadMemStats(&after)
		if len(result.Days) != gapDays+2 {
			t.Errorf("%d days around a gap of %d", len(result.Days), gapDays)
		}
		return after.TotalAlloc - before.TotalAlloc
	}
	// One metric over the year would take 50 MB. The rows of its days take a few.
	if short, long := allocated(5), allocated(365); long > short+4<<20 {
		t.Errorf("a gap of 5 days took %d bytes, and one of 365 took %d", short, long)
	}
}

func TestAnyRecordingGivesSoundRows(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		epochS := rapid.SampledFrom([]int64{2, 3, 5, 5, 5, 7, 30, 60, 900, 7200, 86400}).Draw(r, "epoch")
		zone, _ := schema.LoadZone(
			rapid.SampledFrom([]string{"UTC", "America/Santiago", "Australia/Lord_Howe", "UTC+05:45"}).Draw(r, "zone"))
		anyMetric := rapid.SampledFrom([]schema.Metric{schema.ENMO, schema.AngleZ, schema.CountsVM})
		metrics := rapid.SliceOfN(anyMetric, 0, 4).Draw(r, "metrics")
		series := schema.NewSeries(epochS, metrics)
		// Both zones change their clocks two days on.
		timeS := schema.Floor(1712300000+rapid.Int64Range(0, 200000).Draw(r, "start"), epochS)
		for range rapid.IntRange(0, 6).Draw(r, "spans") {
			states := []schema.State{schema.Worn, schema.Worn, schema.Nonwear, schema.Missing}
			epoch := schema.Epoch{State: rapid.SampledFrom(states).Draw(r, "state")}
			value := rapid.SampledFrom([]float64{0, 30, 9000, math.NaN()}).Draw(r, "value")
			swing := rapid.SampledFrom([]int64{1, 2}).Draw(r, "swing")
			lengthS := rapid.SampledFrom([]int64{1, 4, 400, 9000, 30000, 70000}).Draw(r, "length")
			for endS := timeS + lengthS; timeS < endS; timeS += epochS {
				epoch.TimeS = timeS
				epoch.Values[schema.ENMO] = value
				epoch.Values[schema.AngleZ] = value * float64(timeS/5%swing)
				if err := series.Append(&epoch); err != nil {
					r.Fatal(err)
				}
			}
		}
		checkSound(r, daily.Analyse(daily.DefaultParams(), man,
			[]schema.Track{{Origin: schema.NewOrigin("p", schema.WristNondominant, "f"), Zone: zone, Series: series}}))
	})
}

func checkSound(r *rapid.T, result daily.Result) {
	var hours, worn float64
	for _, d := range result.Days {
		hours += d.Hours
		worn += d.ValidHours
		minutes := d.SedentaryMin.Value + d.LightMin.Value + d.ModerateMin.Value + d.VigorousMin.Value
		if d.ImputedHours < 0 || d.MVPABout10Min.Value > 60*d.DayHours ||
			d.LightMin.Valid && math.Abs(minutes-60*d.AnalysedHours.Value) > 1e-6 {
			r.Fatalf("the day is %+v", d)
		}
	}
	if s := result.Summaries[0]; math.Abs(hours-s.Hours)+math.Abs(worn-s.ValidHours) > 1e-9 ||
		s.Included != (s.Reason == "") {
		r.Fatalf("the days have %g hours and %g worn, and the summary is %+v", hours, worn, s)
	}
	for _, n := range result.Nights {
		if n.Wake.Before(n.Onset) || n.SleepHours.Value > n.PeriodHours.Value || n.Valid && !n.SleepHours.Valid {
			r.Fatalf("the night is %+v", n)
		}
	}
}

func yielding(people []daily.Sums, err error) iter.Seq2[daily.Sums, error] {
	return func(yield func(daily.Sums, error) bool) {
		for _, sums := range people {
			if !yield(sums, err) {
				return
			}
		}
	}
}

func TestDiaryAgreement(t *testing.T) {
	// Detected times are one epoch early, and the hip's borrowed night must not count again.
	wrist := wearer.Recording{
		From:     "2024-05-06 10:00",
		To:       "2024-05-07 12:00",
		BedHour:  23,
		WakeHour: 7,
		Metrics:  []schema.Metric{schema.AngleZ},
	}
	hip := wrist
	hip.Site = schema.Hip
	var people []daily.Sums
	for _, earlyMin := range []int{10, 20, 45} {
		entry := schema.DiaryNight{
			Date:  19849,
			BedS:  schema.Known(23*3600 - 5 - 60*earlyMin),
			WakeS: schema.Known(31*3600 - 5 + 600),
		}
		people = append(people, analyse(schema.Person{Diary: []schema.DiaryNight{entry}}, wrist, hip).Sums)
	}
	unmatched := analyse(schema.Person{ID: "q", Diary: []schema.DiaryNight{{Date: 19000}}}, wrist)
	cohort, err := daily.Summarise(daily.DefaultParams(), yielding(append(people, unmatched.Sums), nil))
	if err != nil || len(unmatched.Exclusions) != 1 || !cohort.Analysis.Done || cohort.DiaryAgreement[0].Nights != 3 ||
		cohort.Analysis.Participants != 3 {
		t.Fatalf("got %+v, %v and the exclusions %v", cohort, err, unmatched.Exclusions)
	}
	// From scipy's ttest_1samp([-10, -20, -45], 0).confidence_interval().
	testkit.Near(t, "lower end", cohort.DiaryAgreement[0].LowerMin.Value, -69.78342948, 1e-6)
	testkit.Near(t, "upper end", cohort.DiaryAgreement[0].UpperMin.Value, 19.78342948, 1e-6)
	near(t, "wake", cohort.DiaryAgreement[1].MeanMin, 10, 1e-9)

	one, _ := daily.Summarise(daily.DefaultParams(), yielding(people[:1], nil))
	if one.DiaryAgreement[0].LowerMin.Valid || !one.DiaryAgreement[0].MeanMin.Valid {
		t.Errorf("one person gives %+v", one)
	}
	if none, _ := daily.Summarise(daily.DefaultParams(), yielding(nil, nil)); none.Analysis.Done ||
		!strings.Contains(none.Analysis.Reason, "--diary") {
		t.Errorf("nobody gives %+v", none)
	}
	_, err = daily.Summarise(daily.DefaultParams(), yielding(people, errors.ErrUnsupported))
	if !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("a reading error became %v", err)
	}
}

func TestParams(t *testing.T) {
	params := daily.DefaultParams()
	params.Activity.SavedCutpoints = []activity.Set{
		{Name: "study", Metric: schema.MAD, Site: schema.Hip, ModerateMg: 90},
	}
	params.Energy.SavedHarmonisations = []energy.Harmonisation{{Site: schema.Hip, Metric: schema.HPFVM, Slope: 2}}
	var back daily.Params
	if text, err := json.Marshal(params); err != nil || json.Unmarshal(text, &back) != nil ||
		!reflect.DeepEqual(back, params) || back.Validate() != nil {
		t.Errorf("after JSON the settings are %+v (%v)", back, errors.Join(err, back.Validate()))
	}
	for text, want := range map[string]string{
		`{"days": {"valid_hours": 25}}`:             "days: valid_hours is 25",
		`{"days": {"weekend": ["sat"]}}`:            `weekend has "sat"`,
		`{"sleep": {"diary_gives": "bed"}}`:         `sleep: diary_gives is "bed"`,
		`{"activity": {"cutpoints": ["migueles"]}}`: "migueles2019, migueles2021",

		`{"activity": {"own_cutpoints": [{"name": "a", "light_mg": 90, "moderate_mg": 80}]}}`: "" +
			"must be positive and rise",

		`{"activity": {"own_cutpoints": [{"name": "a", "site": "waist", "moderate_mg": 80}]}}`: `site is "waist"`,

		`{"energy": {"resting": "harris"}}`: `energy: resting is "harris"`,
		`{"energy": {"models": [{"metric": "enmo", "model": "linear", "linear": 1, "root": 1}]}}`: "has no root",
		`{"energy": {"harmonisations": [{"site": "hip", "metric": "enmo"}]}}`:                     "slope above 0",
	} {
		params := daily.DefaultParams()
		if err := errors.Join(json.Unmarshal([]byte(text), &params), params.Validate()); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", text, err, want)
		}
	}
}
