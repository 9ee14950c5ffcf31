package tables

import (
	"fmt"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/schema"
)

// sleeps writes each night as its evening and its times, counted on past midnight, and then the naps.
func sleeps(people []schema.Person) string {
	clock := func(seconds schema.Null[int]) string {
		if !seconds.Valid {
			return "?"
		}
		return fmt.Sprintf("%d:%02d", seconds.Value/3600, seconds.Value/60%60)
	}
	var items []string
	for _, person := range people {
		day := func(date schema.Date) string {
			if person.DiaryUndated {
				return fmt.Sprintf("#%d", date)
			}
			return date.UTC().Format("01-02")
		}
		for _, night := range person.Diary {
			items = append(items, fmt.Sprintf("%s %s %s-%s",
				person.ID, day(night.Date), clock(night.BedS), clock(night.WakeS)))
		}
		for _, nap := range person.Naps {
			items = append(items, fmt.Sprintf("nap %s %s-%s",
				day(nap.Date), clock(schema.Known(nap.StartS)), clock(schema.Known(nap.EndS))))
		}
	}
	return strings.Join(items, ", ")
}

func wantSleeps(t *testing.T, conventions Conventions, source, want string) outcome {
	t.Helper()
	got := readOne(t, (*Study).ReadDiary, conventions, source)
	if sleeps(got.people) != want || got.err != nil {
		t.Errorf("%s\ngave %s (error: %v)\nwant %s", source, sleeps(got.people), got.err, want)
	}
	return got
}

func laidOut(layout DiaryLayout) Conventions { return Conventions{Diary: layout} }

// fourNights is when the simulated wearer of the diaries of P01 slept.
const fourNights = "P01 05-06 22:00-30:00, P01 05-07 25:30-33:00, P01 05-08 23:00-31:00, P01 05-09 27:00-37:00"

func TestDiariesAsPeopleKeepThem(t *testing.T) {
	for file, want := range map[string]string{
		"dots.csv": "P01 05-06 22:15-30:15, P01 05-07 24:30-33:05, P01 05-08 23:05-31:05",
		"dots.xlsx": "007 05-12 23:15-31:15, 007 05-13 24:30-33:45, P02 05-12 22:45-30:05, " +
			"P02 05-13 24:10-32:25",
		"fractions.csv": "007 05-12 23:02-30:58, 007 05-13 24:29-31:55, P02 05-12 22:34-30:00",
		"am_pm_columns.csv": "P01 05-06 22:00-30:00, P01 05-07 24:30-33:00, P01 05-08 23:00-36:30, " +
			"P01 05-09 27:00-37:00",
		"wake_date.csv": "007 05-12 23:15-31:15, 007 05-13 24:30-33:45",
		"redcap.csv":    "007 05-12 23:19-31:03, 007 05-13 24:45-32:15",
		"merged_id.xlsx": "007 05-12 23:19-31:03, 007 05-13 24:00-32:15, P02 05-12 22:30-30:05, " +
			"P02 05-13 21:10-29:50",
		"hhmm.csv":                 fourNights,
		"actilife.csv":             fourNights,
		"ggir_basic_any_names.csv": "P01 #0 22:00-30:00, P01 #1 25:30-33:00, P01 #2 23:00-31:00, P01 #3 27:00-37:00",
		"ggir_bedstart.csv":        "P01 05-06 22:00-30:00, P01 05-07 25:30-?",
		"ggir_lightsout.csv":       "P01 05-06 22:00-30:00, P01 05-07 25:30-?",
		"bed_and_sleep_times.csv":  "P01 05-06 22:00-30:00",
		"two_sleeps.csv":           "P01 05-07 32:00-36:00, nap 05-07 17:00-20:00",
	} {
		wantSleeps(t, Conventions{}, "diaries/"+file, want)
	}
	wantSleeps(t, laidOut(DiaryLayout{DateIs: morningDate}), "diaries/morning_dates.csv", fourNights)
	wantSleeps(t, Conventions{DiaryGivesTimeInBed: true}, "diaries/bed_and_sleep_times.csv", "P01 05-06 21:30-30:30").
		wantSaid(t, "not used: D1_onset, D2_wakeup")
}

// times makes a diary with a night for each pair of times.
func times(cells ...string) string {
	diary := "id;date;bed_time;wake_time\n"
	for i := 0; i < len(cells); i += 2 {
		diary += fmt.Sprintf("A;2024-05-%02d;%s;%s\n", 1+i/2, cells[i], cells[i+1])
	}
	return diary
}

