package activity

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/pattern"
)

// distribution sets the measures that ignore the order of the day's ENMO values.
func (m *Meter) distribution(out *schema.DayMeasures, values []float64) {
	var histogram pattern.Histogram
	m.known = m.known[:0]
	for _, value := range values {
		if !math.IsNaN(value) {
			m.known = append(m.known, value)
			histogram.Add(value)
		}
	}
	gradient := histogram.Gradient(m.t.Steps.EpochS())
	out.Gradient = gradient.Slope
	out.GradientIntercept = gradient.Intercept
	out.GradientR2 = gradient.R2

	mx := func(minutes float64) schema.Float { return pattern.MX(m.known, m.t.Steps.EpochS(), minutes) }
	out.MX480Mg = mx(480)
	out.MX120Mg = mx(120)
	out.MX60Mg = mx(60)
	out.MX30Mg = mx(30)
	out.MX15Mg = mx(15)
	out.MX5Mg = mx(5)
}
