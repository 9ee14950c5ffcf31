package tables

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/codecs/table"
	"github.com/actibeam/actibeam/schema"
)

const correctionsHeader = "participant_id,action,date,start,end\n"

func writtenCorrection(c schema.Correction) string {
	stamp := func(s schema.Stamp) string {
		if s == (schema.Stamp{}) {
			return ""
		}
		return time.Unix(0, s.Ns).UTC().Format("02 15:04") + map[bool]string{true: "Z"}[s.Absolute]
	}
	date := c.Date.String()
	if c.Action.MarksWear() {
		date = ""
	}
	return strings.Join(strings.Fields(fmt.Sprint(c.Action, " ", date, " ", stamp(c.Start), " ", stamp(c.End))), " ")
}

func TestCorrectionsAreRead(t *testing.T) {
	for row, want := range map[string]string{
		"set_night,2024-05-07,23:10,06:45":                         "set_night 2024-05-07 07 23:10 08 06:45",
		"Set night,2024-05-07,1:30 am,9:00 am":                     "set_night 2024-05-07 08 01:30 08 09:00",
		"set_night,2024-05-07,10:00,17:00":                         "set_night 2024-05-07 08 10:00 08 17:00",
		"set_night,,2024-05-08 00:30,07:00":                        "set_night 2024-05-07 08 00:30 08 07:00",
		"set_night,,2024-05-07T23:00+01:00,2024-05-08T07:00+01:00": "set_night 2024-05-07 07 22:00Z 08 06:00Z",
		"drop_night,2024-05-07,,":                                  "drop_night 2024-05-07",
		"drop_day,2024-05-07,,":                                    "drop_day 2024-05-07",
		"non-wear,2024-05-07,08:00,09:30":                          "not_worn 07 08:00 07 09:30",
		"worn,2024-05-07,22:00,02:00":                              "worn 07 22:00 08 02:00",
		"not_worn,2024-05-07,,":                                    "not_worn 07 00:00 08 00:00",
		"not_worn,2024-05-07,00:00,24:00":                          "not_worn 07 00:00 08 00:00",
	} {
		o := readOne(t, (*Study).ReadCorrections, Conventions{}, correctionsHeader+"007,"+row+"\n")
		if o.err != nil {
			t.Errorf("%s: %v", row, o.err)
		} else if got := writtenCorrection(o.people[0].Corrections[0]); got != want {
			t.Errorf("%s is read as %s, want %s", row, got, want)
		}
	}
}

func TestAWrongCorrectionNamesItsRow(t *testing.T) {
	for row, want := range map[string]string{
		"delete,2024-05-07,,":                                    "is not an action",
		"drop_day,,,":                                            "has no date",
		"set_night,2024-05-07,23:00,":                            "has no end",
		"set_night,,23:00,07:00":                                 "has no date",
		"set_night,2024-05-07,11:00,07:00":                       "20.0 hours",
		"set_night,2024-05-07,23.30,07:00":                       "with a colon",
		"set_night,2024-05-08,2024-05-07 23:00,2024-05-08 07:00": "the date of its evening",
		"worn,,2024-05-07 12:00,2024-05-07 11:00":                "is not after the start",
		"worn,2024-05-07,12:00,12:00":                            "is not after the start",
		"worn,,2024-05-07T12:00Z,2024-05-07 15:00":               "UTC offset",
		"set_night,2024-05-06,23:00,07:30":                       "other times than t.csv, row 2",
	} {
		source := correctionsHeader + "007,set_night,2024-05-06,23:00,07:00\n007," + row + "\n"
		t.Run(row, func(t *testing.T) {
			readOne(t, (*Study).ReadCorrections, Conventions{}, source).wantRefusal(t, "row 3", want)
		})
	}
}

func TestAFolderOfCorrections(t *testing.T) {
	const night = "007,set_night,2024-05-06,23:00,07:00\n"
	people := readFolderOfCorrections(t, map[string]string{
		"wrist.csv": correctionsHeader + night + "008,drop_day,2024-05-07,,\n",
		"hip.csv":   correctionsHeader + night + "007,drop_day,2024-05-08,,\n",
		".DS_Store": "\x00\x01",
		"Thumbs.db": "\x00\x01",

		".ipynb_checkpoints/hip.csv": correctionsHeader + "007,drop_day,2024-05-09,,\n",
	})
	if len(people) != 2 || len(people[0].Corrections) != 2 || len(people[1].Corrections) != 1 {
		t.Errorf("got %+v, want the repeated night once", people)
	}
}

