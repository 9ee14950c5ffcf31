package recording_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

func TestBlockSizeChangesNoResult(t *testing.T) {
	for _, rateHz := range []float64{12.5, 32, 600.0 / 7, 100} {
		signal := oneRun(rateHz, swinging(rateHz, 130))
		signal.start = noon.Add(2345 * time.Millisecond)
		_, want := process(t, recording.DefaultParams(), signal)
		for _, signal.blockSize = range []int{1, 7, 500, 1 << 20} {
			_, got := process(t, recording.DefaultParams(), signal)
			if diff := cmp.Diff(want, got, cmpopts.EquateNaNs()); diff != "" {
				t.Errorf("%g Hz in blocks of %d (-want +got):\n%s", rateHz, signal.blockSize, diff)
			}
		}
	}
}

func states(epochs []schema.Epoch) string {
	var letters strings.Builder
	for _, epoch := range epochs {
		letters.WriteString(epoch.State.String()[:1])
	}
	return letters.String()
}

func TestGapsAreMissingAndIdleSleepIsHeld(t *testing.T) {
	level := slices.Repeat([]schema.Vector{{0, 0, 1.02}}, 300)
	sideways := slices.Repeat([]schema.Vector{{1, 0, 0}}, 300)
	row, epochs := process(t, uncalibrated(5), script{noon, 30, 30, []step{
		{gap: 5 * time.Second, cause: schema.GapLeadIn}, {samples: level},
		{gap: 11 * time.Second, cause: schema.GapIdleSleep}, {samples: level},
		{gap: 11 * time.Second, cause: schema.GapUSB}, {samples: sideways},
	}})
	if got := states(epochs); got != "mwwwwwwmmwwm" || row.Gaps.Value != 3 || row.Samples.Value != 900 {
		t.Fatalf("states %s, from %d samples and %d gaps", got, row.Samples.Value, row.Gaps.Value)
	}
	for i, epoch := range epochs {
		testkit.Near(t, "held share", epoch.Held, []float64{0, 0, 0, 1, 1, 0.2, 0, 0, 0, 0, 0, 0}[i], 1e-6)
		testkit.Near(t, "coverage", epoch.Coverage, []float64{0, 1, 1, 1, 1, 1, 1, 0.2, 0, 0.6, 1, 0.4}[i], 1e-6)
		if epoch.State == schema.Missing {
			if slices.ContainsFunc(epoch.Values[:], func(x float64) bool { return !math.IsNaN(x) }) {
				t.Errorf("missing epoch %d has values %v", i, epoch.Values)
			}
			continue
		}
		// Nothing is interpolated or filtered across the gap, so the turn in it leaves no trace.
		want := []float64{20, 20, 20, 0, 0, 0, 90, 0, 0, 0, 0}
		if i > 8 {
			want = make([]float64, schema.MetricCount)
		}
		if diff := cmp.Diff(
			want[:schema.CountsVM+1],
			epoch.Values[:schema.CountsVM+1],
			cmpopts.EquateApprox(0, 1e-4),
		); diff != "" {
			t.Errorf("epoch %d (-want +got):\n%s", i, diff)
		}
	}
	testkit.Near(t, "held hours", row.HeldHours.Value, 11.0/3600, 1e-9)
	testkit.Near(t, "missing hours", row.MissingHours.Value, 20.0/3600, 1e-12)
}

