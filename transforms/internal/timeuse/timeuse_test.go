package timeuse_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
	"github.com/actibeam/actibeam/transforms/sleep"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// routine sleeps from 23:00 to 07:00. It sits from 09:00 to 13:00, runs from 18:00 to
// 18:30, and is otherwise lightly active. It starts on Thursday 2 May 2024.
func routine(edits ...func(time.Time, *schema.Epoch)) wearer.Recording {
	return wearer.Recording{
		From: "2024-05-02 10:00", To: "2024-05-07 12:00", BedHour: 23, WakeHour: 7,
		Metrics: []schema.Metric{schema.ENMO, schema.AngleZ},
		Edit: func(local time.Time, epoch *schema.Epoch) {
			switch hour := wearer.Hour(local); {
			case hour >= 9 && hour < 13:
				epoch.Values[schema.ENMO] = 10
			case hour >= 18 && hour < 18.5:
				epoch.Values[schema.ENMO] = 500
			}
			for _, edit := range edits {
				edit(local, epoch)
			}
		},
	}
}

func analyse(p daily.Params, person schema.Person, recordings ...wearer.Recording) daily.Result {
	var tracks []schema.Track
	for _, recording := range recordings {
		tracks = append(tracks, recording.Track())
	}
	return daily.Analyse(p, person, tracks)
}

func may(day int) schema.Date { return schema.DateOf(time.Date(2024, 5, day, 0, 0, 0, 0, time.UTC)) }

func TestClassesAddUpAcrossChangesOfTheClock(t *testing.T) {
	for _, c := range []struct {
		from, to, eve, date string
		hours               float64
	}{
		{"2024-03-29 10:00", "2024-04-03 12:00", "2024-03-30", "2024-03-31", 23},
		{"2024-10-25 10:00", "2024-10-30 12:00", "2024-10-26", "2024-10-27", 25},
	} {
		recording := routine(wearer.Off(29, 14, 16))
		recording.From = c.from
		recording.To = c.to
		recording.Zone = "Europe/London"
		p := ggirParams()
		p.TimeUse.SegmentHours = []float64{1.5, 9}
		result := analyse(p, schema.Person{}, recording)
		near(t, c.date, dayOf(t, result, schema.MidnightToMidnight, c.date).LengthMin, 60*c.hours, 0)
		near(t, c.eve, dayOf(t, result, schema.WakeToWake, c.eve).SleepPeriodMin, 60*(c.hours-16), 0)
		checkSums(t, result)

		var segmentsMin float64
		for _, segment := range rowsOf(t, result, schema.Segments) {
			if segment.Date.String() == c.date {
				segmentsMin += segment.LengthMin.Value
			}
		}
		testkit.Near(t, "the segments of "+c.date, segmentsMin, 60*c.hours, 0)
		// The wearer lives by the clock, so the rhythm is as regular as on any other days.
		rhythm := rowsOf(t, result, schema.Rhythms)[0]
		near(t, "regularity", rhythm.SleepRegularity, 100, 0)
		near(t, "peak", rhythm.PeakHour,
			rowsOf(t, analyse(p, schema.Person{}, routine()), schema.Rhythms)[0].PeakHour.Value, 0.05)
	}
}

// checkSums holds each way of dividing a day to its length.
func checkSums(t *testing.T, result daily.Result) {
	t.Helper()
	classes := rowsOf(t, result, schema.TimeUseClasses)
	for _, day := range rowsOf(t, result, schema.TimeUse) {
		what := string(day.DayType) + " " + day.Date.String()
		length := day.End.Sub(day.Start).Minutes()
		var inClasses float64
		for _, class := range classes {
			if class.DayType == day.DayType && class.Date == day.Date && class.Origin == day.Origin {
				inClasses += class.Minutes.Value
			}
		}
		night := day.SleepMin.Value + day.NightWakingMin.Value + day.NightUnwornMin.Value
		waking := day.SedentaryMin.Value + day.LightMin.Value + day.MVPAMin.Value + day.NapMin.Value +
			day.UnclassifiedMin.Value
		testkit.Near(t, what+" classes", inClasses, length, 1e-9)
		testkit.Near(t, what+" parts", night+waking, length, 1e-9)
		near(t, what+" waking", day.AwakeMin, waking, 1e-9)
	}
}

