//go:build linux && amd64

package e2e

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	pipepb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/pipeline_v1"
	"github.com/google/go-cmp/cmp"
	df "google.golang.org/api/dataflow/v1b3"
	"google.golang.org/protobuf/proto"

	"github.com/actibeam/actibeam/internal/storage"
)

// smallWorker spares the tests that run no worker the staging of a real one.
const smallWorker = "--worker_binary=/bin/sh"

// staged reads a file that a job names, and checks it against the job's hash of it.
func staged(t *testing.T, url, hash string) []byte {
	t.Helper()
	content, err := storage.ReadFile(t.Context(), url)
	must(t, err)
	if got := fmt.Sprintf("%x", sha256.Sum256(content)); got != hash {
		t.Errorf("%s has the hash %s, but the job says %s", url, got, hash)
	}
	return content
}

func stagedPipeline(t *testing.T, job *df.Job) *pipepb.Pipeline {
	t.Helper()
	var sdk struct {
		Options struct{ PipelineURL, PipelineProtoHash string }
	}
	must(t, json.Unmarshal(job.Environment.SdkPipelineOptions, &sdk))
	pipeline := &pipepb.Pipeline{}
	must(t, proto.Unmarshal(staged(t, sdk.Options.PipelineURL, sdk.Options.PipelineProtoHash), pipeline))
	return pipeline
}

func TestDataflowSubmission(t *testing.T) {
	service := newDataflow(t, newCohort(t, 3, time.Minute), "RUNNING")
	people := writeFile(t, t.TempDir(), "people.csv",
		"participant_id,age,sex,height_cm,weight_kg\nPrivate00001,50,f,165,68\n")
	ended := finish(t, 0, service.launch("--detach", "--participants", people, "--max-num-workers", "7",
		"--labels", `{"study":"demo"}`))
	mentions(t, ended.stdout, dataflowJobID)

	job := service.submitted()
	pool := job.Environment.WorkerPools[0]
	got := fmt.Sprintln(job.Type, job.Labels, job.Environment.ServiceAccountEmail, pool.IpConfiguration,
		pool.Subnetwork,
		pool.MachineType, pool.NumThreadsPerWorker, pool.DiskSizeGb, pool.AutoscalingSettings.MaxNumWorkers)
	if diff := cmp.Diff("JOB_TYPE_BATCH map[study:demo] actibeam-worker@study.iam.gserviceaccount.com "+
		"WORKER_IP_PRIVATE "+
		"regions/europe-west2/subnetworks/actibeam-europe-west2 n2-highcpu-8 8 50 7\n", got); diff != "" {
		t.Errorf("the workers' options (-want +got):\n%s", diff)
	}
	mentions(t, pool.SdkHarnessContainerImages[0].ContainerImage, "/beam_go_sdk:")
	if worker := pool.Packages[0]; string(staged(t, worker.Location, worker.Sha256)) != readFile(t, submitProgram(t)) {
		t.Error("the staged worker is not submit itself")
	}
	graph := stagedPipeline(t, job).String()
	mentions(t, graph, "actibeam.ReadPlan", "actibeam.ProcessRecordings", "actibeam.AnalyseParticipants",
		"actibeam.Finish", pool.Packages[0].Location)

	request, err := json.Marshal(job)
	must(t, err)
	for _, secret := range []string{
		"Private", "people.csv", "PRIVATE KEY", service.key, dataflowToken, submitProgram(t),
	} {
		if strings.Contains(string(request)+graph, secret) {
			t.Errorf("the job holds %q", secret)
		}
	}
	if isFinished(t, cloudOutput) {
		t.Error("the output of a running job is marked finished")
	}
	plan, err := storage.List(t.Context(), cloudOutput)
	must(t, err)
	mentions(t, finish(t, 2, service.launch(smallWorker)).stderr, "already writing", dataflowJobID)
	if after, _ := storage.List(t.Context(), cloudOutput); !cmp.Equal(plan, after) {
		t.Error("a second submission changed the running job's folder")
	}
}

func TestDataflowJobThatDoesNotSucceed(t *testing.T) {
	c := newCohort(t, 3, time.Minute)
	mentions(t, finish(t, 1, newDataflow(t, c, "PENDING", "", "RUNNING", "FAILED").launch(smallWorker)).stderr,
		"Job pending", "does not answer", "Job running: of 3 files, 2 done, 0 reused, 0 failed", "quota of CPUs",
		"resume")
	mentions(t, finish(t, 1, newDataflow(t, c, "CANCELLED").launch(smallWorker)).stderr, "was cancelled")
	// The output is believed, and not the service.
	mentions(t, finish(t, 1, newDataflow(t, c, "DONE").launch(smallWorker)).stderr, "not finished")
}

func TestDataflowInterruptCancelsTheJob(t *testing.T) {
	service := newDataflow(t, newCohort(t, 1, time.Minute), "RUNNING")
	mentions(t, interruptSubmit(t, service.launch(smallWorker)), "being cancelled", "resume")
	if state := service.submitted().RequestedState; state != "JOB_STATE_CANCELLED" {
		t.Errorf("the job was asked to be %q", state)
	}
}

func TestDataflowLeavesTheOutputAloneUnlessItSubmits(t *testing.T) {
	service := newDataflow(t, newCohort(t, 1, time.Minute), "RUNNING")
	mentions(t, finish(t, 0, service.launch("--dry-run")).stderr, "JOB_TYPE_BATCH")
	mentions(t, finish(t, 1, service.launch("--staging_location", "gs://absent/x")).stderr, "no such bucket")
	mentions(t, finish(t, 1, service.launch("--project", "another")).stderr, "404")
	files, err := storage.List(t.Context(), cloudOutput)
	if err != nil || len(files) > 0 || service.submitted() != nil {
		t.Errorf("the output holds %v (%v), and the job is %v", files, err, service.submitted())
	}
}
