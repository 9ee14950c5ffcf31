package cluster

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/container/tools"
	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/harness"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"

	"github.com/actibeam/actibeam/internal/spool"
)

// Init starts Beam, and must come before any other parsing of the arguments. If a cluster
// started this process as a worker, Init does that work, and the process should then end.
//
// There are two ways to be started. Beam's boot program, in its containers, passes --worker.
// A runner's PROCESS environment passes --provision_endpoint, and expects the command to be
// that boot program; standing in for it spares a cluster both Docker and a second program.
func Init(ctx context.Context, args []string) (wasWorker bool, err error) {
	if hasFlag(args, "worker") && hasFlag(args, "control_endpoint") {
		if err := flag.CommandLine.Parse(args); err != nil {
			return true, err
		}
		spool.PreferMemory()
	}
	beam.Init() // with --worker this does not return
	if !hasFlag(args, "provision_endpoint") {
		return false, nil
	}
	spool.PreferMemory()
	flags := flag.NewFlagSet("worker", flag.ContinueOnError)
	id := flags.String("id", "", "")
	endpoint := flags.String("provision_endpoint", "", "")
	for _, unused := range []string{"logging_endpoint", "artifact_endpoint", "control_endpoint", "semi_persist_dir"} {
		flags.String(unused, "", "")
	}
	if err := flags.Parse(args); err != nil {
		return true, err
	}
	return true, work(grpcx.WriteWorkerID(ctx, strings.Trim(*id, "'")), *endpoint) // Prism quotes the id
}

func hasFlag(args []string, name string) bool {
	return slices.ContainsFunc(args, func(arg string) bool {
		given, _, _ := strings.Cut(arg, "=")
		return given == "--"+name || given == "-"+name
	})
}

// work asks the runner for its addresses and the job's options, and serves it until it hangs up.
func work(ctx context.Context, provisionEndpoint string) error {
	info, err := tools.ProvisionInfo(ctx, provisionEndpoint)
	if err != nil {
		return fmt.Errorf("the worker cannot reach its runner: %w", err)
	}
	encoded, err := tools.ProtoToJSON(info.GetPipelineOptions())
	if err != nil {
		return err
	}
	// A runner may change the types of the options that are not Go's own.
	var options struct {
		Go runtime.RawOptions `json:"beam:option:go_options:v1"`
	}
	if err := json.Unmarshal([]byte(encoded), &options); err != nil {
		return fmt.Errorf("the worker cannot read the job's options: %w", err)
	}
	runtime.GlobalOptions.Import(options.Go)
	logging := info.GetLoggingEndpoint().GetUrl()
	control := info.GetControlEndpoint().GetUrl()
	return harness.MainWithOptions(ctx, logging, control, harness.Options{
		StatusEndpoint:     info.GetStatusEndpoint().GetUrl(),
		RunnerCapabilities: info.GetRunnerCapabilities(),
	})
}
