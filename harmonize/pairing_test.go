package harmonize

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// later repeats a movement some days on, at a multiple of its level.
func later(m movement, days int64, level float64) movement {
	return func(timeS int64) float64 { return level * m(timeS-days*timeline.DayS) }
}

func daysFrom(first, count int64) schema.Interval { return hours(24*first, 24*(first+count)) }

// fine searches on a grid that holds 49.5 mg.
func fine() Params {
	params := quick()
	params.Search.StepMg = 0.5
	params.Search.MaxMg = 900
	params.Search.Draws = 0
	return params
}

func wantThresholds(t *testing.T, row schema.Cutpoint, want ...float64) {
	t.Helper()
	got, _ := row.Thresholds()
	for i := range want {
		// The grid's step is 0.5 mg, and above 500 mg a few people's epochs lie further apart than that.
		tolerance := 0.51
		if want[i] > 500 {
			tolerance = 1.5
		}
		testkit.Near(t, fmt.Sprint("threshold at ", row.Site), got[i], want[i], tolerance)
	}
}

func (o outcome) mean(t *testing.T, at schema.Site) schema.SiteMean {
	t.Helper()
	return only(t, o.Means, func(m schema.SiteMean) bool { return m.Site == at && m.Period == periodAll })
}

func TestSitesAreComparedOnTheDatesThatTheyShare(t *testing.T) {
	for name, extra := range map[string]func(movement) device{
		"a flat battery misses a quiet day": func(m movement) device {
			return device{site: nondominant, signal: later(m, 2, 0.7), over: daysFrom(2, 1)}
		},
		"one wrist is worn again in July": func(m movement) device {
			return device{site: nondominant, signal: later(m, 60, 1.4), over: daysFrom(60, 2)}
		},
	} {
		t.Run(name, func(t *testing.T) {
			people := twoWrists(4)
			want := run(t, fine(), people)
			for i := range people {
				people[i].devices = append(people[i].devices, extra(movementOf(i)))
			}
			got := run(t, fine(), people)
			wantThresholds(t, got.Cutpoints[0], 49.5, 110, 473)
			testkit.NearRelative(t, "ratio", got.mean(t, dominant).Mean.Value/got.mean(t, nondominant).Mean.Value, 1.1,
				1e-4)
			if !slices.Equal(got.SharedVariance, want.SharedVariance) || !slices.Equal(got.SPMCurves, want.SPMCurves) ||
				!slices.Equal(got.Means, want.Means) {
				t.Error("the days that only one site has changed the means, the shared variance or SPM")
			}

			params := fine()
			params.OwnDays = true
			own := run(t, params, people)
			if own.mean(t, nondominant).Days.Value <= 2 || math.Abs(own.Cutpoints[0].ModerateMg.Value-110) < 5 {
				t.Errorf("own_days gave %+v and %+v", own.Means, own.Cutpoints)
			}
		})
	}
}

func TestAThirdSiteTakesNoDatesFromTheOtherTwo(t *testing.T) {
	people := twoWrists(4)
	want := run(t, fine(), people)
	for i := range people {
		hip := device{site: schema.Hip, signal: line(movementOf(i), 0, 0.5, 0), over: daysFrom(0, 1)}
		if i == 3 {
			hip.signal = later(movementOf(i), 9, 0.5)
			hip.over = daysFrom(9, 1)
		}
		people[i].devices = append(people[i].devices, hip)
	}
	got := run(t, fine(), people)
	if got.Cutpoints[0] != want.Cutpoints[0] || got.SharedVariance[0] != want.SharedVariance[0] ||
		got.SPM[0] != want.SPM[0] {
		t.Errorf("the hip changed the wrists' results: %+v", got.Cutpoints[0])
	}
	wantThresholds(t, got.Cutpoints[1], 22.5, 50, 215)
	if hip, wrist := got.mean(t, schema.Hip), got.mean(t, dominant); hip.Participants != 3 || wrist.Days.Value != 1.25 {
		t.Errorf("got %+v and %+v", hip, wrist)
	}
	got.wantExcluded(t, "P03", analysisComparability, "own_days")
}

