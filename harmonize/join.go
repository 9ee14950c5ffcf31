package harmonize

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/harmonize/internal/align"
	"github.com/actibeam/actibeam/harmonize/internal/cutpoint"
	"github.com/actibeam/actibeam/harmonize/internal/equate"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
	"github.com/actibeam/actibeam/validate/agreement"
)

// join sums the windows of every metric, for each pair of sites and each pair of makes at one site.
func (r *Reduction) join(params Params, sites []site) {
	for i, a := range sites {
		for _, b := range sites[i+1:] {
			if canCompare(a.name, b.name) {
				r.joinMetrics(params, a, b)
			}
		}
		makes := a.makes()
		for j, first := range makes {
			for _, second := range makes[j+1:] {
				r.joinMetrics(params, first, second)
			}
		}
	}
}

func (r *Reduction) joinMetrics(params Params, a, b site) {
	fault := func(one recording) string { return windowFault(params.Window, one.Series.EpochS()) }
	keptA := r.keeping(a, fault, analysisHarmonisation)
	keptB := r.keeping(b, fault, analysisHarmonisation)
	var lacking []string
	for _, metric := range distinct(params.Metrics) {
		switch inA, inB := a.has(metric), b.has(metric); {
		case inA && inB:
			r.joinPair(params, metric, keptA, keptB)
			r.noteUnlikeEpochs(metric, a, b)
		case inA || inB:
			lacking = append(lacking, metric.String())
		}
	}
	if len(lacking) > 0 {
		r.excludePair(a, b, "only one of them has "+strings.Join(lacking, ", "), analysisHarmonisation,
			analysisComparability)
	}
}

func windowFault(window Duration, epochS int64) string {
	if window.seconds()%epochS == 0 {
		return ""
	}
	return fmt.Sprintf("its epochs of %d s do not divide the window of %s", epochS, window)
}

func (r *Reduction) excludePair(a, b site, reason string, analyses ...string) {
	r.exclude(r.Sums.origin(), fmt.Sprintf("%s and %s: %s", a, b, reason), analyses...)
}

func (r *Reduction) joinPair(params Params, metric schema.Metric, a, b site) {
	sums := joinSums{
		Contrast: contrast{Metric: metric, A: a.name, B: b.name, MakerA: a.maker, MakerB: b.maker},
		EpochS:   [2]epochLength{a.epochLength(), b.epochLength()},
	}
	w := windower{metric: metric, windowS: params.Window.seconds()}
	windows := w.join(a, b)
	switch hours, needed := windows.N*float64(w.windowS)/timeline.HourS, params.Regression.MinJointHours; {
	case len(a.recordings) == 0 || len(b.recordings) == 0:
		sums.Reason = fmt.Sprintf("the window of %s is not a whole number of epochs", params.Window)
	case windows.N == 0:
		sums.Reason = fmt.Sprintf("there is no overlap in which every epoch of a %s window was worn at both sites",
			params.Window)
	case hours < needed:
		sums.Reason = "jointly, " + timeline.TooLittleWear(int64(windows.N)*w.windowS, needed)
	default:
		sums.Windows = windows
		sums.Steps = &stepCounts{EpochS: w.stepS, A: cutpoint.Pack(w.atA), B: cutpoint.Pack(w.atB)}
	}
	if sums.Reason != "" {
		r.excludePair(a, b, sums.Reason, analysisHarmonisation)
	}
	r.Sums.Joins = append(r.Sums.Joins, sums)
}

// windower averages one metric over clock windows.
type windower struct {
	metric  schema.Metric
	windowS int64
	epochs  []float64
	// For the metrics that have maps, atA and atB count the joined windows' epochs, which last stepS seconds.
	stepS    int64
	atA, atB []uint32
}

func (w *windower) join(a, b site) agreement.Moments {
	var joined agreement.Moments
	mapped := hasMaps(w.metric)
	for _, dayS := range a.wornDays() {
		for startS := dayS; startS < dayS+timeline.DayS; startS += w.windowS {
			window := schema.Interval{StartS: startS, EndS: startS + w.windowS}
			x, atA := w.atSite(a, window)
			if math.IsNaN(x) {
				continue
			}
			y, atB := w.atSite(b, window)
			if math.IsNaN(y) {
				continue
			}
			joined.Add(x, y)
			if mapped {
				w.countSteps(atA, atB, window)
			}
		}
	}
	return joined
}

// countSteps counts a window's epochs at both sites, if they are as long as each other and as those counted before.
func (w *windower) countSteps(a, b recording, window schema.Interval) {
	stepS := a.Steps.EpochS()
	if b.Steps.EpochS() != stepS || w.stepS != 0 && w.stepS != stepS {
		return
	}
	count := func(histogram []uint32, one recording) []uint32 {
		w.epochs = one.Steps.Worn(w.epochs, w.metric, one.lead.Shift(window, stepS))
		scale := siteScale(w.metric, one.Steps)
		for _, value := range w.epochs {
			if !math.IsNaN(value) {
				histogram = equate.Count(histogram, value*scale)
			}
		}
		return histogram
	}
	w.stepS = stepS
	w.atA = count(w.atA, a)
	w.atB = count(w.atB, b)
}

// wornDays lists the starts of the UTC days that may hold worn time, once clocks are corrected.
func (s site) wornDays() []int64 {
	var days []int64
	for _, one := range s.recordings {
		for chunk := range align.WornChunks(one.Series, timeline.DayS) {
			corrected := one.lead.Reverse().Shift(chunk, 1)
			days = append(days, schema.Floor(corrected.StartS, timeline.DayS),
				schema.Floor(corrected.EndS-1, timeline.DayS))
		}
	}
	slices.Sort(days)
	return slices.Compact(days)
}

// atSite returns the first recording that wore all of the window, and its mean there. With none, the mean is NaN.
func (w *windower) atSite(s site, window schema.Interval) (float64, recording) {
	for _, one := range s.recordings {
		series := one.Series
		if len(w.metric.Components()) > 0 && w.windowS%one.Steps.EpochS() == 0 {
			series = one.Steps // a magnitude of short epochs does not add up to that of 5 s
		}
		shown := one.lead.Shift(window, series.EpochS())
		if one.Series.Seconds(schema.Worn, shown) < w.windowS {
			continue
		}
		w.epochs = series.Worn(w.epochs, w.metric, shown)
		if mean := floats.Sum(w.epochs) / float64(len(w.epochs)); !math.IsNaN(mean) {
			return mean * siteScale(w.metric, series), one
		}
	}
	return math.NaN(), recording{}
}
