//go:build linux && amd64

package e2e

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var submitProgram = builder("submit", "../cmd/submit")

// submitCommand returns submit, not yet started. It has no Go toolchain on its path, and runs outside the checkout.
func submitCommand(t *testing.T, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), submitProgram(t), args...)
	cmd.Dir = t.TempDir()
	cmd.Env = environment("PATH=")
	return cmd
}

// interruptSubmit sends Ctrl-C once submit has printed its job's id and any waits are over, and returns its stderr.
func interruptSubmit(t *testing.T, cmd *exec.Cmd, waits ...func()) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	if line, _ := bufio.NewReader(stdout).ReadString('\n'); strings.HasPrefix(line, "Job:") {
		for _, wait := range waits {
			wait()
		}
		must(t, cmd.Process.Signal(os.Interrupt))
	}
	_, _ = io.Copy(io.Discard, stdout)
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 1 {
		t.Fatalf("submit ended with %v, want status 1\n%s", err, &stderr)
	}
	return stderr.String()
}

func TestSubmitChecksBeforeSending(t *testing.T) {
	t.Parallel()
	c := newCohort(t, 1, time.Minute)
	out := filepath.Join(t.TempDir(), "out")
	const flink = "--runner flink --endpoint 127.0.0.1:1 "
	const dataflow = "--runner dataflow --project p --region r --staging_location gs://staging/x --dataflow_endpoint " +
		"http://127.0.0.1:1 "
	for flags, complaint := range map[string]string{
		"":                "--runner must be",
		"--runner direct": "use runlocal",
		"--runner flink":  "--endpoint HOST:PORT",
		flink + "--environment-type loopback --detach": "cannot detach",
		flink + "--environment_type container":         "must be PROCESS",
		flink + "--environment_config {":               "environment_config",
		flink + "--dry_run":                            "dataflow only",
		flink + "--epoch 0":                            "epoch",
		flink + "--participants absent.csv":            "absent.csv",
		flink + "--paralelism 2":                       "unknown flag",
		"--runner dataflow":                            "--project and --region",
		dataflow:                                       "cannot see " + c.firstFile(),
		dataflow + "--worker_binary " + c.firstFile():  "not a Linux program",
	} {
		mentions(t, finish(t, 2, submitCommand(t, append(strings.Fields(flags), c.dir, "--out", out)...)).stderr,
			complaint)
	}
	wantNoOutput(t, out)
}
