package stage

import (
	"context"
	"fmt"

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
func studyNotices(ctx context.Context, folder output.Folder) (notices []schema.Notice, err error) {
	for notice, err := range output.ReadStashes(ctx, noticesStash(folder)) {
		if err != nil {
			return nil, err
		}
		notices = append(notices, notice)
	}
	type content struct {
		hash             string
		samples, damaged int64
	}
	firstWith := map[content]string{}
	var assumedUTC, offsetOnly int
	err = output.Scan(ctx, folder, schema.Recordings, func(row schema.Recording) error {
		if row.Status != schema.StatusOK {
			return nil
		}
		key := content{row.ContentHash, row.Samples.Value, row.Damaged.Value}
		if first, seen := firstWith[key]; !seen {
			firstWith[key] = row.Path
		} else if first != row.Path {
			notices = append(notices, schema.Notice{Origin: row.Origin, Topic: topicSameContent,
				Message: fmt.Sprintf("%s has the same content as %s. Both were processed; check that this duplicate is meant.", row.Path, first)})
		}
		switch source := recording.ClockSource(row.ClockSource); {
		case source == recording.AssumedUTC:
			assumedUTC++
		case source == recording.FromFile && row.Timezone == schema.OffsetName(row.ClockOffsetS.Value):
			offsetOnly++
		}
		return nil
	})
	if assumedUTC > 0 {
		notices = append(notices, schema.Notice{Topic: topicUTC, Message: fmt.Sprintf(
			"No time zone was given or found for %d of the recordings, so UTC is assumed. Give one with --timezone, such as Europe/London.", assumedUTC)})
	}
	if offsetOnly > 0 {
		notices = append(notices, schema.Notice{Topic: topicFixedOffset, Message: fmt.Sprintf(
			"Days are cut at the file's own offset for %d of the recordings. Give --timezone if any spans a change of the clocks.", offsetOnly)})
	}
	return notices, err
}
