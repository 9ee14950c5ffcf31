package dsp_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/dsp"
)

// collector keeps a grid's output.
type collector struct {
	runs    []dsp.Run
	samples [][]schema.Vector
	chunks  []dsp.Chunk[schema.Vector]
}

func (c *collector) Begin(run dsp.Run) {
	c.runs = append(c.runs, run)
	c.samples = append(c.samples, nil)
}
func (c *collector) End() {}

func (c *collector) Add(chunk *dsp.Chunk[schema.Vector]) {
	last := len(c.runs) - 1
	c.samples[last] = append(c.samples[last], chunk.Samples...)
	c.chunks = append(c.chunks, *chunk)
}

// Linear interpolation of a signal that equals its own time must give the grid's times.
func TestUnevenSamplesLandOnTheGrid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rateHz := rapid.SampledFrom([]float64{12.5, 30, 600.0 / 7, 100}).Draw(t, "rate")
		epochS := rapid.Int64Range(1, 60).Draw(t, "epoch")
		startNs := 1_700_000_000e9 + rapid.Int64Range(0, 60e9).Draw(t, "start")
		var got collector
		grid := dsp.NewGrid(epochS, &got)
		nowNs := startNs
		lastS := 0.0
		for i := range rapid.IntRange(1, 20).Draw(t, "blocks") {
			block := schema.Block{
				StartNs:   nowNs,
				RateHz:    rateHz,
				StartsRun: i == 0,
				PeriodNs:  1e9 / rateHz * rapid.Float64Range(0.9, 1.1).Draw(t, "slowness"),
			}
			for j := range rapid.IntRange(1, 300).Draw(t, "samples") {
				lastS = float64(block.TimeNs(j)-startNs) / 1e9
				block.Samples = append(block.Samples, schema.Vector{lastS, -lastS, 1})
			}
			grid.Add(&block)
			nowNs = block.TimeNs(len(block.Samples))
		}
		grid.End()
		if want := int(lastS*rateHz+1e-3) + 1; len(got.runs) != 1 || len(got.samples[0]) != want {
			t.Fatalf("%d runs, the first of %d samples; want 1 of %d", len(got.runs), len(got.samples[0]), want)
		}
		for i, sample := range got.samples[0] {
			// Times within a few thousandths of a period count as one.
			if math.Abs(sample[0]*rateHz-float64(i)) > 3e-3 || sample[1] != -sample[0] || sample[2] != 1 {
				t.Fatalf("sample %d is %v", i, sample)
			}
		}
		for _, chunk := range got.chunks {
			endS := got.runs[0].Second(chunk.First + int64(len(chunk.Samples)) - 1)
			if endS/epochS != chunk.TimeS/epochS || endS/dsp.WindowS != chunk.TimeS/dsp.WindowS {
				t.Fatalf("a chunk runs from second %d to %d", chunk.TimeS, endS)
			}
		}
	})
}

func TestIdleSleepIsHeldAndOtherGapsEndTheRun(t *testing.T) {
	second := func(timeS int64, x float64) *schema.Block {
		return &schema.Block{
			StartNs: timeS * 1e9, PeriodNs: 5e8, RateHz: 2, StartsRun: true, Samples: []schema.Vector{{x}, {x + 1}},
		}
	}
	var got collector
	grid := dsp.NewGrid(5, &got)
	grid.Hold(1e9) // nothing to hold yet
	grid.Add(second(1, 10))
	grid.Hold(3e9)
	grid.Add(second(3, 20))
	grid.Add(second(7, 30))
	grid.End()
	want := [][]schema.Vector{{{10}, {11}, {11}, {11}, {20}, {21}}, {{30}, {31}}}
	if diff := cmp.Diff(want, got.samples); diff != "" || got.chunks[0].Held != 2 || got.chunks[1].Held != 0 {
		t.Errorf("chunks %v; samples (-want +got):\n%s", got.chunks, diff)
	}
}