// readFolderOfCorrections reads a folder of the given files, for a study in which 007 has a recording at visit 1.
func readFolderOfCorrections(t *testing.T, contents map[string]string) []schema.Person {
	t.Helper()
	dir := t.TempDir()
	for name, content := range contents {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	s := New(table.Options{})
	if _, err := s.ReadCorrections(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	people, err := s.People(Recorded{Visits: map[string][]RecordedVisit{"007": {{Visit: "1"}}}, HasVisits: true})
	if err != nil {
		t.Fatal(err)
	}
	return people
}

// Of two marks that overlap the later wins, so their order decides which time is worn.
func TestCorrectionsKeepTheOrderOfTheirTablesAndRows(t *testing.T) {
	const header = "participant_id,visit,action,date\n"
	people := readFolderOfCorrections(t, map[string]string{
		"a.csv": header + "007,,not_worn,2024-05-07\n007,1,worn,2024-05-07\n007,,not_worn,2024-05-07\n",
		"b.csv": header + "007,,worn,2024-05-07\n",
	})
	var got []string
	for _, correction := range people[1].Corrections {
		got = append(got, correction.Place)
	}
	if diff := cmp.Diff([]string{"a.csv, row 2", "a.csv, row 3", "a.csv, row 4", "b.csv, row 2"}, got); diff != "" {
		t.Errorf("the corrections of visit 1 (-want +got):\n%s", diff)
	}
}

func TestRowsOfSeveralVisitsAreJoinedInOrderOfTime(t *testing.T) {
	journeys := readOne(t, (*Study).ReadZoneChanges, Conventions{},
		"id,visit,time,timezone\nA,1,2024-05-07,Asia/Tokyo\nA,2,2025-05-07,Europe/Paris\n")
	if got := journeys.people[0].ZoneChanges; len(got) != 2 || got[0].Timezone != "Asia/Tokyo" {
		t.Errorf("the changes of zone are %v", got)
	}
	diary := readOne(t, (*Study).ReadActivities, Conventions{},
		"id,visit,date,segment,start\nA,1,2024-05-07,school,09:00\nA,2,2025-05-07,work,09:00\n")
	if got := diary.people[0].Activities; len(got) != 2 || got[0].Name != "school" {
		t.Errorf("the segments are %v", got)
	}
}

func TestActivityDiariesAreRead(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		want   []string
	}{
		"GGIR's layout": {
			"ID,date,travel,work,home,date,travel,work,home\n" +
				"A,15-11-2013,08:10:00,09:00:02,17:30:00,18-11-2013,07:45:00,,16:20:00\n",
			[]string{
				"15 daystart-travel 0s 8h10m0s", "15 travel-work 8h10m0s 9h0m2s",
				"15 work-home 9h0m2s 17h30m0s", "15 home-dayend 17h30m0s 24h0m0s",
				"18 daystart-travel 0s 7h45m0s", "18 travel-home 7h45m0s 16h20m0s", "18 home-dayend 16h20m0s 24h0m0s",
			},
		},
		"a row for each segment": {
			"id,date,activity,start,end\nA,2024-05-07,work,13:00,\nA,2024-05-07,work,09:00,12:00\n" +
				"A,2024-05-07,gym,18:00,00:00\nA,2024-05-08,work,,\n",
			[]string{"07 work 9h0m0s 12h0m0s", "07 work (2) 13h0m0s 18h0m0s", "07 gym 18h0m0s 24h0m0s"},
		},
	} {
		o := readOne(t, (*Study).ReadActivities, Conventions{}, c.source)
		if o.err != nil {
			t.Fatalf("%s: %v", name, o.err)
		}
		var got []string
		for _, s := range o.people[0].Activities {
			got = append(got, fmt.Sprint(s.Date.String()[8:], " ", s.Name, " ", time.Duration(s.StartS)*time.Second,
				time.Duration(s.EndS)*time.Second))
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
	for source, want := range map[string]string{
		"id,date,segment,start,end\nA,2024-05-07,shift,22:00,06:00\n": "crosses midnight",
		"id,date,work\nA,2024-05-07,09:00\nA,2024-05-07,10:00\n":      "given twice",
		"id,date,kind,start,end\nA,2024-05-07,,09:00,13:00\n":         "no column is called segment",
		"id,school,home\nA,09:00,15:00\n":                             "needs the columns",
	} {
		readOne(t, (*Study).ReadActivities, Conventions{}, source).wantRefusal(t, want)
	}
}
