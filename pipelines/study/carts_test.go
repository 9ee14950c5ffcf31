package study_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

// cartExport has a breath every minute for six minutes, and an invented person's details.
const cartExport = "Nachname;;Muster\nGeburtsdatum;;12.08.1982\nStartzeit;;17.05.2024 09:30\n" +
	"t;Phase;V'O2;V'CO2\nh:mm:ss;;L/min;L/min\n" +
	"0:00:30;Ruhe;0,25;0,2\n0:01:30;Ruhe;0,25;0,2\n0:02:30;Ruhe;-;-\n0:03:30;Last;1,5;1,4\n0:04:30;Last;1,5;1,4\n" +
	"0:05:30;Last;1,5;1,4\n"

func prepareCarts(t *testing.T, list, times string) (study.Plan, error) {
	t.Helper()
	folder(t,
		"A.cwa", "",
		"B.cwa", "",
		"lab/tests.csv", list,
		"times.csv", times,
		"lab/Erika Muster.csv", cartExport,
		"lab/b.csv", cartExport,
		"lab/bare.csv", "t,VO2,VCO2\ns,l/min,l/min\n5,1,1\n")
	overrides := study.Overrides{Calorimetry: "lab/tests.csv"}
	if times != "" {
		overrides.ActivityTimes = "times.csv"
	}
	return prepare(t, overrides, "A.cwa", "B.cwa")
}

// breathsOf gives each person's first time, visit and activities.
func breathsOf(plan study.Plan) (lines []string) {
	for _, person := range plan.People {
		first := person.Breaths[0]
		line := fmt.Sprint(person.ID, " ", first.Time.In(time.UTC).Format(time.DateTime), " ", first.Visit, " ")
		for _, b := range person.Breaths {
			line += b.Activity + ","
		}
		lines = append(lines, line)
	}
	return lines
}

func TestCartsExportsTakeTheirPersonAndTimesFromSmallTables(t *testing.T) {
	const two = "file,id,visit,start\nErika Muster.csv,A,1,2024-05-06 23:58:00+02:00\nb.csv,B,1,2024-05-07 10:00\n"
	for name, c := range map[string]struct {
		list, times string
		want        []string
		notice      string
	}{
		"the export's own start and phases": {
			list:   "path,participant_id\nErika Muster.csv,A\n",
			want:   []string{"A 2024-05-17 09:30:30  Ruhe,Ruhe,Last,Last,Last,"},
			notice: "in the export of row 2: the start was taken from the export",
		},
		"one activity": {
			list:   "path,participant_id,date,start,activity\nb.csv,B,2024-05-06,9:00,rest\n",
			want:   []string{"B 2024-05-06 09:00:30  rest,rest,rest,rest,rest,"},
			notice: "breaths that lack a gas are not used: 1",
		},
		"no activity": {
			list:   "path,participant_id,start\nbare.csv,B,2024-05-06 09:00\n",
			want:   []string{"B 2024-05-06 09:00:05  ,"},
			notice: "no breath has an activity",
		},
		"a protocol, and one person's times of day": {
			list: two,
			times: "id,activity,start,end,start_min\n,lying,,,0\n,walk,,,4\n" +
				"A,sit,23:59,00:00,\nA,run,00:02,00:03,\nA,swim,14:00,14:10,\n",
			want: []string{
				"A 2024-05-06 21:58:30 1 ,sit,,run,,", "B 2024-05-07 10:00:30 1 lying,lying,lying,walk,walk,",
			},
			notice: "no breath lies within row 6",
		},
	} {
		t.Run(name, func(t *testing.T) {
			plan, err := prepareCarts(t, c.list, c.times)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(c.want, breathsOf(plan)); diff != "" {
				t.Error(diff)
			}
			wantNotice(t, plan.Notices, "table", c.notice)
			if all := fmt.Sprintf("%+v", plan); strings.Contains(all, "Muster") || strings.Contains(all, "1982") {
				t.Errorf("the plan holds the person's name or birth: %s", all)
			}
		})
	}
}