func TestTheCompositionAndItsLogRatios(t *testing.T) {
	result := analyse(ggirParams(), schema.Person{}, routine(func(local time.Time, epoch *schema.Epoch) {
		if local.Day() == 5 && epoch.Values[schema.ENMO] == 500 {
			epoch.Values[schema.ENMO] = wearer.AwakeMg
		}
	}))
	// The period starts an epoch before the arm is still, and its last still epoch is waking.
	day := dayOf(t, result, schema.MidnightToMidnight, "2024-05-04")
	sleepMin := 480.0
	sedentaryMin := 240 + 1.0/12
	lightMin := 690 - 1.0/12
	mvpaMin := 30.0
	near(t, "sedentary", day.SedentaryPartMin, sedentaryMin, 1e-9)
	near(t, "sleep", day.ILRSleep, math.Sqrt(0.75)*math.Log(sleepMin/math.Cbrt(sedentaryMin*lightMin*mvpaMin)), 1e-12)
	near(t, "sedentary", day.ILRSedentary, math.Sqrt(2.0/3)*math.Log(sedentaryMin/math.Sqrt(lightMin*mvpaMin)), 1e-12)
	near(t, "light", day.ILRLight, math.Sqrt(0.5)*math.Log(lightMin/mvpaMin), 1e-12)

	idle := dayOf(t, result, schema.MidnightToMidnight, "2024-05-05")
	near(t, "no MVPA", idle.MVPAPartMin, 0, 0)
	near(t, "light against no MVPA", idle.ILRLight, math.Sqrt(0.5)*math.Log((lightMin+30)/(0.65/12)), 1e-12)
	if idle.ZerosReplaced.Value != 1 || day.ZerosReplaced != schema.Known(0) {
		t.Errorf("%v and %v zeros were replaced, want 1 and 0", idle.ZerosReplaced, day.ZerosReplaced)
	}
	if first := dayOf(t, result, schema.MidnightToMidnight, "2024-05-02"); first.ILRSleep.Valid {
		t.Error("part of a day has a composition")
	}
}

func TestBoutsOfOtherLengthsLeaveTheirColumnsNull(t *testing.T) {
	p := ggirParams()
	p.TimeUse.SedentaryBoutsMin = []int{30, 60}
	result := analyse(p, schema.Person{}, routine())
	if day := dayOf(t, result, schema.WakeToWake, "2024-05-04"); day.SedentaryBouts30Min.Valid ||
		!day.MVPABouts10Min.Valid {
		t.Errorf("sedentary bouts of 30 minutes or more are %v, and MVPA's %v",
			day.SedentaryBouts30Min, day.MVPABouts10Min)
	}
	mean := find(t, "bouts of an hour", rowsOf(t, result, schema.TimeUseClassMeans), func(m schema.ClassMean) bool {
		return m.Class == "sedentary_bouts_60"
	})
	near(t, "bouts of an hour", mean.Minutes, 240, 0)
	checkSums(t, result)
}

