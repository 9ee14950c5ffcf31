package classification

import (
	"cmp"
	"slices"

	"github.com/actibeam/actibeam/schema"
)

// Case is one scored observation of a person, who is numbered from 0.
type Case struct {
	Score    float64
	Positive bool
	Person   int
}

// ROC holds cases ready for finding a threshold, many times over with different people.
type ROC struct {
	sorted []rankedCase
	// people holds each person's positives as TP and negatives as FP.
	people []Confusion
}

// rankedCase has positive as 0 or 1, which spares the search a branch that cannot be predicted.
type rankedCase struct {
	score            float64
	person, positive int32
}

// NewROC takes cases whose scores are finite.
func NewROC(cases []Case) ROC {
	r := ROC{sorted: make([]rankedCase, len(cases))}
	for i, c := range cases {
		for len(r.people) <= c.Person {
			r.people = append(r.people, Confusion{})
		}
		r.people[c.Person].Add(c.Positive, true, 1)
		r.sorted[i] = rankedCase{score: c.Score, person: int32(c.Person)}
		if c.Positive {
			r.sorted[i].positive = 1
		}
	}
	slices.SortFunc(r.sorted, func(a, b rankedCase) int { return cmp.Compare(a.score, b.score) })
	return r
}

// Cut is the best point of a ROC curve. A score of Threshold or more is positive.
type Cut struct {
	Threshold schema.Float
	// AUC is the area under the whole curve.
	AUC       schema.Float
	Confusion Confusion
	Reason    string
}

// Best finds the threshold with the largest sensitivity plus specificity
// (Youden 1950), counting each person's cases times[person] times. It lies
// midway between two scores, and of equally good ones it is the lowest.
func (r ROC) Best(times []int) Cut {
	var positives, negatives int
	for person, count := range r.people {
		positives += times[person] * count.TP
		negatives += times[person] * count.FP
	}
	switch {
	case positives == 0:
		return Cut{Reason: noPositives}
	case negatives == 0:
		return Cut{Reason: noNegatives}
	}
	best := Cut{Reason: "no threshold does better than chance"}
	var bestGain, bestEnd, twiceArea int
	var fn, tn, lastFN, lastTN int // the cases passed so far, and up to the score before
	for i, c := range r.sorted {
		weight := times[c.person]
		fn += weight * int(c.positive)
		tn += weight * int(1-c.positive)
		if i+1 < len(r.sorted) && r.sorted[i+1].score == c.score {
			continue
		}
		twiceArea += (fn - lastFN) * (tn + lastTN)
		lastFN, lastTN = fn, tn
		// Youden's index times both totals is a whole number, so ties are exact.
		if gain := tn*positives - fn*negatives; gain > bestGain {
			bestGain, bestEnd = gain, i+1
			best.Confusion = Confusion{TP: positives - fn, FN: fn, FP: negatives - tn, TN: tn}
		}
	}
	best.AUC = schema.Known(float64(twiceArea) / (2 * float64(positives) * float64(negatives)))
	if bestGain > 0 {
		next := bestEnd + slices.IndexFunc(r.sorted[bestEnd:], func(c rankedCase) bool { return times[c.person] > 0 })
		best.Threshold = schema.Known((r.sorted[bestEnd-1].score + r.sorted[next].score) / 2)
		best.Reason = ""
	}
	return best
}
