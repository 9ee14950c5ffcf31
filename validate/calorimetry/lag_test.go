package calorimetry_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/actibeam/actibeam/internal/testkit"
	"github.com/actibeam/actibeam/validate/calorimetry"
)

// The values are from stats::filter and cor in R 4.2.2.
func TestTheLagMatchesR(t *testing.T) {
	p := child("a", protocol)
	p.Breaths = breathe(morning.Add(100*time.Second), "", protocol)
	lag := reduce(p).Lags[0]
	testkit.Near(t, "lag", lag.LagS.Value, 100, 0)
	testkit.NearRelative(t, "correlation", lag.Correlation.Value, 0.946828729157167, 1e-9)
}

func TestTheBodysOwnDelayIsUsualAndAWrongClockIsNot(t *testing.T) {
	bouts := []bout{
		{"lying", 10, 1, 5}, {"walk", 5, 4, 300}, {"sit", 4, 1.2, 15}, {"run", 6, 8, 1100}, {"game", 5, 1.5, 40},
	}
	for _, c := range []struct {
		delayS, constantS, fastS float64
		usual                    bool
	}{
		{10, 20, 0, true}, {15, 45, 0, true}, {10, 20, 60, false}, {10, 20, -60, false}, {10, 20, 400, false},
	} {
		p := child("a", bouts)
		p.Breaths = breathe(morning.Add(time.Duration(c.delayS+c.fastS)*time.Second), "", bouts)
		uptake := restLMin
		for i := range p.Breaths {
			uptake += (p.Breaths[i].VO2LMin - uptake) * (1 - math.Exp(-2.5/c.constantS))
			p.Breaths[i].VO2LMin = uptake
			p.Breaths[i].VCO2LMin = 0.8 * uptake
		}
		lag := reduce(p).Lags[0]
		testkit.Near(t, fmt.Sprintf("the lag of %+v", c), lag.LagS.Value, c.fastS+c.delayS+c.constantS*math.Ln2, 8)
		if lag.Usual.Value != c.usual {
			t.Errorf("%+v gave %+v", c, lag)
		}
	}
}

func TestOneIntensityShowsNoLag(t *testing.T) {
	r := calorimetry.Reduce(calorimetry.DefaultParams(), child("a", []bout{{"lying", 10, 1, 5}, {"tv", 10, 1.1, 10}}))
	if lag := r.Lags[0]; lag.LagS.Valid || lag.Usual.Valid || lag.Reason == "" || len(r.Notices) > 0 {
		t.Errorf("got %+v and %v", lag, r.Notices)
	}
}