func TestWhatCannotBeHadIsNullWithAReason(t *testing.T) {
	at := func(site schema.Site) wearer.Recording {
		recording := routine()
		recording.Site = site
		return recording
	}
	onSite := func(result daily.Result, site schema.Site) schema.TimeUseDay {
		return find(t, string(site), rowsOf(t, result, schema.TimeUse), func(day schema.TimeUseDay) bool {
			return day.Site == site && day.Date == may(4)
		})
	}
	t.Run("no sleep", func(t *testing.T) {
		p := ggirParams()
		p.TimeUse.SegmentHours = []float64{9, 13}
		result := analyse(p, schema.Person{}, at(schema.Hip))
		if day := onSite(result, schema.Hip); day.Valid || day.SedentaryMin.Valid ||
			!strings.Contains(day.Reason, "sleep is unknown") {
			t.Errorf("got %+v", day)
		}
		segment := find(t, "the morning", rowsOf(t, result, schema.Segments), func(s schema.Segment) bool {
			return s.Date == may(4) && s.Segment == "09:00-13:00"
		})
		near(t, "the whole morning", segment.WholeSedentaryMin, 240, 0)
		if rhythm := rowsOf(t, result, schema.Rhythms)[0]; !rhythm.Mesor.Valid || rhythm.SleepRegularity.Valid ||
			rhythm.Reason == "" {
			t.Errorf("got %+v", rhythm)
		}
	})
	t.Run("no cut-points", func(t *testing.T) {
		result := analyse(daily.DefaultParams(), schema.Person{}, at(schema.OtherSite), routine())
		day := onSite(result, schema.OtherSite)
		near(t, "the wrist's sleep", day.SleepMin, 480, 0)
		if day.SedentaryMin.Valid || day.MVPABouts10Min.Valid || day.ILRSleep.Valid ||
			!strings.Contains(day.Reason, "cut-point") {
			t.Errorf("got %+v", day)
		}
		checkSums(t, result)
	})
	t.Run("only a threshold for MVPA", func(t *testing.T) {
		p := daily.DefaultParams()
		p.Activity.OwnCutpoints = []activity.Set{{Name: "mine", ModerateMg: 100}}
		result := analyse(p, schema.Person{}, routine())
		day := onSite(result, schema.WristNondominant)
		near(t, "MVPA", day.MVPABouts10Min, 30, 0)
		if day.ModerateMin.Valid || day.LightMin.Valid || day.SedentaryFragments.Valid || day.Reason == "" {
			t.Errorf("got %+v", day)
		}
		checkSums(t, result)
	})
	t.Run("too few days", func(t *testing.T) {
		for to, want := range map[string]string{
			"2024-05-03 09:00": "over 24 worn hours",
			"2024-05-04 09:00": "no extended cosinor",
		} {
			short := routine()
			short.To = to
			rhythm := rowsOf(t, analyse(ggirParams(), schema.Person{}, short), schema.Rhythms)[0]
			if rhythm.ExtendedMesor.Valid || rhythm.SleepRegularity.Valid || rhythm.DFAExponent.Valid ||
				rhythm.SocialJetLagHours.Valid || !strings.Contains(rhythm.Reason, want) {
				t.Errorf("up to %s: got %+v", to, rhythm)
			}
		}
	})
	t.Run("worn by day only", func(t *testing.T) {
		result := analyse(ggirParams(), schema.Person{}, routine(wearer.Off(0, 22, 24), wearer.Off(0, 0, 7)))
		if rhythm := rowsOf(t, result, schema.Rhythms)[0]; rhythm.Mesor.Valid ||
			!strings.Contains(rhythm.Reason, "worn on no day") {
			t.Errorf("got %+v", rhythm)
		}
	})
}

func TestUnwornTimeAtNightIsNeitherSleepNorWaking(t *testing.T) {
	day := dayOf(t, analyse(ggirParams(), schema.Person{}, routine(wearer.Off(5, 1, 2.5))),
		schema.WakeToWake, "2024-05-04")
	near(t, "unworn", day.NightUnwornMin, 90, 0)
	near(t, "waking", day.NightWakingMin, 0, 0)
	near(t, "efficiency", day.SleepEfficiencyPct, 100, 0)
	if day.NightsTrusted || !day.Valid {
		t.Errorf("the day is valid: %v, and its nights trusted: %v", day.Valid, day.NightsTrusted)
	}
}

