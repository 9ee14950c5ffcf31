package daily_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/internal/parcel"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// realWear reads one of the real recordings that GGIR's masks were applied to.
func realWear(t *testing.T, name string) schema.Track {
	t.Helper()
	zones := map[string]string{"ggir2013": "Europe/London", "hbn": "America/New_York", "stepm101": "Europe/Madrid"}
	zone, err := schema.LoadZone(zones[name])
	if err != nil {
		t.Fatal(err)
	}
	rows := testkit.Columns(t, gunzipped(t, testkit.Shared(t, "time-use", name+"_epochs.csv.gz")))
	enmoMg := testkit.Numbers(t, rows["enmo_mg"])
	angleDeg := testkit.Numbers(t, rows["angle_z_deg"])
	series := schema.NewSeries(5, []schema.Metric{schema.ENMO, schema.AngleZ})
	for i, stamp := range rows["time"] {
		epoch := schema.Epoch{TimeS: parseTime(t, time.RFC3339, stamp), State: schema.Nonwear}
		if rows["state"][i] == "worn" {
			epoch.State = schema.Worn
		}
		epoch.Values[schema.ENMO] = enmoMg[i]
		epoch.Values[schema.AngleZ] = angleDeg[i]
		if err := series.Append(&epoch); err != nil {
			t.Fatal(err)
		}
	}
	return schema.Track{Origin: schema.NewOrigin(name, schema.WristNondominant, name), Zone: zone, Series: series}
}

