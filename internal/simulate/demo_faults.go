package simulate

import (
	"bytes"
	"os"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// addFaults spoils the demo in ways that real studies meet, for its report to point out.
func (d *demoStudy) addFaults() {
	// A wrist band is left off for an afternoon, and another for most of a day.
	afternoon := d.file("A01", schema.WristNondominant)
	afternoon.Nonwear = afternoon.hours(31, 34.5)
	day := d.file("A03", schema.WristDominant)
	day.Nonwear = day.hours(24.5, 41)

	// A file holds someone else's days.
	stranger := d.adultRoutine(1)
	stranger.Seed = 999
	d.file("A02", schema.Thigh).Wearer = FreeLiving(stranger)

	// A clock is set wrongly, and runs fast.
	clock := d.file("A06", schema.Thigh)
	clock.ClockAheadS = 95
	clock.ClockGainSDay = 20

	// A sensor sticks for an hour, and four blocks of its memory are overwritten.
	broken := d.file("A08", schema.WristDominant)
	broken.Clipped = broken.hours(28, 29)
	broken.Spoil = func(file *os.File) error {
		_, err := file.WriteAt(bytes.Repeat([]byte("bad "), 512), 512*3000)
		return err
	}

	// A gas analyser's clock is on another zone, so its breaths miss the recordings.
	breaths := d.People[len(d.People)-1].Breaths
	for i := range breaths {
		breaths[i].Time.Ns += int64(5 * time.Hour)
	}
}

func (d *demoStudy) file(participantID string, site schema.Site) *File {
	i := slices.IndexFunc(d.Files, func(f File) bool { return f.ParticipantID == participantID && f.Site == site })
	return &d.Files[i]
}

// hours gives one stretch of the recording, in hours from its start.
func (f *File) hours(from, to float64) []schema.Interval {
	startS := f.Wearer.Extent.StartS
	return []schema.Interval{{StartS: startS + int64(from*3600), EndS: startS + int64(to*3600)}}
}
