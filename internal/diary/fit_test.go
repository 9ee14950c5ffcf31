package diary_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/diary"
	"github.com/actibeam/actibeam/schema"
)

var monday = schema.DateOf(time.Date(2024, 5, 6, 0, 0, 0, 0, time.UTC))

// sleep is a time asleep, in hours since Monday began.
type sleep struct{ fromH, toH float64 }

// wearer simulates a recording from Monday at 10:00 to Friday at 22:00, in which the arm moves only while awake.
func wearer(t *testing.T, sleeps []sleep) []schema.Track {
	random := rand.New(rand.NewPCG(1, 2))
	series := schema.NewSeries(5, []schema.Metric{schema.AngleZ})
	for s := int64(10 * 3600); s < 118*3600; s += 5 {
		epoch := schema.Epoch{TimeS: monday.UTC().Unix() + s, State: schema.Worn}
		isNow := func(z sleep) bool { return float64(s) >= z.fromH*3600 && float64(s) < z.toH*3600 }
		if !slices.ContainsFunc(sleeps, isNow) {
			epoch.Values[schema.AngleZ] = 5 * random.NormFloat64()
		}
		if err := series.Append(&epoch); err != nil {
			t.Fatal(err)
		}
	}
	return []schema.Track{{Zone: time.UTC, Series: series}}
}

// kept returns the diary of one sleep a night, with each date moved by some days.
func kept(sleeps []sleep, daysOn schema.Date) schema.Person {
	person := schema.Person{ID: "A"}
	for i, z := range sleeps {
		person.Diary = append(person.Diary, schema.DiaryNight{
			Date:  monday + schema.Date(i) + daysOn,
			BedS:  schema.Known(int(z.fromH*3600) - i*86400),
			WakeS: schema.Known(int(z.toH*3600) - i*86400),
		})
	}
	return person
}

func TestADiaryWithWrongDatesIsNamed(t *testing.T) {
	irregular := []sleep{{22, 30}, {49.5, 57}, {71, 79}, {99, 109}}
	regular := []sleep{{23, 31}, {47, 55}, {71, 79}, {95, 103}}
	for _, c := range []struct {
		sleeps []sleep
		nights int
		daysOn schema.Date
		want   string
	}{
		{irregular, 4, 0, ""},
		{regular, 4, 0, ""},
		{regular, 3, 1, ""}, // It may have been started late.
		{irregular, 4, 1, "better a day earlier"},
		{irregular, 3, 1, "better a day earlier"},
		{regular, 4, 1, "diary_layout.date_is as morning"},
		{irregular, 4, -1, "better a day later"},
		{irregular, 2, -366, "no date in it meets a recording: its nights run from 2023-05-06 to 2023-05-07"},
	} {
		given := kept(c.sleeps[:c.nights], c.daysOn)
		person, notices := diary.Fit(given, wearer(t, c.sleeps))
		if c.want == "" && notices != nil ||
			c.want != "" && (len(notices) != 1 || !strings.Contains(notices[0].Message, c.want)) {
			t.Errorf("%+v gave %v", c, notices)
		}
		if !slices.Equal(person.Diary, given.Diary) {
			t.Errorf("%+v changed the diary", c)
		}
	}
}

func TestNumberedNapsAreDatedWithTheNights(t *testing.T) {
	sleeps := []sleep{{23, 31}}
	numbered := kept(sleeps, -monday)
	numbered.DiaryUndated = true
	numbered.Naps = []schema.DiaryNap{{Date: 1, StartS: 50_000, EndS: 52_000}}
	person, _ := diary.Fit(numbered, wearer(t, sleeps))
	if person.Diary[0].Date != monday || person.Naps[0].Date != monday+1 || numbered.Naps[0].Date != 1 {
		t.Errorf("got %+v from %+v", person, numbered)
	}
}
