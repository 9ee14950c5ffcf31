//go:build linux

package e2e

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// exportsBomb returns a gzip file of ActiLife's header and one row, and then a thousand mebibytes of filling.
func exportsBomb(filling string) string {
	mebibyte := gzipped(strings.Repeat(filling, 1<<20/len(filling)))
	return gzipped(exportsActiLifeHeader+"0,0,1\n") + strings.Repeat(mebibyte, 1000)
}

func TestFilesPastALimitAreRefusedCheaply(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	rows := "2024-07-01 10:00:00.00,0,0,1\n2024-07-01 10:00:00.02,0,0.1,1\n2024-07-01 10:00:00.04,0,0,1\n" +
		"2024-07-01 10:00:00.06,0,0.1,1\n"
	epochs := "participant_id,site,time,enmo_mg\na,hip,2024-07-01 10:00:00,1\na,hip,2024-07-01 10:00:05,2\n"
	writeFile(t, dir, "bomb.csv.gz", exportsBomb("0,0,0\n"))
	writeFile(t, dir, "decades.csv", "time,x,y,z\n"+rows+strings.ReplaceAll(rows, "2024", "2064"))
	writeFile(t, dir, "decades-epochs.csv", epochs+"a,hip,2064-07-01 10:00:05,2\n")
	writeFile(t, dir, "endless.csv.gz", exportsBomb("0.5,"))
	out := filepath.Join(t.TempDir(), "out")
	// Either bomb, if it were held in memory, would pass this cap of 400 MiB.
	capped := exec.Command("sh",
		append([]string{"-c", `ulimit -d 409600 && exec "$@"`, "sh"}, command(t, "run", dir, "--out", out).Args...)...)
	capped.Env = environment("GOMAXPROCS=2")
	finish(t, 3, capped)
	reasons := openOutput(t, out).rows(
		"SELECT reason FROM recordings WHERE status = 'failed' ORDER BY parse_filename(path)")
	if len(reasons) != 4 {
		t.Fatalf("reasons = %q", reasons)
	}
	for i, words := range []string{
		"expand to more than", "may span 366 days", "may span 366 days", "a line is longer",
	} {
		mentions(t, reasons[i], words)
	}
}
