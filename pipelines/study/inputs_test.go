package study_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/pipelines/study"
)

const (
	epochs  = "participant_id,site,time,enmo_mg\nA,hip,2024-05-06 10:00:00,5\nA,thigh,2024-05-06 10:00:00,6\n"
	samples = "time,x,y,z\n2024-05-06 10:00:00.00,0,0,1\n2024-05-06 10:00:00.01,0,0,1\n2024-05-06 10:00:00.02,0,0,1\n"
	runFile = `{"product": "actibeam", "format_version": 1, "finished": true}`
)

// wantInputs compares a plan's inputs with lines of study path, participant and site.
func wantInputs(t *testing.T, plan study.Plan, want ...string) {
	t.Helper()
	var got []string
	for _, input := range plan.Inputs {
		line := strings.TrimSpace(fmt.Sprint(input.StudyPath, " ", input.ParticipantID, " ", input.Site))
		if input.EpochTable {
			line += " (epochs)"
		}
		if _, err := os.Lstat(input.Path); err != nil || !filepath.IsAbs(input.Path) {
			t.Errorf("%s is not the absolute path of a file: %v", input.Path, err)
		}
		got = append(got, line)
	}
	if strings.Join(got, "\n") != strings.Join(want, "\n") {
		t.Errorf("the inputs are\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestStraysArePassedOverAndCounted(t *testing.T) {
	folder(t,
		"raw/1.2.CWA.gz", "",
		"raw/b/007.bin", "",
		"raw/e.csv", epochs,
		"raw/s.txt", samples,
		"raw/theirs/run.json", "{}",
		"raw/theirs/c.gt3x", "",
		"raw/.DS_Store", "x",
		"raw/._1.cwa", "x",
		"raw/notes.txt", "Remember, the hip",
		"raw/~$p.xlsx", "x",
		"raw/budget.csv", "item,cost\nstraps,12\n",
		"raw/people.csv", "id,age\n007,30\n",
		"raw/old/run.json", runFile,
		"raw/old/epochs/r1.csv", epochs)
	if err := os.Symlink("gone", "raw/lost.cwa"); err != nil {
		t.Fatal(err)
	}
	plan := mustPrepare(t, study.Overrides{Participants: "raw/people.csv"}, "raw")
	wantInputs(t, plan, "1.2.CWA.gz 1.2", "b/007.bin 007", "e.csv e (epochs)", "lost.cwa lost", "s.txt s",
		"theirs/c.gt3x c")
	if plan.PassedOver != 9 {
		t.Errorf("%d files were passed over, want 9", plan.PassedOver)
	}
	wantNotice(t, plan.Notices, "passed_over", "(1 in all)", "budget.csv")
	wantInputs(t, mustPrepare(t, study.Overrides{Site: "hip"}, "raw/notes.txt", "raw/*/*.bin", "raw/b/007.bin"),
		"b/007.bin 007 hip", "notes.txt notes hip")
}

func TestAnEarlierOutputIsInputOnlyWhenNamed(t *testing.T) {
	folder(t,
		"old/run.json", runFile,
		"old/epochs/r1.parquet", epochs,
		"old/days/d.parquet", epochs,
		"mine.parquet", epochs,
		"out/epochs/r2.parquet", epochs)
	wantInputs(t, mustPrepare(t, study.Overrides{}, "old/epochs"), "r1.parquet r1 (epochs)")
	wantInputs(t, mustPrepare(t, study.Overrides{}, "old"), "epochs/r1.parquet r1 (epochs)")
	wantInputs(t, mustPrepare(t, study.Overrides{}, "ol*/epochs/*"), "old/epochs/r1.parquet r1 (epochs)")
	wantInputs(t, mustPrepare(t, study.Overrides{}, "{old/**/*,*}.parquet"), "mine.parquet mine (epochs)")
	_, err := prepare(t, study.Overrides{}, "out/epochs")
	wantError(t, err, "choose another output folder")
}

func TestAPathThatMatchesNothingIsAnError(t *testing.T) {
	folder(t, "a.cwa", "", "docs/notes.md", "")
	_, err := prepare(t, study.Overrides{Diary: "diary.csv"}, "a.cwa", "b.cwa", "*.gt3x")
	wantError(t, err, "b.cwa: there is no such file", "*.gt3x: this path matches no file",
		"diary.csv: there is no such file")
	_, err = prepare(t, study.Overrides{}, "docs")
	wantError(t, err, "docs: no recording")
	_, err = prepare(t, study.Overrides{})
	wantError(t, err, "nothing to process")
}

// Field fault 33: files that would be merged into one person are shown.
func TestFilesOfOneNameKeepApartAndCollide(t *testing.T) {
	folder(t, "wave1/p.cwa", "", "wave2/p.cwa", "", "wave2/MOS2_q.cwa", "", "wave2/MOS2_r.cwa", "")
	for _, paths := range [][]string{{"wave1", "wave2"}, {"wave2", "wave1"}} {
		plan := mustPrepare(t, study.Overrides{}, paths...)
		wantInputs(t, plan, "MOS2_q.cwa MOS2_q", "MOS2_r.cwa MOS2_r", "wave1/p.cwa p", "wave2/p.cwa p")
		wantNotice(t, plan.Notices, "collision", "wave1/p.cwa, wave2/p.cwa")
	}
}

func TestAManifestPlacesItsFiles(t *testing.T) {
	folder(t,
		"s/raw/a.cwa", "",
		"s/raw/Zoe\u0308.cwa", "",
		"s/raw/c.cwa", "",
		"s/raw/d.dat", "",
		"s/raw/extra.cwa", "",
		"s/people.csv", "id,handedness\n../x,Left-handed\n",
		"s/m.csv", "File;Subject;Site;Time zone;Sample\n.\\raw\\a.cwa;../x;Left wrist;america/new york;Validation\n"+
			"RAW\\Zoë.CWA;=1+1;waist;;\n"+
			"C:\\Users\\me\\s\\raw\\c.cwa;007;;;\nraw/d.dat;a'b;unknown;;\n")
	overrides := study.Overrides{
		Manifest:     "s/m.csv",
		Participants: "s/people.csv",
		Site:         "thigh",
		Timezone:     "UTC+01:00",
	}
	listed := []string{
		"raw/Zoe\u0308.cwa =1+1 hip", "raw/a.cwa ../x wrist_left", "raw/c.cwa 007 thigh", "raw/d.dat a'b thigh",
	}
	plan := mustPrepare(t, overrides)
	wantInputs(t, plan, listed...)
	wantNotice(t, plan.Notices, "manifest", "(2 in all)", `C:\Users`)
	a := plan.Inputs[1]
	c := plan.Inputs[2]
	if a.Timezone != "America/New_York" || a.Sample != "validation" || a.DominantHand != "left" ||
		c.Timezone != "UTC+01:00" {
		t.Errorf("got %+v and %+v", a, c)
	}

	plan = mustPrepare(t, overrides, "s/raw")
	wantInputs(t, plan, append(listed, "raw/extra.cwa extra thigh")...)
	wantNotice(t, plan.Notices, "manifest", "manifest lacks", "raw/extra.cwa")

	plan = mustPrepare(t, overrides, "s/raw/a.cwa")
	wantInputs(t, plan, listed[1])
	wantNotice(t, plan.Notices, "manifest", "not processed", "(3 in all)")
}

func TestAManifestMayNameFilesWithoutTheirFolder(t *testing.T) {
	folder(t,
		"tables/m.csv", "path,participant_id,site,side\na.cwa,A,hip,right\n../raw/b.cwa,B,wrist,L\n",
		"raw/week1/a.cwa", "",
		"raw/b.cwa", "")
	if err := os.Symlink("raw", "linked"); err != nil {
		t.Fatal(err)
	}
	wantInputs(t, mustPrepare(t, study.Overrides{Manifest: "tables/m.csv"}, "linked"), "b.cwa B wrist_left",
		"week1/a.cwa A hip")
}

func TestAWrongManifestStopsTheRun(t *testing.T) {
	folder(t,
		"raw/a.cwa", "",
		"m.csv", "path,participant_id,site,timezone,sample\nraw/a.cwa,A,elbow,London,test\n./raw/a.cwa,,hip,,\n"+
			"raw,C,hip,,\n",
		"moved/m.csv", "path,id,site\nraw/a.cwa,A,hip\n")
	_, err := prepare(t, study.Overrides{Manifest: "m.csv"})
	wantError(t, err, `m.csv, row 2, column site: "elbow"`, `row 2, column timezone: "London"`,
		`row 2, column sample: "test"`, "row 3, column participant_id: is empty",
		`row 3, column path: "./raw/a.cwa" is the same file as in row 2`, `row 4, column path: "raw" is a folder`)
	_, err = prepare(t, study.Overrides{Manifest: "moved/m.csv"})
	wantError(t, err, `row 2, column path: "raw/a.cwa" does not exist`)
}

func TestAnAbsentFileStaysAnInput(t *testing.T) {
	folder(t,
		"raw/a.cwa", "",
		"p2/wrist.cwa", "",
		"m.csv", "path,id,site\nraw/a.cwa,A,hip\nraw/b.csv,B,hip\na.cwa,C,hip\nC:\\s\\p1\\wrist.cwa,D,hip\n")
	plan := mustPrepare(t, study.Overrides{Manifest: "m.csv"})
	var absent []string
	for _, input := range plan.Inputs {
		if input.Version == "" {
			absent = append(absent, input.ParticipantID)
		}
	}
	if got := strings.Join(absent, ""); got != "DCB" || len(plan.Inputs) != 4 {
		t.Errorf("the inputs are %+v", plan.Inputs)
	}
	wantNotice(t, plan.Notices, "absent_file", `m.csv, row 3, column path: "raw/b.csv" does not exist`)
}

func TestThePlanForecastsTheAnalyses(t *testing.T) {
	folder(t, "e.csv", epochs, "dlw.csv", "participant_id,tee_mj_day\nA,11\nB,12\n")
	plan := mustPrepare(t, study.Overrides{DLW: "dlw.csv"}, "e.csv")
	var got []string
	for _, analysis := range plan.Analyses {
		got = append(got, fmt.Sprint(analysis.Participants, analysis.Done == (analysis.Reason == "")))
	}
	if want := "1 true,0 true,0 true,1 true,1 true,0 true"; strings.Join(got, ",") != want || len(plan.People) != 2 {
		t.Errorf("got %+v for %d people", plan.Analyses, len(plan.People))
	}
	wantNotice(t, plan.Notices, "unmatched_ids", "in the dlw table, but with no recording (1 in all): B")
}

func BenchmarkPrepare(b *testing.B) {
	for _, count := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			var files []string
			var manifest, people strings.Builder
			for i := range count {
				files = append(files, fmt.Sprintf("raw/%d.cwa", i), "")
				fmt.Fprintf(&manifest, "raw/%d.cwa,%[1]d,wrist_dominant\n", i)
				fmt.Fprintf(&people, "%d,50,female,165,70\n", i+1)
			}
			folder(b, append(files, "m.csv", "path,id,site\n"+manifest.String(),
				"p.csv", "id,age,sex,height_cm,weight_kg\n"+people.String())...)
			for b.Loop() {
				mustPrepare(b, study.Overrides{Manifest: "m.csv", Participants: "p.csv"})
			}
		})
	}
}
