package cluster

import (
	"debug/elf"
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// writeProgram writes the header of a Linux program.
func writeProgram(t *testing.T, path string, machine elf.Machine) {
	t.Helper()
	header := elf.Header64{Type: uint16(elf.ET_EXEC), Machine: uint16(machine), Version: uint32(elf.EV_CURRENT)}
	copy(header.Ident[:], elf.ELFMAG+"\x02\x01\x01") // 64 bits, little-endian, version 1
	content, err := binary.Append(nil, binary.LittleEndian, header)
	if err == nil {
		err = os.WriteFile(path, content, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestFindWorker(t *testing.T) {
	dir := t.TempDir()
	amd := filepath.Join(dir, "amd")
	arm := filepath.Join(dir, "arm")
	windows := filepath.Join(dir, "submit.exe")
	writeProgram(t, amd, elf.EM_X86_64)
	writeProgram(t, arm, elf.EM_AARCH64)
	if err := os.WriteFile(windows, []byte("MZ"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := findWorker(arm); err == nil || !strings.Contains(err.Error(), "--worker_binary") {
		t.Errorf("with no worker beside it, got %v", err)
	}
	carried := filepath.Join(dir, workerName)
	writeProgram(t, carried, elf.EM_X86_64)
	for self, want := range map[string]string{amd: amd, arm: carried, windows: carried} {
		if got, err := findWorker(self); got != want {
			t.Errorf("for %s got %q, %v; want %s", self, got, err, want)
		}
	}
}

// The accounts are shortened from those of Beam 2.77's job server for Flink.
func TestFailureKeepsTheCause(t *testing.T) {
	for account, want := range map[string]string{
		"java.lang.RuntimeException: Error received from SDK harness for instruction 3: " +
			"while executing Process for Plan[5-4]:\n" +
			"4: ParDo[main.work] Out:[2]\n\tcaused by:\nDoFn[UID:4, PID:e5, Name: main.work] failed:\n" +
			"the disk is full" +
			"\n\tat java.base/java.lang.Thread.run(Thread.java:840)": "the job failed: the disk is full",
		"java.io.IOException: error=2, No such file or directory": "the cluster cannot start a worker",
		"": "the job failed; the cluster's log",
	} {
		if got := failure(account).Error(); !strings.HasPrefix(got, want) || strings.Contains(got, "\n") {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
