package e2e

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
)

// scratch holds the binary, and the outputs that several tests share.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "actibeam-e2e-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

// touchSources looks at each source file, which tells go test that a cached result depends on it.
var touchSources = sync.OnceValue(func() error {
	return filepath.WalkDir(testkit.Root(), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "out") {
			return fs.SkipDir
		}
		_, _ = os.Stat(path)
		return nil
	})
})

// builder returns a function that builds a program once, and gives its path.
func builder(name, pkg string) func(testing.TB) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	build := sync.OnceValues(func() (string, error) {
		path := filepath.Join(scratch, name)
		if log, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", path, pkg).CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w\n%s", err, log)
		}
		return path, touchSources()
	})
	return func(t testing.TB) string {
		t.Helper()
		path, err := build()
		must(t, err)
		return path
	}
}

var runlocalProgram = builder("runlocal", "../cmd/runlocal")

// environment keeps Google's clients on loopback, unless more overrides that.
func environment(more ...string) []string {
	return slices.Concat(os.Environ(), []string{"STORAGE_EMULATOR_HOST=127.0.0.1:1", "GCE_METADATA_HOST=127.0.0.1:1"},
		more)
}

// command returns runlocal, not yet started.
func command(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), runlocalProgram(t), args...)
	cmd.Env = environment()
	return cmd
}

// outcome is how a command ended.
type outcome struct {
	stdout, stderr string
	process        *os.ProcessState
}

// finish runs a command, and fails the test unless it ends with the given status.
func finish(t testing.TB, status int, cmd *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	if got := cmd.ProcessState.ExitCode(); got != status {
		t.Fatalf("%s ended with status %d, want %d\n%s%s",
			strings.Join(cmd.Args[1:], " "), got, status, &stdout, &stderr)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState}
}

// runlocal runs the program, and fails the test unless it ends with the given status.
func runlocal(t testing.TB, status int, args ...string) outcome {
	t.Helper()
	return finish(t, status, command(t, args...))
}

// runStudy does `runlocal run` into a new folder, which it returns.
func runStudy(t testing.TB, status int, args ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	runlocal(t, status, append([]string{"run", "--out", out}, args...)...)
	return out
}

// sharedOutput is a folder that is made once, for tests that only read it.
type sharedOutput struct {
	once sync.Once
	made bool
}

func (s *sharedOutput) get(t testing.TB, name string, args ...string) string {
	t.Helper()
	out := filepath.Join(scratch, name)
	s.once.Do(func() {
		runlocal(t, 0, append(args, "--out", out)...)
		s.made = true
	})
	if !s.made {
		t.Fatalf("the %s run failed in an earlier test", name)
	}
	return out
}

var demo, week sharedOutput

// demoOutput returns the demo's folder; its inputs are in the subfolder "simulated". Do not change it.
func demoOutput(t testing.TB) string {
	t.Helper()
	return demo.get(t, "demo", "demo")
}

// weekOutput returns the simulated week's folder, at the default settings. Do not change it.
func weekOutput(t testing.TB) string {
	t.Helper()
	return week.get(t, "week", "run", testkit.Week(t))
}

// mentions fails the test unless text has each of the phrases.
func mentions(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is missing from:\n%s", phrase, text)
		}
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
