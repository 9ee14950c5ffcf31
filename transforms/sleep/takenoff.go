package sleep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/internal/order"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// The constants of GGIR's guider NotWorn.
const (
	smoothBefore = 29 // epochs
	smoothAfter  = 30
	floorMg      = 1
	spreadShare  = 0.05
	quietShare   = 0.1
)

// takenOff is the guider for a device that is taken off at night. It rests when
// it is not worn, or when its smoothed ENMO is near zero. It is GGIR's NotWorn.
type takenOff struct {
	t                      *timeline.Timeline
	enmo, smoothed, moving []float64
}

func (o *takenOff) source() schema.SleepSource { return schema.SleepTakenOff }

func (o *takenOff) score(window schema.Interval) (values []float64, threshold float64) {
	o.enmo = o.t.Steps.Worn(o.enmo, schema.ENMO, window)
	o.smooth()
	threshold = floorMg + o.margin()
	for i, value := range o.enmo {
		if math.IsNaN(value) {
			o.smoothed[i] = 0
		}
	}
	return o.smoothed, threshold
}

// smooth takes a mean of 60 epochs, which wraps around the window. An epoch that was not worn counts as 0.
func (o *takenOff) smooth() {
	n := len(o.enmo)
	o.smoothed = slices.Grow(o.smoothed[:0], n)[:n]
	// Whole micro-units keep the running sum exact, so that it is 0 wherever all of its epochs are.
	const unitsPerMg = 1e6
	units := func(i int) int64 {
		value := o.enmo[(i%n+n)%n]
		if math.IsNaN(value) {
			return 0
		}
		return int64(math.Round(value * unitsPerMg))
	}
	var sum int64
	for i := -smoothBefore; i < smoothAfter && n > 0; i++ {
		sum += units(i)
	}
	for i := range o.smoothed {
		sum += units(i + smoothAfter)
		o.smoothed[i] = float64(sum) / unitsPerMg / (smoothBefore + 1 + smoothAfter)
		sum -= units(i - smoothBefore)
	}
}

// margin is a twentieth of the standard deviation of the smoothed values that are
// not zero or, if no value is as low as that, their tenth percentile.
func (o *takenOff) margin() float64 {
	o.moving = o.moving[:0]
	for _, value := range o.smoothed {
		if value != 0 {
			o.moving = append(o.moving, value)
		}
	}
	if len(o.moving) < 2 {
		return 0
	}
	margin := spreadShare * stat.StdDev(o.moving, nil)
	if slices.Min(o.smoothed) > margin {
		return order.Quantile(o.moving, quietShare)
	}
	return margin
}
