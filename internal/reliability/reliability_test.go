package reliability_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/reliability"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/validate/agreement"
)

// people holds three invented values of each of seven people.
var people = [][]float64{
	{31.2, 28.9, 33.0}, {22.5, 24.1, 20.3}, {40.8, 36.2, 35.5}, {18.4, 19.9, 15.2},
	{27.7, 22.0, 24.6}, {35.1, 37.4, 30.9}, {25.3, 21.8, 23.4},
}

func analyse(t *testing.T, visits []reliability.Sums) reliability.Result {
	t.Helper()
	result, err := reliability.Analyse(func(yield func(reliability.Sums, error) bool) {
		for _, visit := range visits {
			if !yield(visit, nil) {
				return
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// visit has one variable at the hip, in the given year of the study.
func visit(person int, name string, year int, variable string, days ...float64) reliability.Sums {
	sample := agreement.SampleOf(days)
	return reliability.Sums{ParticipantID: fmt.Sprint(person), Visit: name, Wears: []reliability.Wear{{
		Site: schema.Hip, StartS: int64(year) * 365 * 86400,
		Values: []reliability.Value{{Variable: variable, Whole: sample.Centre, Days: sample}},
	}}}
}

// worn is a wear of whole days, each at a steady ENMO. A day of 0 was not worn.
func worn(id string, start time.Time, daysMg ...float64) schema.Track {
	series := schema.NewSeries(5, []schema.Metric{schema.ENMO})
	for i := range 17280 * len(daysMg) {
		epoch := schema.MissingEpoch(start.Unix() + 5*int64(i))
		if mg := daysMg[i/17280]; mg > 0 {
			epoch.State = schema.Worn
			epoch.Values[schema.ENMO] = mg
		}
		if err := series.Append(&epoch); err != nil {
			panic(err)
		}
	}
	return schema.Track{Origin: schema.NewOrigin(id, schema.WristNondominant, start.String()), Series: series}
}

// The values are ICC1 and ICC1k of psych 2.2.9's ICC(lmer = FALSE), in R 4.2.2.
func TestDayToDayReliabilityMatchesPsych(t *testing.T) {
	params := daily.DefaultParams()
	params.Days.MinValidDays = 2
	may := time.Date(2024, 5, 1, 0, 0, 0, 0, time.UTC)
	var visits []reliability.Sums
	for i, days := range people {
		person := schema.Person{ID: fmt.Sprint(i)}
		tracks := []schema.Track{worn(person.ID, may, slices.Insert(slices.Clone(days), 1, 0)...)}
		if i == 0 {
			tracks = append(tracks, worn(person.ID, may.AddDate(0, -2, 0), 90, 10))
		}
		visits = append(visits, reliability.Reduce(person, daily.Analyse(params, person, tracks)))
	}
	result := analyse(t, visits)
	found := 0
	for _, row := range result.Days {
		// The linear model makes energy a line of ENMO, which leaves the ICC as it is.
		if row.Variable == "enmo_mg" || row.Variable == "aee_kj_day_kg" {
			found++
			testkit.NearRelative(t, "ICC", row.ICC.Value, 0.885711041813198, 1e-6)
			testkit.NearRelative(t, "its lower end", row.ICCLower.Value, 0.663890313783484, 1e-6)
			testkit.NearRelative(t, "reliability of the mean", row.MeanICC.Value, 0.958761619580784, 1e-6)
			testkit.NearRelative(t, "days needed", row.DaysNeeded.Value, 4/0.885711041813198-4, 1e-5)
			testkit.NearRelative(t, "days needed at most", row.DaysNeededUpper.Value, 4/0.663890313783484-4, 1e-5)
		}
	}
	if found != 2 || result.Days[0].Days != 21 || result.Analyses[1].Done || len(result.Changes) > 0 {
		t.Errorf("got %+v", result)
	}
}

// The values are from psych 2.2.9's ICC(lmer = FALSE) and from t.test, in R 4.2.2.
func TestChangeAndRepeatabilityMatchR(t *testing.T) {
	var visits []reliability.Sums
	for i, values := range people {
		// The visits come in the order of their names, and people join the study in different years.
		visits = append(visits,
			visit(i, "end", i+2, "enmo_mg", values[2]),
			visit(i, "middle", i+1, "enmo_mg", values[1]),
			visit(i, "start", i, "enmo_mg", values[0]))
	}
	result := analyse(t, append(visits, visit(9, "start", 0, "enmo_mg", 99)))
	var steps []string
	for _, row := range result.Changes {
		steps = append(steps, fmt.Sprint(row.FromVisit, " to ", row.ToVisit, " ", row.Participants))
	}
	if !slices.Equal(steps, []string{"start to middle 7", "start to end 7", "middle to end 7"}) {
		t.Fatalf("the steps are %q", steps)
	}
	change := result.Changes[1]
	overall := result.Repeatability[0]
	for want, got := range map[float64]schema.Float{
		-2.58571428571429:  change.Change,
		-4.669819908077942: change.ChangeLower,
		0.0229250599146819: change.ChangeP,
		0.906382136640645:  change.ICC,
		0.224887585127897:  change.ICCLower,
		0.885711041813198:  overall.ICC,
		0.977001578025597:  overall.ICCUpper,
	} {
		testkit.NearRelative(t, "a statistic", got.Value, want, 1e-9)
	}
	if overall.Participants != 7 || overall.Visits != 21 || result.Analyses[1].Participants != 7 {
		t.Errorf("got %+v", overall)
	}
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	tally := testkit.Tally{}
	for range 500 {
		var visits []reliability.Sums
		for i := range 30 {
			usual := 30 + 8*random.NormFloat64()
			for year := range 2 {
				days := make([]float64, 4+random.IntN(4))
				for day := range days {
					days[day] = usual - 2*float64(year) + 8*random.NormFloat64()
				}
				visits = append(visits, visit(i, fmt.Sprint(year), year, "enmo_mg", days...))
			}
		}
		result := analyse(t, visits)
		tally.Add("the days needed", result.Days[0].DaysNeededLower.Value, result.Days[0].DaysNeededUpper.Or(1e9), 4)
		tally.Add("the change", result.Changes[0].ChangeLower.Value, result.Changes[0].ChangeUpper.Value, -2)
	}
	tally.Check(t)
}

func TestOnePersonWithNewCutpointsGetsAChangeAndReasons(t *testing.T) {
	child := visit(1, "baseline", 0, "mvpa_min", 30, 40)
	adult := visit(1, "year2", 2, "mvpa_min", 90, 100)
	child.Wears[0].Cutpoints = "for children"
	result := analyse(t, []reliability.Sums{child, adult})
	change := result.Changes[0]
	if change.Change.Value != 60 || change.ICC.Valid || change.ChangeLower.Valid || result.Days[0].Reason == "" {
		t.Errorf("got %+v", result)
	}
	for _, reason := range []string{change.Reason, result.Repeatability[0].Reason} {
		if !strings.Contains(reason, "at least 3 people") || !strings.Contains(reason, "cut-points differ") {
			t.Errorf("the reason is %q", reason)
		}
	}
}

func TestVisitsWithNamesOfTheirOwnDoNotSwellTheTable(t *testing.T) {
	var visits []reliability.Sums
	for i := range 200 {
		visits = append(visits, visit(i, fmt.Sprint(i, "a"), 0, "enmo_mg", float64(i)),
			visit(i, fmt.Sprint(i, "b"), 1, "enmo_mg", float64(i+i%3)))
	}
	result := analyse(t, visits)
	if len(result.Changes) > 100 || len(result.Notices) != 1 || result.Repeatability[0].Participants != 200 {
		t.Errorf("%d rows, and the notices %v", len(result.Changes), result.Notices)
	}
}
