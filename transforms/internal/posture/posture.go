// Package posture tells lying, sitting, standing, walking, stairs, running and cycling apart from
// a sensor on the thigh, after Acti4 (Skotte 2014).
//
// Acti4 must be told how the sensor lies on the thigh. Here that is found from the wearer's walking,
// which needs the whole recording. A [Meter] therefore keeps a summary of each second on temporary
// disk, and classifies the seconds once the recording has ended.
package posture

import (
	"sort"

	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/internal/coarse"
	"github.com/actibeam/actibeam/transforms/internal/kernel"
)

// Bout is an unbroken stretch of one posture.
type Bout struct {
	schema.Interval
	Posture schema.PostureClass
}

// Result holds the postures of a recording.
type Result struct {
	// Placements say how the sensor lay, in order of time. There is none if the wearer never walked.
	Placements []Placement
	// Bouts are in order of time. A second in no bout is unknown.
	Bouts []Bout
}

// Meter is a [coarse.Listener] that finds postures. Close it to free its temporary file.
type Meter struct {
	seconds  store
	evidence evidence
	sums     kernel.Spread // work space
}

// NewMeter returns an empty meter.
func NewMeter() *Meter { return &Meter{} }

// Second takes the next second. One that is less than half covered is passed over, as is the
// second half of one that two runs share.
func (m *Meter) Second(second *coarse.Second) {
	samples := second.Own()
	if second.Share <= 0.5 || second.TimeS == m.evidence.extent.EndS-1 {
		return
	}
	var summary summary
	summary.set(second.TimeS, samples, &m.sums)
	m.seconds.add(&summary)
	m.evidence.add(&summary, samples)
}

// End ends a run.
func (m *Meter) End() {}

// Result classifies the seconds. Those for which worn is false get no posture, and are no evidence
// of how the sensor lay. The only error is a failure of the temporary disk.
func (m *Meter) Result(worn func(timeS int64) bool) (Result, error) {
	placements := m.Placements(worn)
	classifier := NewClassifier(fittedLimits)
	err := m.Motions(placements, worn, classifier.Add)
	return Result{Placements: placements, Bouts: classifier.Bouts()}, err
}

// Placements is the first step of [Meter.Result]: it finds how the sensor lay.
func (m *Meter) Placements(worn func(timeS int64) bool) []Placement {
	m.evidence.finish()
	return findPlacements(&m.evidence, worn)
}

// Motions is the second step of [Meter.Result]: it describes each worn second in the thigh's own
// directions. The visitor must not keep its argument.
func (m *Meter) Motions(placements []Placement, worn func(timeS int64) bool, visit func(*Motion)) error {
	if len(placements) == 0 {
		return nil
	}
	window := window{visit: visit}
	err := m.seconds.replay(func(summary *summary) {
		for len(placements) > 1 && summary.timeS >= placements[1].StartS {
			placements = placements[1:]
		}
		if worn(summary.timeS) {
			window.add(summary, &placements[0])
		}
	})
	window.end()
	return err
}

// Close frees the temporary file.
func (m *Meter) Close() error { return m.seconds.Close() }

// At returns the posture of a second, if it is known.
func (r *Result) At(timeS int64) (posture schema.PostureClass, known bool) {
	i := sort.Search(len(r.Bouts), func(i int) bool { return r.Bouts[i].EndS > timeS })
	if i == len(r.Bouts) || r.Bouts[i].StartS > timeS {
		return 0, false
	}
	return r.Bouts[i].Posture, true
}
