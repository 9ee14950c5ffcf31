package validate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/validate"
	"github.com/actibeam/actibeam/validate/calorimetry"
)

type task struct {
	name     string
	minutes  int
	mets, mg float64
}

var (
	tasks = []task{
		{"lying down", 10, 1, 5}, {"tv", 5, 1.1, 10}, {"slow walk", 5, 2.5, 120}, {"sit", 5, 1.2, 15},
		{"brisk walk", 5, 4.5, 330},
		{"game", 5, 1.4, 30}, {"run", 5, 8, 1100}, {"stand", 5, 1.5, 40}, {"soccer", 5, 7, 850},
		{"tidy", 5, 3.6, 260},
	}
	monday     = time.Date(2024, 6, 3, 10, 0, 0, 0, time.UTC)
	nextMonday = monday.AddDate(0, 0, 7)
)

func child(id string) schema.Person {
	return schema.Person{ID: id, AgeYears: known(9), Sex: schema.Male, HeightCm: known(135), WeightKg: known(30)}
}

// attend simulates a visit in which oxygen uptake follows movement with no delay, and one MET is 0.976 kcal/min.
// It adds the breaths to the person, and returns the recording.
func attend(person *schema.Person, start time.Time, plan []task, clockFast time.Duration) schema.Track {
	random := rand.New(rand.NewPCG(uint64(start.Unix()), uint64(person.ID[len(person.ID)-1])))
	pause := task{minutes: 15, mg: 20}
	series := schema.NewSeries(1, []schema.Metric{schema.ENMO})
	at := start.Add(-15 * time.Minute)
	for _, now := range slices.Concat([]task{pause}, plan, []task{pause}) {
		for second := range 60 * now.minutes {
			epoch := schema.MissingEpoch(at.Unix())
			epoch.State = schema.Worn
			epoch.Values[schema.ENMO] = now.mg * math.Exp(0.3*random.NormFloat64())
			if err := series.Append(&epoch); err != nil {
				panic(err)
			}
			if vo2 := 0.2 * now.mets * (1 + 0.05*random.NormFloat64()); now != pause && second%2 == 0 {
				person.Breaths = append(person.Breaths, schema.Breath{
					Time:     stamp(at.Add(clockFast)).Value,
					VO2LMin:  vo2,
					VCO2LMin: 0.85 * vo2,
					Activity: now.name,
					Visit:    person.Visit,
				})
			}
			at = at.Add(time.Second)
		}
	}
	return schema.Track{Origin: schema.NewOrigin(person.ID, schema.WristNondominant, start.String()), Series: series}
}

func newLaboratory() *study {
	s := newStudy()
	s.params.Calorimetry.Cutpoints = []string{activity.VanLooENMO}
	s.params.Calorimetry.BootstrapDraws = 20
	return s
}

func kappa(r validate.Result) schema.Classified {
	return r.Calorimetry.Kappas[slices.IndexFunc(r.Calorimetry.Kappas, func(k schema.CalorimetryKappa) bool {
		return k.Cutpoints == activity.VanLooENMO && k.METBasis == "measured" && k.Weights == "quadratic"
	})].Classified
}

func TestAFastAnalyserIsNamedAndCanBeCorrected(t *testing.T) {
	for _, corrections := range [][]calorimetry.ClockCorrection{
		nil, {{ParticipantID: "P3", Visit: "2024-06-03", FastS: 100}, {ParticipantID: "p4", FastS: 30}},
	} {
		s := newLaboratory()
		s.params.Calorimetry.ClockCorrections = corrections
		for i := range 4 {
			person := child(fmt.Sprint("P", i+1))
			fast := map[string]time.Duration{"P3": 100 * time.Second}[person.ID]
			track := attend(&person, monday, tasks, fast)
			lag := s.add(person, track).Lags[0]
			testkit.Near(t, "the lag of "+person.ID, lag.LagS.Or(math.NaN())+lag.CorrectionS, fast.Seconds(), 1)
		}
		if got := kappa(s.analyse()).Estimate.Value; (got > 0.98) != (corrections != nil) {
			t.Errorf("kappa is %g with the corrections %v", got, corrections)
		}
		if corrections == nil {
			s.wantNotices(t, "calorimetry_lag", "P3: in visit 2024-06-03 oxygen uptake changes 100 s after movement")
		} else {
			s.wantNotices(t, "calorimetry_lag", `entry 2 of clock_corrections (participant "p4"`)
		}
	}
}

