package validate_test

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/daily"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/validate"
)

var (
	known = schema.Known[float64]
	noon  = time.Date(2024, 5, 6, 12, 0, 0, 0, time.UTC)
)

// steady is a recording from noon in which each of the metrics is always mg.
func steady(id string, site schema.Site, length time.Duration, mg float64, metrics ...schema.Metric) schema.Track {
	return steadyFrom(noon, id, site, length, mg, metrics...)
}

func steadyFrom(
	start time.Time, id string, site schema.Site, length time.Duration, mg float64, metrics ...schema.Metric,
) schema.Track {
	series := schema.NewSeries(5, metrics)
	for timeS := start.Unix(); timeS < start.Add(length).Unix(); timeS += 5 {
		epoch := schema.MissingEpoch(timeS)
		epoch.State = schema.Worn
		for _, metric := range metrics {
			epoch.Values[metric] = mg
		}
		if err := series.Append(&epoch); err != nil {
			panic(err)
		}
	}
	return schema.Track{
		Origin: schema.NewOrigin(id, site, fmt.Sprint(start, length, mg)), Zone: time.UTC, Series: series,
	}
}

// breaths come every 5 s from noon, for ten minutes of each activity: the first at rest and the others at 4 METs.
func breaths(scale float64, activities ...string) []schema.Breath {
	var all []schema.Breath
	for i := range 120 * len(activities) {
		vo2 := scale * 0.25 * float64(1+3*min(i/120, 1))
		all = append(all, schema.Breath{
			Time:     schema.Stamp{Ns: noon.UnixNano() + int64(i)*5e9},
			VO2LMin:  vo2,
			VCO2LMin: 0.8 * vo2,
			Activity: activities[i/120],
		})
	}
	return all
}

func adult(id string, teeMJDay float64) schema.Person {
	return schema.Person{
		ID: id, AgeYears: known(50), Sex: schema.Male, HeightCm: known(178), WeightKg: known(80),
		DLW: schema.Known(schema.DLW{TEEMJDay: known(teeMJDay)}),
	}
}

// study runs people through both stages, with the sums passing through gob as they do between workers.
type study struct {
	params     validate.Params
	daily      daily.Params
	fitted     []schema.Harmonisation
	sums       []validate.Sums
	exclusions []string
	notices    []schema.Notice
}

func newStudy() *study { return &study{params: validate.DefaultParams(), daily: daily.DefaultParams()} }

func (s *study) add(person schema.Person, tracks ...schema.Track) validate.Reduced {
	for i := range tracks {
		tracks[i].Visit = person.Visit
	}
	reduced := validate.Reduce(s.params, s.daily, person, daily.Analyse(s.daily, person, tracks), s.fitted)
	var wire bytes.Buffer
	var sums validate.Sums
	if err := errors.Join(gob.NewEncoder(&wire).Encode(reduced.Sums), gob.NewDecoder(&wire).Decode(&sums)); err != nil {
		panic(err)
	}
	s.sums = append(s.sums, sums)
	s.note(reduced.Exclusions)
	s.notices = append(s.notices, reduced.Notices...)
	return reduced
}

func (s *study) note(exclusions []schema.Exclusion) {
	for _, e := range exclusions {
		s.exclusions = append(s.exclusions, e.ParticipantID+" "+e.Analysis)
	}
}

func (s *study) analyse() validate.Result {
	result, err := validate.Analyse(s.params, func(yield func(validate.Sums, error) bool) {
		for _, sums := range s.sums {
			if !yield(sums, nil) {
				return
			}
		}
	})
	if err != nil {
		panic(err)
	}
	s.note(slices.Concat(result.Exclusions, result.Calorimetry.Exclusions))
	s.notices = slices.Concat(s.notices, result.Notices, result.Calorimetry.Notices)
	return result
}

// wantNotices checks that the notices of a topic are, in order, those that hold
// each text. A notice starts with its participant.
func (s *study) wantNotices(t *testing.T, topic string, texts ...string) {
	t.Helper()
	var got []string
	for _, n := range s.notices {
		if n.Topic == topic {
			got = append(got, n.ParticipantID+": "+n.Message)
		}
	}
	if !slices.EqualFunc(got, texts, strings.Contains) {
		t.Errorf("the notices of %s are %q, want %q", topic, got, texts)
	}
}

