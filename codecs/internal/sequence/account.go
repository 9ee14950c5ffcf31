package sequence

import (
	"fmt"

	"github.com/actibeam/actibeam/codecs/internal/refusal"
	"github.com/actibeam/actibeam/schema"
)

// Warn adds sentences for the researcher.
func (s *Sequence) Warn(sentences ...string) {
	s.Quality.Warnings = append(s.Quality.Warnings, sentences...)
}

// Finish ends the pass, with one warning for each kind of fault. It refuses a file that gave no samples.
func (s *Sequence) Finish() (schema.Quality, error) {
	q := &s.Quality
	unit := s.file.Unit
	if s.passed == 0 {
		return *q, s.refuse()
	}
	// The time in a unit that cannot be read is taken to be that of the average unit.
	readH := s.readS / 3600
	unitH := readH / float64(s.passed)
	lost := func(n int64, how string) {
		if n > 0 {
			s.Warn(fmt.Sprintf("Skipped %d of %d %ss %s: about %s lost, %s read.",
				n, q.Units, unit, how, duration(float64(n)*unitH), duration(readH)))
		}
	}
	lost(q.Damaged-s.misdated, "as damaged")
	lost(s.misdated, "dated far from the rest")
	lost(q.Backdated, "dated before earlier samples, as when a clock is set back")
	if q.Duplicates > 0 {
		s.Warn(fmt.Sprintf("Skipped %d of %d %ss as repeats; nothing was lost.", q.Duplicates, q.Units, unit))
	}
	if s.unexplained > 0 {
		s.Warn(fmt.Sprintf("Gaps with no known cause: %d, lasting %s in all.",
			s.unexplained, duration(s.unexplainedS/3600)))
	}
	if q.Truncated {
		s.Warn(fmt.Sprintf("The file ends before it should; the %s before the cut were read.", duration(readH)))
	}
	return *q, s.ctx.Err()
}

func (s *Sequence) refuse() error {
	switch q := &s.Quality; {
	case q.Damaged > 0:
		return fmt.Errorf("%w: %d of its %d %ss cannot be read, and no sample is left; %s",
			refusal.ErrDamaged, q.Damaged, q.Units, s.file.Unit, refusal.CopyAgain)
	case q.Truncated:
		return fmt.Errorf("%w: it ends before its first sample; %s", refusal.ErrCut, refusal.CopyAgain)
	}
	return ErrHeaderOnly
}

// ErrHeaderOnly refuses a file from a device that recorded nothing.
var ErrHeaderOnly = fmt.Errorf("%w: it has a header and no data; check that the device was charged and set to record",
	refusal.ErrNoSamples)

func duration(hours float64) string {
	switch {
	case hours >= 1:
		return fmt.Sprintf("%.1f hours", hours)
	case hours >= 1.0/60:
		return fmt.Sprintf("%.1f minutes", hours*60)
	}
	return fmt.Sprintf("%.1f seconds", hours*3600)
}
