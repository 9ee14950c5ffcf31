package harmonize

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/actibeam/actibeam/internal/gather"
	"github.com/actibeam/actibeam/validate/agreement"
)

// visits holds the sums of all of one person's visits, in the order in which they came.
type visits []Sums

// byPerson gathers each person's visits. It ends with an error if the people are not in rising order.
func byPerson(all iter.Seq2[Sums, error]) iter.Seq2[visits, error] {
	return func(yield func(visits, error) bool) {
		var lastID string
		for person, err := range gather.StreamRuns(all, func(s Sums) string { return s.ParticipantID }) {
			if err != nil {
				yield(nil, err)
				return
			}
			id := person[0].ParticipantID
			if id < lastID || visits(person).repeatsAVisit() {
				yield(nil, fmt.Errorf("participant %q is repeated or out of order", id))
				return
			}
			lastID = id
			if !yield(person, nil) {
				return
			}
		}
	}
}

func (v visits) repeatsAVisit() bool {
	for i := range v {
		for earlier := range i {
			if v[earlier].Visit == v[i].Visit {
				return true
			}
		}
	}
	return false
}

// hasDLW reports whether the person has doubly labelled water at any visit.
func (v visits) hasDLW() bool {
	return slices.ContainsFunc(v, func(s Sums) bool { return s.HasDLW })
}

// validation reports whether any visit puts the person in the validation sample.
func (v visits) validation() bool {
	return slices.ContainsFunc(v, func(s Sums) bool { return s.Validation })
}

// described lists every signal that has a valid day at some visit, in order.
func (v visits) described() []signal {
	var all []signal
	for i := range v {
		all = append(all, v[i].described()...)
	}
	slices.SortFunc(all, signal.compare)
	return slices.Compact(all)
}

// signal pools the days that a signal shares with the person's other sites. It is nil if there are none.
func (v visits) signal(wanted signal) *signalSums {
	var parts []*signalSums
	for i := range v {
		if part := v[i].signal(wanted); part != nil {
			parts = append(parts, part)
		}
	}
	return pool(parts)
}

// pair pools the days that two signals share, over the visits that keep accepts. Both are nil if there are none.
func (v visits) pair(first, second signal, keep func(visit *Sums, a, b *signalSums) bool) (a, b *signalSums) {
	var atA, atB []*signalSums
	for i := range v {
		if a, b, shared := v[i].pair(first, second); shared && (keep == nil || keep(&v[i], a, b)) {
			atA = append(atA, a)
			atB = append(atB, b)
		}
	}
	return pool(atA), pool(atB)
}

// pool describes a signal as if the days of several visits were those of one.
func pool(parts []*signalSums) *signalSums {
	switch len(parts) {
	case 0:
		return nil
	case 1:
		return parts[0]
	}
	pooled := &signalSums{Signal: parts[0].Signal}
	var means, wornHours [periodCount]agreement.Moments
	for _, part := range parts {
		m := &pooled.Minutes
		m.Days += part.Minutes.Days
		m.WakingDays += part.Minutes.WakingDays
		for period, sum := range m.Packed {
			m.Packed[period] = sum.Plus(part.Minutes.packed(period).Epochs)
		}
		for period, mean := range part.Means {
			if mean.Valid {
				days := float64(part.Minutes.daysOf(period))
				means[period].AddWeighted(mean.Value, 0, days)
				wornHours[period].AddWeighted(part.WornHours[period].Value, 0, days)
			}
		}
	}
	for period := range periodCount {
		pooled.Means[period] = means[period].X().Mean()
		pooled.WornHours[period] = wornHours[period].X().Mean()
	}
	pooled.Profile = poolCurves(parts, func(s *signalSums) []float64 { return s.Profile })
	pooled.Sorted = poolCurves(parts, func(s *signalSums) []float64 { return s.Sorted })
	return pooled
}

// poolCurves averages curves point by point, each weighted by its days. It passes over points that are NaN.
func poolCurves(parts []*signalSums, curveOf func(*signalSums) []float64) []float64 {
	var points []mean
	for _, part := range parts {
		days := float64(max(part.Minutes.Days, 1))
		for i, value := range curveOf(part) {
			if i == len(points) {
				points = append(points, mean{})
			}
			if !math.IsNaN(value) {
				points[i].sum += days * value
				points[i].count += days
			}
		}
	}
	curve := make([]float64, len(points))
	for i, point := range points {
		curve[i] = point.value()
	}
	return curve
}
