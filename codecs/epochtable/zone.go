package epochtable

import (
	"strings"

	"github.com/actibeam/actibeam/codecs/table/cell"
	"github.com/actibeam/actibeam/schema"
)

// noteZone keeps the text of a recording's earliest time, if that
// has an offset, since it may show where the wearer was.
func (t *contents) noteZone(one *shelf) {
	stamp := t.rows.row.stamp
	if stamp.Absolute && (one.earliestText == "" || stamp.Ns < one.earliestNs) {
		one.earliestNs = stamp.Ns
		one.earliestText = strings.Clone(t.rows.reader.Text(t.rows.time))
	}
}

// zoneOf returns the zone that a time is written in, and its offset. The zone is the
// one in brackets, as in "10:00:00+0100 [Europe/London]", or else the fixed offset.
// A bare offset of 0 gives nothing, since programs write UTC wherever the wearer was.
func zoneOf(text string, timeNs int64) (zone string, offsetS schema.Null[int]) {
	for _, order := range []cell.Order{cell.DayFirst, cell.MonthFirst, cell.YearFirst} {
		if stamp, err := cell.Stamp(text, order); err == nil && stamp.Absolute && stamp.Ns == timeNs {
			wall, _ := cell.WallClock(text, order) // It reads whatever Stamp reads.
			offsetS = schema.Known(int((wall.UnixNano() - timeNs) / 1e9))
			break
		}
	}
	if _, bracketed, found := strings.Cut(text, "["); found && offsetS.Valid {
		zone = strings.TrimSuffix(bracketed, "]")
		if _, err := schema.LoadZone(zone); err == nil && zone != "" {
			return zone, offsetS
		}
	}
	if offsetS.Value == 0 {
		return "", schema.Null[int]{}
	}
	return schema.OffsetName(offsetS.Value), offsetS
}
