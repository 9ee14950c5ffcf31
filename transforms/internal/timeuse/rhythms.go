package timeuse

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/average"
	"github.com/actibeam/actibeam/transforms/internal/rhythm"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// What the measures of rhythm need. The times for the cosinor and for whole days are GGIR's.
const (
	cosinorNeedsS   = 24 * timeline.HourS
	extendedNeedsS  = 48 * timeline.HourS
	wholeDaysNeedS  = 48 * timeline.HourS
	leastClockShare = 0.75
	// Social jet lag needs these valid nights before a day of the weekend, and before other days.
	fewestFreeNights = 1
	fewestWorkNights = 2
)

// rhythms describes the wear's rhythms. Each part says why it is null, if it is.
func (a *analyser) rhythms() schema.Rhythm {
	row := schema.Rhythm{Origin: a.t.Origin, Included: a.t.Included, Corrected: len(a.corrections) > 0}
	row.Corrected = row.Corrected ||
		slices.ContainsFunc(a.wear.Nights, func(n schema.Night) bool { return n.Corrected })
	reasons := []string{a.setCosinors(&row)}
	if a.knowsSleep() {
		reasons = append(reasons, a.setFromWholeDays(&row), a.setRestRegularity(&row), a.setSocialJetLag(&row))
	} else {
		reasons = append(reasons, "no regularity, social jet lag or fluctuation, as "+a.noSleep())
	}
	row.Reason = strings.Join(slices.DeleteFunc(reasons, func(reason string) bool { return reason == "" }), "; ")
	return row
}

// profiles gathers the worn minutes by clock time, as ENMO and as ln(1 + ENMO). As in GGIR's
// part 2, it takes whole 24 hours from the first worn epoch, and times a minute by its end.
func (a *analyser) profiles() (enmo, logs *rhythm.Profile) {
	enmo = &rhythm.Profile{}
	logs = &rhythm.Profile{}
	steps := a.t.Steps
	first := slices.IndexFunc(steps.Spans(), func(span schema.Span) bool { return span.State == schema.Worn })
	if first < 0 {
		return enmo, logs
	}
	firstS := steps.Spans()[first].StartS
	logs.FirstHour = timeline.Hours(firstS - schema.Floor(firstS, timeline.MinuteS) + timeline.MinuteS)
	for startS := firstS; startS+timeline.DayS <= steps.Extent().EndS; startS += timeline.DayS {
		day := schema.Interval{StartS: startS, EndS: startS + timeline.DayS}
		if steps.Seconds(schema.Worn, day) == 0 {
			continue
		}
		a.known = steps.Worn(a.known, schema.ENMO, day)
		index := func(timeS int64) int64 {
			return (schema.Ceil(timeS, steps.EpochS()) - schema.Ceil(day.StartS, steps.EpochS())) / steps.EpochS()
		}
		for timeS := day.StartS; timeS < day.EndS; timeS += timeline.MinuteS {
			mean := average.OfKnown(a.known[index(timeS):index(timeS+timeline.MinuteS)])
			wallS := a.t.WallS(timeS)
			midnightS := schema.Floor(wallS, timeline.DayS)
			if mean >= 0 && !a.dropped(schema.Date(midnightS/timeline.DayS)) {
				minute := int((wallS - midnightS) / timeline.MinuteS)
				enmo.Add(minute, mean)
				logs.Add(minute, math.Log1p(mean))
			}
		}
	}
	return enmo, logs
}

// setCosinors sets both cosinors and the relative amplitude, which need no sleep.
func (a *analyser) setCosinors(row *schema.Rhythm) (reason string) {
	const none = "no cosinor or relative amplitude, as "
	if !a.t.Steps.Has(schema.ENMO) {
		return none + a.t.Lacks(schema.ENMO)
	}
	enmo, logs := a.profiles()
	wornS := int64(logs.Count()) * timeline.MinuteS
	switch {
	case a.t.WornS() <= cosinorNeedsS || wornS == 0:
		return none + "they need over 24 worn hours"
	case logs.Covered() < leastClockShare*rhythm.DayMinutes:
		return none + "over 6 hours of the clock were worn on no day"
	}
	plain, ok := rhythm.FitCosinor(logs)
	if !ok {
		return none + "ENMO does not vary"
	}
	row.CosinorDays = schema.Known(float64(wornS) / timeline.DayS)
	row.Mesor = schema.Finite(plain.Mesor)
	row.Amplitude = schema.Finite(plain.Amplitude)
	row.PeakHour = schema.Finite(plain.PeakHour)
	row.AcrophaseRad = schema.Finite(plain.PeakHour * 2 * math.Pi / 24)
	row.R2 = schema.Finite(plain.R2)
	l5, m10 := enmo.Extremes()
	row.L5Mg = schema.Finite(l5)
	row.M10Mg = schema.Finite(m10)
	row.RelativeAmplitude = schema.Finite((m10 - l5) / (m10 + l5))
	if wornS < extendedNeedsS {
		return "no extended cosinor, as it needs 48 worn hours in whole days"
	}
	return setExtended(row, logs, plain)
}

