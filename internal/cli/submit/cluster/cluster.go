// Package cluster sends a Beam pipeline to Dataflow or to a portable job server such as
// Flink's, follows the job, and starts its workers.
//
// Beam keeps its options in the standard library's flags, so a process submits one job.
package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
)

// The runners.
const (
	Dataflow = "dataflow"
	Flink    = "flink"
	Portable = "portable"
)

// Options are the choices that Beam's own flags lack.
type Options struct {
	Runner string
	// Detach leaves the job to finish by itself.
	Detach bool
	// RunnerOptions go to a portable runner, by their names in Beam's Python SDK.
	RunnerOptions map[string]string
}

// Cluster is a service that can run one job for us.
type Cluster interface {
	// Start submits the pipeline and returns the job's identifier, which is empty for a dry run.
	Start(ctx context.Context, pipeline *beam.Pipeline) (id string, err error)
	// Status asks how the job is doing.
	Status(ctx context.Context) (Status, error)
	// Counters returns the job's counters in one namespace. Flink has none until the job ends.
	Counters(ctx context.Context, namespace string) (map[string]int64, error)
	// Cancel asks for the job to be stopped.
	Cancel(ctx context.Context) error
	Close()
}

// Status is the state of a job.
type Status struct {
	// State is the runner's word for it, in lower case.
	State string
	Ended bool
	// Err says why a job that has ended did not succeed.
	Err error
}

// ErrBusy means that an earlier job is still running under the same name.
var ErrBusy = errors.New("a job is already writing to this output; wait for it, or cancel it")

// Check finds what is wrong with the options, Beam's included, and fills in their defaults.
// It uses no network.
func (o Options) Check() error {
	*jobopts.Async = true
	switch o.Runner {
	case Dataflow:
		return o.checkDataflow()
	case Flink, Portable:
		return o.checkPortable()
	}
	return fmt.Errorf("--runner must be dataflow, flink or portable, not %q; use runlocal to run on this machine",
		o.Runner)
}

// Connect reaches the cluster, for a job that will write to an output folder. Unless --job_name
// is given, the job is named after that folder, which keeps two jobs from sharing it.
func (o Options) Connect(ctx context.Context, outputDir string) (Cluster, error) {
	if *jobopts.JobName == "" {
		sum := sha256.Sum256([]byte(outputDir))
		*jobopts.JobName = fmt.Sprintf("actibeam-%x", sum[:6])
	}
	if o.Runner == Dataflow {
		return connectDataflow(ctx)
	}
	return connectPortable(ctx, o)
}
