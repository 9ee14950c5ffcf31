//go:build cluster

package e2e

import (
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
)

// slurmConfig describes one node that claims enough cores and memory for the scripts' own requests.
const slurmConfig = `ClusterName=test
SlurmctldHost=%[2]s(127.0.0.1)
SlurmUser=root
AuthInfo=socket=%[1]s/munge.socket
StateSaveLocation=%[1]s/state
SlurmdSpoolDir=%[1]s/spool
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node NodeHostname=%[2]s NodeAddr=127.0.0.1 CPUs=8 RealMemory=16000
PartitionName=all Nodes=node Default=YES
`

// slurm is a real Slurm of one node, with a folder from which jobs are submitted.
type slurm struct {
	t   *testing.T
	dir string
}

// startSlurm needs the real root user, since Slurm's daemons set their groups.
func startSlurm(t *testing.T) slurm {
	needOwnNetwork(t)
	// The C library gives Slurm no address to listen on while 127.0.0.1 is the only one.
	finish(t, 0, exec.Command("ip", "address", "replace", "127.0.0.2/8", "dev", "lo"))
	//nolint:usetesting // A socket's path must be shorter than the test's own folder.
	dir, err := os.MkdirTemp("", "slurm")
	must(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	host, err := os.Hostname()
	must(t, err)
	host, _, _ = strings.Cut(host, ".")
	t.Setenv("SLURM_CONF", writeFile(t, dir, "slurm.conf", fmt.Sprintf(slurmConfig, dir, host)))
	must(t, os.WriteFile(filepath.Join(dir, "munge.key"), []byte(rand.Text()+rand.Text()), 0o600))
	must(t, os.Chmod(dir, 0o755))
	startServer(t, "munged", "--foreground", "--socket", dir+"/munge.socket", "--key-file", dir+"/munge.key",
		"--pid-file", dir+"/munge.pid", "--seed-file", dir+"/munge.seed")
	waitUntil(t, "munge answers", func() bool {
		return exec.Command("munge", "-n", "--socket", dir+"/munge.socket").Run() == nil
	})
	startServer(t, "slurmctld", "-D")
	startServer(t, "slurmd", "-D", "-N", "node")
	waitUntil(t, "the node is idle", func() bool {
		state, _ := exec.Command("sinfo", "--noheader", "--format", "%t").Output()
		return strings.TrimSpace(string(state)) == "idle"
	})
	return slurm{t, t.TempDir()}
}

func (s slurm) run(env []string, program string, args ...string) string {
	s.t.Helper()
	cmd := exec.CommandContext(s.t.Context(), program, args...)
	cmd.Dir = s.dir
	cmd.Env = environment(env...)
	return finish(s.t, 0, cmd).stdout
}

// submit runs deploy/slurm/submit.sh, and returns the identifiers of the array and of the last job.
func (s slurm) submit(env []string, args ...string) (array, merge string) {
	s.t.Helper()
	printed := s.run(env, testkit.Root("deploy", "slurm", "submit.sh"), args...)
	ids := regexp.MustCompile(`job (\d+)`).FindAllStringSubmatch(printed, -1)
	return ids[0][1], ids[1][1]
}

// lastLog waits for every job to end, and returns the log of the last one.
func (s slurm) lastLog(merge string) string {
	s.t.Helper()
	waitUntil(s.t, "the queue is empty", func() bool { return s.run(nil, "squeue", "--noheader") == "" })
	return readFile(s.t, s.dir, "actibeam-merge-"+merge+".log")
}

func TestSlurmArrayWithAPartThatIsCancelledAndRepeated(t *testing.T) {
	s := startSlurm(t)
	c := newCohort(t, 7, time.Hour)
	writeFile(t, c.dir, cohortFile(6), "not a recording")
	const out = "it's $(my) results"
	arguments := []string{"3", c.dir, "--out", out, "--timezone", "Europe/London", "--copy-inputs", "--prune"}

	// The second part stalls, as on a node that has lost its mount, until it is cancelled.
	stalling := writeScript(t, fmt.Sprintf(`[ "$SLURM_ARRAY_TASK_ID" = 2 ] && touch stalled && exec sleep 600
exec %q "$@"`, runlocalProgram(t)))
	array, merge := s.submit([]string{"RUNLOCAL=" + stalling}, arguments...)
	waitUntil(t, "the second part has started", func() bool {
		_, err := os.Stat(filepath.Join(s.dir, "stalled"))
		return err == nil
	})
	s.run(nil, "scancel", array+"_2")
	mentions(t, s.lastLog(merge), "part 2/3 is missing", "2 files")
	if isFinished(t, filepath.Join(s.dir, out)) {
		t.Error("the folder is marked finished without one of its parts")
	}

	_, merge = s.submit([]string{
		"RUNLOCAL=" + runlocalProgram(t), "ONLY=2", "MERGE_OPTIONS=--cpus-per-task=2 --mem=1G",
	}, arguments...)
	mentions(t, s.lastLog(merge), "7 found, 0 done, 6 reused, 1 failed")
	sameTables(t, runStudy(t, 3, c.dir, "--timezone", "Europe/London"), filepath.Join(s.dir, out))
}