func TestTheFormOfNumbersIsDecidedOnce(t *testing.T) {
	for want, source := range map[string]string{
		"A 05-01 22:30-30:45, A 05-02 24:15-31:20": times("22.5", "6.75", "0.25", "7.33"),
		"A 05-01 22:30-30:30, A 05-02 24:30-31:00": times("22,3", "6,3", "0,3", "7"),
		"A 05-01 24:30-31:00, A 05-02 25:15-32:00": times("24:30", "7:00", "25:15:00", "32:00"),
		"A 05-01 24:30-31:00, A 05-02 23:00-31:00": times("0.30", "07:00", "23:00", "07:00"),
		"A 05-01 24:30-31:00, A 05-02 24:05-30:45": times("30", "0700", "2405", "645"),
		"A 05-01 23:00-31:00, A 05-02 24:00-32:00": times("23", "7", "0", "8"),
	} {
		wantSleeps(t, Conventions{}, source, want)
	}
	readOne(t, (*Study).ReadDiary, Conventions{}, "diaries/dots.csv").wantSaid(t, "read as hours and minutes",
		"22.15", "is 22:15")

	for _, doubtful := range []string{
		times("22.5", "6.5", "23.25", "7"),
		times("22.50", "6.50"),
		times("0.3", "07:00", "23:00", "07:00"),
		times("22.15", "6.45", "23.05", "7.75", "22.35", "7.15"),
		times("0.96875", "7.30"),
		times("2230", "6.30"),
	} {
		readOne(t, (*Study).ReadDiary, Conventions{}, doubtful).wantRefusal(t, "row 2", "diary_layout.numbers")
	}
	wantSleeps(t, laidOut(DiaryLayout{Numbers: decimalHours}), times("22.5", "6.5"), "A 05-01 22:30-30:30")
	wantSleeps(t, laidOut(DiaryLayout{Numbers: hoursMinutes}), times("22.5", "6.5"), "A 05-01 22:50-30:50")
	readOne(t, (*Study).ReadDiary, laidOut(DiaryLayout{Numbers: hoursMinutes}), times("22.15", "7.75")).
		wantRefusal(t, `row 2, column wake_time: "7.75" is not a time`)
}

func TestATwelveHourClock(t *testing.T) {
	readOne(t, (*Study).ReadDiary, Conventions{}, "diaries/no_am_pm.csv").wantRefusal(t, "no time is past 12:59",
		"clock_hours")
	twelve := laidOut(DiaryLayout{ClockHours: 12})
	wantSleeps(t, twelve, "diaries/no_am_pm.csv",
		"007 05-12 21:30-35:00, 007 05-13 20:00-33:15, P02 05-12 19:00-32:05, P02 05-13 19:30-30:50")
	wantSleeps(t, twelve, times("12:30", "12:15", "3:00", "1:00"), "A 05-01 24:30-36:15, A 05-02 27:00-37:00")
	wantSleeps(t, laidOut(DiaryLayout{ClockHours: 24}), times("8:00", "12:00"), "A 05-01 32:00-36:00")
	// Those who go to bed after midnight have no time past 12:59 either.
	wantSleeps(t, Conventions{}, times("1:30", "9:00"), "A 05-01 25:30-33:00")

	const unnamed = "id,date,bed_time,,wake_time,\nA,2024-05-01,10:00,p.m.,6:00,am\nA,2024-05-02,11:00,,7:00,am\n"
	wantSleeps(t, Conventions{}, unnamed, "A 05-01 22:00-30:00, A 05-02 ?-31:00").wantSaid(t, "row 3", "no AM or PM")
	readOne(t, (*Study).ReadDiary, Conventions{}, "id,date,bed,wake,bed_ampm\nA,2024-05-01,10:00,6:00 am,2\n").
		wantRefusal(t, `column bed_ampm: "2" is neither AM nor PM`)
}

