package sequence

import (
	"math"
	"slices"

	"github.com/actibeam/actibeam/codecs/internal/limits"
	"github.com/actibeam/actibeam/schema"
)

func apart(aNs, bNs int64) int64 { return max(aNs-bNs, bNs-aNs) }

// centre finds a time that surely belongs to the recording: the median of dates
// taken evenly through the file, or of those near the header's date if several are.
// That keeps the rightly dated part of a file whose clock was reset.
func (f *File) centre() (schema.Null[int64], error) {
	const probes = 32
	var all, nearHint []int64
	for i := range int64(probes) {
		ns, err := f.Probe(f.StartByte + (f.EndByte-f.StartByte)*i/probes)
		if err != nil {
			return ns, err
		}
		if !ns.Valid || slices.Contains(all, ns.Value) {
			continue
		}
		all = append(all, ns.Value)
		if f.HintNs.Valid && apart(ns.Value, f.HintNs.Value) <= limits.MaxSpanNs {
			nearHint = append(nearHint, ns.Value)
		}
	}
	if len(nearHint) > 1 {
		all = nearHint
	}
	if len(all) == 0 {
		return schema.Null[int64]{}, nil
	}
	slices.Sort(all)
	return schema.Known(all[(len(all)-1)/2]), nil
}

// Plausible reports whether a time could belong to this recording.
func (s *Sequence) Plausible(ns int64) bool {
	return !s.centreNs.Valid || apart(ns, s.centreNs.Value) <= limits.MaxSpanNs
}

func (s *Sequence) asHeaderSays(startNs int64) bool {
	return s.file.HintNs.Valid && apart(startNs, s.file.HintNs.Value) <= dayNs
}

// contradicted reports whether the rest of the file speaks against the date of a
// unit that is the first, or that steps forward. It looks 1, 2, 4... units ahead.
// If two looks in a row find dates within the time stepped over, then more would be
// lost by believing the unit than by dropping it.
func (s *Sequence) contradicted(startNs, lengthNs, offset, bytes int64) (bool, error) {
	if lone, err := s.lone(startNs, offset+bytes); lone || err != nil {
		return lone, err
	}
	first := s.passed == 0
	// Dates before the last sample are dropped anyway, and those before the set-up are no evidence.
	earliestNs := s.dueNs - secondNs/2
	if first {
		earliestNs = math.MinInt64
		if s.asHeaderSays(startNs) {
			earliestNs = min(s.file.HintNs.Value, startNs) - 60*secondNs
		}
	}
	against := 0
	for ahead := int64(1); first || (ahead/2-1)*lengthNs < startNs-s.dueNs; ahead *= 2 {
		if offset+ahead*bytes >= s.file.EndByte {
			return against == 1 && ahead == 2, nil
		}
		ns, err := s.file.Probe(offset + ahead*bytes)
		switch {
		case err != nil:
			return false, err
		case !ns.Valid || !s.Plausible(ns.Value):
		case ns.Value >= startNs-secondNs/2 || ns.Value < earliestNs:
			against = 0
		case against == 1:
			return true, nil
		default:
			against = 1
		}
	}
	return false, nil
}

// lone reports whether a unit is the file's first or last, more than a day from
// its only neighbour, with neither the header nor idle sleep to account for that.
func (s *Sequence) lone(startNs, nextOffset int64) (bool, error) {
	first := s.passed == 0
	if first && s.asHeaderSays(startNs) || !first && startNs-s.dueNs <= dayNs {
		return false, nil
	}
	next, err := s.file.Probe(nextOffset)
	if first {
		return next.Valid && next.Value-startNs > dayNs && next.Value <= s.centreNs.Value, err
	}
	if slices.ContainsFunc(s.gapsUpTo(startNs), func(gap schema.Gap) bool { return gap.Cause == schema.GapIdleSleep }) {
		return false, err
	}
	return !next.Valid, err
}
