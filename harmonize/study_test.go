package harmonize

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/harmonize/internal/fixture"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// These are the helpers that make simulated studies.

const (
	dominant    = schema.WristDominant
	nondominant = schema.WristNondominant
)

// movement is an intensity in mg at each second.
type movement = func(timeS int64) float64

// device is one simulated recording.
type device struct {
	site   schema.Site
	signal movement
	epochS int64           // 5 if 0
	over   schema.Interval // two days if empty
	sleeps bool            // its sleep is known, from 23:00 to 07:00
	sample schema.Sample
	maker  schema.Maker
}

type participant struct {
	schema.Person
	devices []device
}

func (p participant) timelines() []*timeline.Timeline {
	var all []*timeline.Timeline
	for i, d := range p.devices {
		if d.epochS == 0 {
			d.epochS = 5
		}
		if d.over.Seconds() == 0 {
			d.over = fixture.Days(2)
		}
		origin := schema.NewOrigin(p.ID, d.site, fmt.Sprint(p.Visit, i))
		origin.Visit = p.Visit
		t := timeline.New(timeline.DefaultParams(), schema.Track{
			Origin: origin, Sample: d.sample, Maker: d.maker, Series: fixture.Series(d.over, d.epochS, d.signal),
		})
		for s := int64(fixture.StartS); d.sleeps && s <= d.over.EndS; s += timeline.DayS {
			t.Sleep = append(t.Sleep, schema.Interval{StartS: s - timeline.HourS, EndS: s + 7*timeline.HourS})
		}
		all = append(all, t)
	}
	return all
}

var movements = map[int]movement{}

func movementOf(person int) movement {
	if movements[person] == nil {
		movements[person] = fixture.Movement(uint64(person), 2)
	}
	return movements[person]
}

// line is intercept + slope × a movement, with noise that depends on the second alone.
func line(of movement, intercept, slope, noise float64) movement {
	return func(timeS int64) float64 {
		uniform := float64(rand.NewPCG(uint64(timeS), uint64(timeS)).Uint64()>>11) / (1 << 53)
		return intercept + slope*of(timeS) + noise*(uniform-0.5)
	}
}

// twoWrists gives people whose dominant wrist reads 1.1 times the other.
func twoWrists(people int) []participant {
	all := make([]participant, people)
	for i := range all {
		all[i] = participant{schema.Person{ID: fmt.Sprintf("P%02d", i)}, []device{
			{site: nondominant, signal: movementOf(i)}, {site: dominant, signal: line(movementOf(i), 0, 1.1, 0.2)},
		}}
	}
	return all
}

func everyDevice(people []participant, change func(*device)) []participant {
	for _, p := range people {
		for i := range p.devices {
			change(&p.devices[i])
		}
	}
	return people
}

func quick() Params {
	p := DefaultParams()
	p.Metrics = []schema.Metric{schema.ENMO}
	p.Search.Draws = 20
	return p
}

func sequence[T Sums | Portion](people []T) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for _, person := range people {
			if !yield(person, nil) {
				return
			}
		}
	}
}

func encoded(t testing.TB, sums Sums) []byte {
	var buffer bytes.Buffer
	if err := gob.NewEncoder(&buffer).Encode(sums); err != nil {
		t.Fatal(err)
	}
	return buffer.Bytes()
}

// outcome is a Result that also has the people's own rows.
type outcome struct {
	Result
	checks     []schema.JoinCheck
	harmonised []schema.HarmonisedMean
	// own holds the rows from the cohort's own equations.
	own []schema.HarmonisedMean
}

// run passes the sums through gob, as the pipeline does.
func run(t testing.TB, params Params, people []participant) outcome {
	t.Helper()
	var (
		all  Reduction
		sums = make([]Sums, len(people))
	)
	for i, p := range people {
		r := Reduce(params, p.Person, p.timelines())
		if err := gob.NewDecoder(bytes.NewReader(encoded(t, r.Sums))).Decode(&sums[i]); err != nil {
			t.Fatal(err)
		}
		all.JoinChecks = append(all.JoinChecks, r.JoinChecks...)
		all.Harmonised = append(all.Harmonised, r.Harmonised...)
		all.Exclusions = append(all.Exclusions, r.Exclusions...)
		all.Notices = append(all.Notices, r.Notices...)
	}
	result, err := Analyse(params, sequence(sums))
	if err != nil {
		t.Fatal(err)
	}
	pieces, finished := inPieces(t, params, sums)
	if !reflect.DeepEqual(result, pieces) {
		t.Errorf("the tasks give other results than Analyse:\n%s", cmp.Diff(result, pieces))
	}
	result.Exclusions = append(result.Exclusions, all.Exclusions...)
	result.Notices = append(result.Notices, all.Notices...)
	got := outcome{result, all.JoinChecks, all.Harmonised, finished.Harmonised}
	if text := fmt.Sprint(got); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Errorf("a row holds NaN or infinity: %.2000s", text)
	}
	return got
}

// inPieces does the cohort's work task by task, as the pipeline does.
func inPieces(t testing.TB, params Params, sums []Sums) (Result, Reduction) {
	t.Helper()
	portions := map[Task][]Portion{}
	census, err := Deal(params, sequence(sums), func(task Task, portion Portion) error {
		portions[task] = append(portions[task], portion)
		return nil
	})
	cohort := Cohort{Params: params, Census: census}
	var results []Result
	for _, task := range cohort.Tasks() {
		result, runErr := cohort.Run(task, sequence(portions[task]))
		results = append(results, result)
		err = errors.Join(err, runErr)
	}
	result := cohort.Combine(results)
	var finished Reduction
	for person, finishErr := range cohort.Finish(result, sequence(portions[Task{}])) {
		err = errors.Join(err, finishErr)
		result.Exclusions = append(result.Exclusions, person.Exclusions...)
		finished.Harmonised = append(finished.Harmonised, person.Harmonised...)
		finished.Draws = append(finished.Draws, person.Draws...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return result, finished
}

func only[Row any](t *testing.T, rows []Row, wanted func(Row) bool) Row {
	t.Helper()
	rows = slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return !wanted(row) })
	if len(rows) != 1 {
		t.Fatalf("found %d rows, want one: %+v", len(rows), rows)
	}
	return rows[0]
}

func (o outcome) equation(t *testing.T, metric schema.Metric, from, to schema.Site) schema.Harmonisation {
	t.Helper()
	return only(t, o.Harmonisation, func(h schema.Harmonisation) bool {
		return h.Metric == metric && h.FromSite == from && h.ToSite == to
	})
}

func (o outcome) wantSkipped(t *testing.T, name, reason string) {
	t.Helper()
	if row := only(t, o.Analyses, func(a schema.Analysis) bool { return a.Name == name }); row.Done ||
		!strings.Contains(row.Reason, reason) {
		t.Errorf("got %+v, want it skipped for %q", row, reason)
	}
}

func (o outcome) wantExcluded(t *testing.T, id, analysis, reason string) {
	t.Helper()
	if !slices.ContainsFunc(o.Exclusions, func(e schema.Exclusion) bool {
		return e.ParticipantID == id && e.Analysis == analysis && strings.Contains(e.Reason, reason)
	}) {
		t.Errorf("%s is not left out of %s for %q: %+v", id, analysis, reason, o.Exclusions)
	}
}

func (o outcome) notices(topic string) []schema.Notice {
	return slices.DeleteFunc(slices.Clone(o.Notices), func(n schema.Notice) bool { return n.Topic != topic })
}
