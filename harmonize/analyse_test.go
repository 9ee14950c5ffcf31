package harmonize

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/harmonize/internal/fixture"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

func sleeping8h(people []participant) []participant {
	return everyDevice(people, func(d *device) { d.sleeps = true })
}

// daily is the mean per day of a function of a movement's 5-second means, between two hours of the clock.
func daily(m movement, fromHour, toHour float64, of func(mg float64) float64) float64 {
	var sum float64
	for s := int64(0); s < 2*86400; s += 5 {
		if hour := float64(s%86400) / 3600; hour >= fromHour && hour < toHour {
			at := fixture.StartS + s
			sum += of((m(at) + m(at+1) + m(at+2) + m(at+3) + m(at+4)) / 5)
		}
	}
	return sum / 2
}

func meanMg(m movement, fromHour, toHour float64) float64 {
	return daily(m, fromHour, toHour, func(mg float64) float64 { return mg }) / (720 * (toHour - fromHour))
}

func meanMinutes(people int, fromHour, toHour, lower, upper float64) (minutes float64) {
	for i := range people {
		minutes += daily(movementOf(i), fromHour, toHour, func(mg float64) float64 {
			if mg >= lower && mg < upper {
				return 5.0 / 60
			}
			return 0
		})
	}
	return minutes / float64(people)
}

func TestComparabilityEqualsArithmeticOnTheEpochs(t *testing.T) {
	people := sleeping8h(twoWrists(5))
	var wrist, hip, nine []float64
	for i := range people {
		atHip := line(movementOf(i), float64(i*i), 0.5, 1)
		people[i].devices = append(people[i].devices, device{site: schema.Hip, signal: atHip, sleeps: true})
		wrist = append(wrist, meanMg(movementOf(i), 7, 23))
		hip = append(hip, meanMg(atHip, 7, 23))
		nine = append(nine, meanMg(movementOf(i), 9, 9.5))
	}
	params := quick()
	params.Metrics = []schema.Metric{schema.ENMO, schema.MAD}
	got := run(t, params, people)

	means := only(t, got.Means, func(m schema.SiteMean) bool {
		return m.Site == nondominant && m.Metric == schema.ENMO && m.Period == "waking"
	})
	testkit.NearRelative(t, "mean", means.Mean.Value, stat.Mean(wrist, nil), 1e-9)
	testkit.NearRelative(t, "SD", means.SD.Value, stat.StdDev(wrist, nil), 1e-9)
	testkit.Near(t, "worn hours", means.WornHours.Value, 16, 1e-9)

	shared := only(t, got.SharedVariance, func(s schema.SharedVariance) bool {
		return s.SiteA == nondominant && s.SiteB == schema.Hip && s.MetricA == schema.ENMO && s.Period == "waking"
	})
	testkit.NearRelative(t, "r²", shared.R2.Value, math.Pow(stat.Correlation(wrist, hip, nil), 2), 1e-9)
	if want := 3 * (2*3 + 3); len(got.SharedVariance) != want {
		t.Errorf("%d shared variances, want %d", len(got.SharedVariance), want)
	}

	profile := slices.DeleteFunc(got.Profiles, func(p schema.ProfilePoint) bool {
		return p.Site != nondominant || p.Metric != schema.ENMO
	})
	var day []float64
	for _, point := range profile {
		day = append(day, point.Mean.Value)
	}
	testkit.NearRelative(t, "09:00", profile[18].Mean.Value, stat.Mean(nine, nil), 1e-9)
	testkit.NearRelative(t, "z", profile[18].Z.Value,
		stat.StdScore(day[18], stat.Mean(day, nil), stat.StdDev(day, nil)), 1e-9)
}

func TestProfileFollowsTheLocalClockAndImputes(t *testing.T) {
	london, err := time.LoadLocation("Europe/London")
	if err != nil {
		t.Fatal(err)
	}
	p := twoWrists(1)[0]
	p.devices[0].signal = func(timeS int64) float64 {
		switch hour := (timeS - fixture.StartS) / 3600; hour {
		case 32:
			return math.NaN()
		case 8:
			return 200
		}
		return 1
	}
	timelines := p.timelines()
	timelines[0].Zone = london
	sums := Reduce(quick(), p.Person, timelines).Sums.Signals[1]
	if sums.Profile[17] != 1 || sums.Profile[18] != 200 {
		t.Errorf("08:30 is %g and 09:00 is %g", sums.Profile[17], sums.Profile[18])
	}
	testkit.Near(t, "mean", sums.Means[wholeDay].Value, (23+200)/24.0, 1e-9)
	testkit.Near(t, "worn hours", sums.WornHours[wholeDay].Value, 23.5, 1e-9)
}

