package activity

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/pattern"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// intensities sets the time at each intensity and in bouts. A band whose two
// thresholds are not both given stays unknown.
func (m *Meter) intensities(out *schema.DayMeasures, values []float64) {
	least := m.set.Value.Thresholds(m.t.Steps.EpochS())
	var whole, awake [Vigorous + 1]int
	for i, value := range values {
		if !math.IsNaN(value) {
			intensity := least.Classify(value)
			whole[intensity]++
			if !m.asleep[i] {
				awake[intensity]++
			}
		}
	}
	light := !math.IsNaN(least[0])
	moderate := !math.IsNaN(least[1])
	vigorous := !math.IsNaN(least[2])
	band := func(given bool, from, to Intensity) (wholeMin, awakeMin schema.Float) {
		if !given {
			return wholeMin, awakeMin
		}
		var wholeEpochs, awakeEpochs int
		for intensity := from; intensity <= to; intensity++ {
			wholeEpochs += whole[intensity]
			awakeEpochs += awake[intensity]
		}
		return schema.Known(m.minutes(wholeEpochs)), m.ifSleepKnown(m.minutes(awakeEpochs))
	}
	out.SedentaryMin, out.SedentaryAwakeMin = band(light, Sedentary, Sedentary)
	out.LightMin, out.LightAwakeMin = band(light && moderate, Light, Light)
	out.ModerateMin, out.ModerateAwakeMin = band(moderate && vigorous, Moderate, Moderate)
	out.VigorousMin, out.VigorousAwakeMin = band(vigorous, Vigorous, Vigorous)
	out.MVPAMin, out.MVPAAwakeMin = band(moderate, Moderate, Vigorous)

	if moderate && m.t.Steps.EpochS() == timeline.StepS {
		m.isMVPA = slices.Grow(m.isMVPA[:0], len(values))
		for _, value := range values {
			m.isMVPA = append(m.isMVPA, value >= least[1])
		}
		inBouts := func(minutes float64) schema.Float {
			rule := pattern.BoutRule{Minutes: minutes, Fraction: m.params.BoutFraction, EpochS: timeline.StepS}
			return schema.Known(m.minutes(m.bouts.Epochs(m.isMVPA, rule)))
		}
		out.MVPABout1Min = inBouts(1)
		out.MVPABout5Min = inBouts(5)
		out.MVPABout10Min = inBouts(10)
	}
}
