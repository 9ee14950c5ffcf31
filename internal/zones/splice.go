package zones

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// Move says that a zone's clock applies from some time on, in seconds since 1970 UTC.
type Move struct {
	FromS int64
	Zone  *time.Location
}

// A spliced zone follows the rules of summer time between these years.
// Outside them it keeps the nearest offset.
var (
	earliestRuleS = time.Date(1970, 1, 1, 0, 0, 0, 0, time.UTC).Unix()
	latestRuleS   = time.Date(2100, 1, 1, 0, 0, 0, 0, time.UTC).Unix()
)

// shift says that the clock is offsetS ahead of UTC from some time on.
type shift struct {
	fromS   int64
	offsetS int64
}

// Splice makes one zone of several, each with its own summer time. It starts as first, and changes at
// each of the moves, which may be in any order. The standard library makes such a zone only from a
// zone file, so one is written in memory.
func Splice(first *time.Location, moves []Move) (*time.Location, error) {
	moves = append([]Move{{FromS: earliestRuleS, Zone: first}}, moves...)
	slices.SortStableFunc(moves[1:], func(a, b Move) int { return cmp.Compare(a.FromS, b.FromS) })
	var shifts []shift
	var names []string
	for i, move := range moves {
		untilS := latestRuleS
		if i+1 < len(moves) {
			untilS = moves[i+1].FromS
		}
		shifts = appendShifts(shifts, move.Zone, schema.Interval{StartS: max(move.FromS, earliestRuleS), EndS: untilS})
		names = append(names, move.Zone.String())
	}
	return time.LoadLocationFromTZData(strings.Join(slices.Compact(names), ", then "), zoneFile(shifts))
}

// appendShifts adds the offsets that a zone has during an interval.
func appendShifts(shifts []shift, zone *time.Location, during schema.Interval) []shift {
	for timeS := during.StartS; timeS < during.EndS; {
		offsetS, untilS := OffsetAt(zone, timeS)
		if len(shifts) == 0 || shifts[len(shifts)-1].offsetS != offsetS {
			shifts = append(shifts, shift{fromS: timeS, offsetS: offsetS})
		}
		timeS = untilS
	}
	return shifts
}

// zoneFile writes shifts in version 2 of the TZif format (RFC 8536).
func zoneFile(shifts []shift) []byte {
	var offsetsS []int64
	var times, kinds []byte
	for _, one := range shifts {
		if !slices.Contains(offsetsS, one.offsetS) {
			offsetsS = append(offsetsS, one.offsetS)
		}
		times = binary.BigEndian.AppendUint64(times, uint64(one.fromS))
		kinds = append(kinds, byte(slices.Index(offsetsS, one.offsetS)))
	}
	header := func(transitions, types, nameBytes int) []byte {
		header := append([]byte("TZif2"), make([]byte, 15)...)
		for _, count := range []int{0, 0, 0, transitions, types, nameBytes} {
			header = binary.BigEndian.AppendUint32(header, uint32(count))
		}
		return header
	}
	// The block for readers of version 1 is left empty.
	file := slices.Concat(header(0, 0, 0), header(len(shifts), len(offsetsS), 1), times, kinds)
	for _, offsetS := range offsetsS {
		file = binary.BigEndian.AppendUint32(file, uint32(offsetS))
		file = append(file, 0, 0) // It is not marked as summer time, and has the empty name.
	}
	return append(file, 0)
}
