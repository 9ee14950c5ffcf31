package sleep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/intervals"
	"github.com/actibeam/actibeam/transforms/timeline"
)

// The rules for doubt use round figures that have a reason, and none was fitted to labelled nights.
const (
	// wrongByS is the error in onset or wake that is worth a person's look.
	wrongByS = timeline.HourS
	// awakeBreakS is the longest break in inactivity that restless sleep explains.
	awakeBreakS = 30 * timeline.MinuteS
	// besideS is how near to onset or wake unworn time must be to hide the true one. Wear
	// is judged on windows of an hour, so its edges are uncertain by half of that.
	besideS = 30 * timeline.MinuteS
	// unusualByS is the difference from the wearer's usual sleep period that a late night does not explain.
	unusualByS = 3 * timeline.HourS
	// fewestUsualNights is the number of valid nights that give a usual length.
	fewestUsualNights = 3
)

// findDoubts says of each night why its onset or wake may be wrong.
func (s *search) findDoubts() {
	usualS := usualLengthS(s.nights)
	for i := range s.nights {
		n := &s.nights[i]
		if n.period.Seconds() == 0 {
			continue
		}
		var doubts []string
		switch {
		case n.source == schema.SleepUsual:
			doubts = append(doubts, "no long rest was found, so the other nights' times guided this one")
		case n.source == schema.SleepDiary:
			doubts = append(doubts, n.diaryDoubts()...)
		case n.detected():
			doubts = append(doubts, s.cutShortDoubts(n.period)...)
			doubts = append(doubts, s.joinedOnDoubts(n.period)...)
		}
		if !s.takenOff {
			doubts = append(doubts, s.wearDoubts(n.period)...)
		}
		if n.source != schema.SleepDiary {
			doubts = append(doubts, lengthDoubts(n.period.Seconds(), usualS)...)
		}
		n.doubt = strings.Join(doubts, "; ")
	}
}

// usualLengthS is the median period of the valid nights, or 0 if there are too few.
func usualLengthS(nights []night) int64 {
	var lengths []int64
	for _, n := range nights {
		if n.reason == "" {
			lengths = append(lengths, n.period.Seconds())
		}
	}
	if len(lengths) < fewestUsualNights {
		return 0
	}
	slices.Sort(lengths)
	return lengths[len(lengths)/2]
}

// cutShortDoubts finds restless sleep that the guide left out. HDCZA needs 30 minutes
// of rest in every hour, and otherwise keeps only the longer part of the night.
func (s *search) cutShortDoubts(period schema.Interval) []string {
	const reachS = longestNightHours * timeline.HourS
	var doubts []string
	// The time before onset is mirrored, so that it can be read forwards.
	evening := schema.Interval{StartS: period.StartS - reachS, EndS: period.StartS}
	before := slices.Clone(intervals.Overlapping(s.inactive, evening))
	for i, run := range before {
		before[i] = schema.Interval{StartS: -run.EndS, EndS: -run.StartS}
	}
	slices.Reverse(before)
	if goesOnS := inactivityAfter(before, -period.StartS); goesOnS >= wrongByS {
		doubts = append(doubts, fmt.Sprintf("inactivity starts %s before onset, so sleep may have begun earlier",
			inWords(goesOnS)))
	}
	after := intervals.Overlapping(s.inactive, schema.Interval{StartS: period.EndS, EndS: period.EndS + reachS})
	if goesOnS := inactivityAfter(after, period.EndS); goesOnS >= wrongByS {
		doubts = append(doubts, fmt.Sprintf("inactivity goes on for %s after waking, so sleep may have ended later",
			inWords(goesOnS)))
	}
	return doubts
}

// inactivityAfter returns how long after a moment inactivity goes on, with no long
// break and for at least half of the time.
func inactivityAfter(runs []schema.Interval, fromS int64) int64 {
	var goesOnS, inactiveS int64
	lastS := fromS
	for _, run := range runs {
		if run.StartS-lastS > awakeBreakS {
			break
		}
		inactiveS += run.EndS - max(run.StartS, fromS)
		lastS = run.EndS
		if 2*inactiveS >= lastS-fromS {
			goesOnS = lastS - fromS
		}
	}
	return goesOnS
}

