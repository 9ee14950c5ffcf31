//go:build unix

package e2e

import (
	"bytes"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
)

func TestFaultKillAtRandomMoments(t *testing.T) {
	c := newCohort(t, 6, 2*time.Hour)
	temporary := t.TempDir()
	unbroken := t.TempDir()
	runlocalProgram(t) // The build must not be timed.
	started := time.Now()
	c.run(0, unbroken)
	length := time.Since(started)

	out := t.TempDir()
	killed := 0
	kill := func(after time.Duration, flags ...string) {
		t.Logf("killing the run with flags %q after %v of about %v", flags, after, length)
		cmd := command(t, append([]string{"run", c.dir, "--out", out}, flags...)...)
		cmd.Env = append(cmd.Env, "TMPDIR="+temporary)
		must(t, cmd.Start())
		timer := time.AfterFunc(after, func() { _ = cmd.Process.Kill() })
		if cmd.Wait() != nil && timer.Stop() {
			t.Fatalf("the run ended by itself, with %v", cmd.ProcessState)
		}
		timer.Stop()
		if !cmd.ProcessState.Success() {
			killed++
		}
		// A folder that says finished has the whole tables of one run or the other.
		if isFinished(t, out) {
			openOutput(t, out).want(
				`SELECT (SELECT count(*) FROM epochs) = sum(epochs), count(DISTINCT epoch_s), count(*)
				FROM recordings`, "true|1|6")
		}
	}
	for round := 0; round < 4 || killed < 4 && round < 40; round++ {
		// A killed run with other settings leaves the most that could be taken for our own.
		kill(rand.N(length), "--epoch", "10")
		kill(rand.N(length))
		mentions(t, c.run(0, out).stdout, "6 found", "0 failed")
		sameTables(t, unbroken, out)
		noUnfinishedFiles(t, out)
	}
	if killed < 4 {
		t.Errorf("only %d kills met a run at work", killed)
	}
	if left := filesIn(t, temporary); len(left) > 0 {
		t.Errorf("temporary files are left: %v", left)
	}
}

// heldRun is a run that has finished one recording, and waits in the download of the second.
type heldRun struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
	release        func()
}

func holdRun(t *testing.T, bucket cloud, out string, flags ...string) *heldRun {
	reached := make(chan struct{})
	released := make(chan struct{})
	var downloads atomic.Int64
	bucket.Intercept(func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if isInputDownload(r) && downloads.Add(1) == 2 {
			close(reached)
			<-released
		}
		next.ServeHTTP(w, r)
	})
	run := &heldRun{
		Cmd:     bucket.run(out, append(flags, "--workers", "1")...),
		release: sync.OnceFunc(func() { close(released) }),
	}
	run.Stdout = &run.stdout
	run.Stderr = &run.stderr
	t.Cleanup(run.release)
	must(t, run.Start())
	select {
	case <-reached:
	case <-time.After(2 * time.Minute):
		t.Fatal("the run did not reach its second download")
	}
	return run
}

func (r *heldRun) wait(t *testing.T, status int) outcome {
	t.Helper()
	if err := r.Wait(); r.ProcessState.ExitCode() != status {
		t.Fatalf("the run ended with %v, want status %d\n%s", err, status, &r.stderr)
	}
	return outcome{stdout: r.stdout.String(), stderr: r.stderr.String(), process: r.ProcessState}
}

func TestFaultInterrupt(t *testing.T) {
	c := newCohort(t, 3, time.Hour)
	out := t.TempDir()
	bucket := newCloud(t, c)
	run := holdRun(t, bucket, out)
	must(t, run.Process.Signal(os.Interrupt))
	// The download is never answered, so the run can end only by giving it up.
	mentions(t, run.wait(t, 1).stderr, "interrupted", "run the same command again to resume")
	if isFinished(t, out) {
		t.Error("the interrupted run is marked finished")
	}
	mentions(t, runlocal(t, 2, "report", out).stderr, "not finished")
	noUnfinishedFiles(t, out)
	wantCounts(t, finish(t, 0, bucket.run(out)), out, 2, 1, 0)
	sameTables(t, runStudy(t, 0, c.dir), out, "path")
}

