package align

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/actibeam/actibeam/harmonize/internal/fixture"
	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
)

const days, maxOffsetS = 4, 14 * 3600

// worn records a movement with noise, on a device whose clock leads.
func worn(movement func(int64) float64, epochS int64, clock Clock) *schema.Series {
	random := rand.New(rand.NewPCG(5, 6))
	return fixture.Series(fixture.Days(days), epochS, func(shownS int64) float64 {
		return 2 + 0.6*movement(shownS-int64(math.Round(clock.LeadS(shownS))))*random.ExpFloat64()
	})
}

func TestSimulatedOffsetAndDriftAreRecovered(t *testing.T) {
	movement := fixture.Movement(1, days)
	first := fixture.Series(fixture.Days(days), 5, movement)
	for _, c := range []struct {
		epochS                 int64
		offsetS, drift, within float64
	}{{5, 0, 0, 0.5}, {5, 37, 0, 1}, {5, -3600, 4, 1}, {1, 12, -60, 1}, {5, 13 * 3600, 150, 1}, {60, 200, 20, 5}} {
		truth := Clock{fixture.StartS, c.offsetS, c.drift}
		got := Compare(first, worn(movement, c.epochS, truth), schema.ENMO, maxOffsetS)
		if !got.HasOffset || !got.HasDrift || got.Correlation.Value < 0.8 {
			t.Errorf("%+v: got %+v", c, got)
		}
		// The truth is stated on the leading clock, and the estimate on the other.
		testkit.Near(t, "offset", got.Clock.OffsetS, truth.LeadS(got.Clock.AtS+int64(c.offsetS)), c.within)
		testkit.Near(t, "drift", got.Clock.DriftSDay, c.drift, c.within)
	}
}

func TestAnotherPersonWithTheSameBedtimeDoesNotTrack(t *testing.T) {
	first := fixture.Series(fixture.Days(days), 5, fixture.Movement(1, days))
	for person := range uint64(4) {
		got := Compare(first, worn(fixture.Movement(2+person, days), 5, Clock{}), schema.ENMO, maxOffsetS)
		if !got.Correlation.Valid || got.Correlation.Value > 0.2 {
			t.Errorf("got %+v", got)
		}
	}
}

func TestWhatCannotBeJudgedIsUnknown(t *testing.T) {
	movement := fixture.Movement(1, days)
	hours := func(from, to int64, signal func(int64) float64) *schema.Series {
		return fixture.Series(schema.Interval{StartS: fixture.StartS + from*3600, EndS: fixture.StartS + to*3600}, 5,
			signal)
	}
	first := hours(8, 11, movement)
	for name, second := range map[string]*schema.Series{
		"no overlap": hours(60, 70, movement),
		"constant":   hours(8, 11, func(int64) float64 { return 7.3 }),
		"never worn": hours(8, 11, func(int64) float64 { return math.NaN() }),
		"empty":      hours(8, 8, movement),
	} {
		if got := Compare(first, second, schema.ENMO, maxOffsetS); got.HasOffset || got.Correlation.Valid {
			t.Errorf("%s: got %+v", name, got)
		}
	}
	if got := Compare(first, first, schema.ENMO, maxOffsetS); !got.HasOffset || got.HasDrift || got.JointHours != 3 {
		t.Errorf("three hours: got %+v", got)
	}
}