func TestSPMFindsWhereTheSortedDaysDiffer(t *testing.T) {
	people := twoWrists(8)
	for i := range people {
		// Both wrists read zero at rest, as counts do.
		still := func(timeS int64) float64 { return max(movementOf(i)(timeS)-5, 0) }
		people[i].devices[0].signal = still
		people[i].devices[1].signal = line(still, 0, 1.1+0.002*float64(i), 0)
	}
	params := quick()
	got := run(t, params, people)
	test := got.SPM[0]
	last := got.SPMClusters[len(got.SPMClusters)-1]
	if test.DF.Value != 7 || !strings.Contains(test.Reason, "to 100 were tested") || got.SPMCurves[10].T.Valid ||
		!got.SPMCurves[90].T.Valid {
		t.Errorf("got %+v", test)
	}
	before := int(last.StartPercentile - 0.5)
	crosses := got.SPMCurves[before].T.Value < test.Threshold.Value &&
		got.SPMCurves[before+1].T.Value > test.Threshold.Value
	if last.Sign != 1 || last.SiteA != dominant || !crosses || last.EndPercentile != 99.5 || last.P > 0.001 {
		t.Errorf("got %+v", got.SPMClusters)
	}
	testkit.NearRelative(t, "ratio of the curves", got.SPMCurves[90].MeanA.Value/got.SPMCurves[90].MeanB.Value, 1.107,
		0.002)

	params.Comparability.SPMTest = "two_sample_equal_variance"
	if test := run(t, params, people).SPM[0]; test.DF.Value != 14 || test.Clusters != schema.Known(0) {
		t.Errorf("two-sample: got %+v", test)
	}
}

func TestSearchTranslatesToOtherSitesAndMetrics(t *testing.T) {
	params := DefaultParams()
	params.Search.Draws = 20
	got := run(t, params, sleeping8h(twoWrists(6)))
	if len(got.Cutpoints) != 5 || len(got.Validation) != 5*4 || got.Validation[0].Folds != schema.Known(6) {
		t.Fatalf("got %+v and %+v", got.Cutpoints, got.Validation)
	}
	for _, row := range got.Cutpoints {
		scale := map[schema.Metric]float64{schema.ENMO: 1, schema.MAD: 1.5, schema.CountsVM: 5}[row.Metric]
		if row.Site == dominant {
			scale *= 1.1
		}
		thresholds, known := row.Thresholds()
		for i, reference := range params.Search.ReferenceThresholds {
			testkit.Near(t, row.Metric.String(), thresholds[i], scale*reference, 1.01)
		}
		if !known || row.OnEdge.Or(true) || row.Period != "waking" || row.Participants != 6 ||
			row.LightMg.Valid == row.LightCounts.Valid ||
			row.ModerateLower.Value > thresholds[1] || row.ModerateUpper.Value < thresholds[1] {
			t.Errorf("got %+v", row)
		}
	}
	testkit.NearRelative(t, "light", got.Cutpoints[0].ReferenceLightMin.Value, meanMinutes(6, 7, 23, 45, 100), 1e-9)
	testkit.NearRelative(t, "sedentary", got.Cutpoints[0].ReferenceSedentaryMin.Value, meanMinutes(6, 7, 23, 0, 45),
		1e-9)
}

func TestPapersRuleWithAValidationSampleAndNoSleep(t *testing.T) {
	people := twoWrists(6)
	people[4].devices[0].sample = schema.ValidationSample
	people[5].devices[1].sample = schema.ValidationSample
	params := DefaultParams()
	params.Search.Rule = "migueles2019"
	params.Comparability.WithoutValidation = true
	got := run(t, params, people)
	row := only(t, got.Cutpoints, func(schema.Cutpoint) bool { return true })
	if thresholds, _ := row.Thresholds(); thresholds != [3]float64{50, 110, 440} || row.Period != "24h" ||
		len(got.Grid) != 24 {
		t.Errorf("got %+v", row)
	}
	testkit.NearRelative(t, "sedentary", row.ReferenceSedentaryMin.Value, meanMinutes(4, 0, 24, 0, 45), 1e-9)
	if v := got.Validation[1]; v.Validation != "sample" || v.Participants != 2 || v.Lower.Value != 50 ||
		len(got.notices("cutpoint_period")) != 1 {
		t.Errorf("got %+v and %+v", v, got.Notices)
	}
	if got.Means[0].Participants != 4 || got.Means[1].Mean.Valid || !strings.Contains(got.Means[1].Reason, "sleep") {
		t.Errorf("got %+v", got.Means[:2])
	}
}

func TestPeopleLeftOutOfTheSearchAreNamed(t *testing.T) {
	people := twoWrists(7)
	sleeping8h(people[1:])
	people[1].devices[0].over = hours(0, 5)
	people[2].devices = people[2].devices[:1]
	params := quick()
	params.Search.MaxMg = 450
	got := run(t, params, people)
	got.wantExcluded(t, "P00", analysisCutpoints, "sleep is not known")
	got.wantExcluded(t, "P01", analysisCutpoints, "reference site")
	got.wantExcluded(t, "P02", analysisCutpoints, "only site")
	if row := got.Cutpoints[0]; row.Participants != 4 || !row.OnEdge.Value ||
		len(got.notices("cutpoint_on_edge")) != 1 {
		t.Errorf("got %+v and %+v", row, got.Notices)
	}
	params.IncludedOnly = true
	got = run(t, params, people[3:5])
	got.wantExcluded(t, "P03", analysisCutpoints, "too few valid days")
	got.wantSkipped(t, analysisCutpoints, "min_valid_days")
}

