//go:build linux

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
)

// standInForDx runs each job at once, in a new folder with copies of its inputs, and then
// copies what the job has left there to its destination. It shows nothing of the platform itself.
const standInForDx = `#!/usr/bin/env bash
set -euo pipefail
work=$(mktemp -d)
while (($#)); do
  case $1 in
    -iin=*) cp "$PROJECT_MOUNT${1#-iin=}" "$work" ;;
    -icmd=*) command=${1#-icmd=} ;;
    --destination) destination=$PROJECT_MOUNT$2 ;;
  esac
  shift
done
cd "$work"
bash -c "$command" >&2
rm runlocal job.sh
mkdir -p "$destination"
cp -r . "$destination"
echo job-1
`

func TestDNAnexusRecipeAgainstAStandIn(t *testing.T) {
	t.Parallel()
	project := t.TempDir()
	tools := t.TempDir()
	c := cohort{t, filepath.Join(project, "Bulk", "it's $(raw) data")}
	for person := range 3 {
		c.record(person, uint64(person), 20*time.Minute)
	}
	writeFile(t, c.dir, cohortFile(3), "not a recording")
	writeFile(t, project, "actibeam/job.sh", readFile(t, testkit.Root("deploy", "dnanexus", "job.sh")))
	writeFile(t, project, "actibeam/runlocal", "#!/bin/sh\nexec \"$RUNLOCAL\" \"$@\"\n")
	must(t, os.Chmod(writeFile(t, tools, "dx", standInForDx), 0o755))
	submit := func(status int, only string) outcome {
		cmd := exec.CommandContext(t.Context(), testkit.Root("deploy", "dnanexus", "submit.sh"), "2", "/my run", c.dir)
		cmd.Env = environment("PATH="+tools+":"+os.Getenv("PATH"), "PROJECT_MOUNT="+project, "TMPDIR="+t.TempDir(),
			"RUNLOCAL="+runlocalProgram(t), "ONLY="+only)
		return finish(t, status, cmd)
	}
	mentions(t, submit(1, "none").stderr, "no part has decoded")
	mentions(t, submit(1, "2").stderr, "part 1/2 is missing")
	mentions(t, submit(0, "1").stderr, "4 found, 0 done, 3 reused, 1 failed")
	sameTables(t, runStudy(t, 3, c.dir), filepath.Join(project, "my run", "results"))
}
