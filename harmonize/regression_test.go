package harmonize

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/actibeam/actibeam/harmonize/internal/fixture"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

func hours(from, to int64) schema.Interval {
	return schema.Interval{StartS: fixture.StartS + from*3600, EndS: fixture.StartS + to*3600}
}

// morning gives people with four hours at each wrist: 48 windows, and no valid day.
func morning(people int) []participant {
	return everyDevice(twoWrists(people), func(d *device) { d.over = hours(8, 12) })
}

func TestEquationsRecoverASimulatedLineAcrossEpochLengths(t *testing.T) {
	people := morning(5)
	for i := range people {
		people[i].devices = append(people[i].devices,
			device{
				site:   schema.Hip,
				signal: line(movementOf(i), float64(1+i), 0.5, 4),
				epochS: []int64{1, 5, 10, 60, 2}[i],
				over:   hours(8, 12),
			})
	}
	got := run(t, DefaultParams(), people)
	if len(got.Harmonisation) != 3*6 {
		t.Errorf("%d equations, want each of 3 metrics for 6 ordered pairs", len(got.Harmonisation))
	}
	for metric, scale := range map[schema.Metric]float64{schema.ENMO: 1, schema.MAD: 1.5, schema.CountsVM: 5} {
		row := got.equation(t, metric, nondominant, schema.Hip)
		testkit.Near(t, "slope", row.Slope.Value, 0.5, 1e-3)
		testkit.NearRelative(t, "intercept", row.Intercept.Value, 3*scale, 0.01)
		testkit.NearRelative(t, "variance of 1 to 5", row.ParticipantVariance.Value, 2.5*scale*scale, 0.02)
		if row.Windows != 5*48 || row.Participants != 5 || row.Reason != "" {
			t.Errorf("got %+v", row)
		}
	}
	testkit.Near(t, "reverse slope", got.equation(t, schema.ENMO, schema.Hip, nondominant).Slope.Value, 2, 4e-3)
	if check := got.checks[0]; check.Flagged.Valid || !check.OffsetS.Valid || check.DriftSDay.Valid {
		t.Errorf("four hours give an offset alone, but got %+v", check)
	}
	got.wantSkipped(t, analysisCutpoints, "valid days")
	got.wantSkipped(t, analysisComparability, "valid days")
	got.wantExcluded(t, "P00", analysisComparability, "no valid day")
	got.wantExcluded(t, "P03", analysisCutpoints, "these are 60 s")
}

func TestAWindowNeedsEveryEpochWornAtBothSites(t *testing.T) {
	people := morning(3)
	worn := people[0].devices[1].signal
	people[0].devices[1].signal = func(timeS int64) float64 {
		if timeS == hours(9, 9).StartS+7 {
			return math.NaN()
		}
		return worn(timeS)
	}
	people[1].devices[0].over.StartS += 5
	if row := run(t, quick(), people).equation(t, schema.ENMO, dominant, nondominant); row.Windows != 3*48-2 {
		t.Errorf("got %d windows", row.Windows)
	}
}

func TestRecordingsAtOneSiteArePooledAndSharedTimeCountsOnce(t *testing.T) {
	want := run(t, quick(), twoWrists(3))
	people := twoWrists(3)
	first := people[0].devices[1]
	second := people[0].devices[1]
	again := people[1].devices[0]
	first.over, second.over = hours(0, 24), hours(24, 48)
	people[0].devices = []device{second, people[0].devices[0], first}
	people[1].devices = append(people[1].devices, again)
	got := run(t, quick(), people)
	if len(got.notices("site_overlap")) != 1 {
		t.Errorf("got %+v", got.Notices)
	}
	got.Notices, want.Notices = nil, nil
	if diff := cmp.Diff(want.Result, got.Result); diff != "" {
		t.Error(diff)
	}
}