func parseTime(t *testing.T, layout, text string) int64 {
	t.Helper()
	parsed, err := time.Parse(layout, text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed.Unix()
}

// periodOfGGIR turns GGIR's settings into ours, and cuts the track to any study dates among them.
func periodOfGGIR(t *testing.T, settings string, track *schema.Track) timeline.PeriodParams {
	t.Helper()
	p := timeline.DefaultPeriodParams()
	for setting := range strings.FieldsSeq(settings) {
		name, text, _ := strings.Cut(setting, "=")
		value, _ := strconv.Atoi(text)
		switch name {
		case "data_masking_strategy":
			p.Keep = []timeline.Keep{
				1: timeline.KeepAll, 2: timeline.KeepWholeDays, 3: timeline.KeepMostActiveDays,
				4: timeline.KeepFromFirstMidnight, 5: timeline.KeepMostActiveCalendarDays,
			}[value]
		case "ndayswindow":
			p.ActiveDays = value
		case "hrs.del.start":
			p.TrimStartHours = float64(value)
		case "hrs.del.end":
			p.TrimEndHours = float64(value)
		case "maxdur":
			p.LongestDays = float64(value)
		case "max_calendar_days":
			p.LongestCalendarDays = value
		case "study_dates":
			first, last, _ := strings.Cut(text, "..")
			midnight := func(date string) time.Time {
				return schema.Stamp{Ns: parseTime(t, time.DateOnly, date) * 1e9}.In(track.Zone)
			}
			dates := schema.Interval{StartS: midnight(first).Unix(), EndS: midnight(last).AddDate(0, 0, 1).Unix()}
			track.Series = track.Series.Cut(dates)
		default:
			t.Fatalf("the setting %s is unknown", name)
		}
	}
	return p
}

// The expected periods are those of GGIR 3.3-7, less its two quirks.
func TestWearPeriodsAreThoseOfGGIRsMasks(t *testing.T) {
	const blockS = 900
	masks := testkit.Columns(t, testkit.Shared(t, "time-use", "ggir_masks.csv"))
	tracks := map[string]schema.Track{"ggir2013": realWear(t, "ggir2013"), "hbn": realWear(t, "hbn")}
	for i, settings := range masks["settings"] {
		track := tracks[masks["participant_id"][i]]
		p := periodOfGGIR(t, settings, &track)
		want := schema.Interval{
			StartS: parseTime(t, "2006-01-02T15:04:05-0700", masks["first_block"][i]),
			EndS:   parseTime(t, "2006-01-02T15:04:05-0700", masks["last_block"][i]) + blockS,
		}
		if p.Keep == timeline.KeepMostActiveDays { // GGIR keeps a window that is one block early.
			want.EndS += blockS
			want.StartS = want.EndS - int64(p.ActiveDays)*timeline.DayS
		}
		if p.LongestCalendarDays > 0 { // GGIR counts dates in UTC.
			want.EndS = schema.Stamp{Ns: want.EndS * 1e9}.In(track.Zone).Unix()
		}
		if got := timeline.New(timeline.DefaultParams(), track).Period(p); got != want {
			t.Errorf("%s, %s: kept %s to %s, want %s to %s", track.ParticipantID, settings,
				time.Unix(got.StartS, 0), time.Unix(got.EndS, 0), time.Unix(want.StartS, 0), time.Unix(want.EndS, 0))
		}
	}
}

// A recording could start or end at any hour, so every window of two days is tried.
func TestNoPartOfARealWearIsTakenForAParcel(t *testing.T) {
	for _, name := range []string{"ggir2013", "hbn", "stepm101"} {
		track := realWear(t, name)
		whole := track.Series
		for startS := whole.Extent().StartS; startS < whole.Extent().EndS; startS += timeline.HourS {
			track.Series = whole.Cut(schema.Interval{StartS: startS, EndS: startS + 2*timeline.DayS})
			if found := parcel.Find(timeline.New(timeline.DefaultParams(), track)); found != (parcel.Found{}) {
				t.Errorf("%s from %s: found %+v", name, time.Unix(startS, 0).In(track.Zone), found)
			}
		}
	}
}

// postedWeek is worn from 18:00 on the 8th to 09:00 on the 12th, or never, and is otherwise a parcel
// that is shaken for a quarter of each hour and then turned over.
func postedWeek(worn bool) schema.Track {
	from := time.Date(2024, time.May, 8, 18, 0, 0, 0, time.UTC)
	until := time.Date(2024, time.May, 12, 9, 0, 0, 0, time.UTC)
	return wearer.Recording{
		From: "2024-05-06 10:00", To: "2024-05-14 08:00", BedHour: 23, WakeHour: 7,
		Metrics: []schema.Metric{schema.ENMO, schema.AngleZ},
		Edit: func(local time.Time, epoch *schema.Epoch) {
			if worn && !local.Before(from) && local.Before(until) {
				return
			}
			epoch.Values[schema.AngleZ] = float64(local.Add(-15*time.Minute).Hour() % 3 * 30)
			epoch.Values[schema.ENMO] = 1
			if local.Minute() < 15 {
				epoch.Values[schema.ENMO] = 16
			}
		},
	}.Track()
}

func parcelNotices(result daily.Result) (messages []string) {
	for _, notice := range result.Notices {
		if notice.Topic == "parcel" {
			messages = append(messages, notice.Message)
		}
	}
	return messages
}

func TestTimeInThePostIsNamedAndHasNoValidNight(t *testing.T) {
	result := daily.Analyse(daily.DefaultParams(), schema.Person{}, []schema.Track{postedWeek(true)})
	messages := parcelNotices(result)
	if len(messages) != 2 || !strings.Contains(messages[0], "2024-05-06 10:00 to 2024-05-08 18:00") ||
		!strings.Contains(messages[1], "2024-05-12 09:00 to 2024-05-14 08:00") {
		t.Errorf("the notices are %q", messages)
	}
	for _, night := range result.Nights {
		if day := night.Date.UTC().Day(); night.Valid && (day < 8 || day > 11) {
			t.Errorf("the night of %s is valid", night.Date)
		}
	}
}

func TestTimeInThePostIsLeftOutOnRequest(t *testing.T) {
	p := daily.DefaultParams()
	p.WearPeriod.Parcels = timeline.LeaveOutParcels
	summary := daily.Analyse(p, schema.Person{}, []schema.Track{postedWeek(true)}).Summaries[0]
	if summary.ValidDays != 3 || summary.FirstDate.Value.String() != "2024-05-08" ||
		summary.LastDate.Value.String() != "2024-05-12" {
		t.Errorf("%d valid days from %s to %s", summary.ValidDays, summary.FirstDate.Value, summary.LastDate.Value)
	}
	testkit.Near(t, "ENMO", summary.ENMOMg.Value, (16*wearer.AwakeMg+8*wearer.AsleepMg)/24, 1e-9)
}

func TestAParcelThatWasNeverWornIsNotIncludedUnlessTheStudyGivesDates(t *testing.T) {
	track := postedWeek(false)
	result := daily.Analyse(daily.DefaultParams(), schema.Person{}, []schema.Track{track})
	if summary := result.Summaries[0]; summary.Included || !strings.Contains(summary.Reason, "never") {
		t.Errorf("included is %t, with the reason %q", summary.Included, summary.Reason)
	}
	if slices.ContainsFunc(result.Nights, func(night schema.Night) bool { return night.Valid }) {
		t.Error("a night is valid")
	}
	track.StartGiven = true
	track.EndGiven = true
	result = daily.Analyse(daily.DefaultParams(), schema.Person{}, []schema.Track{track})
	if !result.Summaries[0].Included || parcelNotices(result) != nil {
		t.Errorf("with dates, included is %t and the notices are %q",
			result.Summaries[0].Included, parcelNotices(result))
	}
}

// The parcel is jostled by day, and lies still from 23:00 to 07:00 as a sleeper does. The hip is worn.
func TestNoWearKeepsTheNightsOfAWristInThePost(t *testing.T) {
	recording := wearer.Recording{
		From:    "2024-05-06 12:00",
		To:      "2024-05-09 12:00",
		Metrics: []schema.Metric{schema.ENMO, schema.AngleZ},
		Site:    schema.Hip,
	}
	hip := recording.Track()
	recording.Site = schema.WristNondominant
	recording.Edit = func(local time.Time, epoch *schema.Epoch) {
		epoch.Values[schema.ENMO] = 1
		epoch.Values[schema.AngleZ] = 0
		if hour := local.Hour(); hour >= 7 && hour < 23 {
			// The angle wobbles by a degree, and turns by 30 degrees every 3 minutes.
			epoch.Values[schema.AngleZ] = float64(epoch.TimeS/5%2 + epoch.TimeS/180%2*30)
		}
	}
	result := daily.Analyse(daily.DefaultParams(), schema.Person{}, []schema.Track{hip, recording.Track()})
	if len(result.Nights) != 6 {
		t.Fatalf("%d nights, want 3 for each wear", len(result.Nights))
	}
	for _, night := range result.Nights {
		if night.Valid {
			t.Errorf("the night of %s at the %s is valid", night.Date, night.Site)
		}
	}
	for _, summary := range result.Summaries {
		if summary.SleepHours.Valid || !strings.Contains(summary.SleepReason, "post") {
			t.Errorf("the %s has %v hours of sleep, as %q", summary.Site, summary.SleepHours, summary.SleepReason)
		}
	}
}

func TestAPeriodThatLeavesNothingSaysSo(t *testing.T) {
	p := daily.DefaultParams()
	p.WearPeriod.Keep = timeline.KeepWholeDays
	track := wearer.Recording{From: "2024-05-06 10:00", To: "2024-05-07 08:00"}.Track()
	result := daily.Analyse(p, schema.Person{}, []schema.Track{track})
	if summary := result.Summaries[0]; len(result.Days) != 0 || summary.ENMOMg.Valid ||
		!strings.Contains(summary.Reason, "wear_period") {
		t.Errorf("%d days, ENMO %v, and the reason %q", len(result.Days), summary.ENMOMg, summary.Reason)
	}
}