func TestABreakCalledRestIsNoRestingTest(t *testing.T) {
	s := newLaboratory()
	second := slices.Concat([]task{tasks[4], tasks[6], {"rest", 10, 1.6, 15}}, tasks[8:])
	for _, id := range []string{"P1", "P2"} {
		person := child(id)
		tracks := []schema.Track{attend(&person, monday, tasks[:4], 0), attend(&person, nextMonday, second, 0)}
		testkit.Near(t, "one MET in the second visit", s.add(person, tracks...).Rests[1].MeasuredKcalMin.Value, 0.976,
			0.02)
	}
	first, later := child("P4"), child("P4")
	later.Visit = "2"
	attend(&first, monday, tasks[:4], 0)
	later.NearbyBreaths = first.Breaths
	wear := attend(&later, nextMonday, second, 0)
	testkit.Near(t, "one MET in a visit of its own", s.add(later, wear).Rests[0].MeasuredKcalMin.Value, 0.976, 0.02)

	alone := child("P3")
	track := attend(&alone, nextMonday, second, 0)
	s.add(alone, track)
	if got := kappa(s.analyse()); got.Estimate.Value <= 0.98 || got.Participants != 3 {
		t.Errorf("kappa is %+v", got)
	}
	same(t, []string{"P3 calorimetry_measured_met"}, s.exclusions)
	s.wantNotices(t, "calorimetry_rest",
		`P1: in visit 2024-06-10 "rest" follows exercise`, "P2: ", "P4: ", "so there is no measured MET")
}

func TestADoubtfulRestIsNamed(t *testing.T) {
	s := newLaboratory()
	for id, mets := range map[string][]float64{"high": {1.6}, "unlike": {0.9, 1.15}, "alike": {1, 1.1}} {
		for i, met := range mets {
			person := child(id)
			person.Visit = fmt.Sprint("v", i+1)
			track := attend(&person, monday.AddDate(0, 0, i), []task{{"rest", 10, met, 5}, tasks[6]}, 0)
			s.add(person, track)
		}
	}
	s.analyse()
	s.wantNotices(t, "calorimetry_rest", "high: in visit v1 resting energy is 1.5", "unlike: resting energy is 0.8")
}

func TestLaboratoryVisitsOfOnePersonCountOnce(t *testing.T) {
	together := newLaboratory()
	named := newLaboratory()
	shared := newLaboratory()
	for _, id := range []string{"P1", "P2", "P3"} {
		person := child(id)
		tracks := []schema.Track{attend(&person, monday, tasks[:5], 0), attend(&person, nextMonday, tasks, 0)}
		together.add(person, tracks...)
		attend(&person, monday.AddDate(0, 1, 0), tasks[:2], 0)
		for i, plan := range [][]task{tasks[:5], tasks} {
			visit := child(id)
			visit.Visit = fmt.Sprint(i + 1)
			track := attend(&visit, monday.AddDate(0, 0, 7*i), plan, 0)
			named.add(visit, track)
			visit.Breaths = person.Breaths
			if reduced := shared.add(visit, track); len(reduced.Rests) != 1 || reduced.Windows[0].Visit != visit.Visit {
				t.Errorf("visit %s has the rests %+v", visit.Visit, reduced.Rests)
			}
		}
	}
	want := together.analyse()
	for _, s := range []*study{named, shared} {
		got := s.analyse()
		same(t, []string{"calorimetry 3"}, done(got))
		same(t, want.Calorimetry.Kappas, got.Calorimetry.Kappas)
		same(t, want.Calorimetry.Agreements, got.Calorimetry.Agreements)
		same(t, want.Calorimetry.Thresholds, got.Calorimetry.Thresholds)
		same(t, want.Characteristics, got.Characteristics)
		same(t, 3, got.Calorimetry.Activities[0].N)
		testkit.Near(t, "the cost of lying", got.Calorimetry.Activities[0].Mean.Value,
			want.Calorimetry.Activities[0].Mean.Value, 1e-12)
	}
	same(t, nil, named.exclusions)
	same(t, []string{"P1 calorimetry_visit", "P2 calorimetry_visit", "P3 calorimetry_visit"}, shared.exclusions)
}

func TestChildrensRulesOnAdultsAreSaidOnce(t *testing.T) {
	s := newLaboratory()
	for id, age := range map[string]float64{"a": 9, "b": 18, "c": 40} {
		person := child(id)
		person.AgeYears = known(age)
		track := attend(&person, monday, tasks[:3], 0)
		s.add(person, track)
	}
	s.analyse()
	s.wantNotices(t, "calorimetry_adults", "tested on adults: vanloo2018_enmo",
		"predicted_moderate_met to 3 (adults in this study: 2)")
}

// Breaths that name no visit are given to each of the person's visits.
func TestARestOfLongAgoGivesNoMET(t *testing.T) {
	for days, wantExcluded := range map[int][]string{60: nil, 700: {"P1 calorimetry_measured_met"}} {
		s := newLaboratory()
		person := child("P1")
		attend(&person, monday, tasks[:1], 0)
		track := attend(&person, monday.AddDate(0, 0, days), tasks[4:5], 0)
		person.Visit = "follow-up"
		reduced := s.add(person, track)
		same(t, wantExcluded, s.exclusions)
		same(t, days == 60, reduced.Windows[0].MeasuredMET.Valid)
		same(t, days == 60, reduced.Rests[0].Reason == "")
	}
}