func TestOrderOfTimelinesChangesNothing(t *testing.T) {
	p := twoWrists(1)[0]
	p.devices = append(p.devices, device{site: schema.Hip, signal: movementOf(0)}, device{
		site: schema.Hip, signal: movementOf(1),
	})
	timelines := p.timelines()
	want := Reduce(DefaultParams(), p.Person, timelines)
	slices.Reverse(timelines)
	if diff := cmp.Diff(want, Reduce(DefaultParams(), p.Person, timelines)); diff != "" {
		t.Error(diff)
	}
}

func TestPeopleWithDLWAndTooLittleJointWear(t *testing.T) {
	people := morning(5)
	people[0].DLW = schema.Known(schema.DLW{})
	people[1].devices[0].over = hours(10, 12)
	params := quick()
	params.Regression.MinJointHours = 4
	if got := run(t, params, people); got.Harmonisation[0].Participants != 4 || got.WithoutDLW[0].Participants != 3 {
		t.Errorf("got %+v and %+v", got.Harmonisation, got.WithoutDLW)
	}
	params.Regression.WithoutDLW = true
	got := run(t, params, people)
	if diff := cmp.Diff(got.WithoutDLW, got.Harmonisation); diff != "" || got.Harmonisation[0].Participants != 3 {
		t.Error(got.Harmonisation, diff)
	}
	got.wantExcluded(t, "P00", analysisHarmonisation, "doubly labelled water")
	got.wantExcluded(t, "P01", analysisHarmonisation, "2 hours, and 4 needed")
}

func TestDataThatAllowNoEquation(t *testing.T) {
	dominantIs := func(change func(*device)) []participant {
		return everyDevice(morning(3), func(d *device) {
			if d.site == dominant {
				change(d)
			}
		})
	}
	for reason, people := range map[string][]participant{
		"at least two participants": morning(1),
		"no overlap":                dominantIs(func(d *device) { d.over = hours(30, 34) }),
		"no overlap in which": dominantIs(func(d *device) {
			d.signal = func(int64) float64 { return math.NaN() }
		}),
		"at wrist_dominant is constant": dominantIs(func(d *device) {
			d.signal = func(int64) float64 { return 3.3 }
		}),
		"is not a whole number of epochs": dominantIs(func(d *device) { d.epochS = 7 }),
	} {
		got := run(t, quick(), people)
		got.wantSkipped(t, analysisHarmonisation, reason)
		for _, row := range []schema.Harmonisation{
			got.equation(t, schema.ENMO, dominant, nondominant), got.equation(t, schema.ENMO, nondominant, dominant),
		} {
			if row.Slope.Valid || row.R2Within.Valid || !strings.Contains(row.Reason, reason) {
				t.Errorf("%s: got %+v", reason, row)
			}
		}
	}
}

func TestAnEmptyColumnIsAMetricThatTheSiteLacks(t *testing.T) {
	p := morning(1)[0]
	timelines := p.timelines()
	series := schema.NewSeries(5, []schema.Metric{schema.ENMO, schema.MAD})
	for i, mad := range timelines[0].Series.Worn(nil, schema.MAD, hours(8, 12)) {
		epoch := schema.MissingEpoch(hours(8, 12).StartS + 5*int64(i))
		epoch.State, epoch.Values[schema.MAD] = schema.Worn, mad
		if err := series.Append(&epoch); err != nil {
			t.Fatal(err)
		}
	}
	timelines[0].Series, timelines[0].Steps = series, series
	got := Reduce(DefaultParams(), p.Person, timelines)
	if len(got.Sums.Joins) != 1 || got.Sums.Joins[0].Windows.N != 48 || !got.JoinChecks[0].OffsetS.Valid {
		t.Errorf("got %+v and %+v", got.Sums.Joins, got.JoinChecks)
	}
	outcome{Result: Result{Exclusions: got.Exclusions}}.wantExcluded(t, p.ID, analysisHarmonisation,
		"only one of them has enmo, counts_vm")
}

