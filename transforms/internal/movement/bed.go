package movement

import (
	"slices"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/timeline"
)

const (
	// longestBlankS is the longest time with no posture that a rest may span. A sleeper's thigh can keep
	// so still that it is judged unworn.
	longestBlankS = 3 * timeline.HourS
	// longRestS is the length from which sitting is taken for lying on the back, since few sit so long without rising.
	longRestS = 4 * timeline.HourS
	// longestUpS is the longest time out of bed within one night.
	longestUpS = 30 * timeline.MinuteS
	// shortestNightS is the least time in bed that is reported.
	shortestNightS = 2 * timeline.HourS
	// bedMarginS is how far beyond its window a night may reach.
	bedMarginS = 12 * timeline.HourS
)

// HasPostures reports whether any worn epoch of a wear has a posture.
func HasPostures(t *timeline.Timeline) bool {
	return t.Steps.Has(schema.Posture) && slices.ContainsFunc(t.Days, func(day timeline.Day) bool {
		return day.WornS > 0 && slices.ContainsFunc(t.Steps.Worn(nil, schema.Posture, day.Interval), isKnown)
	})
}

// InBed returns the main time in bed whose middle lies in a window, such as one from noon to noon.
// It is empty if there is none. The rule has not been checked against real nights.
//
// A rest is an unbroken bout of sitting or lying. It is in bed if it holds lying, or lasts 4 hours.
// Such rests are joined across up to 30 minutes, and the longest result is taken if it lasts 2 hours.
func InBed(t *timeline.Timeline, window schema.Interval) (longest schema.Interval) {
	if !t.Steps.Has(schema.Posture) || t.Steps.Seconds(schema.Worn, window) == 0 {
		return longest
	}
	epochS := t.Steps.EpochS()
	over := t.Steps.Align(schema.Interval{StartS: window.StartS - bedMarginS, EndS: window.EndS + bedMarginS})
	postures := posturesOver(t, over)
	lengthS := func(s stretch) int64 { return int64(s.epochs()) * epochS }
	hasPosture := func(posture schema.PostureClass) bool { return posture != unknown }
	seated := stretchesOf(len(postures), func(i int) bool { return postures[i].Seated() })
	rests := joined(seated, func(between stretch) bool {
		wasUp := slices.ContainsFunc(postures[between.from:between.to], hasPosture)
		return !wasUp && lengthS(between) <= longestBlankS
	})
	rests = slices.DeleteFunc(rests, func(rest stretch) bool {
		return lengthS(rest) < longRestS && !slices.Contains(postures[rest.from:rest.to], schema.Lie)
	})
	for _, night := range joined(rests, func(between stretch) bool { return lengthS(between) <= longestUpS }) {
		startS := over.StartS + int64(night.from)*epochS
		found := schema.Interval{StartS: startS, EndS: startS + lengthS(night)}
		middleS := found.StartS + found.Seconds()/2
		inWindow := window.StartS <= middleS && middleS < window.EndS
		if inWindow && found.Seconds() >= shortestNightS && found.Seconds() > longest.Seconds() {
			longest = found
		}
	}
	return longest
}

// joined joins each stretch to the one before, if bridges is true of the epochs between them.
func joined(stretches []stretch, bridges func(between stretch) bool) (all []stretch) {
	for _, next := range stretches {
		if n := len(all); n > 0 && bridges(stretch{all[n-1].to, next.from}) {
			all[n-1].to = next.to
		} else {
			all = append(all, next)
		}
	}
	return all
}
