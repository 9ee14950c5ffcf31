//go:build cluster

package e2e

import (
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
)

const flinkEndpoint = "localhost:8099"

func startJobServer(t *testing.T, args ...string) {
	startServer(t, testkit.Root("deploy", "flink", "job-server.sh"), args...)
	waitForPort(t, flinkEndpoint)
}

func toFlink(t *testing.T, out string, args ...string) *exec.Cmd {
	return submitCommand(t, append([]string{
		"--runner", "flink", "--endpoint", flinkEndpoint, "--parallelism", "2", "--out", out,
	}, args...)...)
}

func demoStudy(t *testing.T) string { return filepath.Join(demoOutput(t), "simulated", "study.yaml") }

func TestFlink(t *testing.T) {
	startJobServer(t)
	c := newCohort(t, 3, time.Hour)

	// The embedded Flink's network memory is what the manual's rule gives for 16 slots, so this holds the rule too.
	t.Run("the demo on 16 slots gives the direct runner's tables", func(t *testing.T) {
		out := t.TempDir()
		ended := finish(t, 0, toFlink(t, out, "--study", demoStudy(t), "--parallelism", "16"))
		files := len(openOutput(t, demoOutput(t)).rows("SELECT DISTINCT path FROM recordings"))
		wantCounts(t, ended, out, files, 0, 0)
		mentions(t, ended.stdout, "Job: ")
		mentions(t, ended.stderr, "have their epochs", "Job done: of ", " done, 0 reused, 0 failed")
		sameTables(t, demoOutput(t), out)
	})
	t.Run("a detached job finishes by itself, on a staged worker", func(t *testing.T) {
		out := t.TempDir()
		finish(t, 0, toFlink(t, out, c.dir, "--detach", "--environment_config", `{"command": "`+viaBoot(t)+`"}`))
		mentions(t, finish(t, 2, toFlink(t, out, c.dir)).stderr, "already writing")
		waitUntil(t, "the job has finished", func() bool { return isFinished(t, out) })
		c.matchesFreshRun(0, out)
	})
	t.Run("a local run is resumed, and a bad file fails alone", func(t *testing.T) {
		c := newCohort(t, 2, time.Hour)
		out := t.TempDir()
		c.run(0, out)
		c.record(2, 2, time.Hour)
		writeFile(t, c.dir, cohortFile(3), "not a recording")
		wantCounts(t, finish(t, 3, toFlink(t, out, c.dir, "--environment_type", "LOOPBACK")), out, 1, 2, 1)
		c.matchesFreshRun(3, out)
	})
	t.Run("workers that cannot see the paths say so", func(t *testing.T) {
		out := t.TempDir()
		for _, unmounted := range []string{out, c.dir} {
			ended := finish(t, 1, toFlink(t, out, c.dir, "--environment_config", hiding(t, unmounted)))
			mentions(t, ended.stderr, "the job failed: this worker cannot see "+unmounted)
		}
	})
	t.Run("workers that lack the program say so", func(t *testing.T) {
		ended := finish(t, 1, toFlink(t, t.TempDir(), c.dir, "--environment_config", "/absent/submit"))
		mentions(t, ended.stderr, "cannot start a worker")
	})
	t.Run("an option reaches the runner", func(t *testing.T) {
		mentions(t, finish(t, 1, toFlink(t, t.TempDir(), c.dir,
			"--runner-option", "execution_mode_for_batch=SIDEWAYS")).stderr, "SIDEWAYS")
	})
	t.Run("an interrupt cancels the job", func(t *testing.T) {
		mentions(t, interruptSubmit(t, toFlink(t, t.TempDir(), c.dir)), "being cancelled", "resume")
	})
}

func TestFlinkAbsentLeavesTheOutputAlone(t *testing.T) {
	c := newCohort(t, 1, time.Minute)
	out := t.TempDir()
	c.run(0, out)
	mentions(t, finish(t, 1, toFlink(t, out, c.dir)).stderr, "no Beam job server answers")
	if !isFinished(t, out) {
		t.Error("the finished output was cleared")
	}
}
