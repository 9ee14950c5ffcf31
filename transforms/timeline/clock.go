package timeline

import (
	"iter"

	"github.com/actibeam/actibeam/internal/zones"
	"github.com/actibeam/actibeam/schema"
)

// Lengths of time in seconds. A local day need not last DayS.
const (
	MinuteS = 60
	HourS   = 3600
	DayS    = 86400
)

// At returns the first moment at which the local clock shows clockS seconds
// after the midnight that starts date; clockS may run past 24 hours. A time
// that the clocks skip is the moment at which they change.
func (t *Timeline) At(date schema.Date, clockS int64) int64 {
	wallS := int64(date)*DayS + clockS
	for fromS := wallS - DayS; ; {
		offsetS, untilS := zones.OffsetAt(t.Zone, fromS)
		if timeS := max(fromS, wallS-offsetS); timeS < untilS {
			return timeS
		}
		fromS = untilS
	}
}

// WallS returns what the local clock shows at a time, in seconds since 1970 on that clock.
func (t *Timeline) WallS(timeS int64) int64 {
	offsetS, _ := zones.OffsetAt(t.Zone, timeS)
	return timeS + offsetS
}

// ClockS returns the local time of day, in seconds since midnight on the clock.
func (t *Timeline) ClockS(timeS int64) int64 {
	wallS := t.WallS(timeS)
	return wallS - schema.Floor(wallS, DayS)
}

// DateAt returns the local date at a time.
func (t *Timeline) DateAt(timeS int64) schema.Date {
	return schema.Date(schema.Floor(t.WallS(timeS), DayS) / DayS)
}

// A Stretch is a run of epochs through which the local clock neither jumps nor starts a new period.
type Stretch struct {
	// From and To index the epochs, with To excluded.
	From, To int
	// ClockS is the local time of day at which the first of them starts.
	ClockS int64
}

// Stretches divides the epochs of [Timeline.Steps] that start within over
// wherever the local clock changes or reaches a multiple of periodS, which must
// divide a day. Indices count from the first of those epochs.
func (t *Timeline) Stretches(over schema.Interval, periodS int64) iter.Seq[Stretch] {
	return func(yield func(Stretch) bool) {
		over := t.Steps.Align(over)
		stepS := t.Steps.EpochS()
		for fromS := over.StartS; fromS < over.EndS; {
			offsetS, untilS := zones.OffsetAt(t.Zone, fromS)
			wallS := fromS + offsetS
			toS := schema.Ceil(min(untilS, over.EndS, schema.Floor(wallS, periodS)+periodS-offsetS), stepS)
			stretch := Stretch{
				From:   int((fromS - over.StartS) / stepS),
				To:     int((toS - over.StartS) / stepS),
				ClockS: wallS - schema.Floor(wallS, DayS),
			}
			if !yield(stretch) {
				return
			}
			fromS = toS
		}
	}
}
