//go:build cluster

package e2e

import (
	"os"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/graphx"
	pipepb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/pipeline_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/runnerlib"
	"google.golang.org/protobuf/proto"
)

const prismEndpoint = "localhost:8073"

func startPrism(t *testing.T) {
	startServer(t, prismProgram(t), "--serve_http=false")
	waitForPort(t, prismEndpoint)
}

func TestPortableEndpointWithCloudStorage(t *testing.T) {
	c := newCohort(t, 3, time.Hour)
	bucket := newCloud(t, c)
	startPrism(t)
	cmd := submitCommand(t, "--runner", "portable", "--endpoint", prismEndpoint, cloudInputs, "--out", cloudOutput)
	cmd.Env = append(cmd.Env, bucket.Env())
	ended := finish(t, 0, cmd)
	wantCounts(t, ended, cloudOutput, 3, 0, 0)
	mentions(t, ended.stderr, "3 done, 0 reused, 0 failed")
	sameTables(t, runStudy(t, 0, c.dir), bucket.download(), "path")
}

// Prism runs the very graph and worker that were staged for Dataflow, and starts the worker as its container would.
func TestPortableRunOfWhatDataflowWasSent(t *testing.T) {
	c := newCohort(t, 3, time.Hour)
	service := newDataflow(t, c, "RUNNING")
	finish(t, 0, service.launch("--detach"))
	job := service.submitted()
	pipeline := stagedPipeline(t, job)
	packaged := job.Environment.WorkerPools[0].Packages[0]
	worker := writeFile(t, t.TempDir(), "worker", string(staged(t, packaged.Location, packaged.Sha256)))
	must(t, os.Chmod(worker, 0o755))
	process, err := proto.Marshal(&pipepb.ProcessPayload{Command: viaBoot(t)})
	must(t, err)
	for _, environment := range pipeline.GetComponents().GetEnvironments() {
		environment.Urn = graphx.URNEnvProcess
		environment.Payload = process
	}

	startPrism(t)
	_, err = runnerlib.Execute(t.Context(), pipeline, prismEndpoint,
		&runnerlib.JobOptions{Name: job.Name, Worker: worker}, false)
	must(t, err)
	if !isFinished(t, cloudOutput) {
		t.Error("the output is not marked finished")
	}
	sameTables(t, runStudy(t, 0, c.dir), service.bucket.download(), "path")
}