func TestSitesThatShareNoDateAreNotCompared(t *testing.T) {
	people := twoWrists(3)
	for i := range people {
		people[i].devices[1] = device{site: dominant, signal: later(movementOf(i), 7, 1.1), over: daysFrom(7, 1)}
	}
	got := run(t, quick(), people)
	got.wantSkipped(t, analysisComparability, "same dates")
	got.wantSkipped(t, analysisCutpoints, "same dates")
	got.wantExcluded(t, "P00", analysisComparability, "own_days")
}

func aged(people []participant, years ...float64) []participant {
	for i, age := range years {
		people[i].AgeYears = schema.Finite(age)
	}
	return people
}

func TestEachAgeGroupIsSearchedFromItsOwnThresholds(t *testing.T) {
	people := aged(twoWrists(7), 9, 11, 17.9, 18, 50, math.NaN(), 4)
	got := run(t, fine(), people)
	adults, children := got.Cutpoints[0], got.Cutpoints[1]
	wantThresholds(t, adults, 49.5, 110, 473)
	// Hildebrand's thresholds for children are 35.6, 201.4 and 707 mg.
	wantThresholds(t, children, 39.16, 221.54, 777.7)
	if children.AgeGroup != schema.Child || children.Participants != 3 || children.MinAgeYears.Value != 9 ||
		children.MaxAgeYears.Value != 17.9 || adults.Participants != 3 || adults.MaxAgeYears.Value != 50 {
		t.Errorf("got %+v", got.Cutpoints)
	}
	got.wantExcluded(t, "P06", analysisCutpoints, "for age 4")
	if notice := got.notices("cutpoint_reference"); len(notice) != 1 ||
		!strings.Contains(notice[0].Message, "ages of 1 ") {
		t.Errorf("got %+v", notice)
	}
	run(t, fine(), aged(twoWrists(2), 4, 5)).wantSkipped(t, analysisCutpoints, "no published set")
}

func TestGivenThresholdsServeAllAges(t *testing.T) {
	people, params := aged(twoWrists(3), 4, 9, 30), fine()
	params.Search.ReferenceByAge = false
	got := run(t, params, people)
	if notice := got.notices("cutpoint_reference"); len(notice) != 1 ||
		!strings.Contains(notice[0].Message, "though 2 ") {
		t.Errorf("got %+v", notice)
	}
	params = fine()
	params.Search.ReferenceThresholds = []float64{50, 200, 400}
	got = run(t, params, people)
	wantThresholds(t, got.Cutpoints[0], 55, 220, 440)
	if row := got.Cutpoints[0]; row.Participants != 3 || row.AgeGroup != "" ||
		len(got.notices("cutpoint_reference")) > 0 {
		t.Errorf("got %+v and %+v", row, got.Notices)
	}
}

func TestVisitsCountAsOnePerson(t *testing.T) {
	people := sleeping8h(twoWrists(4))
	want := run(t, fine(), people)
	var visits []participant
	for _, p := range people {
		for day := range int64(2) {
			visit := participant{p.Person, slices.Clone(p.devices)}
			visit.Visit = fmt.Sprint("wave", day+1)
			visits = append(visits, everyDevice([]participant{visit}, func(d *device) { d.over = daysFrom(day, 1) })...)
		}
	}
	got := run(t, fine(), visits)
	for _, row := range got.Analyses {
		if row.Participants != 4 {
			t.Errorf("got %+v", row)
		}
	}
	for name, pair := range map[string][2]schema.Float{
		"slope's error": {got.Harmonisation[0].SlopeRobustSE, want.Harmonisation[0].SlopeRobustSE},
		"SD of means":   {got.Means[1].SD, want.Means[1].SD},
		"profile":       {got.Profiles[20].SD, want.Profiles[20].SD},
		"SPM":           {got.SPMCurves[90].T, want.SPMCurves[90].T},
		"minutes":       {got.Validation[1].SiteSDMin, want.Validation[1].SiteSDMin},
		"map":           {got.Maps[80].ToValue, want.Maps[80].ToValue},
	} {
		testkit.NearRelative(t, name, pair[0].Or(math.NaN()), pair[1].Value, 1e-5)
	}
	if len(got.own) != 2*len(want.own) || got.own[len(got.own)-1].Visit != "wave2" {
		t.Errorf("each visit must be harmonised, but got %d rows", len(got.own))
	}

	visits[1].DLW = schema.Known(schema.DLW{})
	visits[3].devices[0].sample = schema.ValidationSample
	got = run(t, fine(), visits)
	if got.WithoutDLW[0].Windows != 3*2*288 || got.Cutpoints[0].Participants != 3 {
		t.Errorf("one visit must keep the whole person out, but got %+v and %+v", got.WithoutDLW[0], got.Cutpoints[0])
	}
}

