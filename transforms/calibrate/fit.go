package calibrate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/schema"
)

// Result is a recording's calibration, with the same fields whatever its status.
type Result struct {
	Status schema.CalibrationStatus
	// Reason says why the recording's own data gave no calibration.
	Reason string
	// Calibration is the identity unless the status is ok or supplied.
	Calibration schema.Calibration
	// The errors are the still windows' mean distance from 1 g.
	ErrorBeforeMg, ErrorAfterMg schema.Float
}

// Fit finds the calibration that brings the still windows nearest to 1 g. If
// they cannot give one, it falls back on any supplied for the device's serial number.
func Fit(params Params, windows []Window, serial string) Result {
	result := fitOwn(params, windows)
	if result.Status == schema.CalibrationOK {
		return result
	}
	result.Calibration = Identity()
	if supplied, found := params.Supplied[serial]; found && serial != "" {
		result.Status = schema.CalibrationSupplied
		result.Calibration = supplied
	}
	result.ErrorAfterMg = errorMg(windows, result.Calibration)
	return result
}

// fitOwn tries the recording's own windows. Unless the status is ok, the calibration and its error are void.
func fitOwn(params Params, windows []Window) Result {
	result := Result{Status: schema.CalibrationOK, ErrorBeforeMg: errorMg(windows, Identity())}
	if len(windows) < params.MinWindows {
		result.Status = schema.CalibrationTooFewWindows
		result.Reason = fmt.Sprintf("%d still 10-second windows were found, and %d are needed",
			len(windows), params.MinWindows)
		return result
	}
	if result.Reason = coverFault(windows, params.SphereG); result.Reason != "" {
		result.Status = schema.CalibrationPoorCover
		return result
	}
	fitted, converged := solve(windows, params.Temperature)
	result.Calibration = fitted
	result.ErrorAfterMg = errorMg(windows, fitted)
	if !converged || !plausible(fitted) || result.ErrorAfterMg.Value > result.ErrorBeforeMg.Value {
		result.Status = schema.CalibrationPoorFit
		result.Reason = "no plausible gains and offsets bring the still windows nearer to 1 g"
	}
	return result
}

// The coefficients, in the order of the normal equations: three offsets, three gains, three slopes.
const (
	withoutTemperature = 6
	withTemperature    = 9
)

// minInformation is the least that the windows must say about any combination of
// gains and offsets: with it, 0.1 mg of noise in a window moves the fit by 1 mg at most.
const minInformation = 0.01

// coverFault says why the windows do not cover the sphere, or returns "".
func coverFault(windows []Window, sphereG float64) string {
	for axis, name := range "xyz" {
		var low, high float64
		for i := range windows {
			low = min(low, windows[i].MeanG[axis])
			high = max(high, windows[i].MeanG[axis])
		}
		if low >= -sphereG || high <= sphereG {
			return fmt.Sprintf("the %c axis was not still beyond %g g on both sides of zero", name, sphereG)
		}
	}
	// Two opposite postures pass that test, yet cannot fix six coefficients.
	information, _ := normalEquations(windows, Identity(), withoutTemperature)
	var eigen mat.EigenSym
	if !eigen.Factorize(information, false) || eigen.Values(nil)[0] < minInformation {
		return "the device was still in too few different orientations"
	}
	return ""
}

const (
	// robustG is the distance from 1 g beyond which a window's weight falls, as in van Hees (2014).
	robustG = 0.01
	// A prior pulls the slopes to zero. It takes a slope's usual size, the number of windows
	// that share a posture and so its misfit, and the least misfit to assume. It matters only
	// where the temperature hardly varied, and a slope would be fitted to the postures instead.
	usualSlopeMgPerC, windowsPerPosture, leastMisfitMg = 1, 10, 0.15
	// minSpreadC is the SD of temperature below which no slope is fitted, as in GGIR.
	minSpreadC = 0.01
	maxRounds  = 200
	settledG   = 1e-9
)

// solve runs reweighted Gauss-Newton steps to convergence. They stop at the point
// that van Hees's alternating regressions approach, in far fewer rounds.
func solve(windows []Window, temperature bool) (c schema.Calibration, converged bool) {
	c = Identity()
	n := withoutTemperature
	if meanC, spreadC := temperatures(windows); temperature && spreadC >= minSpreadC {
		n, c.ReferenceC = withTemperature, meanC
	}
	for range maxRounds {
		information, gradient := normalEquations(windows, c, n)
		misfitC := max(errorMg(windows, c).Value, leastMisfitMg) / usualSlopeMgPerC
		slopePrior := windowsPerPosture * misfitC * misfitC
		for i := withoutTemperature; i < n; i++ {
			information.SetSym(i, i, information.At(i, i)+slopePrior)
			gradient.SetVec(i, gradient.AtVec(i)+slopePrior*c.SlopeGPerC[i%3])
		}
		var cholesky mat.Cholesky
		var step mat.VecDense
		if !cholesky.Factorize(information) || cholesky.SolveVecTo(&step, gradient) != nil {
			return c, false
		}
		for i := range n {
			[]*[3]float64{&c.OffsetG, &c.Gain, &c.SlopeGPerC}[i/3][i%3] -= step.AtVec(i)
		}
		if step.Norm(math.Inf(1)) < settledG {
			return c, true
		}
	}
	return c, false
}

// normalEquations linearises each window's distance from 1 g in the first n coefficients.
func normalEquations(windows []Window, c schema.Calibration, n int) (*mat.SymDense, *mat.VecDense) {
	information := make([]float64, n*n)
	gradient := make([]float64, n)
	for w := range windows {
		window := &windows[w]
		v := window.calibrated(&c)
		length := norm(v)
		warmer := excessC(&c, window.TemperatureC)
		weight := robustG / max(math.Abs(length-1), robustG)
		var slopes [withTemperature]float64
		for axis, x := range v {
			direction := x / length
			slopes[axis] = direction
			slopes[3+axis] = direction * window.MeanG[axis]
			slopes[6+axis] = direction * warmer
		}
		for i, slope := range slopes[:n] {
			weighted := weight * slope
			row := information[i*n:][:n]
			gradient[i] += weighted * (length - 1)
			for j := i; j < len(row); j++ {
				row[j] += weighted * slopes[j]
			}
		}
	}
	return mat.NewSymDense(n, information), mat.NewVecDense(n, gradient)
}

// temperatures returns the mean and SD of the known temperatures, or NaN.
func temperatures(windows []Window) (meanC, spreadC float64) {
	known := make([]float64, 0, len(windows))
	for i := range windows {
		if t := windows[i].TemperatureC; !math.IsNaN(t) {
			known = append(known, t)
		}
	}
	return stat.MeanStdDev(known, nil)
}
