package daily

import (
	"fmt"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/activity"
	"github.com/actibeam/actibeam/transforms/internal/average"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// summarise puts the means of the valid days and nights into a summary, and
// returns those of the weekdays and the weekend.
func summarise(
	p timeline.Params, summary *schema.Summary, meter *activity.Meter, days []schema.Day, nights []schema.Night,
) []schema.WeekPart {
	part := func(name string, has func(schema.Date) bool) schema.WeekPart {
		var validDays []schema.DayMeasures
		var validNights []schema.NightMeasures
		for _, day := range days {
			if day.Valid && has(day.Date) {
				validDays = append(validDays, day.DayMeasures)
			}
		}
		for _, night := range nights {
			if night.Valid && has(night.Date+1) {
				validNights = append(validNights, night.NightMeasures)
			}
		}
		return schema.WeekPart{
			Origin:      summary.Origin,
			Part:        name,
			Included:    summary.Included,
			ValidDays:   len(validDays),
			DayMeasures: average.Of(validDays),
			SleepMeans:  schema.SleepMeans{ValidNights: len(validNights), NightMeasures: average.Of(validNights)},
		}
	}
	week := part("", func(schema.Date) bool { return true })
	weekday := part("weekday", func(date schema.Date) bool { return !p.IsWeekend(date) })
	weekend := part("weekend", p.IsWeekend)

	summary.ValidDays = week.ValidDays
	summary.ValidWeekendDays = weekend.ValidDays
	summary.DayMeasures = week.DayMeasures
	summary.SleepMeans = week.SleepMeans
	summary.WeekdayENMOMg = weekday.ENMOMg
	summary.WeekendENMOMg = weekend.ENMOMg
	summary.WeekdayMVPAMin = weekday.MVPAMin
	summary.WeekendMVPAMin = weekend.MVPAMin
	for _, day := range days {
		if day.Valid {
			summary.ImputedHours += day.ImputedHours
		}
	}
	overall := meter.Overall()
	if summary.AverageDayENMOMg = overall.ENMOMg; week.ValidDays == 0 {
		summary.MetricMeans = overall
	}
	summary.InterdailyStability, summary.IntradailyVariability = meter.Rhythm()
	return []schema.WeekPart{weekday, weekend}
}

// describeCutpoints names the set in a summary, and says why any measure of activity will be null.
func describeCutpoints(summary *schema.Summary, t *timeline.Timeline, choice activity.Choice) {
	reasons := []string{choice.Reason, activity.LacksPattern(t)}
	if set := choice.Set.Value; choice.Set.Valid {
		given := func(threshold float64) schema.Float { return schema.Float{Value: threshold, Valid: threshold > 0} }
		summary.Cutpoints = set.Name
		summary.CutpointsMetric = schema.Known(set.Metric)
		summary.LightFromMg = given(set.LightMg)
		summary.ModerateFromMg = given(set.ModerateMg)
		summary.VigorousFromMg = given(set.VigorousMg)
		if min(set.LightMg, set.ModerateMg, set.VigorousMg) == 0 {
			reasons = append(reasons, fmt.Sprintf("the cut-point set %s does not give every threshold", set.Name))
		}
		if lacks := t.Lacks(set.Metric); lacks != "" {
			reasons = append(reasons, "no bouts, as "+lacks)
		}
	}
	switch {
	case t.WornS() == 0:
		reasons = []string{t.Reason}
	case len(t.ValidDays()) == 0:
		reasons = append(reasons, "no day is valid, so only the metrics' means are given, over all worn time")
	}
	if len(t.Sleep) == 0 && t.WornS() > 0 {
		reasons = append(reasons, "sleep is unknown, so waking and sleeping time are too")
	}
	reasons = slices.DeleteFunc(reasons, func(reason string) bool { return reason == "" })
	summary.ActivityReason = strings.Join(reasons, "; ")
}
