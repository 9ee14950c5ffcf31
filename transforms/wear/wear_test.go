package wear_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/calibrate"
	"github.com/actibeam/actibeam/transforms/dsp"
	"github.com/actibeam/actibeam/transforms/wear"
)

// spell is some minutes of a simulated signal that alternates by ± swingG about gravity.
type spell struct {
	minutes float64
	swingG  [3]float64
}

var (
	moving = [3]float64{0.2, 0.2, 0.2}
	quiet  = [3]float64{0.004, 0.004, 0.004}
	absent = [3]float64{math.Inf(1)}
)

// judge returns the minutes at which non-wear, and clipping, start and end.
func judge(params wear.Params, rangeG float64, spells ...spell) (nonwear, clipped []float64) {
	detector := wear.NewDetector(params, schema.Known(rangeG))
	grid := dsp.NewGrid(5, calibrate.Applied(calibrate.Identity(), detector))
	nowNs := int64(0)
	afterGap := true
	for _, s := range spells {
		if s.swingG != absent {
			g := s.swingG
			samples := slices.Repeat([]schema.Vector{{g[0], g[1], 1 + g[2]}, {-g[0], -g[1], 1 - g[2]}},
				int(s.minutes*30))
			grid.Add(&schema.Block{StartNs: nowNs, PeriodNs: 1e9, RateHz: 1, StartsRun: afterGap, Samples: samples})
		}
		nowNs += int64(s.minutes * 60e9)
		afterGap = s.swingG == absent
	}
	grid.End()
	minutes := func(intervals []schema.Interval) (ends []float64) {
		for _, i := range intervals {
			ends = append(ends, float64(i.StartS)/60, float64(i.EndS)/60)
		}
		return ends
	}
	verdict := detector.Verdict()
	return minutes(verdict.Nonwear), minutes(verdict.Clipped)
}

// The expected minutes are worked by hand from each rule's wording.
func TestNonwearRules(t *testing.T) {
	between := func(minutes float64, swingG [3]float64) []spell {
		return []spell{{245, moving}, {minutes, swingG}, {240, moving}}
	}
	for name, c := range map[string]struct {
		spells                          []spell
		by2023, by2013, migueles, white []float64
	}{
		"three hours off": {
			between(180, quiet), []float64{255, 420}, []float64{270, 390}, []float64{270, 390}, []float64{245, 425},
		},
		"59 still minutes": {spells: between(59, quiet)},
		"one axis moves": {
			between(180, [3]float64{0.004, 0.004, 0.2}), []float64{255, 420}, []float64{270, 390},
			[]float64{270, 390}, nil,
		},
		"two axes move": {spells: between(180, [3]float64{0.004, 0.2, 0.2})},
		"SD of 11 mg": {
			between(180, [3]float64{0.011, 0.011, 0.011}), []float64{255, 420}, []float64{270, 390},
			[]float64{270, 390}, nil,
		},
		"SD 20 mg and range 40 mg": {
			between(180, [3]float64{0.02, 0.02, 0.02}), nil, nil, []float64{270, 390}, nil,
		},
		"never worn": {
			[]spell{{7, absent}, {115, quiet}}, []float64{0, 135}, []float64{0, 135}, []float64{0, 135},
			[]float64{7, 122},
		},
		"a short still visit":          {spells: []spell{{40, quiet}}},
		"still for the last half hour": {spells: []spell{{240, moving}, {30, quiet}}},
		"a gap is not non-wear":        {spells: []spell{{30, moving}, {300, absent}, {30, moving}}},
		"a gap breaks White's hour": {
			[]spell{{59, quiet}, {1, absent}, {59, quiet}}, []float64{0, 120}, []float64{0, 120}, []float64{0, 120},
			nil,
		},
	} {
		for rule, want := range map[wear.Rule][]float64{
			wear.GGIR2023:     c.by2023,
			wear.GGIR2013:     c.by2013,
			wear.Migueles2019: c.migueles,
			wear.White2019:    c.white,
			wear.NoRule:       nil,
		} {
			params := wear.DefaultParams()
			params.Rule = rule
			if got, _ := judge(params, 8, c.spells...); !slices.Equal(got, want) {
				t.Errorf("%s, by %s: non-wear at minutes %v, want %v", name, rule, got, want)
			}
		}
	}
}

