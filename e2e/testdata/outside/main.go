// Outside is somebody else's program. The tests build it in a module of its own.
//
//	outside own RUNNER OUT FILE...       puts the transforms in a pipeline of its own
//	outside study PROJECT OUT PATH...    runs a whole study
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/codecs/export"
	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/pipelines"
	"github.com/actibeam/actibeam/pipelines/study"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/recording"
	"github.com/actibeam/actibeam/validate"
)

func init() {
	beam.RegisterFunction(announce)
	beam.RegisterFunction(keySummary)
	beam.RegisterFunction(keyDay)
	beam.RegisterFunction(keyNight)
	beam.RegisterFunction(keyClinic)
	beam.RegisterFunction(printJoined)
}

func main() {
	beam.Init()
	run := ownPipeline
	if os.Args[1] == "study" {
		run = wholeStudy
	}
	err := run(context.Background(), os.Args[2], os.Args[3], os.Args[4:])
	if errors.Is(err, pipelines.ErrRefused) {
		fmt.Println("refused")
	} else if err != nil {
		log.Fatal(err)
	}
}

func ownPipeline(ctx context.Context, runner, dir string, paths []string) error {
	var inputs []schema.Input
	var ids []string
	for _, path := range paths {
		id, _, _ := strings.Cut(filepath.Base(path), ".")
		ids = append(ids, id)
		inputs = append(inputs, schema.Input{Path: path, ParticipantID: id, Site: schema.WristNondominant})
	}
	out := transforms.Output{Dir: dir, Format: columnar.Parquet}
	pipeline, s := beam.NewPipelineWithRoot()
	recorded, err := transforms.ProcessRecordings(s, transforms.RecordingParams{
		Output: out, Recording: recording.DefaultParams(), Samples: export.DefaultOptions(),
	}, beam.CreateList(s, inputs), beam.PCollection{})
	if err != nil {
		return err
	}
	beam.ParDo0(s, announce, recorded)

	params := transforms.ParticipantParams{
		Output:    out,
		Daily:     daily.DefaultParams(),
		Harmonize: harmonize.DefaultParams(),
	}
	shards, err := transforms.AnalyseParticipants(s, params, recorded, beam.PCollection{})
	if err != nil {
		return err
	}
	results, err := transforms.ReadResults(s, out, shards)
	if err != nil {
		return err
	}
	beam.ParDo0(s, printJoined, beam.CoGroupByKey(s,
		beam.ParDo(s, keyClinic, beam.CreateList(s, ids)),
		beam.ParDo(s, keySummary, results.Summaries),
		beam.ParDo(s, keyDay, results.Days),
		beam.ParDo(s, keyNight, results.Nights)))

	equations, err := transforms.CompareSites(s, params, shards)
	if err != nil {
		return err
	}
	criteria := transforms.ValidationParams{Output: out, Daily: params.Daily, Criteria: validate.DefaultParams()}
	if _, err := transforms.ValidateEnergy(s, criteria, shards, equations); err != nil {
		return err
	}
	if runner == "prism" {
		_, err = prism.Execute(ctx, pipeline)
	} else {
		_, err = direct.Execute(ctx, pipeline)
	}
	return err
}

func announce(r schema.Recorded) {
	fmt.Printf("file %s %s %d\n", r.Recording.ParticipantID, r.Outcome, r.Recording.Samples.Value)
}

func keyClinic(id string) (string, string)                   { return id, "clinic-of-" + id }
func keySummary(row schema.Summary) (string, schema.Summary) { return row.ParticipantID, row }
func keyDay(row schema.Day) (string, schema.Day)             { return row.ParticipantID, row }
func keyNight(row schema.Night) (string, schema.Night)       { return row.ParticipantID, row }

// printJoined prints a line for each row, with the person's clinic.
func printJoined(
	_ string, clinics func(*string) bool,
	summaries func(*schema.Summary) bool, days func(*schema.Day) bool, nights func(*schema.Night) bool,
) {
	var clinic string
	clinics(&clinic)
	for row := new(schema.Summary); summaries(row); {
		fmt.Printf("summaries %s %.4f\n", clinic, row.ENMOMg.Value)
	}
	for row := new(schema.Day); days(row); {
		fmt.Printf("days %s %s\n", clinic, row.Date)
	}
	for row := new(schema.Night); nights(row); {
		fmt.Printf("nights %s %d\n", clinic, row.Onset.Unix())
	}
}

func wholeStudy(ctx context.Context, project, dir string, paths []string) error {
	ctx = study.WithBillingProject(ctx, project)
	plan, err := study.Prepare(ctx, study.DefaultSettings(), paths, dir)
	if err != nil {
		return err
	}
	job, err := pipelines.NewJob(ctx, plan, dir)
	if err != nil {
		return err
	}
	pipeline, s := beam.NewPipelineWithRoot()
	if err := pipelines.Build(s, job); err != nil {
		return err
	}
	// From here the job alone must carry the project, as it does to a cluster's workers.
	release, err := job.Begin(context.Background())
	if err != nil {
		return err
	}
	defer release()
	_, err = direct.Execute(context.Background(), pipeline)
	return err
}
