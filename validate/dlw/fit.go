package dlw

import (
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// decay is the straight line through the logarithm of one isotope's excess over its baseline.
type decay struct {
	tracer
	baseline float64
	// points holds hours as x, and the logarithm of the excess as y.
	points agreement.Moments
}

// fitDecays fits both isotopes. It is not ok if either lacks a baseline, or three samples at more than one time.
func fitDecays(data schema.DLW) (deuterium, oxygen decay, ok bool) {
	d, o := tracers(data)
	deuterium, okD := d.fit(data)
	oxygen, okO := o.fit(data)
	return deuterium, oxygen, okD && okO
}

func (t tracer) fit(data schema.DLW) (decay, bool) {
	baseline := t.baseline(data)
	d := decay{tracer: t, baseline: baseline.Value}
	for _, sample := range data.Samples {
		if y := d.logExcess(sample); y.Valid {
			d.points.Add(sample.HoursAfterDose, y.Value)
		}
	}
	return d, baseline.Valid && d.points.N >= 3 && d.points.X().SS > 0
}

// logExcess is unknown for a sample that lacks the isotope, or is not above the baseline.
func (d decay) logExcess(sample schema.Enrichment) schema.Float {
	return schema.Finite(math.Log(d.ratio(d.perMille(sample).Or(math.NaN())) - d.baseline))
}

// residual is the logarithm of the sample's excess over the line's.
func (d decay) residual(sample schema.Enrichment) schema.Float {
	m := d.points
	return schema.Finite(d.logExcess(sample).Or(math.NaN()) - m.MeanY - m.XY/m.XX*(sample.HoursAfterDose-m.MeanX))
}

// squares is the sum of the squared residuals.
func (d decay) squares() float64 { return max(0, d.points.YY-d.points.XY*d.points.XY/d.points.XX) }

// residualSD is nearly a share of the excess, since the line is one of logarithms.
func (d decay) residualSD() float64 { return math.Sqrt(d.squares() / (d.points.N - 2)) }

// weights says how far the line's intercept and slope move with the logarithm of a sample at the given time.
func (d decay) weights(hours float64) (intercept, slope float64) {
	slope = (hours - d.points.MeanX) / d.points.XX
	return 1/d.points.N - d.points.MeanX*slope, slope
}

// A sample is outlying if it lies further than outlyingShare from the line
// through the others, and chance would put a sample so far in under outlyingP of measurements.
const (
	outlyingShare = 0.05
	outlyingP     = 0.01
)

// isOutlying tests a sample by its externally studentised residual, with
// Bonferroni's correction. It needs four samples.
func (d decay) isOutlying(sample schema.Enrichment) bool {
	residual := d.residual(sample)
	intercept, slope := d.weights(sample.HoursAfterDose)
	unexplained := 1 - intercept - slope*sample.HoursAfterDose // one minus the leverage
	df := d.points.N - 3
	if !residual.Valid || df < 1 || unexplained < 1e-9 {
		return false
	}
	fromOthers := residual.Value / unexplained
	const leastSD = 1e-6 // which exact data would otherwise take to 0
	othersSD := max(leastSD, math.Sqrt(max(0, d.squares()-residual.Value*fromOthers)/df))
	p := agreement.Student(fromOthers, othersSD/math.Sqrt(unexplained), df).P
	return math.Abs(fromOthers) > outlyingShare && p.Or(1)*d.points.N < outlyingP
}

// relativeError is the standard error of carbon dioxide production by the
// multi-point method, as a share of it, with its degrees of freedom.
//
// It carries the residuals through both rates and both pools by the delta
// method. The two isotopes' residuals rise and fall together with the turnover
// of water, and that part cancels, so their covariance is taken into account.
// Errors in the doses and the baselines are not.
func relativeError(data schema.DLW, k Kinetics, equation Equation) (share, df float64) {
	deuterium, oxygen, _ := fitDecays(data)
	p, q, _ := equation.constants()
	water := k.WaterMol(equation)
	flux := p*k.KoPerH - q*k.KdPerH
	// effect is the rise in the logarithm of the production with that of a sample's excess.
	effect := func(d decay, hours, poolMol, space, sign float64) float64 {
		intercept, slope := d.weights(hours)
		return -(poolMol+d.doseMol)/(2*space*water)*intercept - sign*space*slope/flux
	}
	var squaresD, squaresO, products float64
	var residuals agreement.Moments
	for _, sample := range data.Samples {
		residualD := deuterium.residual(sample)
		residualO := oxygen.residual(sample)
		byD := effect(deuterium, sample.HoursAfterDose, k.NdMol, q, -1)
		byO := effect(oxygen, sample.HoursAfterDose, k.NoMol, p, 1)
		if residualD.Valid {
			squaresD += byD * byD
		}
		if residualO.Valid {
			squaresO += byO * byO
		}
		if residualD.Valid && residualO.Valid {
			products += byD * byO
			residuals.Add(residualD.Value, residualO.Value)
		}
	}
	sdD := deuterium.residualSD()
	sdO := oxygen.residualSD()
	variance := squaresD*sdD*sdD + squaresO*sdO*sdO + 2*products*residuals.Pearson().R.Or(0)*sdD*sdO
	return math.Sqrt(max(0, variance)), min(deuterium.points.N, oxygen.points.N) - 2
}
