package posture

import (
	"cmp"
	"slices"
	"sort"

	"github.com/actibeam/actibeam/schema"
	"gonum.org/v1/gonum/spatial/r3"
)

// walk is a spell that is taken for walking.
type walk struct {
	*spell
	// weight is its seconds, or fewer if it may be something else.
	weight float64
	// pause is the longest gap or non-wear since the walk before.
	pause schema.Interval
}

// findPlacements cuts a recording wherever the sensor was moved, and finds how it lay in each part.
func findPlacements(e *evidence, worn func(timeS int64) bool) []Placement {
	walks := chooseWalks(e.spells, worn)
	if len(walks) == 0 {
		return nil
	}
	rests, pauses := splitRests(e.rests, worn)
	markPauses(walks, pauses)
	markPauses(walks, e.gaps)
	restsIn := func(startS, endS int64) []rest {
		from := sort.Search(len(rests), func(i int) bool { return rests[i].StartS >= startS })
		to := sort.Search(len(rests), func(i int) bool { return rests[i].StartS >= endS })
		return rests[from:max(from, to)]
	}
	// orientWalks uses the rests as far as the pauses on either side of walks[from:to].
	orientWalks := func(from, to int) Placement {
		startS := e.extent.StartS
		endS := e.extent.EndS
		if from > 0 {
			startS = cmp.Or(walks[from].pause.EndS, walks[from].StartS)
		}
		if to < len(walks) {
			endS = max(walks[to-1].EndS, walks[to].pause.StartS)
		}
		return orient(walks[from:to], restsIn(startS, endS))
	}

	var placements []Placement
	cuts := findCuts(walks)
	from := 0 // the first walk of the last placement
	for i, cut := range cuts[:len(cuts)-1] {
		next := orientWalks(cut, cuts[i+1])
		next.Interval = e.extent
		if i > 0 {
			last := &placements[len(placements)-1]
			if next.sameAs(last) && (walks[cut].pause.Seconds() < removalS || next.Thin() || last.Thin()) {
				interval := last.Interval
				*last = orientWalks(from, cuts[i+1])
				last.Interval = interval
				continue
			}
			next.StartS = changeTime(&walks[cut], restsIn(walks[cut-1].EndS, walks[cut].StartS), last, &next)
			next.StartS = max(next.StartS, walks[cut-1].EndS)
			last.EndS = next.StartS
		}
		placements = append(placements, next)
		from = cut
	}
	return placements
}

// chooseWalks returns the spells that have footfalls. If there are hardly any, as with a very soft gait,
// it returns every spell, and trusts most those in which one of the device's axes is upright.
func chooseWalks(spells []spell, worn func(timeS int64) bool) []walk {
	const (
		leastRoughness = 3
		// A runner leans, so running counts for little if there is walking.
		runningG, runningWeight = 1.05, 0.1
		// uprightCos is the cosine of 25 degrees.
		uprightCos, tiltedWeight = 0.9, 0.1
		leastRoughS              = 15
	)
	var rough, all []walk
	var roughS int64
	for i := range spells {
		w := walk{spell: &spells[i], weight: float64(spells[i].Seconds())}
		if !worn(w.StartS) || r3.Norm2(w.up) == 0 {
			continue
		}
		if w.sdG > runningG {
			w.weight *= runningWeight
		}
		if w.roughness >= leastRoughness {
			rough = append(rough, w)
			roughS += w.Seconds()
		}
		if r3.Dot(w.up, nearestAxis(w.up, everyAxis).vec()) < uprightCos {
			w.weight *= tiltedWeight
		}
		all = append(all, w)
	}
	if roughS < leastRoughS {
		return all
	}
	return rough
}

// splitRests parts the rests on the body from those off it.
func splitRests(all []rest, worn func(timeS int64) bool) (rests []rest, pauses []schema.Interval) {
	for _, r := range all {
		if worn((r.StartS + r.EndS) / 2) {
			rests = append(rests, r)
		} else {
			pauses = append(pauses, r.Interval)
		}
	}
	return rests, pauses
}

// markPauses gives each walk the longest of the pauses that come between it and the walk before.
func markPauses(walks []walk, pauses []schema.Interval) {
	for _, pause := range pauses {
		i := sort.Search(len(walks), func(i int) bool { return walks[i].StartS >= pause.StartS })
		if i < len(walks) && pause.Seconds() > walks[i].pause.Seconds() {
			walks[i].pause = pause
		}
	}
}

const (
	// removalS is the pause after which the sensor is taken to have been put on afresh, even if the same way up.
	removalS = 30 * 60
	// The cost of a change of placement, in seconds of walking that plainly contradicts the old one.
	// It is lower across a pause of handlingS or more, when the sensor could have been moved.
	changeCost, changeCostInPause = 60, 12
	handlingS                     = 10
)

// way is one of the 24 ways to lay a box on a thigh.
type way struct{ up, front r3.Vec }

func allWays() (ways []way) {
	for up := range axisCount {
		for front := range axisCount {
			if up.crosses(front) {
				ways = append(ways, way{up.vec(), front.vec()})
			}
		}
	}
	return ways
}

// findCuts returns the first walk of each placement, and then the number of walks. It gives each walk the way
// that fits it best, at a cost for each change (Viterbi 1967), and also cuts at each removal.
func findCuts(walks []walk) []int {
	const usualLoop = 0.25
	ways := allWays()
	totals := make([]float64, len(ways))
	// changed has, for each walk, a bit for each way that is best reached by a change from the leader.
	changed := make([]uint32, len(walks))
	leaders := make([]int, len(walks))
	for i, walk := range walks {
		leaders[i] = slices.Index(totals, slices.Max(totals))
		afterChange := totals[leaders[i]] - changeCost
		if walk.pause.Seconds() >= handlingS {
			afterChange = totals[leaders[i]] - changeCostInPause
		}
		front := r3.Scale(1/max(r3.Norm(walk.loop), usualLoop), walk.loop)
		for j, way := range ways {
			if afterChange > totals[j] {
				totals[j] = afterChange
				changed[i] |= 1 << j
			}
			totals[j] += walk.weight * (r3.Dot(walk.up, way.up) + r3.Dot(front, way.front)) / 2
		}
	}
	cuts := []int{len(walks)}
	chosen := slices.Index(totals, slices.Max(totals))
	for i := len(walks) - 1; i > 0; i-- {
		if changed[i]&(1<<chosen) != 0 {
			chosen = leaders[i]
			cuts = append(cuts, i)
		} else if walks[i].pause.Seconds() >= removalS {
			cuts = append(cuts, i)
		}
	}
	cuts = append(cuts, 0)
	slices.Reverse(cuts)
	return cuts
}

// changeTime returns when the sensor was moved, before the first walk of a new placement. That is in the
// longest pause or, if there was none, before the rests that suit the new placement better than the old.
func changeTime(first *walk, between []rest, before, after *Placement) int64 {
	if first.pause.Seconds() >= handlingS {
		return first.pause.EndS
	}
	// A thigh at rest points up or to the front far more often than down or to the back.
	suits := func(p *Placement, r rest) float64 {
		return max(r3.Dot(r.direction, vec(p.axes[0])), r3.Dot(r.direction, vec(p.axes[1])))
	}
	timeS := first.StartS
	var gain, most float64
	for _, r := range slices.Backward(between) {
		gain += float64(r.Seconds()) * (suits(after, r) - suits(before, r))
		if gain > most {
			most = gain
			timeS = r.StartS
		}
	}
	return timeS
}
