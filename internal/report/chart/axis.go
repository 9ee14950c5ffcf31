package chart

import (
	"math"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// Axis grows to hold the marks, unless it is fixed.
type Axis struct {
	// Label names the quantity and its unit.
	Label string
	// Ticks replaces the round numbers.
	Ticks []plot.Tick
	// Whole keeps the ticks to whole numbers.
	Whole bool
	// Hours labels the ticks as times of day: 25.5 is 01:30.
	Hours bool

	low, high float64
	fixed     bool
}

func newAxis(label string) Axis { return Axis{Label: label, low: math.Inf(1), high: math.Inf(-1)} }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Include makes the axis reach the values.
func (a *Axis) Include(values ...float64) {
	for _, value := range values {
		if finite(value) && !a.fixed {
			a.low, a.high = min(a.low, value), max(a.high, value)
		}
	}
}

// Fix sets the ends of the axis.
func (a *Axis) Fix(low, high float64) {
	a.low = low
	a.high = high
	a.fixed = true
}

// Rows fixes the axis to named rows, with the first at the top: row i lies at -i.
func (a *Axis) Rows(names []string) {
	a.Fix(0.4-float64(len(names)), 0.6)
	const longest = 40 // leaves room for the marks
	for i, name := range names {
		if letters := []rune(name); len(letters) > longest {
			name = string(letters[:longest/2]) + "…" + string(letters[len(letters)-longest/2+1:])
		}
		a.Ticks = append(a.Ticks, plot.Tick{Value: -float64(i), Label: name})
	}
}

// Step returns the least of 1, 2 or 5 times a power of ten that is not below x.
func Step(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= x {
			return multiple * power
		}
	}
	return 10 * power
}

// ends returns the range to draw, which is never empty, with a margin except at zero.
func (a *Axis) ends() (low, high float64) {
	switch span := a.high - a.low; {
	case !finite(span):
		return 0, 1
	case span <= 1e-9*max(math.Abs(a.low), 1e-3):
		margin := max(math.Abs(a.low)/10, 1)
		return a.low - margin, a.high + margin
	case a.fixed:
		return a.low, a.high
	case a.low == 0:
		return 0, a.high + span/25
	default:
		return a.low - span/25, a.high + span/25
	}
}

// apply styles an axis of gonum's, with up to about the given number of ticks.
func (a *Axis) apply(axis *plot.Axis, most float64) {
	axis.Min, axis.Max = a.ends()
	axis.Padding = 0
	axis.Color = Grey
	axis.Tick.Color = Grey
	axis.Width = 0.7
	axis.Tick.Width = 0.7
	axis.Tick.Length = 3
	axis.Label.Text = a.Label
	axis.Label.Padding = vg.Length(4)
	axis.Label.TextStyle.Font = textStyle(11).Font
	axis.Label.TextStyle.Color = Ink
	axis.Tick.Label.Font = textStyle(10.5).Font
	axis.Tick.Label.Color = Ink
	axis.Tick.Marker = plot.ConstantTicks(a.Ticks)
	if len(a.Ticks) == 0 {
		axis.Tick.Marker = a.roundTicks(axis.Min, axis.Max, most)
	}
}

func (a *Axis) roundTicks(low, high, most float64) plot.ConstantTicks {
	least := (high - low) / (most + 1.5)
	step := Step(least)
	if a.Whole {
		step = max(step, 1)
	}
	if a.Hours {
		for _, hours := range []float64{6, 3, 2, 1, 0.5, 0.25} {
			if hours >= least {
				step = hours
			}
		}
	}
	decimals := max(0, int(-math.Floor(math.Log10(step))))
	var ticks []plot.Tick
	for i := math.Ceil(low / step); i*step <= high; i++ {
		label := strconv.FormatFloat(i*step, 'f', decimals, 64)
		switch {
		case a.Hours:
			label = Clock(i * step)
		case i == 0:
			label = "0"
		case len(label) > 12:
			label = strconv.FormatFloat(i*step, 'g', 4, 64)
		}
		ticks = append(ticks, plot.Tick{Value: i * step, Label: strings.ReplaceAll(label, "-", "−")})
	}
	return ticks
}

// Clock writes hours since a midnight as a time of day, such as 23:30.
func Clock(hours float64) string {
	return time.Unix(60*int64(math.Round(hours*60)), 0).UTC().Format("15:04")
}