func TestFaultsOfTheCartsTablesNameTheirRows(t *testing.T) {
	_, err := prepareCarts(t, "path,id,start\nb.csv,A,2024-05-06 10:00\nb.csv,B,2024-05-06 10:00\n"+
		"Erika Muster.csv,A,2024-05-06 10:03\nbare.csv,B,\nlost.xlsx,B,2024-05-06 10:00\n"+
		"tests.csv,B,2024-05-06 10:00\n", "")
	wantError(t, err, "is also in row 2", "overlaps in time the same participant's test in row 2",
		"does not say beyond doubt when its test started", "there is no such file", "no row has the headings")

	_, err = prepareCarts(t, "path,id,start\nb.csv,A,2024-05-06\n", "")
	wantError(t, err, "row 2", "has no time of day")

	const one = "path,id,start\nb.csv,A,2024-05-06 10:00\n"
	for want, times := range map[string]string{
		"two activities at once, in rows 2 and 3": "activity,start_s,end_s\nsit,0,100\nrun,90,200\n",
		"does not end after it starts, in row 2":  "activity,start,end\nsit,10:05,10:01\n",
		"no column is called start":               "activity,began\nsit,10:05\n",
		"has no start":                            "activity,start,end\nsit,,10:05\nrun,10:05,10:10\n",
	} {
		_, err = prepareCarts(t, one, times)
		wantError(t, err, want)
	}
	_, err = prepare(t, study.Overrides{Calorimetry: "lab/b.csv"}, "A.cwa")
	wantError(t, err, "this is a cart's own export")
}

func dlwOf(t *testing.T, content string) schema.DLW {
	t.Helper()
	folder(t, "A.cwa", "", "dlw.csv", content)
	return mustPrepare(t, study.Overrides{DLW: "dlw.csv"}, "A.cwa").People[0].DLW.Value
}

const (
	doseColumns = "d2h,d18o,deuterium_dose_g,deuterium_dose_ppm,oxygen18_dose_g,oxygen18_dose_ppm\n"
	doseCells   = ",5,998000,8,950000\n"
)

func TestTheDatesOfDLW(t *testing.T) {
	for content, want := range map[string]string{
		"id,tee_mj_day,start_date,end_date\n" +
			"A,12,2024-01-08,2024-01-17\n": "01-08 00:00 01-18 00:00",
		"id,dose_time,time," + doseColumns + "A,2024-01-08 09:00,2024-01-09 09:00,700,90" + doseCells: "01-08 09:00 -",
		"id,hours_after_dose,time," + doseColumns + "A,24,2024-01-09 09:00,700,90" + doseCells:        "01-08 09:00 -",
		"id,hours_after_dose,time," + doseColumns + "A,24,after breakfast,700,90" + doseCells:         "- -",
	} {
		data := dlwOf(t, content)
		var got []string
		for _, end := range []schema.Null[schema.Stamp]{data.Start, data.End} {
			if got = append(got, "-"); end.Valid {
				got[len(got)-1] = end.Value.In(time.UTC).Format("01-02 15:04")
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s gave %q", content, got)
		}
	}
	folder(t, "A.cwa", "", "dlw.csv", "id,tee_mj_day,start_date,end_date\nA,12,2024-01-08,2024-01-01\n")
	_, err := prepare(t, study.Overrides{DLW: "dlw.csv"}, "A.cwa")
	wantError(t, err, "dlw.csv", "row 2", "is before the start")
}

func TestTwoDosesInHoursAreToldFromUntidyRows(t *testing.T) {
	first := []string{"0,-70,-8", "4,770,106", "96,415,53", "168,242,29"}
	second := []string{"0,-70,-8", "4,770,106", "96,415,51", "168,242,27"}
	for name, c := range map[string]struct {
		rows []string
		want bool
	}{
		"one dose":         {first, false},
		"two doses":        {slices.Concat(first, second), true},
		"analysed twice":   {slices.Concat(first, first), false},
		"rows in no order": {[]string{first[2], first[3], first[0], first[1]}, false},
	} {
		content := "id,hours_after_dose," + doseColumns + "A," + strings.Join(c.rows, doseCells+"A,") + doseCells
		if got := dlwOf(t, content).TimesRestart; got != c.want {
			t.Errorf("%s: restart is %t", name, got)
		}
	}
}

func TestOnlyVisitsCloseInTimeShareTheirBreaths(t *testing.T) {
	folder(t,
		"1.cwa", "",
		"2.cwa", "",
		"3.cwa", "",
		"manifest.csv", "path,id,site,visit\n1.cwa,A,hip,1\n2.cwa,A,hip,2\n3.cwa,A,hip,3\n",
		"breaths.csv", "id,visit,time,vo2,vco2,activity\n"+
			"A,1,2024-05-06 10:00,0.3,0.2,rest\nA,2,2024-05-13 10:00,2,2,run\nA,3,2025-05-06 10:00,1,1,walk\n")
	var got []string
	plan := mustPrepare(t, study.Overrides{Manifest: "manifest.csv", Calorimetry: "breaths.csv"})
	for _, person := range plan.People {
		for _, b := range person.NearbyBreaths {
			got = append(got, person.Visit+" "+b.Activity)
		}
	}
	if diff := cmp.Diff([]string{"1 run", "2 rest"}, got); diff != "" {
		t.Error(diff)
	}
}
