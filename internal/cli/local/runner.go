package local

import (
	"context"
	"errors"
	"log/slog"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	beamlog "github.com/apache/beam/sdks/v2/go/pkg/beam/log"

	//nolint:staticcheck // Unlike Prism, it opens no port and costs nothing while idle.
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/actibeam/actibeam/pipelines"
)

// runner is a Beam runner that works within this process. It is a flag's value.
type runner string

const (
	directRunner runner = "direct"
	prismRunner  runner = "prism"
)

func (r *runner) String() string { return string(*r) }
func (r *runner) Type() string   { return "name" }

func (r *runner) Set(name string) error {
	if *r = runner(name); *r != directRunner && *r != prismRunner {
		return errors.New("use direct or prism; the submit program sends a study to a cluster")
	}
	return nil
}

// silence drops Beam's log, which describes the graph and means nothing to a researcher.
type silence struct{}

func (silence) Log(context.Context, beamlog.Severity, int, string) {}

func (r *runner) execute(ctx context.Context, job pipelines.Job) error {
	beam.Init()
	beamlog.SetLogger(silence{})
	slog.SetDefault(slog.New(slog.DiscardHandler))
	pipeline, scope := beam.NewPipelineWithRoot()
	if err := pipelines.Build(scope, job); err != nil {
		return err
	}
	execute := direct.Execute
	if *r == prismRunner {
		execute = prism.Execute
	}
	_, err := execute(ctx, pipeline)
	return err
}
