package epochtable

import (
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/actibeam/actibeam/internal/zones"
	"github.com/actibeam/actibeam/schema"
)

// change is a change of a zone's clocks. The wall-clock times from fromNs up to
// toNs are skipped by it, or shown twice.
type change struct {
	fromNs, toNs      int64
	beforeNs, afterNs int64 // UTC offsets
}

// inUTC returns a recording's rows in order of time.
//
// Times without an offset are from a wall clock, unless they run straight through a
// change of the clocks, as a device's do. They then keep the offset of the first.
func (t *contents) inUTC(r *Recording, data packed) []entry {
	var entries, local []entry
	for row := range data.rows() {
		if stamp := data.stamp(row); stamp.Absolute {
			entries = append(entries, entry{stamp.Ns, row})
		} else {
			local = append(local, entry{stamp.Ns, row})
		}
	}
	if len(local) > 0 {
		r.ZoneAssumed = t.in.Timezone == "" && t.in.DeviceTimezone == ""
		sortEntries(local)
		offsetNs, changes := changesDuring(local, t.zone)
		if t.rows.biobank != nil {
			changes = nil
		} else if slices.ContainsFunc(changes, func(c change) bool { return c.ignoredBy(local) }) {
			r.warn(fmt.Sprintf("The times run straight through a change of the clocks, so they were all read at %s.",
				schema.OffsetName(int(offsetNs/1e9))))
			changes = nil
		}
		for _, c := range changes {
			from, to := c.within(local)
			entries = appendShifted(entries, local[:from], c.beforeNs)
			entries = c.appendRepeated(entries, local[from:to], r)
			local = local[to:]
			offsetNs = c.afterNs
		}
		entries = appendShifted(entries, local, offsetNs)
	}
	sortEntries(entries)
	return entries
}

func appendShifted(entries, local []entry, offsetNs int64) []entry {
	for _, e := range local {
		entries = append(entries, entry{e.timeNs - offsetNs, e.row})
	}
	return entries
}

// changesDuring returns the zone's offset at the first wall-clock time, and its changes up to the last.
func changesDuring(local []entry, zone *time.Location) (firstOffsetNs int64, changes []change) {
	const dayS = 86400
	lastS := local[len(local)-1].timeNs/1e9 + dayS
	offsetS, untilS := zones.OffsetAt(zone, local[0].timeNs/1e9-dayS)
	firstOffsetNs = offsetS * 1e9
	for untilS <= lastS {
		atNs := untilS * 1e9
		c := change{beforeNs: offsetS * 1e9}
		offsetS, untilS = zones.OffsetAt(zone, untilS)
		c.afterNs = offsetS * 1e9
		c.fromNs = atNs + min(c.beforeNs, c.afterNs)
		c.toNs = atNs + max(c.beforeNs, c.afterNs)
		if c.toNs <= local[0].timeNs {
			firstOffsetNs = c.afterNs
		} else if c.beforeNs != c.afterNs {
			changes = append(changes, c)
		}
	}
	return firstOffsetNs, changes
}

// within returns the range of the sorted entries whose times the change skips or repeats.
func (c change) within(local []entry) (from, to int) {
	from = sort.Search(len(local), func(i int) bool { return local[i].timeNs >= c.fromNs })
	to = sort.Search(len(local), func(i int) bool { return local[i].timeNs >= c.toNs })
	return from, to
}

// ignoredBy reports whether the entries have times that the change skips, or
// pass only once through those that it repeats.
func (c change) ignoredBy(local []entry) bool {
	from, to := c.within(local)
	if c.afterNs > c.beforeNs || from == to {
		return to > from
	}
	for i := from + 1; i < to; i++ {
		if local[i].timeNs == local[i-1].timeNs {
			return false
		}
	}
	const nearNs = 5 * 60e9
	return from > 0 && to < len(local) && local[from].timeNs < c.fromNs+nearNs && local[to-1].timeNs > c.toNs-nearNs
}

// appendRepeated places the rows of the hour that the clocks repeat. Only their
// order in the file tells the two passes apart; if it does not, they are left out.
func (c change) appendRepeated(entries, repeated []entry, r *Recording) []entry {
	slices.SortFunc(repeated, func(a, b entry) int { return a.row - b.row })
	turn := len(repeated)
	for i := 1; i < len(repeated); i++ {
		if repeated[i].timeNs > repeated[i-1].timeNs {
			continue
		}
		if turn < len(repeated) {
			r.warn(fmt.Sprintf("The %d epochs in the hour that the clocks repeated could not be put in order, "+
				"and were left out; write the times in UTC or with their offset.", len(repeated)))
			return entries
		}
		turn = i
	}
	return appendShifted(appendShifted(entries, repeated[:turn], c.beforeNs), repeated[turn:], c.afterNs)
}
