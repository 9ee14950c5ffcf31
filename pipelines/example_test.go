package pipelines_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	//nolint:staticcheck // It opens no port; any runner would do.
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"

	"github.com/actibeam/actibeam/pipelines"
	"github.com/actibeam/actibeam/pipelines/study"
)

// run does what `runlocal run PATH --out DIR` does.
func run(ctx context.Context, path, dir string) error {
	plan, err := study.Prepare(ctx, study.DefaultSettings(), []string{path}, dir)
	if err != nil {
		return err
	}
	job, err := pipelines.NewJob(ctx, plan, dir)
	if err != nil {
		return err
	}
	beam.Init()
	pipeline, scope := beam.NewPipelineWithRoot()
	if err := pipelines.Build(scope, job); err != nil {
		return err
	}
	release, err := job.Begin(ctx)
	if err != nil {
		return err
	}
	defer release()
	_, err = direct.Execute(ctx, pipeline)
	return err
}

func Example() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Panic(err)
	}
	defer os.RemoveAll(dir)
	epochs := filepath.Join(dir, "epochs.csv")
	table := "participant_id,site,time,enmo_mg\n007,hip,2024-05-06 09:00:00,31\n007,hip,2024-05-06 09:00:05,48\n"
	if err := os.WriteFile(epochs, []byte(table), 0o644); err != nil {
		log.Panic(err)
	}
	if err := run(context.Background(), epochs, filepath.Join(dir, "out")); err != nil {
		log.Panic(err)
	}
	days, _ := filepath.Glob(filepath.Join(dir, "out", "days", "*"))
	fmt.Println(filepath.Base(days[0]))
	// Output: part-00000.parquet
}
