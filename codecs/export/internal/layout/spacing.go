package layout

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/internal/order"
)

// spacing is what the first rows' times show.
type spacing struct {
	// rateHz is 0 if the time never advances.
	rateHz float64
	// stepNs is the usual step between two times that differ.
	stepNs int64
	// resolutionNs divides every step.
	resolutionNs int64
	// shared is true if several rows have each time.
	shared bool
	// rising is true if most steps are forwards.
	rising bool
}

// spacingOf measures the steps between rows. If indexed, the rows' indexes say how many samples a step spans.
func spacingOf(first []rows.Row, indexed bool) spacing {
	var s spacing
	var stepsNs, samplesInStep []float64
	var lastChange, repeats int
	for i := 1; i < len(first); i++ {
		stepNs := first[i].TimeNs - first[i-1].TimeNs
		if stepNs == 0 {
			repeats++
			continue
		}
		samples := float64(i - lastChange)
		if indexed {
			samples = first[i].Index - first[i-1].Index
		}
		lastChange = i
		if stepNs > 0 && samples >= 1 {
			stepsNs = append(stepsNs, float64(stepNs))
			samplesInStep = append(samplesInStep, samples)
			s.resolutionNs = gcd(s.resolutionNs, stepNs)
		}
	}
	s.shared = repeats > len(first)/20
	s.rising = len(stepsNs) >= (len(first)-repeats)/2
	s.stepNs = int64(order.UpperMedian(slices.Clone(stepsNs)))
	if s.shared && len(stepsNs) > 1 {
		// The recording began part-way through its first time.
		stepsNs = stepsNs[1:]
		samplesInStep = samplesInStep[1:]
	}
	var samples, spanNs float64
	for i, stepNs := range stepsNs {
		if indexed && stepNs/samplesInStep[i] < 2e9/limits.MinRateHz || s.isUnbroken(stepNs) {
			samples += samplesInStep[i]
			spanNs += stepNs
		}
	}
	if spanNs > 0 {
		s.rateHz = samples / spanNs * 1e9
	}
	return s
}

// isUnbroken reports whether no rows seem to be missing in a step. A short step of
// several usual ones has lost rows; one of any other length lies between two bursts.
func (s spacing) isUnbroken(stepNs float64) bool {
	multiple := stepNs / float64(s.stepNs)
	lostRows := !s.shared && s.stepNs > 3*roundingNs && math.Abs(multiple-math.Round(multiple)) < 0.1
	return multiple <= 1.5 || stepNs <= ShortestGapNs && !lostRows
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