func TestFaultSecondRunIsKeptOut(t *testing.T) {
	c := newCohort(t, 2, time.Hour)
	out := t.TempDir()
	first := holdRun(t, newCloud(t, c), out)
	mentions(t, c.run(2, out).stderr, "another run is writing")
	first.release()
	wantCounts(t, first.wait(t, 0), out, 2, 0, 0)
}

func TestFaultInputVanishes(t *testing.T) {
	c := newCohort(t, 3, time.Hour)
	out := t.TempDir()
	bucket := newCloud(t, c)
	run := holdRun(t, bucket, out)
	// The first has been read, the second goes during its download, and the third before it is opened.
	for person := range 3 {
		must(t, bucket.Fake().Backend().DeleteObject("data", "raw/"+cohortFile(person)))
	}
	run.release()
	wantCounts(t, run.wait(t, 3), out, 1, 0, 2)
	openOutput(t, out).want("SELECT status, count(*), bool_and(reason LIKE '%does not exist%') FROM recordings "+
		"GROUP BY 1 ORDER BY 1",
		"failed|2|true", "ok|1|NULL")
}

// onSmallDisk runs a command with a real, small disk at dir, and afterwards copies what is on it to kept.
func onSmallDisk(t *testing.T, cmd *exec.Cmd, size, dir, kept string) *exec.Cmd {
	const script = `size=$1 dir=$2 kept=$3; shift 3
mount -t tmpfs -o "size=$size" small "$dir" || exit 99
"$@"; status=$?
cp -a "$dir/." "$kept" && exit $status`
	wrap := func(args ...string) *exec.Cmd {
		return exec.CommandContext(t.Context(), "unshare",
			append([]string{"--map-root-user", "--mount", "sh", "-c", script, "sh", size, dir, kept}, args...)...)
	}
	if err := wrap("true").Run(); err != nil {
		testkit.Skip(t, "it needs Linux's unshare, to mount a small disk")
	}
	wrapped := wrap(cmd.Args...)
	wrapped.Env = cmd.Env
	return wrapped
}

func TestFaultFullDisk(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 4, time.Hour)
	unbroken := runStudy(t, 0, c.dir)
	// The disk fills in the plan, among the epochs, and among the later tables.
	for _, size := range []string{"8k", "64k", "300k"} {
		disk := t.TempDir()
		out := t.TempDir()
		ended := finish(t, 1, onSmallDisk(t, command(t, "run", c.dir, "--out", disk), size, disk, out))
		mentions(t, ended.stderr, "the disk is full", "resume")
		if isFinished(t, out) {
			t.Errorf("the run on %s is marked finished", size)
		}
		noUnfinishedFiles(t, out)
		mentions(t, c.run(0, out).stdout, "4 found", "0 failed")
		sameTables(t, unbroken, out)
	}
}

// The epochs of a long recording wait on the temporary disk. A download waits in memory, and needs none.
func TestFaultFullTemporaryDisk(t *testing.T) {
	withSmallTemporaryDisk := func(status int, cmd *exec.Cmd) outcome {
		disk := t.TempDir()
		cmd.Env = append(cmd.Env, "TMPDIR="+disk)
		return finish(t, status, onSmallDisk(t, cmd, "16k", disk, t.TempDir()))
	}
	withSmallTemporaryDisk(0, newCloud(t, newCohort(t, 1, time.Hour)).run(filepath.Join(t.TempDir(), "out")))

	out := filepath.Join(t.TempDir(), "out")
	ended := withSmallTemporaryDisk(1, command(t, "run", newCohort(t, 1, 6*time.Hour).dir, "--out", out))
	mentions(t, ended.stderr, "TMPDIR", "resume")
	if isFinished(t, out) {
		t.Error("the run is marked finished")
	}
}
