package initialise_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/cli/exit"
	"github.com/actibeam/actibeam/internal/cli/initialise"
	"github.com/actibeam/actibeam/pipelines/study"
)

func inFolderOf(t *testing.T, names ...string) {
	t.Chdir(t.TempDir())
	for _, name := range names {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, nil, 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func run(t *testing.T, args ...string) (string, error) {
	var out strings.Builder
	command := initialise.Command()
	command.SetArgs(append([]string{}, args...))
	command.SetOut(&out)
	command.SetErr(&out)
	err := command.ExecuteContext(t.Context())
	return out.String(), err
}

// wantStudy runs init, and compares the participants and sites of the study that it wrote.
func wantStudy(t *testing.T, want string, args ...string) (printed string) {
	t.Helper()
	printed, err := run(t, args...)
	if err != nil {
		t.Fatal(err)
	}
	settings, err := study.Load(t.Context(), "study.yaml", study.Overrides{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := study.Prepare(t.Context(), settings, nil, "")
	var got []string
	for _, input := range plan.Inputs {
		got = append(got, input.ParticipantID+":"+string(input.Site))
	}
	if strings.Join(got, " ") != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	return printed
}

func TestNamesStayText(t *testing.T) {
	inFolderOf(t, "007_left_wrist.cwa", "=1+1.cwa", "Zoë-hip.gt3x", "a'b, c_r.bin", "notes.md")
	wantStudy(t, "007:wrist_left =1+1: Zoë:hip a'b, c_r:")
	if manifest, err := os.ReadFile("manifest.csv"); err != nil ||
		!strings.Contains(string(manifest), "\n'=1+1.cwa,'=1+1,") {
		t.Errorf("a spreadsheet would find a formula in\n%s(error %v)", manifest, err)
	}
}

// Field fault 33: a rule that keeps only the device's part of a name shows its collisions.
func TestPatterns(t *testing.T) {
	inFolderOf(t, "raw/ndw/MOS2_p1.cwa", "raw/ndw/MOS2_p2.cwa", "raw/hip/odd.cwa")
	printed := wantStudy(t, "odd: MOS2: MOS2:", "raw", "--pattern", "{id}_*")
	for _, part := range []string{
		"collision", "MOS2_p1.cwa (MOS2), raw/ndw/MOS2_p2.cwa",
		"odd.cwa: it does not fit the pattern", "the file is empty",
	} {
		if !strings.Contains(printed, part) {
			t.Errorf("the output lacks %q:\n%s", part, printed)
		}
	}
	printed = wantStudy(t, "odd:thigh p1:wrist_nondominant p2:wrist_nondominant", "raw",
		"--pattern", "{site}/*_{id}.cwa", "--force", "--site", "thigh")
	if strings.Contains(printed, "collision") {
		t.Errorf("a collision is shown:\n%s", printed)
	}
}

func TestWrongUse(t *testing.T) {
	inFolderOf(t, "a.cwa", "edited/manifest.csv")
	for part, args := range map[string][]string{
		"--force":      {"--out", "edited"},
		"needs {id}":   {"--pattern", "{site}"},
		"{wave}":       {"--pattern", "{id}_{wave}"},
		"no such file": {"absent"},
	} {
		if _, err := run(t, args...); exit.Status(err) != exit.WrongInput || !strings.Contains(err.Error(), part) {
			t.Errorf("%q gave %v", args, err)
		}
	}
}