func TestEveryEpochLengthStartsOnItsMultipleAndLosesNoSample(t *testing.T) {
	signal := oneRun(600.0/7, swinging(600.0/7, 210))
	signal.start = noon.Add(13500 * time.Millisecond)
	for epochS := 1; epochS <= 60; epochS++ {
		_, epochs := process(t, uncalibrated(epochS), signal)
		var coveredS float64
		for i, epoch := range epochs {
			if want := schema.Floor(signal.start.Unix(), int64(epochS)) + int64(i*epochS); epoch.TimeS != want {
				t.Fatalf("epoch %d of %d s starts at %d, want %d", i, epochS, epoch.TimeS, want)
			}
			if unknown := slices.ContainsFunc(
				epoch.Values[:schema.CountsVM+1],
				math.IsNaN,
			); unknown != (epoch.State == schema.Missing) {
				t.Errorf("%s epoch %d of %d s has values %v", epoch.State, i, epochS, epoch.Values)
			}
			coveredS += epoch.Coverage * float64(epochS)
		}
		testkit.Near(t, "seconds covered", coveredS, 210, 7.0/600*2)
	}
}

func TestSlowAndOddRatesAreRecordedAndGiveTheSameCounts(t *testing.T) {
	_, want := process(t, uncalibrated(60), oneRun(90, swinging(90, 120)))
	for _, c := range []struct{ rateHz, cutoffHz, countsRateHz, tolerance float64 }{
		{600.0 / 7, 15, 90, 0.005}, {25, 11, 30, 0.015},
	} {
		row, got := process(t, uncalibrated(60), oneRun(c.rateHz, swinging(c.rateHz, 120)))
		if row.LowPassHz.Value != c.cutoffHz || row.BandPassHighHz.Value != c.cutoffHz ||
			row.CountsRateHz.Value != c.countsRateHz {
			t.Errorf("at %g Hz the row is %+v", c.rateHz, row)
		}
		// Linear interpolation lowers a 1.3 Hz swing by (π × 1.3 / rate)² / 3: 0.1% and 0.9%.
		// Flooring adds a little.
		testkit.NearRelative(t, "counts", got[1].Values[schema.CountsVM], want[1].Values[schema.CountsVM], c.tolerance)
	}
}

func TestCountsUseSamplesThatWereNotCalibrated(t *testing.T) {
	signal := serialised{oneRun(100, swinging(100, 30))}
	_, raw := process(t, uncalibrated(5), signal)
	params := recording.DefaultParams()
	params.Calibration.Supplied = map[string]schema.Calibration{"7": {Gain: [3]float64{1.1, 1.1, 1.1}}}
	row, calibrated := process(t, params, signal)
	if row.CalStatus != schema.CalibrationSupplied || row.CalGainY.Value != 1.1 {
		t.Fatalf("got %+v", row)
	}
	testkit.NearRelative(t, "MAD", calibrated[3].Values[schema.MAD], 1.1*raw[3].Values[schema.MAD], 1e-6)
	testkit.Near(t, "counts", calibrated[3].Values[schema.CountsVM], raw[3].Values[schema.CountsVM], 0)
}

// serialised is a script from the device with serial number 7.
type serialised struct{ script }

func (s serialised) Header() schema.Header { return schema.Header{RateHz: s.rateHz, Serial: "7"} }

func TestMetricsThatWereNotAskedForAreUnknown(t *testing.T) {
	params := uncalibrated(5)
	params.Metrics = []schema.Metric{schema.CountsVM, schema.MAD}
	row, epochs := process(t, params, oneRun(30, swinging(30, 5)))
	for _, metric := range schema.AllMetrics() {
		if math.IsNaN(epochs[0].Values[metric]) == slices.Contains(params.Metrics, metric) {
			t.Errorf("%s is %g", metric, epochs[0].Values[metric])
		}
	}
	if row.Metrics != "mad,counts_vm" || row.LowPassHz.Valid {
		t.Errorf("got %+v", row)
	}
}

