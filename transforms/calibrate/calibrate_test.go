package calibrate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/calibrate"
	"github.com/actibeam/actibeam/transforms/dsp"
)

var truth = schema.Calibration{
	Gain: [3]float64{1.03, 0.97, 1.01}, OffsetG: [3]float64{0.04, -0.05, 0.02},
	SlopeGPerC: [3]float64{0.002, -0.001, 0.0005}, ReferenceC: 28,
}

// sensor simulates a device that is still for ten seconds at a time, at 20 Hz.
type sensor struct {
	*calibrate.Finder
	truth  schema.Calibration
	random *rand.Rand
	nowNs  int64
}

func newSensor(truth schema.Calibration) *sensor {
	return &sensor{
		Finder: calibrate.NewFinder(calibrate.DefaultParams()), truth: truth, random: rand.New(rand.NewPCG(7, 8)),
	}
}

func (s *sensor) rest(gravity [3]float64, temperatureC, noiseG float64) {
	samples := make([]schema.Vector, 200)
	for i := range samples {
		for axis, g := range gravity {
			if g -= s.truth.OffsetG[axis]; !math.IsNaN(temperatureC) {
				g -= s.truth.SlopeGPerC[axis] * (temperatureC - s.truth.ReferenceC)
			}
			samples[i][axis] = g/s.truth.Gain[axis] + noiseG*s.random.NormFloat64()
		}
	}
	_ = s.Block(&schema.Block{
		StartNs: s.nowNs, PeriodNs: 5e7, RateHz: 20, TemperatureC: temperatureC, Samples: samples,
	})
	s.nowNs += 10e9
}

func (s *sensor) anyDirection() [3]float64 {
	x := s.random.NormFloat64()
	y := s.random.NormFloat64()
	z := s.random.NormFloat64()
	length := math.Sqrt(x*x + y*y + z*z)
	return [3]float64{x / length, y / length, z / length}
}

func wantTruth(t *testing.T, fit calibrate.Result, truth schema.Calibration) {
	t.Helper()
	if fit.Status != schema.CalibrationOK || fit.ErrorAfterMg.Value > 1 || fit.ErrorBeforeMg.Value < 20 {
		t.Fatalf("got %+v", fit)
	}
	for axis := range 3 {
		got := fit.Calibration
		testkit.Near(t, "gain", got.Gain[axis], truth.Gain[axis], 0.0005)
		testkit.Near(t, "offset", got.OffsetG[axis],
			truth.OffsetG[axis]+truth.SlopeGPerC[axis]*(got.ReferenceC-truth.ReferenceC), 0.0005)
		testkit.Near(t, "slope", got.SlopeGPerC[axis], truth.SlopeGPerC[axis], 0.00005)
	}
}

func TestFitRecoversATemperatureTerm(t *testing.T) {
	s := newSensor(truth)
	for range 300 {
		s.rest(s.anyDirection(), 20+14*s.random.Float64(), 0.005)
	}
	wantTruth(t, calibrate.Fit(calibrate.DefaultParams(), s.Windows(), ""), truth)
}

func TestHeldZeroAndMovingWindowsStayOutOfTheFit(t *testing.T) {
	plain := schema.Calibration{Gain: truth.Gain, OffsetG: truth.OffsetG}
	s := newSensor(plain)
	for range 100 {
		s.rest(s.anyDirection(), math.NaN(), 0.005)
		s.rest([3]float64{0, 0, 1.08}, math.NaN(), 0)
		s.rest([3]float64{}, math.NaN(), 0.001)
		s.rest([3]float64{0, 1.1, 0}, math.NaN(), 0.02)
	}
	if n := len(s.Windows()); n != 100 {
		t.Errorf("%d still windows, want 100", n)
	}
	wantTruth(t, calibrate.Fit(calibrate.DefaultParams(), s.Windows(), ""), plain)
}

// Each face has its own temperature, so slopes cannot be told from gains and offsets.
func TestSixFacesFixGainsAndOffsetsWithoutInventingSlopes(t *testing.T) {
	plain := schema.Calibration{Gain: truth.Gain, OffsetG: truth.OffsetG}
	s := newSensor(plain)
	for i := range 180 {
		var gravity [3]float64
		gravity[i/60] = float64(i/30%2*2 - 1)
		s.rest(gravity, 20+float64(i/30), 0.003)
	}
	wantTruth(t, calibrate.Fit(calibrate.DefaultParams(), s.Windows(), ""), plain)
}

func TestDataThatCannotBeCalibratedAreLeftAloneOrTakeSuppliedCoefficients(t *testing.T) {
	const third = 0.57735
	for name, c := range map[string]struct {
		windows int
		gravity func(s *sensor, i int) [3]float64
		want    schema.CalibrationStatus
	}{
		"never still": {0, nil, schema.CalibrationTooFewWindows},
		"nine windows": {
			9, func(s *sensor, _ int) [3]float64 { return s.anyDirection() }, schema.CalibrationTooFewWindows,
		},
		"never face down": {100, func(s *sensor, _ int) [3]float64 {
			v := s.anyDirection()
			return [3]float64{v[0], v[1], math.Abs(v[2])}
		}, schema.CalibrationPoorCover},
		"two opposite postures": {100, func(_ *sensor, i int) [3]float64 {
			g := third * float64(i%2*2-1)
			return [3]float64{g, g, g}
		}, schema.CalibrationPoorCover},
		"wrong scale": {100, func(s *sensor, _ int) [3]float64 {
			v := s.anyDirection()
			return [3]float64{0.7 * v[0], 0.7 * v[1], 0.7 * v[2]}
		}, schema.CalibrationPoorFit},
	} {
		s := newSensor(truth)
		for i := range c.windows {
			s.rest(c.gravity(s, i), 28, 0.005)
		}
		params := calibrate.DefaultParams()
		params.Supplied = map[string]schema.Calibration{"42": truth}
		fit := calibrate.Fit(params, s.Windows(), "41")
		if fit.Status != c.want || fit.Reason == "" || fit.Calibration != calibrate.Identity() ||
			fit.ErrorAfterMg != fit.ErrorBeforeMg {
			t.Errorf("%s: got %+v", name, fit)
		}
		if fit = calibrate.Fit(params, s.Windows(), "42"); fit.Status != schema.CalibrationSupplied ||
			fit.Calibration != truth {
			t.Errorf("%s, with coefficients for the device: got %+v", name, fit)
		}
	}
}

// printer prints each chunk's first sample.
type printer struct{ dsp.Consumers[dsp.Calibrated] }

func (printer) Add(chunk *dsp.Chunk[dsp.Calibrated]) { fmt.Printf("%.3f\n", chunk.Samples[0][:3]) }

func ExampleApplied() {
	c := schema.Calibration{Gain: [3]float64{1, 1, 0.98}, SlopeGPerC: [3]float64{0.002, 0, 0}, ReferenceC: 25}
	calibrate.Applied(c, printer{}).Add(&dsp.Chunk[schema.Vector]{
		Samples: []schema.Vector{{0.09, 0, 1.02}}, TemperatureC: 30,
	})
	// Output: [0.100 0.000 1.000]
}