func TestMADFromUnlikeEpochsIsNamed(t *testing.T) {
	people, params := morning(3), DefaultParams()
	if got := run(t, params, people).notices(topicUnlikeEpochs); len(got) > 0 {
		t.Errorf("got %+v", got)
	}
	people[1].devices[1].epochS = 1
	got := run(t, params, people)
	notices := got.notices(topicUnlikeEpochs)
	if len(notices) != 2 || notices[1].ParticipantID != "P01" ||
		!strings.Contains(notices[1].Message, "1 s at wrist_dominant") {
		t.Errorf("got %+v", notices)
	}
	params.Saved = got.Harmonisation
	minutes := []participant{{schema.Person{ID: "a"}, []device{{site: nondominant, signal: movementOf(0), epochS: 60}}}}
	if notices := run(t, params, minutes).notices(topicUnlikeEpochs); len(notices) != 1 {
		t.Errorf("an equation for epochs of 5 s gave %+v", notices)
	}
}

func TestTwoMakesAtOneSiteAreHarmonised(t *testing.T) {
	people := morning(5)
	for i := range people {
		people[i].devices[0].maker = schema.Axivity
		people[i].devices[1].maker = schema.ActiGraph
		people[i].devices[1].site = nondominant
	}
	people[4].devices = people[4].devices[:1]
	got := run(t, quick(), people)
	row := only(t, got.Harmonisation, func(h schema.Harmonisation) bool { return h.FromMaker == schema.Axivity })
	testkit.Near(t, "slope", row.Slope.Value, 1.1, 1e-3)
	if row.ToMaker != schema.ActiGraph || row.ToSite != nondominant || row.Participants != 4 || len(got.checks) != 8 {
		t.Errorf("got %+v and %d checks", row, len(got.checks))
	}
	alone := only(t, got.own, func(h schema.HarmonisedMean) bool { return h.ParticipantID == "P04" })
	testkit.NearRelative(t, "harmonised", alone.Harmonised.Value, 1.1*alone.Measured.Value, 1e-3)
	if len(MapsOf(got.Maps)) != 2 || !alone.PredictionSD.Valid || len(got.Exclusions) > 0 {
		t.Errorf("got %+v and %+v", alone, got.Exclusions)
	}
}

func TestParticipantsAreDescribedBySampleAndSex(t *testing.T) {
	people := aged(twoWrists(5), 20, 30, 43, 25, 27)
	params := quick()
	params.Comparability.WithoutValidation = true
	for i := range people {
		people[i].Sex = []schema.Sex{schema.Female, schema.Male}[i%2]
		people[i].WeightKg = schema.Known(60 + 10*float64(i))
		people[i].HeightCm = schema.Known(200.0)
	}
	everyDevice(people[3:], func(d *device) { d.sample = schema.ValidationSample })
	got := run(t, params, people)
	row := func(sample schema.Sample, sex, variable string, at schema.Site) schema.Spread {
		return only(t, got.Characteristics, func(c schema.SiteCharacteristic) bool {
			return c.Sample == sample && c.Sex == sex && c.Variable == variable && c.Site == at
		}).Spread
	}
	ages := row(schema.CalibrationSample, "all", "age_years", "")
	testkit.Near(t, "SD of age", ages.SD.Value, stat.StdDev([]float64{20, 30, 43}, nil), 1e-12)
	testkit.Near(t, "women's BMI", row(schema.CalibrationSample, "female", "bmi_kg_m2", "").Mean.Value, 17.5, 1e-12)
	testkit.NearRelative(t, "validation sample's ENMO",
		row(schema.ValidationSample, "all", "mean", nondominant).Mean.Value,
		(meanMg(movementOf(3), 0, 24)+meanMg(movementOf(4), 0, 24))/2, 1e-9)
	if ages.Max.Value != 43 || row(schema.ValidationSample, "male", "participants", "").N != 1 {
		t.Errorf("got %+v", got.Characteristics)
	}
}
