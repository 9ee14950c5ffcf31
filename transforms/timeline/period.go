package timeline

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/actibeam/actibeam/schema"
)

// Keep names a rule for the part of a wear that is analysed. The zero value is [KeepAll].
type Keep string

// The rules, which are GGIR's masking strategies 1, 2, 4, 3 and 5.
const (
	KeepAll                    Keep = "all"
	KeepWholeDays              Keep = "whole_days"
	KeepFromFirstMidnight      Keep = "from_first_midnight"
	KeepMostActiveDays         Keep = "most_active_days"
	KeepMostActiveCalendarDays Keep = "most_active_calendar_days"
)

// ParcelRule says what is done when an end of a wear looks like time in the post. The zero value is [NoticeParcels].
type ParcelRule string

// The rules for parcels.
const (
	NoticeParcels   ParcelRule = "notice"
	LeaveOutParcels ParcelRule = "leave_out"
	IgnoreParcels   ParcelRule = "ignore"
)

// PeriodParams says which part of each wear is analysed, within its wear dates. The zero value keeps all of it.
type PeriodParams struct {
	Keep                Keep       `yaml:"keep" json:"keep" doc:"all, whole_days (first midnight to last), from_first_midnight, most_active_days (24 hours each, from a whole hour into the wear) or most_active_calendar_days"`
	ActiveDays          int        `yaml:"active_days" json:"active_days" doc:"How many days in a row the two most_active rules keep"`
	TrimStartHours      float64    `yaml:"trim_start_hours" json:"trim_start_hours" doc:"Hours to leave out at the start of the wear, or of its most active days"`
	TrimEndHours        float64    `yaml:"trim_end_hours" json:"trim_end_hours" doc:"Hours to leave out at the end"`
	LongestDays         float64    `yaml:"longest_days" json:"longest_days" doc:"Leave out all after this many times 24 hours from the start of the wear; 0 sets no limit"`
	LongestCalendarDays int        `yaml:"longest_calendar_days" json:"longest_calendar_days" doc:"Leave out all after this many local dates; 0 sets no limit"`
	Parcels             ParcelRule `yaml:"parcels" json:"parcels" doc:"What to do when an end of the wear that has no wear date looks like time in the post: notice, leave_out or ignore"`
	// JoinWithinHours is applied by the pipeline as it makes tracks of files.
	JoinWithinHours float64 `yaml:"join_within_hours" json:"join_within_hours" doc:"Join files of one person and site that have no visit if one starts at most this long after another ends; 0 joins none"`
}

// DefaultPeriodParams keeps the whole wear, as GGIR does.
func DefaultPeriodParams() PeriodParams {
	return PeriodParams{Keep: KeepAll, ActiveDays: 7, Parcels: NoticeParcels}
}

// Validate names each setting that is wrong.
func (p PeriodParams) Validate() error {
	var faults []error
	rules := []Keep{KeepAll, KeepWholeDays, KeepFromFirstMidnight, KeepMostActiveDays, KeepMostActiveCalendarDays}
	if p.Keep != "" && !slices.Contains(rules, p.Keep) {
		faults = append(faults, fmt.Errorf("keep is %q: use one of %v", p.Keep, rules))
	}
	parcelRules := []ParcelRule{NoticeParcels, LeaveOutParcels, IgnoreParcels}
	if p.Parcels != "" && !slices.Contains(parcelRules, p.Parcels) {
		faults = append(faults, fmt.Errorf("parcels is %q: use one of %v", p.Parcels, parcelRules))
	}
	if p.ActiveDays < 1 && (p.Keep == KeepMostActiveDays || p.Keep == KeepMostActiveCalendarDays) {
		faults = append(faults, fmt.Errorf("active_days is %d: use 1 or more", p.ActiveDays))
	}
	inRange := func(name string, value float64) {
		const most = 100_000
		if !(value >= 0 && value <= most) {
			faults = append(faults, fmt.Errorf("%s is %g: use 0 to %d", name, value, most))
		}
	}
	inRange("active_days", float64(p.ActiveDays))
	inRange("trim_start_hours", p.TrimStartHours)
	inRange("trim_end_hours", p.TrimEndHours)
	inRange("longest_days", p.LongestDays)
	inRange("longest_calendar_days", float64(p.LongestCalendarDays))
	inRange("join_within_hours", p.JoinWithinHours)
	return errors.Join(faults...)
}