func TestAWristOfUnknownDominanceIsComparedWithNoWrist(t *testing.T) {
	people := morning(2)
	for i := range people {
		people[i].devices[1].site = schema.WristLeft
		people[i].devices = append(people[i].devices, device{
			site: schema.Hip, signal: line(movementOf(i), 0, 0.5, 1), over: hours(8, 12),
		})
	}
	got := run(t, quick(), people)
	got.wantExcluded(t, "P01", analysisHarmonisation, "dominance is unknown")
	for _, row := range got.Harmonisation {
		if row.FromSite.IsWrist() == row.ToSite.IsWrist() || len(got.Harmonisation) != 4 {
			t.Errorf("got %+v", row)
		}
	}
}

func TestClockFaultsAreReportedAndCorrectedIfAsked(t *testing.T) {
	people := twoWrists(3)
	true1 := people[1].devices[1].signal
	people[1].devices[1].signal = func(shownS int64) float64 {
		return true1(shownS - 3600 - (shownS-fixture.StartS)*30/86400)
	}
	params := quick()
	params.Window = Duration(time.Minute)
	got := run(t, params, people)
	check := only(t, got.checks, func(c schema.JoinCheck) bool {
		return c.ParticipantID == "P01" && c.Site == dominant
	})
	testkit.Near(t, "offset", check.OffsetS.Value, 3601, 1.5)
	testkit.Near(t, "drift", check.DriftSDay.Value, 30, 1)
	if check.Corrected || check.Flagged != schema.Known(false) || len(got.notices("clock_offset")) != 1 {
		t.Errorf("got %+v and %+v", check, got.Notices)
	}
	if r2 := got.equation(t, schema.ENMO, nondominant, dominant).R2Within.Value; r2 > 0.9 {
		t.Errorf("uncorrected R² is %g", r2)
	}

	params.Join.CorrectClocks = true
	row := run(t, params, people).equation(t, schema.ENMO, nondominant, dominant)
	testkit.Near(t, "corrected R²", row.R2Within.Value, 1, 0.002)
	testkit.Near(t, "corrected slope", row.Slope.Value, 1.1, 0.002)
}

func TestAnotherPersonsFileIsFlaggedAndLeftOutIfAsked(t *testing.T) {
	people := twoWrists(3)
	for i, wearer := range []int{0, 1, 4} {
		people[i].devices = append(people[i].devices, device{
			site: schema.Hip, signal: line(movementOf(wearer), 0, 0.5, 1),
		})
	}
	params := quick()
	for _, exclude := range []bool{false, true} {
		params.Join.ExcludeFlagged = exclude
		got := run(t, params, people)
		flagged := only(t, got.checks, func(c schema.JoinCheck) bool { return c.Flagged.Or(true) })
		if flagged.ParticipantID != "P02" || flagged.Site != schema.Hip || flagged.OffsetS.Valid ||
			len(got.notices("join_mismatch")) != 1 {
			t.Errorf("got %+v", flagged)
		}
		if n := got.equation(t, schema.ENMO, nondominant, schema.Hip).Participants; (n == 2) != exclude {
			t.Errorf("exclude_flagged is %t, and the fit has %d people", exclude, n)
		}
	}
}

func TestSavedEquationsCarryOneSiteToAnother(t *testing.T) {
	params := quick()
	params.Saved = run(t, params, morning(3)).Harmonisation
	steady := func(int64) float64 { return 22 }
	got := run(t, params, []participant{
		{schema.Person{ID: "a"}, []device{{site: dominant, signal: steady, sleeps: true}}},
		{schema.Person{ID: "b"}, []device{{site: schema.UnknownSite, signal: steady, epochS: 60, over: hours(1, 3)}}},
		{schema.Person{ID: "c"}, []device{{site: schema.Hip, signal: steady}}},
	})
	if len(got.harmonised) != 4 || got.harmonised[3].Period != "worn" {
		t.Fatalf("got %+v", got.harmonised)
	}
	for i, want := range []float64{20, 20, 20, 24.2} {
		testkit.Near(t, got.harmonised[i].Period, got.harmonised[i].Harmonised.Value, want, 0.01)
	}
	got.wantExcluded(t, "c", analysisSaved, "no saved equation")
}