func TestWhichDayADateNames(t *testing.T) {
	const diary = "id,date,bed_time,wake_time\nA,2024-05-02,23:00,\nA,2024-05-04,00:30,08:00\n" +
		"A,2024-05-06,13:00,20:00\nA,2024-05-09,,07:00\n"
	wantSleeps(t, laidOut(DiaryLayout{DateIs: morningDate}), diary,
		"A 05-01 23:00-?, A 05-03 24:30-32:00, A 05-06 13:00-20:00, A 05-08 ?-31:00")
	wantSleeps(t, laidOut(DiaryLayout{DateIs: bedTimeDate}), diary,
		"A 05-02 23:00-?, A 05-03 24:30-32:00, A 05-06 13:00-20:00, A 05-09 ?-31:00")
	// The night from 6 to 7 May is a month long if the month is second.
	wantSleeps(t, Conventions{}, "id,bed_time,wake_time\nA,06/05/2024 22:00,07/05/2024 06:00\n", "A 05-06 22:00-30:00")
	wantSleeps(t, Conventions{}, "id,date,wakeup,inbed,date,wakeup,inbed\nA,5/6/2024,,22:00,5/7/2024,06:00,\n",
		"A 05-06 22:00-30:00").
		wantSaid(t, "end the night before its day")
}

func TestNaps(t *testing.T) {
	wantSleeps(t, Conventions{},
		"ID,D1_date,D1_wakeup,D1_inbed,D1_nap_start,D1_nap_end,D1_nap_start,D1_nap_end,D1_nonwear1_off,"+
			"D2_date,D2_wakeup,D2_nap1_start,D2_nap1_end\n"+
			"A,2024-05-01,,23:00,15:00,15:20,10:00,11:00,12:00,2024-05-02,07:00,13:00,14:00\n",
		"A 05-01 23:00-31:00, nap 05-01 10:00-11:00, nap 05-01 15:00-15:20, nap 05-02 13:00-14:00").
		wantSaid(t, "not used: D1_nonwear1_off")
	wantSleeps(t, Conventions{},
		"id,date,Nap start,Nap end,bed_time,wake_time\nA,2024-05-01,14:00,14:30,,\nA,2024-05-02,14:00,,23:00,07:00\n",
		"A 05-02 23:00-31:00, nap 05-01 14:00-14:30").wantSaid(t, "row 3", "nap that has no end")
	wantSleeps(t, Conventions{},
		"id,bed_time,date,nap1_end,nap1_start,nap2_end,nap2_start,wake_time\n"+
			"A,23:00,2024-05-01,10:30,10:00,15:00,14:00,07:00\n",
		"A 05-01 23:00-31:00, nap 05-01 10:00-10:30, nap 05-01 14:00-15:00")
	wantSleeps(t, Conventions{}, "id,date,bed_time,wake_time,nap_start\nA,2024-05-01,23:00,07:00,14:00\n",
		"A 05-01 23:00-31:00").wantSaid(t, "not used: nap_start")

	const header = "id,date,bed_time,wake_time\n"
	wantSleeps(t, Conventions{},
		header+"A,2024-05-01,14:00,14:20\nA,2024-05-01,23:00,07:00\nA,2024-05-01,18:00,19:30\n",
		"A 05-01 23:00-31:00, nap 05-01 14:00-14:20, nap 05-01 18:00-19:30").wantSaid(t, "row 2", "taken for a nap")
	readOne(t, (*Study).ReadDiary, Conventions{}, header+"A,2024-05-01,00:30,08:00\nA,2024-05-01,23:00,07:00\n").
		wantRefusal(t, "row 3", "repeats a night of participant A from row 2")
}

func TestADiaryWithNamesOfItsOwn(t *testing.T) {
	const want = "A #0 22:00-30:00, A #1 ?-31:00"
	wantSleeps(t, Conventions{}, "ID,group,zu Bett 1,auf 1,zu Bett 2,auf 2\nA,x,22:00,06:00,,07:00\n", want).
		wantSaid(t, "from zu Bett 1 to auf 2", "in turn")
	wantSleeps(t, Conventions{}, "ID,Night 1,,Night 2,\n,bed,wake,bed,wake\nA,22:00,06:00,,07:00\n", want)

	const coded = "code,q0,q1,q2,q6,bed_time\nA,2024-05-01,22:00,22:30,06:00,21:00\n" +
		"A,2024-05-02,-99,23:00,07:00,21:00\n"
	names := ColumnNames{"participant_id": "code", "date": "q0", "bed_time": "q1", "wake_time": "q6"}
	got := wantSleeps(t, Conventions{Columns: Columns{Diary: names}, Codes: Codes{Missing: []string{"-99"}}}, coded,
		"A 05-01 22:00-30:00, A 05-02 ?-31:00")
	got.wantSaid(t, "not used: q2, bed_time")
	got.wantSaid(t, "codes.missing: 1 in q1")
	readOne(t, (*Study).ReadDiary, Conventions{}, "id,q0,q1,q6\nA,x,22:00,06:00\nA,y,22:00,06:00\n").wantRefusal(t,
		"columns.diary")
}
