package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/actibeam/actibeam/codecs/export/internal/rows"
	"github.com/actibeam/actibeam/codecs/internal/device"
	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/codecs/internal/refusal"
)

const (
	// ShortestGapNs is the least time between rows that can be a gap.
	ShortestGapNs = 100e6
	// RateTolerance is how far a sensor's real rate may be from its nominal one, as a fraction.
	RateTolerance = 0.1
	// rateRows is enough for times to the minute to change three times at 100 Hz.
	rateRows = 20_000
	// roundingNs allows for times that were rounded or cut to the millisecond.
	roundingNs = 1.05e6
)

// firstGoodRows returns enough of the first rows that can be read to show the rate and the unit.
func (l *Layout) firstGoodRows() ([]rows.Row, error) {
	good := make([]rows.Row, 0, min(rateRows, 100*len(l.First)))
	var seen, firstLine int64
	err := l.Source.Scan(&l.Spec, func(r *rows.Row) error {
		seen++
		if seen == 1 {
			firstLine = r.Line
		}
		if r.Status == rows.Good {
			good = append(good, *r)
		}
		if seen >= rateRows && len(good) >= rateRows/2 || seen >= 50*rateRows {
			return rows.ErrEnough
		}
		return nil
	})
	if err != nil && !errors.Is(err, rows.ErrEnough) {
		return nil, err
	}
	if len(good) == 0 {
		return nil, Unreadable(seen, seen, firstLine)
	}
	return good, nil
}

// findRate takes the rate from the first rows' times, or checks a stated one against them.
func (l *Layout) findRate(first []rows.Row) error {
	l.ToleranceNs = roundingNs
	if l.Columns.Time == rows.Absent {
		return limits.Rate(l.Header.RateHz)
	}
	s := spacingOf(first, l.Columns.Index != rows.Absent)
	spanNs := first[len(first)-1].TimeNs - first[0].TimeNs
	switch {
	case !s.rising:
		return fmt.Errorf("%w: its rows are not in order of time; sort them, and give each device a file of its own",
			refusal.ErrDamaged)
	case s.rateHz == 0 && len(first) == 1 && l.Header.RateHz > 0:
		return limits.Rate(l.Header.RateHz)
	case s.rateHz == 0, s.shared && l.StartNs.Valid && spanNs <= s.stepNs:
		if err := l.countRows("its times hardly change from row to row"); err != nil {
			return err
		}
		return limits.Rate(l.Header.RateHz)
	case s.rateHz < limits.MinRateHz*(1-RateTolerance):
		return fmt.Errorf("%w: its rows are %.4g s apart, so they are epochs and not samples; "+
			"give the device's own file or its raw export, at %d Hz or more",
			refusal.ErrNotRaw, 1/s.rateHz, limits.MinRateHz)
	}
	// A bare table with dates of its own is taken for an export, and not for a file that the settings describe.
	isBareExport := l.IsBare() && !l.HasMaker() && l.Times.BaseNs == 0
	if l.Header.RateHz == 0 || isBareExport {
		l.Header.RateHz = nominalRateHz(s.rateHz)
	}
	if err := limits.Rate(l.Header.RateHz); err != nil {
		return err
	}
	if math.Abs(s.rateHz/l.Header.RateHz-1) > RateTolerance && len(first) > 10 {
		return fmt.Errorf("its rate is given as %.6g Hz, but its times show %.4g Hz: "+
			"check rate_hz and time_format %s, or export it again", l.Header.RateHz, s.rateHz, InStudyFile)
	}
	l.allowForResolution(s)
	return nil
}

// allowForResolution widens the tolerance for times that are coarser than a millisecond.
func (l *Layout) allowForResolution(s spacing) {
	if !s.shared {
		if float64(s.resolutionNs) < 0.9*l.PeriodNs() {
			l.ToleranceNs = max(roundingNs, 1.05*float64(s.resolutionNs))
		}
		return
	}
	l.StampStepNs = s.stepNs
	l.ToleranceNs = max(roundingNs, 1.05*l.PeriodNs())
	if s.stepNs >= ShortestGapNs {
		l.Warn(fmt.Sprintf("Its times are given only to %.3g s, so the rows that share one were spread evenly.",
			float64(s.stepNs)/1e9))
	}
}

// nominalRateHz returns the rate to which a sensor that runs at measuredHz was most likely set.
func nominalRateHz(measuredHz float64) float64 {
	const (
		exact    = 0.0005
		drifting = 0.04
	)
	near := func(rateHz, tolerance float64) bool { return math.Abs(measuredHz/rateHz-1) < tolerance }
	for _, geneActivHz := range []float64{600.0 / 7, 200.0 / 3} {
		if near(geneActivHz, exact) {
			return geneActivHz
		}
	}
	usual := []float64{10, 20, 30, 32, 40, 60, 64, 70, 75, 80, 90, 128, 256, 500, 1000}
	for code := range byte(10) {
		usual = append(usual, device.AxivityRateHz(6+code))
	}
	nearest := slices.MinFunc(usual, func(a, b float64) int {
		return cmp.Compare(math.Abs(a-measuredHz), math.Abs(b-measuredHz))
	})
	if near(nearest, drifting) {
		return nearest
	}
	return max(math.Round(measuredHz), limits.MinRateHz)
}