// Period returns the part of the wear that the settings keep, which may be empty. The most active
// days are those with the highest mean of the [Timeline.IntensityMetric]. Time that was not worn
// counts as 0, and of equal periods the first is taken.
func (t *Timeline) Period(p PeriodParams) schema.Interval {
	whole := t.Series.Extent()
	if len(t.Days) == 0 {
		return whole
	}
	var kept schema.Interval
	switch p.Keep {
	case KeepWholeDays:
		kept = t.wholeDays(p.trim(whole))
	case KeepFromFirstMidnight:
		kept = p.trim(whole)
		kept.StartS = t.midnightFrom(kept.StartS)
	case KeepMostActiveDays:
		kept = p.trim(t.mostActiveHours(int64(p.ActiveDays) * DayS))
	case KeepMostActiveCalendarDays:
		kept = p.trim(t.mostActiveCalendarDays(p.ActiveDays))
	default:
		kept = p.trim(whole)
	}
	if p.LongestDays > 0 {
		kept.EndS = min(kept.EndS, whole.StartS+int64(math.Round(p.LongestDays*DayS)))
	}
	if p.LongestCalendarDays > 0 {
		kept.EndS = min(kept.EndS, t.At(t.Days[0].Date+schema.Date(p.LongestCalendarDays), 0))
	}
	return kept.Intersect(whole)
}

func (p PeriodParams) trim(period schema.Interval) schema.Interval {
	period.StartS += int64(math.Round(p.TrimStartHours * HourS))
	period.EndS -= int64(math.Round(p.TrimEndHours * HourS))
	return period
}

// midnightFrom returns the first local midnight that is not before a time.
func (t *Timeline) midnightFrom(timeS int64) int64 {
	date := t.DateAt(timeS)
	for t.At(date, 0) < timeS {
		date++
	}
	return t.At(date, 0)
}

// wholeDays returns the time from the first midnight in a period to the last.
func (t *Timeline) wholeDays(period schema.Interval) schema.Interval {
	return schema.Interval{StartS: t.midnightFrom(period.StartS), EndS: t.At(t.DateAt(period.EndS), 0)}
}

// activity returns the intensity of each epoch of Steps within over, with 0 where it is unknown. It reuses dst.
func (t *Timeline) activity(dst []float64, over schema.Interval) []float64 {
	dst = t.Steps.Worn(dst, t.IntensityMetric(), over)
	for i, value := range dst {
		if math.IsNaN(value) {
			dst[i] = 0
		}
	}
	return dst
}

// mostActiveHours returns the most active period of a length, or the whole wear if that is shorter.
// As in GGIR, every epoch is tried as the start, and the best is moved back to a whole hour into the wear.
func (t *Timeline) mostActiveHours(lengthS int64) schema.Interval {
	whole := t.Series.Extent()
	if whole.Seconds() <= lengthS {
		return whole
	}
	stepS := t.Steps.EpochS()
	starts := t.Steps.Align(schema.Interval{StartS: whole.StartS, EndS: whole.EndS - lengthS})
	pieceS := schema.Ceil(DayS, stepS)
	windowS := schema.Ceil(lengthS, stepS)
	// gain is the sum over the period that starts at an epoch, less the sum over the first period.
	var gain, bestGain float64
	var leaving, entering []float64
	bestS := whole.StartS
	for fromS := starts.StartS; fromS < starts.EndS; fromS += pieceS {
		toS := min(fromS+pieceS, starts.EndS)
		leaving = t.activity(leaving, schema.Interval{StartS: fromS, EndS: toS})
		entering = t.activity(entering, schema.Interval{StartS: fromS + windowS, EndS: toS + windowS})
		for i := range leaving {
			gain += entering[i] - leaving[i]
			if gain > bestGain {
				bestGain = gain
				bestS = fromS + int64(i+1)*stepS
			}
		}
	}
	startS := whole.StartS + schema.Floor(bestS-whole.StartS, HourS)
	return schema.Interval{StartS: startS, EndS: startS + lengthS}
}

// mostActiveCalendarDays returns the most active run of a number of
// whole days, or all the whole days if there are fewer.
func (t *Timeline) mostActiveCalendarDays(count int) schema.Interval {
	best := t.wholeDays(t.Series.Extent())
	var days []schema.Interval
	var sums, values []float64
	for _, day := range t.Days {
		if day.Intersect(best) != day.Interval {
			continue
		}
		values = t.activity(values, day.Interval)
		days = append(days, day.Interval)
		sums = append(sums, floats.Sum(values))
	}
	bestMean := math.Inf(-1)
	for first := 0; first+count <= len(days); first++ {
		run := schema.Interval{StartS: days[first].StartS, EndS: days[first+count-1].EndS}
		if mean := floats.Sum(sums[first:first+count]) / float64(run.Seconds()); mean > bestMean {
			best = run
			bestMean = mean
		}
	}
	return best
}
