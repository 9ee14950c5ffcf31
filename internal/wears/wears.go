// Package wears makes wears of a visit's recordings. A wear is one site's time on the body:
// one or more files, each cut to its wear dates, and joined into one series of epochs.
package wears

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/actibeam/actibeam/schema"
)

// longestHandoverS is how long two devices may both seem worn while one replaces the other.
// Non-wear is found in windows of an hour, so an hour on either side of the swap is in doubt.
const longestHandoverS = 2 * hourS

// File is a recording with its epochs.
type File struct {
	*schema.Recording
	Series *schema.Series
}

// Wear is a track, with the files that it was made of in order of time. Their series are cut to their wear dates.
type Wear struct {
	schema.Track
	Files []File
}

// Assemble makes the wears of one visit of one person, from its files in any order.
//
// The files of a site are one wear if they name a visit, or if each starts at most joinWithinHours
// after those before it end; 0 joins none for that reason. Devices that were worn at once stay
// apart. Assemble sets each row's WearID, and the wear dates that it takes from another file.
func Assemble(files []File, joinWithinHours float64) ([]Wear, []schema.Notice, error) {
	files = slices.SortedFunc(slices.Values(files), func(a, b File) int {
		return cmp.Or(a.Site.Compare(b.Site), CompareStarts(*a.Recording, *b.Recording))
	})
	a := assembler{joinWithinS: int64(joinWithinHours * hourS)}
	var wears []Wear
	for len(files) > 0 {
		count := 1
		for count < len(files) && files[count].OfSite() == files[0].OfSite() {
			count++
		}
		for _, group := range a.group(files[:count]) {
			track, err := Track(group)
			if err != nil {
				return nil, nil, err
			}
			for _, file := range group {
				file.WearID = track.RecordingID
			}
			wear := Wear{Track: track, Files: group}
			a.review(wear)
			wears = append(wears, wear)
		}
		files = files[count:]
	}
	return wears, a.notices, nil
}

// CompareStarts orders the files of a wear.
func CompareStarts(a, b schema.Recording) int {
	return cmp.Or(a.FirstTime.Compare(b.FirstTime), cmp.Compare(a.RecordingID, b.RecordingID))
}

type assembler struct {
	joinWithinS int64
	notices     []schema.Notice
}

// group cuts the files of one site to their dates, and divides them into wears. They are in order of time.
func (a *assembler) group(files []File) [][]File {
	if files[0].Visit != "" {
		shareDates(files)
	}
	var groups [][]File
	for _, file := range files {
		file.Series = file.Series.Cut(Dates(*file.Recording))
		if chosen := a.choose(groups, file); chosen >= 0 {
			groups[chosen] = append(groups[chosen], file)
		} else {
			groups = append(groups, []File{file})
		}
	}
	return groups
}

// choose returns the index of the group that a file continues, or -1 if it starts a wear.
// Of several groups that would do, it prefers the one that the same device made.
func (a *assembler) choose(groups [][]File, file File) int {
	chosen := -1
	var hindrance string
	for i, group := range groups {
		if file.Visit == "" && !a.follows(group, file) {
			continue
		}
		if reason := whyApart(group, file); reason != "" {
			hindrance = reason
			continue
		}
		last := group[len(group)-1]
		if chosen < 0 || file.Serial != "" && last.Serial == file.Serial && last.Maker == file.Maker {
			chosen = i
		}
	}
	if chosen < 0 && hindrance != "" {
		a.notice(file.Origin, topicNotJoined, fmt.Sprintf("%s is analysed as a wear of its own, since %s",
			name(file), hindrance))
	}
	return chosen
}

// follows reports whether a file starts soon enough after a group for the setting to join them.
func (a *assembler) follows(group []File, file File) bool {
	if a.joinWithinS == 0 {
		return false
	}
	return slices.ContainsFunc(group, func(earlier File) bool {
		return extent(file).StartS-extent(earlier).EndS <= a.joinWithinS
	})
}

// extent is the time that a file covers within its wear dates, or all its time if the dates leave none.
func extent(file File) schema.Interval {
	if cut := file.Series.Extent(); cut.Seconds() > 0 {
		return cut
	}
	return schema.Interval{StartS: file.FirstTime.Unix(), EndS: file.LastTime.Unix()}
}

// whyApart says why a file cannot join a group, or returns "" if it can.
func whyApart(group []File, file File) string {
	first := group[0]
	if first.Series.EpochS() != file.Series.EpochS() {
		return fmt.Sprintf("it has epochs of %d s, and %s has epochs of %d s",
			file.Series.EpochS(), name(first), first.Series.EpochS())
	}
	if !slices.Equal(first.Series.Metrics(), file.Series.Metrics()) {
		return fmt.Sprintf("it does not have the same metrics as %s", name(first))
	}
	var togetherS, groupWornS int64
	var other File
	for _, earlier := range group {
		groupWornS += wornS(earlier.Series)
		if bothS := wornAtOnceS(earlier.Series, file.Series); bothS > 0 {
			togetherS += bothS
			other = earlier
		}
	}
	if togetherS > longestHandoverS || 2*togetherS > min(groupWornS, wornS(file.Series)) {
		return fmt.Sprintf("it and %s were both worn for %.1f hours, and two devices worn at once are not joined; "+
			"if one replaced the other, give wear_start and wear_end for each in the manifest",
			name(other), hours(togetherS))
	}
	return ""
}

// Track joins the files of one wear, which are in order of time. There must be at least one. The
// track has the first file's key and make of device, and the first side and sample that any file gives.
func Track(files []File) (schema.Track, error) {
	first := files[0]
	track := schema.Track{
		Origin:     first.Origin,
		Maker:      first.Maker,
		StartGiven: !first.WearStart.IsZero(),
		EndGiven:   !files[len(files)-1].WearEnd.IsZero(),
	}
	var rows []schema.Recording
	var parts []*schema.Series
	for _, file := range files {
		track.Side = cmp.Or(track.Side, file.Side)
		track.Sample = cmp.Or(track.Sample, file.Sample)
		rows = append(rows, *file.Recording)
		parts = append(parts, file.Series)
	}
	track.Series = Join(parts)
	var err error
	track.Zone, err = Zone(rows...)
	return track, err
}

// SetUsed records in each file's row the part of it that lies in the time which was analysed.
func (w Wear) SetUsed(analysed schema.Interval) {
	for _, file := range w.Files {
		used := file.Series.Extent().Intersect(analysed)
		if used.Seconds() == 0 {
			used = schema.Interval{StartS: file.FirstTime.Unix(), EndS: file.FirstTime.Unix()}
		}
		file.UsedFrom = time.Unix(used.StartS, 0).UTC()
		file.UsedUntil = time.Unix(used.EndS, 0).UTC()
	}
}

func wornS(series *schema.Series) int64 { return series.Seconds(schema.Worn, series.Extent()) }

func hours(seconds int64) float64 { return float64(seconds) / hourS }
