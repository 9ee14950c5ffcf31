package equate_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/actibeam/actibeam/harmonize/internal/equate"
	"github.com/actibeam/actibeam/harmonize/internal/fixture"
	"github.com/actibeam/actibeam/internal/testkit"
)

func distributionOf(values []float64) *equate.Distribution {
	var histogram []uint32
	for _, value := range values {
		histogram = equate.Count(histogram, value)
	}
	var d equate.Distribution
	d.Set(histogram)
	return &d
}

func fit(t *testing.T, from, to *equate.Distribution) equate.Map {
	t.Helper()
	m, err := equate.Fit(from, to)
	if err = errors.Join(err, m.Validate()); err != nil {
		t.Fatal(err)
	}
	return m
}

// The values are R 4.2.2's approx on the sorted windows' cumulative weights, with each participant weighing the same.
func TestMapJoinsThePercentilesThatRFinds(t *testing.T) {
	var from, to equate.Distribution
	for _, pairs := range fixture.WristPairs(t) {
		from.Add(distributionOf(pairs[0]))
		to.Add(distributionOf(pairs[1]))
	}
	m := fit(t, &from, &to)
	for _, pair := range [][2]float64{
		{3.93, 4.690543}, {18.546743, 16.936835}, {39.401882, 35.123219}, {75.575238, 67.256283},
	} {
		testkit.NearRelative(t, "mapped value", m.At(pair[0], 0), pair[1], 0.01)
	}
}

// logNormal draws values of which those under a floor are zero.
func logNormal(seed uint64, centre, spread, floor float64) []float64 {
	random := rand.New(rand.NewPCG(seed, 0))
	values := make([]float64, 400_000)
	for i := range values {
		values[i] = max(math.Exp(centre+spread*random.NormFloat64())-floor, 0)
	}
	return values
}

func TestMapRecoversAKnownCurve(t *testing.T) {
	// The values are even quantiles, so that they have no sampling error.
	var from, to []float64
	const n = 400_000
	for i := range n {
		z := distuv.UnitNormal.Quantile((float64(i) + 0.5) / n)
		from = append(from, math.Exp(2+1.5*z))
		to = append(to, math.Exp(3+1.2*z))
	}
	m := fit(t, distributionOf(from), distributionOf(to))
	for _, x := range []float64{1, 10, 47, 69, 259, 1000} {
		testkit.NearRelative(t, "mapped value", m.At(x, 0), math.Exp(3+1.2*(math.Log(x)-2)/1.5), 0.005)
	}
}

func TestMapKeepsTheDistributionWhenASiteIsOftenZero(t *testing.T) {
	hip := logNormal(1, 2, 1.5, 15) // two thirds are zero
	wrist := logNormal(2, 3, 1.2, 2)
	for _, c := range [][2][]float64{{hip, wrist}, {wrist, hip}} {
		from, to := distributionOf(c[0]), distributionOf(c[1])
		m := fit(t, from, to)
		random := rand.New(rand.NewPCG(3, 0))
		var mapped []float64
		for _, value := range c[0] {
			mapped = append(mapped, m.At(value, random.Float64()))
		}
		reader := m.Reader()
		testkit.NearRelative(t, "mean of the mapped values", stat.Mean(mapped, nil), stat.Mean(c[1], nil), 0.02)
		testkit.NearRelative(t, "mean as read", reader.Mean(from), stat.Mean(mapped, nil), 0.003)
		for _, threshold := range []float64{5, 20, 45, 100, 430} {
			want := to.Above(threshold)
			testkit.NearRelative(t, "share of the mapped values", distributionOf(mapped).Above(threshold), want, 0.01)
			testkit.NearRelative(t, "share as read", reader.Above(from, threshold), want, 0.01)
			testkit.NearRelative(t, "quantile as read", reader.Quantile(from, 1-want), threshold, 0.01)
		}
	}
}

func TestALineIsReadAsAMap(t *testing.T) {
	d := distributionOf(logNormal(1, 2, 1.5, 1))
	same := equate.Line(0, 1).Reader()
	line := equate.Line(-3, 2).Reader()
	testkit.NearRelative(t, "mean", line.Mean(d), 2*same.Mean(d)-3, 1e-9)
	testkit.NearRelative(t, "share", line.Above(d, 97), d.Above(50), 1e-9)
	testkit.NearRelative(t, "quantile", line.Quantile(d, 0.9), 2*d.Quantile(0.9)-3, 1e-9)
	testkit.Near(t, "share below the intercept", equate.Line(50, 1).Reader().Above(d, 45), 1, 0)
}

func TestAConstantSignalHasNoMap(t *testing.T) {
	moving := distributionOf([]float64{1, 20, 300})
	for _, value := range []float64{0, 50.1} {
		if _, err := equate.Fit(distributionOf([]float64{value}), moving); !errors.Is(err, equate.ErrConstant) {
			t.Errorf("a constant %g gave %v", value, err)
		}
	}
}
