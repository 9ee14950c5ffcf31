// Package diary fits a sleep diary to the recordings that it describes.
package diary

import (
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// A recording that starts before this hour may have caught a night that a diary counts, or may not.
const firstClearHour = 4

// Date gives dates to a diary whose nights are only numbered: night 1 starts
// on the evening of the day on which the person's first recording starts. It says
// so in a notice, and drops the diary where that rule is in doubt. It leaves any other diary alone.
func Date(person schema.Person, tracks []schema.Track) (schema.Person, []schema.Notice) {
	if !person.DiaryUndated {
		return person, nil
	}
	start := firstStart(tracks)
	nights := slices.Clone(person.Diary)
	naps := slices.Clone(person.Naps)
	person.Diary = nil
	person.Naps = nil
	person.DiaryUndated = false
	if start.IsZero() {
		return person, nil
	}
	notice := schema.Notice{Origin: person.Origin(), Topic: "diary_undated"}
	if start.Hour() < firstClearHour {
		notice.Message = fmt.Sprintf("the diary is not used: it has no dates, and the recording starts at %s, "+
			"so its first night could be that one or the next; "+
			"add a column first_night with the date of that night's evening", start.Format("2006-01-02 15:04"))
		return person, []schema.Notice{notice}
	}
	for i := range nights {
		nights[i].Date += schema.DateOf(start)
	}
	for i := range naps {
		naps[i].Date += schema.DateOf(start)
	}
	person.Diary = nights
	person.Naps = naps
	notice.Message = fmt.Sprintf("the diary has no dates, so its first night is taken to start on the evening of %s, "+
		"the day on which the recording starts", schema.DateOf(start))
	return person, []schema.Notice{notice}
}

// firstStart returns when the first recording starts, in its own zone. It is the zero time if none has any epochs.
func firstStart(tracks []schema.Track) time.Time {
	var first time.Time
	for _, track := range tracks {
		extent := track.Series.Extent()
		if extent.Seconds() == 0 {
			continue
		}
		if start := time.Unix(extent.StartS, 0).In(track.Zone); first.IsZero() || start.Before(first) {
			first = start
		}
	}
	return first
}