func setExtended(row *schema.Rhythm, logs *rhythm.Profile, plain rhythm.Cosinor) (reason string) {
	fit, ok := rhythm.FitExtended(logs, plain)
	if !ok {
		return "no extended cosinor, as its fit did not settle"
	}
	row.ExtendedMinimum = schema.Finite(fit.Minimum)
	row.ExtendedAmplitude = schema.Finite(fit.Amplitude)
	row.ExtendedMesor = schema.Finite(fit.Mesor())
	row.ExtendedAlpha = schema.Finite(fit.Alpha)
	row.ExtendedBeta = schema.Finite(fit.Beta)
	row.ExtendedPeakHour = schema.Finite(fit.PeakHour)
	row.ExtendedUpHour = schema.Finite(fit.UpHour())
	row.ExtendedDownHour = schema.Finite(fit.DownHour())
	row.ExtendedR2 = schema.Finite(fit.R2)
	row.ExtendedPseudoF = schema.Finite(fit.PseudoF)
	return ""
}

// wholeDays lists the days from waking to waking in which two thirds of both the waking
// time and the sleep period were worn, as in GGIR's part 6. It also gives their worn time.
func (a *analyser) wholeDays() (days []schema.Interval, wornS int64) {
	for _, w := range a.windows(schema.WakeToWake) {
		p, worn := a.pieceOf(w.Interval)
		if !worn || a.barred(w) != "" {
			continue
		}
		if t := p.main.tally(p.main.indices(w.Interval), a.scheme); t.awake.mostlyWorn() && t.period.mostlyWorn() {
			days = append(days, w.Interval)
			wornS += a.t.Steps.Seconds(schema.Worn, w.Interval)
		}
	}
	return days, wornS
}

// setFromWholeDays sets the Sleep Regularity Index and the detrended fluctuation.
func (a *analyser) setFromWholeDays(row *schema.Rhythm) (reason string) {
	days, wornS := a.wholeDays()
	if wornS <= wholeDaysNeedS {
		return "no sleep regularity or fluctuation, as they need over 48 worn hours in days from waking " +
			"to waking, each worn for two thirds of its waking time and of its night"
	}
	fluctuations := rhythm.Detrend(a.joinedMinutes(days))
	exponent := fluctuations.Exponent(0, math.MaxInt)
	row.DFAExponent = schema.Finite(exponent)
	row.ActivityBalance = schema.Finite(rhythm.Balance(exponent))
	row.DFAShort = schema.Finite(fluctuations.Exponent(0, 90))
	row.DFALong = schema.Finite(fluctuations.Exponent(120, 600))
	return a.setSleepRegularity(row, days)
}

// joinedMinutes returns the ENMO of each minute of some days, imputed ones included, joined end to end.
func (a *analyser) joinedMinutes(days []schema.Interval) []float64 {
	var values []float64
	for _, day := range days {
		p, _ := a.pieceOf(day)
		r := p.minutes.indices(day)
		values = append(values, p.minutes.enmoMg[r.From:r.To]...)
	}
	return slices.DeleteFunc(values, math.IsNaN)
}

// setSocialJetLag compares the midpoints of the valid nights that end at the weekend with those of the others.
func (a *analyser) setSocialJetLag(row *schema.Rhythm) (reason string) {
	var midpoints week[float64]
	for _, n := range a.wear.Nights {
		if n.Valid && n.MidpointHour.Valid {
			midpoints.add(n.MidpointHour.Value, a.wear.DayParams.IsWeekend(n.Date+1))
		}
	}
	if len(midpoints.weekend) < fewestFreeNights || len(midpoints.weekdays) < fewestWorkNights {
		return "no social jet lag, as it needs a valid night that ends at the weekend, and two others"
	}
	row.SocialJetLagHours = schema.Finite(stat.Mean(midpoints.weekend, nil) - stat.Mean(midpoints.weekdays, nil))
	return ""
}