func TestANoticeNamesAValidMidnightDayThatLacksANight(t *testing.T) {
	// As in GGIR, a night ends at the start of its last still epoch, which is 06:59:55.
	const morningMin = 420 - 5.0/60
	toMidnight := routine()
	toMidnight.To = "2024-05-06 00:00"
	hip := routine()
	hip.Site = schema.Hip
	var fromTheSecondNight schema.Person
	for day := 3; day <= 6; day++ {
		fromTheSecondNight.Diary = append(fromTheSecondNight.Diary,
			schema.DiaryNight{Date: may(day), BedS: schema.Known(23 * 3600), WakeS: schema.Known(31 * 3600)})
	}
	trusting := ggirParams()
	trusting.TimeUse.TrustedOnly = true
	for name, c := range map[string]struct {
		result   daily.Result
		date     string
		sleepMin float64
		notices  []string
	}{
		"every night": {analyse(ggirParams(), schema.Person{}, routine()), "2024-05-05", 480, nil},
		"an end at midnight": {analyse(ggirParams(), schema.Person{}, toMidnight), "2024-05-05", morningMin,
			[]string{"2024-05-05 of time_use is valid, but no night is known for its evening"}},
		"a diary that starts late": {analyse(ggirParams(), fromTheSecondNight, hip), "2024-05-03", 60,
			[]string{"2024-05-03 of time_use is valid, but no night is known for its morning"}},
		"trusted nights only": {analyse(trusting, schema.Person{}, toMidnight), "2024-05-05", morningMin, nil},
	} {
		near(t, name, dayOf(t, c.result, schema.MidnightToMidnight, c.date).SleepPeriodMin, c.sleepMin, 1e-9)
		var got []string
		for _, notice := range rowsOf(t, c.result, schema.Notices) {
			if notice.Topic == "unknown_night" {
				got = append(got, notice.Message)
			}
		}
		if !slices.EqualFunc(got, c.notices, strings.Contains) {
			t.Errorf("%s: the notices are %q, want %q", name, got, c.notices)
		}
	}
}

func TestANightWithTheDeviceOffOnlyBoundsTheWakingTime(t *testing.T) {
	hip := routine(wearer.Off(0, 23, 24), wearer.Off(0, 0, 7))
	hip.Site = schema.Hip
	p := ggirParams()
	p.Sleep.TakenOff = sleep.AllTakenOff
	result := analyse(p, schema.Person{}, hip)
	day := dayOf(t, result, schema.WakeToWake, "2024-05-04")
	near(t, "waking time", day.AwakeMin, 960, 0)
	near(t, "sedentary time", day.SedentaryMin, 240, 0)
	if !day.Valid || day.SleepMin.Valid {
		t.Errorf("the day is valid: %v (%s), with %v minutes of sleep", day.Valid, day.Reason, day.SleepMin)
	}
}

func TestNapsComeFromTheDiaryOrOnRequest(t *testing.T) {
	recording := routine(func(local time.Time, epoch *schema.Epoch) {
		if hour := wearer.Hour(local); hour >= 14 && hour < 15 {
			epoch.Values[schema.AngleZ] = 0
		}
	})
	person := schema.Person{Naps: []schema.DiaryNap{{Date: may(4), StartS: 14*3600 + 1800, EndS: 15*3600 + 900}}}
	p := ggirParams()
	result := analyse(p, person, recording)
	near(t, "the diary's nap", dayOf(t, result, schema.WakeToWake, "2024-05-04").NapMin, 45, 0)
	near(t, "its inactivity", rowsOf(t, result, schema.Naps)[0].InactiveMin, 30, 0)
	near(t, "a day without one", dayOf(t, result, schema.WakeToWake, "2024-05-05").NapMin, 0, 0)

	p.TimeUse.DetectNaps = true
	result = analyse(p, person, recording)
	near(t, "the diary's nap", dayOf(t, result, schema.WakeToWake, "2024-05-04").NapMin, 45, 0)
	near(t, "a detected nap", dayOf(t, result, schema.WakeToWake, "2024-05-05").NapMin, 60, 0.1)
	checkSums(t, result)
}

func TestANoticeSaysThatNapsWereNotSoughtOnlyWhereTheirMinutesAreGiven(t *testing.T) {
	p := ggirParams()
	p.TimeUse.DetectNaps = true
	hip := routine()
	hip.Site = schema.Hip
	notices := func(person schema.Person) int {
		others := func(n schema.Notice) bool { return n.Topic != "naps" }
		return len(slices.DeleteFunc(rowsOf(t, analyse(p, person, hip), schema.Notices), others))
	}
	diary := []schema.DiaryNight{{Date: may(4), BedS: schema.Known(23 * 3600), WakeS: schema.Known(31 * 3600)}}
	if without, with := notices(schema.Person{}), notices(schema.Person{Diary: diary}); without != 0 || with != 1 {
		t.Errorf("%d notices with no nights, and %d with a diary's; want 0 and 1", without, with)
	}
}

