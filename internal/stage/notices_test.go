package stage

import (
	"errors"
	"testing"

	"github.com/actibeam/actibeam/codecs/columnar"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

func TestAZoneThatIsOnlyTheFilesOffsetHasANotice(t *testing.T) {
	local := schema.Header{ClockOffsetS: schema.Known(3600), WearerOffsetS: schema.Known(3600)}
	keepsUTC := schema.Header{ClockOffsetS: schema.Known(0), WearerOffsetS: schema.Known(3600)}
	for name, c := range map[string]struct {
		header   schema.Header
		timezone string
		notices  int
	}{
		"a local clock":             {local, "", 1},
		"a clock that keeps UTC":    {keepsUTC, "", 1},
		"the study names a zone":    {keepsUTC, "Europe/Paris", 0},
		"the study gives an offset": {local, "UTC+01:00", 0},
	} {
		ctx := t.Context()
		input := schema.Input{Path: "a.gt3x", Timezone: c.timezone}
		clock, err := recording.FindClock(c.header, input, 0)
		row := recording.NewRow(input, c.header)
		row.Timezone = clock.Timezone
		row.ClockOffsetS = schema.Known(clock.OffsetS)
		row.ClockSource = string(clock.Source)
		folder := output.Folder{Dir: t.TempDir(), Format: columnar.Parquet, RunID: "run"}
		err = errors.Join(err, noticesStash(folder).Put(ctx), inputsStash(folder).Put(ctx, input),
			writePart(ctx, folder, "part", schema.Recordings.Frame([]schema.Recording{row})))
		if err != nil {
			t.Fatal(err)
		}
		notices, err := studyNotices(ctx, folder)
		if err != nil || len(notices) != c.notices || c.notices > 0 && notices[0].Topic != topicFixedOffset {
			t.Errorf("%s: got %+v (%v), want %d about the offset", name, notices, err, c.notices)
		}
	}
}
