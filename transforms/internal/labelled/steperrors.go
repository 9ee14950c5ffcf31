package labelled

import (
	"fmt"
	"math"
)

// StepErrors gathers a counter's errors in one kind of part.
type StepErrors struct {
	Parts                   int
	counted, truth, seconds float64
	absolute                float64
}

// Add takes the count in a part whose truth is known.
func (e *StepErrors) Add(part Part, counted float64) {
	e.Parts++
	e.counted += counted
	e.truth += part.Steps
	e.seconds += float64(part.Seconds())
	if part.Steps > 0 {
		e.absolute += math.Abs(counted-part.Steps) / part.Steps
	}
}

// Error is the mean absolute percentage error or, for parts without steps, the false steps in a minute.
func (e *StepErrors) Error() float64 {
	if e.truth == 0 {
		return 60 * e.counted / e.seconds
	}
	return 100 * e.absolute / float64(e.Parts)
}

// String gives the error with its unit, and the error of the total.
func (e *StepErrors) String() string {
	if e.truth == 0 {
		return fmt.Sprintf("%.1f false steps a minute", e.Error())
	}
	return fmt.Sprintf("%.1f%% (total %+.1f%%)", e.Error(), 100*(e.counted/e.truth-1))
}

// StepScores holds the errors of each kind of part.
type StepScores map[string]*StepErrors

// Tally adds reported steps to the parts of one recording.
type Tally struct {
	parts []Part
	// Counts holds the steps in each part.
	Counts []float64
}

// NewTally returns an empty tally.
func NewTally(parts []Part) *Tally { return &Tally{parts: parts, Counts: make([]float64, len(parts))} }

// Report takes the steps of one second.
func (t *Tally) Report(timeS int64, steps float64) {
	if steps == 0 {
		return
	}
	for i := range t.parts {
		if t.parts[i].StartS <= timeS && timeS < t.parts[i].EndS {
			t.Counts[i] += steps
		}
	}
}

// Add takes the parts of a tally whose truth is known.
func (s StepScores) Add(tally *Tally) {
	for i, part := range tally.parts {
		if math.IsNaN(part.Steps) {
			continue
		}
		if s[part.Kind] == nil {
			s[part.Kind] = &StepErrors{}
		}
		s[part.Kind].Add(part, tally.Counts[i])
	}
}
