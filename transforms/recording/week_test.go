package recording_test

import (
	"encoding/json"
	"math"
	"os"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
	"github.com/actibeam/actibeam/transforms/wear"
)

// weekTruth holds the simulated sensor's errors: recorded = gain × true + offset.
type weekTruth struct {
	Gain    [3]float64 `json:"gain"`
	OffsetG [3]float64 `json:"offset_g"`
}

// trueENMO is a sink that works out ENMO with the true calibration in the plainest
// way: interpolation to each hundredth of a second, and a sum for each epoch.
type trueENMO struct {
	weekTruth
	last           schema.Vector
	lastNs, nextNs int64
	sumsMg         map[int64]float64
	sumMg          float64
}

func (e *trueENMO) Gap(schema.Gap) error { return nil }

func (e *trueENMO) Block(block *schema.Block) error {
	for i, sample := range block.Samples {
		timeNs := block.TimeNs(i)
		if e.nextNs == 0 {
			e.nextNs = schema.Ceil(timeNs+1, 1e7)
		}
		for ; e.nextNs <= timeNs; e.nextNs += 1e7 {
			if e.nextNs%5e9 == 0 {
				e.sumsMg[e.nextNs/1e9-5], e.sumMg = e.sumMg, 0
			}
			share := float64(e.nextNs-e.lastNs) / float64(timeNs-e.lastNs)
			squares := 0.0
			for axis := range 3 {
				g := (e.last[axis] + share*(sample[axis]-e.last[axis]) - e.OffsetG[axis]) / e.Gain[axis]
				squares += g * g
			}
			e.sumMg += 1000 * max(math.Sqrt(squares)-1, 0)
		}
		e.last, e.lastNs = sample, timeNs
	}
	return nil
}

// Each limit is a figure of the manual, with half of its last digit added if the figure is rounded.
func TestWeek(t *testing.T) {
	decoder := open(t, testkit.Week(t))
	var truth weekTruth
	if content, err := os.ReadFile(testkit.Reference("week_truth.json")); err != nil ||
		json.Unmarshal(content, &truth) != nil {
		t.Fatal("cannot read the truth", err)
	}
	row, epochs := process(t, recording.DefaultParams(), decoder)

	t.Run("calibration is within 0.002 mg of the truth", func(t *testing.T) {
		gains := []schema.Float{row.CalGainX, row.CalGainY, row.CalGainZ}
		offsets := []schema.Float{row.CalOffsetXG, row.CalOffsetYG, row.CalOffsetZG}
		for axis := range 3 {
			gainError := gains[axis].Value - 1/truth.Gain[axis]
			offsetError := offsets[axis].Value + truth.OffsetG[axis]/truth.Gain[axis]
			t.Logf("axis %d: gain off by %.4f mg, offset by %.4f mg", axis, 1000*gainError, 1000*offsetError)
			testkit.Near(t, "error of the gain", gainError, 0, 0.002e-3)
			testkit.Near(t, "error of the offset", offsetError, 0, 0.002e-3)
		}
		within(t, "error left after calibration", row.CalErrorAfterMg.Or(math.NaN()), 0.095)
	})
	t.Run("ENMO is within 0.08 mg of that with the true calibration", func(t *testing.T) {
		want := trueENMO{weekTruth: truth, sumsMg: map[int64]float64{}}
		if _, err := decoder.Decode(t.Context(), &want); err != nil {
			t.Fatal(err)
		}
		var differences []float64
		for _, epoch := range epochs[1 : len(epochs)-1] {
			differences = append(differences, math.Abs(epoch.Values[schema.ENMO]-want.sumsMg[epoch.TimeS]/500))
		}
		within(t, "mean difference in ENMO", stat.Mean(differences, nil), 0.085)
	})
	t.Run("ENMO, MAD, BFEN and the angle match GGIR 3.3-7", func(t *testing.T) { matchGGIREpochs(t, epochs) })
	t.Run("wear matches GGIR 3.3-7 in every block", func(t *testing.T) {
		matchGGIRWear(t, epochs, "invalid")
		params := recording.DefaultParams()
		params.Wear.Rule = wear.GGIR2013
		params.Metrics = []schema.Metric{schema.ENMO}
		_, by2013 := process(t, params, decoder)
		matchGGIRWear(t, by2013, "invalid_2013")
	})
}

func within(t *testing.T, what string, difference, limit float64) {
	t.Helper()
	t.Logf("%s: %.4f", what, difference)
	testkit.Near(t, what, difference, 0, limit)
}

func epochAt(t *testing.T, epochs []schema.Epoch, stamp string) *schema.Epoch {
	t.Helper()
	at, err := time.Parse("2006-01-02T15:04:05", stamp)
	if err != nil {
		t.Fatal(err)
	}
	return &epochs[(at.Unix()-epochs[0].TimeS)/5]
}

func matchGGIREpochs(t *testing.T, epochs []schema.Epoch) {
	var bfen, mad, angle, wornENMO []float64
	for _, row := range gzippedRows(t, testkit.Reference("week_ggir_epochs.csv.gz")) {
		got := &epochAt(t, epochs, row[0]).Values
		want := testkit.Numbers(t, row[1:]) // BFEN, LFENMO, anglez, ENMO, MAD
		bfen = append(bfen, math.Abs(got[schema.BFEN]-1000*want[0]))
		mad = append(mad, math.Abs(got[schema.MAD]-1000*want[4]))
		angle = append(angle, math.Abs(got[schema.AngleZ]-want[2]))
		if epochAt(t, epochs, row[0]).State == schema.Worn {
			wornENMO = append(wornENMO, math.Abs(got[schema.ENMO]-1000*want[3]))
		}
	}
	within(t, "mean difference in ENMO, most of it from GGIR's calibration", stat.Mean(wornENMO, nil), 1.35)
	within(t, "mean difference in BFEN", stat.Mean(bfen, nil), 0.185)
	within(t, "mean difference in MAD", stat.Mean(mad, nil), 0.175)
	within(t, "median difference in angle", median(angle), 0.085)
}

func matchGGIRWear(t *testing.T, epochs []schema.Epoch, column string) {
	blocks := testkit.Columns(t, testkit.Reference("week_ggir_15min.csv"))
	for i, stamp := range blocks["timestamp"] {
		state := epochAt(t, epochs, stamp).State
		if (state != schema.Worn) != (blocks[column][i] == "1") ||
			(state == schema.Clipped) != (blocks["clipped"][i] == "1") {
			t.Errorf("%s is %s, but GGIR has %s = %s", stamp, state, column, blocks[column][i])
		}
	}
}

func BenchmarkWeek(b *testing.B) {
	decoder := open(b, testkit.BenchmarkWeek(b))
	for b.Loop() {
		result, err := recording.Process(b.Context(), recording.DefaultParams(), schema.Input{}, decoder)
		if err != nil {
			b.Fatal(err)
		}
		result.Close()
	}
}
