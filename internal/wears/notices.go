package wears

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// The topics of the notices about wears.
const (
	topicNotJoined = "not_joined"
	topicJoined    = "joined"
	topicWearDates = "wear_dates"
)

// longestQuietGapS is the longest time between two files of a wear that passes without a notice.
const longestQuietGapS = 24 * hourS

// name is how a notice calls a file.
func name(file File) string { return path.Base(filepath.ToSlash(file.Path)) }

func (a *assembler) notice(about schema.Origin, topic, message string) {
	a.notices = append(a.notices, schema.Notice{Origin: about, Topic: topic, Message: message})
}

// review gives a notice of whatever had to be assumed to make a wear.
func (a *assembler) review(wear Wear) {
	a.reviewDates(wear)
	var earlier []File
	for _, file := range wear.Files {
		if file.Series.Extent().Seconds() == 0 {
			continue
		}
		if len(earlier) > 0 {
			a.reviewJoin(wear, earlier, file)
		}
		earlier = append(earlier, file)
	}
}

// reviewDates names each file that its dates miss, unless those dates meet another file of the wear.
func (a *assembler) reviewDates(wear Wear) {
	local := func(t time.Time) string { return t.In(wear.Zone).Format("2006-01-02 15:04") }
	var named []schema.Interval
	for _, file := range wear.Files {
		dates := Dates(*file.Recording)
		met := slices.ContainsFunc(wear.Files, func(other File) bool {
			return Dates(*other.Recording) == dates && other.Series.Extent().Seconds() > 0
		})
		if met || slices.Contains(named, dates) {
			continue
		}
		named = append(named, dates)
		given := ""
		if !file.WearStart.IsZero() {
			given += " from " + local(file.WearStart)
		}
		if !file.WearEnd.IsZero() {
			given += " until " + local(file.WearEnd)
		}
		a.notice(wear.Origin, topicWearDates, fmt.Sprintf(
			"the manifest says that %s was worn%s, but it recorded from %s to %s, so none of it is analysed: "+
				"check wear_start and wear_end",
			name(file), given, local(file.FirstTime), local(file.LastTime)))
	}
	if first := wear.Files[0]; !first.WearEnd.IsZero() && !wear.EndGiven {
		a.notice(wear.Origin, topicWearDates, fmt.Sprintf(
			"wear_end is given for %s and cuts that file alone: to end the whole wear, give it for the last file, %s",
			name(first), name(wear.Files[len(wear.Files)-1])))
	}
}

// reviewJoin describes what is unusual in the join between a file and those before it.
func (a *assembler) reviewJoin(wear Wear, earlier []File, file File) {
	last := earlier[0]
	var togetherS int64
	for _, other := range earlier {
		togetherS += wornAtOnceS(other.Series, file.Series)
		if other.Series.Extent().EndS > last.Series.Extent().EndS {
			last = other
		}
	}
	joined := fmt.Sprintf("%s and %s are joined as one wear", name(last), name(file))
	// An epoch that two files share at their join is not worth a notice.
	if togetherS > file.Series.EpochS() {
		a.notice(wear.Origin, topicJoined, fmt.Sprintf(
			"%s; both seem worn for %.0f minutes, and that time is taken from the earlier file",
			joined, 60*hours(togetherS)))
	}
	if gapS := file.Series.Extent().StartS - last.Series.Extent().EndS; gapS > longestQuietGapS {
		a.notice(wear.Origin, topicJoined, fmt.Sprintf(
			"%s, although %.1f days lie between them: if they are two occasions, give each its own visit",
			joined, hours(gapS)/24))
	}
	if last.Maker != file.Maker && last.Maker != "" && file.Maker != "" {
		a.notice(wear.Origin, topicJoined, fmt.Sprintf(
			"%s, although the devices are of two makes (%s and %s), whose values may differ",
			joined, last.Maker, file.Maker))
	}
}
