package transforms_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // It opens no port.

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms"
	"github.com/actibeam/actibeam/transforms/recording"
)

func init() { beam.RegisterFunction(announce) }

// announce is a step of somebody else's pipeline.
func announce(recorded schema.Recorded) {
	row := recorded.Recording
	fmt.Println(row.ParticipantID, row.Site, row.Status, row.Samples.Value, "samples,", row.Epochs.Value, "epochs")
}

// A pipeline of your own can choose the files, have actibeam write their epochs, and go on from there.
func ExampleProcessRecordings() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Panic(err)
	}
	defer os.RemoveAll(dir)
	var samples strings.Builder // a simulated minute at 10 Hz, as Axivity's software exports it
	for i := range 600 {
		fmt.Fprintf(&samples, "2024-05-06 09:00:%06.3f,0.%03d000,0.000000,1.000000\n", float64(i)/10, i)
	}
	input := schema.Input{
		Path:          filepath.Join(dir, "007.csv"),
		StudyPath:     "007.csv",
		ParticipantID: "007",
		Site:          schema.Hip,
	}
	if err := os.WriteFile(input.Path, []byte(samples.String()), 0o644); err != nil {
		log.Panic(err)
	}

	beam.Init()
	pipeline, scope := beam.NewPipelineWithRoot()
	recorded, err := transforms.ProcessRecordings(scope, transforms.RecordingParams{
		Output:    transforms.Output{Dir: filepath.Join(dir, "out"), Format: columnar.Parquet},
		Recording: recording.DefaultParams(),
		Samples:   export.DefaultOptions(),
	}, beam.Create(scope, input), beam.PCollection{})
	if err != nil {
		log.Panic(err)
	}
	beam.ParDo0(scope, announce, recorded)
	if _, err := direct.Execute(context.Background(), pipeline); err != nil {
		log.Panic(err)
	}
	// Output: 007 hip ok 600 samples, 12 epochs
}
