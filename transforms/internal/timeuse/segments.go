package timeuse

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/pattern"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// The sources of segments and naps.
const (
	fromClock    = "clock"
	fromDiary    = "diary"
	fromDetected = "detected"
)

// clockSegments returns the segments that the settings give to every date.
func (p *Params) clockSegments() []schema.DiarySegment {
	if len(p.SegmentHours) == 0 {
		return nil
	}
	borders := []int{0, timeline.DayS}
	for _, hour := range p.SegmentHours {
		borders = append(borders, int(math.Round(hour*60))*timeline.MinuteS)
	}
	slices.Sort(borders)
	borders = slices.Compact(borders)
	clock := func(seconds int) string {
		return fmt.Sprintf("%02d:%02d", seconds/timeline.HourS, seconds%timeline.HourS/timeline.MinuteS)
	}
	segments := make([]schema.DiarySegment, len(borders)-1)
	for i := range segments {
		segments[i] = schema.DiarySegment{
			Name:   clock(borders[i]) + "-" + clock(borders[i+1]),
			StartS: borders[i],
			EndS:   borders[i+1],
		}
	}
	return segments
}

// addSegments describes the segments of each day that was worn, and their means.
func (a *analyser) addSegments() {
	byClock := a.params.clockSegments()
	inDiary := map[schema.Date][]schema.DiarySegment{}
	for _, segment := range a.wear.Person.Activities {
		inDiary[segment.Date] = append(inDiary[segment.Date], segment)
	}
	diaryUsed := false
	for i, w := range a.midnightWindows() {
		p, worn := a.pieceOf(w.Interval)
		if !worn {
			continue
		}
		for _, segment := range byClock {
			a.addSegment(p, w, a.t.Days[i], segment, fromClock)
		}
		for _, segment := range inDiary[w.date] {
			a.addSegment(p, w, a.t.Days[i], segment, fromDiary)
			diaryUsed = true
		}
	}
	if len(inDiary) > 0 && !diaryUsed && len(a.pieces) > 0 {
		a.notice(topicActivityDiary, fmt.Sprintf("the diary of activities starts on %s, "+
			"and none of its dates was worn in this recording, which starts on %s",
			a.wear.Person.Activities[0].Date, a.t.Days[0].Date))
	}
	a.addSegmentMeans()
}

func (a *analyser) addSegment(p piece, w window, day timeline.Day, segment schema.DiarySegment, source string) {
	whole := a.t.Steps.Align(schema.Interval{
		StartS: a.t.At(w.date, int64(segment.StartS)),
		EndS:   a.t.At(w.date, int64(segment.EndS)),
	})
	w.Interval = whole.Intersect(a.t.Steps.Extent())
	if p.main.indices(w.Interval).Len() == 0 {
		return
	}
	measures, t := a.measure(p, w.Interval)
	fault := cmp.Or(a.barred(w), a.segmentFault(t))
	row := schema.Segment{
		Origin:          a.t.Origin,
		Date:            w.date,
		Segment:         segment.Name,
		Source:          source,
		Weekend:         a.wear.DayParams.IsWeekend(w.date),
		Valid:           fault == "",
		Reason:          cmp.Or(fault, a.lacksCutpoints()),
		Complete:        w.Interval == whole,
		DayValid:        day.Valid,
		Corrected:       a.corrected(w),
		Start:           moment(whole.StartS),
		End:             moment(whole.EndS),
		Cutpoints:       a.wear.Cutpoints.Set.Value.Name,
		TimeUseMeasures: measures,
		WholeSegment:    a.measureWhole(p.epochs, p.epochs.indices(w.Interval)),
	}
	if row.Reason == "" && !a.knowsSleep() {
		row.Reason = a.noSleep()
	}
	a.rows.segments = append(a.rows.segments, row)
}

// segmentFault says why a segment is not valid by GGIR's rules, if so.
func (a *analyser) segmentFault(t tally) string {
	switch {
	case 2*t.whole.unworn > t.whole.epochs:
		return "more than half of the segment was not worn"
	case 10*t.period.epochs > t.whole.epochs:
		return "more than a tenth of the segment lies in the sleep period"
	}
	return ""
}

// measureWhole describes a segment as a calendar day is described: sleep is not left out, and bouts must lie inside it.
func (a *analyser) measureWhole(s *series, r pattern.Range) schema.WholeSegment {
	var epochs [levels]int
	isMVPA := make([]bool, r.Len())
	for i, l := range s.levels[r.From:r.To] {
		epochs[l]++
		isMVPA[i] = behaviourOf[l] == mvpaBehaviour
	}
	inBouts := func(minutes float64) schema.Float {
		if !a.scheme.hasMVPA {
			return schema.Float{}
		}
		rule := pattern.BoutRule{Minutes: minutes, Fraction: a.wear.ActivityParams.BoutFraction, EpochS: s.epochS}
		return schema.Known(s.minutes(a.finder.Epochs(isMVPA, rule)))
	}
	minutes := a.scheme.intensityMinutes(s, epochs)
	return schema.WholeSegment{
		WholeSedentaryMin:  minutes.sedentary,
		WholeLightMin:      minutes.light,
		WholeModerateMin:   minutes.moderate,
		WholeVigorousMin:   minutes.vigorous,
		WholeMVPAMin:       minutes.mvpa,
		WholeMVPABout1Min:  inBouts(1),
		WholeMVPABout5Min:  inBouts(5),
		WholeMVPABout10Min: inBouts(10),
	}
}
