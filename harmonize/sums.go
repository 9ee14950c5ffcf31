package harmonize

import (
	"github.com/actibeam/actibeam/harmonize/internal/cutpoint"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/validate/agreement"
)

// Sums is all that the cohort analyses need of one visit of one person. It is made
// by [Reduce] and travels by gob. For a person with one site it holds little more
// than one daily profile, and each recording's means.
//
// Sums that one release encoded can be decoded and analysed by every later one.
// Since gob matches fields by name, fields may be added to Sums and to the types
// within it, but never renamed, removed or given another meaning.
type Sums struct {
	ParticipantID string
	Visit         string
	Body          body
	// Sites lists those that the person has recordings of.
	Sites                          []schema.Site
	HasDLW, Validation, Harmonised bool
	Joins                          []joinSums
	// Valid lists the signals that have a valid day, in order. The first release left it empty.
	Valid []signal
	// Signals is in the order of [signal.compare]. It covers the dates that the person's sites share.
	Signals []signalSums
	// Pairs names the pairs of signals that share other dates than those, and
	// Variants describes them over their own shared dates.
	Pairs    []pairOfVariants
	Variants []signalSums
	// Lone has only a Profile, and only for a person who has no Signals.
	Lone signalSums
	// Wears holds what the cohort's equations will be applied to.
	Wears []wearMeans
}

func (s *Sums) origin() schema.Origin {
	return schema.Origin{ParticipantID: s.ParticipantID, Visit: s.Visit}
}

// body is what the participants table says of a person at a visit.
type body struct {
	AgeYears, HeightCm, WeightKg schema.Float
	Sex                          schema.Sex
}

// pairOfVariants holds two indices into [Sums.Variants].
type pairOfVariants struct{ A, B int }

// joinSums holds the joined windows, with site A as x, or the reason that there are none.
type joinSums struct {
	Contrast contrast
	Windows  agreement.Moments
	Reason   string
	// EpochS holds the length of the recordings' own epochs at A and at B.
	EpochS [2]epochLength
	// Steps counts the epochs of those windows by intensity, for the maps. It may be nil.
	// It is a pointer so that joinSums stays comparable, as it was released.
	Steps *stepCounts
}

// stepCounts holds histograms of package equate, of epochs of EpochS seconds at
// both sites. It is empty if the two sites' steps are of different lengths.
type stepCounts struct {
	EpochS int64
	A, B   cutpoint.Packed
}

const (
	profileSlots = 48  // half hours
	curveNodes   = 100 // hundredths of the sorted day
)

// signalSums describes a signal over some valid days of its site.
type signalSums struct {
	Signal           signal
	Means, WornHours [periodCount]schema.Float
	// Profile has NaN for a half hour of which nothing is known.
	Profile, Sorted []float64
	// Minutes is on the search's grid, or on the reference thresholds for the
	// reference signal. Its histograms are empty for a signal outside the search.
	Minutes minutes
}

// minutes counts 5-second epochs by intensity.
type minutes struct {
	// Packed holds the epochs of the whole of Days days, and those of the waking
	// time of WakingDays days, whose sleep is known.
	Packed           [waking + 1]cutpoint.Packed
	Days, WakingDays int
	// The first release wrote these in place of Packed. Rest has the epochs that Waking lacks.
	Waking, Rest cutpoint.Histogram
}

func (m minutes) covers(period int) bool {
	return m.Days > 0 && (period == wholeDay || m.WakingDays > 0)
}

// daysOf is the number of days on which a period is known.
func (m minutes) daysOf(period int) int {
	if period == wholeDay {
		return m.Days
	}
	return m.WakingDays
}

// packed returns the time of a period.
func (m minutes) packed(period int) packedMinutes {
	if len(m.Waking)+len(m.Rest) > 0 {
		m.Packed = packPeriods(m.Waking, m.Rest)
	}
	return packedMinutes{Epochs: m.Packed[period], Days: m.daysOf(period)}
}

// packPeriods packs the histograms of waking time and of the rest of the day.
func packPeriods(awake, rest cutpoint.Histogram) [waking + 1]cutpoint.Packed {
	return [...]cutpoint.Packed{wholeDay: cutpoint.Pack(cutpoint.Sum(awake, rest)), waking: cutpoint.Pack(awake)}
}

// packedMinutes counts the 5-second epochs of some days by intensity.
type packedMinutes struct {
	Epochs cutpoint.Packed
	Days   int
}

// above returns the minutes per day at or above each edge of the grid.
func (m packedMinutes) above(dst []float64, grid cutpoint.Grid) []float64 {
	const epochMin = 5.0 / 60
	return grid.Above(dst, epochMin/float64(m.Days), m.Epochs)
}

// signal returns a signal over the dates that the person's sites share, or nil.
func (s *Sums) signal(wanted signal) *signalSums {
	for i := range s.Signals {
		if s.Signals[i].Signal == wanted {
			return &s.Signals[i]
		}
	}
	return nil
}

// pair returns two signals over the dates that are valid for both, and whether there are any.
func (s *Sums) pair(first, second signal) (a, b *signalSums, shared bool) {
	for _, pair := range s.Pairs {
		a = &s.Variants[pair.A]
		b = &s.Variants[pair.B]
		if a.Signal == second {
			a, b = b, a
		}
		if a.Signal == first && b.Signal == second {
			return a, b, a.Minutes.Days > 0
		}
	}
	a = s.signal(first)
	b = s.signal(second)
	return a, b, a != nil && b != nil
}

// described lists every signal that has a valid day, in order. The caller must not change it.
func (s *Sums) described() []signal {
	if s.Valid != nil {
		return s.Valid
	}
	var all []signal
	for i := range s.Signals {
		all = append(all, s.Signals[i].Signal)
	}
	return all
}
