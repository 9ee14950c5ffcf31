package wears_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/wears"
	"github.com/actibeam/actibeam/schema"
)

var monday = time.Date(2024, time.May, 6, 0, 0, 0, 0, time.UTC)

func at(hour int) time.Time { return monday.Add(time.Duration(hour) * time.Hour) }

// file is worn from one hour to another, less any hours that are off, and has one value throughout.
func file(t *testing.T, name, visit string, fromHour, toHour int, enmoMg float64, off ...int) wears.File {
	t.Helper()
	row := &schema.Recording{
		Origin: schema.Origin{RecordingID: name, ParticipantID: "p", Site: schema.Hip, Visit: visit},
		Path:   "/study/" + name, Serial: name[:1], Timezone: "UTC", FirstTime: at(fromHour), LastTime: at(toHour),
	}
	series := schema.NewSeries(60, []schema.Metric{schema.ENMO})
	for minute := fromHour * 60; minute < toHour*60; minute++ {
		epoch := schema.Epoch{TimeS: monday.Unix() + int64(minute)*60, State: schema.Worn}
		epoch.Values[schema.ENMO] = enmoMg
		if slices.Contains(off, minute/60) {
			epoch.State = schema.Nonwear
		}
		if err := series.Append(&epoch); err != nil {
			t.Fatal(err)
		}
	}
	return wears.File{Recording: row, Series: series}
}

func dated(f wears.File, start, end time.Time) wears.File {
	f.WearStart = start
	f.WearEnd = end
	return f
}

// sketch draws a wear with one character an hour: its ENMO, or a dot if it was not worn.
func sketch(wear wears.Wear) string {
	text := wear.RecordingID + ":"
	values := wear.Series.Worn(nil, schema.ENMO, wear.Series.Extent())
	for minute := 0; minute < len(values); minute += 60 {
		if value := values[minute]; value >= 0 {
			text += string(rune('0' + int(value)))
		} else {
			text += "."
		}
	}
	return text
}

func sketchAll(assembled []wears.Wear) string {
	var sketches []string
	for _, wear := range assembled {
		sketches = append(sketches, sketch(wear))
	}
	return strings.Join(sketches, " ")
}

func TestWhichFilesMakeOneWear(t *testing.T) {
	var none time.Time
	for name, c := range map[string]struct {
		files           []wears.File
		joinWithinHours float64
		want, notice    string
	}{
		"a swap, in either order": {
			files: []wears.File{file(t, "b", "1", 5, 8, 2), file(t, "a", "1", 0, 4, 1)}, want: "a:1111.222",
		},
		"no visit": {
			files: []wears.File{file(t, "a", "", 0, 4, 1), file(t, "b", "", 4, 8, 2)}, want: "a:1111 b:2222",
		},
		"no visit, but a setting": {
			files: []wears.File{
				file(t, "a", "", 0, 4, 1), file(t, "b", "", 5, 8, 2), file(t, "c", "", 11, 12, 3),
			},
			joinWithinHours: 2, want: "a:1111.222 c:3",
		},
		"a spare that was started early": {
			files: []wears.File{file(t, "a", "1", 0, 6, 1, 4, 5), file(t, "b", "1", 2, 8, 2, 2, 3)}, want: "a:11112222",
		},
		"a spare in the middle": {
			files: []wears.File{file(t, "a", "1", 0, 8, 1, 3, 4), file(t, "b", "1", 3, 5, 2)}, want: "a:11122111",
		},
		"an hour of both": {
			files: []wears.File{file(t, "a", "1", 0, 5, 1), file(t, "b", "1", 4, 8, 2)}, want: "a:11111222",
			notice: "both seem worn for 60 minutes",
		},
		"two devices at once, each in two files": {
			files: []wears.File{
				file(t, "a1", "1", 0, 4, 1),
				file(t, "b1", "1", 0, 4, 2),
				file(t, "b2", "1", 4, 8, 2),
				file(t, "a2", "1", 5, 8, 1),
			},
			want: "a1:1111.111 b1:22222222", notice: "two devices worn at once are not joined",
		},
		"dates that part them": {
			files: []wears.File{
				dated(file(t, "a", "1", 0, 8, 1), at(1), at(4)), dated(file(t, "b", "1", 1, 9, 2), at(4), at(8)),
			},
			want: "a:1112222",
		},
		"a start on the first file and an end on the last": {
			files: []wears.File{
				dated(file(t, "a", "1", 0, 2, 1), at(3), none),
				file(t, "b", "1", 2, 7, 2),
				dated(file(t, "c", "1", 7, 9, 3), none, at(6)),
			},
			want: "a:222",
		},
		"an end on the first file alone": {
			files: []wears.File{dated(file(t, "a", "1", 0, 4, 1), none, at(3)), file(t, "b", "1", 4, 6, 2)},
			want:  "a:111.22", notice: "cuts that file alone",
		},
		"dates that miss": {
			files:  []wears.File{dated(file(t, "a", "1", 0, 4, 1), at(30), at(40))},
			want:   "a:",
			notice: "a was worn from 2024-05-07 06:00 until 2024-05-07 16:00, but it recorded from 2024-05-06 00:00",
		},
		"two days between": {
			files: []wears.File{file(t, "a", "1", 0, 1, 1), file(t, "b", "1", 49, 50, 2)},
			want:  "a:1" + strings.Repeat(".", 48) + "2", notice: "2.0 days lie between",
		},
	} {
		assembled, notices, err := wears.Assemble(c.files, c.joinWithinHours)
		if err != nil {
			t.Fatal(err)
		}
		if got := sketchAll(assembled); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
		if c.notice == "" && len(notices) > 0 ||
			c.notice != "" && (len(notices) != 1 || !strings.Contains(notices[0].Message, c.notice)) {
			t.Errorf("%s: the notices are %+v, want %q", name, notices, c.notice)
		}
	}
}

// The expected offsets are those of the IANA database: London left summer time on 27 October 2024,
// and Los Angeles on 3 November.
func TestATravellersZoneKeepsEachPlacesSummerTime(t *testing.T) {
	utc := func(month time.Month, day, hour int) time.Time {
		return time.Date(2024, month, day, hour, 0, 0, 0, time.UTC)
	}
	changes, err := wears.FormatZoneChanges([]schema.ZoneChange{
		{From: schema.Stamp{Ns: utc(time.October, 30, 12).UnixNano()}, Timezone: "America/Los_Angeles"},
	})
	if err != nil || changes != "2024-10-30T19:00:00Z America/Los_Angeles" {
		t.Fatalf("the changes are %q (error %v)", changes, err)
	}
	zone, err := wears.Zone(schema.Recording{Timezone: "Europe/London", ZoneChanges: changes})
	if err != nil {
		t.Fatal(err)
	}
	for moment, wantHours := range map[time.Time]int{
		utc(time.October, 26, 12): 1,
		utc(time.October, 30, 18): 0,
		utc(time.October, 30, 19): -7,
		utc(time.November, 4, 0):  -8,
	} {
		if _, offsetS := moment.In(zone).Zone(); offsetS != wantHours*3600 {
			t.Errorf("at %s the offset is %d s, want %d hours", moment, offsetS, wantHours)
		}
	}
}
