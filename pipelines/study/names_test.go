package study_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

// deviceFile returns a simulated .cwa of ten minutes from 10:00 on a day in May 2024.
func deviceFile(t *testing.T, day int, code string, site schema.Site) string {
	t.Helper()
	var content strings.Builder
	start := time.Date(2024, 5, day, 10, 0, 0, 0, time.UTC)
	w, err := devicefile.New(&content,
		devicefile.Setup{Format: devicefile.CWA, Start: start, RateHz: 25, SubjectCode: code, Site: site})
	if err == nil {
		err = w.Write(slices.Repeat([]schema.Vector{{0, 0, 1}}, 25*600), 20)
	}
	if err == nil {
		err = w.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func countTopic(notices []schema.Notice, topic string) int {
	return len(slices.DeleteFunc(slices.Clone(notices), func(n schema.Notice) bool { return n.Topic != topic }))
}

func TestAStudyFileWithPathsAndAPattern(t *testing.T) {
	folder(t,
		"raw/w1/P1_hip.cwa", "",
		"raw/w2/P1_left_wrist.cwa.gz", "",
		"raw/w2/odd.cwa", "",
		"study.yaml", "paths: [raw]\npattern: {visit}/{id}_{site} # as typed\nsite: thigh\n")
	settings, err := study.Load(t.Context(), "study.yaml", study.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := study.Prepare(t.Context(), settings, nil, "")
	if err != nil {
		t.Fatal(err)
	}
	wantInputs(t, plan, "w1/P1_hip.cwa P1 hip", "w2/P1_left_wrist.cwa.gz P1 wrist_left", "w2/odd.cwa odd thigh")
	if plan.Inputs[0].Visit != "w1" || plan.Inputs[1].Visit != "w2" || plan.Inputs[2].Visit != "" {
		t.Errorf("the inputs are %+v", plan.Inputs)
	}
	wantNotice(t, plan.Notices, "file_names", "do not fit the pattern", "w2/odd.cwa")
	_, err = study.Load(t.Context(), "", study.Overrides{Pattern: "{site}"})
	wantError(t, err, "pattern: it needs {id}")
}

func TestTheManifestWinsOverThePattern(t *testing.T) {
	folder(t, "raw/P1_hip_v1.cwa", "", "raw/P2_hip_v1.cwa", "", "m.csv", "path,id\nraw/P1_hip_v1.cwa,other\n")
	plan := mustPrepare(t, study.Overrides{Manifest: "m.csv", Pattern: "{id}_{site}_{visit}"}, "raw")
	wantInputs(t, plan, "raw/P1_hip_v1.cwa other hip", "raw/P2_hip_v1.cwa P2 hip")
}

func TestUsualNamesNeedNoPattern(t *testing.T) {
	const biobank = "1000001_90001_0_0"
	folder(t, "raw/"+biobank+".cwa", "", "raw/P7 (2024-05-06).gt3x", "", "whole.csv", "id,age\n"+biobank+",60\n")
	plan := mustPrepare(t, study.Overrides{}, "raw")
	wantInputs(t, plan, biobank+".cwa 1000001 wrist_dominant", "P7 (2024-05-06).gt3x P7")
	wantNotice(t, plan.Notices, "file_names", "UK Biobank", "participant 1000001, visit 0", "--pattern '{id}'")
	// A study that goes by whole names keeps them.
	for _, overrides := range []study.Overrides{{Pattern: "{id}"}, {Participants: "whole.csv"}} {
		wantInputs(t, mustPrepare(t, overrides, "raw"), biobank+".cwa "+biobank, "P7 (2024-05-06).gt3x P7 (2024-05-06)")
	}
}

func TestNamesAreComparedWithHeaders(t *testing.T) {
	folder(t, "raw/012345_right wrist_045678.cwa", deviceFile(t, 6, "012345", schema.WristDominant))
	wantNotice(t, mustPrepare(t, study.Overrides{}, "raw").Notices, "file_names", "but its header says 012345")
	dryRun, _, err := study.ReadHeaders(t.Context(), mustPrepare(t, study.Overrides{}, "raw"))
	if countTopic(dryRun.Notices, "file_names") != 1 || err != nil {
		t.Errorf("a dry run gave %v, and the error %v", dryRun.Notices, err)
	}

	plan := mustPrepare(t, study.Overrides{Pattern: "{id}_{site}_*"}, "raw")
	input := plan.Inputs[0]
	site, side := input.Site.Place(input.DominantHand)
	if site != schema.WristDominant || side != schema.Right || plan.Notices != nil {
		t.Errorf("got the %s %s, and the notices %v", side, site, plan.Notices)
	}
}

func TestFilesBesideTheManifestsAreNamed(t *testing.T) {
	folder(t,
		"raw/week1/a.cwa", "",
		"raw/week1/e.csv", epochs,
		"raw/week2/b.gt3x", "",
		"raw/week2/s.csv", samples,
		"raw/budget.csv", "item,cost\nstraps,12\n",
		"raw/._c.cwa", "",
		"archive/old.cwa", "",
		"raw/out/run.json", runFile,
		"raw/out/epochs/r.csv", epochs,
		"m.csv", "path,id,site\nraw/week1/a.cwa,A,hip\nraw/week1/e.csv,B,hip\n")
	plan := mustPrepare(t, study.Overrides{Manifest: "m.csv"})
	wantInputs(t, plan, "raw/week1/a.cwa A hip", "raw/week1/e.csv B hip (epochs)")
	wantNotice(t, plan.Notices, "manifest", "init --update", "(2 in all): raw/week2/b.gt3x, raw/week2/s.csv")
}

func TestWearDatesThatMissTheRecording(t *testing.T) {
	may6 := deviceFile(t, 6, "", "")
	folder(t,
		"a.cwa", may6,
		"b.cwa", may6,
		"c.cwa", may6,
		"d1.cwa", may6,
		"d2.cwa", deviceFile(t, 8, "", ""),
		"e.csv", epochs,
		"m.csv", "path,id,site,visit,wear_start,wear_end\n"+
			"a.cwa,A,hip,,2023-05-06,2023-05-09\n"+
			"b.cwa,B,hip,,2024-05-06 10:11,\n"+
			"c.cwa,C,hip,,2024-05-06 10:09,\n"+
			"d1.cwa,D,hip,1,2024-05-08,2024-05-09\n"+
			"d2.cwa,D,hip,1,2024-05-08,2024-05-09\n"+
			"e.csv,E,hip,,2024-06-05,\n")
	plan := mustPrepare(t, study.Overrides{Manifest: "m.csv", Timezone: "America/Chicago"})
	wantNotice(t, plan.Notices, "wear_dates", "m.csv, row 2", "2023-05-06 to 2023-05-09", "a.cwa", "2024-05-06 10:00")
	wantNotice(t, plan.Notices, "wear_dates", "m.csv, row 3", "runs from 2024-05-06 10:00 to 2024-05-06 10:")
	wantNotice(t, plan.Notices, "wear_dates", "m.csv, row 7")
	if count := countTopic(plan.Notices, "wear_dates"); count != 3 {
		t.Errorf("got %d notices: %v", count, plan.Notices)
	}
}

func TestADryRunNamesADiaryThatMeetsNoRecording(t *testing.T) {
	may6 := deviceFile(t, 6, "", "")
	folder(t,
		"raw/B.cwa", may6,
		"raw/C.cwa", may6,
		"raw/D.cwa", may6,
		"raw/e.csv", epochs,
		"t.csv", "id,date,bed_time,wake_time\n"+
			"A,2024-06-05,23:00,07:00\nB,2023-05-06,23:00,07:00\nC,2024-06-05,23:00,07:00\nD,2024-05-05,23:00,11:00\n")
	plan, _, err := study.ReadHeaders(t.Context(), mustPrepare(t, diary, "raw"))
	for _, id := range []string{"A", "B", "C"} {
		wantNotice(t, plan.Notices, "diary_dates", "participant "+id, "no date in it meets a recording",
			"starts on 2024-05-06")
	}
	if count := countTopic(plan.Notices, "diary_dates"); count != 3 || err != nil {
		t.Errorf("got %d notices: %v, and the error %v", count, plan.Notices, err)
	}
}

func TestConventionsInAStudyFile(t *testing.T) {
	folder(t,
		"A.cwa", "",
		"p.csv", "code,q1,q2\nA,2,-99\n",
		"study.yaml", "paths: [A.cwa]\nparticipants: p.csv\n"+
			"columns:\n  participants:\n    participant_id: code\n    sex: q1\n    age: q2\ncodes:\n  female: "+
			"2\n  missing: -99, 999\n")
	settings, err := study.Load(t.Context(), "study.yaml", study.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := study.Prepare(t.Context(), settings, nil, "")
	wantVisits(t, plan, err, "A/ age 0 female, 0 nights, TEE 0, 0 breaths")
	wantNotice(t, plan.Notices, "table", "column q2 is empty")

	folder(t, "study.yaml", "diary_layout:\n  date_is: tomorrow\ncodes:\n  female: [1]\n  male: [1]\n")
	_, err = study.Load(t.Context(), "study.yaml", study.Overrides{})
	wantError(t, err, `diary_layout: date_is is "tomorrow"`, `codes: "1" is given twice`)
}
