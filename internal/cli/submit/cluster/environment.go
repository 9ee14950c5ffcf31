package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/graphx"
	pipepb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/pipeline_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/runnerlib"
)

func (o Options) checkPortable() error {
	switch {
	case *jobopts.Endpoint == "":
		return errors.New("name the job server with --endpoint HOST:PORT; " +
			"deploy/flink/job-server.sh starts Flink's at localhost:8099")
	case strings.Contains(*jobopts.Endpoint, "://"):
		return fmt.Errorf("--endpoint is HOST:PORT of Beam's job server, not a URL such as %s", *jobopts.Endpoint)
	case DryRun():
		return errors.New("--dry_run is for --runner dataflow only")
	case o.Detach && jobopts.IsLoopback():
		return errors.New("cannot detach from a job whose workers run in this process (--environment_type LOOPBACK)")
	}
	if *jobopts.EnvironmentType == "" {
		*jobopts.EnvironmentType = "PROCESS"
	}
	switch strings.ToUpper(*jobopts.EnvironmentType) {
	case "PROCESS", "DOCKER", "LOOPBACK":
	case "EXTERNAL":
		if *jobopts.EnvironmentConfig == "" {
			return errors.New("--environment_type EXTERNAL needs the worker pool's HOST:PORT as --environment_config")
		}
	default:
		return fmt.Errorf("--environment_type must be PROCESS, DOCKER, EXTERNAL or LOOPBACK, not %q",
			*jobopts.EnvironmentType)
	}
	if _, err := environment(context.Background()); err != nil || !stagesWorker() {
		return err
	}
	return chooseWorker()
}

// workersHaveSubmit reports whether workers run a copy of this program that is already on their machines.
func workersHaveSubmit() bool {
	return strings.EqualFold(*jobopts.EnvironmentType, "PROCESS") &&
		!strings.HasPrefix(strings.TrimSpace(*jobopts.EnvironmentConfig), "{")
}

func stagesWorker() bool { return !jobopts.IsLoopback() && !workersHaveSubmit() }

// environment says how the runner starts a worker.
func environment(ctx context.Context) (*pipepb.Environment, error) {
	config := jobopts.GetEnvironmentConfig
	if workersHaveSubmit() {
		command := *jobopts.EnvironmentConfig
		var err error
		if command == "" {
			if command, err = ownPath(); err != nil {
				return nil, err
			}
		}
		encoded, err := json.Marshal(map[string]string{"command": command})
		if err != nil {
			return nil, err
		}
		config = func(context.Context) string { return string(encoded) }
	}
	made, err := graphx.CreateEnvironment(ctx, jobopts.GetEnvironmentUrn(ctx), config)
	if err == nil && !stagesWorker() {
		made.Dependencies = nil
	}
	return made, err
}

// model is the pipeline as a portable runner takes it.
func model(ctx context.Context, pipeline *beam.Pipeline) (*pipepb.Pipeline, error) {
	edges, _, err := pipeline.Build()
	if err != nil {
		return nil, err
	}
	workers, err := environment(ctx)
	if err != nil {
		return nil, err
	}
	made, err := graphx.Marshal(edges,
		&graphx.Options{Environment: workers, PipelineResourceHints: jobopts.GetPipelineResourceHints()})
	if err != nil || !stagesWorker() {
		return made, err
	}
	return made, runnerlib.UpdateGoEnvironmentWorker(*jobopts.WorkerBinary, made)
}
