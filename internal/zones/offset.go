// Package zones finds when a time zone's clock changes, and joins the zones of a traveller into one.
package zones

import (
	"math"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// OffsetAt returns a zone's UTC offset at a time, and a later time up to which it holds. The offset
// need not change then. If it never changes again, that time is [math.MaxInt64].
// Times are in seconds since 1970 UTC.
func OffsetAt(zone *time.Location, timeS int64) (offsetS, untilS int64) {
	const dayS = 86400
	t := time.Unix(timeS, 0).In(zone)
	_, offset := t.Zone()
	_, end := t.ZoneBounds()
	switch {
	case end.IsZero():
		return int64(offset), math.MaxInt64
	case end.Unix() <= timeS:
		// A zone kept as a yearly rule has bounds that stop a day short in a leap year.
		return int64(offset), schema.Floor(timeS, dayS) + dayS
	}
	return int64(offset), end.Unix()
}
