package inspect

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/actibeam/actibeam/codecs/epochtable"
	"github.com/actibeam/actibeam/internal/cli/terminal"
	"github.com/actibeam/actibeam/internal/phrase"
	"github.com/actibeam/actibeam/internal/storage"
	"github.com/actibeam/actibeam/schema"
)

// tableSummary is what is in an epoch table, as --json prints it.
type tableSummary struct {
	Format     string              `json:"format"`
	Columns    []epochtable.Column `json:"columns"`
	Notices    []string            `json:"notices"`
	Recordings []epochsSummary     `json:"recordings"`
}

// epochsSummary is one recording of an epoch table.
type epochsSummary struct {
	// ParticipantID is empty if the table has no such column.
	ParticipantID string       `json:"participant_id"`
	Visit         string       `json:"visit"`
	Site          schema.Site  `json:"site"`
	Label         string       `json:"recording_label"`
	Maker         schema.Maker `json:"device_maker"`
	Rows          int64        `json:"rows"`
	EpochS        int64        `json:"epoch_s"`
	Epochs        int64        `json:"epochs"`
	// First and Last are the starts of epochs. They have no offset if the table gives none and no zone is known.
	First string `json:"first_time"`
	Last  string `json:"last_time"`
	// Hours has the time in each state, by its name. Time with no row is missing.
	Hours map[string]float64 `json:"hours"`
	// Means has the mean of each metric's worn epochs, by its column in the epochs table.
	Means    map[string]schema.Float `json:"worn_means"`
	Warnings []string                `json:"warnings"`
	// Failure says why a run could not use the recording.
	Failure string `json:"failure"`

	metrics []schema.Metric
}

func summariseTable(
	ctx context.Context, file *storage.File, input schema.Input, opts epochtable.Options, outline epochtable.Outline,
) (*tableSummary, error) {
	s := &tableSummary{Columns: outline.Columns, Notices: messagesOf(outline.Notices)}
	for found, err := range epochtable.Read(ctx, file, file.Size(), input, opts) {
		if err != nil {
			return nil, err
		}
		recording, err := summariseEpochs(found, input)
		if err != nil {
			return nil, err
		}
		s.Format = found.Format
		s.Recordings = append(s.Recordings, recording)
		for _, notice := range found.Notices {
			if notice.ParticipantID != "" {
				notice.Message = notice.ParticipantID + ": " + notice.Message
			}
			s.Notices = append(s.Notices, notice.Message)
		}
	}
	return s, nil
}

func messagesOf(notices []schema.Notice) []string {
	messages := []string{}
	for _, notice := range notices {
		messages = append(messages, notice.Message)
	}
	return messages
}

func summariseEpochs(found *epochtable.Recording, input schema.Input) (epochsSummary, error) {
	s := epochsSummary{
		ParticipantID: found.ParticipantID,
		Visit:         found.Visit,
		Site:          found.Site,
		Label:         found.RecordingID,
		Maker:         found.Maker,
		Rows:          found.Rows,
		EpochS:        found.EpochS,
		Hours:         map[string]float64{},
		Means:         map[string]schema.Float{},
		Warnings:      append([]string{}, found.Warnings...),
		metrics:       found.Metrics,
	}
	if found.Err != nil {
		s.Failure = found.Err.Error()
		return s, nil
	}
	var firstS, lastS int64
	var sums, counts [schema.MetricCount]float64
	epochsIn := map[schema.State]int64{}
	for epoch, err := range found.Epochs {
		if err != nil {
			return s, err
		}
		if s.Epochs == 0 {
			firstS = epoch.TimeS
		}
		lastS = epoch.TimeS
		s.Epochs++
		epochsIn[epoch.State]++
		for _, metric := range found.Metrics {
			if value := epoch.Values[metric]; epoch.State == schema.Worn && !math.IsNaN(value) {
				sums[metric] += value
				counts[metric]++
			}
		}
	}
	epochsIn[schema.Missing] += (lastS-firstS)/s.EpochS + 1 - s.Epochs
	for _, state := range schema.AllStates() {
		s.Hours[state.String()] = float64(epochsIn[state]*s.EpochS) / 3600
	}
	for _, metric := range found.Metrics {
		if metric.Combines() != schema.ByMode {
			s.Means[metric.Column()] = schema.Finite(sums[metric] / counts[metric])
		}
	}
	zone, err := schema.LoadZone(cmp.Or(input.Timezone, input.DeviceTimezone, found.Timezone, "UTC"))
	if err != nil {
		return s, err
	}
	layout := time.RFC3339
	if found.ZoneAssumed {
		layout = "2006-01-02T15:04:05"
	}
	s.First = time.Unix(firstS, 0).In(zone).Format(layout)
	s.Last = time.Unix(lastS, 0).In(zone).Format(layout)
	return s, nil
}

func (s *tableSummary) writeText(w io.Writer) error {
	out := terminal.Columns(w)
	writeFact(out, "Format", s.Format)
	writeFact(out, "Recordings", fmt.Sprint(len(s.Recordings)))
	for _, column := range s.Columns {
		if column.ReadAs != "" {
			writeFact(out, "Column", column.Name+": "+column.ReadAs)
		}
	}
	for _, notice := range s.Notices[:min(len(s.Notices), mostLines)] {
		writeFact(out, "Notice", notice)
	}
	for _, recording := range s.Recordings[:min(len(s.Recordings), mostLines)] {
		fmt.Fprintln(out)
		recording.writeText(out)
	}
	if len(s.Recordings) > mostLines || len(s.Notices) > mostLines {
		fmt.Fprintf(out, "\nOnly the first %d recordings and notices are shown; --json lists them all.\n", mostLines)
	}
	return out.Flush()
}

func (s epochsSummary) writeText(out io.Writer) {
	writeFact(out, "Participant",
		cmp.Or(s.ParticipantID, "not in the table; a run takes it from the manifest or the name"))
	writeFact(out, "Visit", s.Visit)
	writeFact(out, "Site", string(s.Site))
	writeFact(out, "Label", s.Label)
	writeFact(out, "Maker", string(s.Maker))
	writeFact(out, "Would fail", s.Failure)
	if s.Failure == "" {
		writeFact(out, "Epochs", fmt.Sprintf("%d of %d s, from %s to %s", s.Epochs, s.EpochS, s.First, s.Last))
		writeFact(out, "Hours", fmt.Sprintf("%.1f worn, %.1f not worn, %.1f clipped, %.1f missing",
			s.Hours[schema.Worn.String()], s.Hours[schema.Nonwear.String()],
			s.Hours[schema.Clipped.String()], s.Hours[schema.Missing.String()]))
		var means []string
		for _, metric := range s.metrics {
			if mean := s.Means[metric.Column()]; mean.Valid {
				means = append(means, fmt.Sprintf("%s %.1f %s", metric.Label(), mean.Value, metric.Unit()))
			}
		}
		writeFact(out, "Mean when worn", strings.Join(means, ", "))
	}
	for _, warning := range s.Warnings {
		writeFact(out, "Warning", warning)
	}
}

// writeFact writes a name and its value on a line, unless the value is empty.
func writeFact(out io.Writer, name, value string) {
	if value != "" {
		fmt.Fprintf(out, "%s\t%s\n", name, terminal.Printable(value))
	}
}

// failure returns an error if a run would fail any of the table's recordings.
func (s *tableSummary) failure() error {
	failed := 0
	for _, recording := range s.Recordings {
		if recording.Failure != "" {
			failed++
		}
	}
	if failed == 0 {
		return nil
	}
	return fmt.Errorf("%d of %s would fail", failed, phrase.Count(len(s.Recordings), "recording"))
}
