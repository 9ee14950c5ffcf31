package timeline_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/wearer"
	"github.com/actibeam/actibeam/transforms/timeline"
)

func layOut(recording wearer.Recording) *timeline.Timeline {
	return timeline.New(timeline.DefaultParams(), recording.Track())
}

func Example() {
	london, _ := schema.LoadZone("Europe/London")
	series := schema.NewSeries(60, []schema.Metric{schema.ENMO})
	start := time.Date(2024, 3, 30, 10, 0, 0, 0, london).Unix()
	for minute := range int64(48 * 60) {
		if err := series.Append(&schema.Epoch{TimeS: start + 60*minute, State: schema.Worn}); err != nil {
			fmt.Println(err)
		}
	}
	t := timeline.New(timeline.DefaultParams(), schema.Track{Zone: london, Series: series})
	for _, day := range t.Days {
		fmt.Println(day.Date, timeline.Hours(day.WornS), day.Valid)
	}
	fmt.Println(t.Reason)
	// Output:
	// 2024-03-30 14 false
	// 2024-03-31 23 true
	// 2024-04-01 11 false
	// too few valid days: 1 with 16 worn hours, and 4 needed
}

// The lengths follow from the IANA zone rules.
func TestDaysRunBetweenLocalMidnights(t *testing.T) {
	for _, c := range []struct{ name, zone, from, to, want string }{
		{"spring", "Europe/London", "2024-03-30 00:00", "2024-04-02 00:00", "03-30=24 03-31=23 04-01=24"},
		{"autumn", "America/New_York", "2024-11-02 18:00", "2024-11-04 06:00", "11-02=6 11-03=25 11-04=6"},
		{"no midnight", "America/Sao_Paulo", "2018-11-03 00:00", "2018-11-06 00:00", "11-03=24 11-04=23 11-05=24"},
		{"back from midnight", "America/Sao_Paulo", "2019-02-16 00:00", "2019-02-18 00:00", "02-16=25 02-17=24"},
		{"two midnights", "America/Havana", "2024-11-02 12:00", "2024-11-04 12:00", "11-02=12 11-03=25 11-04=12"},
		{"half an hour", "Australia/Lord_Howe", "2024-10-05 00:00", "2024-10-07 00:00", "10-05=24 10-06=23.5"},
		{"odd offset", "Asia/Kathmandu", "2024-05-06 23:00", "2024-05-07 00:15", "05-06=1 05-07=0.25"},
		{"no such date", "Pacific/Apia", "2011-12-29 12:00", "2011-12-31 12:00", "12-29=12 12-31=12"},
		{"end of a leap year", "Europe/London", "2040-12-30 12:00", "2041-01-01 12:00", "12-30=12 12-31=24 01-01=12"},
		{"before 1970", "UTC-05:00", "1969-12-31 12:00", "1970-01-01 06:00", "12-31=12 01-01=6"},
		{"empty", "UTC", "2024-05-06 00:00", "2024-05-06 00:00", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			var got []string
			for _, day := range layOut(wearer.Recording{From: c.from, To: c.to, Zone: c.zone, EpochS: 60}).Days {
				got = append(got, fmt.Sprintf("%s=%g", day.Date.String()[5:], timeline.Hours(day.WornS)))
			}
			if strings.Join(got, " ") != c.want {
				t.Errorf("days are %q, want %s", got, c.want)
			}
		})
	}
}

func TestNoEpochIsLostOrDoubled(t *testing.T) {
	for _, epochS := range []int64{3, 7, 45, 3600} {
		line := layOut(wearer.Recording{
			From:    "2024-10-05 23:00",
			To:      "2024-10-07 01:00",
			Zone:    "Australia/Lord_Howe",
			EpochS:  epochS,
			Metrics: []schema.Metric{schema.ENMO},
		})
		var recordedS int64
		var epochs int
		for _, day := range line.Days {
			recordedS += day.RecordedS
			for _, value := range line.Imputed(nil, schema.ENMO, day.Intersect(line.Steps.Extent())) {
				if value == wearer.AwakeMg {
					epochs++
				}
			}
		}
		if want := line.Series.Extent().Seconds(); recordedS != want ||
			int64(epochs) != line.Steps.Extent().Seconds()/line.Steps.EpochS() {
			t.Errorf("at %d s the days hold %d s in %d epochs, want %d s", epochS, recordedS, epochs, want)
		}
	}
}

