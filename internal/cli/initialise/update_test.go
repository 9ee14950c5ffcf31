package initialise_test

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/actibeam/actibeam/internal/simulate/devicefile"
	"github.com/actibeam/actibeam/schema"
)

func save(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

func load(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func wantFile(t *testing.T, name, want string) {
	t.Helper()
	if got := load(t, name); got != want {
		t.Errorf("%s holds\n%q, want\n%q", name, got, want)
	}
}

func TestUpdateAddsRowsAndKeepsEdits(t *testing.T) {
	inFolderOf(t, "raw/P1_hip.cwa")
	wantStudy(t, "P1:hip", "raw", "--pattern", "{id}_{site}", "--update")
	edited := load(t, "study.yaml") + "\n# my own note\n"
	save(t, "study.yaml", edited)
	const saved = "Our devices\r\nNote;Subject;File;Site\r\n\"late; lost\";007;raw\\P1_hip.cwa;waist"
	save(t, "manifest.csv", saved)
	if printed := wantStudy(t, "007:hip", "--update"); !strings.Contains(printed, "No new file") {
		t.Errorf("init printed\n%s", printed)
	}
	wantFile(t, "manifest.csv", saved)

	save(t, "raw/Zoë_thigh.cwa", "")
	wantStudy(t, "007:hip Zoë:thigh", "--update")
	wantFile(t, "manifest.csv", "\ufeff"+saved+"\r\n;Zoë;raw/Zoë_thigh.cwa;thigh\r\n")

	save(t, "raw/x_P1_hip_2.cwa", "")
	wantStudy(t, "007:hip Zoë:thigh P1:hip", "raw", "--update", "--pattern", "x_{id}_{site}_{visit}")
	wantFile(t, "manifest.csv",
		"\ufeffOur devices\r\nNote;Subject;File;Site;visit\r\n\"late; lost\";007;raw\\P1_hip.cwa;waist;\r\n"+
			";Zoë;raw/Zoë_thigh.cwa;thigh;\r\n;P1;raw/x_P1_hip_2.cwa;hip;2\r\n")
	wantFile(t, "study.yaml", edited)
}

func TestUpdateLeavesAWorkbookAlone(t *testing.T) {
	inFolderOf(t, "a.cwa", "b_hip.cwa")
	book := excelize.NewFile()
	for cell, row := range map[string][]string{"A1": {"path", "id", "site"}, "A2": {"a.cwa", "A", "hip"}} {
		if err := book.SetSheetRow("Sheet1", cell, &row); err != nil {
			t.Fatal(err)
		}
	}
	if err := book.SaveAs("m.xlsx"); err != nil {
		t.Fatal(err)
	}
	before := load(t, "m.xlsx")
	save(t, "study.yaml", "manifest: m.xlsx\n")
	if _, err := run(t, "--update"); err == nil || !strings.Contains(err.Error(), "manifest-new-rows.csv") {
		t.Errorf("got %v", err)
	}
	wantFile(t, "m.xlsx", before)
	wantFile(t, "manifest-new-rows.csv", "path,participant_id,site,timezone\nb_hip.cwa,b,hip,\n")
}

func TestForceKeepsWhatItReplaces(t *testing.T) {
	inFolderOf(t, "a_hip.cwa")
	wantStudy(t, "a:hip")
	for _, kept := range []string{"study.yaml.1.bak", "study.yaml.2.bak"} {
		save(t, "study.yaml", "# "+kept)
		printed := wantStudy(t, "a:hip", "--force")
		if !strings.Contains(printed, kept) || strings.Contains(printed, "manifest.csv.1") {
			t.Errorf("init printed\n%s", printed)
		}
	}
	wantFile(t, "study.yaml.1.bak", "# study.yaml.1.bak")
}

// saveDeviceFile writes a simulated GENEActiv file whose header has a code and says that the wrist is dominant.
func saveDeviceFile(t *testing.T, name, code string) {
	var content strings.Builder
	w, err := devicefile.New(&content, devicefile.Setup{
		Format:      devicefile.BIN,
		Start:       time.Date(2024, 5, 6, 10, 0, 0, 0, time.UTC),
		RateHz:      100,
		SubjectCode: code,
		Site:        schema.WristDominant,
	})
	if err == nil {
		err = w.Write(slices.Repeat([]schema.Vector{{0, 0, 1}}, 900), 20)
	}
	if err == nil {
		err = w.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
	save(t, name, content.String())
}

func TestASideInTheNameAgreesWithDominanceInTheHeader(t *testing.T) {
	const name = "012345_right wrist_045678_2024-05-06 10-00-00.bin"
	inFolderOf(t)
	saveDeviceFile(t, name, "012345")
	for _, args := range [][]string{{"--pattern", "{id}_{site}_*"}, {"--force"}} {
		if printed := wantStudy(t, "012345:wrist_dominant", args...); strings.Contains(printed, "header says") {
			t.Errorf("init printed\n%s", printed)
		}
		wantFile(t, "manifest.csv", "path,participant_id,site,timezone,side\n"+name+",012345,wrist_dominant,,right\n")
	}
}

func TestAHeaderThatDiffersFromTheNameIsShown(t *testing.T) {
	inFolderOf(t, "1000001_90001_0_0.cwa")
	saveDeviceFile(t, "P01.bin", "P10")
	printed := wantStudy(t, "1000001:wrist_dominant P10:wrist_dominant")
	if !strings.Contains(printed, "P01.bin: its header says participant P10, which is used, but its name says P01") {
		t.Errorf("init printed\n%s", printed)
	}
}