func TestTheClockKeepsOneOffset(t *testing.T) {
	wall := func(month time.Month, day int) int64 {
		return time.Date(2024, month, day, 9, 0, 0, 0, time.UTC).UnixNano()
	}
	london := schema.Input{Timezone: "Europe/London"}
	april := wall(time.April, 2)
	for name, c := range map[string]struct {
		header schema.Header
		input  schema.Input
		want   recording.Clock
	}{
		"no zone anywhere": {want: recording.Clock{Source: recording.AssumedUTC, Timezone: "UTC"}},
		"set up in summer": {
			input: london,
			want:  recording.Clock{OffsetS: 3600, Source: recording.FromTimezone, Timezone: "Europe/London"},
		},
		"set up before the change": {schema.Header{ConfiguredNs: schema.Known(wall(time.March, 29))}, london,
			recording.Clock{Source: recording.FromTimezone, Timezone: "Europe/London"}},
		"a set-up time after the data": {schema.Header{ConfiguredNs: schema.Known(wall(time.December, 1))}, london,
			recording.Clock{OffsetS: 3600, Source: recording.FromTimezone, Timezone: "Europe/London"}},
		"set up in one zone and worn in another": {input: schema.Input{
			Timezone: "Asia/Kathmandu", DeviceTimezone: "America/New_York",
		},
			want: recording.Clock{OffsetS: -14400, Source: recording.FromDeviceTimezone, Timezone: "Asia/Kathmandu"}},
		"the file's own offset": {header: schema.Header{ClockOffsetS: schema.Known(-12600)},
			want: recording.Clock{OffsetS: -12600, Source: recording.FromFile, Timezone: "UTC-03:30"}},
		"a device that keeps UTC": {schema.Header{
			ClockOffsetS: schema.Known(0), WearerOffsetS: schema.Known(3600),
		}, london,
			recording.Clock{Source: recording.FromFile, Timezone: "Europe/London"}},
		"the file contradicts the zone": {schema.Header{ClockOffsetS: schema.Known(7200)}, london, recording.Clock{
			OffsetS: 7200, Source: recording.FromFile, Timezone: "Europe/London",
			Warning: "The file says that the device was set up at UTC+02:00, " +
				"but Europe/London was then at UTC+01:00; the file's offset is used. " +
				"If the file is wrong, give device_timezone.",
		}},
		"the device's zone overrides a wrong header": {
			schema.Header{ClockOffsetS: schema.Known(3600), WearerOffsetS: schema.Known(3600)},
			schema.Input{DeviceTimezone: "UTC+02:00"},
			recording.Clock{
				OffsetS: 7200, Source: recording.FromDeviceTimezone, Timezone: "UTC+02:00",
				Warning: "The file says that the device was set up at UTC+01:00, but the study says UTC+02:00; " +
					"device_timezone is used.",
			},
		},
		"the device's zone does not move times that are in UTC": {
			schema.Header{ClockOffsetS: schema.Known(0), WearerOffsetS: schema.Known(7200)},
			schema.Input{DeviceTimezone: "Europe/Madrid"},
			recording.Clock{Source: recording.FromFile, Timezone: "Europe/Madrid"},
		},
	} {
		if got, err := recording.FindClock(c.header, c.input, april); err != nil || got != c.want {
			t.Errorf("%s: got %+v, %v; want %+v", name, got, err, c.want)
		}
	}
}

func ExampleProcess() {
	// Any schema.Decoder will do: codecs.Open gives one for a device's file.
	var decoder schema.Decoder = oneRun(100, slices.Repeat([]schema.Vector{{0, 0, 1.05}}, 1000))
	input := schema.Input{ParticipantID: "007", Timezone: "Europe/Madrid"}
	result, err := recording.Process(context.Background(), recording.DefaultParams(), input, decoder)
	if err != nil {
		fmt.Println(err)
		return
	}
	defer result.Close()
	fmt.Println(result.Row.CalStatus)
	for epoch, err := range result.Epochs() {
		fmt.Printf("%s %s %.1f mg %v\n",
			time.Unix(epoch.TimeS, 0).UTC().Format(time.TimeOnly), epoch.State, epoch.Values[schema.ENMO], err)
	}
	// Output:
	// too_few_still_windows
	// 10:00:00 worn 50.0 mg <nil>
	// 10:00:05 worn 50.0 mg <nil>
}
