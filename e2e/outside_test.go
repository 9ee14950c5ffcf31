//go:build cluster

package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/testkit"
)

// outsideModule makes a module that requires this one, with testdata/outside as its program.
func outsideModule(t *testing.T) (dir string) {
	dir = t.TempDir()
	const ours = "github.com/actibeam/actibeam"
	// It starts with our own requirements, so that nothing has to be looked up.
	required := strings.Replace(readFile(t, testkit.Root("go.mod")), "module "+ours, "module example.org/outside", 1)
	writeFile(t, dir, "go.mod",
		fmt.Sprintf("%s\nrequire %s v1.0.0\n\nreplace %[2]s => %q\n", required, ours, testkit.Root()))
	writeFile(t, dir, "go.sum", readFile(t, testkit.Root("go.sum")))
	writeFile(t, dir, "main.go", readFile(t, "testdata", "outside", "main.go"))
	return dir
}

func goIn(t *testing.T, dir string, args ...string) outcome {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir = dir
	cmd.Env = environment("GOPROXY=off", "GOWORK=off")
	return finish(t, 0, cmd)
}

// outside is the built program of the other module.
type outside string

func (o outside) run(t *testing.T, args ...string) (lines []string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), string(o), args...)
	cmd.Env = environment()
	return strings.Split(finish(t, 0, cmd).stdout, "\n")
}

// starting returns the lines that start with a word, sorted.
func starting(word string, lines []string) []string {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return !strings.HasPrefix(line, word+" ") })
	return slices.Sorted(slices.Values(lines))
}

func TestOutsideModule(t *testing.T) {
	needOwnNetwork(t)
	module := outsideModule(t)
	program := outside(filepath.Join(module, "outside"))
	goIn(t, module, "build", "-ldflags=-s -w", "-o", string(program), ".")
	for _, runner := range []string{"direct", "prism"} {
		t.Run("people come and go/"+runner, func(t *testing.T) { program.testPeopleComeAndGo(t, runner) })
		t.Run("a file grows/"+runner, func(t *testing.T) { program.testAFileGrows(t, runner) })
	}
	t.Run("billing", program.testBilling)
	t.Run("refusals", program.testRefusals)
}

// 15 people make 15 shards, and 16 make 8.
func (o outside) testPeopleComeAndGo(t *testing.T, runner string) {
	c := newCohort(t, 16, 10*time.Minute)
	out := t.TempDir()
	c.record(0, 0, 50*time.Hour)
	for _, people := range []int{15, 16, 3} {
		args := []string{"own", runner, out}
		for person := range people {
			args = append(args, filepath.Join(c.dir, cohortFile(person)))
		}
		lines := o.run(t, args...)
		db := newDatabase(t)
		for _, table := range []string{"summaries", "recordings"} {
			db.want("SELECT count(*) FROM "+tableIn(out, table), fmt.Sprint(people))
		}
		for table, value := range map[string]string{
			"summaries": "printf('%.4f', enmo_mg)",
			"days":      "date",
			"nights":    "epoch(onset)::BIGINT",
		} {
			want := db.rows(fmt.Sprintf("SELECT '%s clinic-of-' || participant_id || ' ' || %s FROM %s ORDER BY 1",
				table, value, tableIn(out, table)))
			if diff := cmp.Diff(want, starting(table, lines)); diff != "" || len(want) == 0 {
				t.Errorf("the PCollection of %s differs from its table of %d rows:\n%s", table, len(want), diff)
			}
		}
	}
}

func (o outside) testAFileGrows(t *testing.T, runner string) {
	dir := t.TempDir()
	out := t.TempDir()
	run := func(path string) []string { return starting("file", o.run(t, "own", runner, out, path)) }
	path := writeSamples(t, dir, 600)
	got := slices.Concat(run(path), run(path), run(writeSamples(t, dir, 1200)))
	if diff := cmp.Diff([]string{"file 007 done 600", "file 007 reused 600", "file 007 done 1200"}, got); diff != "" {
		t.Error(diff)
	}
	newDatabase(t).want("SELECT count(*) FROM "+tableIn(out, "epochs"), "24")
}

// writeSamples writes a simulated export at 10 Hz, and returns its path.
func writeSamples(t *testing.T, dir string, count int) string {
	var samples strings.Builder
	for i := range count {
		fmt.Fprintf(&samples, "2024-05-06 09:%02d:%06.3f,0.%03d000,0.000000,1.000000\n",
			i/600, float64(i%600)/10, i%600)
	}
	return writeFile(t, dir, "007.csv", samples.String())
}

func (o outside) testBilling(t *testing.T) {
	bucket := newCloud(t, newCohort(t, 1, 10*time.Minute))
	bucket.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if refuseUnpaid(w, r) {
			return
		}
		next.ServeHTTP(w, r)
	})
	for project, status := range map[string]int{"": 1, "payer": 0} {
		cmd := exec.CommandContext(t.Context(), string(o), "study", project, cloudOutput, cloudInputs)
		cmd.Env = environment(bucket.Env())
		finish(t, status, cmd)
	}
	openOutput(t, bucket.download()).want("SELECT status FROM recordings", "ok")
}

func (o outside) testRefusals(t *testing.T) {
	c := newCohort(t, 1, time.Minute)
	occupied := filepath.Dir(writeFile(t, t.TempDir(), "thesis.txt", "mine"))
	finished := runStudy(t, 0, c.dir)
	for out, input := range map[string]string{
		occupied:      c.dir,
		c.firstFile(): c.dir,
		finished:      filepath.Join(finished, "epochs"),
	} {
		if lines := o.run(t, "study", "", out, input); lines[0] != "refused" {
			t.Errorf("a run of %s into %s gave %q, want an error that matches ErrRefused", input, out, lines)
		}
	}
}

// Go records no version under go run, nor for a module that is replaced by a folder.
func TestOutsideModuleUnderGoRunRedoesEpochsOnceTheCodeChanges(t *testing.T) {
	module := outsideModule(t)
	out := t.TempDir()
	input := writeSamples(t, t.TempDir(), 600)
	meters := testkit.Root("transforms", "recording", "meters.go")
	corrected := writeFile(t, t.TempDir(), "meters.go", readFile(t, meters)+"\n// A correction.\n")
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {meters: corrected}})
	must(t, err)
	withCorrection := "-overlay=" + writeFile(t, t.TempDir(), "overlay.json", string(overlay))

	var got []string
	for _, flags := range [][]string{{}, {}, {withCorrection}} {
		ended := goIn(t, module, slices.Concat([]string{"run"}, flags, []string{".", "own", "direct", out, input})...)
		got = append(got, regexp.MustCompile(`file 007 (\w+)`).FindStringSubmatch(ended.stdout)[1])
	}
	if diff := cmp.Diff([]string{"done", "reused", "done"}, got); diff != "" {
		t.Error(diff)
	}
}
