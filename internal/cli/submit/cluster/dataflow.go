package cluster

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/gcpopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow/dataflowlib"
	df "google.golang.org/api/dataflow/v1b3"

	"github.com/actibeam/actibeam/internal/storage"
)

// DryRun reports whether the job is only to be printed.
func DryRun() bool { return beamOption("dry_run") == "true" }

func (o Options) checkDataflow() error {
	switch {
	case *gcpopts.Project == "" || *gcpopts.Region == "":
		return errors.New("--runner dataflow needs --project and --region")
	case !storage.IsRemote(beamOption("staging_location")):
		return errors.New("--runner dataflow needs a gs:// folder as --staging_location")
	case len(o.RunnerOptions) > 0:
		return errors.New("--runner-option is for flink and portable; give Dataflow's options as flags")
	case *jobopts.EnvironmentType != "" && !strings.EqualFold(*jobopts.EnvironmentType, "DOCKER"):
		return errors.New("--runner dataflow starts its workers in containers; leave out --environment_type")
	case beamOption("worker_harness_container_image") != "" && beamOption("sdk_container_image") != "":
		return errors.New("give --sdk_container_image alone, without --worker_harness_container_image")
	}
	return chooseWorker()
}

// dataflowJob is a job on Google's service.
type dataflowJob struct {
	jobs            *df.ProjectsLocationsJobsService
	project, region string
	id              string
}

func connectDataflow(ctx context.Context) (Cluster, error) {
	d := &dataflowJob{project: *gcpopts.Project, region: *gcpopts.Region}
	if DryRun() {
		return d, nil
	}
	// Beam would make a missing bucket, in the United States.
	staging := beamOption("staging_location")
	if _, err := storage.List(ctx, storage.Join(staging, "absent")); err != nil {
		return nil, fmt.Errorf("cannot use --staging_location %s: %w", staging, err)
	}
	service, err := dataflowlib.NewClient(context.WithoutCancel(ctx), beamOption("dataflow_endpoint"))
	if err != nil {
		return nil, fmt.Errorf("cannot use Dataflow (sign in with `gcloud auth application-default login`): %w", err)
	}
	d.jobs = service.Projects.Locations.Jobs
	err = d.jobs.List(d.project, d.region).Filter("ACTIVE").Pages(ctx, func(page *df.ListJobsResponse) error {
		for _, job := range page.Jobs {
			if job.Name == *jobopts.JobName {
				return fmt.Errorf("%w: %s", ErrBusy, job.Id)
			}
		}
		return nil
	})
	return d, err
}

func (d *dataflowJob) Start(ctx context.Context, pipeline *beam.Pipeline) (string, error) {
	dataflow.DontUseFlagAsPipelineOption("worker_binary") // a path on the submitter's machine
	result, err := dataflow.Execute(ctx, pipeline)
	if err != nil || DryRun() {
		return "", err
	}
	d.id = result.JobID()
	return d.id, nil
}

func (d *dataflowJob) Status(ctx context.Context) (Status, error) {
	job, err := d.jobs.Get(d.project, d.region, d.id).Context(ctx).Do()
	if err != nil {
		return Status{}, err
	}
	status := Status{State: strings.ToLower(strings.TrimPrefix(job.CurrentState, "JOB_STATE_")), Ended: true}
	switch status.State {
	case "done":
	case "failed":
		status.Err = failure(d.firstError(ctx))
	case "cancelled", "drained", "updated":
		status.Err = fmt.Errorf("the job was %s", status.State)
	default:
		status.Ended = false
	}
	return status, nil
}

// firstError returns the job's first error. The last says only that the workflow failed.
func (d *dataflowJob) firstError(ctx context.Context) string {
	request := d.jobs.Messages.List(d.project, d.region, d.id).MinimumImportance("JOB_MESSAGE_ERROR")
	page, err := request.Context(ctx).Do()
	if err != nil || len(page.JobMessages) == 0 {
		return ""
	}
	return page.JobMessages[0].MessageText
}

func (d *dataflowJob) Counters(ctx context.Context, namespace string) (map[string]int64, error) {
	metrics, err := d.jobs.GetMetrics(d.project, d.region, d.id).Context(ctx).Do()
	if err != nil {
		return nil, err
	}
	counters := map[string]int64{}
	for _, metric := range metrics.Metrics {
		// Each counter comes twice. The tentative value includes bundles that are still running.
		if value, ok := metric.Scalar.(float64); ok && metric.Name != nil &&
			metric.Name.Context["namespace"] == namespace && metric.Name.Context["tentative"] == "true" {
			counters[metric.Name.Name] += int64(value)
		}
	}
	return counters, nil
}

func (d *dataflowJob) Cancel(ctx context.Context) error {
	_, err := d.jobs.Update(d.project, d.region, d.id, &df.Job{RequestedState: "JOB_STATE_CANCELLED"}).Context(ctx).Do()
	return err
}

func (d *dataflowJob) Close() {}
