// Package daily is the per-participant stage: it turns the epochs of one
// person's recordings into days, nights, summaries and energy expenditure.
package daily

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/internal/analysis"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/energy"
	"github.com/actibeam/actibeam/transforms/internal/movement"
	"github.com/actibeam/actibeam/transforms/internal/parcel"
	"github.com/actibeam/actibeam/transforms/sleep"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// Result is all that is worked out for one person, in order of recording.
type Result struct {
	Timelines  []*timeline.Timeline
	Days       []schema.Day
	Nights     []schema.Night
	Summaries  []schema.Summary
	WeekParts  []schema.WeekPart
	Energy     []schema.EnergyEstimate
	EnergyDays []schema.EnergyDay
	Notices    []schema.Notice
	Exclusions []schema.Exclusion
	// Sums is what [Summarise] needs of this person.
	Sums Sums
	// PerWear holds the rows of the other analyses of each wear.
	PerWear []schema.Frame
}

// Frames gives the rows of each table.
func (r Result) Frames() []schema.Frame {
	return append([]schema.Frame{
		schema.Days.Frame(r.Days),
		schema.Nights.Frame(r.Nights),
		schema.Summaries.Frame(r.Summaries),
		schema.WeekParts.Frame(r.WeekParts),
		schema.Energy.Frame(r.Energy),
		schema.EnergyDays.Frame(r.EnergyDays),
		schema.Notices.Frame(r.Notices),
		schema.Exclusions.Frame(r.Exclusions),
	}, r.PerWear...)
}

// Analyse works through the wears of one visit of one person, given in any order. Each gets
// a summary and a row for each of its days whatever it holds: a value that
// cannot be had is null, and the summary says why.
func Analyse(p Params, person schema.Person, tracks []schema.Track) Result {
	var r Result
	parcels := map[string]parcel.Found{}
	tracks = slices.SortedFunc(slices.Values(tracks), func(a, b schema.Track) int {
		return cmp.Compare(a.RecordingID, b.RecordingID)
	})
	for _, track := range tracks {
		t, found := r.layOut(p, track)
		t.DropDays(person.Corrections)
		r.Timelines = append(r.Timelines, t)
		parcels[t.RecordingID] = found
	}
	for i, slept := range sleep.AnalysePerson(p.Sleep, person, r.Timelines) {
		rejectPostedNights(&slept, r.Timelines[i].RecordingID, parcels)
		r.addWear(p, person, r.Timelines[i], slept)
	}
	r.compareDiary(person)
	r.listCorrections(person)
	return r
}

// addWear adds all the rows of one wear, whose sleep has been found.
func (r *Result) addWear(p Params, person schema.Person, t *timeline.Timeline, slept sleep.Result) {
	summary := schema.Summary{
		Origin:      t.Origin,
		AnalysedAs:  t.AnalysedAs(),
		SiteAssumed: t.AnalysedAs() != t.Site,
		Included:    t.Included,
		Reason:      t.Reason,
		EpochS:      t.Steps.EpochS(),
		Days:        len(t.Days),
		SleepReason: slept.Reason,
		Hours:       timeline.Hours(t.Series.Extent().Seconds()),
		ValidHours:  timeline.Hours(t.WornS()),
	}
	if len(t.Days) > 0 {
		summary.FirstDate = schema.Known(t.Days[0].Date)
		summary.LastDate = schema.Known(t.Days[len(t.Days)-1].Date)
	}
	r.noticeAssumedSite(t)
	choice := p.Activity.Choose(t.Track, person.AgeYears)
	for _, warning := range choice.Warnings {
		r.notice(t, TopicCutpoints, warning)
	}
	describeCutpoints(&summary, t, choice)

	meter := activity.NewMeter(p.Activity, t, choice.Set)
	days := measureDays(p.Days, t, meter, summary.Cutpoints)
	markCorrected(person.Corrections, t, slept, days, &summary)
	r.noticeUncheckedSleep(t, slept.Nights)
	parts := summarise(p.Days, &summary, meter, days, slept.Nights)
	summary.MovementReason = movement.Reason(t, days)
	r.noticePartDays(t, summary.AnalysedHours)
	r.addEnergy(p.Energy, person, t, &summary)

	frames, skipped := analysis.Run(analysis.Sections(&p), analysis.Wear{
		Person:         person,
		Timeline:       t,
		DayParams:      p.Days,
		ActivityParams: p.Activity,
		Cutpoints:      choice,
		Days:           days,
		Nights:         slept.Nights,
		Sleep:          slept,
		Summary:        &summary,
	})
	r.PerWear = append(r.PerWear, frames...)
	r.Exclusions = append(r.Exclusions, skipped...)
	r.Days = append(r.Days, days...)
	r.Nights = append(r.Nights, slept.Nights...)
	r.Summaries = append(r.Summaries, summary)
	r.WeekParts = append(r.WeekParts, parts...)
}

func measureDays(p timeline.Params, t *timeline.Timeline, meter *activity.Meter, cutpoints string) []schema.Day {
	days := make([]schema.Day, len(t.Days))
	for i, day := range t.Days {
		days[i] = schema.Day{
			Origin:     t.Origin,
			Date:       day.Date,
			Weekend:    p.IsWeekend(day.Date),
			Valid:      day.Valid,
			Cutpoints:  cutpoints,
			DayHours:   timeline.Hours(day.Seconds()),
			Hours:      timeline.Hours(day.RecordedS),
			ValidHours: timeline.Hours(day.WornS),
		}
		if !day.Valid {
			days[i].Reason = timeline.TooLittleWear(day.WornS, p.ValidHours)
		}
		days[i].DayMeasures, days[i].ImputedHours = meter.Day(day)
		days[i].StepMeasures = movement.Steps(t, day)
		days[i].PostureMeasures = movement.Postures(t, day)
	}
	return days
}

// addEnergy adds a wear's rows of energy. It puts resting energy in the summary, and says there what is missing.
func (r *Result) addEnergy(p energy.Params, person schema.Person, t *timeline.Timeline, summary *schema.Summary) {
	site := t.AnalysedAs()
	equations := append(p.Equations(site), p.StudyEquations(site, p.SavedFor(person))...)
	rows, days := energy.EstimateWithDays(p, person, t, equations)
	r.EnergyDays = append(r.EnergyDays, days...)
	r.Energy = append(r.Energy, rows...)

	var reasons []string
	if resting, err := p.Resting.MJPerDay(person); err != nil {
		reasons = append(reasons, err.Error())
	} else {
		summary.REEMJDay = schema.Known(resting)
		summary.REEEquation = string(p.Resting)
	}
	switch {
	case len(rows) == 0:
		reasons = append(reasons, fmt.Sprintf(
			"no energy model is for the site %s: give one, or a harmonisation, in the study file", site))
	case !slices.ContainsFunc(rows, func(row schema.EnergyEstimate) bool { return row.AEEKJDayKg.Valid }):
		reasons = append(reasons, "no activity energy: "+cmp.Or(t.Lacks(rows[0].Metric), rows[0].Reason))
	case energy.AgeWarning(person) != "":
		r.notice(t, TopicEnergyAge, energy.AgeWarning(person))
	}
	summary.EnergyReason = strings.Join(reasons, "; ")
}