// joinedOnDoubts finds a rest that the guide joined to the night across a long waking,
// such as an evening on the sofa. A waking in the middle of the night raises no doubt.
func (s *search) joinedOnDoubts(period schema.Interval) []string {
	var doubts []string
	runs := intervals.Overlapping(s.inactive, period)
	for i := 1; i < len(runs); i++ {
		waking := schema.Interval{StartS: runs[i-1].EndS, EndS: runs[i].StartS}
		if waking.Seconds()-s.unwornS(waking) <= awakeBreakS {
			continue
		}
		firstS := waking.EndS - period.StartS
		lastS := period.EndS - waking.StartS
		switch {
		case firstS >= wrongByS && waking.StartS-period.StartS < period.Seconds()/4:
			doubts = append(doubts, fmt.Sprintf("a waking of %s follows the first rest, which may not be sleep",
				inWords(waking.Seconds())))
		case lastS >= wrongByS && period.EndS-waking.EndS < period.Seconds()/4:
			doubts = append(doubts, fmt.Sprintf("a waking of %s comes before the last rest, which may not be sleep",
				inWords(waking.Seconds())))
		}
	}
	return doubts
}

// wearDoubts finds unworn time that hides onset or wake. A device that lies on a
// table just outside the time that was judged unworn looks like sleep.
func (s *search) wearDoubts(period schema.Interval) []string {
	beside := func(timeS int64) bool {
		around := schema.Interval{StartS: timeS - besideS, EndS: timeS + besideS}
		return s.unwornS(around.Intersect(s.t.Steps.Extent())) >= besideS/6
	}
	var doubts []string
	if beside(period.StartS) {
		doubts = append(doubts, "the device was not worn close to onset")
	}
	if beside(period.EndS) {
		doubts = append(doubts, "the device was not worn close to waking")
	}
	if unwornS := s.unwornS(period); unwornS >= wrongByS {
		doubts = append(doubts, fmt.Sprintf("the device was not worn for %s of the sleep period", inWords(unwornS)))
	}
	return doubts
}

// diaryDoubts compares detected sleep with a diary that gives the times of sleep.
func (n night) diaryDoubts() []string {
	if n.inBed {
		return nil
	}
	var doubts []string
	if apartS := abs(n.period.StartS - n.guide.StartS); apartS > wrongByS {
		doubts = append(doubts, fmt.Sprintf("onset is %s from the diary's", inWords(apartS)))
	}
	if apartS := abs(n.period.EndS - n.guide.EndS); apartS > wrongByS {
		doubts = append(doubts, fmt.Sprintf("waking is %s from the diary's", inWords(apartS)))
	}
	return doubts
}

// lengthDoubts compares a period with the wearer's usual one. A usualS of 0 is unknown.
func lengthDoubts(periodS, usualS int64) []string {
	const shortestS, longestS = 3 * timeline.HourS, 14 * timeline.HourS
	switch {
	case usualS > 0 && abs(periodS-usualS) > unusualByS:
		return []string{fmt.Sprintf("the sleep period is %s, and this wearer's is usually %s",
			inWords(periodS), inWords(usualS))}
	case periodS < shortestS || periodS > longestS:
		return []string{fmt.Sprintf("a sleep period of %s is rare", inWords(periodS))}
	}
	return nil
}

func abs(x int64) int64 { return max(x, -x) }

// inWords words a length of time.
func inWords(seconds int64) string {
	if seconds < 2*timeline.HourS {
		return fmt.Sprintf("%d minutes", (seconds+timeline.MinuteS/2)/timeline.MinuteS)
	}
	return fmt.Sprintf("%.1f hours", timeline.Hours(seconds))
}
