package timeuse

import (
	"cmp"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/average"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// week holds the measures of some valid days, by the part of the week.
type week[Measures any] struct {
	weekdays, weekend []Measures
}

func (w *week[Measures]) add(measures Measures, weekend bool) {
	if weekend {
		w.weekend = append(w.weekend, measures)
	} else {
		w.weekdays = append(w.weekdays, measures)
	}
}

// mean is one mean of a week's days.
type mean[Measures any] struct {
	schema.MeanOfDays
	measures Measures
}

// means returns the plain, weighted, weekday and weekend means. Each skips unknown
// values. As in GGIR, with only one kind of day the weighted mean is that kind's.
func (w *week[Measures]) means(a *analyser) []mean[Measures] {
	const weekDays = 7
	var weekendDays float64
	for date := range schema.Date(weekDays) {
		if a.wear.DayParams.IsWeekend(date) {
			weekendDays++
		}
	}
	of := func(weighting schema.Weighting, weekdays, weekend int, measures Measures) mean[Measures] {
		days := schema.MeanOfDays{
			Mean:             weighting,
			Included:         a.t.Included,
			ValidDays:        weekdays + weekend,
			ValidWeekendDays: weekend,
		}
		return mean[Measures]{days, measures}
	}
	weekday := average.Of(w.weekdays)
	weekend := average.Of(w.weekend)
	weighted := average.Weighted([]Measures{weekday, weekend}, []float64{weekDays - weekendDays, weekendDays})
	return []mean[Measures]{
		of(schema.PlainMean, len(w.weekdays), len(w.weekend), average.Of(slices.Concat(w.weekdays, w.weekend))),
		of(schema.WeightedMean, len(w.weekdays), len(w.weekend), weighted),
		of(schema.WeekdayMean, len(w.weekdays), 0, weekday),
		of(schema.WeekendMean, 0, len(w.weekend), weekend),
	}
}

func (a *analyser) addDayMeans(dayType schema.DayType, days []schema.TimeUseDay) {
	var valid week[schema.TimeUseMeasures]
	corrected := false
	for _, day := range days {
		corrected = corrected || day.Corrected
		if day.Valid {
			valid.add(day.TimeUseMeasures, day.Weekend)
		}
	}
	epochS := a.t.Steps.EpochS()
	if a.params.MinuteEpochs {
		epochS = timeline.MinuteS
	}
	for _, m := range valid.means(a) {
		var reason string
		switch {
		case !a.knowsSleep():
			reason = a.noSleep()
		case m.ValidDays == 0:
			reason = "no such day is valid: the time_use table says why"
		}
		a.rows.means = append(a.rows.means, schema.TimeUseMean{
			Origin:          a.t.Origin,
			DayType:         dayType,
			MeanOfDays:      m.MeanOfDays,
			Reason:          cmp.Or(reason, a.lacksCutpoints()),
			Corrected:       corrected,
			TimeUseMeasures: m.measures,
			Composition:     composition(m.measures, float64(epochS)/timeline.MinuteS),
		})
	}
}

func (a *analyser) addClassMeans(dayType schema.DayType, days []schema.ClassDay) {
	for _, name := range a.scheme.names {
		var valid week[schema.ClassMeasures]
		for _, day := range days {
			if day.Valid && day.Class == name {
				valid.add(day.ClassMeasures, a.wear.DayParams.IsWeekend(day.Date))
			}
		}
		for _, m := range valid.means(a) {
			if m.ValidDays > 0 {
				a.rows.classMeans = append(a.rows.classMeans, schema.ClassMean{
					Origin:        a.t.Origin,
					DayType:       dayType,
					MeanOfDays:    m.MeanOfDays,
					Class:         name,
					ClassMeasures: m.measures,
				})
			}
		}
	}
}

// addSegmentMeans averages each segment over the days that the recording covers all of it.
// Its waking values come from the days on which it is valid, and its whole ones from valid days.
func (a *analyser) addSegmentMeans() {
	type key struct{ source, name string }
	var keys []key
	waking := map[key]*week[schema.TimeUseMeasures]{}
	whole := map[key]*week[schema.WholeSegment]{}
	for _, s := range a.rows.segments {
		k := key{s.Source, s.Segment}
		if waking[k] == nil {
			keys = append(keys, k)
			waking[k] = &week[schema.TimeUseMeasures]{}
			whole[k] = &week[schema.WholeSegment]{}
		}
		if s.Complete && s.Valid {
			waking[k].add(s.TimeUseMeasures, s.Weekend)
		}
		if s.Complete && s.DayValid {
			whole[k].add(s.WholeSegment, s.Weekend)
		}
	}
	for _, k := range keys {
		wholeMeans := whole[k].means(a)
		for i, m := range waking[k].means(a) {
			a.rows.segmentMeans = append(a.rows.segmentMeans, schema.SegmentMean{
				Origin:          a.t.Origin,
				Segment:         k.name,
				Source:          k.source,
				MeanOfDays:      m.MeanOfDays,
				WholeDays:       wholeMeans[i].ValidDays,
				TimeUseMeasures: m.measures,
				WholeSegment:    wholeMeans[i].measures,
			})
		}
	}
}
