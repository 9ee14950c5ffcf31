package study_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

const twoWaves = "path,id,site,visit\na1.cwa,A,hip,1\na2.cwa,A,hip,2\n"

// withWaves plans a study of a manifest and further files. Each table is used under its usual name.
func withWaves(t *testing.T, manifest string, files ...string) (study.Plan, error) {
	t.Helper()
	folder(t, append(files, "a1.cwa", "", "a2.cwa", "", "m.csv", manifest)...)
	overrides := study.Overrides{Manifest: "m.csv"}
	for name, setting := range map[string]*string{
		"participants.csv": &overrides.Participants, "diary.csv": &overrides.Diary,
		"dlw.csv": &overrides.DLW, "calorimetry.csv": &overrides.Calorimetry,
	} {
		if slices.Contains(files, name) {
			*setting = name
		}
	}
	return prepare(t, overrides)
}

// wantVisits compares, for each person and visit, the age, sex, nights, DLW and breaths.
func wantVisits(t *testing.T, plan study.Plan, err error, want ...string) {
	t.Helper()
	var got []string
	for _, p := range plan.People {
		got = append(got, fmt.Sprintf("%s/%s age %g %s, %d nights, TEE %g, %d breaths",
			p.ID, p.Visit, p.AgeYears.Value, p.Sex, len(p.Diary), p.DLW.Value.TEEMJDay.Value, len(p.Breaths)))
	}
	if !slices.Equal(got, want) || err != nil {
		t.Errorf("got\n%s\n(error: %v), want\n%s", strings.Join(got, "\n"), err, strings.Join(want, "\n"))
	}
}

const (
	diaryHeader = "id,visit,date,bed_time,wake_time\n"
	breaths     = "id,visit,time,vo2,vco2,activity\nA,1,2024-05-06 10:00,0.3,0.2,rest\n" +
		"A,2,2024-05-07 10:00,0.3,0.2,rest\n"
)

func TestEachVisitHasItsOwnRows(t *testing.T) {
	plan, err := withWaves(t, twoWaves,
		"participants.csv", "id,wave,age,sex,handedness\nA,,15,m,\nA,1,16,,left\nA,2,18,,right\n",
		"diary.csv", diaryHeader+"A,,2024-05-06,23:00,07:00\nA,2,2026-05-06,23:00,07:00\nA,2,2024-05-06,22:00,07:00\n",
		"dlw.csv", "id,visit,tee_mj_day\nA,1,10\nA,2,12\n",
		"calorimetry.csv", breaths)
	wantVisits(t, plan, err,
		"A/ age 15 male, 1 nights, TEE 0, 0 breaths",
		"A/1 age 16 male, 1 nights, TEE 10, 1 breaths",
		"A/2 age 18 male, 2 nights, TEE 12, 1 breaths")
	if bedS := plan.People[2].Diary[0].BedS.Value; bedS != 22*3600 {
		t.Errorf("the visit's own night gave way to another, from %d s", bedS)
	}
	if plan.Inputs[0].DominantHand != schema.Left || plan.Inputs[1].DominantHand != schema.Right ||
		plan.Inputs[1].Visit != "2" {
		t.Errorf("the inputs are %+v", plan.Inputs)
	}
	for _, notice := range plan.Notices {
		if notice.Topic == "collision" || notice.Topic == "unmatched_visits" {
			t.Errorf("got the notice %v", notice)
		}
	}
}

func TestAVisitOnOneSideIsNamed(t *testing.T) {
	plan, err := withWaves(t, twoWaves, "participants.csv", "id,visit,age,sex\nA,1,16,m\nA,02,18,\n")
	// The second wave keeps its sex, but takes no other wave's age.
	wantVisits(t, plan, err,
		"A/ age 0 male, 0 nights, TEE 0, 0 breaths",
		"A/1 age 16 male, 0 nights, TEE 0, 0 breaths",
		"A/02 age 18 male, 0 nights, TEE 0, 0 breaths")
	wantNotice(t, plan.Notices, "unmatched_visits",
		`participants.csv, row 3: participant A has no recording at visit "02"`)
	wantNotice(t, plan.Notices, "unmatched_visits", `m.csv, row 3: visit "2" of participant A has no row`)

	plan, err = withWaves(t, twoWaves, "diary.csv", "id,onset_N1,wakeup_N1\nA,23:00,07:00\n")
	wantVisits(t, plan, err)
	wantNotice(t, plan.Notices, "unmatched_visits", "diary.csv, row 2", "neither dates nor a visit")

	_, err = withWaves(t, twoWaves, "participants.csv", "id,visit,age\nA,1,16\nA,1,18\n")
	wantError(t, err, "row 3", "one row for each participant and visit")
}