func TestImputationFollowsTheLocalClock(t *testing.T) {
	// ENMO is the clock's hour, so a wrong slot shows.
	line := layOut(wearer.Recording{From: "2024-10-25 00:00", To: "2024-10-29 00:00", Zone: "Europe/London", EpochS: 60,
		Edit: func(local time.Time, epoch *schema.Epoch) {
			epoch.Values[schema.ENMO] = float64(local.Hour())
			wearer.Off(27, 0, 9)(local, epoch)
			wearer.Off(0, 20, 21)(local, epoch)
			if local.Day() == 27 && local.Hour() == 15 {
				epoch.Values[schema.ENMO] = math.NaN()
			}
		}})
	day := line.Days[2]
	for i, got := range line.Imputed(nil, schema.ENMO, day.Interval) {
		local := time.Unix(day.StartS+int64(i)*60, 0).In(line.Zone)
		if never := local.Hour() == 20; never != math.IsNaN(got) || !never && got != float64(local.Hour()) {
			t.Fatalf("ENMO at %s is %g", local, got)
		}
	}
	params := timeline.DefaultParams()
	params.Impute = false
	if got := timeline.New(params, line.Track).Imputed(nil, schema.ENMO, day.Interval)[0]; !math.IsNaN(got) {
		t.Errorf("with imputation off, an unworn epoch is %g", got)
	}
}

func TestShortEpochsAreAveraged(t *testing.T) {
	// Each epoch holds its start within a 20 s cycle; counts are 3 and 4 a second.
	for epochS, want := range map[int64][]float64{
		1: {2, 7, 12, 17},
		2: {1.6, 6.4, 11.6, 16.4},
		4: {0.8, 5.6, 10.4, 15.2},
	} {
		line := layOut(wearer.Recording{From: "2024-05-06 10:00", To: "2024-05-06 13:00", EpochS: epochS,
			Edit: func(local time.Time, epoch *schema.Epoch) {
				v := &epoch.Values
				seconds := float64(epochS)
				v[schema.ENMO] = float64(epoch.TimeS % 20)
				v[schema.CountsX] = 3 * seconds
				v[schema.CountsY] = 4 * seconds
				v[schema.CountsZ] = 0
				wearer.Off(0, 10, 10.5)(local, epoch)
				wearer.Off(0, 12.5, 13)(local, epoch)
			}})
		extent := line.Series.Extent()
		if line.Steps.Extent() != extent || line.Steps.Seconds(schema.Worn, extent) != 7200 {
			t.Errorf("at %d s the averaged spans are %v", epochS, line.Steps.Spans())
		}
		worn := schema.Interval{StartS: extent.StartS + 1800, EndS: extent.EndS - 1800}
		for i, got := range line.Steps.Worn(nil, schema.ENMO, worn) {
			testkit.Near(t, "ENMO", got, want[i%4], 1e-12)
		}
		testkit.Near(t, "counts", line.Steps.Worn(nil, schema.CountsVM, worn)[0], 25, 1e-12)
	}
}

func TestAveragedEpochIsWornIfMostOfItIs(t *testing.T) {
	line := layOut(wearer.Recording{From: "2024-05-06 10:00", To: "2024-05-06 10:01", EpochS: 1,
		Edit: func(local time.Time, epoch *schema.Epoch) {
			if slices.Contains([]int{3, 4, 5, 6, 7}, local.Second()) {
				epoch.State = schema.Clipped
			}
		}})
	if got := line.Steps.Worn(nil, schema.ENMO, line.Series.Extent()); got[0] != wearer.AwakeMg ||
		!math.IsNaN(got[1]) || got[2] != wearer.AwakeMg {
		t.Errorf("ENMO is %v", got)
	}
}

func TestInclusion(t *testing.T) {
	white := timeline.Params{ValidHours: 16, MinWornHours: 72}
	for _, c := range []struct {
		params   timeline.Params
		offUntil float64
		want     string
	}{
		{timeline.DefaultParams(), 8, ""},
		{timeline.DefaultParams(), 8.01, "too few valid days: 0 with 16 worn hours, and 4 needed"},
		{white, 6, ""},
		{white, 6.01, "too little wear: 71.9 hours, and 72 needed"},
		{timeline.Params{}, 24, "no time was worn"},
	} {
		track := wearer.Recording{
			From:   "2024-05-06 00:00",
			To:     "2024-05-10 00:00",
			EpochS: 60,
			Edit:   wearer.Off(0, 0, c.offUntil),
		}.Track()
		if line := timeline.New(c.params, track); line.Reason != c.want || line.Included != (c.want == "") {
			t.Errorf("included is %v because %q, want %q", line.Included, line.Reason, c.want)
		}
	}
}
