package stage

import (
	"context"
	"fmt"
	"strings"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

// The topics of the notices about a study's recordings.
const (
	topicSameContent = "same_content"
	topicUTC         = "timezone_assumed"
	topicFixedOffset = "timezone_offset_only"
)

// studyNotices returns the plan's notices, and those that come from seeing all the recordings together.
func studyNotices(ctx context.Context, folder output.Folder) ([]schema.Notice, error) {
	review := recordingsReview{firstWith: map[content]string{}, zoneGiven: map[string]bool{}}
	for notice, err := range output.ReadStashes(ctx, noticesStash(folder)) {
		if err != nil {
			return nil, err
		}
		review.notices = append(review.notices, notice)
	}
	for input, err := range ListedInputs(ctx, folder) {
		if err != nil {
			return nil, err
		}
		review.zoneGiven[input.Path] = input.Timezone != "" || input.DeviceTimezone != ""
	}
	err := output.Scan(ctx, folder, schema.Recordings, func(row schema.Recording) error {
		if row.Status == schema.StatusOK {
			review.checkContent(row)
			review.countClock(row)
		}
		return nil
	})
	return append(review.notices, review.clockNotices()...), err
}

// content is the same for copies of one file.
type content struct {
	hash             string
	samples, damaged int64
}

// recordingsReview looks at a study's recordings, one after another.
type recordingsReview struct {
	notices []schema.Notice
	// firstWith holds the path of the first file that had each content.
	firstWith map[content]string
	// zoneGiven says, by path, whether the study gives a time zone for an input.
	zoneGiven map[string]bool
	// assumedUTC counts the recordings with no zone at all, and offsetOnly those with only their file's offset.
	assumedUTC, offsetOnly int
}

// checkContent gives a notice for a recording whose file is a copy of an earlier one.
func (r *recordingsReview) checkContent(row schema.Recording) {
	key := content{hash: row.ContentHash, samples: row.Samples.Value, damaged: row.Damaged.Value}
	first, seen := r.firstWith[key]
	if !seen {
		r.firstWith[key] = row.Path
	} else if first != row.Path {
		message := fmt.Sprintf("%s has the same content as %s. "+
			"Both were processed; check that this duplicate is meant.", row.Path, first)
		r.notices = append(r.notices, schema.Notice{Origin: row.Origin, Topic: topicSameContent, Message: message})
	}
}

// countClock counts a recording whose zone knows nothing of summer time, unless the study chose that zone.
func (r *recordingsReview) countClock(row schema.Recording) {
	// The offset in the name is the wearer's. It is not the clock's if the device keeps UTC.
	isOffset := strings.HasPrefix(row.Timezone, "UTC")
	switch source := recording.ClockSource(row.ClockSource); {
	case source == recording.AssumedUTC:
		r.assumedUTC++
	case source == recording.FromFile && isOffset && !r.zoneGiven[row.Path]:
		r.offsetOnly++
	}
}

func (r *recordingsReview) clockNotices() []schema.Notice {
	var notices []schema.Notice
	if r.assumedUTC > 0 {
		message := fmt.Sprintf("No time zone was given or found for %d of the recordings, so UTC is assumed. "+
			"Give one with --timezone, such as Europe/London.", r.assumedUTC)
		notices = append(notices, schema.Notice{Topic: topicUTC, Message: message})
	}
	if r.offsetOnly > 0 {
		message := fmt.Sprintf("Days are cut at the file's own offset for %d of the recordings. "+
			"Give --timezone if any spans a change of the clocks.", r.offsetOnly)
		notices = append(notices, schema.Notice{Topic: topicFixedOffset, Message: message})
	}
	return notices
}
