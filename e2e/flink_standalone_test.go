//go:build cluster

package e2e

import (
	"bytes"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/testkit"
)

// taskManagerMemory is what Flink's start-up script would work out from the total.
const taskManagerMemory = "task.heap.size=512m task.off-heap.size=0b managed.size=512m " +
	"network.min=400m network.max=400m framework.heap.size=128m framework.off-heap.size=128m " +
	"jvm-metaspace.size=256m jvm-overhead.min=192m jvm-overhead.max=192m"

// startFlink starts a process of Flink's distribution, with the image's settings but on this machine.
func startFlink(t *testing.T, class string, settings ...string) (kill func()) {
	lib := os.Getenv("FLINK_LIB")
	if lib == "" {
		t.Fatal("FLINK_LIB must name the lib folder of Flink's distribution: run .ci/cluster standalone")
	}
	args := []string{"@" + testkit.Root("deploy", "flink", "java.options"), "-Xmx1g", "-cp", filepath.Join(lib, "*"),
		"org.apache.flink.runtime." + class,
		"--configDir", testkit.Root("deploy", "flink", "cluster"),
		"-Djobmanager.rpc.address=localhost"}
	for _, setting := range settings {
		args = append(args, "-D"+setting)
	}
	return startServer(t, "java", args...)
}

// The job takes a slot on each task manager, each of which has another to spare.
func TestStandaloneOutlivesATaskManager(t *testing.T) {
	study := demoStudy(t)
	startFlink(t, "entrypoint.StandaloneSessionClusterEntrypoint", "taskmanager.load-balance.mode=SLOTS")
	settings := []string{"taskmanager.host=localhost", "taskmanager.rpc.port=0", "taskmanager.cpu.cores=2"}
	for size := range strings.FieldsSeq(taskManagerMemory) {
		settings = append(settings, "taskmanager.memory."+size)
	}
	startFlink(t, "taskexecutor.TaskManagerRunner", settings...)
	kill := startFlink(t, "taskexecutor.TaskManagerRunner", settings...)
	waitUntil(t, "both task managers have joined", func() bool {
		return strings.Contains(flinkOverview(), `"taskmanagers":2`)
	})
	startJobServer(t, "--flink-master", "localhost:8081")

	out := t.TempDir()
	var log bytes.Buffer
	job := toFlink(t, out, "--study", study)
	job.Stdout = &log
	job.Stderr = &log
	must(t, job.Start())
	waitUntil(t, "some recordings are done", func() bool {
		ready, err := output.Folder{Dir: out}.ReceiptKeys(t.Context())
		return err == nil && len(ready) >= 8
	})
	kill()
	if err := job.Wait(); err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}
	t.Log(&log)
	// Only a job that was restarted finds recordings to reuse in a new folder.
	_, run, err := output.OpenFinished(t.Context(), out)
	if err != nil || run.Counts.Reused < 8 || run.Counts.Done == 0 {
		t.Errorf("the counts are %+v (%v), want a restart in the middle", run.Counts, err)
	}
	mentions(t, flinkOverview(), `"taskmanagers":1`)
	sameTables(t, demoOutput(t), out)
	noUnfinishedFiles(t, out)

	abandoned := t.TempDir()
	interruptSubmit(t, toFlink(t, abandoned, "--study", study), func() {
		waitUntil(t, "the cluster runs the job", func() bool {
			return strings.Contains(flinkOverview(), `"jobs-running":1`)
		})
	})
	waitUntil(t, "the cluster has stopped", func() bool {
		return strings.Contains(flinkOverview(), `"jobs-running":0`)
	})
	if isFinished(t, abandoned) {
		t.Error("the interrupted job ran to its end")
	}
}

func flinkOverview() string {
	answer, err := http.Get("http://localhost:8081/overview")
	if err != nil {
		return ""
	}
	defer answer.Body.Close()
	body, _ := io.ReadAll(answer.Body)
	return string(body)
}