func TestOnePersonOrAConstantSignalGivesReasons(t *testing.T) {
	alone := run(t, quick(), twoWrists(1))
	alone.wantSkipped(t, analysisCutpoints, "at least 2 participants")
	alone.wantSkipped(t, analysisSPM, "three pairs")

	flat := run(t, quick(),
		everyDevice(twoWrists(4), func(d *device) { d.signal = func(int64) float64 { return 50.1 } }))
	flat.wantSkipped(t, analysisCutpoints, "the same for everybody")
	flat.wantSkipped(t, analysisSPM, "do not vary")
	if flat.Cutpoints[0].LightMg.Valid || flat.Profiles[0].Z.Valid || flat.SharedVariance[0].R2.Valid ||
		flat.checks[0].Flagged.Valid {
		t.Errorf("got %+v, %+v, %+v and %+v", flat.Cutpoints, flat.Profiles[0], flat.SharedVariance[0], flat.checks[0])
	}
}

func TestAStudyOfOneSiteGetsAProfileAlone(t *testing.T) {
	p := twoWrists(1)[0]
	p.devices = p.devices[:1]
	timelines, params := p.timelines(), DefaultParams()
	// gob's description of the types is written once for a whole file.
	if n := len(encoded(t, Reduce(params, p.Person, timelines).Sums)) - len(encoded(t, Sums{})); n > 800 {
		t.Errorf("the sums take %d bytes", n)
	}
	profiles := run(t, params, []participant{p}).Profiles
	if len(profiles) != profileSlots {
		t.Fatalf("got %d half hours", len(profiles))
	}
	testkit.NearRelative(t, "09:00", profiles[18].Mean.Value, meanMg(movementOf(0), 9, 9.5), 1e-9)
	for _, people := range [][]participant{nil, {p}, {{Person: p.Person}}} {
		got := run(t, params, people)
		for _, name := range []string{
			analysisHarmonisation, analysisComparability, analysisSPM, analysisCutpoints, analysisValidation,
		} {
			got.wantSkipped(t, name, needsTwoSites)
		}
		if len(got.Exclusions)+len(got.Notices)+len(got.checks) > 0 {
			t.Errorf("got %+v", got)
		}
	}
}

func TestOneSiteIsTranslatedBetweenMetricsIfAsked(t *testing.T) {
	people, params := twoWrists(3), quick()
	for i := range people {
		people[i].devices = people[i].devices[:1]
	}
	params.Search.Sites = []schema.Site{nondominant}
	params.Search.Metrics = []schema.Metric{schema.MAD}
	if got := run(t, params, people); len(got.Cutpoints) != 1 || got.Cutpoints[0].ModerateMg.Value != 150 ||
		len(got.Means) != 3 {
		t.Errorf("got %+v and %+v", got.Cutpoints, got.Means)
	}
}

func TestAnalyseReturnsTheFaultsOfItsInput(t *testing.T) {
	broken := errors.New("disk")
	failing := func(yield func(Sums, error) bool) { yield(Sums{}, broken) }
	if _, err := Analyse(quick(), failing); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	if _, err := Analyse(quick(), sequence([]Sums{{ParticipantID: "a"}, {ParticipantID: "a"}})); err == nil {
		t.Error("a repeated participant was accepted")
	}
}

func TestParams(t *testing.T) {
	want := DefaultParams()
	want.Saved = []schema.Harmonisation{{Metric: schema.MAD, FromSite: schema.Hip, Slope: schema.Known(2.0)}}
	var got Params
	text, err := json.Marshal(want)
	if err = errors.Join(err, json.Unmarshal(text, &got), got.Validate()); err != nil || !cmp.Equal(want, got) {
		t.Error(err, cmp.Diff(want, got))
	}
	for change, message := range map[string]string{
		`{"window": "300"}`:                               "with its unit",
		`{"window": "7 min"}`:                             "window is 7m",
		`{"window": "0s"}`:                                "window is 0s",
		`{"metrics": ["angle_z"]}`:                        "angle_z",
		`{"regression": {"method": "gls"}}`:               "reml, ml",
		`{"search": {"reference_thresholds": [100, 45]}}`: "three rising",
		`{"search": {"step_mg": 0.001}}`: "step_mg is 0.001 and search.max_mg is 1500: " +
			"they must give from 3 to 10000",
		`{"search": {"folds": 1}}`:                                 "folds",
		`{"search": {"sites": ["knee"]}}`:                          "knee",
		`{"search": {"rule": "migueles2019", "offsets": [0, 60]}}`: "in order",
		`{"saved": [{}, {}]}`:                                      "twice",
	} {
		p := DefaultParams()
		if err := errors.Join(json.Unmarshal([]byte(change), &p), p.Validate()); err == nil ||
			!strings.Contains(err.Error(), message) {
			t.Errorf("%s: got %v, want %q", change, err, message)
		}
	}
}
