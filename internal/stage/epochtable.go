package stage

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/internal/output"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
	"github.com/actibeam/actibeam/transforms/recording"
)

// readEpochTable writes each of a table's recordings to the epochs table, as if it came from samples.
func (s Ingest) readEpochTable(
	ctx context.Context, input schema.Input, file *storage.File, save epochsSaver,
) ([]output.Entry, error) {
	hash, err := contentHash(file)
	if err != nil {
		return nil, err
	}
	var entries []output.Entry
	for found, err := range epochtable.Read(ctx, file, file.Size(), input, s.EpochTables) {
		if err != nil {
			return nil, err
		}
		entry := output.Entry{Recording: s.epochTableRow(input, found)}
		entry.Recording.ContentHash = hash
		for _, notice := range found.Notices {
			if notice.ParticipantID != "" {
				notice.Origin = entry.Recording.Origin
			}
			entry.Notices = append(entry.Notices, notice)
		}
		if found.Err != nil {
			fail(&entry.Recording, found.Err)
		} else if err := save(ctx, &entry, found.Epochs); err != nil {
			return nil, err
		}
		entries = append(entries, entry)
	}
	if len(entries) == 0 {
		return nil, errors.New("the epoch table has no rows")
	}
	return entries, nil
}

// dominantHand returns a participant's hand at a visit.
func (s Ingest) dominantHand(visit schema.Origin) schema.Side {
	if hand, found := s.Lookups.VisitHands[visit]; found {
		return hand
	}
	return s.Lookups.DominantHands[visit.ParticipantID]
}

// epochTableRow starts the row of one of a table's recordings.
func (s Ingest) epochTableRow(input schema.Input, found *epochtable.Recording) schema.Recording {
	input.ParticipantID = found.ParticipantID
	input.Visit = found.Visit
	input.Site = found.Site
	input.Sample = found.Sample
	input.StudyPath = found.StudyPath
	input.DominantHand = s.dominantHand(schema.Origin{ParticipantID: found.ParticipantID, Visit: found.Visit})
	row := recording.NewRow(input, schema.Header{Format: found.Format, Maker: found.Maker})
	row.Label = found.RecordingID
	row.Units = schema.Known(found.Rows)
	row.Warnings = strings.Join(found.Warnings, " ")
	if found.Err == nil {
		row.EpochS = schema.Known(found.EpochS)
		row.Metrics = recording.MetricNames(found.Metrics)
	}
	switch given := cmp.Or(input.Timezone, input.DeviceTimezone); {
	case given != "":
		row.Timezone = given
		row.ClockSource = string(recording.FromTimezone)
	case found.Timezone != "":
		row.Timezone = found.Timezone
		row.ClockOffsetS = found.OffsetS
		row.ClockSource = string(recording.FromFile)
	default:
		row.Timezone = "UTC"
		row.ClockSource = string(recording.AssumedUTC)
	}
	return row
}
