package harmonize

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/harmonize/internal/align"
	"github.com/actibeam/actibeam/schema"
)

// partner is how a recording relates to another of the same person.
type partner struct {
	index int
	match align.Match
}

// standing ranks partners: one that is tracked, then one that is not, then one that cannot be judged.
func (p partner) standing(params JoinParams) int {
	switch {
	case !p.match.Correlation.Valid:
		return unjudged
	case p.match.Correlation.Value < params.MinCorrelation:
		return untracked
	}
	return tracked
}

const (
	tracked = iota
	untracked
	unjudged
)

// clearingHours is the joint wear needed to clear a recording. In an hour or
// two, different people's movements often correlate well at some lag.
const clearingHours = 12

// checkJoin compares each recording with those at the other sites, and of other makes. It returns
// the recordings to analyse, with their clocks' leads if those are to be corrected.
func (r *Reduction) checkJoin(params Params, recordings []recording) []recording {
	// Clocks are set by the non-dominant wrist, or else by the first site.
	order := make([]int, 0, len(recordings))
	for _, first := range []bool{true, false} {
		for i, one := range recordings {
			if (one.Site == schema.WristNondominant) == first {
				order = append(order, i)
			}
		}
	}
	partners := matchAll(recordings, order, params.Join.MaxOffset.seconds())
	kept := slices.Clone(recordings)
	for rank, i := range order {
		if len(partners[i]) == 0 {
			continue
		}
		best := slices.MinFunc(partners[i], func(a, b partner) int {
			return cmp.Compare(a.standing(params.Join), b.standing(params.Join))
		})
		row := joinCheck(recordings[i], recordings[best.index], best, params.Join)
		if row.OffsetS.Valid && slices.Contains(order[:rank], best.index) {
			row.Corrected = params.Join.CorrectClocks
			if row.Corrected {
				kept[i].lead = kept[best.index].lead.Plus(best.match.Clock)
			} else {
				r.warnOfClock(row, best.match.Clock, recordings[i].Series, params.Window)
			}
		}
		if row.Flagged.Value {
			r.notify(row.Origin, "join_mismatch",
				"the movement at %s tracks none of this person's other sites (correlation %.2f with %s); "+
					"check that the files are the same person's",
				row.Site, row.Correlation.Value, row.OtherSite)
			if params.Join.ExcludeFlagged {
				r.exclude(row.Origin, "its movement tracks none of the person's other sites", siteAnalyses...)
				kept[i].Timeline = nil
			}
		}
		r.JoinChecks = append(r.JoinChecks, row)
	}
	return slices.DeleteFunc(kept, func(one recording) bool { return one.Timeline == nil })
}

// matchAll gives each recording its partners, in the given order, with its own clock's lead over theirs.
func matchAll(recordings []recording, order []int, maxOffsetS int64) [][]partner {
	partners := make([][]partner, len(recordings))
	for rank, i := range order {
		for _, j := range order[:rank] {
			first := recordings[j]
			second := recordings[i]
			if first.Site == second.Site && !first.besideOtherMake(second) {
				continue
			}
			var match align.Match
			for _, metric := range slices.Concat(schema.IntensityMetrics(), schema.CountsVM.Components()) {
				if first.has(metric) && second.has(metric) {
					match = align.Compare(first.Series, second.Series, metric, maxOffsetS)
					break
				}
			}
			partners[i] = append(partners[i], partner{j, match})
			match.Clock = match.Clock.Reverse()
			partners[j] = append(partners[j], partner{i, match})
		}
	}
	return partners
}

func joinCheck(one, other recording, p partner, params JoinParams) schema.JoinCheck {
	row := schema.JoinCheck{
		Origin:           one.Origin,
		OtherRecordingID: other.RecordingID,
		OtherSite:        other.Site,
		JointHours:       p.match.JointHours,
		Correlation:      p.match.Correlation,
	}
	standing := p.standing(params)
	if standing == unjudged {
		row.Reason = "the recordings share too little worn time, or no metric that varies in both"
		return row
	}
	if standing == untracked {
		row.Flagged = schema.Known(true)
		row.Reason = "the recordings do not track each other, so their clocks cannot be compared"
		return row
	}
	var reasons []string
	if row.JointHours >= clearingHours {
		row.Flagged = schema.Known(false)
	} else {
		reasons = append(reasons,
			fmt.Sprintf("under %d joint hours cannot rule out another person's file", clearingHours))
	}
	if p.match.HasOffset {
		row.OffsetS = schema.Finite(p.match.Clock.OffsetS)
		row.OffsetTime = time.Unix(p.match.Clock.AtS, 0).UTC()
	} else {
		reasons = append(reasons, "no stretch of the recordings has a clear best lag")
	}
	if p.match.HasDrift {
		row.DriftSDay = schema.Finite(p.match.Clock.DriftSDay)
	} else {
		reasons = append(reasons, "drift needs shared movement over 12 hours or more")
	}
	row.Reason = strings.Join(reasons, "; ")
	return row
}

// warnOfClock speaks up when a clock's error comes to a tenth of a window, and two epochs.
func (r *Reduction) warnOfClock(row schema.JoinCheck, clock align.Clock, series *schema.Series, window Duration) {
	worstS := max(math.Abs(clock.OffsetS), math.Abs(clock.LeadS(series.Extent().EndS)))
	if worstS >= max(float64(window.seconds())/10, float64(2*series.EpochS())) {
		r.notify(row.Origin, "clock_offset",
			"the clock at %s differs from that at %s by up to %.0f s; "+
				"check the time zones, or set harmonisation.join.correct_clocks",
			row.Site, row.OtherSite, worstS)
	}
}
