//go:build cluster

package e2e

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

var (
	prismProgram = builder("prism", "github.com/apache/beam/sdks/v2/go/cmd/prism")
	// bootProgram is the entry point of Beam's containers, which fetches the staged worker and starts it.
	bootProgram = builder("boot", "github.com/apache/beam/sdks/v2/go/container")
)

// needOwnNetwork stops a test that opens ports unless loopback is the only interface.
func needOwnNetwork(t *testing.T) {
	t.Helper()
	interfaces, err := net.Interfaces()
	must(t, err)
	for _, each := range interfaces {
		if each.Flags&net.FlagUp != 0 && each.Flags&net.FlagLoopback == 0 {
			t.Fatal("this test needs a network namespace of its own: run .ci/cluster")
		}
	}
}

// startServer starts a program, and returns a function that kills it and its children,
// as the end of the test does. Beam's servers listen on every interface, so there must be only loopback.
func startServer(t *testing.T, program string, args ...string) (kill func()) {
	t.Helper()
	needOwnNetwork(t)
	cmd := exec.Command(program, args...)
	cmd.Dir = t.TempDir()
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Env = environment("TMPDIR="+cmd.Dir,
		"JAVA_TOOL_OPTIONS=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djava.io.tmpdir="+cmd.Dir)
	if emulator := os.Getenv("STORAGE_EMULATOR_HOST"); emulator != "" {
		cmd.Env = append(cmd.Env, "STORAGE_EMULATOR_HOST="+emulator)
	}
	log, err := os.Create(filepath.Join(cmd.Dir, "log"))
	must(t, err)
	cmd.Stdout = log
	cmd.Stderr = log
	must(t, cmd.Start())
	kill = func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	t.Cleanup(func() {
		kill()
		_ = cmd.Wait()
		log.Close()
		if text := readFile(t, log.Name()); t.Failed() {
			t.Logf("the log of %s ends:\n%s", program, text[max(0, len(text)-6000):])
		}
	})
	return kill
}

func waitUntil(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(15 * time.Minute); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func waitForPort(t *testing.T, address string) {
	t.Helper()
	waitUntil(t, address+" answers", func() bool {
		connection, err := net.Dial("tcp", address)
		return err == nil && connection.Close() == nil
	})
}

func writeScript(t *testing.T, body string) string {
	path := writeFile(t, t.TempDir(), "script", "#!/bin/sh\n"+body+"\n")
	must(t, os.Chmod(path, 0o755))
	return path
}

// hiding returns a worker's command for which a folder is empty, as on a machine that has not mounted it.
func hiding(t *testing.T, dir string) string {
	return writeScript(t, fmt.Sprintf(`exec unshare --mount sh -c 'mount -t tmpfs empty "$0" && exec "$@"' %q %q "$@"`,
		dir, submitProgram(t)))
}

// viaBoot returns a worker's command that starts it as a container does. Prism puts quotes round the id.
func viaBoot(t *testing.T) string {
	return writeScript(t, fmt.Sprintf(
		`id=$(echo "$1" | tr -d "'"); shift; exec %q "$id" "$@" --semi_persist_dir="$(mktemp -d)"`, bootProgram(t)))
}
