package diary

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
)

const (
	topicDates = "diary_dates"
	hourS      = 3600
	dayS       = 24 * hourS
)

// Fit gives dates to a diary that has none, as [Date] does. It then says in a notice if
// no night of the diary meets a recording, or if the nights fit better a day earlier or later.
func Fit(person schema.Person, tracks []schema.Track) (schema.Person, []schema.Notice) {
	numbered := person.DiaryUndated
	person, notices := Date(person, tracks)
	tracks = slices.DeleteFunc(slices.Clone(tracks), func(t schema.Track) bool {
		return t.Series.Extent().Seconds() == 0
	})
	if len(person.Diary) == 0 || len(tracks) == 0 {
		return person, notices
	}
	if !slices.ContainsFunc(tracks, func(t schema.Track) bool { return nightsMet(person.Diary, 0, t) > 0 }) {
		start := schema.DateOf(firstStart(tracks))
		return person, append(notices, Missed(person.Origin(), person.Diary, start))
	}
	most := slices.MaxFunc(tracks, func(a, b schema.Track) int {
		return nightsMet(person.Diary, 0, a) - nightsMet(person.Diary, 0, b)
	})
	for _, daysOn := range []schema.Date{-1, +1} {
		if fitsBetter(person.Diary, daysOn, most) {
			return person, append(notices, shiftNotice(person.Origin(), daysOn, numbered))
		}
	}
	return person, notices
}

// Extent returns the wall-clock times between which the nights of a diary lie. It must have some, in order.
func Extent(nights []schema.DiaryNight) (from, to schema.Stamp) {
	from, _ = limits(nights[0], 0)
	_, to = limits(nights[len(nights)-1], 0)
	return from, to
}

// Missed returns the notice for a diary none of whose nights meets a recording. The first recording starts on start.
func Missed(who schema.Origin, nights []schema.DiaryNight, start schema.Date) schema.Notice {
	return schema.Notice{Origin: who, Topic: topicDates, Message: fmt.Sprintf(
		"the diary of participant %s is not used, as no date in it meets a recording: its nights run from %s to %s, "+
			"and the recording starts on %s; check the year, and the order of day and month",
		who.ParticipantID, nights[0].Date, nights[len(nights)-1].Date, start)}
}

func shiftNotice(who schema.Origin, daysOn schema.Date, numbered bool) schema.Notice {
	direction := "earlier"
	advice := "if each date is the morning of waking, give the setting diary_layout.date_is as morning"
	if daysOn > 0 {
		direction = "later"
		advice = "a night's date is its evening, even when bed time is after midnight"
	}
	if numbered {
		advice = "add a column first_night with the date of the first night's evening"
	}
	return schema.Notice{Origin: who, Topic: topicDates, Message: fmt.Sprintf(
		"the diary's nights fit the recording better a day %s, but are used as they are dated: %s", direction, advice)}
}

// limits returns a night's wall-clock times, some days on. A missing time is taken as the noon before or after.
func limits(night schema.DiaryNight, daysOn schema.Date) (bed, wake schema.Stamp) {
	midnightS := int64(night.Date+daysOn) * dayS
	bed.Ns = (midnightS + int64(night.BedS.Or(12*hourS))) * 1e9
	wake.Ns = (midnightS + int64(night.WakeS.Or(36*hourS))) * 1e9
	return bed, wake
}

func interval(night schema.DiaryNight, daysOn schema.Date, zone *time.Location) schema.Interval {
	bed, wake := limits(night, daysOn)
	return schema.Interval{StartS: bed.In(zone).Unix(), EndS: wake.In(zone).Unix()}
}

// nightsMet counts the nights that share some time with a recording, when moved by some days.
func nightsMet(nights []schema.DiaryNight, daysOn schema.Date, track schema.Track) int {
	count := 0
	for _, night := range nights {
		if interval(night, daysOn, track.Zone).Intersect(track.Series.Extent()).Seconds() > 0 {
			count++
		}
	}
	return count
}

// fitsBetter reports whether a diary fits a recording better when it is moved by some days. It compares
// the wearer's movement within the nights. Either that is under half as much, and less on
// three nights in four; or it is no more, and the move alone brings the diary's first and last
// nights onto the recording's. The second is all that can be seen of someone who keeps the same hours.
func fitsBetter(nights []schema.DiaryNight, daysOn schema.Date, track schema.Track) bool {
	var asDated, moved float64
	var compared, quieter int
	for _, night := range nights {
		here := movement(night, 0, track)
		there := movement(night, daysOn, track)
		if math.IsNaN(here) || math.IsNaN(there) {
			continue
		}
		asDated += here
		moved += there
		compared++
		if there < here {
			quieter++
		}
	}
	const noise = 0.005 // a share of the night: about two minutes
	if compared >= 2 && 4*quieter >= 3*compared && 2*moved+2*noise*float64(compared) < asDated {
		return true
	}
	return daysOn < 0 && compared >= 2 && moved <= asDated+noise*float64(compared) && isOneNightLate(nights, track)
}

// isOneNightLate reports whether a diary starts on a recording's second night, and ends on the night after its last.
func isOneNightLate(nights []schema.DiaryNight, track schema.Track) bool {
	recorded := func(night schema.DiaryNight, daysOn schema.Date) bool {
		within := interval(night, daysOn, track.Zone)
		return 2*within.Intersect(track.Series.Extent()).Seconds() > within.Seconds()
	}
	first := nights[0]
	last := nights[len(nights)-1]
	return recorded(first, -1) && !recorded(first, -2) && recorded(last, -1) && !recorded(last, 0)
}

// movement returns the share of a night's worn epochs in which the wearer moved: the arm's angle changed by over
// 5 degrees (van Hees 2015) or, with no angle, ENMO was over 40 mg. It is NaN unless most of the night was worn.
func movement(night schema.DiaryNight, daysOn schema.Date, track schema.Track) float64 {
	const (
		postureChangeDeg = 5
		activeMg         = 40
	)
	if !night.BedS.Valid || !night.WakeS.Valid {
		return math.NaN()
	}
	metric := schema.ENMO
	if track.Series.Has(schema.AngleZ) {
		metric = schema.AngleZ
	}
	values := track.Series.Worn(nil, metric, interval(night, daysOn, track.Zone))
	var worn, moving int
	for i := 1; i < len(values); i++ {
		change := math.Abs(values[i] - values[i-1])
		if math.IsNaN(change) {
			continue
		}
		worn++
		if metric == schema.AngleZ && change > postureChangeDeg || metric == schema.ENMO && values[i] > activeMg {
			moving++
		}
	}
	if 2*worn <= len(values) {
		return math.NaN()
	}
	return float64(moving) / float64(worn)
}