func TestSocialJetLagAndRelativeAmplitude(t *testing.T) {
	// On the nights that end on Saturday and Sunday, the wearer goes to bed an hour later and gets up 3 hours later.
	late := routine(func(local time.Time, epoch *schema.Epoch) {
		day := local.Day()
		switch hour := wearer.Hour(local); {
		case (day == 3 || day == 4) && hour >= 23:
			epoch.Values[schema.AngleZ] = float64(epoch.TimeS/5%2*40 + 30)
		case (day == 4 || day == 5) && hour >= 7 && hour < 10:
			epoch.Values[schema.AngleZ] = 0
		}
	})
	rhythm := rowsOf(t, analyse(ggirParams(), schema.Person{}, late), schema.Rhythms)[0]
	near(t, "social jet lag", rhythm.SocialJetLagHours, 2, 1e-9)
	const m10 = (9.5*wearer.AwakeMg + 0.5*500) / 10
	near(t, "relative amplitude", rhythm.RelativeAmplitude, (m10-wearer.AsleepMg)/(m10+wearer.AsleepMg), 1e-9)
}

func TestCorrectionsReachTheDays(t *testing.T) {
	at := func(day, hour int) schema.Stamp {
		return schema.Stamp{Ns: may(day).UTC().Add(time.Duration(hour) * time.Hour).UnixNano()}
	}
	result := analyse(ggirParams(), schema.Person{Corrections: []schema.Correction{
		{Action: schema.SetNight, Date: may(3), Start: at(3, 22), End: at(4, 8)},
		{Action: schema.DropDay, Date: may(6)},
		{Action: schema.DropDay, Date: may(20), Place: "fixes.csv, row 4"},
	}}, routine())
	day := dayOf(t, result, schema.WakeToWake, "2024-05-03")
	near(t, "the corrected period", day.SleepPeriodMin, 600, 0)
	dropped := dayOf(t, result, schema.MidnightToMidnight, "2024-05-06")
	if !day.Corrected || dropped.Valid || !dropped.Corrected ||
		dayOf(t, result, schema.WakeToWake, "2024-05-05").Corrected {
		t.Errorf("got %+v and %+v", day, dropped)
	}
	// The recording had the four valid days that it needs.
	if summary := result.Summaries[0]; summary.ValidDays != 3 || summary.Included || !summary.Corrected {
		t.Errorf("%d days are valid, included is %v and corrected %v",
			summary.ValidDays, summary.Included, summary.Corrected)
	}
	if last := result.Days[4]; last.Valid || !last.Corrected || last.Reason != timeline.DroppedDay ||
		result.Days[3].Corrected {
		t.Errorf("got %+v", last)
	}
	find(t, "a notice of the row that meets nothing", result.Notices, func(n schema.Notice) bool {
		return strings.HasPrefix(n.Message, "fixes.csv, row 4")
	})
}

func TestWrongSettingsAreNamed(t *testing.T) {
	p := daily.DefaultParams()
	p.TimeUse.DayTypes = []schema.DayType{"WW"}
	p.TimeUse.LightBoutsMin = []int{5, 5}
	p.TimeUse.MVPABoutFraction = 80
	p.TimeUse.SegmentHours = []float64{830}
	p.TimeUse.NapToHour = 1
	err := p.Validate()
	for _, name := range []string{
		"day_types", "light_bouts_min", "mvpa_bout_fraction", "segment_hours", "nap_to_hour",
	} {
		if err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s is not named in: %v", name, err)
		}
	}
}

// BenchmarkWeek measures this analysis alone, on the simulated week.
func BenchmarkWeek(b *testing.B) {
	p := ggirParams()
	t := timeline.New(p.Days, wearer.Recorded(b, testkit.Reference("time-use/week_epochs.csv.gz"), "Europe/London"))
	slept := sleep.Analyse(p.Sleep, nil, []*timeline.Timeline{t})[0]
	wear := analysis.Wear{
		Timeline:       t,
		DayParams:      p.Days,
		ActivityParams: p.Activity,
		Cutpoints:      p.Activity.Choose(t.Track, schema.Float{}),
		Nights:         slept.Nights,
		Sleep:          slept,
	}
	b.ReportAllocs()
	for b.Loop() {
		p.TimeUse.Analyse(wear)
	}
}
