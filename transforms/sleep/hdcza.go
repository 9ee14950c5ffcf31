package sleep

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/internal/order"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// The constants of van Hees 2018, with GGIR's limits on the threshold.
const (
	medianSteps      = 59
	thresholdShare   = 0.1
	thresholdFactor  = 15
	lowestThreshold  = 0.13 // degrees
	highestThreshold = 0.5
)

// hdcza is the guider for a wrist, which rests when its z angle hardly changes. It keeps its work space.
type hdcza struct {
	t *timeline.Timeline
	// fixedDeg is the threshold, or 0 to take one from each window.
	fixedDeg         float64
	steps, movements []float64
}

func (h *hdcza) source() schema.SleepSource { return schema.SleepHDCZA }

func (h *hdcza) score(window schema.Interval) (values []float64, threshold float64) {
	h.measure(window)
	if h.fixedDeg > 0 {
		return h.movements, h.fixedDeg
	}
	h.steps = append(h.steps[:0], h.movements...)
	threshold = thresholdFactor * order.Quantile(h.steps, thresholdShare)
	return h.movements, min(max(threshold, lowestThreshold), highestThreshold)
}

// measure sets movements to the rolling median of the angle's absolute steps,
// which is 0 where its window does not fit.
func (h *hdcza) measure(window schema.Interval) {
	h.steps = h.t.Imputed(h.steps, schema.AngleZ, window)
	n := len(h.steps)
	h.movements = slices.Grow(h.movements[:0], n)[:n]
	clear(h.movements)
	if n <= medianSteps {
		return
	}
	// Any step above the highest threshold acts alike, and equal steps cost the
	// median nothing. An unknown step is not rest.
	highest := max(highestThreshold, h.fixedDeg)
	for i := range n - 1 {
		if h.steps[i] = math.Abs(h.steps[i+1] - h.steps[i]); !(h.steps[i] < highest) {
			h.steps[i] = highest
		}
	}
	order.RunningMedian(h.movements[medianSteps/2:], h.steps[:n-1], medianSteps)
}
