package sleep

import (
	"fmt"
	"math"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/intervals"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// longestNightHours is the longest sleep period that is believed. A longer one
// comes from a device that lay on a table or in the post.
const longestNightHours = 16

// search is the sleep that was sought in one wear.
type search struct {
	t *timeline.Timeline
	// takenOff is true if the device was taken off at night, so that it cannot show sleep itself.
	takenOff bool
	// byPostures is true if a thigh gave the time in bed, which does not show sleep either.
	byPostures bool
	// inactive holds the runs of sustained inactivity, in order.
	inactive []schema.Interval
	nights   []night
}

// detect finds the sleep of each night in a wear.
func detect(p Params, diary diary, t *timeline.Timeline, g guider) *search {
	s := &search{t: t, takenOff: g.source() == schema.SleepTakenOff, nights: guides(p, diary, t, g)}
	if t.Lacks(schema.AngleZ) == "" {
		s.inactive = sustainedInactivity(p, t)
	}
	usualGuide, haveUsual := usual(t, s.nights, func(n night) schema.Interval { return n.guide })
	awakeS := int64(math.MinInt64)
	for i := range s.nights {
		n := &s.nights[i]
		if n.guide.Seconds() == 0 && haveUsual {
			*n = guided(t, n.date, schema.SleepUsual, usualGuide(n.date))
			n.inBed = g.source() == schema.SleepLying
		}
		n.from = s
		n.arithmeticOnly = s.takenOff || !t.AnalysedAs().IsWrist()
		if n.guide.Seconds() > 0 && !s.takenOff {
			n.gather(n.limits(awakeS))
			awakeS = n.period.EndS
		}
		n.reason = n.fault(p)
	}
	s.findDoubts()
	return s
}

// guides gives each night of a wear its guide: the diary if that has both times, and otherwise the guider's.
func guides(p Params, diary diary, t *timeline.Timeline, g guider) []night {
	var nights []night
	awakeS := int64(math.MinInt64)
	for date := range dates(t) {
		n, logged := diary.night(p, t, date)
		if !n.concerns(t) {
			continue
		}
		if !logged {
			n = guideNight(g, t, date, awakeS)
		}
		if n.guide.Seconds() > 0 {
			awakeS = n.guide.EndS
		}
		nights = append(nights, n)
	}
	return nights
}

// concerns reports whether a night is one of a recording's: it was worn that
// night, and either covers part of the guide or some time from 00:00 to 04:00.
// An afternoon or a morning alone would make a sleep of any long rest.
func (n night) concerns(t *timeline.Timeline) bool {
	extent := t.Steps.Extent()
	smallHours := between(t, n.date, 24*timeline.HourS, 28*timeline.HourS)
	return t.Steps.Seconds(schema.Worn, n.window(t)) > 0 &&
		(smallHours.Intersect(extent).Seconds() > 0 || n.guide.Intersect(extent).Seconds() > 0)
}

// limits is the time in which a night's sleep may lie: its 24 hours, and any more that a diary
// gives. As in GGIR, the epoch that opens them is not in it. No sleep is counted for two nights.
func (n night) limits(awakeS int64) schema.Interval {
	limits := n.from.t.Steps.Align(n.window(n.from.t))
	if n.guide.StartS < limits.StartS {
		limits.StartS = n.guide.StartS
	} else {
		limits.StartS += timeline.StepS
	}
	return schema.Interval{StartS: max(limits.StartS, awakeS), EndS: max(limits.EndS, n.guide.EndS)}
}

// gather takes as sleep the runs of inactivity that overlap the guide, cut to
// the limits. As in GGIR, a bout ends at the start of its last epoch.
func (n *night) gather(limits schema.Interval) {
	for _, run := range intervals.Overlapping(n.from.inactive, n.guide) {
		bout := run.Intersect(limits)
		bout.EndS -= timeline.StepS
		if inside := bout.Intersect(n.guide); inside.Seconds() == 0 || n.inBed && inside != bout {
			continue
		}
		if n.bouts == 0 {
			n.period.StartS = bout.StartS
		}
		n.period.EndS = bout.EndS
		n.sleepS += bout.Seconds()
		n.bouts++
	}
}

// unwornS is the part of an interval that was not worn or not recorded.
func (s *search) unwornS(over schema.Interval) int64 {
	return s.t.Steps.Align(over).Seconds() - s.t.Steps.Seconds(schema.Worn, over)
}

// invalidS is the part of the night's 24 hours that was not worn or not recorded.
func (n night) invalidS() int64 { return n.from.unwornS(n.window(n.from.t)) }

// tooLong reports whether sleep was sought, and gave a period that cannot be a night's.
func (n night) tooLong() bool {
	return n.from != nil && n.source != schema.SleepCorrection && timeline.Hours(n.period.Seconds()) > longestNightHours
}

// fault says why a night cannot be trusted, if so.
func (n night) fault(p Params) string {
	extent := n.from.t.Steps.Extent()
	invalidS := n.invalidS()
	if n.from.takenOff {
		invalidS -= n.from.unwornS(n.period.Intersect(n.window(n.from.t)))
	}
	switch {
	case n.guide.Seconds() == 0 && n.from.byPostures:
		return "the thigh's postures show no 2 hours of lying"
	case n.guide.Seconds() == 0:
		return "no rest of more than 30 minutes was found, on this night or another"
	case timeline.Hours(invalidS) > p.MaxInvalidHours:
		return fmt.Sprintf("more than %g of the night's 24 hours were not worn or not recorded", p.MaxInvalidHours)
	case !n.detected() && !n.from.takenOff && !n.from.byPostures:
		return "no sustained inactivity was found in the guide, so onset and wake are the guide's own"
	case n.guide.StartS <= extent.StartS || n.guide.EndS >= extent.EndS:
		return "the recording starts or ends during the sleep"
	case n.tooLong():
		return fmt.Sprintf("the sleep period is over %d hours long, so the device was probably not worn",
			longestNightHours)
	}
	return ""
}