func TestVisitsInTablesButNotInRecordings(t *testing.T) {
	const noVisits = "path,id,site\na1.cwa,A,hip\na2.cwa,A,hip\n"
	plan, err := withWaves(t, noVisits,
		"participants.csv", "id,visit,age,sex\nA,baseline,16,m\n",
		"diary.csv", diaryHeader+"A,1,2024-05-06,23:00,07:00\nA,2,2026-05-06,23:00,07:00\n",
		"calorimetry.csv", breaths)
	wantVisits(t, plan, err, "A/ age 16 male, 2 nights, TEE 0, 2 breaths")
	if b := plan.People[0].Breaths; b[0].Visit != "1" || b[1].Visit != "2" {
		t.Errorf("the breaths lost their days in the laboratory: %v", b)
	}
	wantNotice(t, plan.Notices, "unmatched_visits", "participants.csv, row 2", "used for all of them")
	wantNotice(t, plan.Notices, "collision", "same visit", "join_within_hours")

	_, err = withWaves(t, noVisits, "participants.csv", "id,visit,age\nA,1,16\nA,2,18\n")
	wantError(t, err, `participants.csv, row 3, column visit: "2"`, "no recording has a visit")
}

func TestREDCapEventsAreVisits(t *testing.T) {
	plan, err := withWaves(t, "path,id,site,visit\na1.cwa,A,hip,baseline\na2.cwa,A,hip,year_2_arm_1\n",
		"participants.csv", "record_id,redcap_event_name,age,sex\nA,baseline_arm_1,16,m\nA,year_2_arm_1,18,\n")
	wantVisits(t, plan, err, "A/baseline age 16 male, 0 nights, TEE 0, 0 breaths",
		"A/year_2_arm_1 age 18 male, 0 nights, TEE 0, 0 breaths")
}

func TestVisitsThatPandasSaved(t *testing.T) {
	plan, err := withWaves(t, twoWaves, "participants.csv", "id,visit,age,sex\nA,1.0,16,m\nA,2.0,18,m\n")
	wantVisits(t, plan, err, "A/1 age 16 male, 0 nights, TEE 0, 0 breaths",
		"A/2 age 18 male, 0 nights, TEE 0, 0 breaths")
}

func TestVisitsInATableOfEpochs(t *testing.T) {
	folder(t,
		"e.csv", "id,visit,time,enmo_mg\nA,1,2024-05-06 10:00:00,5\nA,2,2026-05-06 10:00:00,6\n",
		"p.csv", "id,visit,age,sex\nA,1,16,m\nA,2,18,m\n")
	plan, err := prepare(t, study.Overrides{Participants: "p.csv"}, "e.csv")
	wantVisits(t, plan, err, "A/1 age 16 male, 0 nights, TEE 0, 0 breaths",
		"A/2 age 18 male, 0 nights, TEE 0, 0 breaths")
}

func TestWearDates(t *testing.T) {
	for cells, want := range map[string]string{
		"wear_start,wear_end\n2024-05-07,2024-05-07":                        "05-07 00:00 to 05-08 00:00",
		"wear_start,wear_end\n2024-05-07 09:30,2024-05-10 00:00":            "05-07 09:30 to 05-10 00:00",
		"wear_start,wear_end\n07/05/2024 9:30 pm,13/05/2024":                "05-07 21:30 to 05-14 00:00",
		"wear_start,wear_end\n45419.5,45421":                                "05-07 12:00 to 05-10 00:00",
		"wear_start,wear_end\nNA,20240509":                                  "? to 05-10 00:00",
		"Wear start date,Wear start time,Wear end\n7 May 2024,09:30,":       "05-07 09:30 to ?",
		"wear_start_time,wear_end_time\n2024-05-07 09:30,2024-05-09T08:00Z": "05-07 09:30 to 05-09 08:00",
	} {
		header, row, _ := strings.Cut(cells, "\n")
		plan, err := withWaves(t, "path,id,site,"+header+"\na1.cwa,A,hip,"+row+"\n")
		if err != nil {
			t.Fatal(err)
		}
		show := func(stamp schema.Null[schema.Stamp]) string {
			if !stamp.Valid {
				return "?"
			}
			return stamp.Value.In(time.UTC).Format("01-02 15:04")
		}
		if got := show(plan.Inputs[0].WearStart) + " to " + show(plan.Inputs[0].WearEnd); got != want {
			t.Errorf("%q gave %s, want %s", cells, got, want)
		}
	}
	_, err := withWaves(t, "path,id,site,wear_start,wear_end\na1.cwa,A,hip,2024-05-07,2024-05-06\na2.cwa,B,hip,soon,\n")
	wantError(t, err, `m.csv, row 2, column wear_end: "2024-05-06" is not after the start`,
		`row 3, column wear_start: "soon"`)
}