func TestDoubtfulWear(t *testing.T) {
	// Hours of wear and non-wear in turn, starting with wear.
	for name, c := range map[string]struct{ hours, want []float64 }{
		"under 6 h and under 30%":     {[]float64{9, 10, 5, 10, 30}, []float64{9, 34}},
		"6 h":                         {[]float64{9, 20, 6, 20, 30}, []float64{9, 29, 35, 55}},
		"under 3 h and under 80%":     {[]float64{9, 1.5, 2, 1.5, 30}, []float64{9, 14}},
		"under 3 h but over 80%":      {[]float64{9, 1.25, 2, 1, 30}, []float64{9, 10.25, 12.25, 13.25}},
		"the same in the last day":    {[]float64{9, 1.25, 2, 1, 10}, []float64{9, 13.25}},
		"9 blocks first and 11 last":  {[]float64{2.25, 30, 2.75}, []float64{0, 35}},
		"10 blocks first and 12 last": {[]float64{2.5, 30, 3}, []float64{2.5, 32.5}},
		"a second pass":               {[]float64{9, 4, 2, 4, 4, 4, 30}, []float64{9, 27}},
	} {
		var spells []spell
		for i, hours := range c.hours {
			spells = append(spells, spell{60 * hours, [][3]float64{moving, quiet}[i%2]})
		}
		params := wear.DefaultParams()
		got, _ := judge(params, 8, spells...)
		if !slices.EqualFunc(got, c.want, func(minutes, hours float64) bool { return minutes == 60*hours }) {
			t.Errorf("%s: non-wear at minutes %v, want hours %v", name, got, c.want)
		}
		params.DiscardDoubtful = false
		if got, _ = judge(params, 8, spells...); len(got) != len(c.hours)-1 {
			t.Errorf("%s, with the rule off: non-wear at minutes %v", name, got)
		}
	}
}

func TestClippingFollowsTheDevicesRange(t *testing.T) {
	for name, c := range map[string]struct {
		rangeG, clipG, minutes, peakG float64
		want                          []float64
	}{
		"a third of a block":        {8, 0, 5, 7.6, []float64{15, 30}},
		"under 30% of a block":      {8, 0, 4, 7.6, nil},
		"a wider sensor":            {16, 0, 15, 7.6, nil},
		"a narrower sensor":         {4, 0, 5, 3.6, []float64{15, 30}},
		"a level of the user's":     {8, 5.5, 5, 5.6, []float64{15, 30}},
		"a moment beyond the range": {8, 0, 0.1, 11.3, []float64{15, 30}},
	} {
		params := wear.DefaultParams()
		params.ClipG = c.clipG
		if _, got := judge(
			params,
			c.rangeG,
			spell{15, moving},
			spell{c.minutes, [3]float64{c.peakG}},
			spell{30, moving},
		); !slices.Equal(
			got,
			c.want,
		) {
			t.Errorf("%s: clipped at minutes %v, want %v", name, got, c.want)
		}
	}
}

func ExampleDetector() {
	detector := wear.NewDetector(wear.DefaultParams(), schema.Known(8.0))
	grid := dsp.NewGrid(5, calibrate.Applied(calibrate.Identity(), detector))
	onATable := slices.Repeat([]schema.Vector{{0, 0, 1}}, 2*3600*10)
	grid.Add(&schema.Block{PeriodNs: 1e8, RateHz: 10, StartsRun: true, Samples: onATable})
	grid.End()
	fmt.Println(detector.Verdict().State(3600))
	// Output: nonwear
}
