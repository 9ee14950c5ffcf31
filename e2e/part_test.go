package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestPartsAtOnceGiveASingleRunsTables(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 5, 20*time.Minute)
	out := filepath.Join(t.TempDir(), "out")
	const parts = 7 // Two have nothing to do.
	var running []*exec.Cmd
	for i := range parts {
		cmd := command(t, "run", c.dir, "--out", out, "--part", fmt.Sprintf("%d/%d", i+1, parts), "--copy-inputs")
		cmd.Stderr = t.Output()
		must(t, cmd.Start())
		running = append(running, cmd)
	}
	for _, cmd := range running {
		must(t, cmd.Wait())
	}
	if isFinished(t, out) {
		t.Error("the parts alone marked the folder finished")
	}
	merged := c.run(0, out)
	wantCounts(t, merged, out, 0, 5, 0)
	if strings.Contains(merged.stderr, "not decoded") {
		t.Errorf("no part is missing, but the run says:\n%s", merged.stderr)
	}
	c.matchesFreshRun(0, out)
}

func TestPartsInSeparateFoldersAreCopiedTogether(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 5, 20*time.Minute)
	out := t.TempDir()
	writeFile(t, c.dir, cohortFile(4), "not a recording")
	copyPart := func(status int, part string) {
		folder := runStudy(t, status, c.dir, "--part", part)
		for name := range filesIn(t, folder) {
			writeFile(t, out, name, readFile(t, folder, name))
		}
	}
	copyPart(3, "2/3")
	mentions(t, c.run(2, out, "--trust-receipts").stderr, "parts 1/3, 3/3 are missing", "3 files")
	copyPart(0, "1/3")
	mentions(t, c.run(2, out, "--trust-receipts", "--epoch", "10").stderr, "part 3/3 is missing", "4 files",
		"other settings")
	mentions(t, c.run(3, out, "--dry-run").stderr, "part 3/3 is missing")

	merged := c.run(3, out)
	mentions(t, merged.stderr, "part 3/3 is missing", "This run will decode them")
	wantCounts(t, merged, out, 1, 3, 1)
	c.matchesFreshRun(3, out)
}

func TestPartsReceiptsCanBeTrustedWithoutOpeningTheFiles(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 2, 20*time.Minute)
	out := t.TempDir()
	single := runStudy(t, 0, c.dir)
	c.run(0, out, "--part", "1/1")
	// With its size and time kept, a blanked file can pass only if it is not read.
	for name, info := range filesIn(t, c.dir) {
		path := writeFile(t, c.dir, name, strings.Repeat("\x00", int(info.Size())))
		must(t, os.Chtimes(path, info.ModTime(), info.ModTime()))
	}
	wantCounts(t, c.run(0, out, "--trust-receipts"), out, 0, 2, 0)
	sameTables(t, single, out)
	wantCounts(t, c.run(3, out), out, 0, 0, 2)
}

func TestPartsLeaveAFinishedOutputAsItIs(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 2, 20*time.Minute)
	out := t.TempDir()
	c.run(0, out)
	single := runStudy(t, 0, c.dir)
	c.record(2, 2, 20*time.Minute)
	for _, part := range []string{"1/2", "2/2"} {
		c.run(0, out, "--part", part, "--epoch", "10")
	}
	if sameTables(t, single, out); !isFinished(t, out) {
		t.Error("the earlier run is no longer marked finished")
	}
	wantCounts(t, c.run(0, out, "--epoch", "10"), out, 0, 3, 0)
	c.matchesFreshRun(0, out, "--epoch", "10")
}

func TestPartThatCannotBe(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 1, time.Minute)
	out := filepath.Join(t.TempDir(), "out")
	for flags, complaint := range map[string]string{
		"--part 0/3":                "counted from 1",
		"--part 4/3":                "counted from 1 to 3",
		"--part 3":                  "write I/N",
		"--part /3":                 "write I/N",
		"--part 1/0":                "write I/N",
		"--part 1/2 --prune":        "deletes nothing",
		"--part 1/2 --runner prism": "uses no runner",
	} {
		mentions(t, c.run(2, out, strings.Fields(flags)...).stderr, complaint)
	}
	wantNoOutput(t, out)
}