func same[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func done(r validate.Result) (names []string) {
	for _, a := range r.Analyses {
		if a.Done {
			names = append(names, fmt.Sprint(a.Name, " ", a.Participants))
		}
	}
	return names
}

const threeDays = 72 * time.Hour

func TestStudyEquationsStandBesideThePublishedOnes(t *testing.T) {
	s := newStudy()
	s.fitted = []schema.Harmonisation{
		{FromSite: schema.Hip, ToSite: schema.WristNondominant, Intercept: known(10), Slope: known(2)},
		{FromSite: schema.Hip, ToSite: schema.Thigh, Intercept: known(0), Slope: known(9)},
		{FromSite: schema.Thigh, ToSite: schema.WristNondominant, Reason: "no fit"},
	}
	reduced := s.add(adult("a", 12),
		steady("a", schema.WristNondominant, threeDays, 20, schema.ENMO),
		steadyFrom(noon.Add(threeDays), "a", schema.WristNondominant, 2*threeDays, 35, schema.ENMO),
		steady("a", schema.Hip, threeDays, 15, schema.ENMO))
	if len(reduced.Energy) < 2 || reduced.Energy[0].Equations != schema.StudyEquations ||
		reduced.Energy[0].Site != schema.Hip {
		t.Errorf("study rows of energy: %+v", reduced.Energy)
	}
	got := map[string]string{}
	for _, row := range s.analyse().Agreement {
		if row.Model == schema.LinearModel && row.Outcome == "aee" {
			got[row.Site+" "+string(row.Equations)] += fmt.Sprintf("%.2f mg", row.EstimateMean.Value/1.44-5.01)
		}
	}
	same(t,
		map[string]string{
			"wrist_nondominant published": "30.00 mg",
			"hip study":                   "40.00 mg",
			"wrist_nondominant+hip study": "35.00 mg",
		}, got)
	same(t, nil, s.exclusions)
}

func TestSavedHarmonisationsAreNotWrittenTwice(t *testing.T) {
	s := newStudy()
	s.daily.Energy.SavedHarmonisations = []energy.Harmonisation{{Site: schema.Hip, Slope: 1}}
	s.fitted = []schema.Harmonisation{
		{FromSite: schema.Hip, ToSite: schema.WristNondominant, Intercept: known(10), Slope: known(2)},
	}
	if rows := s.add(adult("a", 12), steady("a", schema.Hip, threeDays, 15, schema.ENMO)).Energy; len(rows) > 0 {
		t.Errorf("got %+v", rows)
	}
}

func TestRestingTestsServeDLWAndAreNoLaboratoryStudy(t *testing.T) {
	s := newStudy()
	for id, scale := range map[string]float64{"a": 1, "b": 1000} {
		person := adult(id, 12)
		person.Breaths = breaths(scale, "Resting")
		person.Diary = []schema.DiaryNight{
			{Date: schema.DateOf(noon), BedS: schema.Known(24 * 3600), WakeS: schema.Known(30 * 3600)},
		}
		s.add(person, steady(id, schema.UnknownSite, threeDays, 30, schema.ENMO))
	}
	s.add(schema.Person{ID: "no dlw", Breaths: breaths(1, "rest")})
	r := s.analyse()
	const rest = 0.94 * 0.25 * (3.94 + 0.8*1.106) * 4.184 * 1.44 * (1 - 0.05/4)
	testkit.Near(t, "criterion", r.Sensitivity[0].CriterionMean.Value, (0.9*12-rest)*1000/80, 1e-9)
	same(t, []string{"dlw 2", "dlw_sensitivity 1"}, done(r))
	same(t, []string{"b dlw_measured_rest", "b dlw_sensitivity"}, s.exclusions)
}

func TestEveryoneLeftOutOfDLWIsNamed(t *testing.T) {
	s := newStudy()
	s.add(adult("good", 12), steady("good", schema.Thigh, threeDays, 30, schema.ENMO))
	s.add(adult("kcal", 2800), steady("kcal", schema.Thigh, threeDays, 30, schema.ENMO))
	s.add(adult("brief", 12), steady("brief", schema.Thigh, threeDays-time.Hour, 30, schema.ENMO))
	s.add(adult("hip", 12), steady("hip", schema.Hip, threeDays, 30, schema.ENMO))
	s.add(adult("lost", 12))
	for _, pair := range s.analyse().Pairs {
		same(t, "good", pair.ParticipantID)
	}
	same(t, []string{"kcal dlw", "brief dlw", "hip dlw_agreement", "lost dlw"}, s.exclusions)
}

func TestVanLoosSetsKeepTheirSidesAndInequalities(t *testing.T) {
	for _, c := range []struct {
		site       schema.Site
		side       schema.Side
		mg         float64
		want       string // the intensity by BFEN, ENMO and GENEA
		sideNotice bool
	}{
		{schema.WristNondominant, schema.Left, 191.9, "non_mvpa non_mvpa non_mvpa", false},
		{schema.WristNondominant, schema.Left, 250, "non_mvpa moderate non_mvpa", false},
		{schema.WristLeft, schema.Left, 260, "non_mvpa moderate moderate", false},
		{schema.WristNondominant, schema.Right, 275, "non_mvpa moderate non_mvpa", false},
		{schema.UnknownSite, "", 314, "moderate moderate moderate", true},
		{schema.WristNondominant, "", 750, "moderate vigorous moderate", true},
		{schema.WristDominant, "", 701, "moderate vigorous vigorous", true},
		{schema.WristDominant, schema.Left, 998, "vigorous vigorous vigorous", false},
	} {
		s := newStudy()
		track := steady("a", c.site, 20*time.Minute, c.mg, schema.ENMO, schema.ENMOa, schema.BFEN)
		track.Side = c.side
		notices := s.add(schema.Person{ID: "a", Breaths: breaths(1, "lying down", "walk")}, track).Notices
		var got []string
		for _, cell := range s.analyse().Calorimetry.Contingency {
			if strings.HasPrefix(cell.Cutpoints, "vanloo") && cell.Activity == "walk" && cell.Count > 0 {
				got = append(got, cell.Predicted)
			}
		}
		if strings.Join(got, " ") != c.want ||
			slices.ContainsFunc(notices, func(n schema.Notice) bool {
				return n.Topic == "calorimetry_side"
			}) != c.sideNotice {
			t.Errorf("%+v: got %v and %v", c, got, notices)
		}
	}
}

func TestFiveSecondENMOTestsWhatItCanAndSaysSo(t *testing.T) {
	s := newStudy()
	s.daily.Activity.OwnCutpoints = []activity.Set{{Name: "mine", ModerateMg: 50}}
	s.add(schema.Person{ID: "a", Breaths: breaths(1, "rest", "walk")},
		steady("a", schema.WristNondominant, time.Hour, 100, schema.ENMO))
	s.add(schema.Person{ID: "b", Breaths: breaths(1, "rest")})
	r := s.analyse()
	var sets, topics []string
	for _, row := range r.Calorimetry.Kappas {
		if row.Windows == 120 && row.Weights == "linear" {
			sets = append(sets, row.Cutpoints)
		}
	}
	for _, notice := range r.Calorimetry.Notices {
		topics = append(topics, notice.Topic)
	}
	same(t, []string{"mine", activity.VanLooENMO}, sets)
	same(t, []string{"calorimetry_epoch", "calorimetry_metric", "calorimetry_metric"}, topics)
	same(t, []string{"a calorimetry_predicted_met", "b calorimetry"}, s.exclusions)
}

func TestWrongSettingsAreNamed(t *testing.T) {
	params := validate.DefaultParams()
	if err := params.Validate(); err != nil {
		t.Fatal(err)
	}
	params.DLW.Method = "multipoint"
	params.DLW.FoodQuotient = 85
	params.Calorimetry.EquivalenceShare = 10
	params.Calorimetry.MeasuredModerateMET = 7
	params.Calorimetry.Cutpoints = []string{"nobody2020"}
	err := errors.Join(params.Validate(), params.CheckCutpoints(activity.DefaultParams()))
	for _, key := range []string{
		"dlw.method", "dlw.food_quotient", "calorimetry.equivalence_share", "calorimetry.measured_moderate_met",
		"nobody2020",
	} {
		if err == nil || !strings.Contains(err.Error(), key) {
			t.Errorf("%s is not named in: %v", key, err)
		}
	}
}

func ExampleAnalyse() {
	nobody := func(func(validate.Sums, error) bool) {}
	result, err := validate.Analyse(validate.DefaultParams(), nobody)
	if err != nil {
		fmt.Println(err)
	}
	for _, analysis := range result.Analyses {
		fmt.Printf("%s: %s\n", analysis.Name, analysis.Reason)
	}
	// Output:
	// dlw: it needs a table of doubly labelled water (--dlw)
	// calorimetry: it needs a table of breaths (--calorimetry)
}

// In Tokyo, midnight in UTC falls at 09:00, in the middle of this test.
func TestARestingTestIsNotCutAtMidnightInUTC(t *testing.T) {
	tokyo := time.FixedZone("JST", 9*3600)
	person := adult("a", 12)
	person.Breaths = breaths(1, "rest")[:96]
	for i := range person.Breaths {
		at := time.Date(2024, 5, 7, 8, 56, 5*i, 0, tokyo)
		person.Breaths[i].Time = schema.Stamp{Ns: at.UnixNano(), Absolute: true}
	}
	track := steady("a", schema.Thigh, time.Hour, 30, schema.ENMO)
	track.Zone = tokyo
	criterion := newStudy().add(person, track).Criteria[0]
	same(t, 1, criterion.REEVisits)
	const restMJDay = 0.94 * 0.25 * (3.94 + 0.8*1.106) * 4.184 * 1.44 * (1 - 0.05/3)
	testkit.Near(t, "resting energy", criterion.MeasuredREEMJDay.Value, restMJDay, 1e-9)
}

func TestAnyMakeThatARecordingCanHaveMayBeChosen(t *testing.T) {
	for maker, valid := range map[schema.Maker]bool{"": true, "axivity": true, "empatica": true, "ActiGraph": false} {
		params := validate.DefaultParams()
		params.DLW.Maker = maker
		if err := params.Validate(); (err == nil) != valid {
			t.Errorf("the make %q gives the error %v", maker, err)
		}
	}
}
