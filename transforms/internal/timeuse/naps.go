package timeuse

import (
	"cmp"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/intervals"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// nap is a sleep in waking time.
type nap struct {
	schema.Interval
	source string
}

// findNaps lists the diary's naps and, on request, those detected that overlap none of them.
// Each is cut to the recorded waking time.
func (a *analyser) findNaps() []nap {
	var naps []nap
	for _, entry := range a.wear.Person.Naps {
		logged := schema.Interval{
			StartS: a.t.At(entry.Date, int64(entry.StartS)),
			EndS:   a.t.At(entry.Date, int64(entry.EndS)),
		}
		for _, part := range a.wakingParts(logged.Intersect(a.t.Steps.Extent())) {
			naps = append(naps, nap{part, fromDiary})
		}
	}
	naps = append(naps, a.detectNaps(naps)...)
	slices.SortFunc(naps, func(x, y nap) int { return cmp.Compare(x.StartS, y.StartS) })
	return naps
}

// detectNaps finds the waking runs of sustained inactivity that could be naps and overlap no logged one.
// It finds none unless that is asked for. A wear whose nights are unknown has no waking time to search,
// and needs no notice: its minutes of naps are null, with that reason.
func (a *analyser) detectNaps(logged []nap) []nap {
	if !a.params.DetectNaps || !a.knowsSleep() {
		return nil
	}
	if !a.sleep.Inactive.Valid {
		a.notice(topicNaps, "naps cannot be detected in a recording that does not show sleep itself, "+
			"such as a thigh, so its nap_min counts only the naps in a diary")
		return nil
	}
	var naps []nap
	for _, run := range a.sleep.Inactive.Value {
		for _, part := range a.wakingParts(run) {
			overlaps := func(n nap) bool { return n.Intersect(part).Seconds() > 0 }
			if a.couldBeNap(part) && !slices.ContainsFunc(logged, overlaps) {
				naps = append(naps, nap{part, fromDetected})
			}
		}
	}
	return naps
}

// wakingParts returns the parts of an interval that lie in no sleep period.
func (a *analyser) wakingParts(over schema.Interval) []schema.Interval {
	periods := make([]schema.Interval, len(a.sleep.Periods))
	for i, period := range a.sleep.Periods {
		periods[i] = period.Interval
	}
	return intervals.Without(over, periods)
}

// couldBeNap reports whether a waking run of inactivity has the length and the clock times of a nap.
func (a *analyser) couldBeNap(run schema.Interval) bool {
	minutes := float64(run.Seconds()) / timeline.MinuteS
	firstS := a.t.ClockS(run.StartS)
	lastS := firstS + a.t.WallS(run.EndS-timeline.StepS) - a.t.WallS(run.StartS)
	return minutes >= a.params.NapShortestMin && minutes < a.params.NapLongestMin &&
		timeline.Hours(firstS) >= a.params.NapFromHour && timeline.Hours(lastS) < a.params.NapToHour
}

func (a *analyser) addNaps() {
	for _, n := range a.naps {
		row := schema.Nap{
			Origin:  a.t.Origin,
			Date:    a.t.DateAt(n.StartS),
			Source:  n.source,
			Start:   moment(n.StartS),
			End:     moment(n.EndS),
			Minutes: float64(n.Seconds()) / timeline.MinuteS,
		}
		if a.sleep.Inactive.Valid {
			var inactiveS int64
			for _, run := range a.sleep.Inactive.Value {
				inactiveS += run.Intersect(n.Interval).Seconds()
			}
			row.InactiveMin = schema.Known(float64(inactiveS) / timeline.MinuteS)
		}
		a.rows.naps = append(a.rows.naps, row)
	}
}
