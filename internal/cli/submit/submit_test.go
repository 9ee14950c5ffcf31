package submit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/graphx"
	pipepb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/pipeline_v1"
	"google.golang.org/protobuf/proto"

	"github.com/actibeam/actibeam/internal/cli/submit/cluster"
	"github.com/actibeam/actibeam/pipelines"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
)

func graphBytes(t *testing.T, people int) int {
	t.Helper()
	plan := study.Plan{Settings: study.DefaultSettings()}
	plan.Settings.Recording.Calibration.Supplied = map[string]schema.Calibration{}
	for i := range people {
		id := fmt.Sprint(1000000 + i)
		plan.Inputs = append(plan.Inputs, schema.Input{Path: "gs://data/" + id + ".cwa", ParticipantID: id})
		plan.People = append(plan.People, schema.Person{ID: id})
		plan.Settings.Recording.Calibration.Supplied[id] = schema.Calibration{}
	}
	job := pipelines.Job{Plan: plan}
	job.Output.Dir = "gs://results/run"
	job.Output.Format = plan.Settings.Format
	pipeline, scope := beam.NewPipelineWithRoot()
	if err := pipelines.Build(scope, job); err != nil {
		t.Fatal(err)
	}
	edges, _, err := pipeline.Build()
	if err != nil {
		t.Fatal(err)
	}
	model, err := graphx.Marshal(edges, &graphx.Options{Environment: &pipepb.Environment{}})
	if err != nil {
		t.Fatal(err)
	}
	return proto.Size(model)
}

func TestGraphDoesNotGrowWithTheCohort(t *testing.T) {
	one := graphBytes(t, 1)
	biobank := graphBytes(t, 100_000)
	t.Logf("the graph has %d bytes", biobank)
	if biobank != one || biobank > 200_000 {
		t.Errorf("the graph has %d bytes for one person, and %d for 100,000", one, biobank)
	}
}

// silentCluster has stopped answering.
type silentCluster struct{ cluster.Cluster }

func (silentCluster) Status(context.Context) (cluster.Status, error) {
	return cluster.Status{}, errors.New("connection refused")
}

func TestFollowGivesUpOnASilentCluster(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		started := time.Now()
		err := follow(t.Context(), io.Discard, silentCluster{}, pipelines.Job{})
		waited := time.Since(started)
		if err == nil || !strings.Contains(err.Error(), "may still be running") || waited < silenceLimit {
			t.Errorf("after %v on the simulated clock, got %v", waited, err)
		}
	})
}
