package study_test

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

var (
	diary = study.Overrides{Diary: "t.csv"}
	may13 = schema.DateOf(time.Date(2024, 5, 13, 0, 0, 0, 0, time.UTC))
)

// night gives times in hours since the midnight that starts its date, and 0 for one that is missing.
func night(daysOn schema.Date, bedH, wakeH float64) schema.DiaryNight {
	seconds := func(hours float64) schema.Null[int] {
		return schema.Null[int]{Value: int(hours * 3600), Valid: hours != 0}
	}
	return schema.DiaryNight{Date: may13 + daysOn, BedS: seconds(bedH), WakeS: seconds(wakeH)}
}

// Field fault 32: in every layout, a night with one time is never paired with another night's.
func TestDiaryLayouts(t *testing.T) {
	want := schema.Person{
		ID:    "A",
		Diary: []schema.DiaryNight{night(0, 23.25, 31.5), night(1, 24.75, 0), night(2, 0, 30)},
	}
	for _, content := range []string{
		"participant_id,date,bed_time,wake_time\nA,2024-05-15,,06:00\nA,2024-05-13,23:15,07:30\n" +
			"A,2024-05-14,00:45,NA\nA,2024-05-16,,\n",
		"ID,Date,Wake up,Lights out,Time in bed\nA,5/13/24,7:30 am,11:15 PM,8\nA,5/14/24,,12:45 AM,\nA,5/15/24,6am,,\n",
		"id,date,bed_time,wake_time\nA,45425,0.96875,0.3125\nA,45426,0.03125,\nA,45427,,1899-12-31 06:00:00\n",
		"id,bed_time,wake_time\nA,2024-05-13 23:15,2024-05-14 07:30\nA,2024-05-15 00:45,\nA,,2024-05-16 06:00\n",
		"id,bed_date,bed_time,wake_time,wake_1,wake_2\nA,2024-05-13,23:15,07:30,02:00,04:00\nA,2024-05-15,00:45,,,\n" +
			"A,2024-05-15,,06:00,,\n",
		"ID,D1_date,D1_wakeup,D1_inbed,D1_nap_start,D2_date,D2_wakeup,D2_inbed," +
			"D3_date,D3_wakeup,D3_inbed,D4_date,D4_wakeup\n" +
			"A,13/05/2024,,23:15:00,14:00:00,14/05/2024,7:30:00,0:45:00,15/05/2024,,,16/05/2024,6:00:00\n",
		"ID,date,wakeup,inbed,date,wakeup,inbed,date,wakeup,inbed\n" +
			"A,2024-05-13,,23:15,2024-05-14,7:30,0:45,2024-05-16,6:00,\n",
		"ID,first_night,onset_N1,wakeup_N1,onset_N2,wakeup_N2,onset_N3,wakeup_N3\n" +
			"A,2024-05-13,23:15,7:30,0:45,,,6:00\n",
		"ID,date1,bed1,wake1,date2,bed2,wake2,date3,bed3,wake3\n" +
			"A,2024-05-13,23.15,7.30,2024-05-14,0.45,,2024-05-15,,6.00\n",
	} {
		wantPeople(t, diary, content, want)
	}
}

func TestDaySleepersAndImplausibleNights(t *testing.T) {
	plan := wantPeople(t, diary, "id,date,bed_time,wake_time\nA,2024-05-13,08:00,15:00\nA,2024-05-14,13:00,20:00\n"+
		"A,2024-05-15,11:00,07:00\nA,2024-05-16,24:00,07:00\n",
		schema.Person{ID: "A", Diary: []schema.DiaryNight{night(0, 32, 39), night(1, 13, 20), night(3, 24, 31)}})
	wantNotice(t, plan.Notices, "implausible_value", `row 4, column bed_time: "11:00"`, "20.0 hours")
}

func TestAWrongDiary(t *testing.T) {
	_, err := withTable(t, diary,
		"id,date,bed_time,wake_time\nA,2024-05-13,late,07:00\nA,2024-05-13,23:00,07:61\nB,,23:00,07:00\n")
	wantError(t, err, `row 2, column bed_time: "late"`, `row 3, column wake_time: "07:61"`,
		"repeats a night of participant A from row 2", "row 4, column date: is empty")

	const doubtful = "id,date,bed_time,wake_time\nA,05/06/2024,23:00,07:00\n"
	_, err = withTable(t, diary, doubtful)
	wantError(t, err, `"05/06/2024"`, "date_order")
	wantPeople(t, study.Overrides{Diary: "t.csv", DateOrder: "mdy"}, doubtful,
		schema.Person{ID: "A", Diary: []schema.DiaryNight{night(-7, 23, 31)}})
}

// Field fault 31: numbered nights are never matched by guess to a recording that starts at midnight.
func TestAnUndatedDiary(t *testing.T) {
	plan, err := withTable(t, diary, "ID,onset_N1,wakeup_N1,onset_N2,wakeup_N2\nA,,,0:30,7:00\n")
	if err != nil {
		t.Fatal(err)
	}
	zone := time.FixedZone("", -5*3600)
	startingAt := func(hour int) []schema.Track {
		series := schema.NewSeries(5, nil)
		if err := series.Append(&schema.Epoch{
			TimeS: time.Date(2024, 5, 13, hour, 0, 0, 0, zone).Unix(),
			State: schema.Worn,
		}); err != nil {
			t.Fatal(err)
		}
		return []schema.Track{{Zone: zone, Series: series}}
	}
	person, notices := study.DateDiary(plan.People[0], startingAt(21))
	if diff := cmp.Diff(schema.Person{ID: "A", Diary: []schema.DiaryNight{night(1, 24.5, 31)}}, person); diff != "" {
		t.Error(diff)
	}
	wantNotice(t, notices, "diary_undated", "evening of 2024-05-13")

	if person, notices = study.DateDiary(plan.People[0], startingAt(0)); person.Diary != nil {
		t.Errorf("the diary was used: %v", person.Diary)
	}
	wantNotice(t, notices, "diary_undated", "not used", "first_night")
}
