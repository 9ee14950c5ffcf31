package recording

import (
	"cmp"
	"fmt"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// ClockSource says where a clock's UTC offset came from.
type ClockSource string

// The sources.
const (
	FromFile           ClockSource = "file"
	FromDeviceTimezone ClockSource = "device_timezone"
	FromTimezone       ClockSource = "timezone"
	AssumedUTC         ClockSource = "assumed_utc"
)

// longestDelay is the longest wait between set-up and the first sample that is believed.
const longestDelay = 180 * 24 * time.Hour

// Clock ties a device's clock to UTC.
type Clock struct {
	// OffsetS is how far the clock is ahead of UTC. It holds for the whole recording.
	OffsetS int
	Source  ClockSource
	// Timezone is where the device was worn, as a name for [schema.LoadZone].
	Timezone string
	// Warning is set when the file contradicts the zone that the user gave.
	Warning string
}

// FindClock finds the offset of a device's clock. firstNs is the time of the first sample on that clock.
//
// A zone that the user gives for the device comes first, since a header can be wrong. Then comes
// the file's own offset, and then the zone where the device was worn. A zone's offset is the one
// at the time of set-up: a delayed start may fall after a change to summer time. No zone overrides
// a file whose times are in UTC, or each carry their offset.
func FindClock(header schema.Header, input schema.Input, firstNs int64) (Clock, error) {
	setUpZone := cmp.Or(input.DeviceTimezone, input.Timezone)
	fileOffsetS := cmp.Or(header.WearerOffsetS, header.ClockOffsetS)
	wornZone := cmp.Or(input.Timezone, setUpZone, schema.OffsetName(fileOffsetS.Value))
	clock := Clock{Source: AssumedUTC, Timezone: wornZone}
	if header.ClockOffsetS.Valid {
		clock.OffsetS = header.ClockOffsetS.Value
		clock.Source = FromFile
	}
	if setUpZone == "" {
		return clock, nil
	}
	zoneOffsetS, err := offsetAtSetUp(setUpZone, header, firstNs)
	if err != nil {
		return clock, err
	}
	zoneSource := FromTimezone
	if input.DeviceTimezone != "" {
		zoneSource = FromDeviceTimezone
	}
	switch {
	case clock.Source != FromFile:
		clock.OffsetS = zoneOffsetS
		clock.Source = zoneSource
	case fileOffsetS.Value == zoneOffsetS:
	case !keepsLocalTime(header):
		clock.Warning = disagreement(fileOffsetS.Value, setUpZone, zoneOffsetS) + "; the file's offset is used."
	case zoneSource == FromDeviceTimezone:
		clock.OffsetS = zoneOffsetS
		clock.Source = zoneSource
		clock.Warning = disagreement(fileOffsetS.Value, setUpZone, zoneOffsetS) + "; device_timezone is used."
	default:
		clock.Warning = disagreement(fileOffsetS.Value, setUpZone, zoneOffsetS) +
			"; the file's offset is used. If the file is wrong, give device_timezone."
	}
	return clock, nil
}

// offsetAtSetUp returns a zone's offset at the time when the device's clock was set.
func offsetAtSetUp(zoneName string, header schema.Header, firstNs int64) (offsetS int, err error) {
	zone, err := schema.LoadZone(zoneName)
	if err != nil {
		return 0, err
	}
	setUpNs := header.ConfiguredNs.Or(firstNs)
	if delay := time.Duration(firstNs - setUpNs); delay < 0 || delay > longestDelay {
		setUpNs = firstNs
	}
	_, offsetS = schema.Stamp{Ns: setUpNs}.In(zone).Zone()
	return offsetS, nil
}

// keepsLocalTime reports whether a file's times are those of a local clock, with one offset in its header.
// A table of no known make has its offset from the times themselves.
func keepsLocalTime(header schema.Header) bool {
	if header.Format != "" && header.Maker == "" {
		return false
	}
	if header.WearerOffsetS.Valid {
		return header.WearerOffsetS == header.ClockOffsetS
	}
	return header.ClockOffsetS.Value != 0
}

// disagreement starts the sentence which says that a file and a zone give different offsets.
func disagreement(fileOffsetS int, zoneName string, zoneOffsetS int) string {
	start := "The file says that the device was set up at " + schema.OffsetName(fileOffsetS)
	offsetName := schema.OffsetName(zoneOffsetS)
	if zone, err := schema.LoadZone(zoneName); err == nil && zone.String() == offsetName {
		return fmt.Sprintf("%s, but the study says %s", start, offsetName)
	}
	return fmt.Sprintf("%s, but %s was then at %s", start, zoneName, offsetName)
}

// UTCNs turns a time on the device's clock into UTC.
func (c Clock) UTCNs(deviceNs int64) int64 { return deviceNs - int64(c.OffsetS)*int64(time.Second) }
