package report

import (
	"fmt"

	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/schema"
)

// subject is what the tables hold about one wear.
type subject struct {
	// Recording is the wear's first file, and files are all of them.
	schema.Recording
	files       []schema.Recording
	summary     schema.Summary
	days        map[schema.Date]schema.Day
	nights      []schema.Night
	windows     []schema.StillWindow
	timeUse     []schema.TimeUseDay
	runs        []classRun
	corrections []schema.CorrectionUse
}

// shard is the wears to draw whose rows are in one part of the output. The
// other parts are not read, and only one shard's rows are in memory at a time.
type shard struct {
	part     string
	subjects []*subject
	byID     map[string]*subject
}

// findShards finds the files of each wear of some participants.
func findShards(s *source, participantIDs []string) ([]shard, error) {
	found := map[string]bool{}
	for _, id := range participantIDs {
		found[id] = false
	}
	var parts []string
	parts, s.err = s.folder.PartNames(s.ctx, schema.Recordings.Layout)
	var shards []shard
	for _, part := range parts {
		in := shard{part: part, byID: map[string]*subject{}}
		scanPart(s, schema.Recordings, part, func(r schema.Recording) {
			if _, wanted := found[r.ParticipantID]; wanted && r.Status == schema.StatusOK {
				found[r.ParticipantID] = true
				in.add(r)
			}
		})
		if len(in.subjects) > 0 {
			shards = append(shards, in)
		}
	}
	for _, id := range participantIDs {
		if s.err == nil && !found[id] {
			return nil, fmt.Errorf("%w for participant %q: the recordings table has the identifiers",
				ErrNoRecording, id)
		}
	}
	return shards, s.err
}

func (in *shard) add(r schema.Recording) {
	id := wearID(r)
	wear := in.byID[id]
	if wear == nil {
		wear = &subject{days: map[schema.Date]schema.Day{}}
		in.byID[id] = wear
		in.subjects = append(in.subjects, wear)
	}
	wear.files = append(wear.files, r)
	if r.RecordingID == id {
		wear.Recording = r
	}
}

// gather reads the rows of the shard's wears.
func (in *shard) gather(s *source) error {
	// The rows of any other wear go to a subject that is not kept.
	var other subject
	of := func(origin schema.Origin) *subject {
		if r := in.byID[origin.RecordingID]; r != nil {
			return r
		}
		other = subject{}
		return &other
	}
	scanPart(s, schema.Summaries, in.part, func(row schema.Summary) { of(row.Origin).summary = row })
	scanPart(s, schema.ClassRuns, in.part, func(row schema.ClassRun) { of(row.Origin).addRun(row) })
	scanPart(s, schema.Days, in.part, func(row schema.Day) {
		if r := in.byID[row.RecordingID]; r != nil {
			r.days[row.Date] = row
		}
	})
	scanPart(s, schema.Nights, in.part, func(row schema.Night) {
		r := of(row.Origin)
		r.nights = append(r.nights, row)
	})
	scanPart(s, schema.StillWindows, in.part, func(row schema.StillWindow) {
		r := of(row.Origin)
		r.windows = append(r.windows, row)
	})
	scanPart(s, schema.TimeUse, in.part, func(row schema.TimeUseDay) {
		r := of(row.Origin)
		r.timeUse = append(r.timeUse, row)
	})
	scanPart(s, schema.Corrections, in.part, func(row schema.CorrectionUse) {
		r := of(row.Origin)
		r.corrections = append(r.corrections, row)
	})
	return s.err
}

// marks lists the time that corrections marked as worn or as not worn.
func (r *subject) marks() []output.WearMark {
	var marks []output.WearMark
	for _, c := range r.corrections {
		if c.Action.MarksWear() {
			over := schema.Interval{StartS: c.Start.Unix(), EndS: c.End.Unix()}
			marks = append(marks, output.WearMark{Interval: over, Worn: c.Action == schema.MarkWorn})
		}
	}
	return marks
}
