// Package wearer makes epochs of a simple simulated wearer, for tests.
package wearer

import (
	"math"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// The wearer's value of every metric but the angle.
const (
	AsleepMg = 2.0
	AwakeMg  = 60.0
)

// Recording describes what to simulate. Times are written "2006-01-02 15:04" on the local clock.
type Recording struct {
	From, To string
	// Zone is UTC, Site the non-dominant wrist, EpochS 5 and Metrics all of them, unless they are set.
	Zone    string
	Site    schema.Site
	EpochS  int64
	Metrics []schema.Metric
	// BedHour and WakeHour are local clock times; if they are equal the wearer never sleeps.
	BedHour, WakeHour float64
	// Edit may change each epoch.
	Edit func(local time.Time, epoch *schema.Epoch)
}

// Hour returns the time of day on a moment's own clock.
func Hour(local time.Time) float64 {
	hour, minute, second := local.Clock()
	return float64(hour) + float64(minute)/60 + float64(second)/3600
}

// Track simulates the recording. Awake, the arm swings by 40 degrees every 5
// seconds. Asleep, it turns by 20 degrees every 20 minutes.
func (r Recording) Track() schema.Track {
	track := schema.Track{Zone: time.UTC}
	if r.Zone != "" {
		track.Zone = must(schema.LoadZone(r.Zone))
	}
	if r.Site == "" {
		r.Site = schema.WristNondominant
	}
	if r.EpochS == 0 {
		r.EpochS = 5
	}
	if r.Metrics == nil {
		r.Metrics = schema.AllMetrics()
	}
	track.Origin = schema.NewOrigin("p", r.Site, r.From)
	track.Series = schema.NewSeries(r.EpochS, r.Metrics)
	const layout = "2006-01-02 15:04"
	fromS := must(time.ParseInLocation(layout, r.From, track.Zone)).Unix()
	toS := must(time.ParseInLocation(layout, r.To, track.Zone)).Unix()
	var epoch schema.Epoch
	for timeS := schema.Ceil(fromS, r.EpochS); timeS < toS; timeS += r.EpochS {
		local := time.Unix(timeS, 0).In(track.Zone)
		value := AwakeMg
		angle := float64(timeS/5%2*40 + 30)
		if r.asleep(Hour(local)) {
			value = AsleepMg
			angle = float64(timeS / 1200 % 2 * -20)
		}
		epoch = schema.Epoch{TimeS: timeS, State: schema.Worn}
		for i := range epoch.Values {
			epoch.Values[i] = value
		}
		epoch.Values[schema.AngleZ] = angle
		epoch.Values[schema.Steps] = 0
		epoch.Values[schema.Posture] = math.NaN()
		if r.Edit != nil {
			r.Edit(local, &epoch)
		}
		must(0, track.Series.Append(&epoch))
	}
	return track
}

func (r Recording) asleep(hour float64) bool {
	if r.BedHour <= r.WakeHour {
		return hour >= r.BedHour && hour < r.WakeHour
	}
	return hour >= r.BedHour || hour < r.WakeHour
}

// Off returns an Edit that takes the device off from one hour to another on a
// day of the month, or on every day if that is 0.
func Off(day int, fromHour, toHour float64) func(time.Time, *schema.Epoch) {
	return func(local time.Time, epoch *schema.Epoch) {
		if hour := Hour(local); (day == 0 || local.Day() == day) && hour >= fromHour && hour < toHour {
			epoch.State = schema.Nonwear
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
