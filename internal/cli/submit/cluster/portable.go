package cluster

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/runtime/metricsx"
	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	pipepb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/pipeline_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/extworker"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/universal/runnerlib"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/types/known/structpb"
)

// portable is a job server. Beam's own client for one is not used whole, since it gives no
// identifier for a detached job, takes a cancelled job for a success and passes no runner options.
type portable struct {
	jobs       jobpb.JobServiceClient
	connection *grpc.ClientConn
	options    map[string]string
	loopback   *extworker.Loopback
	model      *pipepb.Pipeline
	id         string
}

func connectPortable(ctx context.Context, o Options) (Cluster, error) {
	connection, err := grpcx.Dial(ctx, *jobopts.Endpoint, 10*time.Second)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("no Beam job server answers at %s", *jobopts.Endpoint), ctx.Err())
	}
	p := &portable{jobs: jobpb.NewJobServiceClient(connection), connection: connection, options: map[string]string{}}
	p.options["job_name"] = *jobopts.JobName // else Java's servers make up their own
	maps.Copy(p.options, o.RunnerOptions)
	// A server need not list its jobs, so an error here is passed over.
	listed, _ := p.jobs.GetJobs(ctx, &jobpb.GetJobsRequest{})
	for _, job := range listed.GetJobInfo() {
		if job.GetJobName() == *jobopts.JobName && !hasEnded(job.GetState()) &&
			job.GetState() != jobpb.JobState_STOPPED {
			p.Close()
			return nil, fmt.Errorf("%w: %s", ErrBusy, job.GetJobId())
		}
	}
	return p, nil
}

func (p *portable) Start(ctx context.Context, pipeline *beam.Pipeline) (id string, err error) {
	if jobopts.IsLoopback() {
		if p.loopback, err = extworker.StartLoopback(ctx, 0); err != nil {
			return "", err
		}
		*jobopts.EnvironmentConfig = p.loopback.EnvironmentConfig(ctx)
	}
	if p.model, err = model(ctx, pipeline); err != nil {
		return "", err
	}
	options := &runnerlib.JobOptions{
		Name:         *jobopts.JobName,
		Experiments:  jobopts.GetExperiments(),
		RetainDocker: *jobopts.RetainDockerContainers,
		Parallelism:  *jobopts.Parallelism,
	}
	client := withOptions{p.jobs, p.options}
	preparation, artifactEndpoint, stagingToken, err := runnerlib.Prepare(ctx, client, p.model, options)
	if err != nil {
		return "", err
	}
	token, err := runnerlib.Stage(ctx, preparation, artifactEndpoint, *jobopts.WorkerBinary, stagingToken)
	if err != nil {
		return "", fmt.Errorf("cannot send files to the job server's second port, %s: %w", artifactEndpoint, err)
	}
	p.id, err = runnerlib.Submit(ctx, p.jobs, preparation, token)
	return p.id, err
}

// withOptions adds the runner's options to the request that Beam makes.
type withOptions struct {
	jobpb.JobServiceClient
	options map[string]string
}

func (w withOptions) Prepare(
	ctx context.Context, request *jobpb.PrepareJobRequest, opts ...grpc.CallOption,
) (*jobpb.PrepareJobResponse, error) {
	for name, value := range w.options {
		request.PipelineOptions.Fields["beam:option:"+name+":v1"] = structpb.NewStringValue(value)
	}
	return w.JobServiceClient.Prepare(ctx, request, opts...)
}

func hasEnded(state jobpb.JobState_Enum) bool {
	switch state {
	case jobpb.JobState_DONE, jobpb.JobState_FAILED, jobpb.JobState_CANCELLED,
		jobpb.JobState_DRAINED, jobpb.JobState_UPDATED:
		return true
	}
	return false
}

func (p *portable) Status(ctx context.Context) (Status, error) {
	event, err := p.jobs.GetState(ctx, &jobpb.GetJobStateRequest{JobId: p.id})
	if err != nil {
		return Status{}, err
	}
	state := event.GetState()
	status := Status{State: strings.ToLower(state.String()), Ended: hasEnded(state)}
	switch {
	case state == jobpb.JobState_FAILED:
		status.Err = failure(p.lastError(ctx))
	case state == jobpb.JobState_STOPPED: // Beam's name for a job that has not begun
		status.State = "queued"
	case status.Ended && state != jobpb.JobState_DONE:
		status.Err = fmt.Errorf("the job was %s", status.State)
	}
	return status, nil
}

// lastError reads the job's messages, which a server repeats from the start and then ends.
func (p *portable) lastError(ctx context.Context) (text string) {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	stream, err := p.jobs.GetMessageStream(ctx, &jobpb.JobMessagesRequest{JobId: p.id})
	for err == nil {
		var response *jobpb.JobMessagesResponse
		response, err = stream.Recv()
		if message := response.GetMessageResponse(); message.GetImportance() == jobpb.JobMessage_JOB_MESSAGE_ERROR {
			text = message.GetMessageText()
		}
	}
	return text
}

func (p *portable) Counters(ctx context.Context, namespace string) (map[string]int64, error) {
	response, err := p.jobs.GetJobMetrics(ctx, &jobpb.GetJobMetricsRequest{JobId: p.id})
	if err != nil {
		return nil, err
	}
	counters := map[string]int64{}
	results := metricsx.FromMonitoringInfos(p.model, response.GetMetrics().GetAttempted(),
		response.GetMetrics().GetCommitted())
	for _, counter := range results.AllMetrics().Counters() {
		if counter.Key.Namespace == namespace {
			counters[counter.Key.Name] += counter.Result()
		}
	}
	return counters, nil
}

func (p *portable) Cancel(ctx context.Context) error {
	_, err := p.jobs.Cancel(ctx, &jobpb.CancelJobRequest{JobId: p.id})
	return err
}

func (p *portable) Close() {
	if p.loopback != nil {
		_ = p.loopback.Stop(context.Background())
	}
	p.connection.Close()
}
