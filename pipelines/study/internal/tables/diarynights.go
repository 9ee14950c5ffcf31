package tables

import (
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// A sleep outside these lengths is more likely a slip, such as 11:00 for 23:00.
const (
	shortestNightS = hourS
	longestNightS  = 16 * hourS
	longestNapS    = 8 * hourS
)

// nightBook chooses each person's night for each date, from the sleeps that a diary gives.
type nightBook struct {
	sheet
	nights []*bookedNight
	byKey  map[nightKey]*bookedNight
}

// nightKey is one person's night.
type nightKey struct {
	person *schema.Person
	date   schema.Date
}

// bookedNight is the longest sleep of a night so far.
type bookedNight struct {
	schema.DiaryNight
	person *schema.Person
	row    int
	// doubt is the notice to give, in place of the night, if its length is implausible.
	doubt schema.Notice
}

// lengthS returns the length of a sleep, if it has both times.
func (n *bookedNight) lengthS() (seconds int, whole bool) {
	return n.WakeS.Value - n.BedS.Value, n.BedS.Valid && n.WakeS.Valid
}

func newNightBook(t sheet) *nightBook {
	return &nightBook{sheet: t, byKey: map[nightKey]*bookedNight{}}
}

// add takes a sleep of the current row. Of two that are apart, the longer is the night and the other a nap.
func (b *nightBook) add(person *schema.Person, date schema.Date, e entry) {
	night := &bookedNight{person: person, row: b.Row()}
	night.Date = date
	night.BedS = secondsFrom(date, e.bed, noonS-1)
	night.WakeS = secondsFrom(date, e.wake, night.BedS.Or(dayS-1))
	if lengthS, whole := night.lengthS(); whole && (lengthS < shortestNightS || lengthS > longestNightS) {
		night.doubt = b.implausibleNotice(person.ID, e.bedColumn, fmt.Sprintf(
			"with the wake time %q makes a night of %.1f hours, outside %d to %d",
			b.Text(e.wakeColumn), float64(lengthS)/hourS, shortestNightS/hourS, longestNightS/hourS))
		if lengthS <= 0 || lengthS > longestNightS { // It cannot be a nap either.
			b.noticeDoubt(night)
			return
		}
	}
	key := nightKey{person, date}
	kept := b.byKey[key]
	switch {
	case kept == nil:
		b.byKey[key] = night
		b.nights = append(b.nights, night)
	case !areApart(kept, night):
		b.Problem(e.dateColumn, "repeats a night of participant %s from row %d: "+
			"a night's date is its evening, even when bed time is after midnight", person.ID, kept.row)
	default:
		keptS, _ := kept.lengthS()
		if lengthS, _ := night.lengthS(); lengthS > keptS || lengthS == keptS && night.BedS.Value > kept.BedS.Value {
			*kept, *night = *night, *kept
		}
		b.makeNap(night, kept.row)
	}
}

// areApart reports whether two sleeps are whole, and share no time.
func areApart(a, b *bookedNight) bool {
	_, aWhole := a.lengthS()
	_, bWhole := b.lengthS()
	return aWhole && bWhole && (a.WakeS.Value <= b.BedS.Value || b.WakeS.Value <= a.BedS.Value)
}

// makeNap keeps the shorter of a night's sleeps as a nap, on the date on which it starts.
func (b *nightBook) makeNap(sleep *bookedNight, nightRow int) {
	daysOn := sleep.BedS.Value / dayS
	keepNap(sleep.person, schema.DiaryNap{
		Date:   sleep.Date + schema.Date(daysOn),
		StartS: sleep.BedS.Value - daysOn*dayS,
		EndS:   sleep.WakeS.Value - daysOn*dayS,
	})
	b.study.noticeOfKind("two sleeps", rowName(sleep.row), schema.Notice{
		Origin: sleep.person.Origin(),
		Topic:  topicTable,
		Message: fmt.Sprintf("%s, row %d: participant %s has a longer sleep in the same night (row %d), "+
			"so this one is taken for a nap",
			b.path, sleep.row, sleep.person.ID, nightRow),
	})
}

// addNap takes a nap from a diary's columns for naps.
func (b *nightBook) addNap(person *schema.Person, date schema.Date, e entry) {
	startS := secondsFrom(date, e.bed, -1)
	endS := secondsFrom(date, e.wake, startS.Value-1)
	switch lengthS := endS.Value - startS.Value; {
	case !startS.Valid:
		b.implausible(person.ID, e.wakeColumn, "ends a nap that has no start")
	case !endS.Valid:
		b.implausible(person.ID, e.bedColumn, "starts a nap that has no end")
	case lengthS <= 0 || lengthS > longestNapS:
		b.implausible(person.ID, e.bedColumn, fmt.Sprintf("starts a nap of %.1f hours, outside 0 to %d",
			float64(lengthS)/hourS, longestNapS/hourS))
	default:
		keepNap(person, schema.DiaryNap{Date: date, StartS: startS.Value, EndS: endS.Value})
	}
}

// keepNap adds a nap, unless it was given just before.
func keepNap(person *schema.Person, nap schema.DiaryNap) {
	const recent = 16
	if !slices.Contains(person.Naps[max(0, len(person.Naps)-recent):], nap) {
		person.Naps = append(person.Naps, nap)
	}
}

func (b *nightBook) noticeDoubt(night *bookedNight) {
	b.study.noticeOfKind("night length", rowName(night.row), night.doubt)
}

// close gives each person their nights.
func (b *nightBook) close() {
	for _, night := range b.nights {
		if night.doubt.Message != "" {
			b.noticeDoubt(night)
		} else {
			night.person.Diary = append(night.person.Diary, night.DiaryNight)
		}
	}
}

// secondsFrom counts from the midnight that starts date to a time. A time with
// no date of its own is the first such time that is later than afterS.
func secondsFrom(date schema.Date, at clock, afterS int) schema.Null[int] {
	if !at.Valid {
		return schema.Null[int]{}
	}
	seconds := int(at.Value.SinceMidnight / time.Second)
	if own := at.Value.Date; own.Valid {
		return schema.Known(int(own.Value-date)*dayS + seconds)
	}
	for seconds <= afterS {
		seconds += dayS
	}
	return schema.Known(seconds)
}
