package stage

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/harmonize"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// threeSites simulates a person who wore both wrists and the hip, with every metric that is compared.
// Movement is log-normal and autocorrelated by day, and each site and metric has its own gain and noise.
func threeSites(params harmonize.Params, person uint64, days int64) harmonize.Sums {
	const startS = 1714953600
	random := rand.New(rand.NewPCG(person, 15))
	level := 22 * math.Exp(0.3*random.NormFloat64())
	var tracks []schema.Track
	var gains []float64
	for i, site := range []schema.Site{schema.WristNondominant, schema.WristDominant, schema.Hip} {
		origin := schema.NewOrigin(fmt.Sprint(person), site, "")
		tracks = append(tracks, schema.Track{Origin: origin, Series: schema.NewSeries(5, params.Metrics)})
		gains = append(gains, []float64{1, 1.1, 0.6}[i]*math.Exp(0.1*random.NormFloat64()))
	}
	var slow float64
	for timeS := int64(startS); timeS < startS+days*timeline.DayS; timeS += 5 {
		slow = 0.98*slow + 0.2*random.NormFloat64()
		movement := level * math.Exp(1.1*slow)
		if hour := timeS / 3600 % 24; hour < 7 || hour == 23 {
			movement = 2
		}
		for i, track := range tracks {
			epoch := schema.Epoch{TimeS: timeS, State: schema.Worn}
			value := gains[i] * movement * math.Exp(0.45*random.NormFloat64())
			for j, metric := range params.Metrics {
				epoch.Values[metric] = value * (1 + 0.2*float64(j)) * (0.9 + 0.2*random.Float64())
			}
			epoch.Values[schema.CountsVM] *= 2
			if err := track.Series.Append(&epoch); err != nil {
				panic(err)
			}
		}
	}
	var timelines []*timeline.Timeline
	for _, track := range tracks {
		t := timeline.New(timeline.DefaultParams(), track)
		for day := range days + 1 {
			midnightS := startS + day*timeline.DayS
			t.Sleep = append(t.Sleep, schema.Interval{StartS: midnightS - 3600, EndS: midnightS + 7*3600})
		}
		timelines = append(timelines, t)
	}
	return harmonize.Reduce(params, schema.Person{ID: fmt.Sprint(person)}, timelines).Sums
}

// simulatedCohort deals out the sums of a pool of people under new names.
type simulatedCohort struct {
	Cohort
	pool             []harmonize.Sums
	people, perShard int
	// element runs each of the calls that a runner would make.
	element func(step string, work func() error)
}

func newSimulatedCohort(t testing.TB, params harmonize.Params, pool []harmonize.Sums) simulatedCohort {
	folder := output.Folder{Dir: filepath.Join(t.TempDir(), "out"), Format: columnar.Parquet}
	return simulatedCohort{
		Cohort: Cohort{Folder: folder, Daily: daily.DefaultParams(), Harmonize: params},
		pool:   pool,
		element: func(step string, work func() error) {
			if err := work(); err != nil {
				t.Fatalf("%s: %v", step, err)
			}
		},
	}
}

func (c simulatedCohort) stash(ctx context.Context, shard int) error {
	var sums []siteSums
	for i := shard * c.perShard; i < min((shard+1)*c.perShard, c.people); i++ {
		person := c.pool[i%len(c.pool)]
		person.ParticipantID = fmt.Sprintf("%06d", i)
		sums = append(sums, siteSums{Sums: person})
	}
	if err := diariesStash(c.Folder, shard).Put(ctx); err != nil {
		return err
	}
	return sitesStash(c.Folder, shard).Put(ctx, sums...)
}

// run removes each shard's sums once they are dealt, so a second reading of them would fail.
func (c simulatedCohort) run(ctx context.Context, t testing.TB) {
	var shards []int
	var dealt []Dealt
	for shard := 0; shard*c.perShard < c.people; shard++ {
		if err := c.stash(ctx, shard); err != nil {
			t.Fatal(err)
		}
		shards = append(shards, shard)
		dealt = append(dealt, Dealt{})
		c.element("deal", func() (err error) {
			dealt[shard], err = c.Deal(ctx, shard)
			return err
		})
		if err := sitesStash(c.Folder, shard).Remove(ctx); err != nil {
			t.Fatal(err)
		}
	}
	tasks := c.Plan(dealt)
	results := make([]TaskResult, len(tasks))
	for i, task := range tasks {
		c.element("task", func() (err error) {
			results[len(tasks)-1-i], err = c.Run(ctx, task)
			return err
		})
	}
	var fits Fits
	c.element("combine", func() (err error) {
		fits, err = c.Combine(ctx, results, shards)
		return err
	})
	finished := make([]Finished, len(dealt))
	for i, shard := range dealt {
		c.element("finish", func() (err error) {
			finished[i], err = c.Finish(ctx, shard, fits)
			return err
		})
	}
	c.element("combine", func() error { return c.Close(ctx, fits, finished) })
}

func readTable[Row any](t testing.TB, folder output.Folder, table schema.Table[Row]) []Row {
	rows, err := output.Read(t.Context(), folder, table)
	if err != nil || len(rows) == 0 {
		t.Fatalf("%s has %d rows: %v", table.Name, len(rows), err)
	}
	return rows
}

func TestTheCohortStageReadsItsSumsOnceAndIgnoresTheShards(t *testing.T) {
	params := harmonize.DefaultParams()
	params.Metrics = []schema.Metric{schema.ENMO}
	params.Search.Draws = 20
	var pool []harmonize.Sums
	for person := range uint64(5) {
		pool = append(pool, threeSites(params, person, 1))
	}
	type tables struct {
		Equations  []schema.Harmonisation
		Harmonised []schema.HarmonisedMean
		Cutpoints  []schema.Cutpoint
		Methods    []schema.MethodAgreement
		Analyses   []schema.Analysis
	}
	run := func(perShard int) tables {
		c := newSimulatedCohort(t, params, pool)
		c.people = 5
		c.perShard = perShard
		c.run(t.Context(), t)
		return tables{
			readTable(t, c.Folder, schema.Harmonisations), readTable(t, c.Folder, schema.HarmonisedMeans),
			readTable(t, c.Folder, schema.Cutpoints), readTable(t, c.Folder, schema.HarmonisationValidation),
			readTable(t, c.Folder, schema.Analyses),
		}
	}
	whole := run(5)
	if diff := cmp.Diff(whole, run(2)); diff != "" {
		t.Error(diff)
	}
	if want := 5 * 6 * 3; len(whole.Harmonised) != want || whole.Cutpoints[0].Participants != 5 {
		t.Errorf("got %d harmonised means, want %d, and %+v", len(whole.Harmonised), want, whole.Cutpoints[0])
	}
}
